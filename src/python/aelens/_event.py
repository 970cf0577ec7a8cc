"""The data sets of one event, and their comparison with a model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Doubles, as_doubles, as_fluxes, frozen_copy
from ._darkening import Darkening
from ._fit import Fitter, Linearised, ModelFit
from ._light_curve import light_curve, warn_of_degrees, within_a_turn
from ._parallax import Parallax
from ._photometry import FluxFit, Photometry, fit_fluxes
from ._status import report, warn
from ._units import DAYS, model_without_units

_OF_THE_COMPANION = ("s", "alpha", "ds_dt", "dalpha_dt", "dsz_dt", "sz", "semi_major")


class Event:
    """Photometry of one event, in data sets that each get their own source and blend flux.

    Every method takes the model, and options such as `rel_tol`, as the keywords of `light_curve`.
    An event keeps a copy of its data, may be shared by threads, and pickles.

    Parameters
    ----------
    data
        A list of data sets, each `(t, flux, flux_error)` as `read_photometry` returns it.
    u1, bands
        Limb darkening: a linear coefficient or a `Darkening`, for all data sets or in a list with
        one for each.
    parallax
        A list with the `Parallax` of each data set.
    """

    def __init__(
        self,
        data: Photometry | Iterable[Sequence[ArrayLike]],
        *,
        u1: ArrayLike | None = None,
        bands: Darkening | Sequence[Darkening] | None = None,
        parallax: Parallax | Sequence[Parallax] | None = None,
    ) -> None:
        sets = [data] if isinstance(data, Photometry) else data
        self._data = tuple(_checked(number, columns) for number, columns in enumerate(sets))
        if not self._data:
            raise ValueError("data must hold at least one data set")
        self._settings: tuple[dict[str, Any], ...] = tuple({} for _ in self._data)
        if u1 is not None:
            self._share_out("u1", as_doubles("u1", u1).tolist(), float)
        if bands is not None:
            self._share_out("bands", bands, Darkening)
        if parallax is not None:
            self._share_out("parallax", parallax, Parallax)

    @property
    def data(self) -> tuple[Photometry, ...]:
        """The data sets."""
        return self._data

    def __repr__(self) -> str:
        return f"<Event with data sets of {', '.join(str(d.t.size) for d in self._data)} points>"

    def magnifications(self, **model: Any) -> list[Doubles]:
        """Return the magnifications at the epochs of each data set."""
        return [light_curve(data.t, **own, **model) for data, own in self._sets()]

    def fit_fluxes(self, **model: Any) -> list[FluxFit]:
        """Return the best fluxes of each data set, with its chi2 and residuals."""
        pairs = zip(self.magnifications(**model), self._data, strict=True)
        return [fit_fluxes(values, data.flux, data.flux_error) for values, data in pairs]

    def chi2(self, **model: Any) -> float:
        """Return the chi2 of all the data, at the best fluxes."""
        return sum(fit.chi2 for fit in self.fit_fluxes(**model))

    def residuals(self, **model: Any) -> Doubles:
        """Return (flux - model) / flux_error at the best fluxes, one data set after another."""
        return np.concatenate([fit.residuals for fit in self.fit_fluxes(**model)])

    def jacobian(self, names: Iterable[str], /, **model: Any) -> Doubles:
        """Return the derivatives of `residuals`, with a column for each parameter in `names`."""
        warn_of_degrees(model.get("alpha"))
        linearised = self._linearise(as_names(names), model)
        report(0 if linearised.accurate else 1)
        return linearised.jacobian

    def fit(self, free: Iterable[str], /, *, max_evaluations: int = 500, **model: Any) -> ModelFit:
        """Vary the parameters named in `free`, from `model` down to the nearest minimum of chi2.

        This is SciPy's Levenberg-Marquardt method with the library's derivatives. s, q, rho and tE
        vary by their logarithms, so a free one must start above 0. The result has `converged` only
        at a minimum inside the domain; otherwise its `message` says why not. An `AccuracyWarning`
        concerns the final model only, as does a RuntimeWarning that it is constant over a data set.
        """
        names = as_names(free)
        self._check_size(names)
        if fault := self._fault_in_free(names, model):
            raise ValueError(fault)
        warn_of_degrees(model.get("alpha"))
        fitter = Fitter(self._linearise, names, model_without_units(model), max_evaluations)
        fit = fitter.finish()
        report(0 if fitter.accurate else 1)
        self._warn_if_constant(self._linearise((), fit.model), fit.model["t0"])
        return fit

    def _check_size(self, free: Sequence[str]) -> None:
        # The two fluxes of a data set use up two of its points.
        spare = sum(max(data.t.size - 2, 0) for data in self._data)
        if spare < len(free):
            raise ValueError("there are fewer points than unknowns, with two fluxes for each set")

    def _fault_in_free(self, free: Sequence[str], model: Mapping[str, Any]) -> str:
        """The library takes these parameters at their defaults, where they have no derivative."""
        orbit = model.get("orbit", "linear")
        has_parallax = (self._settings[0] | dict(model)).get("parallax") is not None
        for name in free:
            if model.get(name) is None:
                continue  # which has its own error
            if name in ("piEN", "piEE") and not has_parallax:
                return f"{name} is free, but has no effect until the Event is given a Parallax"
            if name == "dsz_dt" and orbit == "linear":
                return f"{name} is free, but has no effect unless orbit is circular or Keplerian"
            if name in ("sz", "semi_major") and orbit != "keplerian":
                return f"{name} is free, but has no effect unless orbit is Keplerian"
        return ""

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

    def _linearise(self, names: Sequence[str], model: Mapping[str, Any]) -> Linearised:
        """Evaluate without warnings, which a fit's trial steps do not deserve."""
        if "alpha" in model:
            model = {**model, "alpha": within_a_turn(model["alpha"])}
        parts = [_linearise_set(data, names, **own, **model) for data, own in self._sets()]
        residuals, jacobians, accurate, constant = zip(*parts, strict=True)
        return Linearised(
            np.concatenate(residuals), np.concatenate(jacobians), all(accurate), sum(constant, ())
        )

    def _sets(self) -> Iterable[tuple[Photometry, dict[str, Any]]]:
        """Pair each data set with its own keywords for `light_curve`."""
        return zip(self._data, self._settings, strict=True)

    def _share_out(self, name: str, given: object, kind: type) -> None:
        count = len(self._data)
        values = list(given) if isinstance(given, (list, tuple)) else [given] * count
        if len(values) != count:
            raise ValueError(f"{name} has {len(values)} entries for {count} data sets")
        for (data, own), value in zip(self._sets(), values, strict=True):
            if not isinstance(value, kind):
                raise TypeError(f"{name} must hold a {kind.__name__}, not {value!r:.80}")
            if isinstance(value, Parallax):
                value._columns_for(data.t)
            own[name] = value


