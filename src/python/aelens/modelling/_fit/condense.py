"""Least squares over many points, as the same problem over a few.

A rotation of the residuals changes neither chi2 nor its slope and curvature. One rotation leaves
only as many rows as there are parameters, plus one, so later algebra costs nothing for each point.
"""

from __future__ import annotations

import numpy as np

from ..._arrays import Doubles

# The points that BLAS and LAPACK take at a time. So few stay in the cache, and start no threads to
# compete with a search's other workers.
_TILE = 512


def condense(residuals: Doubles, slopes: Doubles) -> tuple[Doubles, Doubles]:
    """Return the rotated residuals and slopes, which keep even the weakest direction."""
    rows = np.vstack([slopes.T, residuals])
    tiles, rest = _cut(rows)
    if len(tiles) > 1:
        rows = np.hstack([_triangle(tiles.transpose(0, 2, 1)).reshape(-1, len(rows)).T, rest])
    triangle = _triangle(rows.T)
    return triangle[:, -1], triangle[:, :-1]


def slopes_along_residuals(chi2: float, residuals: Doubles, slopes: Doubles) -> Doubles:
    """Return the slopes after a rotation that takes the residuals to (sqrt(chi2), 0, 0, ...).

    This is several times quicker than `condense`, and good enough to choose a step: the gradient
    is exact, but a direction 1e8 times weaker than the columns that make it is lost in rounding.
    """
    tiles, rest = _cut(slopes.T)
    residual_tiles, residual_rest = _cut(residuals[np.newaxis])
    along = _dot(tiles, residual_tiles[:, 0]) + rest @ residual_rest[0]
    along /= np.sqrt(chi2) or 1.0
    products = rest @ rest.T  # of which only the lower triangle is read
    for i in range(len(products)):
        products[i:, i] += _dot(tiles[:, i:], tiles[:, i])
    lengths = np.sqrt(products.diagonal())
    divisors = np.where(lengths > 0, lengths, 1.0)
    across = (products - np.outer(along, along)) / divisors / divisors[:, np.newaxis]
    squares, directions = np.linalg.eigh(across)
    return np.vstack([along, (directions * np.sqrt(np.maximum(squares, 0.0))).T * lengths])


def _cut(rows: Doubles) -> tuple[Doubles, Doubles]:
    """Return a stack of whole tiles, each with all the rows, and the columns left over."""
    count = rows.shape[1] // _TILE
    tiles = rows[:, : count * _TILE].reshape(len(rows), count, _TILE)
    return tiles.transpose(1, 0, 2), rows[:, count * _TILE :]


def _dot(tiles: Doubles, row: Doubles) -> Doubles:
    return np.asarray((tiles @ row[..., np.newaxis]).sum(axis=0)[:, 0])


def _triangle(matrices: Doubles) -> Doubles:
    return np.asarray(np.linalg.qr(matrices, "r"))
