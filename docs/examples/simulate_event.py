"""Writes the tutorial's event into this folder: a planet with parallax, seen from two sites.

survey.dat has magnitudes and no header, as OGLE's files do. followup.tbl is an IPAC table of
difference fluxes. As in real files, the error bars are too small and a few points are wrong.
"""

from typing import Any

import numpy as np

import aelens

TRUTH: dict[str, Any] = {
    "s": 1.2,
    "q": 6e-4,
    "rho": 2e-3,
    "t0": 2460130.0,
    "u0": 0.22,
    "tE": 60.0,
    "alpha": 2.42,
    "piEN": 0.15,
    "piEE": -0.2,
    "u1": 0.5,
}
COORDINATES = "17:57:05 -30:22:59"
NIGHT = 0.32  # days for which the target is up

# Unlike default_rng, this gives the same numbers in every release of NumPy.
random = np.random.RandomState(1)


def nights(first: int, last: int, dusk: float, visits: int) -> Any:
    """Return the epochs of the clear nights between two days, counted from t0."""
    days = np.arange(first, last)
    clear = days[random.rand(days.size) < 0.8]
    hours = (np.arange(visits) + random.rand(clear.size, visits)) * NIGHT / visits
    return (TRUTH["t0"] + dusk + clear[:, np.newaxis] + hours).ravel().round(5)


def observe(t: Any, source: float, blend: float, sky: float, excess: float, outliers: int) -> Any:
    """Return fluxes, and errors that are too small by the factor `excess`."""
    parallax = aelens.Parallax(t, coordinates=COORDINATES, t0_par=TRUTH["t0"], time_scale="hjd_utc")
    flux = source * aelens.light_curve(t, **TRUTH, parallax=parallax, rel_tol=1e-6) + blend
    error = np.sqrt(flux + sky) * random.lognormal(0, 0.2, t.size)  # the seeing varies
    noise = random.normal(0, excess, t.size)
    noise[random.choice(t.size, outliers, replace=False)] = 9 * random.choice([-1, 1], outliers)
    return flux + noise * error, error


def write_survey() -> None:
    t = np.concatenate([nights(-480, -260, 0.55, 1), nights(-125, 110, 0.55, 3)])
    flux, error = observe(t, source=4000, blend=1500, sky=8000, excess=1.3, outliers=3)
    rows = np.transpose([t, 27.5 - 2.5 * np.log10(flux), 2.5 / np.log(10) * error / flux])
    np.savetxt("survey.dat", rows, fmt="%.5f %.3f %.3f")
    print(f"survey.dat: {t.size} magnitudes")


def write_follow_up() -> None:
    t = np.concatenate(
        [nights(-20, 11, -0.1, 2), nights(11, 20, -0.1, 20), nights(20, 60, -0.1, 2)]
    )
    flux, error = observe(t, source=2500, blend=900, sky=20000, excess=1.15, outliers=1)
    header = "|           HJD |    Flux | Flux_Error |\n|        double |  double |     double |"
    rows = np.transpose([t, flux - 3400, error])  # less the flux in the reference image
    np.savetxt("followup.tbl", rows, fmt="%15.5f %9.1f %12.1f", header=header, comments="")
    print(f"followup.tbl: {t.size} fluxes")


if __name__ == "__main__":
    write_survey()
    write_follow_up()
