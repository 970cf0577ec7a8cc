"""Point-source light curves."""

from functools import cache
from itertools import repeat

import aelens
from bench.codes import aelens_curve, make_vbm
from bench.comparison import Comparison, compare, tabulate
from bench.curves import TIGHT_TOLERANCE, Curve, chosen_curves
from bench.settings import Settings
from bench.timing import Call, race


def vbm_point_curve(curve: Curve) -> Call:
    """BinaryLightCurve gives NaN for rho = 0, and is slower than this for a tiny rho."""
    magnification = make_vbm(rel_tol=1e-3).BinaryMag0
    path = aelens.trajectory(curve.t, **curve.model)
    s, q, x, y = curve.model["s"], curve.model["q"], path.x.tolist(), path.y.tolist()
    return lambda factor: list(map(magnification, repeat(s * factor), repeat(q), x, y))


def compare_curve(curve: Curve, settings: Settings) -> Comparison:
    ours, peer = race([aelens_curve(curve, settings, rho=0.0), vbm_point_curve(curve)], settings)
    if curve.reference is None:
        truth = aelens_curve(curve, settings, rho=0.0, rel_tol=TIGHT_TOLERANCE)(1.0)
    else:
        truth = curve.reference[0]
    return compare(curve.name, ours, peer, truth)


@cache
def measure(settings: Settings) -> list[Comparison]:
    return [compare_curve(curve, settings) for curve in chosen_curves(settings)]


def run(settings: Settings) -> str:
    return tabulate(measure(settings))
