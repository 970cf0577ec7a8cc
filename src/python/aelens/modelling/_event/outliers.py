"""Which points are outliers, and which of those that look so may be a signal."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._arrays import Doubles
from ..._fluxes import FluxBounds
from ..._light_curve import curve_and_derivatives
from ..._photometry import Photometry
from ..._status import report
from .._fit import LOGARITHMIC
from .cleaning import Flags
from .comparison import fits_blend, solve

# The standard deviation of a normal distribution, over its median absolute deviation.
_PER_MEDIAN = 1.4826
# A neighbour this many deviations to the same side supports a point. Noise gives that to 1 in 160.
_SUPPORT = 2.5
# A point belongs to an anomaly if the model misses it by less than this share of the anomaly.
_SHARE_OF_ANOMALY = 0.1
# The worst points are set aside together, down to this share of the very worst's deviation.
_ONE_ROUND = 0.7
_OF_A_SINGLE_LENS = ("rho", "t0", "u0", "tE", "piEN", "piEE", "parallax", "threads")


class Deviations(NamedTuple):
    """Of the points of one data set from a model, at the fluxes that fit the rest of them."""

    t: Doubles
    size: Doubles
    """Signed, in the larger of a point's error and the set's scatter."""
    on_anomaly: Flags


def measure(
    data: Photometry,
    bounds: FluxBounds | None,
    curves: list[Doubles],
    keywords: Mapping[str, Any],
    sigma: float,
) -> Deviations:
    """An outlier pulls the fluxes, and so the other residuals. The worst are set aside first."""
    trusted = np.ones(data.t.size, bool)
    fewest = max(len(curves) + 3, data.t.size // 2)
    while True:
        size, excess, source_flux, magnified = _deviations(data, bounds, curves, trusted)
        distance = np.abs(size) * trusted
        worst = np.flatnonzero(distance > max(sigma, _ONE_ROUND * distance.max()))
        room = trusted.sum() - fewest
        if room <= 0 or not worst.size:
            break
        trusted[worst[np.argsort(-distance[worst])[:room]]] = False
    scatter = max(1.0, _PER_MEDIAN * float(np.median(np.abs(size))))
    if trusted.size <= fewest:  # too few to say which of them is wrong
        size = np.zeros(size.size)
    anomaly = magnified - source_flux * _single_lens(data.t, keywords)
    return Deviations(data.t, size / scatter, np.abs(excess) < _SHARE_OF_ANOMALY * np.abs(anomaly))


def judge(sets: Sequence[Deviations], sigma: float) -> list[tuple[Flags, Flags]]:
    """Return the outliers of each data set, and its far points that are spared."""
    if not sets:
        return []
    t = np.concatenate([each.t for each in sets])
    by_any = _supported(t, np.concatenate([each.size for each in sets]))
    ends = np.cumsum([each.t.size for each in sets])
    verdicts = []
    for each, by_other in zip(sets, np.split(by_any, ends[:-1]), strict=True):
        far = np.abs(each.size) > sigma
        is_signal = by_other | _supported(each.t, each.size) | each.on_anomaly
        verdicts.append((far & ~is_signal, far & is_signal))
    return verdicts


def _deviations(
    data: Photometry, bounds: FluxBounds | None, curves: list[Doubles], trusted: Flags
) -> tuple[Doubles, Doubles, float, Doubles]:
    """Return each point's deviation from the fit to the other trusted points, in its own errors.

    There follow the flux less the model, the sources' flux, and their magnified flux.
    """
    part = Photometry(*(column[trusted] for column in data))
    status, fluxes = solve(part, bounds, [curve[trusted] for curve in curves])
    report(min(status, 0))
    magnified = np.dot(fluxes.sources, curves)
    excess = data.flux - magnified - fluxes.blend
    design = np.column_stack(curves + [np.ones(trusted.size)] * fits_blend(bounds))
    design *= (data.flux_error.min() / data.flux_error)[:, np.newaxis]
    inverse = np.linalg.pinv(np.linalg.qr(design[trusted], "r"), 1e-10)
    leverage = np.square(design @ inverse).sum(axis=1)
    variance = np.where(trusted, 1 - leverage, 1 + leverage)
    # A point that alone fixes a flux has nothing to be compared with.
    spread = np.sqrt(np.where(variance > 1e-6, variance, np.inf))
    return excess / data.flux_error / spread, excess, sum(fluxes.sources), magnified


def _single_lens(t: Doubles, keywords: Mapping[str, Any]) -> Doubles:
    kept = {name: keywords[name] for name in _OF_A_SINGLE_LENS if name in keywords}
    kept["rho"] = kept["rho"] or LOGARITHMIC["rho"][0]  # a point may pass right behind the lens
    return np.asarray(curve_and_derivatives(t, (), s=1.0, q=0.0, alpha=0.0, **kept).rows[0])


def _supported(t: Doubles, size: Doubles) -> Flags:
    """Return which points have a neighbour in time that lies well to the same side."""
    order = np.argsort(t, kind="stable")
    padded = np.pad(size[order], 1)
    side = np.sign(padded[1:-1])
    supported = np.empty(t.size, bool)
    supported[order] = np.maximum(side * padded[:-2], side * padded[2:]) > _SUPPORT
    return supported
