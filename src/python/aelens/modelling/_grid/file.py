"""The saved file: JSON Lines, with a header and then a line for each cell. See docs/grid-search.md.

Lines are only ever appended, so a kill can at worst leave the last one unfinished.
"""

from __future__ import annotations

import errno
import hashlib
import json
import math
import os
import stat
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

import numpy as np

from ..._darkening import Darkening
from ..._parallax import Parallax
from ..._photometry import Path
from ..._status import printable
from .._event import Event
from .cells import AXES, GridCell
from .lock import locked
from .stops import failed_write
from .trials import Outcome, Trial

FORMAT = "aelens-grid"
# The file of `find_models`, which also has a line for each job of its other stages.
FIND_FORMAT = "aelens-find"
VERSION = 1
Header = dict[str, Any]

# What must be unchanged for a search to resume, and its name in the refusal.
_IDENTITY = {
    "format": "kind",
    "data_sha256": "data, limb darkening or parallax",
    "s": "grid in s",
    "q": "grid in q",
    "alpha": "grid in alpha",
    "start": "start or options",
    "free": "free parameters",
    "starts": "number of starts",
    "max_evaluations": "max_evaluations",
}
_MODEL_KEYS = (*AXES, "t0", "u0", "tE", "rho")
_KINDS = {"start": dict, "free": list}
# Another machine's NumPy may round the same grid differently.
_SAME_NUMBER = 1e-12
# Each line reaches the operating system at once; only a power cut needs it on the disk.
_SECONDS_BETWEEN_SYNCS = 1.0


class AnotherSearchError(ValueError):
    """The file is sound, but this search cannot resume from it."""


def fingerprint(event: Event) -> str:
    """Return the SHA-256 of all that chi2 takes from the event. Saved files depend on this."""
    digest = hashlib.sha256()
    for data, own in event._sets():
        arrays: dict[str, Any] = {"data": data}
        for name, value in own.items():
            if isinstance(value, Parallax):
                arrays[name] = (value.north, value.east)
            elif isinstance(value, Darkening) and value.law == "table":
                arrays[name.removeprefix("bands") + value.law] = (value.mu, value.intensity)
            elif isinstance(value, Darkening):
                arrays[name.removeprefix("bands") + value.law] = (value.u1, value.u2)
            else:
                arrays[name] = value
        for name, value in sorted(arrays.items()):
            digest.update(_named_bytes(name, value))
    for name, value in sorted(event._further_arrays().items()):
        digest.update(_named_bytes(name, value))
    return digest.hexdigest()


def _named_bytes(name: str, value: Any) -> bytes:
    numbers = np.asarray(value, "<f8")
    return f"{name} {numbers.size}\n".encode() + numbers.tobytes()


def read(stream: IO[bytes], name: str) -> tuple[Header, list[GridCell], list[Outcome], int]:
    """Return what the file holds, and the length in bytes of the lines that were finished."""
    first = stream.readline()
    header = _parse_header(first, name)
    cells, outcomes, length = [], [], len(first)
    for number, line in enumerate(stream, 2):
        try:
            if line.strip():
                record = json.loads(line)
                if header["format"] == FIND_FORMAT and "job" in record:
                    outcomes.append(_parse_outcome(record))
                else:
                    cells.append(_parse_cell(record, header))
        except (ValueError, KeyError, TypeError, OverflowError) as error:
            if not line.endswith(b"\n"):
                break
            cause = f"it has no {error}" if isinstance(error, KeyError) else error
            raise ValueError(
                f"{name}:{number}: not a cell of this grid ({cause}); delete the line to go on"
            ) from None
        length += len(line)
    return header, cells, outcomes, length


