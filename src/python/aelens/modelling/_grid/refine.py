"""From the best cells to the best solutions near them, with s, q and alpha free.

Where a caustic crossing falls between nights, chi2 has a row of minima, one for each gap, and a
source that is too large can smooth over a crossing altogether. A fit stays in the minimum where it
starts. So one parameter at a time is moved away in steps, and a new fit starts from each step.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..._status import report
from .._event import Event
from .._fit import LOGARITHMIC, Fitter, ModelFit
from .starts import Model

# Chosen on OGLE-2003-BLG-235 and a simulated planet; longer steps lose a crossing that is fitted.
# The step of q is in its logarithm, and that of u0 in proportion to it.
_STEPS = {"alpha": 0.025, "u0": 0.05, "q": 0.14}
_STEP_COUNT = 6
_RHO_FACTORS = (1 / 4, 4)
_STEP_EVALUATIONS, _TRIAL_EVALUATIONS, _FINAL_EVALUATIONS = 6, 30, 300

# Walks are slow, so they start from these many of the best solutions only.
_WALKERS = 3
# The very best also tries other lengths of step.
_SCALES = (1.0, 2.0, 0.4)
_MOST_ROUNDS = 4
# Solutions nearer than this in chi2 are taken as one, and a smaller gain ends the walks.
_SAME_CHI2 = 0.1


class Refiner:
    """Improves models of one event, in the parameters `free`."""

    def __init__(self, event: Event, free: tuple[str, ...]) -> None:
        self._linearise, self._free = event._linearise, free
        self._explored: list[float] = []

    def refine(self, models: Iterable[Model]) -> list[ModelFit]:
        fits = [self._fit(model, _TRIAL_EVALUATIONS) for model in models]
        fits = sorted((self._best_of(fit, self._resized(fit.model)) for fit in fits), key=_chi2)
        walkers = 0
        for i, fit in enumerate(fits):
            if walkers < _WALKERS and self._is_new(fit):
                fits[i], walkers = self._explore(fit, _SCALES[:1]), walkers + 1
        fits.sort(key=_chi2)
        fits[:1] = [self._explore(fit, _SCALES[::-1]) for fit in fits[:1]]
        return sorted(map(self._finish, fits), key=_chi2)

    def _explore(self, fit: Fitter, scales: Sequence[float]) -> Fitter:
        """Walk with each length of step in turn, until none leads anywhere new."""
        idle = 0
        for scale in itertools.islice(itertools.cycle(scales), _MOST_ROUNDS * len(scales)):
            self._explored.append(fit.chi2)
            for name, length in itertools.product(_STEPS, (scale, -scale)):
                if name in self._free:
                    fit = self._best_of(fit, self._walk(fit.model, name, length))
            fit = self._best_of(fit, self._resized(fit.model))
            idle = 0 if self._is_new(fit) else idle + 1
            if idle == len(scales):
                break
        return fit

    def _finish(self, fit: Fitter) -> ModelFit:
        fitter = self._fit(fit.model, _FINAL_EVALUATIONS)
        result = fitter.finish()
        report(0 if fitter.accurate else 1)
        return result

    def _is_new(self, fit: Fitter) -> bool:
        return all(abs(fit.chi2 - chi2) > _SAME_CHI2 for chi2 in self._explored)

    def _best_of(self, fit: Fitter, starts: Iterable[Model]) -> Fitter:
        return min([fit, *(self._fit(start, _TRIAL_EVALUATIONS) for start in starts)], key=_chi2)

    def _resized(self, model: Model) -> Iterator[Model]:
        for factor in _RHO_FACTORS if "rho" in self._free else ():
            yield self._fit(
                {**model, "rho": model["rho"] * factor}, _TRIAL_EVALUATIONS, "rho"
            ).model

    def _walk(self, model: Model, name: str, length: float) -> Iterator[Model]:
        step = length * _STEPS[name] * (model["u0"] if name == "u0" else 1)
        for _ in range(_STEP_COUNT):
            try:
                model = self._fit(
                    self._moved(model, name, step), _STEP_EVALUATIONS, name, "rho"
                ).model
            except ValueError:  # the step left the range of a parameter, such as u1
                return
            yield model

    def _moved(self, model: Model, name: str, step: float) -> Model:
        """Change one parameter, and the others so as to disturb the residuals least."""
        names = (*self._without(name, "rho"), name)
        rates = [model[each] if each in LOGARITHMIC else 1.0 for each in names]
        jacobian = self._linearise(names, model).jacobian * rates
        following = np.linalg.lstsq(jacobian[:, :-1], -step * jacobian[:, -1], rcond=None)[0]
        moved = dict(model)
        for each, change in zip(names, [*following.tolist(), step], strict=True):
            if each in LOGARITHMIC:
                moved[each] *= math.exp(min(max(change, -1), 1))
            else:
                moved[each] += change
        return moved

    def _fit(self, model: Model, evaluations: int, *fixed: str) -> Fitter:
        """A fit may stay where it starts, so it starts inside the domain."""
        inside = {
            name: min(max(model[name], low), high)
            for name, (low, high) in LOGARITHMIC.items()
            if name in self._free
        }
        return Fitter(self._linearise, self._without(*fixed), model | inside, evaluations)

    def _without(self, *fixed: str) -> tuple[str, ...]:
        return tuple(name for name in self._free if name not in fixed)


def _chi2(fit: Fitter | ModelFit) -> float:
    return fit.chi2
