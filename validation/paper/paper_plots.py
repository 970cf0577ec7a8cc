"""The plots of the rerun."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from paper_records import ERROR_DEGREES, PAPER_SWEEPS, TIMED_DEGREES, Records, paper_error

# From the Okabe-Ito palette, which colour-blind readers can tell apart.
LIBRARY, PLAIN, GREEN, PINK, SKY = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#56B4E9"


def plot_sweeps(axes: Axes, data: Records) -> None:
    degrees = list(PAPER_SWEEPS)
    for name, label, colour in [
        ("aelens_paper", "Paper's starts", PLAIN),
        ("aelens_guggenheimer", "Guggenheimer's starts", GREEN),
        ("aelens", "Default starts", LIBRARY),
    ]:
        sweeps = [data.get("sweeps", name, degree)["sweeps"] for degree in degrees]
        axes.loglog(degrees, sweeps, "o-", color=colour, label=label, markersize=4)
    axes.loglog(degrees, list(PAPER_SWEEPS.values()), "k--", label="Paper's table")
    ticks, labels = [3, 10, 30, 100], ["3", "10", "30", "100"]
    axes.set_xticks([*ticks, 300], [*labels, "300"])
    axes.set_yticks(ticks, labels)
    axes.set(xlabel="Degree", ylabel="Mean sweeps")


def plot_times(axes: Axes, data: Records) -> None:
    for name, label, colour in [
        ("plain", "Plain AE", PLAIN),
        ("aelens", "aelens_roots", LIBRARY),
        ("laguerre", "Laguerre", PINK),
        ("newton", "Newton", GREEN),
        ("sg", "Skowron-Gould", SKY),
    ]:
        times = [data.microseconds("times", name, degree) for degree in TIMED_DEGREES]
        axes.plot(TIMED_DEGREES, times, "o-", color=colour, label=label, markersize=4)
    axes.set(xlabel="Degree", ylabel="Time for all roots (µs)", ylim=(0, None))


ERROR_SERIES = [
    ("plain", "errors", "Plain AE", PLAIN),
    ("aelens", "errors", "aelens_roots", LIBRARY),
    ("aelens", "rounding", "True roots, rounded", "grey"),
]


def plot_mean_errors(axes: Axes, data: Records) -> None:
    for name, field, label, colour in ERROR_SERIES:
        means = [data.mean_error(name, degree, field) for degree in ERROR_DEGREES]
        axes.semilogy(ERROR_DEGREES, means, "o-", color=colour, label=label, markersize=4)
    axes.semilogy(ERROR_DEGREES, list(map(paper_error, ERROR_DEGREES)), "k--", label="Paper's fit")
    axes.set(xlabel="Degree", ylabel="Mean error of a root", ylim=(1e-20, 1e-15))


def plot_error_distribution(axes: Axes, data: Records) -> None:
    edges = np.linspace(-18.5, -14.5, 41)
    axes.axvspan(-18, -16, color="0.93", label="Paper's range")
    for name, field, label, colour in ERROR_SERIES:
        logarithms = np.log10(data.get("errors", name)[field])
        counts, _ = np.histogram(np.clip(logarithms, edges[0], edges[-1]), edges)
        axes.stairs(counts / len(logarithms), edges, color=colour, label=label, linewidth=1.5)
    axes.set_xticks(range(-18, -14))
    axes.set(xlabel="log₁₀ of the mean error, at degree 5", ylabel="Share of polynomials")


def draw(data: Records) -> dict[str, Figure]:
    """By the name of its file."""
    figures = {}
    for name, panels in [
        ("polynomial-speed", [plot_sweeps, plot_times]),
        ("polynomial-errors", [plot_mean_errors, plot_error_distribution]),
    ]:
        figure = figures[f"{name}.png"] = Figure(figsize=(10, 3.8), layout="constrained")
        for column, panel in enumerate(panels, start=1):
            axes = figure.add_subplot(1, len(panels), column)
            panel(axes, data)
            axes.legend(frameon=False, fontsize="small")
    return figures
