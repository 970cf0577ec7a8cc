"""A caustic crossing seen through five limb-darkening laws, from one set of rings."""

from typing import Any

import numpy as np

import aelens

model: dict[str, Any] = {
    "s": 1.12, "q": 0.0039, "rho": 0.00096, "t0": 0.0, "u0": 0.133, "tE": 61.5, "alpha": 0.7645,
}  # fmt: skip
t = np.linspace(-15, 0, 3001)
bands = {
    "linear": aelens.Darkening("linear", u1=0.6),
    "quadratic": aelens.Darkening("quadratic", u1=0.4, u2=0.3),
    "square root": aelens.Darkening("square_root", u1=0.2, u2=0.6),
    "logarithmic": aelens.Darkening("logarithmic", u1=0.7, u2=0.25),
    "table": aelens.Darkening("table", mu=[0, 0.1, 0.4, 1], intensity=[0.2, 0.45, 0.7, 1]),
}

uniform = aelens.light_curve(t, **model)
darkened = aelens.light_curve(t, **model, bands=list(bands.values()))
for name, magnification in zip(bands, darkened, strict=True):
    change = np.abs(magnification / uniform - 1).max()
    print(f"{name:>11}: peak {magnification.max():.3f}, up to {change:.2%} from a uniform disc")
