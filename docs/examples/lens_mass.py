"""Weighs a dark lens, from simulated photometry and astrometry.

The light curve gives the parallax piE, and the shift of the source's position gives the Einstein
radius thetaE. The mass is thetaE / (kappa piE).
"""

import sys
from typing import Any

import numpy as np

import aelens

Model = dict[str, Any]

KAPPA = 8.144  # 4 G / (c^2 au), in mas per solar mass
SINGLE_LENS: Model = {"s": 1, "q": 0, "rho": 0, "alpha": 0}
TRUTH: Model = SINGLE_LENS | {"t0": 9400, "u0": 0.3, "tE": 180, "piEN": 0.06, "piEE": -0.08}
TRUTH |= {"thetaE": 4.0, "muN": -2.5, "muE": -4.0, "north0": 1.0, "east0": -0.5, "piS": 0.125}


def parallax_at(t: Any) -> aelens.Parallax:
    return aelens.Parallax(
        t, coordinates="17:51:40 -29:53:26", t0_par=9400, time_scale="bjd_tdb", time_offset=2450000
    )


def simulate(seed: int) -> aelens.Event:
    rng = np.random.default_rng(seed)
    t = np.linspace(8700, 10100, 700)
    nights = parallax_at(t)
    flux = 1000 * aelens.light_curve(t, parallax=nights, **TRUTH) + 200
    photometry = (t, rng.normal(flux, 0.005 * flux), 0.005 * flux)

    t = np.linspace(9000, 11200, 25)
    visits = parallax_at(t)
    sky = aelens.astrometry(t, parallax=visits, **TRUTH)
    north, east = rng.normal([sky.north, sky.east], 0.15)
    positions = aelens.Astrometry(t, north, east, 0.15, 0.15, parallax=visits)
    return aelens.Event([photometry], parallax=nights, astrometry=positions)


def best_fit(event: aelens.Event) -> aelens.ModelFit:
    """Photometry alone leaves the sign of u0 in doubt, so both are tried."""
    start: Model = {"t0": 9405, "tE": 160, "piEN": 0, "piEE": 0}
    light = aelens.Event(event.data, parallax=parallax_at(event.data[0].t))
    sky: Model = {"thetaE": 1, "muN": 0, "muE": 0, "north0": 0, "east0": 0}
    fits = []
    for u0 in (0.35, -0.35):
        first = light.fit([*start, "u0"], **SINGLE_LENS, **start, u0=u0)
        # The source is in the bulge, so its parallax is taken as known.
        fits.append(event.fit([*first.free, *sky], **first.model, **sky, piS=TRUTH["piS"]))
    return min(fits, key=lambda fit: fit.chi2)


def mass_of(model: Model) -> float:
    return float(model["thetaE"] / (KAPPA * np.hypot(model["piEN"], model["piEE"])))


def error_of_mass(fit: aelens.ModelFit) -> float:
    """Carry the covariance through the gradient of log(mass)."""
    thetaE, north, east = (fit.model[name] for name in ("thetaE", "piEN", "piEE"))
    square = north**2 + east**2
    slopes = {"thetaE": 1 / thetaE, "piEN": -north / square, "piEE": -east / square}
    gradient = np.array([slopes.get(name, 0) for name in fit.free])
    return mass_of(fit.model) * float(np.sqrt(gradient @ fit.covariance @ gradient))


def main() -> None:
    event = simulate(seed=1)
    fit = best_fit(event)
    if not fit.converged:
        sys.exit(fit.message)
    for name, error in fit.errors.items():
        print(f"{name:6} = {fit.model[name]:.6g} +- {error:.2g}")
    print(f"chi2   = {fit.chi2:.1f} for {event.residuals(**fit.model).size} measurements")
    print(f"mass   = {mass_of(fit.model):.2f} +- {error_of_mass(fit):.2f} solar masses")
    print(f"truth  = {mass_of(TRUTH):.2f}")


if __name__ == "__main__":
    main()
