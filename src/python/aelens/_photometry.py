"""Reading data files, and turning magnitudes into flux."""

from __future__ import annotations

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Doubles, broadcast_with_flux
from ._results import Values
from ._status import report
from ._tables import Choices, Columns, Filter, read_columns
from ._tables import Path as Path


class Photometry(NamedTuple):
    """One data set."""

    t: Doubles
    flux: Doubles
    flux_error: Doubles


def read_table(
    path: Path | Any,
    columns: str,
    *,
    select: Columns | None = None,
    filter: Filter | None = None,
    skip_bad_rows: bool = False,
) -> Doubles:
    """Read columns of numbers with the reader of the `aelens` command; return a row for each.

    `columns` names the leading columns, such as "s q x y rho"; further ones are ignored. Other
    spellings follow a bar, as in "time|t|jd". A header that puts them elsewhere is followed.
    Trailing names in brackets, as in "real [imag]", read as 0 where they are absent.

    `select` is what `read_photometry` calls `columns`, and the rest is as there.
    """
    if not isinstance(columns, str):
        raise TypeError(f"columns must be names in a string, such as 'x y', not {columns!r:.80}")
    choices = Choices(select, filter, skip_bad_rows)
    return np.array(read_columns(_core.table_read, path, columns.encode(), choices))


def read_photometry(
    path: Path | Any,
    kind: Literal["mag", "flux"],
    *,
    columns: Columns | None = None,
    filter: Filter | None = None,
    skip_bad_rows: bool = False,
) -> Photometry:
    """Read rows of time, value and error, and turn magnitudes into flux as `mag_to_flux` does.

    A broken or ambiguous table raises ValueError with its name, line and cause. Placeholders such
    as 99.999, a mixture of filters and skipped rows give a UserWarning.

    Parameters
    ----------
    path
        Of a text file. Or a table: astropy's, pandas's, a structured array or a dict of columns.
        Its names and units count as a file's do, and messages number its rows from 0.
    kind
        What the values are. A header that says otherwise is refused.
    columns
        Where the time, value and error are, by name or by number from 1: `["HJD", "I", "I_err"]`
        or `[3, 1, 2]`. None finds a column by the header, or else by its place.
    filter
        Keeps the rows of one filter, as "I" does, or those with given cells: `{"Tel": "OGLE"}`.
    skip_bad_rows
        Leaves out rows with a missing, broken or placeholder value, and lists them in a warning.
    """
    choices = Choices(columns, filter, skip_bad_rows)
    return Photometry(*read_columns(_core.photometry_read, path, kind, choices))


def mag_to_flux(mag: ArrayLike, mag_error: ArrayLike) -> tuple[Values, Values]:
    """Return flux = 10^(0.4 (22 - mag)) and its error. The arguments broadcast."""
    columns = broadcast_with_flux(mag=mag, mag_error=mag_error)
    flux, flux_error = np.empty_like(columns[0]), np.empty_like(columns[0])
    report(_core.mag_to_flux(columns, flux, flux_error))
    return (flux, flux_error) if flux.ndim else (flux.item(), flux_error.item())
