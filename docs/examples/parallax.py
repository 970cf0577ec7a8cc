"""One event seen from the Earth and from a satellite."""

from typing import Any

import numpy as np

import aelens

t = np.linspace(7440, 7560, 2401)  # HJD - 2450000
model: dict[str, Any] = {
    "s": 1.1, "q": 0.2, "rho": 0.005, "t0": 7500.0, "u0": 0.1, "tE": 50.0, "alpha": 0.9,
    "piEN": 0.12, "piEE": -0.16,
}  # fmt: skip
frame: dict[str, Any] = {
    "coordinates": "17:57:05 -30:22:59",
    "t0_par": 7500.0,
    "time_scale": "hjd_utc",
    "time_offset": 2450000,
}

# A made-up satellite that circles the Earth at 1 au. For a real one, pass a Horizons file's path.
dates = np.arange(2457430.0, 2457571.0)
angle = 2 * np.pi * (dates - dates[0]) / 365.25
positions = np.column_stack([np.cos(angle), np.sin(angle), np.zeros_like(angle)])
satellite = aelens.Ephemeris(dates, positions, time_scale="jd_tdb")

# These do not depend on the model, so a fit makes them once.
observers = {
    "Earth": aelens.Parallax(t, **frame),
    "satellite": aelens.Parallax(t, **frame, ephemeris=satellite),
}

for name, parallax in observers.items():
    magnification, jacobian = aelens.light_curve(t, **model, parallax=parallax, jacobian=True)
    peak = magnification.argmax()
    print(
        f"{name:>9}: peak of {magnification[peak]:.2f} at {t[peak]:.2f},"
        f" where dA/dpiEE = {jacobian['piEE'][peak]:.3g}"
    )
