"""What the pictures share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from .._arrays import Doubles, as_doubles
from .._brightness import SECOND_DARKENING
from .._parallax import Parallax
from ..modelling._event.effects import has_second_source

Range = tuple[float, float]

# Those of a model's keywords that concern the magnification alone.
_OPTIONS: tuple[str, ...] = (
    "u1",
    "u2",
    "law",
    "bands",
    "rel_tol",
    "abs_tol",
    "threads",
    "isa",
    "shortcut",
)
_OPTIONS += SECOND_DARKENING
# In days: an observer's offsets are interpolated between epochs about this far apart.
_OFFSET_STEP = 0.5


def axes_or_new(ax: Axes | None) -> Axes:
    return ax if ax is not None else plt.subplots(layout="compressed")[1]


def as_range(name: str, given: Range) -> Range:
    values = as_doubles(name, given)
    if values.shape != (2,) or not np.isfinite(values).all() or values[0] >= values[1]:
        raise ValueError(f"{name} must be two finite numbers, the lower first, not {given!r:.80}")
    return float(values[0]), float(values[1])


def without_options(model: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in model.items() if name not in _OPTIONS}


def each_source(model: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Return the keywords of each source alone."""
    if has_second_source(model) and not model.get("source"):
        return [{**model, "source": number} for number in (1, 2)]
    return [dict(model)]


def at_epochs(
    function: Callable[..., Any], t: Doubles, model: Mapping[str, Any], parallax: Parallax | None
) -> Any:
    """Call `light_curve` or `trajectory`, with the parallax interpolated to the epochs `t`."""
    if parallax is None:
        return function(t, **model)
    known, first = np.unique(parallax.t, return_index=True)
    # Close epochs would give the slope of the Earth's spin, or of a change of site.
    if known[-1] - known[0] > 10 * _OFFSET_STEP:
        spaced = np.unique((known[:-1] - known[0]) // _OFFSET_STEP, return_index=True)[1]
        spaced = spaced[np.diff(known[spaced], prepend=-np.inf) > _OFFSET_STEP / 2]
        spaced = np.append(spaced[known[spaced] < known[-1] - _OFFSET_STEP / 2], known.size - 1)
        known, first = known[spaced], first[spaced]
    offsets = np.array([parallax.north.flat[first], parallax.east.flat[first]])
    return function(t, **model, parallax=Parallax.from_offsets(t, *_interpolate(t, known, offsets)))


def _interpolate(t: Doubles, known: Doubles, values: Doubles) -> Doubles:
    """Cubics, as straight lines would cut across the Earth's orbit in a gap between seasons."""
    if known.size < 3:
        return np.array([np.interp(t, known, row) for row in values])
    slopes = np.gradient(values, known, axis=1, edge_order=2)
    i = np.clip(np.searchsorted(known, t) - 1, 0, known.size - 2)
    width = known[i + 1] - known[i]
    u = (t - known[i]) / width
    rise = values[:, i + 1] - values[:, i]
    bend = (1 - u) * (slopes[:, i] * width - rise) - u * (slopes[:, i + 1] * width - rise)
    return np.asarray(values[:, i] + u * rise + u * (1 - u) * bend)
