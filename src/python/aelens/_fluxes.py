"""The fluxes that best fit one data set, given its magnifications."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Doubles, as_doubles, broadcast_with_flux
from ._status import report, warn
from ._units import PLAIN_FLUX, Unit, flux_unit

DEGENERATE_FLUXES, DEGENERATE_SOURCES = 41, 42


class _FluxFields(NamedTuple):
    source_flux: float
    blend_flux: float
    chi2: float
    residuals: Doubles
    """(flux - model) / flux_error."""


class FluxFit(_FluxFields):
    """The best fit of flux = source_flux * magnification + blend_flux.

    It is the tuple (source_flux, blend_flux, chi2, residuals). With two sources, `source_flux` is
    their sum, and `source_fluxes` has each.
    """

    _each: tuple[float, ...] = ()

    @property
    def source_fluxes(self) -> tuple[float, ...]:
        """The flux of each source."""
        return self._each or (self.source_flux,)

    def __repr__(self) -> str:
        text = super().__repr__()
        return f"{text[:-1]}, source_fluxes={self._each})" if self._each else text


def flux_fit(sources: tuple[float, ...], blend: float, chi2: float, residuals: Doubles) -> FluxFit:
    fit = FluxFit(sum(sources), blend, chi2, residuals)
    if len(sources) > 1:
        fit._each = sources
    return fit


class FluxBounds(NamedTuple):
    """As the fields of aelens_flux_problem."""

    blend_flux: float = math.nan
    min_blend_flux: float = -math.inf
    min_source_flux: float = -math.inf


def flux_bounds(unit: Unit = PLAIN_FLUX, /, **given: ArrayLike | None) -> FluxBounds | None:
    """Return the checked bounds, in the flux's unit, or None if none is given."""
    numbers = {}
    for name, value in given.items():
        if value is not None:
            array = as_doubles(name, value, unit)
            if array.ndim or np.isnan(array):
                raise ValueError(f"{name} must be a number or None, not {value!r:.80}")
            numbers[name] = array.item()
    if not numbers:
        return None
    bounds, one = FluxBounds(**numbers), np.ones(1)
    report(min(_core.solve_fluxes((one, one, one), None, bounds, None, None, None)[0], 0))
    return bounds


def fit_fluxes(
    magnification: ArrayLike,
    flux: ArrayLike,
    flux_error: ArrayLike,
    *,
    magnification_2: ArrayLike | None = None,
    blend_flux: float | None = None,
    min_blend_flux: float | None = None,
    min_source_flux: float | None = None,
) -> FluxFit:
    """Fit one data set's source and blend flux by weighted least squares.

    Fluxes that cannot be told apart, as under a constant magnification, give a RuntimeWarning and
    still the least chi2. The second source then gets no flux if the fit can do without it, and next
    the blend likewise. If `flux` has a unit, the errors are converted to it, and the fitted fluxes
    are plain numbers in it.

    Parameters
    ----------
    magnification_2
        That of a second source, which gets a flux of its own.
    blend_flux
        Holds the blend at this value.
    min_blend_flux, min_source_flux
        Lower bounds, such as 0. Without them any flux may be negative.
    """
    columns, second = _columns(magnification, flux, flux_error, magnification_2)
    if columns[0].ndim > 1:
        raise ValueError("magnification, flux and flux_error must be one-dimensional")
    bounds = _bounds_for(flux, blend_flux, min_blend_flux, min_source_flux)
    residuals = np.empty_like(columns[0])
    status, flux_1, flux_2, blend, chi2 = _core.solve_fluxes(
        columns, second, bounds, residuals, None, None
    )
    report_fit(status)
    return flux_fit((flux_1,) if second is None else (flux_1, flux_2), blend, chi2, residuals)


def residual_jacobian(
    magnification: ArrayLike,
    flux: ArrayLike,
    flux_error: ArrayLike,
    derivatives: ArrayLike,
    *,
    magnification_2: ArrayLike | None = None,
    derivatives_2: ArrayLike | None = None,
    blend_flux: float | None = None,
    min_blend_flux: float | None = None,
    min_source_flux: float | None = None,
) -> Doubles:
    """Turn derivatives of the magnification into those of the residuals of `fit_fluxes`.

    `derivatives` has a row for each point and a column for each parameter, as `Jacobian.stack`
    gives them, and so has the result. It includes the change of the best fluxes, so a least-squares
    fit need not carry them. At a constant magnification it warns, and holds the source flux fixed.
    `derivatives_2` are those of `magnification_2`, and the rest is as in `fit_fluxes`.
    """
    if (magnification_2 is None) != (derivatives_2 is None):
        raise TypeError("a second source needs both magnification_2 and derivatives_2")
    columns, second = _columns(magnification, flux, flux_error, magnification_2)
    rows = as_doubles("derivatives", derivatives).T.copy()
    if rows.ndim != 2 or rows.shape[1:] != columns[0].shape:
        raise ValueError(
            "derivatives must have a row for each point of one-dimensional data, but its shape is "
            f"{rows.T.shape} and theirs is {columns[0].shape}"
        )
    rows_2 = None if derivatives_2 is None else as_doubles("derivatives_2", derivatives_2).T.copy()
    if rows_2 is not None and rows_2.shape != rows.shape:
        raise ValueError(f"derivatives_2 must have the shape {rows.T.shape}, not {rows_2.T.shape}")
    bounds = _bounds_for(flux, blend_flux, min_blend_flux, min_source_flux)
    report_fit(_core.solve_fluxes(columns, second, bounds, None, rows, rows_2)[0])
    return rows.T


def report_fit(status: int) -> None:
    """Warn of fluxes that cannot be told apart, and raise for a negative status."""
    if status > 0:
        warn(_core.status_message(status), RuntimeWarning)
    elif status < 0:
        report(status)


def _columns(
    first: ArrayLike, flux: ArrayLike, flux_error: ArrayLike, second: ArrayLike | None
) -> tuple[tuple[Doubles, ...], Doubles | None]:
    more = {} if second is None else {"magnification_2": second}
    columns = broadcast_with_flux(magnification=first, flux=flux, flux_error=flux_error, **more)
    return columns[:3], columns[3] if more else None


def _bounds_for(flux: ArrayLike, *values: float | None) -> FluxBounds | None:
    if values[0] is values[1] is values[2] is None:
        return None
    return flux_bounds(
        flux_unit("flux", flux), **dict(zip(FluxBounds._fields, values, strict=True))
    )
