"""Single lenses, with no guess: the best one, and those that might underlie an anomaly."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from ..._arrays import Doubles
from ..._photometry import Photometry
from .._event import Event
from .._grid.starts import Model
from .._grid.trials import Trial, Trials, ranked
from .anomalies import Anomaly, Residuals, quiet_fluxes
from .condensed import with_errors

# Trials need no more accuracy, and their workers already fill the cores.
TRIAL_OPTIONS: Model = {"rel_tol": 1e-3, "threads": 1}
PATH, PARALLAX = ("t0", "u0", "tE"), ("piEN", "piEE")

_POINT_LENS: Model = {"s": 1.0, "q": 0.0, "rho": 0.0, "alpha": 0.0, **TRIAL_OPTIONS}
_IMPACTS = (0.02, 0.2, 0.9)
_SHORT, _LONG = 8, 60
# Blending can draw a fit off to any tE or u0. A start beyond these leads nowhere.
_LONGEST_TE, _LARGEST_U0 = 300.0, 2.0
_PEAK_WIDTHS = 6.0
_IGNORED = 1e4  # a factor on error bars
# A fit with u0 changed by this factor is kept too, if it costs less than this in chi2.
_BLENDING_FACTOR, _BLENDING_COST = 2.5, 30.0
_PARALLAX_STARTS = (-0.5, 0.0, 0.5)


def has_parallax(event: Event) -> bool:
    return "parallax" in event._settings[0]


def brightens(event: Event, model: Model) -> bool:
    """Return whether the source's flux is positive, in the data sets that can tell."""
    fits = zip(quiet_fluxes(event, model), map(constant_chi2, event.data), strict=True)
    return sum(math.copysign(chi2 - fit.chi2, fit.source_flux) for fit, chi2 in fits) > 0


def constant_chi2(data: Photometry) -> float:
    weights = data.flux_error**-2
    return float(weights @ (data.flux - np.average(data.flux, weights=weights)) ** 2)


def point_lens(event: Event) -> Trial:
    """Fit from the highest rise of each duration. The event is a condensed one."""
    trials = Trials(event)
    starts = [
        _POINT_LENS | {"t0": rise.time, "u0": u0, "tE": min(rise.duration / 3 / u0, _LONGEST_TE)}
        for rise in _rises(event)
        for u0 in _IMPACTS
    ]
    fits = ranked(trials.fit(start, PATH, _SHORT) for start in starts)
    rising = list(itertools.islice((fit for fit in fits if brightens(event, fit.model)), 5))
    best = ranked(trials.fit(fit.model, PATH, _LONG) for fit in rising or fits[:1])[0]
    return Trial(best.chi2, best.model | {"u0": abs(best.model["u0"])})


def is_upside_down(event: Event) -> bool:
    """Return whether a point lens fits far better with the sign of the flux changed."""
    turned = event._with_data([data._replace(flux=-data.flux) for data in event.data])
    fit = point_lens(turned)
    return (
        brightens(turned, fit.model)
        and fit.chi2 < sum(map(constant_chi2, event.data)) / 4 < point_lens(event).chi2
    )


def with_parallax(event: Event, model: Model, free: Sequence[str]) -> list[Trial]:
    """Return the best fit with parallax for each sign of u0, the better first."""
    trials, best = Trials(event), []
    for u0 in (model["u0"], -model["u0"]):
        vectors = itertools.product(_PARALLAX_STARTS, repeat=2)
        starts = [model | {"u0": u0, "piEN": north, "piEE": east} for north, east in vectors]
        fits = ranked(trials.fit(start, (*free, *PARALLAX), 2 * _SHORT) for start in starts)
        best.append(trials.fit(fits[0].model, (*free, *PARALLAX), _LONG))
    return ranked(best)


def single_lens(event: Event, point: Model) -> tuple[Model, tuple[str, ...]]:
    """Return the best single lens and its free parameters, with rho if the data show it."""
    trials = Trials(event)
    best = trials.fit(point, PATH, _LONG)
    free: tuple[str, ...] = PATH
    if has_parallax(event):
        best, free = with_parallax(event, best.model, PATH)[0], (*PATH, *PARALLAX)
    u0 = max(abs(best.model["u0"]), 1e-4)
    sizes = [
        {"rho": u0 * size, "u0": best.model["u0"] * f} for size, f in ((0.7, 1), (1.5, 0.5), (3, 1))
    ]
    disc = ranked(trials.fit(best.model | size, (*free, "rho"), _LONG) for size in sizes)[0]
    # One more parameter gains this much by chance once in 400 times.
    return (disc.model, (*free, "rho")) if disc.chi2 < best.chi2 - 9 else (best.model, free)


