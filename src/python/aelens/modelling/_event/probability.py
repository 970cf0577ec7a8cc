"""The posterior of an event's model, in the forms that samplers take."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Mapping
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Doubles, as_doubles
from .._fit import Pairs, prior_chi2, quiet_angles

# A model that is not given a start is tried at this many draws from the prior.
_DRAWS = 100


class _Prior(NamedTuple):
    """Of one parameter."""

    name: str
    low: float
    high: float
    gaussian: tuple[float, float] | None
    log_uniform: bool

    @property
    def is_proper(self) -> bool:
        return self.gaussian is not None or math.isfinite(self.high - self.low)

    def quantile(self, share: float) -> float:
        if not self.is_proper:
            raise ValueError(f"{self.name} needs two bounds or a Gaussian prior to be drawn from")
        if self.gaussian:
            mean, sigma = self.gaussian
            ends = (self.low - mean) / sigma, (self.high - mean) / sigma
            value = mean + sigma * _normal_quantile(*ends, share)
        elif self.log_uniform:
            value = self.low * (self.high / self.low) ** share
        else:
            value = self.low + share * (self.high - self.low)
        return min(max(value, self.low), self.high)


class LogProbability:
    """The logarithm of the posterior, up to a constant, from `Event.log_probability`.

    Call it with the values of the `free` parameters, in order. It gives -inf outside the bounds
    and for a model that does not exist. It holds its event, may be shared by threads, and pickles.
    """

    def __init__(
        self,
        chi2: Callable[..., float],
        free: tuple[str, ...],
        model: Mapping[str, Any],
        bounds: Pairs,
        priors: Pairs,
        log_uniform: Iterable[str],
    ) -> None:
        self.free = free
        self._chi2, self._model, self._gaussians = chi2, dict(model), priors
        if isinstance(log_uniform, str):
            raise TypeError(f"give log_uniform as a list of names, not as {log_uniform!r:.80}")
        logarithmic = list(log_uniform)
        for name in logarithmic:
            if name in priors or not bounds.get(name, (0, 0))[0] > 0:
                raise ValueError(
                    f"{name} is in log_uniform, so it needs a lower bound above 0 and no prior"
                )
        unbounded = -math.inf, math.inf
        self._priors = [
            _Prior(name, *bounds.get(name, unbounded), priors.get(name), name in logarithmic)
            for name in free
        ]
        for prior in self._priors:
            if prior.gaussian:
                prior.quantile(0.5)
        self._try_a_model()

    def __call__(self, x: ArrayLike) -> float:
        model = self.model(x)
        prior = self._log_prior(model)
        return prior if prior == -math.inf else prior + self._log_likelihood(model)

    def __repr__(self) -> str:
        return f"<LogProbability of {', '.join(self.free)}>"

    def log_likelihood(self, x: ArrayLike) -> float:
        """Return -chi2 / 2 at the best fluxes, or -inf for a model that does not exist."""
        return self._log_likelihood(self.model(x))

    def log_prior(self, x: ArrayLike) -> float:
        """Return the logarithm of the prior, up to a constant."""
        return self._log_prior(self.model(x))

    def prior_transform(self, cube: ArrayLike) -> Doubles:
        """Map a point of the unit cube to the prior, as nested samplers ask."""
        shares = self._values("cube", cube)
        if not all(0 <= share <= 1 for share in shares):
            raise ValueError(f"cube must hold numbers from 0 to 1, not {shares}")
        return np.array(list(map(_Prior.quantile, self._priors, shares)))

    def model(self, x: ArrayLike) -> dict[str, Any]:
        """Return the keywords of a sample's model."""
        return self._model | dict(zip(self.free, self._values("x", x), strict=True))

    def _values(self, name: str, given: ArrayLike) -> list[float]:
        values = as_doubles(name, given)
        if values.shape != (len(self.free),):
            raise ValueError(
                f"{name} must hold a value for each of {', '.join(self.free)}, but its shape is "
                f"{values.shape}"
            )
        return list(values.tolist())

    def _log_prior(self, model: Mapping[str, Any]) -> float:
        total = -prior_chi2(self._gaussians, model) / 2
        for name, low, high, _, log_uniform in self._priors:
            if not (low <= model[name] <= high and math.isfinite(model[name])):
                return -math.inf
            if log_uniform:
                total -= math.log(model[name])
        return total

    def _log_likelihood(self, model: Mapping[str, Any]) -> float:
        try:
            return -self._chi2_of(model) / 2
        except ValueError:
            return -math.inf

    def _chi2_of(self, model: Mapping[str, Any]) -> float:
        # A sampler's pool already fills the cores.
        return self._chi2(**{"threads": 1, **quiet_angles(model)})

    def _try_a_model(self) -> None:
        """Raise now for a fault in the fixed keywords, which would give -inf everywhere."""
        drawn = [prior for prior in self._priors if self._model.get(prior.name) is None]
        for prior in drawn:
            if not prior.is_proper:
                raise ValueError(f"{prior.name} is free, so it needs a value, bounds or a prior")
        draws = np.random.default_rng(0).random((_DRAWS if drawn else 1, len(drawn))).tolist()
        for shares in draws:
            values = {p.name: p.quantile(share) for p, share in zip(drawn, shares, strict=True)}
            try:
                self._chi2_of(self._model | values)
            except ValueError:
                if shares is draws[-1]:
                    raise
            else:
                return


def _normal_quantile(low: float, high: float, share: float) -> float:
    """Of the standard normal distribution between two bounds."""
    if low + high > 0:  # the lower tail keeps its digits
        return -_normal_quantile(-high, -low, 1 - share)
    start, end = (math.erfc(-bound / math.sqrt(2)) / 2 for bound in (low, high))
    if end < sys.float_info.min:
        raise ValueError("a Gaussian prior lies too many sigma outside its parameter's bounds")
    below = min(max(start + share * (end - start), sys.float_info.min), math.nextafter(1, 0))
    return NormalDist().inv_cdf(below)
