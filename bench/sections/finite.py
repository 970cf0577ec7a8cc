"""Finite-source light curves, at equal tolerance and at equal achieved error."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from statistics import geometric_mean

from bench import report
from bench.codes import aelens_curve, vbm_curve
from bench.comparison import Comparison, compare, tabulate
from bench.curves import TRUTH_ACCURACY, Curve, chosen_curves, true_values, worst_error
from bench.settings import Settings
from bench.timing import race

CASES = [(1e-3, 0.0), (1e-3, 0.5), (1e-4, 0.0), (1e-4, 0.5)]  # rel_tol and u1
LADDER = [10 ** (step / 2) for step in range(-12, -1)]  # from 1e-6 to 0.1


@dataclass(frozen=True)
class Results:
    comparisons: list[Comparison]
    equal_error_ratios: list[float]


def matching_tolerance(error_at: Callable[[float], float], goal: float) -> float:
    """The loosest tolerance that meets the goal, as do all tighter ones, so that luck has no part.

    A goal that none meets gets a tolerance of its own size.
    """
    matched = goal
    for rel_tol in LADDER:
        if error_at(rel_tol) > goal:
            break
        matched = rel_tol
    return matched


@cache
def our_error(curve: Curve, rel_tol: float, u1: float, settings: Settings) -> float:
    values = aelens_curve(curve, settings, rel_tol=rel_tol, u1=u1)(1.0)
    return worst_error(values, true_values(curve, u1))


@cache
def compare_curve(curve: Curve, rel_tol: float, u1: float, settings: Settings) -> Comparison:
    ours = aelens_curve(curve, settings, rel_tol=rel_tol, u1=u1)
    our_timing, peer_timing = race([ours, vbm_curve(curve, rel_tol, u1)], settings)
    return compare(curve.name, our_timing, peer_timing, true_values(curve, u1))


def equal_error_ratio(curve: Curve, rel_tol: float, u1: float, settings: Settings) -> float:
    comparison = compare_curve(curve, rel_tol, u1, settings)
    goal = max(comparison.peer.error, TRUTH_ACCURACY)
    matched = matching_tolerance(lambda tol: our_error(curve, tol, u1, settings), goal)
    calls = [aelens_curve(curve, settings, rel_tol=tol, u1=u1) for tol in (rel_tol, matched)]
    asked, equal = race(calls, settings)
    return comparison.ratio * asked.seconds / equal.seconds


@cache
def measure(rel_tol: float, u1: float, settings: Settings) -> Results:
    curves = chosen_curves(settings)
    return Results(
        [compare_curve(curve, rel_tol, u1, settings) for curve in curves],
        [equal_error_ratio(curve, rel_tol, u1, settings) for curve in curves],
    )


def run(settings: Settings) -> str:
    blocks = []
    for case in CASES:
        results = measure(*case, settings)
        blocks.append(f"### {report.describe_case(*case)}")
        ratios = [*results.equal_error_ratios, geometric_mean(results.equal_error_ratios)]
        equal_error = {"At equal error": [report.ratio(ratio) for ratio in ratios]}
        blocks.append(tabulate(results.comparisons, more_columns=equal_error))
    return "\n\n".join(blocks)
