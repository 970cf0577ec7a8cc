"""The library under test, called with arrays of positions."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import aelens

from .native import Light
from .profiles import Doubles, Profile


def magnify(positions: Doubles, **options: Any) -> Doubles:
    """A value whose status is not OK becomes NaN, which fails any check."""
    result = aelens.magnification(*positions.T, full_output=True, **options)
    return np.where(result.status == aelens.Status.OK, result.magnification, np.nan)


def best_effort(s: Any, q: Any, x: Any, y: Any, rho: Any, **options: Any) -> Any:
    """Contours, as good as rounding allows. That is beyond the promise, so no status is asked."""
    return aelens.magnification(
        s, q, x, y, rho, rel_tol=1e-12, shortcut=False, full_output=True, **options
    ).magnification


def _misses(
    positions: Doubles, truth: Light, rel_tol: float, bands: Any
) -> tuple[Doubles, Doubles]:
    result, centroid = aelens.magnification(
        *positions.T, bands=bands, rel_tol=rel_tol, centroid=True, full_output=True
    )
    scale = np.where(result.status == aelens.Status.OK, 1 / rel_tol, np.nan)
    shift = np.abs(centroid.x + 1j * centroid.y - truth.centroid) / np.maximum(1, positions[:, 4])
    return scale * np.abs(result.magnification / truth.magnification - 1), scale * shift


def law_errors(
    positions: Doubles, profiles: Sequence[Profile], truth: Light, tolerances: Sequence[float]
) -> tuple[Doubles, Doubles]:
    """Error over tolerance of A and of the centroid, by profile, tolerance and position.

    Each is the worst of the ways to ask: one law at a time, with and without the centroid, and all
    the laws as bands of one call.
    """
    values, centroids = np.empty((2, len(profiles), len(tolerances), len(positions)))
    for t, rel_tol in enumerate(tolerances):
        together = _misses(positions, truth, rel_tol, [each.band for each in profiles])
        for k, profile in enumerate(profiles):
            own = Light(truth.magnification[k], truth.centroid[k])
            alone = _misses(positions, own, rel_tol, profile.band)
            plain = magnify(positions, bands=profile.band, rel_tol=rel_tol) / own.magnification - 1
            values[k, t] = np.max([together[0][k], alone[0], np.abs(plain) / rel_tol], axis=0)
            centroids[k, t] = np.maximum(together[1][k], alone[1])
    return values, centroids
