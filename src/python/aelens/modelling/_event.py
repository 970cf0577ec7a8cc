"""The data sets of one event, and their comparison with a model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._arrays import Doubles, as_doubles, as_fluxes, expect_temporaries, frozen_copy
from .._companions import has_further_mass
from .._darkening import Darkening
from .._fluxes import FluxFit, report_fit
from .._light_curve import curve_and_derivatives, light_curve, warn_of_angles, within_a_turn
from .._parallax import Parallax
from .._photometry import Photometry
from .._status import report, warn
from .._units import DAYS, model_without_units
from ._fit import Fitter, Linearised, ModelFit

_OF_THE_COMPANION = ("s", "alpha", "ds_dt", "dalpha_dt", "dsz_dt", "sz", "semi_major")
# For each point: a fit holds four models at a time, each with some twelve rows of doubles.
_BYTES_IN_A_FIT = 4 * 12 * 8


class _Curve(NamedTuple):
    """A model at the epochs of one data set."""

    columns: tuple[Doubles, Doubles, Doubles]
    """The magnification, the flux and its error."""
    slopes: Doubles
    """Of the residuals, with a row for each parameter."""
    status: int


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
        self._prepare()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._prepare()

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
        spaces = [np.empty(data.t.size) for data in self._data]
        fits = zip(self._fit_each(model, spaces), spaces, strict=True)
        return [FluxFit(*fit, residuals) for fit, residuals in fits]

    def chi2(self, **model: Any) -> float:
        """Return the chi2 of all the data, at the best fluxes."""
        return sum([chi2 for _, _, chi2 in self._fit_each(model, [None] * len(self._data))])

    def residuals(self, **model: Any) -> Doubles:
        """Return (flux - model) / flux_error at the best fluxes, one data set after another."""
        residuals, parts = self._new_residuals()
        self._fit_each(model, parts)
        return residuals

    def jacobian(self, names: Iterable[str], /, **model: Any) -> Doubles:
        """Return the derivatives of `residuals`, with a column for each parameter in `names`."""
        warn_of_angles(model)
        curves = self._differentiate(as_names(names), model)
        report(max([curve.status for curve in curves]))
        return _joined(curves)

    def fit(self, free: Iterable[str], /, *, max_evaluations: int = 500, **model: Any) -> ModelFit:
        """Vary the parameters named in `free`, from `model` down to the nearest minimum of chi2.

        This is SciPy's Levenberg-Marquardt method with the library's derivatives. rho, tE and every
        s and q vary by their logarithms, so a free one must start above 0. The result has
        `converged` only at a minimum inside the domain; otherwise its `message` says why not. An
        `AccuracyWarning` concerns the final model only, as does a RuntimeWarning that it is
        constant over a data set.
        """
        names = as_names(free)
        self._check_size(names)
        if fault := self._fault_in_free(names, model):
            raise ValueError(fault)
        warn_of_angles(model)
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
        curves = self._differentiate(tuple(names), model)
        residuals, parts = self._new_residuals()
        chi2, accurate, constant = 0.0, True, []
        for curve, part in zip(curves, parts, strict=True):
            status, *_, part_chi2 = _core.solve_fluxes(curve.columns, None, None, part, None, None)
            if status < 0:
                report(status)
            chi2 += part_chi2
            accurate &= not curve.status
            constant.append(status > 0)
        return Linearised(chi2, residuals, _joined(curves), accurate, tuple(constant))

    def _differentiate(self, names: tuple[str, ...], model: Mapping[str, Any]) -> list[_Curve]:
        if "alpha" in model:
            model = {**model, "alpha": within_a_turn(model["alpha"])}
        return [_differentiate_set(data, names, own, model) for data, own in self._sets()]

    def _fit_each(
        self, model: Mapping[str, Any], residuals: Sequence[Doubles | None]
    ) -> list[tuple[float, float, float]]:
        """Return each data set's fluxes and chi2, and fill in the residuals that are given."""
        fits = []
        curves = self.magnifications(**model)
        for values, data, space in zip(curves, self._data, residuals, strict=True):
            columns = _columns(as_doubles("magnification", values), data)
            fit = _core.solve_fluxes(columns, None, None, space, None, None)
            if fit[0]:
                report_fit(fit[0])
            fits.append((fit[1], fit[3], fit[4]))
        return fits

    def _new_residuals(self) -> tuple[Doubles, list[Doubles]]:
        """Return room for all residuals, and each data set's part of it."""
        ends = list(accumulate([data.t.size for data in self._data], initial=0))
        whole = np.empty(ends[-1])
        return whole, [whole[start:end] for start, end in pairwise(ends)]

    def _prepare(self) -> None:
        """Save time at every model. This holds for one process, so a pickle needs it again."""
        expect_temporaries(_BYTES_IN_A_FIT * sum(data.t.size for data in self._data))
        # A `Parallax` knows its own array of epochs at once, but has to compare any other.
        self._data = tuple(
            data._replace(t=own["parallax"]._columns_for(data.t)["t"])
            if "parallax" in own
            else data
            for data, own in self._sets()
        )

    def _sets(self) -> Iterable[tuple[Photometry, dict[str, Any]]]:
        """Pair each data set with its own keywords for `light_curve`."""
        return zip(self._data, self._settings, strict=True)

    def _share_out(self, name: str, given: object, kind: type) -> None:
        count = len(self._data)
        values = list(given) if isinstance(given, (list, tuple)) else [given] * count
        if len(values) != count:
            raise ValueError(f"{name} has {len(values)} entries for {count} data sets")
        for own, value in zip(self._settings, values, strict=True):
            if not isinstance(value, kind):
                raise TypeError(f"{name} must hold a {kind.__name__}, not {value!r:.80}")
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


def _columns(magnification: Doubles, data: Photometry) -> tuple[Doubles, Doubles, Doubles]:
    if magnification.ndim != 1:
        raise ValueError("a data set has one band: give the Event a Darkening for each")
    return magnification, data.flux, data.flux_error


def _differentiate_set(
    data: Photometry, names: tuple[str, ...], own: Mapping[str, Any], model: Mapping[str, Any]
) -> _Curve:
    """The magnification's derivatives become those of the residuals where they lie."""
    rows, status, _ = curve_and_derivatives(data.t, names, **own, **model)
    columns, slopes = _columns(rows[0], data), rows[1:]
    if names:
        if model["q"] == 0 and not has_further_mass(model):
            # What is left of these is noise, which would pass for a constraint.
            slopes[[name in _OF_THE_COMPANION for name in names]] = 0
        fault = _core.solve_fluxes(columns, None, None, None, slopes, None)[0]
        if fault < 0:
            report(fault)
    return _Curve(columns, slopes, status)


def _joined(curves: list[_Curve]) -> Doubles:
    """Return the Jacobian of all the data sets."""
    if len(curves) == 1:
        return curves[0].slopes.T
    return np.concatenate([curve.slopes for curve in curves], axis=1).T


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
