"""Two threads against one: on long calls, on whole curves and on short pieces."""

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


def compare(make_call: Callable[..., Call], settings: Settings) -> list[str]:
    one, two = median_pair(make_call(threads=1), make_call(threads=2), settings)
    return [report.duration(one), report.duration(two), report.ratio(one / two)]


def measure(curve: Curve, u1: float, settings: Settings) -> list[str]:
    return compare(partial(aelens_curve, curve, settings, u1=u1), settings)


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


def run(settings: Settings) -> str:
    model = all_curves()["resonant"].model
    short = [
        Curve(f"{count} {place}", model, np.linspace(*span, count))
        for place, span in SHORT_SPANS.items()
        for count in SHORT_COUNTS
    ]
    header = ["One thread", "Two", "Gain", "One, u1 = 0.5", "Two", "Gain"]
    rows = [[name, *compare(call, settings)] for name, call in long_calls(settings).items()]
    tables = [report.table(["Call", *header[:3]], rows)]
    for title, curves in [("Curve", chosen_curves(settings)), ("Epochs", short)]:
        rows = [[c.name, *measure(c, 0.0, settings), *measure(c, 0.5, settings)] for c in curves]
        tables.append(report.table([title, *header], rows))
    return "\n\n".join(tables)
