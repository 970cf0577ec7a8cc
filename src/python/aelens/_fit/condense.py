"""Least squares over many points, as the same problem over a few.

A rotation of the residuals changes neither chi2 nor its slope and curvature. One rotation leaves
only as many rows as there are parameters, plus one, so later algebra costs nothing for each point.
"""

from __future__ import annotations

import numpy as np

from .._arrays import Doubles

# The rows that LAPACK takes at a time, so that they stay in the cache.
_TILE = 512


def condense(residuals: Doubles, slopes: Doubles) -> tuple[Doubles, Doubles]:
    """Return the rotated residuals and slopes, which keep even the weakest direction."""
    rows = np.vstack([slopes.T, residuals])
    whole = rows.shape[1] // _TILE * _TILE
    if whole > _TILE:
        tiles = rows[:, :whole].reshape(len(rows), -1, _TILE).transpose(1, 2, 0)
        rows = np.hstack([_triangle(tiles).reshape(-1, len(rows)).T, rows[:, whole:]])
    triangle = _triangle(rows.T)
    return triangle[:, -1], triangle[:, :-1]


def slopes_along_residuals(chi2: float, residuals: Doubles, slopes: Doubles) -> Doubles:
    """Return the slopes after a rotation that takes the residuals to (sqrt(chi2), 0, 0, ...).

    This is several times quicker than `condense`, and good enough to choose a step: the gradient
    is exact, but a direction 1e8 times weaker than the columns that make it is lost in rounding.
    """
    along = residuals @ slopes / (np.sqrt(chi2) or 1.0)
    products = slopes.T @ slopes
    lengths = np.sqrt(products.diagonal())
    divisors = np.where(lengths > 0, lengths, 1.0)
    across = (products - np.outer(along, along)) / divisors / divisors[:, np.newaxis]
    squares, directions = np.linalg.eigh(across)
    return np.vstack([along, (directions * np.sqrt(np.maximum(squares, 0.0))).T * lengths])


def _triangle(matrices: Doubles) -> Doubles:
    return np.asarray(np.linalg.qr(matrices, "r"))
