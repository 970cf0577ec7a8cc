"""The library under test, called with many positions at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np

import aelens

from .masses import Binary, Masses, Positions, radii
from .native import Light
from .profiles import Doubles, Profile

# Contours, as good as rounding allows. That is beyond the promise, so no status is asked.
BEST_EFFORT: dict[str, Any] = {"rel_tol": 1e-12, "shortcut": False, "full_output": True}


def prepare(lens: Masses) -> aelens.Lens:
    if isinstance(lens, Binary):
        return aelens.Lens(lens.s, lens.q)
    return aelens.Lens.from_masses(*lens.columns, **lens.sheet)


def _compute(positions: Positions, **options: Any) -> Any:
    """The fields of the full output, then those of any centroid. Positions are on the last axis."""
    if isinstance(positions, np.ndarray):
        return np.array(_fields(aelens.magnification(*positions.T, full_output=True, **options)))
    results = [
        prepare(lens).magnification(source.real, source.imag, rho, full_output=True, **options)
        for lens, source, rho in positions
    ]
    return np.stack([_fields(each) for each in results], axis=-1)


def _fields(result: Any) -> Any:
    full, centroid = (result[0], result[1][:2]) if len(result) == 2 else (result, ())
    return np.broadcast_arrays(*full, *centroid)


def magnify(positions: Positions, **options: Any) -> Doubles:
    """A value whose status is not OK becomes NaN, which fails any check."""
    value, _, status = _compute(positions, **options)
    return np.where(status == aelens.Status.OK, value, np.nan)


def best_effort(s: Any, q: Any, x: Any, y: Any, rho: Any) -> Any:
    return aelens.magnification(s, q, x, y, rho, **BEST_EFFORT).magnification


def _misses(
    positions: Positions, truth: Light, rel_tol: float, bands: Any
) -> tuple[Doubles, Doubles]:
    value, _, status, x, y = _compute(positions, bands=bands, rel_tol=rel_tol, centroid=True)
    scale = np.where(status == aelens.Status.OK, 1 / rel_tol, np.nan)
    shift = np.abs(x + 1j * y - truth.centroid) / np.maximum(1, radii(positions))
    return scale * np.abs(value / truth.magnification - 1), scale * shift


def law_errors(
    positions: Positions, profiles: Sequence[Profile], truth: Light, tolerances: Sequence[float]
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
