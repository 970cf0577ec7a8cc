"""The astrometric shift of a source behind a binary, along the binary's axis and across it."""

from typing import Any

import numpy as np

import aelens

THETA_E = 1.5  # the Einstein radius, in milliarcseconds

model: dict[str, Any] = {
    "s": 1.1, "q": 0.2, "rho": 0.005, "t0": 0.0, "u0": 0.1, "tE": 50.0, "alpha": 0.9,
}  # fmt: skip
t = np.linspace(-100, 100, 9)
magnification, centroid = aelens.light_curve(t, **model, u1=0.5, centroid=True)
source = aelens.trajectory(t, **model)

shift = THETA_E * ((centroid.x - source.x) + 1j * (centroid.y - source.y))
for day, brightness, offset in zip(t, magnification, shift, strict=True):
    print(f"day {day:4.0f}: A = {brightness:6.3f}, shift {offset.real:+.3f} {offset.imag:+.3f} mas")
