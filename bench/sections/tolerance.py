"""Cost against tolerance."""

from bench import figures, report
from bench.codes import aelens_curve
from bench.comparison import Comparison, Outcome, cells, combine, overall
from bench.curves import chosen_curves
from bench.sections.finite import compare_curve, our_error
from bench.settings import Settings
from bench.timing import race

TOLERANCES = (1e-2, 1e-3, 1e-4, 1e-5, 1e-6)
U1 = 0.5


def measure_uniform(rel_tol: float, settings: Settings) -> Comparison:
    results = [compare_curve(curve, rel_tol, 0.0, settings) for curve in chosen_curves(settings)]
    return overall(report.scientific(rel_tol), results)


def measure_darkened(settings: Settings) -> list[Outcome]:
    """One outcome for each tolerance. The peer is left out, as it would take many minutes."""
    outcomes: dict[float, list[Outcome]] = {rel_tol: [] for rel_tol in TOLERANCES}
    for curve in chosen_curves(settings):
        calls = [aelens_curve(curve, settings, rel_tol=tol, u1=U1) for tol in TOLERANCES]
        for tol, timing in zip(TOLERANCES, race(calls, settings), strict=True):
            outcomes[tol].append(Outcome(timing.seconds, our_error(curve, tol, U1, settings)))
    return [combine(outcomes[rel_tol]) for rel_tol in TOLERANCES]


def plot(uniform: list[Comparison], darkened: list[Outcome], settings: Settings) -> str:
    figure = figures.new_figure(9, 3.6)
    cost, accuracy = figure.subplots(1, 2)
    for label, colour, outcomes in [
        ("VBMicrolensing, uniform", figures.RED, [c.peer for c in uniform]),
        (f"aelens, u1 = {U1}", figures.ORANGE, darkened),
        ("aelens, uniform", figures.BLUE, [c.ours for c in uniform]),
    ]:
        cost.loglog(TOLERANCES, [1e3 * o.seconds for o in outcomes], "o-", c=colour, label=label)
        accuracy.loglog(TOLERANCES, [o.error for o in outcomes], "o-", c=colour)
    accuracy.loglog(TOLERANCES, TOLERANCES, ":", c="0.4", label="error = tolerance")
    cost.set(xlabel="rel_tol", ylabel="Time per curve (ms)")
    accuracy.set(xlabel="rel_tol", ylabel="Worst true error")
    cost.invert_xaxis()
    accuracy.invert_xaxis()
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figures.save(figure, "tolerance.png", "Time and true error against tolerance", settings)


def run(settings: Settings) -> report.Summarised:
    uniform = [measure_uniform(rel_tol, settings) for rel_tol in TOLERANCES]
    darkened = measure_darkened(settings)
    header = ["rel_tol", "aelens", "Worst error", "VBM", "Worst error", "Ratio"]
    rows = [
        [c.name, *cells(c.ours), *cells(c.peer), report.ratio(c.ratio), *cells(dark)]
        for c, dark in zip(uniform, darkened, strict=True)
    ]
    table = report.table([*header, f"aelens, u1 = {U1}", "Worst error"], rows)
    return report.Summarised(table, plot(uniform, darkened, settings))
