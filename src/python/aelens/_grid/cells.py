"""What a search consists of, and the work of one cell."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from .._event import Event
from .._fit import Fitter
from .starts import Model, binary_model, lowest_minima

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
class Search:
    """What all cells share."""

    event: Event
    valley: list[Model]
    free: tuple[str, ...]
    starts: int
    max_evaluations: int


@dataclass(frozen=True)
class Task:
    """One cell's work, as it is sent to a worker."""

    search: Search
    index: Index
    s: float
    q: float
    alpha: float

    def run(self) -> GridCell:
        search = self.search
        linearise = search.event._linearise
        trials = [{"threads": 1, **self._model(single)} for single in search.valley]
        values = [linearise((), trial).chi2 for trial in trials]
        fitters = [
            Fitter(linearise, search.free, trials[i], search.max_evaluations)
            for i in lowest_minima(values, search.starts)
        ]
        best = min(fitters, key=lambda fitter: fitter.chi2)
        fit = best.finish()
        model = {name: fit.model[name] for name in self._start()}
        return GridCell(self.index, model, fit.chi2, fit.converged, best.accurate)

    def failure(self, error: BaseException) -> GridCell:
        return GridCell(self.index, self._start(), error=f"{type(error).__name__}: {error}")

    def _start(self) -> Model:
        return self._model(self.search.valley[len(self.search.valley) // 2])

    def _model(self, single_lens: Model) -> Model:
        return binary_model(single_lens, self.s, self.q, self.alpha, self.search.free)