def as_event(event: Event | Photometry | Iterable[Sequence[ArrayLike]]) -> Event:
    return event if isinstance(event, Event) else Event(event)


def as_names(names: Iterable[str]) -> tuple[str, ...]:
    if isinstance(names, str):
        raise TypeError(f"give the parameters as a list of names, not as the string {names!r:.80}")
    result = tuple(names)
    if not result or len(set(result)) < len(result):
        raise ValueError(f"name at least one parameter, and each only once, not {result}")
    return result


def _linearise_set(data: Photometry, names: Sequence[str], /, **model: Any) -> Linearised:
    if names:
        result, derivatives = light_curve(data.t, **model, full_output=True, jacobian=True)
        try:
            rows = np.array([derivatives[name] for name in names])
        except KeyError as error:
            raise ValueError(*error.args) from None
        if model["q"] == 0:  # what is left of these is noise, which would pass for a constraint
            rows[[name in _OF_THE_COMPANION for name in names]] = 0
    else:
        result, rows = light_curve(data.t, **model, full_output=True), np.empty((0, data.t.size))
    if result.magnification.ndim != 1:
        raise ValueError("a data set has one band: give the Event a Darkening for each")
    columns = (result.magnification, data.flux, data.flux_error)
    residuals = np.empty(data.t.size)
    status = _core.fit_fluxes(columns, residuals)[0]
    if names and status >= 0:
        status = _core.residual_jacobian(columns, rows)
    if status < 0:
        report(status)
    return Linearised(residuals, rows.T, not result.status.any(), (status > 0,))


def _checked(number: int, columns: Sequence[ArrayLike]) -> Photometry:
    label = f"data set {number}"
    if isinstance(columns, str) or not hasattr(columns, "__len__") or len(columns) != 3:
        raise TypeError(f"{label} must be (t, flux, flux_error), not {columns!r:.80}")
    t, flux, flux_error = columns
    plain = as_doubles(f"t of {label}", t, DAYS), *as_fluxes(flux, flux_error, f" of {label}")
    data = Photometry(*map(frozen_copy, Photometry._fields, plain))
    if data.t.ndim != 1 or not data.t.size or any(c.shape != data.t.shape for c in data):
        shapes = ", ".join(str(column.shape) for column in data)
        raise ValueError(f"{label} needs three one-dimensional arrays of one length, not {shapes}")
    for name, rule, valid in (
        ("t", "finite", np.isfinite(data.t)),
        ("flux", "finite", np.isfinite(data.flux)),
        ("flux_error", "positive and finite", np.isfinite(data.flux_error) & (data.flux_error > 0)),
    ):
        if not valid.all():
            raise ValueError(f"{name} of {label} must be {rule} (at index {valid.argmin()})")
    return data
