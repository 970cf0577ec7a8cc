"""The builds of the vector kernels. Their results agree within the tolerance, not to the bit."""

from __future__ import annotations

from typing import Literal

from . import _core

Isa = Literal["auto", "baseline", "avx2", "avx512", "baseline8"]


def best_isa() -> Isa:
    """Return the instruction set that isa="auto" stands for on this CPU."""
    return _core.best_isa()


def available_isas() -> list[Isa]:
    """Return the other values of the `isa` option that this build and this CPU can run."""
    return _core.available_isas()
