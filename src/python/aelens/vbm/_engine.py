"""Calls of aelens with VBMicrolensing's wider range of input, and with its words for errors."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import Doubles, as_doubles
from .._evaluate import WORST_STATUS
from .._magnification import magnification
from .._results import Centroid
from .._status import warn
from .._units import without_unit

# For the calls that take no tolerance: the tightest that the library promises everywhere.
EXACT_TOLERANCE = 1e-6
EXACT: dict[str, Any] = {"rel_tol": EXACT_TOLERANCE}

_THEIR_NAMES = {"abs_tol": "Tol", "rel_tol": "RelTol", "u1": "a1", "u2": "a2"}
_OUR_NAMES = re.compile(rf"\b({'|'.join(_THEIR_NAMES)})\b")
_MISSED = "a magnification did not meet its tolerance"

# Magnifications, and their centroid if it was asked for.
Output = tuple[Any, Any]


def magnify(
    s: ArrayLike, q: ArrayLike, x: ArrayLike, y: ArrayLike, rho: ArrayLike, **options: Any
) -> Output:
    """Compute at given positions, on one thread unless told otherwise.

    Linear orbital motion takes s below 0, for which VBMicrolensing has the masses change sides.
    It also goes on past an epoch that is NaN, as `unmagnified_gaps` does.
    """
    options.setdefault("threads", 1)
    try:
        return compute(magnification, s, q, x, y, rho, **options)
    except ValueError:
        s, x, y = as_doubles("s", s), as_doubles("x", x), as_doubles("y", y)
        known = np.isfinite(x) & np.isfinite(y)
        if known.all() and not (s < 0).any():
            raise
    if not known.all():
        s, x, y, known = np.broadcast_arrays(s, x, y, known)
        value, centroid = magnify(s[known], q, x[known], y[known], rho, **options)
        parts = [with_gaps(part, known) for part in centroid or ()]
        return unmagnified_gaps(value, known), Centroid(*parts) if parts else None
    side = np.copysign(1.0, s)
    value, centroid = compute(magnification, side * s, q, side * x, y, rho, **options)
    return value, centroid and centroid._replace(x=side * centroid.x)


def with_gaps(values: Doubles, known: NDArray[np.bool_]) -> Doubles:
    """Return an array with `values` where `known` is true, and NaN elsewhere."""
    spread = np.full(known.shape, np.nan)
    spread[known] = values
    return spread


def unmagnified_gaps(values: Doubles, known: NDArray[np.bool_]) -> Doubles:
    """Return magnifications with VBMicrolensing's 1 in the gaps, as MulensModel refuses a NaN."""
    warn("an epoch or a position is not finite, so its magnification is given as 1", RuntimeWarning)
    return np.where(known, with_gaps(values, known), 1.0)


def compute(function: Callable[..., Any], *arguments: Any, **options: Any) -> Output:
    """Call `magnification` or `light_curve`, and warn of a missed tolerance."""

    def call(**changes: Any) -> Output:
        try:
            output = function(*arguments, **options | changes)
        except ValueError as error:
            message = _OUR_NAMES.sub(lambda name: _THEIR_NAMES[name[0]], str(error))
            raise ValueError(message) from None
        return output if options.get("centroid") else (output, None)

    a1 = without_unit("a1", options.get("u1", 0.0))
    if options.get("law", "linear") == "linear" and math.isfinite(a1) and not 0 <= a1 <= 1:
        tolerances = (without_unit(_THEIR_NAMES[n], options[n]) for n in ("rel_tol", "abs_tol"))
        return _extrapolate(call, a1, *tolerances)
    (value, _, status), centroid = call(full_output=WORST_STATUS)
    if status:
        warn(_MISSED)
    return value, centroid


def _extrapolate(call: Callable[..., Output], a1: float, rel_tol: float, abs_tol: float) -> Output:
    """A fit may take a1 anywhere. Each linear law is a weighted sum of those with a1 = 0 and 1."""
    if a1 == 3:
        raise ValueError("a1 = 3 leaves the source with no flux")
    weights = np.array([3 - 3 * a1, 2 * a1]) / (3 - a1)
    gain = float(np.abs(weights).sum())
    # The relative tolerance has a margin, as the sum may be smaller than its terms.
    tighter = {"rel_tol": rel_tol / (2 * gain), "abs_tol": abs_tol / gain, "full_output": True}
    results, centroids = zip(*(call(u1=u1, **tighter) for u1 in (0.0, 1.0)), strict=True)
    terms = np.array([result.magnification for result in results])
    value = weights @ terms
    error = np.abs(weights) @ np.array([result.error for result in results])
    if not np.all(error <= np.maximum(abs_tol, rel_tol * np.abs(value))):
        warn(_MISSED)
    if centroids[0] is None:
        return value, None
    shares = (weights * terms.T).T / value
    x, y, errors = (np.array(pair) for pair in zip(*centroids, strict=True))
    parts = (shares * x, shares * y, np.abs(shares) * errors)
    return value, Centroid(*np.sum(parts, axis=1))
