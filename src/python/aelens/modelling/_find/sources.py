"""Two sources behind a single lens, which can mimic a planet's bump."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from .._event import Event
from .._fit import ModelFit
from .._grid.stages import Stages
from .._grid.starts import Model
from .._grid.trials import fit_job
from .anomalies import quiet_fluxes
from .finals import result_of
from .single import PARALLAX, PATH, brightens, has_parallax
from .survey import Survey

_SECOND = ("t0_2", "u0_2", "flux_ratio")
MOST_FREE = (*PATH, *_SECOND, "rho", "rho_2")
_SHORT, _LONG, _FINALISTS = 15, 80, 4
# One more parameter must gain this much in chi2. Chance does so once in 20 times.
_WORTH_A_PARAMETER = 4.0


def two_sources(stages: Stages, event: Event, survey: Survey) -> ModelFit:
    """Return the best model. Each source has a size only if the data show it."""
    fine, moving = survey.fine, PARALLAX if has_parallax(event) else ()
    points = (*PATH, *_SECOND, *moving)
    starts = list(_starts(survey))
    if moving:
        signs = itertools.product(starts, (1, -1), (1, -1))
        starts = [s | {"u0": a * s["u0"], "u0_2": b * s["u0_2"]} for s, a, b in signs]
    trials = stages.run_jobs("Two sources", fine, [fit_job(s, points, _SHORT) for s in starts])
    trials = [trial for trial in trials if brightens(fine, trial.model)] or trials
    jobs = [
        fit_job(model, (*points, *_sized(model)), _LONG)
        for trial in trials[:_FINALISTS]
        for model in _with_sizes(trial.model, survey)
    ]
    trials = stages.run_jobs("Sizing both sources", fine, jobs)
    best = min(trials, key=lambda t: t.chi2 + _WORTH_A_PARAMETER * len(_sized(t.model))).model
    return _with_colours(event, result_of(event, best, (*points, *_sized(best))))


def _starts(survey: Survey) -> Iterator[Model]:
    """The second source peaks in an anomaly, as high as the first or far lower."""
    for host, anomalies in zip(survey.hosts, survey.anomalies, strict=True):
        for anomaly, width, height in itertools.product(anomalies, (0.15, 0.6), (0.05, 0.5)):
            u0 = min(width * anomaly.duration / host["tE"], 1.0)
            ratio = height * u0 / min(max(abs(host["u0"]), 0.01), 1)
            # A dip may lie between the two sources' peaks.
            sides = (0,) if anomaly.significance > 0 else (-1, 1)
            for t0 in (anomaly.time + side * anomaly.duration for side in sides):
                yield host | {"t0_2": t0, "u0_2": u0, "rho_2": 0.0, "flux_ratio": ratio}


def _with_sizes(model: Model, survey: Survey) -> Iterator[Model]:
    """A point source that stands in for a disc passes so close that u0 says little of the size."""
    first = {"rho": 1.5 * abs(model["u0"]) + 1e-4}
    seconds = [{"rho_2": 1.5 * abs(model["u0_2"]) + 1e-4}]
    anomalies = [anomaly for each in survey.anomalies for anomaly in each]
    near = [each for each in anomalies if abs(each.time - model["t0_2"]) < each.duration]
    if near:
        rho = max(near, key=lambda each: each.significance).duration / 2 / model["tE"]
        seconds += [{"rho_2": size * rho, "u0_2": 0.3 * size * rho} for size in (1.0, 0.3)]
    for change in ({}, first, *seconds, *(first | second for second in seconds)):
        yield model | change


def _sized(model: Model) -> list[str]:
    return [name for name in ("rho", "rho_2") if model[name]]


def _with_colours(event: Event, fit: ModelFit) -> ModelFit:
    """Let each data set have its own flux ratio, if that is better and none turns negative."""
    if len(event.data) == 1:
        return fit
    model = {name: value for name, value in fit.model.items() if name != "flux_ratio"}
    other = result_of(event, model, tuple(name for name in fit.free if name in model))
    is_real = all(min(each.source_fluxes) >= 0 for each in quiet_fluxes(event, other.model))
    is_better = other.chi2 < fit.chi2 - _WORTH_A_PARAMETER * (len(event.data) - 1)
    return other if is_real and is_better else fit
