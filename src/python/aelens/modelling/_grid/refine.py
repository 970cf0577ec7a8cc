"""From the best cells to the best solutions near them, with s, q and alpha free.

Where a caustic crossing falls between nights, chi2 has a row of minima, one for each gap, and a
source that is too large can smooth over a crossing altogether. A fit stays in the minimum where it
starts. So one parameter at a time is moved away in steps, and a new fit starts from each step.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence

import numpy as np

from ..._status import report
from .._event import Event
from .._fit import LOGARITHMIC, Fitter, ModelFit
from .distinct import merged, spread_out
from .stages import Stages
from .starts import Model
from .trials import Job, Trial, Trials, fit_job, inside_domain, ranked

# Chosen on OGLE-2003-BLG-235 and a simulated planet; longer steps lose a crossing that is fitted.
# The step of q is in its logarithm, and that of u0 in proportion to it.
_STEPS = {"alpha": 0.025, "u0": 0.05, "q": 0.14}
_STEP_COUNT = 6
_RHO_FACTORS = (1 / 4, 4)
_STEP_EVALUATIONS, _TRIAL_EVALUATIONS, _FINAL_EVALUATIONS = 6, 30, 500

# Walks are slow, so they start from these many of the best solutions only.
_WALKERS = 3
# The very best goes on with other lengths of step.
_SCALES = (0.4, 2.0, 1.0)
_MOST_ROUNDS = 12
# A smaller gain in chi2 leads nowhere new.
_LEAST_GAIN = 0.1


def refine(
    stages: Stages, event: Event, models: Iterable[Model], free: Sequence[str]
) -> list[Trial]:
    """Return the ends of fits from `models` and round the best of them, the best first."""
    jobs = [fit_job(model, free, _TRIAL_EVALUATIONS) for model in models]
    trials = stages.run_jobs("Refining", event, jobs)
    jobs = [job for trial in trials for job in resizing_jobs(trial.model, free)]
    trials = ranked(trials + stages.run_jobs("Sizing the source", event, jobs))
    return spread_out(explore(stages, event, spread_out(trials), free))


def explore(stages: Stages, event: Event, trials: list[Trial], free: Sequence[str]) -> list[Trial]:
    """Walk from the best trials, with each length of step in turn, until none leads lower."""
    scales = itertools.islice(itertools.chain([1.0], itertools.cycle(_SCALES)), _MOST_ROUNDS)
    walkers, idle = trials[:_WALKERS], 0
    for scale in scales if trials else ():
        jobs = [job for trial in walkers for job in _walking_jobs(trial.model, free, scale)]
        before = trials[0].chi2
        trials = ranked(trials + stages.run_jobs("Nearby minima", event, jobs))
        walkers, idle = trials[:1], 0 if trials[0].chi2 < before - _LEAST_GAIN else idle + 1
        if idle == len(_SCALES):
            break
    return trials


def finish(event: Event, models: Iterable[Model], free: Sequence[str]) -> list[ModelFit]:
    """Fit each model to the end, and return one fit for each minimum, the best first."""
    fits = merged(event, [final_fit(event, model, free) for model in models])
    warn_of_faults(event, fits)
    return fits


def final_fit(event: Event, model: Model, free: Sequence[str]) -> ModelFit:
    """This gives no warning, as the fit may not be kept."""
    return Fitter(event._linearise, free, inside_domain(model, free), _FINAL_EVALUATIONS).finish()


def warn_of_faults(event: Event, fits: Sequence[ModelFit]) -> None:
    """Warn as `Event.fit` does, but of the data sets only for the first fit."""
    found = [event._linearise((), fit.model) for fit in fits]
    report(0 if all(each.accurate for each in found) else 1)
    if fits:
        event._warn_if_constant(found[0], fits[0].model["t0"])


def without_threads(model: Model) -> Model:
    return {name: value for name, value in model.items() if name != "threads"}


def resizing_jobs(model: Model, free: Sequence[str]) -> list[Job]:
    return [Job(_resize, (model, free, factor)) for factor in _RHO_FACTORS if "rho" in free]


def _walking_jobs(model: Model, free: Sequence[str], scale: float) -> list[Job]:
    ways = itertools.product([name for name in _STEPS if name in free], (scale, -scale))
    return [Job(_walk, (model, free, *way)) for way in ways] + resizing_jobs(model, free)


def _resize(trials: Trials, model: Model, free: Sequence[str], factor: float) -> list[Trial]:
    resized = inside_domain({**model, "rho": model["rho"] * factor}, free)
    held = trials.fit(resized, _without(free, "rho"), _TRIAL_EVALUATIONS)
    return [trials.fit(held.model, free, _TRIAL_EVALUATIONS)]


def _walk(
    trials: Trials, model: Model, free: Sequence[str], name: str, length: float
) -> list[Trial]:
    step = length * _STEPS[name] * (model["u0"] if name == "u0" else 1)
    others, ends = _without(free, name, "rho"), []
    for _ in range(_STEP_COUNT):
        try:
            model = trials.fit(
                _moved(trials, model, others, name, step), others, _STEP_EVALUATIONS
            ).model
        except ValueError:  # the last step left the range of a parameter, such as u1
            break
        ends.append(trials.fit(model, free, _TRIAL_EVALUATIONS))
    return spread_out(ranked(ends))


def _moved(trials: Trials, model: Model, others: Sequence[str], name: str, step: float) -> Model:
    """Change one parameter, and the others so as to disturb the residuals least."""
    names = (*others, name)
    rates = [model[each] if each in LOGARITHMIC else 1.0 for each in names]
    jacobian = trials.linearise(names, model).jacobian * rates
    following = np.linalg.lstsq(jacobian[:, :-1], -step * jacobian[:, -1], rcond=None)[0]
    moved = dict(model)
    for each, change in zip(names, [*following.tolist(), step], strict=True):
        if each in LOGARITHMIC:
            moved[each] *= math.exp(min(max(change, -1), 1))
        else:
            moved[each] += change
    return moved


def _without(free: Sequence[str], *fixed: str) -> tuple[str, ...]:
    return tuple(name for name in free if name not in fixed)
