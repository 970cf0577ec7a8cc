"""The inset on a light curve's anomaly: what it shows, and where it goes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._arrays import Doubles
from .._companions import RATIOS
from .._light_curve import light_curve, trajectory
from ..modelling import Event
from ..modelling._find.partners import host_of
from ..modelling._grid.distinct import standard_form
from ..modelling._grid.starts import moved_by
from ._common import Range, at_epochs, each_source, without_options
from ._lines import observers

# The anomaly is the shortest time with the first share of what the model gains on its single lens.
# It takes in the second share, with any lesser peaks, if that makes it only a few times longer.
_SHARES, _LONGER = (0.85, 0.99), 4.0
# So does any part of the model nearby that departs by this share of the most.
_HIGH = 0.35
# Room on either side, as a share of that time.
_MARGIN = 0.4
# A weaker anomaly, in chi2, would not be seen.
_FAINTEST = 16.0
_WIDTH, _HEIGHT, _TOP, _LEFTS = 0.33, 0.45, 0.97, (0.075, 0.655)
_MOST_HEADROOM = 1.9


def anomaly_range(event: Event, model: Mapping[str, Any], residuals: Doubles) -> Range | None:
    """Return when the data tell the model from the single lens of its main peak, if they do."""
    single = host_of(standard_form(_about_centre_of_mass(each_source(model)[0]), ("q", "alpha")))
    single.update((name, 0.0) for name in ("q", *RATIOS) if name in single)
    t = np.concatenate([data.t for data in event.data])
    order = t.argsort()
    t, gains = t[order], np.square(event._linearise((), single).residuals - residuals)[order]
    if gains.sum() < _FAINTEST:
        return None
    # The fluxes of the single lens spread a little of the gain over all the other points.
    sums = np.append(0, np.cumsum(np.where(gains > 0.01 * np.sort(gains)[-3:][0], gains, 0)))
    core, whole = (_shortest(t, sums, share) for share in _SHARES)
    first, last = whole if whole[1] - whole[0] < _LONGER * (core[1] - core[0]) else core
    first, last = _with_unobserved(event, each_source(model)[0], single, first, last)
    margin = max(_MARGIN * (last - first), 3 * model["rho"] * model["tE"], 2e-3 * model["tE"])
    return float(first - margin), float(last + margin)


def _shortest(t: Doubles, sums: Doubles, share: float) -> Range:
    ends = sums.searchsorted(sums[:-1] + share * sums[-1]) - 1
    starts = np.flatnonzero(ends < t.size)
    start = starts[(t[ends[starts]] - t[starts]).argmin()]
    return t[start], t[ends[start]]


def _with_unobserved(
    event: Event, model: Mapping[str, Any], single: Mapping[str, Any], first: float, last: float
) -> Range:
    """Extend the range over peaks of the model next to it, which may fall between the data."""
    reach = _LONGER / 2 * (last - first)
    start = max(first - reach, min(data.t.min() for data in event.data))
    end = min(last + reach, max(data.t.max() for data in event.data))
    t, curves = np.linspace(start, end, 1000), []
    for each in (model, single):
        keywords = observers(event, each)[0]
        parallax = keywords.pop("parallax", None)
        curves.append(at_epochs(light_curve, t, keywords, parallax))
    excess = np.abs(curves[0] - curves[1])
    peaks = t[excess > _HIGH * excess.max()]
    return peaks.min(initial=first), peaks.max(initial=last)


def _about_centre_of_mass(model: dict[str, Any]) -> dict[str, Any]:
    if not model.get("origin"):
        return model
    plain = {name: value for name, value in model.items() if not name.startswith("origin")}
    still = {"piEN": None, "piEE": None, "parallax": None}
    places = [trajectory(model["t0"], **without_options(each | still)) for each in (model, plain)]
    return moved_by(plain, complex(places[0].x - places[1].x, places[0].y - places[1].y))


def add_inset(ax: Axes, t: Doubles, values: Doubles) -> Axes:
    """Return axes in the upper corner that the lines leave emptier, and make room for them."""
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    x, y = (t - left) / (right - left), (values - bottom) / (top - bottom)
    heights = [
        np.nanmax(y[(at - 0.06 < x) & (x < at + _WIDTH + 0.04)], initial=0.0) for at in _LEFTS
    ]
    free = _TOP - _HEIGHT - 0.1  # which leaves room for the inset's numbers
    ax.set_ylim(bottom, bottom + (top - bottom) * np.clip(min(heights) / free, 1, _MOST_HEADROOM))
    inset = ax.inset_axes((_LEFTS[np.argmin(heights)], _TOP - _HEIGHT, _WIDTH, _HEIGHT), zorder=6)
    inset.tick_params(labelsize="x-small")
    inset.locator_params(axis="x", nbins=3)
    inset.locator_params(axis="y", nbins=4)
    inset.ticklabel_format(useOffset=False, style="plain")
    return inset
