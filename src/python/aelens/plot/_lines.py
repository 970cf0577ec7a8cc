"""A model's light curve as lines: one for each observer who sees it differently."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._arrays import Doubles
from .._fluxes import FluxFit
from .._light_curve import light_curve
from .._parallax import Parallax
from ..modelling import Event
from ._common import at_epochs, each_source

# The model is drawn at these many even epochs, and then in between wherever it bends by more than
# a fraction of its height that is about one pixel.
_EPOCHS = 4000
_HALVINGS = 8
_BEND = 1e-3
# In au: one observer's offsets change by less than this in a day, and sites on Earth differ by less
# than the other.
_FASTEST, _SAME_PLACE = 0.04, 1e-3


def observers(event: Event, model: Mapping[str, Any]) -> dict[int, dict[str, Any]]:
    """Return the keywords of each line, by the number of the first data set that it serves."""
    if "parallax" not in event._settings[0]:
        return {0: {**model, **event._settings[0]}}
    paths: dict[int, Parallax] = {}
    has_effect = model.get("piEN") or model.get("piEE")
    for number, own in enumerate(event._settings):
        path = own["parallax"]
        same = (first for first in paths if not has_effect or _may_be_one(paths[first], path))
        first = next(same, number)
        paths[first] = _extended(paths[first], path) if first in paths else path
    return {n: {**model, **event._settings[n], "parallax": path} for n, path in paths.items()}


def source_shares(keywords: Mapping[str, Any], fit: FluxFit) -> Doubles:
    """Return each source's share of the light in one data set."""
    fluxes = fit.source_fluxes
    if len(fluxes) < len(each_source(keywords)):
        fluxes = (1.0, keywords["flux_ratio"])
    return np.asarray(np.divide(fluxes, sum(fluxes)))


def model_line(
    keywords: Mapping[str, Any], shares: Doubles, first: float, last: float, known: Doubles
) -> tuple[Doubles, Doubles]:
    """Return epochs, which include `known`, and the sources' magnifications mixed by `shares`."""
    model = dict(keywords)
    parallax = model.pop("parallax", None)

    def mixed(t: Doubles) -> Doubles:
        curves = [at_epochs(light_curve, t, each, parallax) for each in each_source(model)]
        return np.asarray(shares @ np.array(curves))

    if parallax is not None:  # which is known only among its own epochs
        first, last = max(first, parallax.t.min()), min(last, parallax.t.max())
    if first > last:
        return np.empty(0), np.empty(0)
    t = np.union1d(np.linspace(first, last, _EPOCHS), known[(first < known) & (known < last)])
    values = mixed(t)
    for _ in range(_HALVINGS if t.size > 2 else 0):
        share = np.diff(t)[:-1] / (t[2:] - t[:-2])
        chord = values[:-2] + share * (values[2:] - values[:-2])
        bent = np.abs(values[1:-1] - chord) > _BEND / 2 * values[1:-1]
        gaps = np.flatnonzero(np.append(bent, False) | np.append(False, bent))
        middles = (t[gaps] + t[gaps + 1]) / 2
        t = np.insert(t, gaps + 1, middles)
        values = np.insert(values, gaps + 1, mixed(middles))
    return t, values


def _may_be_one(known: Parallax, other: Parallax) -> bool:
    order = known.t.argsort()
    after = known.t[order].searchsorted(other.t)
    near = order[np.clip([after - 1, after], 0, order.size - 1)]
    distance = np.hypot(known.north[near] - other.north, known.east[near] - other.east)
    return bool((distance < _SAME_PLACE + _FASTEST * np.abs(known.t[near] - other.t)).all())


def _extended(known: Parallax, other: Parallax) -> Parallax:
    tables = [np.array([path.t, path.north, path.east]) for path in (known, other)]
    return Parallax.from_offsets(*np.hstack(tables))
