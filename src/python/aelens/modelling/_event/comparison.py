"""A model beside one set of photometry."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ... import _core
from ..._arrays import Doubles, as_doubles
from ..._fluxes import DEGENERATE_FLUXES, DEGENERATE_SOURCES, FluxBounds, report_fit
from ..._light_curve import curve_and_derivatives, light_curve
from ..._photometry import Photometry
from ..._status import report
from .effects import clear_noise, has_second_source

Model = Mapping[str, Any]

_ONE_CURVE: tuple[Model, ...] = ({},)
_EACH_SOURCE: tuple[Model, ...] = ({"source": 1}, {"source": 2})
# Magnifications that differ by less are the same but for rounding.
_LEAST_SPREAD = 1e-12


class Fluxes(NamedTuple):
    sources: tuple[float, ...]
    blend: float
    chi2: float


class Comparison(NamedTuple):
    chi2: float
    slopes: Doubles
    """Of the residuals, with a row for each parameter."""
    accurate: bool
    constant: bool = False
    confounded: bool = False


def fitted_sources(own: Model, model: Model) -> tuple[Model, ...]:
    """Return the further keywords of each light curve that gets a flux."""
    if not has_second_source(model) or model.get("source"):
        return _ONE_CURVE
    return _EACH_SOURCE if own.get("flux_ratio", model.get("flux_ratio")) is None else _ONE_CURVE


def flux_count(own: Model, bounds: FluxBounds | None, model: Model) -> int:
    return len(fitted_sources(own, model)) + fits_blend(bounds)


def fits_blend(bounds: FluxBounds | None) -> bool:
    return bounds is None or math.isnan(bounds.blend_flux)


def curves_of(t: Doubles, own: Model, model: Model) -> list[Doubles]:
    """Return each magnification that gets a flux, with the warnings of `light_curve`."""
    sources = fitted_sources(own, model)
    if sources is _ONE_CURVE:
        return [light_curve(t, **own, **model)]
    return [light_curve(t, **own, **_for_source(model, source)) for source in sources]


def solve(
    data: Photometry,
    bounds: FluxBounds | None,
    curves: list[Doubles],
    residuals: Doubles | None = None,
) -> tuple[int, Fluxes]:
    """Return the status and the best fluxes, and fill in the residuals if they are given."""
    columns = _columns(as_doubles("magnification", curves[0]), data)
    second = curves[1] if len(curves) > 1 else None
    found = _core.solve_fluxes(columns, second, bounds, residuals, None, None)
    return found[0], Fluxes(found[1 : 1 + len(curves)], found[3], found[4])


def best_fluxes(
    data: Photometry, bounds: FluxBounds | None, curves: list[Doubles], residuals: Doubles | None
) -> Fluxes:
    status, fluxes = solve(data, bounds, curves, residuals)
    if status:
        report_fit(status)
    return fluxes


def mixed_curve(data: Photometry, bounds: FluxBounds | None, curves: list[Doubles]) -> Doubles:
    """Return the magnification of all the sources' light, at their best fluxes."""
    if len(curves) == 1:
        return curves[0]
    first, second = best_fluxes(data, bounds, curves, None).sources
    share = second / (first + second) if first + second else 0.0
    return curves[0] + share * (curves[1] - curves[0])


def compare(
    data: Photometry,
    own: Model,
    bounds: FluxBounds | None,
    names: tuple[str, ...],
    model: Model,
    residuals: Doubles,
) -> Comparison:
    """The magnification's derivatives become those of the residuals where they lie."""
    curves, accurate = [], True
    for source in fitted_sources(own, model):
        keywords = _for_source(model, source) if source else model
        rows, status, _ = curve_and_derivatives(data.t, names, **own, **keywords)
        clear_noise(rows[1:], names, model)
        curves.append(rows)
        accurate &= not status
    values, slopes = curves[0][0], curves[0][1:]
    second, slopes_2 = (curves[1][0], curves[1][1:]) if len(curves) > 1 else (None, None)
    status, *_, chi2 = _core.solve_fluxes(
        _columns(values, data), second, bounds, residuals, slopes if names else None, slopes_2
    )
    if status < 0:
        report(status)
    if not fits_blend(bounds) and all(np.ptp(rows[0]) < _LEAST_SPREAD for rows in curves):
        status = DEGENERATE_FLUXES  # which a fixed blend hides from the flux fit
    return Comparison(
        chi2, slopes, accurate, status == DEGENERATE_FLUXES, status == DEGENERATE_SOURCES
    )


def _for_source(model: Model, source: Model) -> Model:
    return {**model, **source}


def _columns(magnification: Doubles, data: Photometry) -> tuple[Doubles, Doubles, Doubles]:
    if magnification.ndim != 1:
        raise ValueError("a data set has one band: give the Event a Darkening for each")
    return magnification, data.flux, data.flux_error
