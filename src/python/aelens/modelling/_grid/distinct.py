"""Which models are one solution.

One light curve has several names: alpha and alpha + 2 pi, the masses swapped, and the path's mirror
image. And fits that share a minimum end at different places on its floor.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..._parameters import ANGLES, TABLE
from .._event import Event
from .._fit import LOGARITHMIC, ModelFit
from .starts import Model
from .trials import Trial

# With any other parameter, or option, a mirror image or a swap may change the light curve.
_PLAIN = {"s", "q", "rho", "t0", "u0", "tE", "alpha", "u1", "u2", "law", "bands"}
_PLAIN |= {"rel_tol", "abs_tol", "threads", "isa", "shortcut"}
_PARALLAX = ("piEN", "piEE")

# Two fits are one solution if a path between them rises by less than this above the higher.
_RIDGE = 1.0
# Where along the line between them that is tested, and in how many steps down to the floor.
_STATIONS, _STEPS_ACROSS = (0.5, 0.25, 0.75), 4
# Fits are compared only within this `_distance`. Within the lower one, no paper would part them.
_COMPARED, _ALIKE = 12.0, 0.1


def standard_form(model: Model, free: Sequence[str]) -> Model:
    """Return the same light curve with alpha wrapped, and with q <= 1 and u0 >= 0 if it can be."""
    model = dict(model)
    others = {name for name in model if name not in _PLAIN}
    if others <= set(_PARALLAX) and "alpha" in free:
        if model["q"] > 1 and "q" in free:
            model.update(q=1 / model["q"], alpha=model["alpha"] + math.pi)
        if model["u0"] < 0 and "u0" in free and not others:
            model.update(u0=-model["u0"], alpha=-model["alpha"])
    model["alpha"] = _wrapped(model["alpha"])
    return model


def spread_out(trials: Iterable[Trial], count: int | None = None, gap: float = 0.2) -> list[Trial]:
    """Return up to `count` of the ranked trials, leaving out any within `gap` of a better one."""
    kept: list[Trial] = []
    for trial in trials:
        if len(kept) == count:
            break
        model = standard_form(trial.model, ("q", "u0", "alpha"))
        if all(_distance(model, other.model) > gap for other in kept):
            kept.append(Trial(trial.chi2, model))
    return kept


def merged(event: Event, fits: Iterable[ModelFit]) -> list[ModelFit]:
    """Return the best fit of each solution in its standard form, the best first."""
    kept: list[ModelFit] = []
    for fit in sorted(map(in_standard_form, fits), key=lambda fit: fit.chi2):
        if not any(_is_one_solution(event, better, fit) for better in kept):
            kept.append(fit)
    return kept


def in_standard_form(fit: ModelFit) -> ModelFit:
    """The covariance follows the parameters."""
    old, new = fit.model, standard_form(fit.model, fit.free)
    mirror = -1.0 if new["u0"] != old["u0"] else 1.0
    swap = -(new["q"] ** 2) if new["q"] != old["q"] else 1.0
    rates = np.array([{"u0": mirror, "alpha": mirror, "q": swap}.get(n, 1.0) for n in fit.free])
    return replace(fit, model=new, covariance=fit.covariance * np.outer(rates, rates))


def _wrapped(alpha: float) -> float:
    return alpha % math.tau % math.tau  # as a tiny negative angle first rounds to a whole turn


def _distance(one: Model, other: Model) -> float:
    """Return how unlike two models are. At 1, fits from them are likely to part."""
    if "piEN" in one and one["u0"] * other["u0"] < 0:
        return math.inf
    # A planet's inner and outer solutions are only about sqrt(q) apart in s.
    size = min(max(math.sqrt(min(one["q"], other["q"])), 1e-3), 0.1)
    return max(
        abs(math.log(one["s"] / other["s"])) / size,
        abs(math.log(one["q"] / other["q"])) / 0.5,
        abs(math.remainder(one["alpha"] - other["alpha"], math.tau)) / size,
        abs(math.log(one["tE"] / other["tE"])) / 0.3,
        abs(one["t0"] - other["t0"]) / (0.1 * min(one["tE"], other["tE"])),
        *(_difference(name, one, other) for name in one if name not in _PLAIN),
    )


def _difference(name: str, one: Model, other: Model) -> float:
    """Return the part of `_distance` from a parameter beyond those of a static binary."""
    first, second = one[name], other[name]
    if first == second:
        return 0.0
    if name in _PARALLAX:
        return float(abs(first - second) / 0.3)
    if name in ANGLES:
        return abs(math.remainder(first - second, math.tau)) / 0.1
    if name in TABLE and TABLE[name].is_date:
        return float(abs(first - second) / (0.1 * one["tE"]))
    return float(abs(first - second) / (0.05 * (abs(first) + abs(second))))


def _is_one_solution(event: Event, better: ModelFit, worse: ModelFit) -> bool:
    """Return whether no ridge of chi2 parts two fits."""
    model = min(other_names(worse), key=lambda model: _distance(better.model, model))
    distance = _distance(better.model, model)
    if not _ALIKE < distance < _COMPARED:
        return distance <= _ALIKE
    free = better.free
    start = _coordinates(better.model, free)
    line = _coordinates(model, free) - start
    for i in (i for i, name in enumerate(free) if name in ANGLES):
        line[i] = math.remainder(line[i], math.tau)
    level = worse.chi2 + _RIDGE
    return all(_dips_below(event, better, start + f * line, line, level) for f in _STATIONS)


def other_names(fit: ModelFit) -> list[Model]:
    """Near q = 1 or u0 = 0, the ends of one valley may have different standard forms."""
    names = [fit.model]
    if fit.model.keys() <= {*_PLAIN, *_PARALLAX}:
        names.append(fit.model | {"q": 1 / fit.model["q"], "alpha": fit.model["alpha"] + math.pi})
    if fit.model.keys() <= _PLAIN:
        names += [model | {"u0": -model["u0"], "alpha": -model["alpha"]} for model in names]
    return names


def _dips_below(
    event: Event, fit: ModelFit, point: np.ndarray, line: np.ndarray, level: float
) -> bool:
    """A valley bends, so chi2 is lowered from `point` while s, q and alpha keep their advance."""
    free = fit.free
    scales = {"s": 10.0, "q": 2.0, "alpha": 10.0}
    normal = line * np.array([scales.get(name, 0.0) for name in free]) ** 2
    across = np.linalg.svd(normal[np.newaxis])[2][1:].T
    for _ in range(_STEPS_ACROSS):
        values = zip(free, point.tolist(), strict=True)
        model = fit.model | {n: math.exp(v) if n in LOGARITHMIC else v for n, v in values}
        try:
            found = event._linearise(free, model)
        except ValueError:
            return False
        if found.chi2 < level:
            return True
        slopes = found.jacobian * [model[n] if n in LOGARITHMIC else 1.0 for n in free] @ across
        # The unit matrix damps the directions that the data leave open.
        step = np.linalg.solve(slopes.T @ slopes + np.eye(len(free) - 1), -found.residuals @ slopes)
        point = point + across @ step / max(np.abs(step).max(), 1.0)
    return False


def _coordinates(model: Model, free: Sequence[str]) -> np.ndarray:
    return np.array([math.log(model[n]) if n in LOGARITHMIC else model[n] for n in free])
