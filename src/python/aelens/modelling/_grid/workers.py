"""Hands tasks to an executor, and passes each outcome on as soon as it is finished."""

from __future__ import annotations

import multiprocessing
import os
import pickle
import queue
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from multiprocessing.connection import Connection, wait
from typing import Any, Protocol

from .._event import Event
from .cores import usable_cores

Keep = Callable[[Any], None]
Submit = Callable[[Any], "Future[Any]"]

# Tasks given to an executor of unknown size at one time: enough to keep a large cluster busy.
_MOST_PENDING = 20_000
_PENDING_PER_WORKER = 4
# Where each task carries the event, an executor may hold a copy for each that is pending.
_MOST_PENDING_BYTES = 128 * 2**20

# In a local worker, whether its search has stopped.
_abandoned = threading.Event()


class Work(Protocol):
    """What the tasks of one stage share."""

    @property
    def event(self) -> Event: ...

    def run(self, task: Any, is_abandoned: Callable[[], bool] = bool) -> Any: ...

    def failure(self, task: Any, error: BaseException) -> Any:
        """Return the outcome of a task that raised `error`, or whose worker died."""


class Workers:
    """The caller's executor, or else `count` local processes, which last until `close`.

    With a count of 0 the tasks run in this process.
    """

    def __init__(self, executor: Executor | None, count: int | None) -> None:
        self._executor = executor
        self._count = usable_cores() if count is None else count
        self._pool: Executor | None = None
        self._resources = ExitStack()

    def run(self, work: Work, tasks: Iterable[Any], keep: Keep) -> None:
        if self._executor is not None:
            _, error = _run(*_way_to_submit(self._executor, work), work, tasks, keep)
            if error:  # only the caller can make another executor
                raise error
        elif self._count:
            self._run_locally(work, iter(tasks), keep)
        else:
            for task in tasks:
                try:
                    outcome = work.run(task)
                except Exception as fault:
                    outcome = work.failure(task, fault)
                keep(outcome)

    def close(self) -> None:
        self._pool = None
        self._resources.close()

    def _run_locally(self, work: Work, tasks: Iterator[Any], keep: Keep) -> None:
        """Replace the pool when one of its processes dies."""
        window = _PENDING_PER_WORKER * self._count
        while True:
            self._pool = self._pool or self._resources.enter_context(_pool(self._count))
            lost, error = _run(
                partial(_submit_locally, self._pool, work), window, work, tasks, keep
            )
            if not error:
                return
            self.close()
            # A death takes all pending tasks with it. Running each alone tells which one caused it.
            for task in lost:
                with _pool(1) as pool:
                    pool.submit(int).result()  # raises if no worker can start at all
                    _, error = _run(partial(_submit_locally, pool, work), 1, work, [task], keep)
                if error:
                    keep(work.failure(task, error))


def _way_to_submit(executor: Executor, work: Work) -> tuple[Submit, int]:
    """Return how to submit a task, and how many may be pending."""
    client: Any = getattr(executor, "_client", executor)
    if hasattr(client, "scatter") and hasattr(client, "scheduler"):
        # Dask passes one task's result on to others. Unlike scattered data, that needs no worker
        # to be up yet, and outlives the loss of all of them.
        shared = client.submit(pickle.loads, pickle.dumps(work), pure=False)
        return lambda task: executor.submit(_run_shared, shared, pickle.dumps(task)), _MOST_PENDING
    event_bytes = sum(
        data.t.nbytes * (6 if "parallax" in own else 3) for data, own in work.event._sets()
    )
    affordable = min(_MOST_PENDING_BYTES // event_bytes, _MOST_PENDING)
    # As mpi4py and the standard library name their sizes.
    workers = getattr(executor, "num_workers", None) or getattr(executor, "_max_workers", None) or 1
    window = max(affordable, _PENDING_PER_WORKER * workers)
    return lambda task: executor.submit(partial(work.run, task)), window


def _run(
    submit: Submit, window: int, work: Work, tasks: Iterable[Any], keep: Keep
) -> tuple[list[Any], BrokenExecutor | None]:
    """Run the tasks. If the executor breaks, stop, and return those that it lost and its error."""
    waiting = iter(tasks)
    pending: dict[Future[Any], Any] = {}
    finished: queue.SimpleQueue[Future[Any]] = queue.SimpleQueue()
    lost: list[Any] = []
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
                    keep(_outcome(work, task, future))
                else:
                    return lost, broken
            except BrokenExecutor as error:
                broken = error
                lost += [task] if task else []
    finally:
        for future in pending:
            future.cancel()


def _outcome(work: Work, task: Any, future: Future[Any]) -> Any:
    error = future.exception()
    if isinstance(error, Exception) and not isinstance(error, BrokenExecutor):
        return work.failure(task, error)
    return future.result()


def _run_shared(work: Work, task: bytes) -> Any:
    """The task comes as bytes, since Dask would take its parts for tasks of their own."""
    return work.run(pickle.loads(task))


@contextmanager
def _pool(workers: int) -> Iterator[Executor]:
    """A pool waits for its running tasks, so on the way out they are told to stop."""
    heard, told = multiprocessing.Pipe(duplex=False)
    with heard, told, ProcessPoolExecutor(workers, None, _prepare_worker, (heard,)) as pool:
        try:
            yield pool
        finally:
            told.send_bytes(b"stop")


def _submit_locally(pool: Executor, work: Work, task: Any) -> Future[Any]:
    """This may start a worker, which must not hear Ctrl-C before it has learnt to ignore it."""
    # A fork server would pass the mask on to the processes of other pools too.
    blocked = [] if multiprocessing.get_start_method() == "forkserver" else [signal.SIGINT]
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, blocked)
    try:
        return pool.submit(_run_in_worker, work, task)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _run_in_worker(work: Work, task: Any) -> Any:
    return work.run(task, _abandoned.is_set)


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
