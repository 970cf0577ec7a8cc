"""How each free parameter varies.

A step is in natural units, each of which moves the source by about one Einstein radius.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..._companions import SEPARATIONS
from ..._light_curve import LARGEST_RADIANS, within_a_turn
from ..._parameters import ANGLES, TABLE

# Where the library meets its tolerance. Any other scale has what keeps the arithmetic finite.
_DOMAINS = {
    "s": (0.01, 100.0),
    **dict.fromkeys(SEPARATIONS, (1e-3, 100.0)),
    **dict.fromkeys(("rho", "rho_2"), (1e-6, 1e3)),
}
# The parameters that vary by their logarithms, with their ranges.
LOGARITHMIC = {name: _DOMAINS.get(name, (1e-9, 1e9)) for name in TABLE if TABLE[name].is_scale}
_ANGLES = frozenset(ANGLES)
_MOST_ECCENTRIC = 0.999
_DAYS_PER_YEAR = 365.25
_UNBOUNDED = -math.inf, math.inf


class Axis(NamedTuple):
    name: str
    unit: float
    """Of the parameter, or of its logarithm."""
    logarithmic: bool
    is_angle: bool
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
        name in _ANGLES,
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
    if name not in TABLE:  # which the first model refuses
        return 1.0
    parameter, tE = TABLE[name], float(start["tE"])
    if name == "xi_period":  # which moves the phase by a turn for each orbit in the event
        return min(1.0, float(start[name]) / abs(tE or 1.0))
    if parameter.is_scale:
        # A planet's caustic is small, so even a factor e in a ratio or a size moves little.
        return 1.0 if parameter.unit or name in ("s", *SEPARATIONS) else 10.0
    if parameter.is_date:
        return tE
    length, _, per = parameter.unit.partition("/")
    unit = float(start.get("thetaE") or 1.0) if length == "mas" else 1.0
    return unit * {"d": 1.0, "yr": _DAYS_PER_YEAR}[per] / tE if per else unit


def _domain(name: str, start: Mapping[str, Any]) -> tuple[tuple[float, float], tuple[float, ...]]:
    """Return the range, and those of its ends beyond which nature has nothing."""
    if name in LOGARITHMIC:
        # A start beyond the domain may stay there, but goes no further.
        low, high = LOGARITHMIC[name]
        return (min(low, float(start[name])), max(high, float(start[name]))), ()
    if name == "xi_eccentricity":
        return (0.0, max(_MOST_ECCENTRIC, float(start[name]))), (0.0,)
    if name in ("u1", "u1_2") and start.get("law", "linear") == "linear":
        return (0.0, 1.0), (0.0, 1.0)
    return _UNBOUNDED, ()
