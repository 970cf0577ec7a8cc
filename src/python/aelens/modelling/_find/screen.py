"""The chi2 of many starts at once, for far less than a fit's first step."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..._arrays import Doubles
from ..._light_curve import curve_and_derivatives
from ..._parallax import Parallax
from .._event import Event
from .._grid.starts import Model
from .single import has_parallax


class Screen:
    """All the epochs of an event in one row, without limb darkening."""

    def __init__(self, event: Event) -> None:
        t = np.concatenate([data.t for data in event.data])
        order = t.argsort(kind="stable")
        self.t, self.parallax = t[order], None
        if has_parallax(event):
            sets = [own["parallax"] for own in event._settings]
            north, east = np.hstack([[each.north, each.east] for each in sets])[:, order]
            self.parallax = Parallax.from_offsets(self.t, north, east)
            self.t = self.parallax.t
        # A column for each data set, which is 0 at the epochs of the others.
        sizes = [data.t.size for data in event.data]
        member = np.repeat(np.eye(len(sizes)), sizes, axis=0)[order]
        flux = np.concatenate([data.flux for data in event.data])[order, np.newaxis]
        error = np.concatenate([data.flux_error for data in event.data])[order, np.newaxis]
        self._weights = member / error**2
        self._totals = self._weights.sum(axis=0)
        deviations = flux - (self._weights * flux).sum(axis=0) / self._totals
        self._pulls = self._weights * deviations
        self._constant = float((self._pulls * deviations).sum())

    def chi2(self, magnifications: Doubles) -> Doubles:
        """Take a row for each model. No source flux is allowed to be negative."""
        excess = np.nan_to_num(magnifications - 1, nan=1e9, posinf=1e9)
        spreads = excess**2 @ self._weights - (excess @ self._weights) ** 2 / self._totals
        pulls = np.maximum(excess @ self._pulls, 0)
        gains = np.divide(pulls**2, spreads, out=np.zeros_like(pulls), where=spreads > 0)
        return np.asarray(self._constant - gains.sum(axis=1))

    def best(self, models: Sequence[Model]) -> Model:
        curves = [curve_and_derivatives(self.t, (), parallax=self.parallax, **m) for m in models]
        return models[int(self.chi2(np.array([curve.rows[0] for curve in curves])).argmin())]
