"""Files and tables in memory, as the library's reader takes them."""

from __future__ import annotations

import os
import re
import stat
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._arrays import Doubles
from ._status import NO_MEMORY, warn
from ._units import _label

Path = str | os.PathLike[str]
Columns = str | Sequence[str | int | None]
Filter = str | int | Mapping[str | int, str | float]

_TABLE_NAME = b"<table>"
_LONGEST_CELL = 80  # of text, which serves only to choose rows


class Choices(NamedTuple):
    """What to take from a table, as `aelens_table_options` has it."""

    columns: Columns | None = None
    filter: Filter | None = None
    skip_bad_rows: bool = False

    def encoded(self) -> tuple[bytes | None, bytes | None, bool]:
        columns, rows = self.columns, self.filter
        if columns is not None and not isinstance(columns, str):
            if not isinstance(columns, (Sequence, np.ndarray)):
                raise TypeError(f"columns must be a list of names or numbers, not {columns!r:.80}")
            columns = ",".join("" if entry is None else _quoted(entry) for entry in columns)
        if isinstance(rows, Mapping):
            rows = ",".join(_quoted(f"{column}={value}") for column, value in rows.items())
        return (
            None if columns is None else columns.encode(),
            None if rows is None else str(rows).encode(),
            bool(self.skip_bad_rows),
        )


def read_columns(
    read: Callable[..., _core._Table], source: Any, wanted: object, choices: Choices
) -> list[Doubles]:
    """Call one of the library's readers on a path or a table, and raise or warn as it tells."""
    if isinstance(source, (str, bytes, os.PathLike)):
        name, content, first_line = _readable(source), None, 0
    else:
        name, (content, first_line) = _TABLE_NAME, _as_ecsv(source)
    status, message, columns, warnings = read((name, content, *choices.encoded()), wanted)
    check(status, _count_rows(message, first_line), [_count_rows(w, first_line) for w in warnings])
    return [np.frombuffer(column) for column in columns]


def check(status: int, message: bytes, warnings: list[bytes]) -> None:
    """Raise for a reader's failure, or pass on its warnings."""
    if status == NO_MEMORY:
        raise MemoryError
    if status < 0:
        raise ValueError(_decoded(message) or _core.status_message(status))
    for warning in warnings:
        warn(_decoded(warning), UserWarning)


def _decoded(message: bytes) -> str:
    return message.decode(errors="backslashreplace")


def _readable(path: Path | bytes) -> bytes:
    """Return the path in bytes, or raise the OSError that `open` would."""
    name = os.fsencode(path)
    if not stat.S_ISFIFO(os.stat(path).st_mode):  # a trial would end a pipe's writer
        with open(path, "rb"):
            pass
    return name


def _as_ecsv(table: Any) -> tuple[bytes, int]:
    """Return a table as text, so that one reader judges all, and the line of its first row."""
    names, units, cells = [], [], []
    for name, column in _named_columns(table):
        values, unit = _values_and_unit(column)
        names.append(_quoted(name))
        units.append(f"# - {{name: _, unit: {_quoted(unit)}}}")
        cells.append(_cells(values))
    if len({len(column) for column in cells}) > 1:
        raise ValueError("the table's columns must all have the same length")
    header = ["# %ECSV 1.0", "# delimiter: ','", "# datatype:", *units, ",".join(names)]
    rows = map(",".join, zip(*cells, strict=True))
    return "\n".join([*header, *rows]).encode(errors="replace"), len(header) + 1


def _named_columns(table: Any) -> list[tuple[object, Any]]:
    if hasattr(table, "reset_index") and hasattr(table, "columns"):
        # Last, so that the columns keep their numbers.
        levels = [name for name in table.index.names if name is not None]
        return [*table.items(), *((name, table.index.get_level_values(name)) for name in levels)]
    names = getattr(table, "colnames", None) or getattr(
        getattr(table, "dtype", None), "names", None
    )
    if names is None and not isinstance(table, Mapping):
        raise TypeError(
            f"expected a path, or a table with named columns (astropy or pandas), not {table!r:.80}"
        )
    return [(name, table[name]) for name in names or table]


def _values_and_unit(column: Any) -> tuple[Any, object]:
    if hasattr(column, "jd1"):  # astropy's Time and TimeDelta
        return (column.mjd if column.format == "mjd" else column.jd), "d"
    unit = _label(column)
    if hasattr(getattr(column, "dtype", None), "units"):  # pint within pandas
        column = column.pint.magnitude
    for attribute in ("magnitude", "value"):
        if unit is not None and hasattr(column, attribute):
            return getattr(column, attribute), unit
    return column, "" if unit is None else unit


def _cells(values: Any) -> list[str]:
    if not hasattr(values, "__len__") or isinstance(values, str):
        raise TypeError(f"a table's columns must be arrays, not {values!r:.80}")
    if len(getattr(values, "shape", ())) > 1 or hasattr(values, "frame"):  # vectors, or a SkyCoord
        return ["null"] * len(values)
    array = np.asarray(values)
    if array.dtype.kind in "fiu":
        cells = list(map(str, array.tolist()))
    else:
        cells = [str(float(item)) if isinstance(item, Real) else _quoted(item) for item in array]
    mask = getattr(values, "mask", None)
    if isinstance(mask, np.ndarray):
        for index in np.flatnonzero(mask):
            cells[index] = "null"
    return cells


def _quoted(item: object) -> str:
    text = item.decode(errors="replace") if isinstance(item, bytes) else str(item)
    return '"' + re.sub(r'["\x00-\x1f]', " ", text[:_LONGEST_CELL]) + '"'


def _count_rows(message: bytes, first_line: int) -> bytes:
    """Turn the lines that a message gives for a table's text into its rows, counted from 0."""
    if not first_line:
        return message

    def row(number: re.Match[bytes]) -> bytes:
        return b"%d" % (int(number[0]) - first_line)

    def place(match: re.Match[bytes]) -> bytes:
        index = int(match[1]) - first_line
        return b", row %d:" % index if index >= 0 else b":"

    message = re.sub(rb"(?<=^" + _TABLE_NAME + rb"):(\d+):", place, message)
    return re.sub(
        rb"\bline(s? \d+(?:(?:, |-)\d+)*)", lambda m: b"row" + re.sub(rb"\d+", row, m[1]), message
    )
