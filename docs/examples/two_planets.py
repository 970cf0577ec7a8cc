"""Fits two planets to simulated data, and shows that the data need both."""

from typing import Any

import numpy as np

import aelens

# The second planet is s2 from the star, at the angle psi2 from the first.
truth: dict[str, Any] = {
    "s": 0.75, "q": 5e-4, "s2": 0.87, "q2": 6e-4, "psi2": -2.2,
    "rho": 1e-3, "t0": 100.0, "u0": -0.137, "tE": 23.0, "alpha": 2.907,
}  # fmt: skip
t = np.linspace(70, 130, 2000)
flux = np.random.default_rng(1).normal(100 * aelens.light_curve(t, **truth) + 20, 3)
event = aelens.Event([(t, flux, np.full(t.size, 3.0))])

start: dict[str, Any] = truth | {
    "s": 0.752,
    "q": 7e-4,
    "s2": 0.86,
    "q2": 4e-4,
    "psi2": -2.18,
    "alpha": 2.9,
}
fit = event.fit([name for name in truth if name != "rho"], **start)

for name, error in fit.errors.items():
    print(f"{name:5} = {fit.model[name]:10.6g} +- {error:<8.2g} (truth {truth[name]:g})")
print(f"chi2  = {fit.chi2:.1f} for {t.size} points")
for planet in ("q", "q2"):
    print(
        f"with {planet} = 0, chi2 rises by {event.chi2(**fit.model | {planet: 0}) - fit.chi2:.0f}"
    )
if not fit.converged or any(abs(fit.model[n] - truth[n]) > 4 * e for n, e in fit.errors.items()):
    raise SystemExit(f"the fit missed the planets {fit.message}")
