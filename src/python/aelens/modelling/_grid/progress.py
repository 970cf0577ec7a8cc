"""The line that shows how far a search has come."""

from __future__ import annotations

import datetime
import math
import sys
import time
from collections.abc import Iterable

from .cells import GridCell

# A terminal's line is rewritten, but a job's log gains one each time.
_TERMINAL_SECONDS, _LOG_SECONDS = 0.2, 30.0


class ProgressLine:
    """Writes to standard error."""

    def __init__(self, total: int, resumed: Iterable[GridCell]) -> None:
        values = [cell.chi2 for cell in resumed]
        self._total = total
        self._done = self._resumed = len(values)
        self._failed = 0
        self._best = min(values, default=math.inf)
        self._terminal = sys.stderr.isatty()
        self._started = time.monotonic()
        self._show()

    def add(self, cell: GridCell) -> None:
        self._done += 1
        if cell.error is None:
            self._best = min(self._best, cell.chi2)
        else:
            self._failed += 1
        interval = _TERMINAL_SECONDS if self._terminal else _LOG_SECONDS
        if self._done == self._total or time.monotonic() - self._shown >= interval:
            self._show()

    def close(self) -> None:
        if self._terminal:
            print(file=sys.stderr)

    def _show(self) -> None:
        self._shown = time.monotonic()
        parts = [f"{self._done}/{self._total} cells"]
        if self._failed:
            parts.append(f"{self._failed} failed")
        if self._best < math.inf:
            parts.append(f"best chi2 {self._best:.1f}")
        if self._resumed < self._done < self._total:
            pace = (self._shown - self._started) / (self._done - self._resumed)
            left = datetime.timedelta(seconds=round(pace * (self._total - self._done)))
            parts.append(f"{left} left")
        line = ", ".join(parts)
        print(
            f"\r{line}\033[K" if self._terminal else f"{line}\n",
            end="",
            file=sys.stderr,
            flush=True,
        )
