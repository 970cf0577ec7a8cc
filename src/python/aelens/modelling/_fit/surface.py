"""chi2 as a function of a step along the axes of the free parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Doubles
from .axes import axis_of
from .condense import condense


class Linearised(NamedTuple):
    chi2: float
    residuals: Doubles
    jacobian: Doubles
    """The receiver's own, to change in place."""
    accurate: bool
    constant: tuple[bool, ...]
    """For each data set, whether its magnification is the same at all epochs."""
    confounded: tuple[bool, ...] = ()
    """Whether it varies, and yet two sources cannot be told apart."""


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

    def half_gradient(self) -> Doubles:
        """Return half the derivative of chi2 by each component of a step."""
        return np.asarray(np.einsum("i,ij", self.residuals, self.slopes))


class Surface:
    """Evaluates models, counts them, and keeps the `lowest`."""

    def __init__(
        self,
        linearise: Linearise,
        free: Sequence[str],
        start: Mapping[str, Any],
        bounds: Mapping[str, tuple[float, float]],
    ) -> None:
        self._linearise, self.free = linearise, tuple(free)
        self.axes = [axis_of(name, start, bounds.get(name)) for name in free]
        self.evaluations = 0
        self._condensed: Point | None = None
        self.lowest = self._evaluate({**start, **{name: float(start[name]) for name in free}})

    def step(self, origin: Point, step: Doubles) -> Point:
        """Evaluate a step away, stopping at any bound. An invalid model raises ValueError."""
        model = dict(origin.model)
        for axis, length in zip(self.axes, step.tolist(), strict=True):
            model[axis.name] = axis.moved(model[axis.name], length)
        point = self._evaluate(model)
        if point.chi2 < self.lowest.chi2:
            self.lowest, self._condensed = point, None
        return point

    def condensed(self, point: Point) -> Point:
        if point is not self.lowest:
            return point.condensed()
        self._condensed = self._condensed or self.lowest.condensed()
        return self._condensed

    def room(self, point: Point) -> Doubles:
        """Return two rows: the steps to the lower bounds, and those to the upper."""
        return np.array([axis.room(point.model[axis.name]) for axis in self.axes]).T

    def held(self, point: Point, direction: Doubles) -> NDArray[np.bool_]:
        """Return which parameters are at a bound that `direction` leads beyond."""
        model = point.model
        return np.array(
            [
                (way < 0 and model[axis.name] <= axis.low)
                or (way > 0 and model[axis.name] >= axis.high)
                for axis, way in zip(self.axes, direction.tolist(), strict=True)
            ]
        )

    def _evaluate(self, model: dict[str, Any]) -> Point:
        self.evaluations += 1
        found = self._linearise(self.free, model)
        rates = np.array([axis.rate(model[axis.name]) for axis in self.axes])
        slopes = np.multiply(found.jacobian, rates, out=found.jacobian)
        return Point(model, found.chi2, found.residuals, slopes, rates, found.accurate)
