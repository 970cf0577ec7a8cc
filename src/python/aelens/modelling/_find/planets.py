"""Starts for a planet that disturbs one image of a single lens at a given time.

The images of a source at distance u lie at (u +- sqrt(u^2 + 4)) / 2 on the line through it. A
planet near one of them has its caustic near the source, at s - 1/s. So the anomaly's time fixes
alpha and nearly s, and only q, rho and the side on which the source passes are left to try.
"""

from __future__ import annotations

import cmath
import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from .._event import Event
from .._grid.starts import Model, binary_model
from .._grid.trials import Job, Trial, Trials
from .anchored import anchored_fit
from .anomalies import Anomaly
from .screen import Screen

_MASS_RATIOS = (3e-6, 1.5e-5, 6e-5, 2.5e-4, 1e-3, 4e-3, 1.5e-2)
# From the source to the caustic, in units of sqrt(q). The far ones serve central caustics.
_MISSES = (0.0, 0.3, 0.8, 1.6, 3.0, 6.0, 12.0, 25.0)
# The source's crossing time, as a share of the anomaly's duration.
_SIZES = (0.1, 0.45)
_EVALUATIONS = 10


def planet_jobs(
    event: Event, host: Model, anomalies: Sequence[Anomaly], free: Sequence[str]
) -> Iterator[Job]:
    for anomaly, q in itertools.product(anomalies, _MASS_RATIOS):
        source = source_position(event, host, anomaly.time)
        duration = anomaly.duration / host["tE"]
        yield Job(_try_planets, (host, (source.real, source.imag), duration, q, free))


def source_position(event: Event, model: Model, time: float) -> complex:
    """Return x + i y at alpha = 0, as the data set with the nearest epoch sees it."""
    position = complex(-(time - model["t0"]) / model["tE"], -model["u0"])
    if "piEN" in model:
        parallax = min(
            (own["parallax"] for own in event._settings), key=lambda p: np.abs(p.t - time).min()
        )
        i = np.abs(parallax.t - time).argmin()
        position -= complex(model["piEN"], -model["piEE"]) * complex(
            parallax.north[i], parallax.east[i]
        )
    return position


def separation_for(caustic: float) -> float:
    """Return the s of a planet whose caustic is at that x."""
    return (caustic + math.sqrt(caustic**2 + 4)) / 2


def _try_planets(
    trials: Trials,
    host: Model,
    source: Sequence[float],
    duration: float,
    q: float,
    free: Sequence[str],
) -> list[Trial]:
    """Fit from the best start for each image and each side of its caustic."""
    screen, (u, angle) = Screen(trials.event), cmath.polar(complex(*source))
    groups = [
        [
            (image * u + side * miss * math.sqrt(q), (image < 0) * math.pi - angle)
            for miss in _MISSES
        ]
        for image, side in itertools.product((1, -1), repeat=2)
    ]
    # A close planet's two caustics lie off the axis.
    s = separation_for(-u)
    height = 2 * math.sqrt(q * (1 - s * s)) / s
    if height < u:
        along, turn = -math.sqrt(u * u - height**2), math.asin(height / u)
        misses = [miss * math.sqrt(q) for miss in (-0.5, 0, 0.5)]
        groups += [[(along + m, math.pi - angle + side * turn) for m in misses] for side in (1, -1)]
    single = {name: value for name, value in host.items() if name not in ("s", "q", "alpha")}
    starts = [
        screen.best(
            [
                binary_model(
                    single | {"rho": min(size * duration, 0.05)}, separation_for(x), q, alpha, free
                )
                for x, alpha in group
                for size in _SIZES
            ]
        )
        for group in groups
    ]
    return [anchored_fit(trials, start, free, _EVALUATIONS) for start in starts]
