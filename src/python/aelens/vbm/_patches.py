"""Changes to other packages that can be undone, and the checks that come before them."""

from __future__ import annotations

import inspect
from collections.abc import Callable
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

    def add_array_route(self, package: str, add: Callable[[], None]) -> None:
        """Call `add`, which must raise before it changes anything if the package is unfamiliar."""
        if self.per_epoch:
            return
        try:
            add()
        except Exception as error:  # unknown internals can fail in any way
            warn_of_difference(
                f"this {package} is not built as aelens expects ({error}), so it will call aelens "
                "once for each epoch, which is slower"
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
