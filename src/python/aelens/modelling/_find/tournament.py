"""The search for binary lenses: many starts, of which ever fewer get ever longer fits."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._event import Event
from .._grid.distinct import spread_out
from .._grid.refine import explore, resizing_jobs
from .._grid.search import cell_tasks
from .._grid.stages import Stages
from .._grid.starts import Model
from .._grid.trials import Job, Trial, ranked
from . import cells
from .anchored import HEAVIEST_PLANET, anchored_job
from .anomalies import Anomaly
from .chords import chord_jobs
from .moments import moments
from .partners import degenerate, host_of, lookalikes, mirrored
from .planets import planet_jobs
from .single import PARALLAX, brightens, has_parallax
from .survey import Survey, anomalies_of

STATIC = ("s", "q", "rho", "t0", "u0", "tE", "alpha")


class _Heat(NamedTuple):
    entries: int
    evaluations: int
    is_fine: bool


# The first heat takes its entries from each family of starts.
_HEATS = (_Heat(100, 20, False), _Heat(60, 30, False), _Heat(25, 25, True), _Heat(10, 80, True))
# These many of the best models are challenged by their lookalikes, for as long as that gains.
_LEADERS, _MOST_ROUNDS, _LEAST_GAIN = 4, 5, 1.0
# Further grids are drawn while the best model leaves an anomaly of these many standard errors,
# which is more than a lone outlier counts for.
_MOST_RETRIES, _WORTH_A_RETRY = 2, 6.0


class Tournament:
    """Its trials have the chi2 of the survey's fine data."""

    def __init__(self, stages: Stages, event: Event, survey: Survey) -> None:
        self._stages, self._event, self._survey = stages, event, survey
        self.free = (*STATIC, *PARALLAX) if has_parallax(event) else STATIC
        self._challenged: list[Trial] = []

    def run(self) -> list[Trial]:
        """Return distinct trials, the best first."""
        survey = self._survey
        found = moments(survey.fine, survey.hosts[0], survey.anomalies[0])
        search = cells.PathSearch(survey.coarse, survey.hosts, found)
        planets = self._planets(zip(survey.hosts, survey.anomalies, strict=True))
        trials = self._improved(self._heats(planets, self._grid(search)))
        for seed in range(1, _MOST_RETRIES + 1):
            best = trials[0]
            left = anomalies_of(self._event, best.model)
            if abs(left[0].significance) < _WORTH_A_RETRY:
                break
            jobs = cells.further_jobs(
                survey.hosts, moments(survey.fine, survey.hosts[0], left), seed
            )
            grid = self._stages.run_jobs("Another grid", survey.coarse, jobs)
            planets = self._planets([(_single(best.model), left)])
            trials = self._improved(ranked(trials + self._heats(planets, grid)))
            if trials[0].chi2 > best.chi2 - _LEAST_GAIN:
                break
        return trials

    def partners(self, model: Model) -> list[Trial]:
        """Return where the fits from a model's known degeneracies end."""
        trials = self._fit("Degenerate partners", _HEATS[1], self._degenerate(model))
        return self._fit("Refining the partners", _HEATS[-1], _models(trials))

    def _planets(self, hosts: Iterable[tuple[Model, Sequence[Anomaly]]]) -> list[Trial]:
        coarse = self._survey.coarse
        jobs: list[Job] = []
        for host, anomalies in hosts:
            jobs += planet_jobs(coarse, host, anomalies, STATIC)
            jobs += chord_jobs(coarse, host, moments(self._survey.fine, host, ()), STATIC)
        return self._stages.run_jobs("Planets at the anomalies", coarse, jobs)

    def _grid(self, search: cells.PathSearch) -> list[Trial]:
        total = math.prod(map(len, cells.AXES.values()))
        self._stages.run_cells(search, cell_tasks(cells.AXES), total, "Grid of binary lenses")
        done = [cell for _, cell in sorted(self._stages.cells.items()) if cell.error is None]
        return ranked(Trial(cell.chi2, cell.model) for cell in done)

    def _heats(self, *families: list[Trial]) -> list[Trial]:
        models = [t.model for each in families for t in spread_out(each, _HEATS[0].entries, 1.0)]
        if has_parallax(self._event):
            models += [mirrored(model) for model in models]
        trials = self._fit(_round(1), _HEATS[0], models)
        for number, heat in enumerate(_HEATS[1:], 2):
            trials = self._fit(_round(number), heat, _models(trials, heat.entries))
        if not trials:
            raise RuntimeError("no fit of a binary lens succeeded")
        return trials

    def _improved(self, trials: list[Trial]) -> list[Trial]:
        for _ in range(_MOST_ROUNDS):
            known = len(self._challenged)
            leaders = spread_out(self._challenged + spread_out(trials, _LEADERS, 1.0))[known:]
            if not leaders:
                break
            self._challenged += leaders
            before, trials = trials[0], spread_out(ranked(trials + self._challengers(leaders)))
            if trials[0].chi2 > before.chi2 - _LEAST_GAIN:
                break
        return spread_out(explore(self._stages, self._survey.fine, spread_out(trials), self.free))

    def _challengers(self, leaders: list[Trial]) -> list[Trial]:
        models = [trial.model for trial in leaders]
        starts = [start for m in models for start in self._degenerate(m) + lookalikes(m)]
        if models[0]["q"] < HEAVIEST_PLANET:
            # No single lens that was fitted beside the anomaly is as good a host as this.
            host = _single(models[0])
            planets = self._planets([(host, anomalies_of(self._event, host))])
            starts += _models(planets, _HEATS[2].entries)
        trials = self._fit("Similar models", _HEATS[1], starts)
        trials = self._fit("Refining similar models", _HEATS[2], _models(trials, _HEATS[2].entries))
        jobs = [job for model in models for job in resizing_jobs(model, self.free)]
        trials = ranked(
            trials + self._stages.run_jobs("Sizing the source", self._survey.fine, jobs)
        )
        starts = _models(trials, _HEATS[3].entries) + models
        return self._fit("Refining the best", _HEATS[3], starts)

    def _degenerate(self, model: Model) -> list[Model]:
        anomalies = anomalies_of(self._survey.fine, _single(model))
        return degenerate(self._survey.fine, model, [anomaly.time for anomaly in anomalies[:2]])

    def _fit(self, label: str, heat: _Heat, models: list[Model]) -> list[Trial]:
        """A model that fits only upside down is left out, unless all do."""
        event = self._survey.fine if heat.is_fine else self._survey.coarse
        jobs = [anchored_job(model, self.free, heat.evaluations) for model in models]
        trials = self._stages.run_jobs(label, event, jobs)
        return [trial for trial in trials if brightens(event, trial.model)] or trials


def _round(number: int) -> str:
    return f"Fitting, round {number} of {len(_HEATS)}"


def _single(model: Model) -> Model:
    return host_of(model) | {"q": 0.0, "rho": 0.0}


def _models(trials: list[Trial], count: int | None = None) -> list[Model]:
    return [trial.model for trial in spread_out(trials, count, 0.5)]
