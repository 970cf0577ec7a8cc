"""Reading data files, and comparing them with a light curve."""

from __future__ import annotations

import os
import stat
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Doubles, as_doubles, common_shape, spread
from ._results import Values
from ._status import NO_MEMORY, report, warn

Path = str | os.PathLike[str]


class Photometry(NamedTuple):
    """One data set."""

    t: Doubles
    flux: Doubles
    flux_error: Doubles


class FluxFit(NamedTuple):
    """The best fit of flux = source_flux * magnification + blend_flux."""

    source_flux: float
    blend_flux: float
    chi2: float
    residuals: Doubles
    """(flux - model) / flux_error."""


def read_table(path: Path, columns: str) -> Doubles:
    """Read columns of numbers with the reader of the `aelens` command; return a row for each.

    `columns` names the leading columns, such as "s q x y rho"; further ones are ignored. Other
    spellings follow a bar, as in "time|t|jd". A header that gives all the names in another order is
    followed. Trailing names in brackets, as in "real [imag]", read as 0 where they are absent.

    A broken or ambiguous file raises ValueError with its name, line and cause. A line with digits
    that was taken as a title gives a UserWarning.
    """
    if not isinstance(columns, str):
        raise TypeError(f"columns must be names in a string, such as 'x y', not {columns!r:.80}")
    return np.array(_columns(*_core.table_read(_readable(path), columns.encode())))


def read_photometry(path: Path, kind: Literal["mag", "flux"]) -> Photometry:
    """Read rows of time, value and error, and turn magnitudes into flux as `mag_to_flux` does.

    Every number must be finite, and the errors positive. Otherwise as `read_table`.
    """
    return Photometry(*_columns(*_core.photometry_read(_readable(path), kind)))


def mag_to_flux(mag: ArrayLike, mag_error: ArrayLike) -> tuple[Values, Values]:
    """Return flux = 10^(0.4 (22 - mag)) and its error. The arguments broadcast."""
    columns = _broadcast(mag=mag, mag_error=mag_error)
    flux, flux_error = np.empty_like(columns[0]), np.empty_like(columns[0])
    report(_core.mag_to_flux(columns, flux, flux_error))
    return (flux, flux_error) if flux.ndim else (flux.item(), flux_error.item())


def fit_fluxes(magnification: ArrayLike, flux: ArrayLike, flux_error: ArrayLike) -> FluxFit:
    """Fit one data set's source and blend flux by weighted least squares; either may be negative.

    A constant magnification cannot tell them apart. That gives a RuntimeWarning, a blend flux of 0
    and still the least chi2.
    """
    columns = _broadcast(magnification=magnification, flux=flux, flux_error=flux_error)
    if columns[0].ndim > 1:
        raise ValueError("magnification, flux and flux_error must be one-dimensional")
    residuals = np.empty_like(columns[0])
    status, source_flux, blend_flux, chi2 = _core.fit_fluxes(columns, residuals)
    _report_fit(status)
    return FluxFit(source_flux, blend_flux, chi2, residuals)


def residual_jacobian(
    magnification: ArrayLike, flux: ArrayLike, flux_error: ArrayLike, derivatives: ArrayLike
) -> Doubles:
    """Turn derivatives of the magnification into those of the residuals of `fit_fluxes`.

    `derivatives` has a row for each point and a column for each parameter, as `Jacobian.stack`
    gives them, and so has the result. It includes the change of the best fluxes, so a least-squares
    fit need not carry them. At a constant magnification it warns, and holds the source flux fixed.
    """
    columns = _broadcast(magnification=magnification, flux=flux, flux_error=flux_error)
    rows = as_doubles("derivatives", derivatives).T.copy()
    if rows.ndim != 2 or rows.shape[1:] != columns[0].shape:
        raise ValueError(
            "derivatives must have a row for each point of one-dimensional data, but its shape is "
            f"{rows.T.shape} and theirs is {columns[0].shape}"
        )
    _report_fit(_core.residual_jacobian(columns, rows))
    return rows.T


def _report_fit(status: int) -> None:
    if status > 0:
        warn(_core.status_message(status), RuntimeWarning)
    elif status < 0:
        report(status)


def _broadcast(**arguments: ArrayLike) -> tuple[Doubles, ...]:
    arrays = {name: as_doubles(name, value) for name, value in arguments.items()}
    shape = common_shape(arrays)
    return tuple([spread(array, shape) for array in arrays.values()])


def _readable(path: Path) -> bytes:
    """Return the path in bytes, or raise the OSError that `open` would."""
    name = os.fsencode(path)
    if not stat.S_ISFIFO(os.stat(path).st_mode):  # a trial would end a pipe's writer
        with open(path, "rb"):
            pass
    return name


def _columns(status: int, message: bytes, columns: list[bytearray]) -> list[Doubles]:
    if status == NO_MEMORY:
        raise MemoryError
    if status < 0:
        raise ValueError(os.fsdecode(message) or _core.status_message(status))
    if message:
        warn(os.fsdecode(message), UserWarning)
    return [np.frombuffer(column) for column in columns]
