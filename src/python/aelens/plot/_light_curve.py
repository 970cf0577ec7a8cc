"""A light curve with its data and residuals."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from .. import _light_curve as library
from .._arrays import Doubles
from .._fluxes import FluxFit
from .._status import warn
from .._units import model_without_units
from ..modelling._event import Event, as_event
from ..modelling._fit import check_model
from ._common import Range, as_range, each_source
from ._legend import add_legend
from ._lines import model_line, observers, source_shares
from ._points import Points, draw_points, style_of
from ._zoom import add_inset, anomaly_range

# Full Julian dates are shown less this, as is the custom.
_JULIAN_OFFSET = 2450000
# As in `mag_to_flux`.
_ZERO_POINT = 22.0
# An anomaly that fills this share of the range needs no inset.
_PLAINLY_SEEN = 0.35
# Among more points than the first number, a data set with more than the second is drawn densely.
_MANY, _FEW = 4000, 400
# Points lie between layers 2 and 3.
_LINE: dict[str, Any] = {"linewidth": 1, "zorder": 4}
_NO_POINTS = Points(*np.empty((3, 0)))


def light_curve(
    event: Event | Iterable[Sequence[ArrayLike]],
    model: Mapping[str, Any],
    *,
    t_range: Range | None = None,
    labels: Sequence[str] | None = None,
    axes: Sequence[Axes] | None = None,
    magnitudes: bool = False,
    inset: bool | Range = True,
) -> tuple[Axes, Axes]:
    """Draw the data and the model, with the residuals below; return both axes.

    Each data set is turned into magnification with its own best fluxes, so that all share one scale
    and negative fluxes show. The black line is the model as the first data set sees it, and each
    observer elsewhere in space gets another. Each residual is from its own set's model.

    Parameters
    ----------
    model
        Keywords of `aelens.light_curve`.
    t_range
        By default the data within 1.5 tE of t0, and any anomaly.
    labels
        The names of the data sets, which are shown as they are typed.
    magnitudes
        Show magnitudes, on the scale of the first data set whose baseline is above its noise.
    inset
        True enlarges an anomaly that would be hard to see. It may be a range of times instead.
    """
    event = as_event(event)
    if not event.data:
        raise ValueError("the event has no photometry to draw")
    if event.astrometry:
        event = event._with_data(event.data, astrometry=False)
    check_model("model", model)
    model = model_without_units(model)
    if labels is not None and len(labels) != len(event.data):
        raise ValueError(f"labels has {len(labels)} entries for {len(event.data)} data sets")
    fits = event.fit_fluxes(**model)
    anomaly = anomaly_range(event, model, np.concatenate([fit.residuals for fit in fits]))
    span = (
        _default_range(event, model, anomaly) if t_range is None else as_range("t_range", t_range)
    )
    zoom = _zoom(inset, anomaly, span)
    for name, times in (("t_range", span), ("inset", zoom)):
        if times and times[1] < _JULIAN_OFFSET / 2 < model["t0"]:
            warn(f"{name} needs full Julian dates like the data's, not the axis's", UserWarning)
    scene = _Scene(event, model, fits, _offset_for(span[0]), magnitudes)

    upper, lower = _new_axes() if axes is None else axes
    lines = scene.draw(upper, span, anomaly, labels)
    t, curve = np.hstack([np.transpose(line.get_xydata()) for line in lines])
    scene.draw_residuals(lower, span, curve)
    upper.set_ylabel("Magnitude" if magnitudes else "Magnification")
    lower.set_ylabel("Residual")
    _label_times(lower, scene.offset)
    if zoom:
        scene.draw(add_inset(upper, t, curve), zoom, None, None)
        upper.axvspan(zoom[0] - scene.offset, zoom[1] - scene.offset, color="0.92", zorder=0)
    if labels is not None or len(lines) > 1:
        _add_names(upper, () if labels is None else labels, lines)
    return upper, lower


def draw_fluxes(ax: Axes, event: Event, labels: Sequence[str]) -> None:
    """Draw data that have no model, in units of each set's usual error."""
    offset = _offset_for(min(data.t.min() for data in event.data))
    for number, (t, flux, error) in enumerate(event.data):
        unit = np.median(error)
        points = Points(t - offset, (flux - np.median(flux)) / unit, error / unit)
        draw_points(ax, points, t.size > _MANY, zorder=2, **style_of(number))
    ax.set_ylabel("Flux \N{MINUS SIGN} median (median errors)")
    _label_times(ax, offset)
    _add_names(ax, labels, [])


