"""A few hundred points that constrain a model almost as all the data do.

Each stretch of a data set in which nothing happens becomes two points: the nodes of the Gauss rule
for its weights, with the values of its straight-line fit. Unlike a bin's mean, those are free of
bias from the curve's bend.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._arrays import Doubles
from ..._parallax import Parallax
from ..._photometry import Photometry
from .._event import Event

# A time and a duration, round which the stretches stay short.
Focus = tuple[float, float]

_POINTS_FOR_A_SET = 30
# Data that condense to fewer could not be fitted, and stay as they are.
_FEWEST_POINTS = 16
_MOST_COARSENINGS = 12


class Detail(NamedTuple):
    """How much is kept."""

    length: float
    """Of the longest stretch, as a share of its distance from a focus, or of its duration."""
    bend: float
    """The most that a stretch may curve, in standard errors."""
    points: int
    """Beyond about this many, all is made coarser."""
    bump: float = 4.2
    """The most that a run of points may stand out. Noise alone seldom splits a stretch at this."""

    def coarser(self, length: float, errors: float) -> Detail:
        return Detail(self.length * length, self.bend * errors, self.points, self.bump * errors)


def condensed(event: Event, foci: Sequence[Focus], detail: Detail) -> Event:
    most = detail.points + _POINTS_FOR_A_SET * len(event.data)
    for _ in range(_MOST_COARSENINGS):
        tables = [_condense(data, own, foci, detail) for data, own in event._sets()]
        excess = sum(table.shape[1] for table in tables) / most
        if excess <= 1:
            break
        detail = detail.coarser(1.2, max(excess, 1.3) ** 2)
    if sum(table.shape[1] - 2 for table in tables) < _FEWEST_POINTS:
        return event
    parallax = [Parallax.from_offsets(t, *rest) if rest else None for t, _, _, *rest in tables]
    return event._with_data([Photometry(*table[:3]) for table in tables], parallax)


def with_errors(event: Event, errors: Sequence[Doubles]) -> Event:
    pairs = zip(event.data, errors, strict=True)
    return event._with_data([data._replace(flux_error=new) for data, new in pairs])


def noise_factor(data: Photometry) -> float:
    """Return the scatter between neighbours over what the error bars claim, and at least 1."""
    if data.t.size < 10:
        return 1.0
    order = data.t.argsort(kind="stable")
    errors = data.flux_error[order]
    steps = np.diff(data.flux[order]) / np.hypot(errors[1:], errors[:-1])
    return max(float(np.median(np.abs(steps))) / 0.6745, 1.0)


def _condense(
    data: Photometry, own: dict[str, Any], foci: Sequence[Focus], detail: Detail
) -> Doubles:
    """Return rows of time, flux and error, and then of any parallax offsets."""
    offsets = (own["parallax"].north, own["parallax"].east) if "parallax" in own else ()
    table = np.array([*data, *offsets])[:, data.t.argsort(kind="stable")]
    stretches = _stretches(table, foci, detail.coarser(1, noise_factor(data)))
    return np.hstack([_two_points(stretch) for stretch in stretches])


def _stretches(table: Doubles, foci: Sequence[Focus], detail: Detail) -> Iterator[Doubles]:
    pending = [table]
    while pending:
        stretch = pending.pop()
        t = stretch[0]
        first, last = t.item(0), t.item(-1)
        room = min((max(first - at, at - last, span) for at, span in foci), default=math.inf)
        is_short = last - first <= detail.length * room
        if t.size <= 2 or first == last or (is_short and _is_plain(stretch, detail)):
            yield stretch
        else:
            cut = max(int(t.searchsorted((first + last) / 2)), 1)
            pending += [stretch[:, cut:], stretch[:, :cut]]


def _is_plain(stretch: Doubles, detail: Detail) -> bool:
    """Return whether a gentle parabola leaves no run of points off the curve."""
    t, flux, error = stretch[:3]
    x = (t - t[0]) / (t[-1] - t[0]) - 0.5
    basis = np.linalg.qr(np.vander(x, 3, increasing=True) / error[:, np.newaxis])[0]
    parts = (flux / error) @ basis
    if abs(parts[2]) > detail.bend:
        return False
    sums = np.concatenate([[0.0], np.cumsum(flux / error - basis @ parts)])
    runs = (1 << power for power in range(t.size.bit_length() - 1))
    return all(np.abs(sums[n:] - sums[:-n]).max() < detail.bump * math.sqrt(n) for n in runs)


def _two_points(stretch: Doubles) -> Doubles:
    if stretch.shape[1] <= 2:
        return stretch
    weights = stretch[2] ** -2
    total = weights.sum()
    weights /= total
    means = stretch[:, 0] + (stretch - stretch[:, :1]) @ weights
    lag = stretch[0] - means[0]
    spread = math.sqrt(weights @ lag**2)
    if not spread:
        means[2] = total**-0.5
        return np.asarray(means[:, np.newaxis])
    x = lag / spread
    lean = weights @ x**3 / 2
    nodes = lean + np.array([-1, 1]) * math.hypot(1, lean)
    points = means[:, np.newaxis] + np.outer(
        (stretch - means[:, np.newaxis]) @ (weights * x), nodes
    )
    points[2] = np.sqrt((1 + nodes**2) / total)
    return np.asarray(points)
