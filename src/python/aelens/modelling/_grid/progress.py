"""The line that shows how far a search has come."""

from __future__ import annotations

import datetime
import math
import sys
import time
from collections.abc import Sequence

# A terminal's line is rewritten, but a job's log gains one each time.
_TERMINAL_SECONDS, _LOG_SECONDS = 0.2, 30.0


class ProgressLine:
    """Writes to standard error. It is given each task's chi2, which is NaN for a failure."""

    def __init__(self, label: str, unit: str, total: int, resumed: Sequence[float]) -> None:
        self._label, self._unit, self._total = label, unit, total
        self._done = self._resumed = len(resumed)
        self._failed = 0
        self._best = min(resumed, default=math.inf)
        self._terminal = sys.stderr.isatty()
        self._shown = self._started = time.monotonic()
        # A log gains only one line from each of many short stages.
        if self._terminal or not label or self._done == total:
            self._show()

    def add(self, chi2: float) -> None:
        self._done += 1
        if math.isnan(chi2):
            self._failed += 1
        else:
            self._best = min(self._best, chi2)
        interval = _TERMINAL_SECONDS if self._terminal else _LOG_SECONDS
        if self._done == self._total or time.monotonic() - self._shown >= interval:
            self._show()

    def close(self) -> None:
        if self._terminal:  # where the next named stage takes the same line
            print("\r\033[K" if self._label else "\n", end="", file=sys.stderr, flush=True)

    def _show(self) -> None:
        self._shown = time.monotonic()
        parts = [f"{self._done}/{self._total} {self._unit}"]
        if self._failed:
            parts.append(f"{self._failed} failed")
        # The named stages fit condensed data, whose chi2 would mislead.
        if self._best < math.inf and not self._label:
            parts.append(f"best chi2 {self._best:.1f}")
        if self._resumed < self._done < self._total:
            pace = (self._shown - self._started) / (self._done - self._resumed)
            left = datetime.timedelta(seconds=round(pace * (self._total - self._done)))
            parts.append(f"{left} left")
        line = (self._label and f"{self._label}: ") + ", ".join(parts)
        print(
            f"\r{line}\033[K" if self._terminal else f"{line}\n",
            end="",
            file=sys.stderr,
            flush=True,
        )
