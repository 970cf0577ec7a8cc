"""VBMicrolensing, in a child process so that a crash or a hang costs only one position."""

import importlib.util
import multiprocessing
import os
from multiprocessing.connection import Connection

import numpy as np

from .profiles import Doubles

# BinaryMag2 is what the fitting codes call. BinaryMagDark never takes a point-source shortcut.
CALLS = ("BinaryMag2", "BinaryMagDark")

TIME_LIMIT = 5.0  # seconds for one position


def is_installed() -> bool:
    return importlib.util.find_spec("VBMicrolensing") is not None


def _serve(pipe: Connection, positions: Doubles, call: str, u1: float, rel_tol: float) -> None:
    import VBMicrolensing

    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # it prints its complaints
    vbm = VBMicrolensing.VBMicrolensing()
    # Its goal is max(Tol, RelTol A), which is then rel_tol A.
    vbm.Tol = vbm.RelTol = rel_tol
    vbm.a1 = u1
    last = (rel_tol,) if call == "BinaryMagDark" else ()
    pipe.send("ready")
    for row in positions.tolist():
        pipe.send(getattr(vbm, call)(*row, *last))


def magnify(positions: Doubles, call: str, u1: float, rel_tol: float) -> Doubles:
    """NaN where it crashes, runs out of time or returns its own mark of failure."""
    context = multiprocessing.get_context("spawn")
    values: list[float] = []
    while len(values) < len(positions):
        ours, theirs = context.Pipe(duplex=False)
        rest = positions[len(values) :]
        child = context.Process(target=_serve, args=(theirs, rest, call, u1, rel_tol), daemon=True)
        child.start()
        theirs.close()
        ours.recv()
        try:
            while len(values) < len(positions) and ours.poll(TIME_LIMIT):
                values.append(ours.recv())
        except EOFError:
            pass
        if len(values) < len(positions):
            values.append(np.nan)
        child.kill()
        child.join()
        ours.close()
    return np.where(np.array(values) > 0, values, np.nan)
