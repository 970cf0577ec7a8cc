"""Two threads against one, on whole curves and on short pieces."""

import numpy as np

from bench import report
from bench.codes import aelens_curve
from bench.curves import Curve, all_curves, chosen_curves
from bench.settings import Settings
from bench.timing import median_pair

SHORT_COUNTS = (1, 10, 100, 1000)
# Days of the curve `resonant`.
SHORT_SPANS = {"over the caustic": (-0.5, 0.5), "far from it": (20.0, 30.0)}


def measure(curve: Curve, u1: float, settings: Settings) -> list[str]:
    calls = [aelens_curve(curve, settings, u1=u1, threads=threads) for threads in (1, 2)]
    one, two = median_pair(calls[0], calls[1], settings)
    return [report.duration(one), report.duration(two), report.number(one / two)]


def run(settings: Settings) -> str:
    model = all_curves()["resonant"].model
    short = [
        Curve(f"{count} {place}", model, np.linspace(*span, count))
        for place, span in SHORT_SPANS.items()
        for count in SHORT_COUNTS
    ]
    header = ["One thread", "Two", "Gain", "One, u1 = 0.5", "Two", "Gain"]
    return "\n\n".join(
        report.table(
            [title, *header],
            [[c.name, *measure(c, 0.0, settings), *measure(c, 0.5, settings)] for c in curves],
        )
        for title, curves in [("Curve", chosen_curves(settings)), ("Epochs", short)]
    )
