"""MINPACK's Levenberg-Marquardt method, started again until it ends at a minimum."""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._arrays import Doubles
from .axes import LOGARITHMIC
from .condense import slopes_along_residuals
from .minimum import Inspection, covariance, gain_that_counts, has_effect
from .surface import Linearise, Point, Surface

# The first step moves the source by about this many Einstein radii at most.
_FIRST_STEP = 0.1
# Far above rounding, and too little to change chi2.
_NUDGE = 1e-6
# A descent stops when a step gains less than this fraction of chi2.
_LEAST_GAIN = 1e-6
# Each residual of a model that does not exist, so that the next step is shorter.
_REJECTED = 1e100
# MINPACK can crawl for ever on a step that it neither trusts nor shortens. A new run is free of it.
_LONGEST_RUN = 60
_OUT_OF_EVALUATIONS = 5  # MINPACK's code
# Beyond this many slopes, MINPACK takes longer to factorise them than it takes to condense them.
_MANY_SLOPES = 16000


@dataclass(frozen=True, eq=False)
class ModelFit:
    """What `Event.fit` found."""

    model: dict[str, Any]
    """The keywords that the fit was given, with the best values of the free ones."""
    chi2: float
    """Of the data alone."""
    free: tuple[str, ...]
    covariance: Doubles
    """Of the free parameters, in order, from the derivatives. One that is left open has inf."""
    converged: bool
    """Whether the model is at a minimum of chi2 + prior_chi2, inside the domain and the bounds."""
    evaluations: int
    message: str = ""
    """Why it did not converge, or which of the given bounds it ended on."""
    at_bounds: tuple[str, ...] = ()
    """The free parameters that ended on a bound. Their errors take no account of it."""
    prior_chi2: float = 0.0
    """What the Gaussian priors add to chi2."""

    @property
    def errors(self) -> dict[str, float]:
        """The standard errors of the free parameters."""
        return dict(zip(self.free, np.sqrt(self.covariance.diagonal()).tolist(), strict=True))


def check_model(name: str, given: object) -> None:
    if not isinstance(given, Mapping):
        raise TypeError(
            f"{name} must be a dictionary of parameters, such as the `model` of a fit or a cell, "
            f"not a {type(given).__name__}"
        )


def import_solver() -> Any:
    try:
        from scipy.optimize import leastsq
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError("aelens needs SciPy to fit a model: pip install scipy") from error
    return leastsq


def check_start(free: Sequence[str], start: Mapping[str, Any], max_evaluations: int) -> None:
    if operator.index(max_evaluations) < 1:
        raise ValueError("max_evaluations must be at least 1")
    for name in free:
        if start.get(name) is None:
            raise ValueError(f"{name} is free, but has no starting value")
        if name in LOGARITHMIC and not start[name] > 0:
            raise ValueError(f"{name} is free, so it must start above 0")


