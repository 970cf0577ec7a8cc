"""Changes to other packages that can be undone, and the checks that come before them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._messages import warn_of_difference

TRIAL_TOLERANCE = 1e-5


class Patches:
    """The attributes that `install` has replaced, and the options that it was given."""

    def __init__(self, threads: int, per_epoch: bool) -> None:
        self.threads = threads
        self.per_epoch = per_epoch
        self._undo: list[Callable[[], object]] = []

    def replace(self, owner: object, name: str, value: object) -> None:
        original = getattr(owner, name)
        setattr(owner, name, value)
        self.on_undo(lambda: setattr(owner, name, original))

    def on_undo(self, action: Callable[[], object]) -> None:
        self._undo.append(action)

    def undo(self) -> None:
        while self._undo:
            self._undo.pop()()


@contextmanager
def trial_of(name: str, faults: dict[str, str]) -> Iterator[None]:
    """Note why the block failed, if it did. Unknown internals can fail in any way."""
    try:
        yield
    except Exception as error:
        faults[name] = str(error)


def warn_of_loops(package: str, faults: dict[str, str]) -> None:
    if faults:
        warn_of_difference(
            f"this {package} is not built as aelens expects "
            f"({'; '.join(dict.fromkeys(faults.values()))}), so {', '.join(faults)} will call "
            "aelens once for each epoch, which is slower"
        )


def warn_of_no_use(package: str, first_release: str) -> None:
    warn_of_difference(
        f"this {package} does not use VBMicrolensing's class, so aelens is never called by it and "
        f"its results are unchanged; that takes {package} {first_release} or later"
    )


def expect_names(function: Callable[..., Any], known: str) -> None:
    """Refuse to stand in for a function that uses a global or an attribute beyond those known."""
    unknown = sorted(set(function.__code__.co_names) - set(known.split()))
    if unknown:
        raise ValueError(f"{function.__qualname__} uses {', '.join(unknown)}")


def expect_parameters(function: Callable[..., Any], substitute: Callable[..., Any]) -> None:
    """Refuse to stand in for a function whose parameters or defaults are not the substitute's."""
    theirs, ours = (
        [(name, parameter.default) for name, parameter in inspect.signature(f).parameters.items()]
        for f in (function, substitute)
    )
    if theirs != ours:
        raise ValueError(f"{function.__qualname__} has other parameters")


def expect_agreement(name: str, per_epoch: ArrayLike, at_once: ArrayLike) -> None:
    """Compare the two routes on a trial, in which each works to `TRIAL_TOLERANCE` or better."""
    if np.shape(per_epoch) != np.shape(at_once) or not np.allclose(
        per_epoch, at_once, rtol=2 * TRIAL_TOLERANCE, atol=0
    ):
        raise ValueError(f"{name} gives other values")
