"""Hands tasks to an executor, and passes each cell on as soon as it is finished."""

from __future__ import annotations

import multiprocessing
import os
import queue
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor

from .cells import GridCell, Task

Keep = Callable[[GridCell], None]

# Tasks given to an executor of unknown size at one time: enough to keep a large cluster busy.
_MOST_PENDING = 20_000
_PENDING_PER_WORKER = 4


def run_on(executor: Executor, tasks: Iterator[Task], keep: Keep) -> None:
    """Use the caller's executor. If it breaks, only the caller can make another."""
    _, error = _run(executor, tasks, keep, _MOST_PENDING)
    if error:
        raise error


def run_locally(workers: int, tasks: Iterator[Task], keep: Keep) -> None:
    """Use a pool of processes, and replace it when one of them dies."""
    while True:
        with _pool(workers) as pool:
            lost, error = _run(pool, tasks, keep, _PENDING_PER_WORKER * workers)
        if not error:
            return
        # A death takes all pending tasks with it. Running each alone tells which one caused it.
        for task in lost:
            with _pool(1) as pool:
                pool.submit(int).result()  # raises if no worker can start at all
                _, error = _run(pool, [task], keep, 1)
            if error:
                keep(task.failure(error))


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _run(
    executor: Executor, tasks: Iterable[Task], keep: Keep, window: int
) -> tuple[list[Task], BrokenExecutor | None]:
    """Run the tasks. If the executor breaks, stop, and return those that it lost and its error."""
    waiting = iter(tasks)
    pending: dict[Future[GridCell], Task] = {}
    finished: queue.SimpleQueue[Future[GridCell]] = queue.SimpleQueue()
    lost: list[Task] = []
    broken: BrokenExecutor | None = None
    try:
        while True:
            # Saving comes before submitting, which some executors do slowly.
            has_room = not broken and len(pending) < window and finished.empty()
            task = next(waiting, None) if has_room else None
            try:
                if task:
                    future = executor.submit(task.run)
                    pending[future] = task
                    future.add_done_callback(finished.put)
                elif pending:
                    future = finished.get()
                    task = pending.pop(future)
                    keep(_outcome(task, future))
                else:
                    return lost, broken
            except BrokenExecutor as error:
                broken = error
                lost += [task] if task else []
    finally:
        for future in pending:
            future.cancel()


def _outcome(task: Task, future: Future[GridCell]) -> GridCell:
    error = future.exception()
    if isinstance(error, Exception) and not isinstance(error, BrokenExecutor):
        return task.failure(error)
    return future.result()


def _pool(workers: int) -> Executor:
    return ProcessPoolExecutor(workers, initializer=_prepare_worker)


def _prepare_worker() -> None:
    """Leave Ctrl-C to the parent, and end with it: a killed pool's workers would wait forever."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    parent = multiprocessing.parent_process()
    if parent:
        parent.join()
        os._exit(1)
