"""Data sets as points with error bars, each in a style of its own."""

from __future__ import annotations

import colorsys
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from .._arrays import Doubles

# Matplotlib's usual ten, in an order that keeps red from green and leaves grey to the last.
_COLORS: tuple[str, ...] = ("#1f77b4", "#ff7f0e", "#2ca02c", "#9467bd", "#d62728")
_COLORS += ("#17becf", "#8c564b", "#e377c2", "#bcbd22", "#7f7f7f")
_MARKERS = "osD^v"
# Bars in one of these many columns would overlap in print.
_COLUMNS = 2000


class Points(NamedTuple):
    t: Doubles
    value: Doubles
    error: Doubles

    def within(self, first: float, last: float) -> Points:
        shown = (first <= self.t) & (self.t <= last) & np.isfinite(self.value)
        return Points(*(column[shown] for column in self))


def style_of(number: int) -> dict[str, Any]:
    """Further hues step by the golden angle, which never returns to one."""
    color: Any = colorsys.hls_to_rgb(number * 0.381966 % 1, (0.3, 0.62, 0.45)[number % 3], 0.75)
    marker = _MARKERS[number // len(_COLORS) % len(_MARKERS)]
    return {"color": _COLORS[number] if number < len(_COLORS) else color, "marker": marker}


def draw_points(ax: Axes, points: Points, is_dense: bool, **style: Any) -> None:
    """Dense points are small, have their bars joined, and are drawn as pixels."""
    t, value, error = points
    if not is_dense:
        ax.errorbar(t, value, error, linestyle="", markersize=2.5, elinewidth=0.5, **style)
        return
    at, low, high = _joined_bars(t, value - error, value + error)
    # One broken line, as Matplotlib makes an object for each line.
    bars = np.column_stack([at, low, at, high, at, np.full(at.size, np.nan)]).reshape(-1, 2)
    like = {"colors": style["color"], "zorder": style["zorder"], "rasterized": True}
    ax.add_collection(LineCollection([bars], linewidths=0.4, alpha=0.4, **like), autolim=False)
    ax.errorbar(t, value, linestyle="", markersize=1.2, markeredgewidth=0, rasterized=True, **style)


def _joined_bars(t: Doubles, low: Doubles, high: Doubles) -> tuple[Doubles, Doubles, Doubles]:
    """Return one bar for each run of bars that overlap in a narrow column."""
    column = np.floor((t - t.min()) * (_COLUMNS / (np.ptp(t) or 1.0)))
    # Each column is lifted clear of the last, so that one running maximum serves them all.
    lift = column * 2 * (high.max() - low.min())
    order = (low + lift).argsort()
    reach = np.maximum.accumulate((high + lift)[order])
    starts = np.flatnonzero(np.append(True, (low + lift)[order][1:] > reach[:-1]))
    return t[order][starts], low[order][starts], np.maximum.reduceat(high[order], starts)
