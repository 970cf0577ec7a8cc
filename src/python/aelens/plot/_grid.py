"""The chi2 map of a grid search."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import AutoLocator, LogLocator, NullLocator

from .._arrays import Doubles
from .._photometry import Path
from .._units import model_without_units
from ..modelling import FoundModels, ModelFit
from ..modelling._fit import check_model
from ..modelling._grid import GridResult
from ..modelling._grid.cells import AXES
from ..modelling._grid.distinct import other_names
from ._common import axes_or_new

_LABELS = {"s": "s", "q": "q", "alpha": "alpha (radians)"}


def chi2_map(
    grid: GridResult | FoundModels | Path,
    *,
    x: str = "s",
    y: str = "q",
    max_delta: float | None = None,
    ax: Axes | None = None,
    best: ModelFit | Mapping[str, Any] | None = None,
) -> Axes:
    """Draw chi2 above its minimum over two of s, q and alpha, at the best value of the third.

    `grid` may be what `find_models` returns, or the path of a saved search, finished or not. Grey
    cells have no result. `max_delta` ends the colour scale. A circle marks the best cell, and a
    star the fit or model `best`: by default the best of `find_models` or of the last `refine`.
    """
    if isinstance(grid, FoundModels):
        if grid.grid is None:
            raise ValueError("models that were loaded from a file have no grid")
        grid = grid.grid
    if isinstance(grid, (str, os.PathLike)):
        grid = GridResult.load(grid)
    if x == y or not {x, y} <= set(AXES):
        raise ValueError(f"x and y must be two of s, q and alpha, not {x!r} and {y!r}")
    if max_delta is not None and not 0 < max_delta < np.inf:
        raise ValueError("max_delta must be positive and finite")
    if not grid.best():
        raise ValueError("no cell of the grid has a result")
    (cell,) = grid.best()
    if best is None and grid.refined:
        best = _named_like(grid.refined[0], cell.model)
    star = None if best is None else _star(best, grid)
    cube = np.moveaxis(grid.chi2, (AXES.index(y), AXES.index(x)), (0, 1))
    x_values, y_values = getattr(grid, x), getattr(grid, y)
    delta = np.fmin.reduce(cube, axis=2)[np.ix_(y_values.argsort(), x_values.argsort())] - cell.chi2

    ax = axes_or_new(ax)
    x_edges, x_scale = _edges(x, np.sort(x_values))
    y_edges, y_scale = _edges(y, np.sort(y_values))
    colors = colormaps["viridis_r"].with_extremes(bad="0.8")
    mesh = ax.pcolormesh(x_edges, y_edges, delta, cmap=colors, vmin=0, vmax=max_delta)
    ax.set(xscale=x_scale, yscale=y_scale, xlabel=_LABELS[x], ylabel=_LABELS[y])
    for axis, name in ((ax.xaxis, x), (ax.yaxis, y)):
        if name == "s" and grid.s.max() < 50 * grid.s.min():  # too short for powers of ten
            is_short = grid.s.max() < 5 * grid.s.min() or axis.get_scale() == "linear"
            axis.set_major_locator(AutoLocator() if is_short else LogLocator(subs=(1, 2, 3, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_locator(NullLocator())
    place = [getattr(grid, name)[cell.index[AXES.index(name)]] for name in (x, y)]
    ax.plot(*place, "o", color="white", markeredgecolor="black", label="Best cell")
    if star:
        model, name = star
        ax.plot(
            model[x], model[y], "*", color="C3", markeredgecolor="black", markersize=13, label=name
        )
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, borderaxespad=0)
    label = rf"$\chi^2 - {cell.chi2:.1f}$"
    ax.figure.colorbar(mesh, ax=ax, label=label, extend="neither" if max_delta is None else "max")
    return ax


def _named_like(fit: ModelFit, cell: Mapping[str, Any]) -> ModelFit:
    """A fit has q <= 1 and u0 >= 0 if it can, but the grid may hold its mirror image."""

    def differences(model: Mapping[str, Any]) -> tuple[bool, bool]:
        return (model["q"] > 1) != (cell["q"] > 1), (model["u0"] < 0) != (cell["u0"] < 0)

    return replace(fit, model=min(other_names(fit), key=differences))


def _star(best: ModelFit | Mapping[str, Any], grid: GridResult) -> tuple[dict[str, Any], str]:
    """Return the model, with alpha on the grid's turn, and its label."""
    label = "Best model"
    if isinstance(best, ModelFit):
        label, best = rf"Best model, $\chi^2$ = {best.chi2:.1f}", best.model
    check_model("best", best)
    model, middle = model_without_units(best), (grid.alpha.min() + grid.alpha.max()) / 2
    if missing := [name for name in AXES if name not in model]:
        raise ValueError(f"best must hold {', '.join(missing)}")
    return {**model, "alpha": middle + math.remainder(model["alpha"] - middle, math.tau)}, label


def _edges(name: str, centres: Doubles) -> tuple[Doubles, str]:
    """Return the cells' edges, and the scale on which the centres are the more evenly spaced."""
    if name != "alpha" and centres[0] > 0:
        logarithms = np.log(centres)
        if centres.size < 3 or _unevenness(logarithms) < _unevenness(centres):
            return np.exp(_midpoints(logarithms)), "log"
    return _midpoints(centres), "linear"


def _midpoints(centres: Doubles) -> Doubles:
    if centres.size == 1:
        return np.array([centres[0] - 0.1, centres[0] + 0.1])
    padded = np.pad(centres, 1, mode="reflect", reflect_type="odd")
    return np.asarray((padded[:-1] + padded[1:]) / 2)


def _unevenness(centres: Doubles) -> float:
    return float(np.ptp(np.diff(centres)) / np.ptp(centres))
