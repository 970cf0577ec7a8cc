"""The library's statuses as exceptions and warnings."""

from __future__ import annotations

import enum
import os
import sys
import warnings
from types import FrameType

import numpy as np
from numpy.typing import NDArray

from . import _core

Statuses = NDArray[np.intc]

NO_MEMORY = -1
_PACKAGE_PREFIX = os.path.dirname(__file__) + os.sep


class Status(enum.IntEnum):
    """The values in `Result.status`. Invalid input has none: it raises ValueError."""

    OK = 0
    """The value is within tolerance."""
    INACCURATE = 1
    """The value is usable, but the tolerance was not met."""


class AccuracyWarning(RuntimeWarning):
    """A value was returned although it did not meet its tolerance."""


def warn(message: str, category: type[Warning] = AccuracyWarning) -> None:
    """Issue a warning that points at the line which called the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_filename.startswith(_PACKAGE_PREFIX):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)


def printable(path: str | bytes | os.PathLike[str] | os.PathLike[bytes]) -> str:
    """Return a file's name for a message, with escapes for what a terminal would act on."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in os.fsdecode(path))


def report(status: int, statuses: Statuses | None = None) -> None:
    """Raise for a negative status, and warn of a positive one.

    `statuses`, those of a call's entries, lets an error say which entry is at fault.
    """
    if status > 0:
        # The text never varies, so Python's filters show it once for a line, not once a model.
        warn("the tolerance was not met; full_output=True gives error estimates and statuses")
    elif status == NO_MEMORY:
        raise MemoryError
    elif status < 0:
        raise ValueError(_core.status_message(status) + _position(status, statuses))


def _position(status: int, statuses: Statuses | None) -> str:
    if statuses is None:
        return ""
    faulty = statuses == status
    if faulty.all() or not faulty.any():
        return ""
    index = np.unravel_index(faulty.argmax(), faulty.shape)
    return f" (at index {', '.join(map(str, index))})"
