"""Light curves at the cadence of the Roman telescope, and what a fit makes of them."""

from functools import cache
from statistics import geometric_mean

import aelens
from bench import report, roman
from bench.codes import aelens_chi2, aelens_jacobian, vbm_curve
from bench.comparison import Comparison, tabulate
from bench.curves import TIGHT_TOLERANCE, Curve, true_values
from bench.sections.finite import compare_curve
from bench.settings import Settings
from bench.timing import race

REL_TOL = 1e-3
CHI2_TOLERANCES = (1e-3, 1e-4)


@cache
def measure(settings: Settings) -> list[Comparison]:
    return [compare_curve(curve, REL_TOL, 0.0, settings) for curve in roman.chosen_curves(settings)]


def time_event(curve: Curve, settings: Settings) -> list[float]:
    data = roman.data_for(curve)
    calls = [f(curve, data, settings, rel_tol=REL_TOL) for f in (aelens_chi2, aelens_jacobian)]
    return [timing.seconds for timing in race(calls, settings)]


def chi2_shifts(curve: Curve, settings: Settings) -> tuple[float, list[float]]:
    """The chi2 at the tight tolerance, and how far ours and then the peer's lie from it."""
    data = roman.photometry()[curve.name]
    tight = aelens.fit_fluxes(true_values(curve, 0.0), *data[1:]).chi2
    ours = [aelens_chi2(curve, data, settings, rel_tol=tol)(1.0) for tol in CHI2_TOLERANCES]
    curves = [vbm_curve(curve, tol, 0.0)(1.0) for tol in CHI2_TOLERANCES]
    theirs = [aelens.fit_fluxes(values, *data[1:]).chi2 for values in curves]
    return tight, [chi2 - tight for chi2 in ours + theirs]


def tabulate_times(settings: Settings) -> report.Summarised:
    times = [time_event(curve, settings) for curve in roman.chosen_curves(settings)]
    more = {
        title: [report.duration(seconds) for seconds in (*column, geometric_mean(column))]
        for title, column in zip(("chi2", "jacobian"), zip(*times, strict=True), strict=True)
    }
    return report.Summarised(
        tabulate(measure(settings), "Event", more_columns=more),
        f"`Event.chi2` takes {more['chi2'][-1]}, and `Event.jacobian` {more['jacobian'][-1]} "
        "for seven parameters.",
    )


def tabulate_chi2(settings: Settings) -> report.Summarised:
    rows, sizes = [], []
    for curve in roman.all_curves():
        if curve.name in roman.photometry():
            tight, shifts = chi2_shifts(curve, settings)
            rows.append([curve.name, f"{tight:.3f}", *(f"{shift:+.3f}" for shift in shifts)])
            sizes.append([abs(shift) for shift in shifts])
    cases = [f"{c}, {report.scientific(tol)}" for c in ("aelens", "VBM") for tol in CHI2_TOLERANCES]
    header = ["Event", f"chi2 at {report.scientific(TIGHT_TOLERANCE)}", *cases]
    worst = [f"{max(c):.3f}" for c in zip(*sizes, strict=True)]
    tolerances = " and ".join(map(report.scientific, CHI2_TOLERANCES))
    return report.Summarised(
        report.table(header, rows),
        f"At rel_tol {tolerances}, the chi2 of {len(rows)} events is off by at most {worst[0]} and "
        f"{worst[1]}; VBM's by {worst[2]} and {worst[3]}.",
    )


def run(settings: Settings) -> report.Summarised:
    times, chi2 = tabulate_times(settings), tabulate_chi2(settings)
    return report.Summarised(
        f"{times.tables}\n\n{chi2.tables}",
        f"These are {roman.describe()}.\n{times.summary}\n{chi2.summary}",
    )
