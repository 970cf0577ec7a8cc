"""The headline ratios, and their plot."""

from statistics import geometric_mean

from bench import figures, report
from bench.comparison import mean_ratio
from bench.sections import finite, isolated, orbit, point, roman
from bench.settings import Settings


def tabulate(settings: Settings) -> str:
    rows = []

    def add(measure: str, ratio: float, equal_error: str = "") -> None:
        rows.append([measure, report.ratio(ratio), equal_error])

    curves = []
    for case in finite.CASES:
        results = finite.measure(*case, settings)
        curves += results.comparisons
        equal_error = report.ratio(geometric_mean(results.equal_error_ratios))
        name = f"Light curves, {report.describe_case(*case)}"
        add(name, mean_ratio(results.comparisons), equal_error)
    worst = min(curves, key=lambda comparison: comparison.ratio)
    add(f"The worst single curve in these rows ({worst.name})", worst.ratio)
    name = f"Roman cadence, {report.describe_case(roman.REL_TOL, 0.0)}"
    add(name, mean_ratio(roman.measure(settings)))
    add("Point-source curves", mean_ratio(point.measure(settings)))
    for rel_tol in isolated.TOLERANCES:
        name = f"One caustic-crossing call, rel_tol {report.scientific(rel_tol)}"
        add(name, mean_ratio(isolated.measure(rel_tol, settings)))
    add("Curves of an orbiting lens", mean_ratio(orbit.measure(settings)))
    return report.table(["Measure", "Ratio", "At equal error"], rows)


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
