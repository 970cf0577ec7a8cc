"""Three and more masses: against the peer's faster method, and how the cost grows with them.

The peer runs in a child process, because it can crash or hang.
"""

import math
from collections.abc import Sequence
from contextlib import closing
from functools import partial

import numpy as np

from bench import many, report
from bench.child import Child
from bench.codes import aelens_curve
from bench.comparison import Comparison, cells, compare, mean_ratio
from bench.curves import Curve
from bench.settings import Settings
from bench.timing import RACE_SECONDS, Timing, race, race_turns, take_turn

REL_TOL = 1e-3
DARKENINGS = (0.0, 0.5)
QUICK_CURVES = ("triple_star", "two_planets", "four_masses")

METHODS = ("Multipoly", "Nopoly")  # the one that is usually faster comes first
MULTIPOLY_MASSES = 4  # with six, it takes minutes
TIME_LIMIT = 20.0  # seconds for one curve, where the faster method takes at most 3
# A method is stopped once it has taken this many times as long as another, and has lost.
PATIENCE = 1.25

NO_ANSWER = Timing(math.inf, np.nan)


def time_vbm(curve: Curve, method: str, u1: float, factors: Sequence[float]) -> Timing:
    return take_turn(many.vbm_curve(curve, method, REL_TOL, u1), factors)


def fastest_method(child: Child, curve: Curve, u1: float) -> tuple[str, Timing]:
    best = ("none", NO_ANSWER)
    for method in METHODS:
        if method != "Multipoly" or many.mass_count(curve) <= MULTIPOLY_MASSES:
            limit = min(TIME_LIMIT, PATIENCE * best[1].seconds)
            timing = child.call(limit, time_vbm, curve, method, u1, [1.0]) or NO_ANSWER
            if timing.seconds < best[1].seconds:
                best = (method, timing)
    return best


def compare_curve(curve: Curve, u1: float, settings: Settings) -> tuple[Comparison, str]:
    """Also gives the peer's method. Its time is infinite if none answers."""
    with closing(Child()) as child:
        method, trial = fastest_method(child, curve, u1)

        def peer_turn(factors: Sequence[float]) -> Timing:
            if factors == [1.0] or trial is NO_ANSWER:  # the trial was its first round
                return trial
            return child.call(TIME_LIMIT, time_vbm, curve, method, u1, factors) or NO_ANSWER

        our_turn = partial(take_turn, aelens_curve(curve, settings, rel_tol=REL_TOL, u1=u1))
        ours, peer = race_turns([our_turn, peer_turn], settings, RACE_SECONDS)
    return compare(curve.name, ours, peer, many.true_values(curve, u1)), method


def row(comparison: Comparison, method: str) -> list[str]:
    start = [comparison.name, *cells(comparison.ours)]
    if math.isinf(comparison.peer.seconds):
        return [*start, "no answer", "", "", ""]
    return [*start, *cells(comparison.peer), method, report.ratio(comparison.ratio)]


def against_peer(curves: Sequence[Curve], u1: float, settings: Settings) -> report.Summarised:
    triples = [compare_curve(each, u1, settings) for each in curves if many.mass_count(each) == 3]
    larger = [compare_curve(each, u1, settings) for each in curves if many.mass_count(each) > 3]
    answered = [comparison for comparison, _ in triples if math.isfinite(comparison.ratio)]
    mean = report.ratio(mean_ratio(answered)) if answered else ""
    rows = [
        *(row(*each) for each in triples),
        [f"Geometric mean of {len(answered)} triples", "", "", "", "", "", mean],
        *(row(*each) for each in larger),
    ]
    header = ["Curve", "aelens", "Worst error", "VBM", "Worst error", "Method", "Ratio"]
    ratios = [f"{mean} for {len(answered)} triples"] if answered else []
    ratios += [f"{report.ratio(c.ratio)} for `{c.name}`" for c, _ in larger if c.ratio < math.inf]
    return report.Summarised(report.table(header, rows), ", ".join(ratios) or "no answer")


def growth(settings: Settings) -> report.Summarised:
    """Each added planet also enlarges the central caustic, so more epochs need contours."""
    counts = range(2, (4 if settings.quick else many.MOST_MASSES) + 1)
    sources = {"Point source": {"rho": 0.0}, "Uniform": {}, "u1 = 0.5": {"u1": 0.5}}
    header, rows = ["Masses"], [[str(count)] for count in counts]
    for name, options in sources.items():
        header += [name, "Over two"]
        calls = [
            aelens_curve(many.with_masses(count), settings, rel_tol=REL_TOL, **options)
            for count in counts
        ]
        timings = race(calls, settings)
        for line, timing in zip(rows, timings, strict=True):
            factor = timing.seconds / timings[0].seconds
            line += [report.duration(timing.seconds), report.ratio(factor)]
    column = header.index("Uniform") + 1
    return report.Summarised(
        report.table(header, rows),
        f"As planets are added to one uniform curve, three masses take {rows[1][column]} times as "
        f"long as two, and {counts[-1]} take {rows[-1][column]} times.",
    )


def run(settings: Settings) -> report.Summarised:
    names = QUICK_CURVES if settings.quick else many.all_curves()
    curves = [many.all_curves()[name] for name in names]
    blocks, lines = [], []
    for u1 in DARKENINGS:
        case, result = report.describe_case(REL_TOL, u1), against_peer(curves, u1, settings)
        blocks += [f"### {case}", result.tables]
        lines.append(f"- Ratios at {case}: {result.summary}.")
    cost = growth(settings)
    blocks += ["### Cost against the number of masses", cost.tables]
    return report.Summarised("\n\n".join(blocks), "\n".join([*lines, f"- {cost.summary}"]))
