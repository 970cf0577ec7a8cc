"""The headline ratios, and their plot."""

from collections.abc import Sequence
from statistics import geometric_mean

from bench import figures, report
from bench.comparison import Comparison, overall
from bench.sections import finite, isolated, orbit, point, roman
from bench.settings import Settings


def row(name: str, comparisons: Sequence[Comparison], equal_error: str = "") -> list[str]:
    mean = overall(name, comparisons)
    errors = [report.scientific(outcome.error, decimals=1) for outcome in (mean.ours, mean.peer)]
    ratios = [report.ratio(each.ratio) for each in (mean, min(comparisons, key=lambda c: c.ratio))]
    return [name, report.duration(mean.ours.seconds), *ratios, equal_error, *errors]


def tabulate(settings: Settings) -> str:
    rows = []
    for case in finite.CASES:
        results = finite.measure(*case, settings)
        equal_error = report.ratio(geometric_mean(results.equal_error_ratios))
        rows.append(row(f"Curves, {report.describe_case(*case)}", results.comparisons, equal_error))
    rows.append(row(f"Roman, rel_tol {report.scientific(roman.REL_TOL)}", roman.measure(settings)))
    rows.append(row("Point source", point.measure(settings)))
    for rel_tol in isolated.TOLERANCES:
        name = f"One call, rel_tol {report.scientific(rel_tol)}"
        rows.append(row(name, isolated.measure(rel_tol, settings)))
    rows.append(row("Orbiting lens", orbit.measure(settings)))
    header = ["Work", "aelens", "Ratio", "Lowest", "At equal error", "Worst error", "VBM's"]
    return report.table(header, rows)


def plot(settings: Settings) -> str:
    figure = figures.new_figure(9, 4.2)
    axes = figure.subplots()
    for rel_tol, u1 in finite.CASES:
        comparisons = finite.measure(rel_tol, u1, settings).comparisons
        colour = figures.ORANGE if u1 else figures.BLUE
        axes.scatter(
            [comparison.ratio for comparison in comparisons],
            [comparison.name for comparison in comparisons],
            edgecolors=colour,
            facecolors="none" if rel_tol == 1e-3 else colour,
            label=report.describe_case(rel_tol, u1),
            zorder=2,
        )
    axes.set(
        xscale="log", xlabel=f"Times faster than VBMicrolensing (one thread, {settings.isa_in_use})"
    )
    axes.set_xlim(left=min(1, axes.get_xlim()[0]))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.invert_yaxis()
    axes.grid(color="0.92", which="both")
    figure.legend(loc="outside upper center", ncols=4, frameon=False, handletextpad=0.2)
    return figures.save(figure, "speed.png", "The speed ratio for each light curve", settings)


def run(settings: Settings) -> str:
    return f"{tabulate(settings)}\n\n{plot(settings)}"