class _Scene:
    """The data and the model on the scale of the picture."""

    def __init__(
        self,
        event: Event,
        model: Mapping[str, Any],
        fits: list[FluxFit],
        offset: float,
        magnitudes: bool,
    ) -> None:
        lit = [number for number, fit in enumerate(fits) if fit.source_flux]
        if not lit:
            raise ValueError("data set 0 has no source flux, and so no magnification")
        self.offset, self._observers = offset, observers(event, model)
        self._reference = _reference_fluxes(event, fits) if magnitudes else None
        self._shares = source_shares({**model, **event._settings[lit[0]]}, fits[lit[0]])
        self._points, self._residuals, self._styles = [], [], []
        for number, (data, fit) in enumerate(zip(event.data, fits, strict=True)):
            if number not in lit:
                warn(f"data set {number} has no source flux, so it is not drawn", RuntimeWarning)
                self._points.append(_NO_POINTS)
                self._residuals.append(_NO_POINTS)
                self._styles.append(style_of(number))
                continue
            error = data.flux_error / fit.source_flux
            values = (data.flux - fit.blend_flux) / fit.source_flux
            if self._shares.size > 1:  # then each band has its own mix, but there is one line
                own = {**model, **event._settings[number]}
                curves = [library.light_curve(data.t, **each) for each in each_source(own)]
                values += (self._shares - source_shares(own, fit)) @ np.array(curves)
            shown, expected = self._scaled(values), self._scaled(values - fit.residuals * error)
            error = np.abs(error * self._slope(values))
            self._points.append(Points(data.t - offset, shown, error))
            self._residuals.append(Points(data.t - offset, shown - expected, error))
            # The most precise data go on top.
            layer = 2 + 1 / (1 + np.median(data.flux_error) / abs(fit.source_flux))
            self._styles.append(style_of(number) | {"zorder": layer})

    def draw(
        self, ax: Axes, span: Range, anomaly: Range | None, labels: Sequence[str] | None
    ) -> list[Line2D]:
        """Draw the data and the model's lines, and return those."""
        shown = self._draw_sets(ax, self._points, span, labels)
        known, lines = np.linspace(*anomaly, 1000) if anomaly else np.empty(0), []
        for number, keywords in self._observers.items():
            t, values = model_line(keywords, self._shares, *span, known)
            name = f"data set {number}" if labels is None else labels[number]
            label, color = f"Model for {name}", self._styles[number]["color"]
            style = (
                {"label": label, "color": _darker(color)}
                if number
                else {"label": "Model", "color": "black"}
            )
            lines += ax.plot(t - self.offset, self._scaled(values), **style, **_LINE)
        curve = np.concatenate([line.get_ydata() for line in lines])
        self._frame(ax, shown, curve, curve)
        return lines

    def draw_residuals(self, ax: Axes, span: Range, curve: Doubles) -> None:
        ax.axhline(0, color="black", **_LINE)
        self._frame(ax, self._draw_sets(ax, self._residuals, span, None), np.zeros(1), curve)

    def _draw_sets(
        self, ax: Axes, sets: list[Points], span: Range, labels: Sequence[str] | None
    ) -> Points:
        first, last = span[0] - self.offset, span[1] - self.offset
        shown = [points.within(first, last) for points in sets]
        is_crowded = sum(points.t.size for points in shown) > _MANY
        for number, (points, style) in enumerate(zip(shown, self._styles, strict=True)):
            label = None if labels is None else labels[number]
            draw_points(ax, points, is_crowded and points.t.size > _FEW, label=label, **style)
        ax.set_xlim(first, last)
        return Points(*np.hstack(shown))

    def _frame(self, ax: Axes, points: Points, line: Doubles, curve: Doubles) -> None:
        """The limits hold the line and the points, but for those too noisy to show the curve."""
        values, curve = line[np.isfinite(line)], curve[np.isfinite(curve)]
        if points.t.size:
            largest = max(3 * np.median(points.error), 0.03 * np.ptp(curve) if curve.size else 0)
            _, value, error = (column[points.error <= largest] for column in points)
            values = np.concatenate([values, value - error, value + error])
        if values.size and np.ptp(values):
            margin = 0.05 * np.ptp(values)
            limits = values.min() - margin, values.max() + margin
            ax.set_ylim(limits[::-1] if self._reference else limits)

    def _scaled(self, magnifications: Doubles) -> Doubles:
        """A flux that is not positive has no magnitude, and gives NaN."""
        if not self._reference:
            return magnifications
        return np.asarray(_ZERO_POINT - 2.5 * np.log10(self._flux(magnifications)))

    def _slope(self, magnifications: Doubles) -> Doubles | float:
        if not self._reference:
            return 1.0
        return np.asarray(2.5 / math.log(10) * self._reference[0] / self._flux(magnifications))

    def _flux(self, magnifications: Doubles) -> Doubles:
        assert self._reference
        flux = self._reference[0] * magnifications + self._reference[1]
        return np.where(flux > 0, flux, np.nan)


