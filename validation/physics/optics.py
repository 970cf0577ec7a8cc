"""Point sources and single lenses in plain NumPy, with no help from the library."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.legendre import leggauss

from .native import Light
from .profiles import Doubles, Profile, disc_mean


class Binary(NamedTuple):
    """Good for mass ratios down to about 1e-4. Points are complex numbers."""

    s: float
    q: float

    @property
    def masses(self) -> list[tuple[float, float]]:
        """Each mass and its place."""
        first, second = 1 / (1 + self.q), self.q / (1 + self.q)
        return [(first, -self.s * second), (second, self.s * first)]

    def moment(self, z: Any, power: int) -> Any:
        return sum(mass / (z - place) ** power for mass, place in self.masses)

    def landing(self, z: Any) -> Any:
        return z - np.conj(self.moment(z, 1))

    def signed_magnification(self, z: Any) -> Any:
        return 1 / (1 - np.abs(self.moment(z, 2)) ** 2)

    def images(self, source: complex) -> Any:
        (m1, z1), (m2, z2) = self.masses
        z = Polynomial([0, 1 + 0j])
        below = (z - z1) * (z - z2)
        above = source.conjugate() * below + m1 * (z - z2) + m2 * (z - z1)
        first, second = above - z1 * below, above - z2 * below
        roots = ((z - source) * first * second - below * (m1 * second + m2 * first)).roots()
        images = roots[np.abs(self.landing(roots) - source) < 1e-5]
        for _ in range(2):  # Newton's method on the lens equation
            miss = source - self.landing(images)
            step = miss - np.conj(self.moment(images, 2) * miss)
            images = images + step * self.signed_magnification(images)
        return images

    def point_source(self, source: complex) -> float:
        return float(np.sum(np.abs(self.signed_magnification(self.images(source)))))

    def laplacian(self, source: complex, step: float) -> float:
        """Of the point-source value, from its means on two circles."""

        def from_circle(radius: float) -> float:
            circle = source + radius * np.exp(2j * np.pi * np.arange(12) / 12)
            mean = np.mean([self.point_source(complex(point)) for point in circle])
            return float(4 * (mean - self.point_source(source)) / radius**2)

        return (4 * from_circle(step) - from_circle(2 * step)) / 3

    def critical_points(self, phase: float) -> Any:
        (m1, z1), (m2, z2) = self.masses
        first, second = Polynomial([-z1, 1]) ** 2, Polynomial([-z2, 1]) ** 2
        return np.sort((m1 * second + m2 * first - np.exp(1j * phase) * first * second).roots())

    def caustic_distance(self, source: complex) -> float:
        phases = np.linspace(0, 2 * np.pi, 200, endpoint=False)
        points = np.array([self.critical_points(phase) for phase in phases])
        return float(np.min(np.abs(self.landing(points) - source)))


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
