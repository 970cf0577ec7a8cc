"""Hands tasks to an executor, and passes each cell on as soon as it is finished."""

from __future__ import annotations

import multiprocessing
import os
import pickle
import queue
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import astuple
from functools import partial
from multiprocessing.connection import Connection, wait
from typing import Any

from .cells import GridCell, Search, Task

Keep = Callable[[GridCell], None]
Submit = Callable[[Task], "Future[GridCell]"]

# Tasks given to an executor of unknown size at one time: enough to keep a large cluster busy.
_MOST_PENDING = 20_000
_PENDING_PER_WORKER = 4
# Where each task carries the event, an executor may hold a copy for each that is pending.
_MOST_PENDING_BYTES = 128 * 2**20

# In a local worker, whether its search has stopped.
_abandoned = threading.Event()


def run_on(executor: Executor, search: Search, tasks: Iterator[Task], keep: Keep) -> None:
    """Use the caller's executor. If it breaks, only the caller can make another."""
    _, error = _run(*_way_to_submit(executor, search), search, tasks, keep)
    if error:
        raise error


def run_locally(workers: int, search: Search, tasks: Iterator[Task], keep: Keep) -> None:
    """Use a pool of processes, and replace it when one of them dies."""
    while True:
        with _pool(workers) as pool:
            window = _PENDING_PER_WORKER * workers
            lost, error = _run(partial(_submit_locally, pool, search), window, search, tasks, keep)
        if not error:
            return
        # A death takes all pending tasks with it. Running each alone tells which one caused it.
        for task in lost:
            with _pool(1) as pool:
                pool.submit(int).result()  # raises if no worker can start at all
                _, error = _run(partial(_submit_locally, pool, search), 1, search, [task], keep)
            if error:
                keep(search.failure(task, error))


def _way_to_submit(executor: Executor, search: Search) -> tuple[Submit, int]:
    """Return how to submit a task, and how many may be pending."""
    client: Any = getattr(executor, "_client", executor)
    if hasattr(client, "scatter") and hasattr(client, "scheduler"):
        # Dask passes one task's result on to others. Unlike scattered data, that needs no worker
        # to be up yet, and outlives the loss of all of them.
        shared = client.submit(pickle.loads, pickle.dumps(search), pure=False)
        return lambda task: executor.submit(_run_shared, shared, *astuple(task)), _MOST_PENDING
    event_bytes = sum(
        data.t.nbytes * (6 if "parallax" in own else 3) for data, own in search.event._sets()
    )
    affordable = min(_MOST_PENDING_BYTES // event_bytes, _MOST_PENDING)
    # As mpi4py and the standard library name their sizes.
    workers = getattr(executor, "num_workers", None) or getattr(executor, "_max_workers", None) or 1
    window = max(affordable, _PENDING_PER_WORKER * workers)
    return lambda task: executor.submit(partial(search.run, task)), window


def _run(
    submit: Submit, window: int, search: Search, tasks: Iterable[Task], keep: Keep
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
                    future = submit(task)
                    pending[future] = task
                    future.add_done_callback(finished.put)
                elif pending:
                    future = finished.get()
                    task = pending.pop(future)
                    keep(_outcome(search, task, future))
                else:
                    return lost, broken
            except BrokenExecutor as error:
                broken = error
                lost += [task] if task else []
    finally:
        for future in pending:
            future.cancel()


def _outcome(search: Search, task: Task, future: Future[GridCell]) -> GridCell:
    error = future.exception()
    if isinstance(error, Exception) and not isinstance(error, BrokenExecutor):
        return search.failure(task, error)
    return future.result()


def _run_shared(search: Search, *task: Any) -> GridCell:
    return search.run(Task(*task))


@contextmanager
def _pool(workers: int) -> Iterator[Executor]:
    """A pool waits for its running cells, so on the way out they are told to stop."""
    heard, told = multiprocessing.Pipe(duplex=False)
    with heard, told, ProcessPoolExecutor(workers, None, _prepare_worker, (heard,)) as pool:
        try:
            yield pool
        finally:
            told.send_bytes(b"stop")


def _submit_locally(pool: Executor, search: Search, task: Task) -> Future[GridCell]:
    """This may start a worker, which must not hear Ctrl-C before it has learnt to ignore it."""
    # A fork server would pass the mask on to the processes of other pools too.
    blocked = [] if multiprocessing.get_start_method() == "forkserver" else [signal.SIGINT]
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, blocked)
    try:
        return pool.submit(_run_in_worker, search, task)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _run_in_worker(search: Search, task: Task) -> GridCell:
    return search.run(task, _abandoned.is_set)


def _prepare_worker(stop: Connection) -> None:
    """Leave Ctrl-C to the parent, and end with it: a killed pool's workers would wait forever."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_watch_parent, args=(stop,), daemon=True).start()


def _watch_parent(stop: Connection) -> None:
    parent = multiprocessing.parent_process()
    if parent:
        wait([stop, parent.sentinel])
        _abandoned.set()
        parent.join()
        os._exit(1)
