"""What a second source and xallarap cost, beside one source and parallax."""

from math import hypot
from statistics import geometric_mean
from typing import Any

import aelens
from bench import report, roman
from bench.codes import aelens_curve
from bench.curves import Curve, all_curves
from bench.settings import Settings
from bench.timing import race

REL_TOL = 1e-3
PARALLAX = {"piEN": 0.1, "piEE": 0.05}
# Days and eccentricity. By Kepler's third law, one of a year is as large as that parallax.
ORBITS = ((300, 0.0), (30, 0.0), (5, 0.0), (300, 0.4), (30, 0.4))
# The benchmark's made-up curves peak near 0, so they are given a date.
SOME_DATE = 2460000.0


def second_source(curve: Curve) -> dict[str, Any]:
    """It follows the first one closely, and so crosses the same caustics."""
    t0, u0, rho, tE = (curve.model[name] for name in ("t0", "u0", "rho", "tE"))
    return {"t0_2": t0 + rho * tE, "u0_2": u0, "rho_2": rho, "flux_ratio": 0.3}


def parallax(curve: Curve) -> dict[str, Any]:
    t0 = curve.model["t0"]
    offset = 0.0 if t0 > 2400000 else SOME_DATE - t0
    where: dict[str, Any] = {"coordinates": "17:57:05 -30:22:59", "time_scale": "bjd_tdb"}
    return PARALLAX | {"parallax": aelens.Parallax(curve.t, t0_par=t0, time_offset=offset, **where)}


def xallarap(period: float, eccentricity: float) -> dict[str, Any]:
    size = hypot(*PARALLAX.values()) * (period / 365.25) ** (2 / 3)
    angles = {"xi_node": 2.0, "xi_inclination": 1.0, "xi_phase": 1.0}
    return {"xi_period": period, "xi_semi_major": size, "xi_eccentricity": eccentricity, **angles}


def cost_ratios(curve: Curve, settings: Settings) -> list[float]:
    effects = [{}, second_source(curve), parallax(curve), *(xallarap(*orbit) for orbit in ORBITS)]
    calls = [aelens_curve(curve, settings, rel_tol=REL_TOL, **effect) for effect in effects]
    one, two, with_parallax, *orbits = (timing.seconds for timing in race(calls, settings))
    return [two / one, with_parallax / one, *(seconds / with_parallax for seconds in orbits)]


def run(settings: Settings) -> str:
    benchmark = list(all_curves().values())[: 3 if settings.quick else None]
    columns = [
        map(geometric_mean, zip(*(cost_ratios(curve, settings) for curve in curves), strict=True))
        for curves in (benchmark, roman.chosen_curves(settings))
    ]
    names = [
        "Two sources over one",
        "Parallax over none",
        *(f"Xallarap of {days} days, e = {e:g}, over parallax" for days, e in ORBITS),
    ]
    rows = [[name, *map(report.ratio, rest)] for name, *rest in zip(names, *columns, strict=True)]
    return report.table(["Time", "Benchmark curves", "Roman curves"], rows)
