"""Two threads against one: on long calls, on whole curves and on short pieces.

The tolerance is the default, 1e-4, unless stated. A curve with few epochs on a caustic gains less.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

import aelens
from bench import report
from bench.codes import aelens_curve
from bench.curves import Array, Curve, all_curves, chosen_curves
from bench.settings import Settings
from bench.timing import Call, median_pair

MAP_SIDE, SCATTERED_COUNT = 300, 20000
SHORT_COUNTS = (1, 10, 100, 1000)
# Days of the curve `resonant`.
SHORT_SPANS = {"over the caustic": (-0.5, 0.5), "far from it": (20.0, 30.0)}

Pair = tuple[float, float]  # the times on one thread and on two


def compare(make_call: Callable[..., Call], settings: Settings) -> Pair:
    return median_pair(make_call(threads=1), make_call(threads=2), settings)


def measure(curve: Curve, settings: Settings) -> list[Pair]:
    return [compare(partial(aelens_curve, curve, settings, u1=u1), settings) for u1 in (0.0, 0.5)]


def tabulate(header: list[str], times: dict[str, list[Pair]]) -> report.Summarised:
    """The summary is the range of the gains."""
    rows, gains = [], []
    for name, pairs in times.items():
        rows.append([name])
        for one, two in pairs:
            gains.append(one / two)
            rows[-1] += [report.duration(one), report.duration(two), report.ratio(one / two)]
    return report.Summarised(report.table(header, rows), report.ratio_range(gains))


def at_positions(curve: Curve, x: Array, y: Array, settings: Settings, threads: int) -> Call:
    s, q, rho = (curve.model[name] for name in ("s", "q", "rho"))
    return lambda factor: aelens.magnification(
        s * factor, q, x, y, rho, threads=threads, isa=settings.isa
    )


def long_calls(settings: Settings) -> dict[str, Callable[..., Call]]:
    """Each takes 2 ms or more, which is where a call starts threads by default."""
    curves = all_curves()
    binary, stellar = curves["equal_mass"], curves["stellar"]
    dense = Curve(binary.name, binary.model, np.linspace(binary.t[0], binary.t[-1], 10**6))
    side = np.linspace(-0.6, 0.6, MAP_SIDE)
    map_x, map_y = np.meshgrid(side, side)
    x, y = np.random.default_rng(0).uniform(side[0], side[-1], (2, SCATTERED_COUNT))
    darkened = {
        f"{name}, {report.describe_case(rel_tol, 0.5)}": partial(
            aelens_curve, curves[name], settings, rel_tol=rel_tol, u1=0.5
        )
        for name in ("giant_source", "high_mag", "resonant")
        for rel_tol in (1e-4, 1e-6)
    }
    return darkened | {
        "A million epochs": partial(aelens_curve, dense, settings),
        "The same, with derivatives": partial(aelens_curve, dense, settings, jacobian=True),
        f"A map of {MAP_SIDE} by {MAP_SIDE}": partial(
            at_positions, stellar, map_x, map_y, settings
        ),
        f"{SCATTERED_COUNT:,} scattered positions": partial(at_positions, stellar, x, y, settings),
    }


def run(settings: Settings) -> report.Summarised:
    model = all_curves()["resonant"].model
    short = [
        Curve(f"{count} {place}", model, np.linspace(*span, count))
        for place, span in SHORT_SPANS.items()
        for count in SHORT_COUNTS
    ]
    header = ["One thread", "Two", "Gain", "One, u1 = 0.5", "Two", "Gain"]
    times = {name: [compare(call, settings)] for name, call in long_calls(settings).items()}
    long = tabulate(["Call", *header[:3]], times)
    whole, pieces = (
        tabulate([title, *header], {curve.name: measure(curve, settings) for curve in curves})
        for title, curves in [("Curve", chosen_curves(settings)), ("Epochs", short)]
    )
    return report.Summarised(
        "\n\n".join(part.tables for part in (long, whole, pieces)),
        f"Two threads are {long.summary} times as fast as one on long calls, {whole.summary} on "
        f"the curves, and {pieces.summary} on short pieces of one.",
    )
