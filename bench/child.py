"""Calls in another process, so that a peer's crash or hang costs only one answer."""

import importlib
import multiprocessing
import os
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

Answer = TypeVar("Answer")


def _serve(pipe: Connection, module: str) -> None:
    importlib.import_module(module)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # peers print their complaints
    pipe.send("ready")
    while True:
        function, arguments = pipe.recv()
        try:
            pipe.send((function(*arguments), None))
        except Exception as error:  # a fault of the caller's must not pass for the peer's crash
            pipe.send((None, error))


class Child:
    """Starts when first called, and again after a failure. Starting is outside the time limit."""

    def __init__(self) -> None:
        self._running: tuple[BaseProcess, Connection] | None = None

    def call(self, seconds: float, function: Callable[..., Answer], *args: Any) -> Answer | None:
        """None if it crashes or runs out of time. `function` must pickle."""
        pipe = self._running[1] if self._running else self._start(function.__module__)
        pipe.send((function, args))
        try:
            reply = pipe.recv() if pipe.poll(seconds) else None
        except (EOFError, ConnectionError):
            reply = None
        if reply is None:
            self.close()
            return None
        answer: Answer = reply[0]
        if reply[1] is not None:
            raise reply[1]
        return answer

    def _start(self, module: str) -> Connection:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, module), daemon=True)
        process.start()
        theirs.close()
        self._running = process, ours
        ours.recv()
        return ours

    def close(self) -> None:
        if self._running:
            process, pipe = self._running
            process.kill()
            process.join()
            pipe.close()
        self._running = None
