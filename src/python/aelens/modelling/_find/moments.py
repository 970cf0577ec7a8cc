"""The times at which the source may have met a caustic or passed a cusp."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._arrays import Doubles
from .._event import Event
from .._grid.starts import Model
from .anomalies import Anomaly, Residuals

_PEAKS, _JUMPS = 5, 4


class Moment(NamedTuple):
    """Something happened between `first` and `last`."""

    first: float
    last: float
    weight: float
    """How often it is tried."""

    @property
    def time(self) -> float:
        return (self.first + self.last) / 2


def moments(event: Event, host: Model, anomalies: Sequence[Anomaly]) -> list[Moment]:
    """Return the light curve's peaks and jumps, and the anomalies. The event is a condensed one."""
    residuals = Residuals.of_model(event, host)
    t, errors = residuals.t, 1 / np.maximum(residuals.weights, 1e-9)
    excess = residuals.deviations * errors
    smooth = np.concatenate(event.magnifications(**host))
    smooth = smooth[np.concatenate([data.t for data in event.data]).argsort(kind="stable")]
    found = _peaks(t, smooth + excess, errors) + _jumps(t, excess, errors)
    for rank, anomaly in enumerate(anomalies):
        reach = anomaly.duration / 4
        found.append(Moment(anomaly.time - reach, anomaly.time + reach, 0.3 / (1 + rank)))
    return found


def _peaks(t: Doubles, values: Doubles, errors: Doubles) -> list[Moment]:
    """A peak counts by how far it surely stands above the valley towards any higher one."""
    low, high = values - 2 * errors, values + 2 * errors
    padded = np.pad(low, 1, constant_values=-np.inf)
    heights = {}
    for i in np.flatnonzero((low > padded[:-2]) & (low >= padded[2:])).tolist():
        higher = np.flatnonzero(low > low[i])
        left, right = higher[higher < i].max(initial=0), higher[higher > i].min(initial=t.size - 1)
        heights[i] = low[i] - max(high[left : i + 1].min(), high[i : right + 1].min())
    tops = sorted((i for i in heights if heights[i] > 0), key=lambda i: -heights[i])[:_PEAKS]
    before, after = np.append(t[0], t[:-1]), np.append(t[1:], t[-1])
    return [
        Moment((before[i] + t[i]) / 2, (t[i] + after[i]) / 2, 1 / (1 + rank / 2))
        for rank, i in enumerate(tops)
    ]


def _jumps(t: Doubles, excess: Doubles, errors: Doubles) -> list[Moment]:
    """A crossing between two nights shows only as a step."""
    sizes = np.abs(np.diff(excess)) - 4 * np.hypot(errors[1:], errors[:-1])
    found: list[Moment] = []
    while len(found) < _JUMPS and sizes.max() > 0:
        i = int(sizes.argmax())
        found.append(Moment(t[i], t[i + 1], 0.6 / (1 + len(found) / 2)))
        sizes[max(i - 5, 0) : i + 6] = 0
    return found
