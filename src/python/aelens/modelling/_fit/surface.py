"""chi2 as a function of the free parameters.

A step is in natural units, each of which moves the source by about one Einstein radius.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Doubles
from ..._companions import ANGLES, RATIOS, SEPARATIONS
from ..._light_curve import LARGEST_RADIANS
from .condense import condense

# The parameters that vary by their logarithms, with their ranges: the domain in which the library
# meets its tolerance, and for tE whatever keeps the arithmetic finite.
LOGARITHMIC = {"s": (0.01, 100.0), "q": (1e-9, 1e9), "rho": (1e-6, 1e3), "tE": (1e-9, 1e9)}
LOGARITHMIC |= dict.fromkeys(SEPARATIONS, (1e-3, 100.0)) | dict.fromkeys(RATIOS, LOGARITHMIC["q"])


class Linearised(NamedTuple):
    chi2: float
    residuals: Doubles
    jacobian: Doubles
    """The receiver's own, to change in place."""
    accurate: bool
    constant: tuple[bool, ...]
    """For each data set, whether its magnification is the same at all epochs."""


Linearise = Callable[[Sequence[str], Mapping[str, Any]], Linearised]


class Point(NamedTuple):
    """A model that has been evaluated."""

    model: dict[str, Any]
    chi2: float
    residuals: Doubles
    slopes: Doubles
    """Of the residuals, by each component of a step."""
    rates: Doubles
    """Of each free parameter, by its component of a step."""
    accurate: bool

    def condensed(self) -> Point:
        """Return the same point with only a few rows of residuals and slopes."""
        residuals, slopes = condense(self.residuals, self.slopes)
        return self._replace(residuals=residuals, slopes=slopes)


class Surface:
    """Evaluates models, counts them, and keeps the `lowest`."""

    def __init__(self, linearise: Linearise, free: Sequence[str], start: Mapping[str, Any]) -> None:
        self._linearise, self.free = linearise, tuple(free)
        self._units = [_natural_unit(name, float(start["tE"])) for name in free]
        self._ranges = [_range(name, start) for name in free]
        angles = [name for name in free if name in ("alpha", *ANGLES)]
        self._wrapped = [name for name in angles if abs(start[name]) <= LARGEST_RADIANS]
        self.evaluations = 0
        self._condensed: Point | None = None
        self.lowest = self._evaluate({**start, **{name: float(start[name]) for name in free}})

    def step(self, origin: Point, step: Doubles) -> Point:
        """Evaluate a step away, stopping at any bound. An invalid model raises ValueError."""
        model = dict(origin.model)
        for i, (name, length) in enumerate(zip(self.free, step.tolist(), strict=True)):
            change = length * self._units[i]
            if name in LOGARITHMIC:
                value = model[name] * math.exp(min(change, 700))  # beyond which exp overflows
            else:
                value = model[name] + change
            low, high = self._ranges[i]
            model[name] = min(max(value, low), high)
        for name in self._wrapped:
            if abs(model[name]) > LARGEST_RADIANS:
                model[name] %= math.tau  # or it would be taken for degrees
        point = self._evaluate(model)
        if point.chi2 < self.lowest.chi2:
            self.lowest, self._condensed = point, None
        return point

    def condensed_lowest(self) -> Point:
        self._condensed = self._condensed or self.lowest.condensed()
        return self._condensed

    def held(self, point: Point, direction: Doubles) -> NDArray[np.bool_]:
        """Return which parameters are at a bound that `direction` leads beyond."""
        moves = zip(self.free, direction.tolist(), self._ranges, strict=True)
        return np.array(
            [
                (way < 0 and point.model[name] <= low) or (way > 0 and point.model[name] >= high)
                for name, way, (low, high) in moves
            ]
        )

    def _evaluate(self, model: dict[str, Any]) -> Point:
        self.evaluations += 1
        found = self._linearise(self.free, model)
        units = zip(self.free, self._units, strict=True)
        rates = np.array([unit * model[n] if n in LOGARITHMIC else unit for n, unit in units])
        slopes = np.multiply(found.jacobian, rates, out=found.jacobian)
        return Point(model, found.chi2, found.residuals, slopes, rates, found.accurate)


def _natural_unit(name: str, tE: float) -> float:
    if name == "t0":
        return tE
    if name.endswith("_dt"):
        return 1 / tE
    # A planet's caustic is small, so even a factor e in q or rho moves little.
    return 10.0 if name in ("q", "rho", *RATIOS) else 1.0


def _range(name: str, start: Mapping[str, Any]) -> tuple[float, float]:
    """A start beyond the domain may stay there, but goes no further."""
    if name in LOGARITHMIC:
        low, high = LOGARITHMIC[name]
        return min(low, float(start[name])), max(high, float(start[name]))
    if name == "u1" and start.get("law", "linear") == "linear":
        return 0.0, 1.0
    return -math.inf, math.inf
