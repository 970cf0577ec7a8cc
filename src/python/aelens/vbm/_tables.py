"""The tables of satellites and of the Sun."""

from __future__ import annotations

import os
from functools import cache

from .. import _core
from .._status import printable
from ._messages import report, warn_of_difference
from ._original import original_data

Path = str | os.PathLike[str]

_MAX_FILE_BYTES = 256 * 2**20  # as in aelens_ephemeris_read_with


class Table:
    """A file that the library has read. It pickles as its text."""

    def __init__(self, path: Path, *, is_sun: bool, announce: bool = True) -> None:
        with open(path, "rb") as file:
            text = file.read(_MAX_FILE_BYTES + 1)
        status, explanation = self.__setstate__((printable(path).encode(), text, is_sun))
        if status < 0 or announce:
            report(status, explanation)

    def __getstate__(self) -> tuple[bytes, bytes, bool]:
        return self._origin

    def __setstate__(self, origin: tuple[bytes, bytes, bool]) -> tuple[int, bytes]:
        self._origin = origin
        status, explanation, *_, self._handle = _core.vbm_table(*origin)
        return status, explanation


def read_sun(path: Path, *, announce: bool = True) -> Table | None:
    """Return a table of the user's own, whatever its name, or None for ERFA's Earth."""
    try:
        table = Table(path, is_sun=True, announce=announce)
    except (OSError, ValueError) as error:  # VBMicrolensing too goes on without a missing table
        warn_of_difference(f"the Sun table is not used, and the Earth's orbit is ERFA's: {error}")
        return None
    return table if table._handle else None


@cache
def installed_sun() -> Table | None:
    """The package's own file may have been replaced, by its user or by a later release."""
    path = original_data("SunEphemeris.txt")
    return read_sun(path, announce=False) if path else None
