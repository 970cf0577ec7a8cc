"""All roots of a complex polynomial."""

from __future__ import annotations

import operator
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import as_complex
from ._status import warn


class RootsResult(NamedTuple):
    """Roots and how they were found, from `full_output=True`."""

    roots: NDArray[np.complex128]
    backward_error: float
    """The largest |p(z)| / sum |c[k]| |z|^k."""
    iterations: int
    """Sweeps over the roots."""
    converged: bool


def roots(
    c: ArrayLike,
    *,
    guesses: ArrayLike | None = None,
    seed: int = 0,
    tolerance: float = 0.0,
    max_iterations: int = 1000,
    start: Literal["polygon", "paper"] = "polygon",
    full_output: bool = False,
) -> Any:
    """Return the roots of c[0] + c[1] z + c[2] z^2 + ..., by the Aberth-Ehrlich iteration.

    The constant term comes first, the reverse of `numpy.roots`. A root of multiplicity m comes m
    times, and the order is arbitrary. Zeros in the highest coefficients lower the degree.

    Parameters
    ----------
    guesses
        A warm start, with one guess for each root. Root k is the one that guess k leads to.
    seed
        Of the starting points. The same seed gives the same bits.
    tolerance
        A root z stops once its step is at most tolerance |z|. 0 is as accurate as doubles allow.
    max_iterations
        If these run out, an `AccuracyWarning` is issued.
    start
        Without guesses: "polygon" for circles from the Newton polygon, or "paper" for the random
        points of Fatheddin & Sajadian (2022).
    full_output
        Return a `RootsResult` in place of the array, and do not warn.

    Raises
    ------
    ValueError
        If `c` is empty, all zero or not finite, or its degree is above 100,000.

    Examples
    --------
    >>> sorted(roots([2, -3, 1]).real.round(12).tolist())
    [1.0, 2.0]
    """
    c = _vector("c", c)
    if guesses is not None:
        guesses = _vector("guesses", guesses)
        if not guesses.size and c[1:].any():
            raise ValueError("guesses must hold one guess for each root")
    if not 0 <= operator.index(seed) < 2**64:
        raise ValueError("seed must be from 0 to 2**64 - 1")
    found = np.empty_like(c)
    degree, backward_error, iterations, status = _core.roots(
        c, found, guesses, seed, tolerance, max_iterations, start
    )
    if full_output:
        return RootsResult(found[:degree], backward_error, iterations, status == 0)
    if status:
        warn("the roots did not converge within max_iterations")
    return found[:degree]


def _vector(name: str, value: ArrayLike) -> NDArray[np.complex128]:
    array = as_complex(name, value)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional")
    return array
