"""chi2 as a function of the free parameters.

A step is in natural units, each of which moves the source by about one Einstein radius.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Doubles
from .._light_curve import LARGEST_RADIANS

# The parameters that vary by their logarithms, with their ranges: the domain in which the library
# meets its tolerance, and for tE whatever keeps the arithmetic finite.
LOGARITHMIC = {"s": (0.01, 100.0), "q": (1e-9, 1e9), "rho": (1e-6, 1e3), "tE": (1e-9, 1e9)}


class Linearised(NamedTuple):
    residuals: Doubles
    jacobian: Doubles
    accurate: bool
    constant: tuple[bool, ...]
    """For each data set, whether its magnification is the same at all epochs."""

    @property
    def chi2(self) -> float:
        return float(np.square(self.residuals).sum())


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


class Surface:
    """Evaluates models, counts them, and keeps the `lowest`."""

    def __init__(self, linearise: Linearise, free: Sequence[str], start: Mapping[str, Any]) -> None:
        self._linearise, self.free = linearise, tuple(free)
        self._units = [_natural_unit(name, float(start["tE"])) for name in free]
        self._ranges = [_range(name, start) for name in free]
        self._wraps_alpha = "alpha" in free and abs(start["alpha"]) <= LARGEST_RADIANS
        self.evaluations = 0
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
        if self._wraps_alpha and abs(model["alpha"]) > LARGEST_RADIANS:
            model["alpha"] %= math.tau  # or it would be taken for degrees
        point = self._evaluate(model)
        if point.chi2 < self.lowest.chi2:
            self.lowest = point
        return point

    def held(self, point: Point, direction: Doubles) -> NDArray[np.bool_]:
        """Return which parameters are at a bound that `direction` leads beyond."""
        values = np.array([point.model[name] for name in self.free])
        low, high = np.transpose(self._ranges)
        return np.asarray((direction < 0) & (values <= low) | (direction > 0) & (values >= high))

    def _evaluate(self, model: dict[str, Any]) -> Point:
        self.evaluations += 1
        found = self._linearise(self.free, model)
        rates = np.multiply(self._units, [model[n] if n in LOGARITHMIC else 1 for n in self.free])
        slopes = found.jacobian * rates
        return Point(model, found.chi2, found.residuals, slopes, rates, found.accurate)


def _natural_unit(name: str, tE: float) -> float:
    if name == "t0":
        return tE
    if name.endswith("_dt"):
        return 1 / tE
    # A planet's caustic is small, so even a factor e in q or rho moves little.
    return 10.0 if name in ("q", "rho") else 1.0


def _range(name: str, start: Mapping[str, Any]) -> tuple[float, float]:
    """A start beyond the domain may stay there, but goes no further."""
    if name in LOGARITHMIC:
        low, high = LOGARITHMIC[name]
        return min(low, float(start[name])), max(high, float(start[name]))
    if name == "u1" and start.get("law", "linear") == "linear":
        return 0.0, 1.0
    return -math.inf, math.inf
