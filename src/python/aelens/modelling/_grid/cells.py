"""What a search consists of, and the work of one cell."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .._event import Event
from .._fit import Fitter
from .cores import unbound
from .starts import Model, binary_model, lowest_minima
from .trials import Trials

AXES = ("s", "q", "alpha")
Index = tuple[int, int, int]


@dataclass(frozen=True)
class GridCell:
    """The outcome in one cell of a grid."""

    index: Index
    """Along s, q and alpha."""
    model: dict[str, Any]
    """Keywords for `light_curve` or an `Event`: the best model, or the start if the cell failed."""
    chi2: float = math.nan
    converged: bool = False
    """As in `ModelFit`."""
    accurate: bool = False
    """Whether the best model's magnifications met their tolerance."""
    error: str | None = None
    """Why the cell failed."""


@dataclass(frozen=True)
class Task:
    """What one cell has of its own."""

    index: Index
    s: float
    q: float
    alpha: float


@dataclass(frozen=True)
class Search:
    """What all cells share."""

    event: Event
    valley: list[Model]
    free: tuple[str, ...]
    starts: int
    max_evaluations: int

    def run(self, task: Task, is_abandoned: Callable[[], bool] = bool) -> GridCell:
        linearise = Trials(self.event, is_abandoned).linearise
        with unbound():
            trials = [{"threads": 1, **self._model(task, single)} for single in self.valley]
            values = [linearise((), trial).chi2 for trial in trials]
            fitters = [
                Fitter(linearise, self.free, trials[i], self.max_evaluations)
                for i in lowest_minima(values, self.starts)
            ]
            best = min(fitters, key=lambda fitter: fitter.chi2)
            fit = best.finish()
        model = {name: fit.model[name] for name in self._start(task)}
        return GridCell(task.index, model, fit.chi2, fit.converged, best.accurate)

    def failure(self, task: Task, error: BaseException) -> GridCell:
        return GridCell(task.index, self._start(task), error=f"{type(error).__name__}: {error}")

    def _start(self, task: Task) -> Model:
        return self._model(task, self.valley[len(self.valley) // 2])

    def _model(self, task: Task, single_lens: Model) -> Model:
        return binary_model(single_lens, task.s, task.q, task.alpha, self.free)
