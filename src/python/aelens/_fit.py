"""A local least-squares fit of a model, by MINPACK's Levenberg-Marquardt method."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Doubles

# The parameters that vary by their logarithms, with their ranges: the domain in which the library
# meets its tolerance, and for tE whatever keeps the arithmetic finite.
LOGARITHMIC = {"s": (0.01, 100.0), "q": (1e-9, 1e9), "rho": (1e-6, 1e3), "tE": (1e-9, 1e9)}

# The first step moves the source by about this many Einstein radii at most.
_FIRST_STEP = 0.1
# A fit stops when a step gains less than this fraction of chi2.
_LEAST_GAIN = 1e-6
# Each residual of a model that does not exist, so that the next step is shorter.
_REJECTED = 1e100
_OUT_OF_EVALUATIONS = 5  # MINPACK's code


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


@dataclass(frozen=True, eq=False)
class ModelFit:
    """What `Event.fit` found."""

    model: dict[str, Any]
    """The keywords that the fit was given, with the best values of the free ones."""
    chi2: float
    free: tuple[str, ...]
    covariance: Doubles
    """Of the free parameters, in order, from the derivatives. Infinite if they are degenerate."""
    converged: bool
    """False if `max_evaluations` ran out."""
    evaluations: int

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


def fit_model(
    linearise: Linearise, free: tuple[str, ...], start: Mapping[str, Any], max_evaluations: int
) -> tuple[ModelFit, bool]:
    """Return the fit, and whether its magnifications met their tolerance."""
    check_start(free, start, max_evaluations)
    problem = _Problem(linearise, free, start)
    x, inverse_curvature, _, _, outcome = import_solver()(
        lambda x: problem.at(x).residuals,
        np.zeros(len(free)),
        Dfun=lambda x: problem.at(x).jacobian,
        diag=[1 / _natural_unit(name, start["tE"]) for name in free],
        factor=_FIRST_STEP,
        ftol=_LEAST_GAIN,
        maxfev=max_evaluations,
        full_output=True,
    )
    best = problem.at(x)
    model, rates = problem.model_at(x)
    covariance = np.full((len(free), len(free)), np.inf)
    if inverse_curvature is not None:
        covariance = inverse_curvature * np.outer(rates, rates)
    converged = outcome != _OUT_OF_EVALUATIONS
    fit = ModelFit(model, best.chi2, free, covariance, converged, problem.evaluations)
    return fit, best.accurate


def _natural_unit(name: str, tE: float) -> float:
    """Return the change of a variable that moves the source by about one Einstein radius."""
    if name == "t0":
        return tE
    if name.endswith("_dt"):
        return 1 / tE
    # A planet's caustic is small, so even a factor e in q or rho moves little.
    return 10.0 if name in ("q", "rho") else 1.0


class _Problem:
    """The residuals as a function of x, the change from the start."""

    def __init__(self, linearise: Linearise, free: Sequence[str], start: Mapping[str, Any]) -> None:
        self._linearise, self._free, self._start = linearise, free, start
        self.evaluations = 0
        x = np.zeros(len(free))
        self._key, self._latest = x.tobytes(), self._evaluate(x)

    def model_at(self, x: Doubles) -> tuple[dict[str, Any], list[float]]:
        """Return the model, and the derivative of each free parameter by its variable."""
        model, rates = dict(self._start), []
        for name, change in zip(self._free, x.tolist(), strict=True):
            start = float(model[name])
            if name in LOGARITHMIC:
                low, high = LOGARITHMIC[name]
                value = start * math.exp(min(change, 700))  # beyond which exp overflows
                model[name] = min(max(value, min(low, start)), max(high, start))
                rates.append(value if value == model[name] else 0.0)
            else:
                model[name] = start + change
                rates.append(1.0)
        return model, rates

    def at(self, x: Doubles) -> Linearised:
        """MINPACK asks for residuals and then for derivatives, which one evaluation gives."""
        if x.tobytes() != self._key:
            self._key = x.tobytes()
            try:
                self._latest = self._evaluate(x)
            except ValueError:
                residuals = np.full_like(self._latest.residuals, _REJECTED)
                self._latest = self._latest._replace(residuals=residuals)
        return self._latest

    def _evaluate(self, x: Doubles) -> Linearised:
        self.evaluations += 1
        model, rates = self.model_at(x)
        linearised = self._linearise(self._free, model)
        return linearised._replace(jacobian=linearised.jacobian * rates)
