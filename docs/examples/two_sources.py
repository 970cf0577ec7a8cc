"""A planet's bump, and what else could have made it: a second source, at rest or in orbit."""

from typing import Any

import numpy as np

import aelens

t = np.linspace(-30, 30, 1201)
single: dict[str, Any] = {
    "s": 1.0, "q": 0.0, "rho": 0.002, "t0": 0.0, "u0": 0.3, "tE": 25.0, "alpha": 0.0,
}  # fmt: skip
second: dict[str, Any] = single | {"t0_2": 8.0, "u0_2": 0.004, "rho_2": 0.001}
dark = single | {"xi_period": 20.0, "xi_semi_major": 0.02, "xi_inclination": 1.0, "xi_phase": 2.0}
models: dict[str, dict[str, Any]] = {
    "planet": single | {"s": 1.24, "q": 2e-4, "alpha": 2.39},
    "second source": second | {"flux_ratio": 0.005},
    "dark companion": dark,
    "shining companion": dark | {"q_source": 0.1, "rho_2": 0.001, "flux_ratio": 0.005},
}
plain = aelens.light_curve(t, **single)
for name, model in models.items():
    excess = aelens.light_curve(t, **model) / plain - 1
    print(f"{name:>17}: up to {excess.max():5.1%} brighter, on day {t[excess.argmax()]:5.2f}")

# Without a flux ratio each source has its own row, and a fit finds their fluxes.
first_curve, second_curve = aelens.light_curve(t, **second)
flux = 100 * first_curve + 0.5 * second_curve + 20 + np.random.default_rng(1).normal(size=t.size)
fit = aelens.fit_fluxes(first_curve, flux, 1.0, magnification_2=second_curve)
print(f"fluxes of 100 and 0.5 are fitted as {np.round(fit.source_fluxes, 2)}")
