"""Single lenses in plain NumPy, with no help from the library."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss

from .native import Light
from .profiles import Doubles, Profile, disc_mean


def paczynski(u: Any) -> Any:
    return (u * u + 2) / (u * np.sqrt(u * u + 4))


@cache
def crowded_rule(count: int) -> tuple[Doubles, Doubles]:
    """Nodes and weights on (0, 1) for an integrand with a square root at each end."""
    nodes, weights = leggauss(count)
    angle = np.pi / 2 * (nodes + 1)
    return (1 - np.cos(angle)) / 2, np.pi / 4 * weights * np.sin(angle)


def single_lens(positions: Doubles, profiles: Sequence[Profile]) -> Light:
    """Paczynski's magnification and centroid, summed over the disc in polar steps from the lens."""
    t, weight = crowded_rule(600)  # so many for the kinks of a table
    flux, moment = np.empty((2, len(profiles), len(positions)))
    for i, (_, _, x, y, rho) in enumerate(positions):
        u = np.hypot(x, y)
        # The upper half of the disc. From inside it, a chord changes fastest at a right angle.
        edges = np.array([0, np.arcsin(rho / u)] if u > rho else [0, np.pi / 2, np.pi])
        angle = (edges[:-1, None] + np.diff(edges)[:, None] * t).reshape(-1, 1)
        angle_weight = (np.diff(edges)[:, None] * weight).reshape(-1, 1)
        half = np.sqrt(np.maximum(rho**2 - (u * np.sin(angle)) ** 2, 0))
        near, far = u * np.cos(angle) - half, u * np.cos(angle) + half
        start = np.maximum(near, 0)
        r = start + (far - start) * t
        area = 2 * angle_weight * (far - start) * weight * r / (np.pi * rho**2)
        mu = np.sqrt(np.maximum((r - near) * (far - r), 0)) / rho
        for k, profile in enumerate(profiles):
            light = area * paczynski(r) * profile.intensity(mu)
            flux[k, i] = light.sum()
            moment[k, i] = np.sum(light * np.cos(angle) * r * (r * r + 3) / (r * r + 2))
    direction = np.exp(1j * np.arctan2(positions[:, 3], positions[:, 2]))
    means = np.array([[disc_mean(profile)] for profile in profiles])
    return Light(flux / means, direction * moment / flux)
