"""Runs a search's stages on its workers, with its file and its progress line."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import TYPE_CHECKING, Any

from ..._photometry import Path
from ..._status import warn
from .._event import Event
from . import file
from .cells import GridCell, Task
from .cores import unbound
from .progress import ProgressLine
from .trials import Job, Jobs, Outcome, Trial, ranked

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .workers import Work, Workers

Progress = bool | Callable[[int, int], object]


def check_workers(executor: Executor | None, workers: int | None) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures executor, not {executor!r:.80}")
    if workers is not None and (executor is not None or operator.index(workers) < 1):
        raise ValueError("workers must be at least 1, and cannot be given with an executor")


class Stages:
    """Each stage runs only what the file lacks. Its result does not depend on the workers."""

    def __init__(self, workers: Workers, saved: file.GridFile | None, progress: Progress) -> None:
        self._workers, self._saved, self._progress = workers, saved, progress
        self.cells = {c.index: c for c in saved.cells if c.error is None} if saved else {}
        self._outcomes = {outcome.key: outcome for outcome in saved.outcomes} if saved else {}

    def run_cells(self, work: Work, tasks: Iterable[Task], total: int, label: str = "") -> None:
        """Fill `cells`. The tasks are those of the whole grid."""
        resumed = [cell.chi2 for cell in self.cells.values()]
        with self._counter(label, "cells", total, resumed) as count:

            def keep(cell: GridCell) -> None:
                if self._saved:
                    self._saved.append(cell)
                self.cells[cell.index] = cell
                count(cell.chi2)

            self._workers.run(work, (task for task in tasks if task.index not in self.cells), keep)

    def run_jobs(self, label: str, event: Event, jobs: Iterable[Job]) -> list[Trial]:
        """Return the trials of all the jobs, the best first."""
        tasks = {job.key(label): job for job in jobs}
        missing = [(key, job) for key, job in tasks.items() if key not in self._outcomes]
        resumed = [_lowest(self._outcomes[key]) for key in tasks if key in self._outcomes]
        errors = []
        with self._counter(label, "fits", len(tasks), resumed) as count:

            def keep(outcome: Outcome) -> None:
                if outcome.error:
                    errors.append(outcome.error)
                elif self._saved:
                    self._saved.append(outcome)
                self._outcomes[outcome.key] = outcome
                count(_lowest(outcome))

            self._workers.run(Jobs(event), missing, keep)
        if errors:
            warn(f"{len(errors)} of {len(tasks)} fits failed; {errors[0]}", RuntimeWarning)
        return ranked(trial for key in tasks for trial in self._outcomes[key].trials)

    @contextmanager
    def _counter(
        self, label: str, unit: str, total: int, resumed: list[float]
    ) -> Iterator[Callable[[float], Any]]:
        """Yield what to call with the chi2 of each task that ends."""
        progress, counts = self._progress, iter(range(len(resumed) + 1, total + 1))
        if callable(progress):
            yield lambda _: progress(next(counts), total)
        elif progress and total:
            with closing(ProgressLine(label, unit, total, resumed)) as line:
                yield line.add
        else:
            yield lambda _: None


@contextmanager
def open_stages(
    executor: Executor | None,
    workers: int | None,
    progress: Progress,
    path: Path | None = None,
    header: file.Header | None = None,
) -> Iterator[Stages]:
    """`workers` is the number of local processes: None for all cores, and 0 for this process."""
    # Here, as multiprocessing would slow every import of aelens.
    from .workers import Workers

    with unbound(), ExitStack() as stack:
        saved = None
        if path is not None and header is not None:
            saved = stack.enter_context(closing(file.GridFile(path, header)))
        yield Stages(stack.enter_context(closing(Workers(executor, workers))), saved, progress)


def _lowest(outcome: Outcome) -> float:
    if outcome.error:
        return math.nan
    return min((trial.chi2 for trial in outcome.trials), default=math.inf)
