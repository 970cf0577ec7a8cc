"""Which binary lenses are reported, and their fits to all the data."""

from __future__ import annotations

from dataclasses import replace

from .._event import Event
from .._fit import ModelFit
from .._grid.distinct import merged, spread_out
from .._grid.refine import final_fit
from .._grid.starts import Model
from .._grid.trials import Trial
from .single import TRIAL_OPTIONS
from .tournament import Tournament
from .verdict import NEEDED, noise_scale

# Beside the partners of the best model.
_MOST_RIVALS = 8


def final_models(event: Event, tournament: Tournament, single: ModelFit) -> list[ModelFit]:
    """Return the best model, its close rivals, and its degenerate partners."""
    trials = tournament.run()
    partners = tournament.partners(trials[0].model)
    best = result_of(event, trials[0].model, tournament.free)
    window = NEEDED * noise_scale(event, best.chi2)
    rivals = [t for t in spread_out(trials, _MOST_RIVALS) if t.chi2 < trials[0].chi2 + window]
    # A partner that explains less than half of the anomaly mimics nothing.
    reach = trials[0].chi2 + max((single.chi2 - best.chi2) / 2, window)
    others = rivals + partners + _best_of_each_class(trials + partners)
    chosen = spread_out(
        [trials[0], *sorted((t for t in others if t.chi2 < reach), key=lambda t: t.chi2)]
    )
    return merged(event, [best, *(result_of(event, t.model, tournament.free) for t in chosen[1:])])


def result_of(event: Event, model: Model, free: tuple[str, ...]) -> ModelFit:
    """Fit a trial's model to the end, at the default tolerance."""
    fit = final_fit(event, _without_options(model) | {"threads": 1}, free)
    return replace(fit, model=_without_options(fit.model))


def _without_options(model: Model) -> Model:
    return {name: value for name, value in model.items() if name not in TRIAL_OPTIONS}


def _best_of_each_class(trials: list[Trial]) -> list[Trial]:
    """The classes are close and wide, each with either sign of u0."""
    worst_first = sorted(trials, key=lambda trial: -trial.chi2)
    return list({(t.model["s"] > 1, t.model["u0"] < 0): t for t in worst_first}.values())
