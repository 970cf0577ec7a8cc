"""How a search ends when Ctrl-C or a failed write stops it.

Each is still the exception that a caller would catch. If none does, its message is all that shows.
"""

from __future__ import annotations

import os
import sys
from types import TracebackType
from typing import TypeVar

from ..._photometry import Path
from ..._status import printable

_Stop = TypeVar("_Stop", bound=BaseException)


def interruption(path: Path | None) -> KeyboardInterrupt:
    advice = "Nothing is saved: give it a path, and it can be resumed."
    if path is not None:
        advice = f"Its finished cells are in {printable(path)}: run it again, unchanged, to resume."
    return _without_traceback(KeyboardInterrupt(f"The grid search was interrupted. {advice}"))


def failed_write(path: Path, error: OSError) -> OSError:
    """Python ends the message with the file's name, in which it escapes control characters."""
    message = (
        f"{error.strerror or error}, so the grid search cannot save its cells. Those saved before "
        "are kept. Mend that and run it again, unchanged, to resume from its file"
    )
    return _without_traceback(OSError(error.errno, message, os.fsdecode(path)))


def _without_traceback(stop: _Stop) -> _Stop:
    vars(stop)["_aelens_stop"] = True  # a subclass would lose Ctrl-C's exit status
    if not isinstance(sys.excepthook, _MessageHook):
        sys.excepthook = _MessageHook()
    return stop


class _MessageHook:
    """Leaves every other exception to the hook that it replaces."""

    def __init__(self) -> None:
        self._previous = sys.excepthook

    def __call__(
        self, kind: type[BaseException], error: BaseException, traceback: TracebackType | None
    ) -> None:
        if hasattr(error, "_aelens_stop"):
            print(error, file=sys.stderr)
        else:
            self._previous(kind, error, traceback)
