"""How each free parameter varies.

A step is in natural units, each of which moves the source by about one Einstein radius.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..._companions import ANGLES, RATIOS, SEPARATIONS
from ..._light_curve import LARGEST_RADIANS, within_a_turn

# The parameters that vary by their logarithms, with their ranges: the domain in which the library
# meets its tolerance, and for tE whatever keeps the arithmetic finite.
LOGARITHMIC = {"s": (0.01, 100.0), "q": (1e-9, 1e9), "rho": (1e-6, 1e3), "tE": (1e-9, 1e9)}
LOGARITHMIC |= dict.fromkeys(SEPARATIONS, (1e-3, 100.0)) | dict.fromkeys(RATIOS, LOGARITHMIC["q"])
_ANGLES = frozenset(["alpha", *ANGLES])
_UNBOUNDED = -math.inf, math.inf


class Axis(NamedTuple):
    name: str
    unit: float
    """Of the parameter, or of its logarithm."""
    logarithmic: bool
    wraps: bool
    low: float
    high: float
    proper_ends: tuple[float, ...]
    """Where a minimum is an answer. Any other end is only where the domain stops."""

    def moved(self, value: float, length: float) -> float:
        change = length * self.unit
        if self.logarithmic:
            value *= math.exp(min(change, 700))  # beyond which exp overflows
        else:
            value += change
        if self.wraps and abs(value) > LARGEST_RADIANS:
            return value % math.tau  # or it would be taken for degrees
        return min(max(value, self.low), self.high)

    def rate(self, value: float) -> float:
        return self.unit * value if self.logarithmic else self.unit

    def room(self, value: float) -> tuple[float, float]:
        if self.logarithmic:
            return math.log(self.low / value) / self.unit, math.log(self.high / value) / self.unit
        return (self.low - value) / self.unit, (self.high - value) / self.unit


def axis_of(name: str, start: Mapping[str, Any], bounds: tuple[float, float] | None) -> Axis:
    value = float(start[name])
    if bounds and not bounds[0] <= value <= bounds[1]:
        raise ValueError(
            f"{name} starts at {value}, outside its bounds {bounds[0]} and {bounds[1]}"
        )
    low, high = bounds or _UNBOUNDED
    (least, most), natural_ends = _domain(name, start)
    wraps = name in _ANGLES and not bounds and abs(value) <= LARGEST_RADIANS
    return Axis(
        name,
        _natural_unit(name, start),
        name in LOGARITHMIC,
        wraps,
        max(low, least),
        min(high, most),
        (low, high, *natural_ends),
    )


def quiet_angles(model: Mapping[str, Any]) -> Mapping[str, Any]:
    """Return the same model in a form that gives no warning of degrees."""
    for name in _ANGLES.intersection(model):
        if (angle := within_a_turn(model[name])) is not model[name]:
            model = {**model, name: angle}
    return model


def _natural_unit(name: str, start: Mapping[str, Any]) -> float:
    tE = float(start["tE"])
    if name == "t0":
        return tE
    if name.endswith("_dt"):
        return 1 / tE
    # A planet's caustic is small, so even a factor e in q or rho moves little.
    return 10.0 if name in ("q", "rho", *RATIOS) else 1.0


def _domain(name: str, start: Mapping[str, Any]) -> tuple[tuple[float, float], tuple[float, ...]]:
    """Return the range, and those of its ends beyond which nature has nothing."""
    if name in LOGARITHMIC:
        # A start beyond the domain may stay there, but goes no further.
        low, high = LOGARITHMIC[name]
        return (min(low, float(start[name])), max(high, float(start[name]))), ()
    if name == "u1" and start.get("law", "linear") == "linear":
        return (0.0, 1.0), (0.0, 1.0)
    return _UNBOUNDED, ()