def _reference_fluxes(event: Event, fits: list[FluxFit]) -> tuple[float, float]:
    for data, fit in zip(event.data, fits, strict=True):
        if fit.source_flux > 0 and fit.source_flux + fit.blend_flux > np.median(data.flux_error):
            return fit.source_flux, fit.blend_flux
    raise ValueError(
        "magnitudes need a data set whose baseline is above its noise; difference fluxes have none"
    )


def _offset_for(first: float) -> int:
    return _JULIAN_OFFSET if first > _JULIAN_OFFSET else 0


def _label_times(ax: Axes, offset: float) -> None:
    ax.set_xlabel(f"Time \N{MINUS SIGN} {offset} (days)" if offset else "Time (days)")
    ax.ticklabel_format(axis="x", useOffset=False, style="plain")


def _add_names(ax: Axes, labels: Sequence[str], lines: list[Line2D]) -> None:
    dots = [Line2D([], [], linestyle="", markersize=4, **style_of(n)) for n in range(len(labels))]
    texts = [str(text) for text in (*labels, *(line.get_label() for line in lines))]
    for artist in add_legend(ax, dots + lines, texts):
        artist.set(parse_math=False, usetex=False)  # a stray $ is no formula


def _darker(color: Any) -> Any:
    return tuple(0.6 * part for part in to_rgb(color))


def _new_axes() -> Any:
    return plt.subplots(
        2, sharex=True, gridspec_kw={"height_ratios": (3, 1)}, layout="constrained"
    )[1]


def _default_range(event: Event, model: Mapping[str, Any], anomaly: Range | None) -> Range:
    t = np.concatenate([data.t for data in event.data])
    near = (model["t0"] - 1.5 * model["tE"], model["t0"] + 1.5 * model["tE"])
    if anomaly:
        near = (
            min(near[0], anomaly[0] - 0.2 * model["tE"]),
            max(near[1], anomaly[1] + 0.2 * model["tE"]),
        )
    t = t[(near[0] <= t) & (t <= near[1])]
    if t.size < 2 or not np.ptp(t):
        return near
    margin = 0.01 * min(np.ptp(t), model["tE"])
    return max(near[0], t.min() - margin), min(near[1], t.max() + margin)


def _zoom(inset: bool | Range, anomaly: Range | None, span: Range) -> Range | None:
    if inset is not None and not isinstance(inset, (bool, np.bool_)):
        return as_range("inset", inset)
    if not inset or not anomaly:
        return None
    first, last = max(anomaly[0], span[0]), min(anomaly[1], span[1])
    return (first, last) if 0 < last - first < _PLAINLY_SEEN * (span[1] - span[0]) else None
