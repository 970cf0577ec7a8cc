"""Where the data leave a model, on every scale of time."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._arrays import Doubles
from ..._fluxes import FluxFit, flux_fit
from ..._light_curve import curve_and_derivatives
from .._event import Event
from .._event.comparison import fitted_sources, solve
from .._grid.starts import Model
from .condensed import noise_factor

# In standard errors. The noise of 40,000 points reaches about 4.5 in some window.
SIGNIFICANT = 5.0
# Each length of window is this many times the last, from a quarter of an hour.
_SHORTEST, _LONGER = 0.01, 1.6


class Anomaly(NamedTuple):
    """A run of points that lie to one side of a model."""

    first: float
    last: float
    significance: float
    """In standard errors; negative for a dip."""

    @property
    def time(self) -> float:
        """The middle."""
        return (self.first + self.last) / 2

    @property
    def duration(self) -> float:
        """At least that of the shortest window."""
        return max(self.last - self.first, _SHORTEST)


class Residuals:
    """Those of all data sets in order of time, with what each point can tell."""

    def __init__(
        self, event: Event, deviations: Sequence[Doubles], weights: Sequence[Doubles]
    ) -> None:
        t = np.concatenate([data.t for data in event.data])
        order = t.argsort(kind="stable")
        factors = [noise_factor(data) for data in event.data]
        self.t = t[order]
        self.deviations, self.weights = (
            np.concatenate([part / factor for part, factor in zip(parts, factors, strict=True)])[
                order
            ]
            for parts in (deviations, weights)
        )

    @classmethod
    def of_model(cls, event: Event, model: Model) -> Residuals:
        """Each weight is the inverse of the point's error in magnification."""
        fits = quiet_fluxes(event, model)
        pairs = list(zip(fits, event.data, strict=True))
        weights = [abs(fit.source_flux) / data.flux_error for fit, data in pairs]
        return cls(event, [fit.residuals for fit in fits], weights)

    def strongest(self, count: int, least: float = SIGNIFICANT) -> list[Anomaly]:
        """Return up to `count` anomalies that do not overlap. The first may be below `least`."""
        deviations = self._without_spikes()
        found: list[Anomaly] = []
        for _ in range(count):
            anomaly = max(self._best_windows(deviations, True), key=lambda a: abs(a.significance))
            if found and abs(anomaly.significance) < least:
                break
            found.append(anomaly)
            deviations[(anomaly.first <= self.t) & (self.t <= anomaly.last)] = 0
        return found

    def rises(self) -> list[Anomaly]:
        """Return the highest window of each length."""
        return list(dict.fromkeys(self._best_windows(self._without_spikes(), False)))

    def _without_spikes(self) -> Doubles:
        """A point that no neighbour supports still counts, but cannot outrank a real anomaly."""
        sizes = np.pad(np.abs(self.deviations), 1)
        limit = np.maximum(2 * np.maximum(sizes[2:], sizes[:-2]), SIGNIFICANT + 0.5)
        return np.asarray(np.clip(self.deviations, -limit, limit))

    def _best_windows(self, deviations: Doubles, dips: bool) -> list[Anomaly]:
        t = self.t
        # Sums over a set with far smaller errors would swamp the others in rounding.
        weights = np.maximum(self.weights, 1e-4 * self.weights.max()) + 1e-100
        pulls, powers = (np.append(0, np.cumsum(weights * x)) for x in (deviations, weights))
        steps = math.log(max((t[-1] - t[0]) / _SHORTEST, _LONGER), _LONGER)
        windows, gap = [], (t[-1] - t[0]) / t.size
        for length in _SHORTEST * _LONGER ** np.arange(math.ceil(steps)):
            # Long windows need not start at every point.
            starts = np.arange(0, t.size, min(1 + int(length / gap / 16), 1 + t.size // 1000))
            ends = t.searchsorted(t[starts] + length, "right")
            scores = (pulls[ends] - pulls[starts]) / np.sqrt(powers[ends] - powers[starts])
            best = (np.abs(scores) if dips else scores).argmax()
            windows.append(Anomaly(t.item(starts[best]), t.item(ends[best] - 1), scores.item(best)))
        return windows


def quiet_fluxes(event: Event, model: Model) -> list[FluxFit]:
    """Return `event.fit_fluxes` without the warnings, which only a result deserves."""
    fits = []
    for (data, own), bounds in zip(event._sets(), event._bounds, strict=True):
        sources = [{**own, **model, **source} for source in fitted_sources(own, model)]
        curves = [curve_and_derivatives(data.t, (), **source).rows[0] for source in sources]
        residuals = np.empty(data.t.size)
        fits.append(flux_fit(*solve(data, bounds, curves, residuals)[1], residuals))
    return fits
