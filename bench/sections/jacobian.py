"""The cost of a light curve with all its derivatives, over that of the curve alone."""

from statistics import geometric_mean

from bench import report
from bench.codes import aelens_curve
from bench.curves import Curve, chosen_curves
from bench.sections.finite import CASES
from bench.settings import Settings
from bench.timing import race


def cost(curve: Curve, rel_tol: float, u1: float, settings: Settings) -> float:
    options = {"rel_tol": rel_tol, "u1": u1} if u1 else {"rel_tol": rel_tol}
    calls = [aelens_curve(curve, settings, jacobian=wanted, **options) for wanted in (False, True)]
    alone, with_derivatives = race(calls, settings)
    return with_derivatives.seconds / alone.seconds


def run(settings: Settings) -> report.Summarised:
    rows, means, highest = [], [], []
    for case in CASES:
        costs = {curve.name: cost(curve, *case, settings) for curve in chosen_curves(settings)}
        worst = max(costs, key=costs.__getitem__)
        means.append(geometric_mean(costs.values()))
        highest.append(costs[worst])
        ratios = map(report.ratio, (means[-1], highest[-1]))
        rows.append([report.describe_case(*case), *ratios, worst])
    return report.Summarised(
        report.table(["Case", "Geometric mean", "Highest", "On the curve"], rows),
        f"With `jacobian=True` the curves take {report.ratio_range(means)} times as long, by "
        f"tolerance and darkening. The worst one takes {report.ratio(max(highest))} times.",
    )
