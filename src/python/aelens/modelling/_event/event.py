"""An event's data beside a model: chi2, fits and all that follows from them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Doubles, as_doubles
from ..._fluxes import FluxBounds, FluxFit, flux_fit
from ..._light_curve import warn_of_angles
from ..._photometry import Photometry
from ..._status import report, warn
from ..._units import model_without_units
from .._fit import (
    Fitter,
    GivenPairs,
    Linearised,
    ModelFit,
    check_model,
    checked_bounds,
    checked_priors,
    prior_chi2,
    quiet_angles,
    with_priors,
)
from . import cleaning, outliers
from .astrometry import fault_in_direction
from .comparison import Fluxes, Model, best_fluxes, compare, curves_of, flux_count, mixed_curve
from .data_sets import DataSets
from .effects import fault_in_free
from .probability import LogProbability


class Event(DataSets):
    """The data of one event: photometry, in sets that each get their own fluxes, and astrometry.

    Every method takes the model, and options such as `rel_tol`, as the keywords of `light_curve`.
    An event keeps a copy of its data, may be shared by threads, and pickles.

    A second source gets a flux of its own in each data set, unless there is a `flux_ratio`.

    A keyword is one value for all the photometry, or a list with a value or None for each set.

    Parameters
    ----------
    data
        A list of data sets, each `(t, flux, flux_error)` as `read_photometry` returns it.
    u1, bands
        Limb darkening: a linear coefficient or a `Darkening`.
    parallax
        A list with the `Parallax` of each data set.
    u1_2, bands_2, flux_ratio
        A second source's darkening, and its flux over the first one's.
    blend_flux, min_blend_flux, min_source_flux
        A fixed blend, and lower bounds such as 0, as in `fit_fluxes`.
    astrometry
        An `Astrometry`, or a list of them. They follow the photometry in `residuals` and `changes`.
    """

    def magnifications(self, **model: Any) -> list[Doubles]:
        """Return the magnifications at the epochs of each data set.

        Two sources are mixed as that set's best fluxes say, unless `source` chooses one.
        """
        return [mixed_curve(*each) for each in self._curves(model)]

    def fit_fluxes(self, **model: Any) -> list[FluxFit]:
        """Return the best fluxes of each data set, with its chi2 and residuals."""
        spaces = [np.empty(data.t.size) for data in self._data]
        fits = zip(self._fit_each(model, spaces), spaces, strict=True)
        return [flux_fit(*fit, residuals) for fit, residuals in fits]

    def chi2(self, **model: Any) -> float:
        """Return the chi2 of all the data, at the best fluxes."""
        chi2 = sum([fit.chi2 for fit in self._fit_each(model, [None] * len(self._data))])
        if self._astrometry:
            chi2 += self._fit_positions(model, [np.empty(2 * a.t.size) for a in self._astrometry])
        return chi2

    def residuals(self, **model: Any) -> Doubles:
        """Return (flux - model) / flux_error at the best fluxes, one data set after another.

        Each `Astrometry` follows, with (position - model) / error to the north and then the east.
        """
        residuals, parts = self._new_residuals()
        self._fit_each(model, parts)
        if self._astrometry:
            self._fit_positions(model, parts[len(self._data) :])
        return residuals

    def jacobian(self, names: Iterable[str], /, **model: Any) -> Doubles:
        """Return the derivatives of `residuals`, with a column for each parameter in `names`."""
        warn_of_angles(model)
        found = self._linearise(as_names(names), model)
        report(0 if found.accurate else 1)
        return found.jacobian

    def fit(
        self,
        free: Iterable[str],
        /,
        *,
        bounds: GivenPairs | None = None,
        priors: GivenPairs | None = None,
        max_evaluations: int = 500,
        **model: Any,
    ) -> ModelFit:
        """Vary the parameters named in `free`, from `model` down to the nearest minimum of chi2.

        This is SciPy's Levenberg-Marquardt method with the library's derivatives. Sizes, ratios,
        tE and xi_period vary by their logarithms, so a free one must start above 0. The result has
        `converged` only at a minimum inside the domain; otherwise its `message` says why not. An
        `AccuracyWarning` concerns the final model only, as does a RuntimeWarning that it is
        constant over a data set, or that its two sources cannot be told apart there.

        Parameters
        ----------
        bounds
            `{name: (low, high)}`, with None for no bound. The result's `at_bounds` names the
            parameters that end on one.
        priors
            `{name: (mean, sigma)}`. Each adds ((value - mean) / sigma)^2 to what is minimised;
            angles are not wrapped.
        """
        names = as_names(free)
        ranges, gaussians = checked_bounds(bounds, names), checked_priors(priors, names)
        self._check_size([name for name in names if name not in gaussians], model)
        if fault := self._fault_in_free(names, model):
            raise ValueError(fault)
        warn_of_angles(model)
        linearise = with_priors(self._linearise, gaussians)
        fitter = Fitter(linearise, names, model_without_units(model), max_evaluations, ranges)
        fit = fitter.finish()
        report(0 if fitter.accurate else 1)
        self._warn_if_constant(self._linearise((), fit.model), fit.model["t0"])
        if self._astrometry and (fault := fault_in_direction(fit)):
            fit = replace(fit, converged=False, message=fault)
        penalty = prior_chi2(gaussians, fit.model)
        return replace(fit, chi2=fit.chi2 - penalty, prior_chi2=penalty)

    def log_probability(
        self,
        free: Iterable[str],
        /,
        *,
        bounds: GivenPairs | None = None,
        priors: GivenPairs | None = None,
        log_uniform: Iterable[str] = (),
        **model: Any,
    ) -> LogProbability:
        """Return the posterior of the parameters in `free`, for a sampler such as emcee or dynesty.

        `bounds` and `priors` are as in `fit`. Otherwise a prior is flat, or flat in the logarithm
        for the names in `log_uniform`. The fluxes take their best values. A free parameter with two
        bounds or a Gaussian prior needs no value in `model`, and `threads` defaults to 1.
        """
        names = as_names(free)
        ranges, gaussians = checked_bounds(bounds, names), checked_priors(priors, names)
        given = {name: model[name] for name in names if model.get(name) is not None}
        if fault := self._fault_in_free(names, model | dict.fromkeys(names, 1.0) | given):
            raise ValueError(fault)
        warn_of_angles(model)
        plain = model_without_units(model)
        return LogProbability(self.chi2, names, plain, ranges, gaussians, log_uniform)

    def rescale_errors(
        self,
        fit: ModelFit | Model | None = None,
        /,
        *,
        factors: ArrayLike | None = None,
        floor: ArrayLike = 0.0,
    ) -> Event:
        """Return the event with errors of `factor * hypot(error, floor)`; see its `changes`.

        Mask any outliers first, and fit again afterwards.

        Parameters
        ----------
        fit
            A `ModelFit` or a model. Each data set gets the factor that makes its chi2 equal its
            degrees of freedom: its points, less its fluxes and its share of a fit's free
            parameters. With fewer than five of those it keeps the factor 1, with a RuntimeWarning.
        factors
            In place of `fit`: one for all data sets, or one for each.
        floor
            In magnitudes, for all the photometry or each set. Difference fluxes have no use for it.
        """
        if (fit is None) == (factors is None):
            raise TypeError("rescale_errors() needs either a fit or factors")
        count = len(self._changes)
        floored = self._rescaled([1.0] * count, cleaning.checked_floors(floor, len(self._data)))
        if fit is not None:
            factors = floored._factors_for(fit)
        return floored._rescaled(cleaning.checked_factors(factors, count), [0.0] * len(self._data))

    def mask_outliers(self, fit: ModelFit | Model, /, *, sigma: float = 5.0) -> Event:
        """Return the event without its outliers from a `ModelFit` or a model; see its `changes`.

        A point is far if it is more than `sigma` from the model at the fluxes that fit the other
        points, in its own error or, if that is larger, its data set's robust scatter. A far point
        is masked, unless it may be a real signal:

        - the point before or after it, in its own data set or among all, lies more than 2.5 sigma
          to the same side; or
        - the model departs from a single lens there, by over ten times the point's residual.

        Astrometry is left as it is.
        """
        model, sigma = _model_of(fit), as_doubles("sigma", sigma).item()
        if not 0 < sigma < math.inf:
            raise ValueError(f"sigma must be positive and finite, not {sigma}")
        deviations = [
            outliers.measure(*each, {**model, **own}, sigma)
            for each, own in zip(self._curves(model), self._settings, strict=True)
        ]
        return self._masked(outliers.judge(deviations, sigma))

    def _check_size(self, free: Sequence[str], model: Model | None = None) -> None:
        """The fluxes of a data set use up as many of its points."""
        fluxes = zip(self._data, self._flux_counts(model or {}), strict=True)
        spare = sum(max(data.t.size - count, 0) for data, count in fluxes)
        if spare + sum(2 * data.t.size for data in self._astrometry) < len(free):
            raise ValueError("there are fewer points than unknowns, with the fluxes of each set")

    def _flux_counts(self, model: Model) -> list[int]:
        sets = zip(self._settings, self._bounds, strict=True)
        return [flux_count(own, bounds, model) for own, bounds in sets]

    def _fault_in_free(self, free: Sequence[str], model: Model) -> str:
        sets = [{**model, **own} for own in self._all_settings()]
        return fault_in_free(free, sets, bool(self._astrometry))

    def _warn_if_constant(self, linearised: Linearised, t0: float) -> None:
        """The usual cause is a mix of full and shortened Julian dates."""
        for number, data in enumerate(self._data):
            if linearised.constant[number]:
                warn(
                    f"the magnification is constant over data set {number}, so it constrains "
                    f"nothing: its times run from {data.t.min():.10g} to {data.t.max():.10g}, "
                    f"and t0 is {t0:.10g}",
                    RuntimeWarning,
                )
        for number in np.flatnonzero(linearised.confounded).tolist():
            warn(
                f"the two sources cannot be told apart in data set {number}, so its fluxes are one "
                "choice among many that fit as well",
                RuntimeWarning,
            )

    def _linearise(self, names: Sequence[str], model: Model) -> Linearised:
        """Evaluate without warnings, which a fit's trial steps do not deserve."""
        names, model = tuple(names), quiet_angles(model)
        residuals, parts = self._new_residuals()
        sets = zip(self._data, self._settings, self._bounds, parts, strict=False)
        found = [compare(data, own, bounds, names, model, part) for data, own, bounds, part in sets]
        for positions, part in zip(self._astrometry, parts[len(found) :], strict=True):
            found.append(positions._compare(names, model, part))
        chi2, slopes, accurate, constant, confounded = zip(*found, strict=True)
        jacobian = (slopes[0] if len(slopes) == 1 else np.concatenate(slopes, axis=1)).T
        return Linearised(sum(chi2), residuals, jacobian, all(accurate), constant, confounded)

    def _curves(
        self, model: Model
    ) -> Iterator[tuple[Photometry, FluxBounds | None, list[Doubles]]]:
        for data, own, bounds in zip(self._data, self._settings, self._bounds, strict=True):
            yield data, bounds, curves_of(data.t, own, model)

    def _fit_each(self, model: Model, residuals: Sequence[Doubles | None]) -> list[Fluxes]:
        """Return each data set's fluxes and chi2, and fill in the residuals that are given."""
        sets = zip(self._curves(model), residuals, strict=False)
        return [best_fluxes(*each, space) for each, space in sets]

    def _fit_positions(self, model: Model, residuals: Sequence[Doubles]) -> float:
        """Return the chi2 of the astrometry, and fill in its residuals."""
        warn_of_angles(model)
        sets = zip(self._astrometry, residuals, strict=True)
        found = [positions._compare((), model, space) for positions, space in sets]
        report(0 if all(each.accurate for each in found) else 1)
        return sum(each.chi2 for each in found)

    def _factors_for(self, fit: ModelFit | Model) -> list[float]:
        model = _model_of(fit)
        residuals = self.residuals(**model)
        free = fit.free if isinstance(fit, ModelFit) else ()
        freedom = 1 - cleaning.leverages(self._linearise(free, model).jacobian)
        fluxes = self._flux_counts(model) + [0] * len(self._astrometry)
        return [
            cleaning.factor_for(f"data set {i}", residuals[part], freedom[part].sum() - fluxes[i])
            for i, part in enumerate(self._parts)
        ]


def as_event(event: Event | Photometry | Iterable[Sequence[ArrayLike]]) -> Event:
    return event if isinstance(event, Event) else Event(event)


def as_names(names: Iterable[str]) -> tuple[str, ...]:
    if isinstance(names, str):
        raise TypeError(f"give the parameters as a list of names, not as the string {names!r:.80}")
    result = tuple(names)
    if not result or len(set(result)) < len(result):
        raise ValueError(f"name at least one parameter, and each only once, not {result}")
    return result


def _model_of(fit: ModelFit | Model) -> Model:
    if isinstance(fit, ModelFit):
        return fit.model
    check_model("the model", fit)
    return fit