class GridFile:
    """A file that one search appends to. `cells` and `outcomes` are what it held already."""

    def __init__(self, path: Path, header: Header) -> None:
        self._path, self._name = path, printable(path)
        self._synced = -math.inf
        with self._saving(), ExitStack() as stack:
            # With no buffer, nothing of a failed write is left to fail again.
            self._stream = stack.enter_context(open(path, "a+b", buffering=0))
            if not stat.S_ISREG(os.fstat(self._stream.fileno()).st_mode):
                raise OSError(errno.EINVAL, "Not a regular file")
            stack.enter_context(locked(self._stream.fileno(), self._name))
            self.cells, self.outcomes = self._resume(header)
            self._resources = stack.pop_all()

    def append(self, result: GridCell | Outcome) -> None:
        with self._saving():
            self._write(_line(_record(result)))

    def close(self) -> None:
        with self._saving(), self._resources:
            os.fsync(self._stream.fileno())

    @contextmanager
    def _saving(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise failed_write(self._path, error) from None

    def _resume(self, header: Header) -> tuple[list[GridCell], list[Outcome]]:
        stream, opening = self._stream, _line(header)
        stream.seek(0)
        beginning = stream.read(len(opening))
        if len(beginning) < len(opening) and opening.startswith(beginning):
            self._write(opening[len(beginning) :])
            return [], []
        stream.seek(0)
        with open(stream.fileno(), "rb", closefd=False) as buffered:
            saved, cells, outcomes, length = read(buffered, self._name)
        changed = [what for key, what in _IDENTITY.items() if not _same(saved[key], header[key])]
        if changed:
            raise AnotherSearchError(
                f"{self._name} holds a search that differs in its {'; '.join(changed)}. "
                "Give this search another path."
            )
        stream.truncate(length)
        stream.seek(length - 1)
        if stream.read(1) != b"\n":
            self._write(b"\n")
        return cells, outcomes

    def _write(self, text: bytes) -> None:
        while text:
            text = text[self._stream.write(text) :]
        if time.monotonic() - self._synced > _SECONDS_BETWEEN_SYNCS:
            os.fsync(self._stream.fileno())
            self._synced = time.monotonic()


def _record(result: GridCell | Outcome) -> dict[str, Any]:
    if isinstance(result, Outcome):
        return {"job": result.key, "trials": [trial._asdict() for trial in result.trials]}
    record: dict[str, Any] = {"index": result.index, "model": result.model}
    if result.error is None:
        record.update(chi2=result.chi2, converged=result.converged, accurate=result.accurate)
    else:
        record.update(error=result.error)
    return record


def _line(record: dict[str, Any]) -> bytes:
    return json.dumps(record, allow_nan=False).encode() + b"\n"


def _same(left: Any, right: Any) -> bool:
    if isinstance(left, dict) and isinstance(right, dict):
        return left.keys() == right.keys() and all(_same(left[key], right[key]) for key in left)
    if isinstance(left, list) and isinstance(right, list):
        return len(left) == len(right) and all(map(_same, left, right))
    if isinstance(left, float) and isinstance(right, float):
        return math.isclose(left, right, rel_tol=_SAME_NUMBER)
    return bool(left == right)


def _parse_header(line: bytes, name: str) -> Header:
    try:
        header = json.loads(line)
    except ValueError:
        header = None
    if not isinstance(header, dict) or header.get("format") not in (FORMAT, FIND_FORMAT):
        raise ValueError(f"{name}:1: not the header of a grid search, in UTF-8 JSON Lines")
    if header.get("version") != VERSION:
        raise ValueError(
            f"{name} has format version {header.get('version')!r}, but this release reads "
            f"only version {VERSION}"
        )
    faulty = [key for key in _IDENTITY if key not in header]
    faulty = faulty or [key for key, kind in _KINDS.items() if not isinstance(header[key], kind)]
    faulty = faulty or [key for key in AXES if not _is_axis(header[key])]
    if faulty:
        raise ValueError(f"{name}:1: the header has no valid {faulty[0]}")
    return header


def _is_axis(values: object) -> bool:
    return isinstance(values, list) and bool(values) and all(map(_is_number, values))


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def parse_model(record: dict[str, Any]) -> dict[str, Any]:
    model = dict(record["model"])
    for name in _MODEL_KEYS:
        if not _is_number(model[name]):
            raise ValueError(f"{name} is not a number")
    return model


def parse_chi2(record: dict[str, Any]) -> float:
    if not _is_number(record["chi2"]):
        raise ValueError("chi2 is not a number")
    return float(record["chi2"])


def _parse_outcome(record: dict[str, Any]) -> Outcome:
    trials = [Trial(parse_chi2(trial), parse_model(trial)) for trial in record["trials"]]
    return Outcome(str(record["job"]), trials)


def _parse_cell(record: dict[str, Any], header: Header) -> GridCell:
    i, j, k = index = record["index"]
    for position, axis in zip(index, AXES, strict=True):
        if type(position) is not int or not 0 <= position < len(header[axis]):
            raise ValueError(f"no index {position!r} along {axis}")
    model = parse_model(record)
    if record.get("error") is not None:  # a table's export gives every line every key
        return GridCell((i, j, k), model, error=str(record["error"]))
    chi2 = parse_chi2(record)
    for name in ("converged", "accurate"):
        if not isinstance(record[name], bool):
            raise ValueError(f"{name} is not true or false")
    return GridCell((i, j, k), model, chi2, record["converged"], record["accurate"])