def hosts(event: Event, point: Model) -> list[Model]:
    """Return point lenses that fit the data away from an anomaly, the most likely first.

    A plain fit bends towards the anomaly, and may take a wide planet's spike for the event.
    """
    robust_event, robust = _refit(event, point, 6, _outlying)
    found = [robust, _refit(event, point, 3, _in_strongest_anomaly)[1], point]
    if has_parallax(event):
        static = Trials(robust_event).fit(robust, PATH, _LONG)
        moving = with_parallax(robust_event, robust, PATH)
        found += [fit.model for fit in moving if fit.chi2 < static.chi2 - _BLENDING_COST]
    found += _second_peaks(event, point)
    found += _other_blends(robust_event, robust)
    still = dict.fromkeys(PARALLAX, 0.0) if has_parallax(event) else {}
    return _unlike(still | _tamed(robust_event, model) for model in found)


def _rises(event: Event) -> list[Anomaly]:
    deviations = [(d.flux - _baseline(d.flux, d.flux_error)) / d.flux_error for d in event.data]
    weights = [np.median(d.flux_error) / d.flux_error for d in event.data]
    return Residuals(event, deviations, weights).rises()


def _baseline(flux: Doubles, error: Doubles) -> float:
    """Return the flux below which a third of the weight lies."""
    order = flux.argsort()
    weights = np.cumsum(error[order] ** -2)
    return float(flux[order][weights.searchsorted(weights[-1] / 3)])


def _refit(
    event: Event, model: Model, rounds: int, factors: Callable[[Event, Model], list[Doubles]]
) -> tuple[Event, Model]:
    """Fit again and again, with error bars widened according to the last fit."""
    weighted = event
    for _ in range(rounds):
        weighted = _widened(event, factors(event, model))
        model = Trials(weighted).fit(model, PATH, 2 * _SHORT).model
    return weighted, model


def _outlying(event: Event, model: Model) -> list[Doubles]:
    residuals = [fit.residuals for fit in quiet_fluxes(event, model)]
    scale = max(2.0, float(np.median(np.abs(np.concatenate(residuals)))))
    return [np.hypot(1, part / scale) for part in residuals]


def _in_strongest_anomaly(event: Event, model: Model) -> list[Doubles]:
    (anomaly,) = Residuals.of_model(event, model).strongest(1)
    return _within(event, anomaly.time, 1.5 * anomaly.duration)


def _within(event: Event, time: float, reach: float) -> list[Doubles]:
    return [np.where(np.abs(data.t - time) < reach, _IGNORED, 1.0) for data in event.data]


def _second_peaks(event: Event, point: Model) -> Iterator[Model]:
    """Yield fits to what is left without the main peak, if that is another event.

    The plain fit may have stretched to cover both, so the peak's width is also read from the data.
    """
    rise = max(_rises(event), key=lambda rise: rise.significance)
    fitted = 3 * point["tE"] * min(max(abs(point["u0"]), 0.3), 1)
    for time, reach in ((point["t0"], fitted), (rise.time, _PEAK_WIDTHS * rise.duration)):
        rest = _widened(event, _within(event, time, reach))
        other = point_lens(rest)
        gain = Trials(rest).linearise((), point).chi2 - other.chi2
        is_apart = abs(other.model["t0"] - time) > reach / 3 or other.model["tE"] > 3 * point["tE"]
        if gain > _BLENDING_COST and is_apart:
            yield from (
                _tamed(rest, model) for model in (other.model, *_other_blends(rest, other.model))
            )


def _widened(event: Event, factors: Sequence[Doubles]) -> Event:
    return with_errors(event, [d.flux_error * f for d, f in zip(event.data, factors, strict=True)])


def _other_blends(event: Event, model: Model) -> list[Model]:
    level = Trials(event).linearise((), model).chi2 + _BLENDING_COST
    fits = [_at_impact(event, model, model["u0"] * _BLENDING_FACTOR**power) for power in (-1, 1)]
    return [fit.model for fit in fits if fit.chi2 < level]


def _at_impact(event: Event, model: Model, u0: float) -> Trial:
    start = model | {"u0": u0, "tE": model["tE"] * abs(model["u0"] / u0) if u0 else model["tE"]}
    return Trials(event).fit(start, ("t0", "tE"), 2 * _SHORT)


def _tamed(event: Event, model: Model) -> Model:
    if abs(model["u0"]) > _LARGEST_U0:
        model = _at_impact(event, model, math.copysign(1.0, model["u0"])).model
    if model["tE"] > _LONGEST_TE:
        u0 = min(abs(model["u0"]) * model["tE"] / (_LONGEST_TE / 5), 1.0)
        start = model | {"u0": math.copysign(u0, model["u0"]), "tE": _LONGEST_TE / 5}
        model = Trials(event).fit(start, ("t0", "u0"), 2 * _SHORT).model
    return model if "piEN" in model else model | {"u0": abs(model["u0"])}


def _unlike(models: Iterable[Model]) -> list[Model]:
    kept: list[Model] = []
    for model in models:
        if not any(_are_alike(model, other) for other in kept):
            kept.append(model)
    return kept


def _are_alike(one: Model, other: Model) -> bool:
    near = 0.03 * abs(one["u0"])
    return bool(
        abs(one["u0"] - other["u0"]) < near
        and abs(one["t0"] - other["t0"]) < near * one["tE"]
        and abs(one["tE"] / other["tE"] - 1) < 0.03
        and all(one.get(name) == other.get(name) for name in PARALLAX)
    )
