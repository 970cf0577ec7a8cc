"""The headline ratios beside the project's targets, and their plot."""

from statistics import geometric_mean

from bench import figures, report
from bench.comparison import mean_ratio
from bench.sections import finite, isolated, orbit, point
from bench.settings import Settings

# The least ratios that the project accepts, by instruction set.
FINITE_TARGETS = [{"avx512": a, "avx2": b} for a, b in [(50, 25), (30, 15), (75, 37), (50, 25)]]
WORST_CURVE_TARGET = {"avx512": 12, "avx2": 6}
POINT_TARGET = {"avx512": 15, "avx2": 8}
ISOLATED_TARGET = {"avx512": 6, "avx2": 3}
ORBIT_TARGET = {"avx512": 15, "avx2": 8}


def tabulate(settings: Settings) -> str:
    rows = []

    def add(measure: str, ratio: float, targets: dict[str, int], equal_error: str = "") -> None:
        target = targets.get(settings.isa_in_use)
        verdict = (
            "none" if target is None else f"{target}, {'met' if ratio >= target else 'missed'}"
        )
        rows.append([measure, report.number(ratio), equal_error, verdict])

    curves = []
    for case, targets in zip(finite.CASES, FINITE_TARGETS, strict=True):
        results = finite.measure(*case, settings)
        curves += results.comparisons
        equal_error = report.number(geometric_mean(results.equal_error_ratios))
        name = f"Light curves, {report.describe_case(*case)}"
        add(name, mean_ratio(results.comparisons), targets, equal_error)
    worst = min(curves, key=lambda comparison: comparison.ratio)
    add(f"The worst single curve in these rows ({worst.name})", worst.ratio, WORST_CURVE_TARGET)
    add("Point-source curves", mean_ratio(point.measure(settings)), POINT_TARGET)
    for rel_tol in isolated.TOLERANCES:
        name = f"One caustic-crossing call, rel_tol {report.scientific(rel_tol)}"
        add(name, mean_ratio(isolated.measure(rel_tol, settings)), ISOLATED_TARGET)
    add("Curves of an orbiting lens", mean_ratio(orbit.measure(settings)), ORBIT_TARGET)
    return report.table(["Measure", "Ratio", "At equal error", "Target"], rows)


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
