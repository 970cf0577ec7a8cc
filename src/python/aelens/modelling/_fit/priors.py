"""What is known of the free parameters before the data: bounds, and Gaussian priors."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..._arrays import as_doubles
from .surface import Linearise, Linearised

Pairs = dict[str, tuple[float, float]]
GivenPairs = Mapping[str, Sequence[Any]]


def checked_bounds(bounds: GivenPairs | None, free: Sequence[str]) -> Pairs:
    pairs = _pairs("bounds", "(low, high)", bounds, free, (-math.inf, math.inf))
    for name, (low, high) in pairs.items():
        if not low < high:
            raise ValueError(f"the bounds of {name} must have low < high, not {low} and {high}")
    return pairs


def checked_priors(priors: GivenPairs | None, free: Sequence[str]) -> Pairs:
    pairs = _pairs("priors", "(mean, sigma)", priors, free, (math.nan, math.nan))
    for name, (mean, sigma) in pairs.items():
        if not (math.isfinite(mean) and 0 < sigma < math.inf):
            raise ValueError(
                f"the prior of {name} must have a finite mean and a positive, finite sigma, not "
                f"{mean} and {sigma}"
            )
    return pairs


def prior_chi2(priors: Pairs, model: Mapping[str, Any]) -> float:
    pulls = [(model[name] - mean) / sigma for name, (mean, sigma) in priors.items()]
    return float(sum(pull * pull for pull in pulls))


def with_priors(linearise: Linearise, priors: Pairs) -> Linearise:
    """Each prior is one more residual."""
    if not priors:
        return linearise

    def extended(names: Sequence[str], model: Mapping[str, Any]) -> Linearised:
        found = linearise(names, model)
        pulls = [(mean - model[name]) / sigma for name, (mean, sigma) in priors.items()]
        rows = np.array([[-(name == n) / priors[n][1] for n in priors] for name in names])
        return found._replace(
            chi2=found.chi2 + prior_chi2(priors, model),
            residuals=np.append(found.residuals, pulls),
            jacobian=np.concatenate([found.jacobian.T, rows], axis=1).T,
        )

    return extended


def _pairs(
    label: str, form: str, given: GivenPairs | None, free: Sequence[str], absent: Sequence[float]
) -> Pairs:
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise TypeError(f"{label} must be a dictionary of name: {form}, not {given!r:.80}")
    pairs = {}
    for name, pair in given.items():
        if name not in free:
            raise ValueError(f"{label} names {name!r:.80}, which is not free")
        if np.isscalar(pair) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise TypeError(f"{label} must give {name} as {form}, not {pair!r:.80}")
        first, second = (
            default if value is None else as_doubles(name, value).item()
            for value, default in zip(pair, absent, strict=True)
        )
        pairs[name] = first, second
    return pairs
