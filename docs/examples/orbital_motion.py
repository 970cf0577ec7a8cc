"""Three kinds of lens motion that start from the same s, alpha and rates."""

from typing import Any

import numpy as np

import aelens

t = np.linspace(-60, 60, 2401)
static: dict[str, Any] = {
    "s": 1.1, "q": 0.2, "rho": 0.005, "t0": 0.0, "u0": 0.1, "tE": 50.0, "alpha": 0.9,
}  # fmt: skip
linear = static | {"ds_dt": 0.002, "dalpha_dt": -0.004}
circular = linear | {"orbit": "circular", "dsz_dt": 0.003}
keplerian = circular | {"orbit": "keplerian", "sz": 0.4, "semi_major": 1.3}

models = {"static": static, "linear": linear, "circular": circular, "keplerian": keplerian}
for name, model in models.items():
    path = aelens.trajectory(t, **model)
    magnification = aelens.light_curve(t, **model)
    peak = magnification.argmax()
    print(
        f"{name:>9}: s from {np.min(path.s):.3f} to {np.max(path.s):.3f},"
        f" peak of {magnification[peak]:.2f} on day {t[peak]:.2f}"
    )
