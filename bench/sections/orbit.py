"""Light curves of a lens in a circular orbit, whose caustics change at every epoch."""

from functools import cache
from typing import Any

from bench import report
from bench.codes import aelens_curve, make_vbm, vbm_parameters
from bench.comparison import Comparison, compare, tabulate
from bench.curves import Curve, all_curves, true_values
from bench.settings import Settings
from bench.timing import Call, race

CURVES = ("equal_mass", "stellar", "resonant")
TOLERANCES = (1e-3, 1e-4)
# (ds/dt) / s, dalpha/dt and (dsz/dt) / s per day, which give a period of about eight years.
RATES = (1e-3, 2e-3, 1e-3)
# The peer looks up the Earth's position even without parallax, so the dates must be in its table.
DATE_SHIFT = 7000.0


def orbital_motion(s: float) -> dict[str, Any]:
    rates = {"ds_dt": s * RATES[0], "dalpha_dt": RATES[1], "dsz_dt": s * RATES[2]}
    return {"orbit": "circular", **rates}


@cache
def orbiting_curve(name: str) -> Curve:
    static = all_curves()[name]
    motion = orbital_motion(static.model["s"])
    model = {**static.model, **motion, "t0": static.model["t0"] + DATE_SHIFT}
    return Curve(name, model, static.t + DATE_SHIFT)


def vbm_orbiting_curve(curve: Curve, rel_tol: float) -> Call:
    vbm = make_vbm(rel_tol)
    vbm.SetObjectCoordinates("17:57:05 -30:22:59")
    t = curve.t.tolist()
    rest = [0.0, 0.0, *RATES]  # the zeros are the parallax
    return lambda factor: vbm.BinaryLightCurveOrbital(
        vbm_parameters(curve.model, factor) + rest, t
    )[0]


def compare_curve(curve: Curve, rel_tol: float, settings: Settings) -> Comparison:
    calls = [aelens_curve(curve, settings, rel_tol=rel_tol), vbm_orbiting_curve(curve, rel_tol)]
    ours, peer = race(calls, settings)
    name = f"{curve.name}, {report.scientific(rel_tol)}"
    return compare(name, ours, peer, true_values(curve, 0.0))


@cache
def measure(settings: Settings) -> list[Comparison]:
    return [
        compare_curve(orbiting_curve(name), rel_tol, settings)
        for rel_tol in TOLERANCES
        for name in CURVES
    ]


def run(settings: Settings) -> str:
    return tabulate(measure(settings), "Curve and rel_tol")