class Fitter:
    """Descends from `start` at once. That is enough for a trial; a result needs `finish`."""

    def __init__(
        self,
        linearise: Linearise,
        free: Sequence[str],
        start: Mapping[str, Any],
        max_evaluations: int,
        bounds: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        check_start(free, start, max_evaluations)
        self._bounds = bounds or {}
        self._surface = Surface(linearise, free, start, self._bounds)
        self._max_evaluations = max_evaluations
        self._stopped = self._descend(self._off_symmetry())

    @property
    def model(self) -> dict[str, Any]:
        return self._surface.lowest.model

    @property
    def chi2(self) -> float:
        return self._surface.lowest.chi2

    @property
    def accurate(self) -> bool:
        """Whether the model's magnifications met their tolerance."""
        return self._surface.lowest.accurate

    def finish(self) -> ModelFit:
        fault = self._settle()
        surface = self._surface
        matrix = covariance(surface.condensed(surface.lowest))
        model = self.model
        ends = tuple(
            axis.name for axis in surface.axes if model[axis.name] in (axis.low, axis.high)
        )
        given = [name for name in ends if model[name] in self._bounds.get(name, ())]
        places = " and ".join(f"{name} = {model[name]:.10g}" for name in given)
        message = fault or (places and f"the minimum lies on a bound, at {places}")
        return ModelFit(
            model, self.chi2, surface.free, matrix, not fault, surface.evaluations, message, ends
        )

    def _settle(self) -> str:
        """Go on from any lower model nearby. Return why the last is no minimum, if it is none."""
        while self._stopped:
            inspection = Inspection(self._surface, self._surface.lowest)
            for _ in inspection.trials():
                if inspection.found_lower or self._spare() < 1:
                    break
            else:
                if not inspection.found_lower:
                    return inspection.fault
            self._stopped = self._spare() > 0 and self._descend(self._surface.lowest)
        return "max_evaluations ran out"

    def _spare(self) -> int:
        return self._max_evaluations - self._surface.evaluations

    def _off_symmetry(self) -> Point:
        """Return the start, nudged if that gives a derivative to a parameter that has none."""
        start = self._surface.lowest
        idle = ~has_effect(start.slopes)
        if idle.any() and self._spare() > 1:
            with suppress(ValueError):
                nudged = self._surface.step(start, np.where(idle, _NUDGE, 0.0))
                if (has_effect(nudged.slopes) & idle).any():
                    return nudged
        return start

    def _descend(self, origin: Point) -> bool:
        """Return whether the descent stopped before the evaluations ran out."""
        while not self._run_minpack(origin):
            if self._spare() < 1:
                return False
            if origin.chi2 - self.chi2 < gain_that_counts(self._surface.lowest):
                break
            origin = self._surface.lowest
        return True

    def _run_minpack(self, origin: Point) -> bool:
        """Return whether it stopped by itself."""
        problem = _Problem(self._surface, origin)
        count = len(self._surface.free)
        # SciPy also inverts the curvature, which may overflow and is not used.
        with np.errstate(over="ignore", invalid="ignore"):
            *_, outcome = import_solver()(
                problem.residuals,
                np.zeros(count),
                Dfun=problem.slopes,
                col_deriv=True,
                diag=np.ones(count),
                factor=_FIRST_STEP,
                ftol=_LEAST_GAIN,
                maxfev=min(self._spare(), _LONGEST_RUN) + 1,  # its count includes the origin
                full_output=True,
            )
        return bool(outcome != _OUT_OF_EVALUATIONS)


class _Problem:
    """The residuals and their slopes, as functions of the step from `origin`.

    MINPACK compares the residuals of two models only by their lengths, so each model may have a
    rotation of its own.
    """

    def __init__(self, surface: Surface, origin: Point) -> None:
        self._surface, self._origin = surface, origin
        self._condensed = origin.slopes.size > _MANY_SLOPES
        self._key = np.zeros(len(surface.free)).tobytes()
        self._point, self._direction = origin, -origin.half_gradient()
        self._exists = True
        self._slopes: Doubles | None = None

    def residuals(self, step: Doubles) -> Doubles:
        self._move(step)
        residuals = self._point.residuals
        if self._condensed:
            residuals = np.zeros(step.size + 1)
            residuals[0] = math.sqrt(self._point.chi2)
        return residuals if self._exists else np.full_like(residuals, _REJECTED)

    def slopes(self, step: Doubles) -> Doubles:
        """Return a row for each parameter."""
        self._move(step)
        if self._slopes is None:
            point = self._point
            slopes = point.slopes
            if self._condensed:
                slopes = slopes_along_residuals(point.chi2, point.residuals, slopes)
            self._slopes = (slopes * ~self._surface.held(point, self._direction)).T
        return self._slopes

    def _move(self, step: Doubles) -> None:
        """MINPACK asks for residuals and then for derivatives, which one evaluation gives."""
        if step.tobytes() != self._key:
            self._key = step.tobytes()
            try:
                self._point = self._surface.step(self._origin, step)
            except ValueError:
                self._exists = False
            else:
                self._direction, self._exists, self._slopes = step.copy(), True, None
