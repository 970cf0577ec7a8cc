"""Single calls for a source whose limb crosses a caustic, with a new lens each time."""

from dataclasses import replace
from functools import cache

import numpy as np

import aelens
from bench import report
from bench.codes import make_vbm
from bench.comparison import Comparison, compare, tabulate
from bench.curves import TIGHT_TOLERANCE, Curve, chosen_curves
from bench.settings import Settings
from bench.timing import Call, race

TOLERANCES = (1e-3, 1e-4)
SOURCES = 32  # for each lens
LENS_STEP = 1e-12  # relative change of s from one source to the next


def draw_sources(curve: Curve) -> list[list[float]]:
    """Rows of s, x and y. Each limb passes through a point of the caustics, at a random angle."""
    rng = np.random.default_rng(1)
    s, q, rho = (curve.model[name] for name in ("s", "q", "rho"))
    caustics = np.concatenate([caustic.x + 1j * caustic.y for caustic in aelens.caustics(s, q)])
    centres = rng.choice(caustics, SOURCES) + rho * np.exp(2j * np.pi * rng.random(SOURCES))
    return [[s * (1 + LENS_STEP * i), z.real, z.imag] for i, z in enumerate(centres.tolist())]


def single_calls(
    curve: Curve, sources: list[list[float]], rel_tol: float, settings: Settings, u1: float = 0.0
) -> Call:
    q, rho, isa = curve.model["q"], curve.model["rho"], settings.isa
    return lambda factor: [
        aelens.magnification(s * factor, q, x, y, rho, u1=u1, rel_tol=rel_tol, isa=isa)
        for s, x, y in sources
    ]


def compare_lens(curve: Curve, rel_tol: float, settings: Settings) -> Comparison:
    sources = draw_sources(curve)
    q, rho = curve.model["q"], curve.model["rho"]
    vbm = make_vbm(rel_tol)

    def call_vbm(factor: float) -> list[float]:
        """BinaryMag spares it the point-source tests of BinaryMag2."""
        return [vbm.BinaryMag(s * factor, q, x, y, rho, rel_tol) for s, x, y in sources]

    timings = race([single_calls(curve, sources, rel_tol, settings), call_vbm], settings)
    ours, peer = (replace(timing, seconds=timing.seconds / SOURCES) for timing in timings)
    s, x, y = np.transpose(sources)
    tight = aelens.magnification(s, q, x, y, rho, rel_tol=TIGHT_TOLERANCE, full_output=True)
    return compare(curve.name, ours, peer, tight.magnification)


@cache
def measure(rel_tol: float, settings: Settings) -> list[Comparison]:
    return [compare_lens(curve, rel_tol, settings) for curve in chosen_curves(settings)]


def run(settings: Settings) -> str:
    return "\n\n".join(
        tabulate(measure(rel_tol, settings), f"Lens, at rel_tol {report.scientific(rel_tol)}")
        for rel_tol in TOLERANCES
    )
