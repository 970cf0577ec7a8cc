"""VBMicrolensing, in a child process so that a crash or a hang costs only one position."""

import importlib.util
from contextlib import closing
from functools import cache
from typing import Any

import numpy as np

from bench.child import Child

from .profiles import Doubles

# BinaryMag2 is what the fitting codes call. BinaryMagDark never takes a point-source shortcut.
CALLS = ("BinaryMag2", "BinaryMagDark")

TIME_LIMIT = 5.0  # seconds for one position


def is_installed() -> bool:
    return importlib.util.find_spec("VBMicrolensing") is not None


@cache
def _instance(rel_tol: float, u1: float) -> Any:
    from bench.codes import make_vbm  # which imports the peer

    return make_vbm(rel_tol, u1)  # its goal is max(Tol, RelTol A), which is then rel_tol A


def _value(position: list[float], call: str, u1: float, rel_tol: float) -> Any:
    last = (rel_tol,) if call == "BinaryMagDark" else ()
    return getattr(_instance(rel_tol, u1), call)(*position, *last)


def magnify(positions: Doubles, call: str, u1: float, rel_tol: float) -> Doubles:
    """NaN where it crashes, runs out of time or returns its own mark of failure."""
    with closing(Child()) as child:
        answers = [
            child.call(TIME_LIMIT, _value, row, call, u1, rel_tol) for row in positions.tolist()
        ]
    values = np.array(answers, dtype=float)
    return np.where(values > 0, values, np.nan)
