"""Short fits, many at a time: what refining a grid and finding models are made of."""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .._event import Event
from .._fit import LOGARITHMIC, Fitter, Linearised
from .cores import unbound
from .starts import Model


class Trial(NamedTuple):
    """Where a short fit ended."""

    chi2: float
    model: Model


class Trials:
    """Makes trials on one event, in a task that ends early if its search has stopped."""

    def __init__(self, event: Event, is_abandoned: Callable[[], bool] = bool) -> None:
        self.event, self._is_abandoned = event, is_abandoned

    def linearise(self, names: Sequence[str], model: Mapping[str, Any]) -> Linearised:
        if self._is_abandoned():
            raise RuntimeError("the search has stopped")
        return self.event._linearise(names, model)

    def fit(self, model: Model, free: Sequence[str], evaluations: int) -> Trial:
        """A start that is no valid model gives an infinite chi2."""
        try:
            fitter = Fitter(self.linearise, free, inside_domain(model, free), evaluations)
        except ValueError:
            return Trial(math.inf, model)
        return Trial(fitter.chi2, fitter.model)


class Job(NamedTuple):
    """A task: `function(trials, *arguments)` returns a list of trials."""

    function: Callable[..., list[Trial]]
    arguments: tuple[Any, ...]

    def key(self, stage: str) -> str:
        """Return its name in a file. A job with any other start has another."""
        text = json.dumps([stage, self.function.__name__, self.arguments], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:16]


class Outcome(NamedTuple):
    """Of one job."""

    key: str
    trials: list[Trial]
    error: str | None = None


@dataclass(frozen=True)
class Jobs:
    """What the jobs of one stage share."""

    event: Event

    def run(self, task: tuple[str, Job], is_abandoned: Callable[[], bool] = bool) -> Outcome:
        key, job = task
        with unbound():
            trials = job.function(Trials(self.event, is_abandoned), *job.arguments)
        return Outcome(key, [trial for trial in trials if trial.chi2 < math.inf])

    def failure(self, task: tuple[str, Job], error: BaseException) -> Outcome:
        return Outcome(task[0], [], f"{type(error).__name__}: {error}")


def fit_job(model: Model, free: Sequence[str], evaluations: int) -> Job:
    return Job(_fit, (model, free, evaluations))


def ranked(trials: Iterable[Trial]) -> list[Trial]:
    return sorted(trials, key=lambda trial: trial.chi2)


def inside_domain(model: Model, free: Sequence[str]) -> Model:
    """A fit may stay where it starts, so it starts inside the domain."""
    ranges = [(name, *LOGARITHMIC[name]) for name in free if name in LOGARITHMIC]
    return model | {name: min(max(model[name], low), high) for name, low, high in ranges}


def _fit(trials: Trials, model: Model, free: Sequence[str], evaluations: int) -> list[Trial]:
    return [trials.fit(model, free, evaluations)]
