"""A light curve with its data and residuals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .. import _light_curve as library
from .._arrays import Doubles
from .._units import model_without_units
from ..modelling._event import Event, as_event
from ..modelling._fit import check_model
from ._common import Range, as_range, at_epochs

# The model is drawn at these many even epochs, and then in between wherever it bends by more than
# a fraction of its height that is about one pixel.
_EPOCHS = 4000
_HALVINGS = 8
_BEND = 1e-3
# Full Julian dates are shown less this, as is the custom.
_JULIAN_OFFSET = 2450000


def light_curve(
    event: Event | Iterable[Sequence[ArrayLike]],
    model: Mapping[str, Any],
    *,
    t_range: Range | None = None,
    labels: Sequence[str] | None = None,
    axes: Sequence[Axes] | None = None,
) -> tuple[Axes, Axes]:
    """Draw the data and the model, with the residuals below; return both axes.

    Each data set is turned into magnification with its own best fluxes, so that all share one scale
    and negative fluxes show. The line is the model as the first data set sees it, while each
    residual is from its own set's darkening and parallax.

    `model` holds keywords of `aelens.light_curve`. `t_range` is by default the data within 1.5 tE
    of t0. `labels` name the data sets.
    """
    event = as_event(event)
    check_model("model", model)
    model = model_without_units(model)
    if labels is not None and len(labels) != len(event.data):
        raise ValueError(f"labels has {len(labels)} entries for {len(event.data)} data sets")
    fits = event.fit_fluxes(**model)
    first, last = _default_range(event, model) if t_range is None else as_range("t_range", t_range)
    offset = _JULIAN_OFFSET if first > _JULIAN_OFFSET else 0
    upper, lower = _new_axes() if axes is None else axes

    for number, (data, fit) in enumerate(zip(event.data, fits, strict=True)):
        if not fit.source_flux:
            raise ValueError(f"data set {number} has no source flux, and so no magnification")
        shown = (first <= data.t) & (data.t <= last)
        t, error = data.t[shown] - offset, data.flux_error[shown] / fit.source_flux
        values = (data.flux[shown] - fit.blend_flux) / fit.source_flux
        style: dict[str, Any] = {
            "fmt": "o",
            "markersize": 2.5,
            "elinewidth": 0.5,
            "color": f"C{number}",
        }
        # The most precise data go on top.
        style["zorder"] = 2 + 1 / (1 + np.median(np.abs(data.flux_error / fit.source_flux)))
        upper.errorbar(t, values, abs(error), label=labels[number] if labels else None, **style)
        lower.errorbar(t, fit.residuals[shown] * error, abs(error), **style)

    t, values = _model_line({**model, **event._settings[0]}, first, last)
    upper.plot(t - offset, values, color="black", linewidth=1, zorder=3, label="Model")
    lower.axhline(0, color="black", linewidth=1, zorder=3)
    upper.set(ylabel="Magnification", xlim=(first - offset, last - offset))
    lower.set(ylabel="Residual", xlim=upper.get_xlim())
    lower.set_xlabel(f"Time \N{MINUS SIGN} {offset} (days)" if offset else "Time (days)")
    lower.ticklabel_format(axis="x", useOffset=False, style="plain")
    if labels:
        upper.legend()
    return upper, lower


def _new_axes() -> Any:
    return plt.subplots(
        2, sharex=True, gridspec_kw={"height_ratios": (3, 1)}, layout="constrained"
    )[1]


def _default_range(event: Event, model: Mapping[str, Any]) -> Range:
    t = np.concatenate([data.t for data in event.data])
    near = (model["t0"] - 1.5 * model["tE"], model["t0"] + 1.5 * model["tE"])
    margin = 0.01 * min(np.ptp(t), model["tE"])
    first, last = max(near[0], t.min() - margin), min(near[1], t.max() + margin)
    return (first, last) if first < last else near


def _model_line(model: dict[str, Any], first: float, last: float) -> tuple[Doubles, Doubles]:
    parallax = model.pop("parallax", None)
    if parallax is not None:  # which is known only among its own epochs
        first, last = np.clip((first, last), parallax.t.min(), parallax.t.max())
    t = np.linspace(first, last, _EPOCHS)
    values = at_epochs(library.light_curve, t, model, parallax)
    for _ in range(_HALVINGS):
        bent = np.abs(np.diff(values, 2)) > _BEND * values[1:-1]
        gaps = np.flatnonzero(np.append(bent, False) | np.append(False, bent))
        middles = (t[gaps] + t[gaps + 1]) / 2
        t = np.insert(t, gaps + 1, middles)
        values = np.insert(
            values, gaps + 1, at_epochs(library.light_curve, middles, model, parallax)
        )
    return t, values
