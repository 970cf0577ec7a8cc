"""Measured positions on the sky, and a model beside them."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Doubles, as_doubles, frozen_copy
from ..._astrometry import positions_and_derivatives
from ..._darkening import Darkening
from ..._parallax import Parallax
from ..._units import MAS, NUMBER
from .._fit import ModelFit
from .columns import check_columns
from .comparison import Comparison, Model, fitted_sources
from .effects import clear_noise

# In days and radians: beyond what the time scales and the catalogues differ by.
_SAME_DATE, _SAME_PLACE = 0.01, 1e-3
# Simulated fits that ran into a zero parallax vector ended 1e-8 to 1e-3 from it. A true minimum is
# seldom within so small a part of its error.
_LEAST_PARALLAX, _LEAST_SIGMAS = 1e-3, 0.01


class Astrometry:
    """Measured positions of an event's light, as a data set of an `Event`.

    They are compared with `north` and `east` of `aelens.astrometry`. It is immutable and pickles.

    Parameters
    ----------
    t, north, east
        The epochs, and the positions in mas from any fixed point.
    north_error, east_error
        In mas. Like `correlation`, each may be one number for all epochs.
    parallax
        The `Parallax` of these epochs, with the target and t0_par of the event's others.
    correlation
        Between a position's two errors; above -1 and below 1.
    u1, bands, u1_2, bands_2, flux_ratio, blend_ratio, lens_flux_ratio
        Fixed values for this data set's band. Those that all data share, or that a fit varies,
        belong in the model.
    """

    def __init__(
        self,
        t: ArrayLike,
        north: ArrayLike,
        east: ArrayLike,
        north_error: ArrayLike,
        east_error: ArrayLike,
        *,
        parallax: Parallax,
        correlation: ArrayLike = 0.0,
        u1: float | None = None,
        bands: Darkening | None = None,
        u1_2: float | None = None,
        bands_2: Darkening | None = None,
        flux_ratio: float | None = None,
        blend_ratio: float | None = None,
        lens_flux_ratio: float | None = None,
    ) -> None:
        t = as_doubles("t", t)
        columns = {
            "t": t,
            "north": frozen_copy("north", north, MAS),
            "east": frozen_copy("east", east, MAS),
            "north_error": _for_each_epoch(as_doubles("north_error", north_error, MAS), t),
            "east_error": _for_each_epoch(as_doubles("east_error", east_error, MAS), t),
            "correlation": _for_each_epoch(as_doubles("correlation", correlation, NUMBER), t),
        }
        check_columns("the astrometry", columns)
        if not (np.abs(columns["correlation"]) < 1).all():
            raise ValueError("correlation must be above -1 and below 1")
        if not isinstance(parallax, Parallax):
            raise TypeError(f"parallax must be an aelens.Parallax, not {parallax!r:.80}")
        self._columns = columns | {"t": parallax._columns_for(t)["t"]}
        self._frame = parallax._sky_frame
        own = {
            **{"u1": u1, "bands": bands, "u1_2": u1_2, "bands_2": bands_2},
            **{"flux_ratio": flux_ratio, "blend_ratio": blend_ratio},
            **{"lens_flux_ratio": lens_flux_ratio, "parallax": parallax},
        }
        self._own: dict[str, Any] = {name: v for name, v in own.items() if v is not None}

    def __repr__(self) -> str:
        return f"<Astrometry of {self.t.size} positions>"

    @property
    def t(self) -> Doubles:
        return self._columns["t"]

    @property
    def north(self) -> Doubles:
        return self._columns["north"]

    @property
    def east(self) -> Doubles:
        return self._columns["east"]

    @property
    def north_error(self) -> Doubles:
        return self._columns["north_error"]

    @property
    def east_error(self) -> Doubles:
        return self._columns["east_error"]

    @property
    def correlation(self) -> Doubles:
        return self._columns["correlation"]

    def _rescaled(self, factor: float) -> Astrometry:
        errors = {name: factor * self._columns[name] for name in ("north_error", "east_error")}
        arguments: dict[str, Any] = {**self._columns, **errors, **self._own}
        return Astrometry(**arguments)

    def _numbers(self) -> Doubles:
        """Return all that chi2 takes from this data set."""
        parts: list[Any] = [*self._columns.values(), self._frame]
        for name, value in self._own.items():
            parts.append(list(name.encode()))
            if isinstance(value, Parallax):
                parts += [value.north, value.east]
            elif isinstance(value, Darkening):
                shape = (
                    (value.mu, value.intensity) if value.law == "table" else (value.u1, value.u2)
                )
                parts += [list(value.law.encode()), *shape]
            else:
                parts.append(value)
        return np.hstack(parts, dtype=float)

    def _compare(self, names: tuple[str, ...], model: Model, residuals: Doubles) -> Comparison:
        """The residuals are those to the north, then what they leave of those to the east."""
        if len(fitted_sources(self._own, model)) > 1:
            raise ValueError(
                "positions of two sources need a flux_ratio, in the model or their own"
            )
        if model.get("thetaE") is None:
            raise TypeError("an event with astrometry needs thetaE in its model")
        _, north, east, status = positions_and_derivatives(self.t, names, **self._own, **model)
        if north.ndim != 2:
            raise ValueError("a data set has one band: give the Astrometry one Darkening")
        north[0] -= self.north
        east[0] -= self.east
        north /= -self.north_error
        east = (east / -self.east_error - self.correlation * north) / np.sqrt(
            1 - self.correlation**2
        )
        rows = np.hstack([north, east])
        clear_noise(rows[1:], names, {**model, **self._own})
        residuals[:] = rows[0]
        return Comparison(float(residuals @ residuals), rows[1:], not status)


def check_frames(parallaxes: list[Parallax | None]) -> None:
    """t0, u0 and tE mean the same only in one frame."""
    if not all(parallaxes):
        raise ValueError("an event with astrometry needs a Parallax for its photometry too")
    setups = [each._frame_setup for each in parallaxes if each and each._frame_setup]
    ra, dec, t0_par = (np.array([setup[k] for setup in setups]) for k in range(3))
    apart = np.hypot(np.abs(np.exp(1j * ra) - np.exp(1j * ra[0])) * np.cos(dec), dec - dec[0])
    if np.ptp(t0_par) > _SAME_DATE or apart.max() > _SAME_PLACE:
        raise ValueError("every Parallax of an event needs the same target and t0_par")


def fault_in_direction(fit: ModelFit) -> str:
    """Positions hold the parallax vector's direction, so a fit cannot pass through its zero."""
    size = np.hypot(fit.model.get("piEN") or 0, fit.model.get("piEE") or 0)
    error = np.hypot(fit.errors.get("piEN", 0), fit.errors.get("piEE", 0))
    if not size < min(_LEAST_PARALLAX, _LEAST_SIGMAS * error):
        return ""
    return (
        "the parallax vector has shrunk to nothing, where the lens has no direction: either the "
        "data show no parallax, or piEN, piEE and u0 need to start with the opposite signs"
    )


def _for_each_epoch(values: Doubles, t: Doubles) -> Doubles:
    return frozen_copy("values", values if values.ndim else np.full(t.shape, values))
