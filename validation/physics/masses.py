"""Point sources behind any masses, in plain NumPy, with no help from the library."""

from collections.abc import Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from .profiles import Doubles

SHEET = ("convergence", "shear_re", "shear_im")


class Masses:
    """Points are complex numbers. Images are good for three masses, in ratios down to 1e-4."""

    def __init__(self, mass: ArrayLike, place: ArrayLike) -> None:
        self.mass = np.divide(mass, np.sum(mass))
        self.place = np.asarray(place, dtype=complex)
        self.sheet: dict[str, float] = {}

    @property
    def columns(self) -> tuple[Doubles, Doubles, Doubles]:
        """mass, x and y."""
        return self.mass, self.place.real, self.place.imag

    def __repr__(self) -> str:
        return f"Lens.from_masses{tuple(each.tolist() for each in self.columns)}"

    def moment(self, z: Any, power: int) -> Any:
        return np.sum(self.mass / np.subtract.outer(z, self.place) ** power, axis=-1)

    def landing(self, z: Any) -> Any:
        return z - np.conj(self.moment(z, 1))

    def signed_magnification(self, z: Any) -> Any:
        return 1 / (1 - np.abs(self.moment(z, 2)) ** 2)

    def _over(self, factors: list[Any]) -> tuple[Any, Any]:
        """The numerator and the denominator of the sum of each mass over its factor."""
        above = sum(m * prod(factors[:k] + factors[k + 1 :]) for k, m in enumerate(self.mass))
        return above, prod(factors)

    def images(self, source: complex) -> Any:
        z = Polynomial([0, 1 + 0j])
        above, below = self._over([z - place for place in self.place])
        back, shared = self._over([np.conj(source - place) * below + above for place in self.place])
        roots = ((z - source) * shared - below * back).roots()
        images = roots[np.abs(self.landing(roots) - source) < 1e-5]
        for _ in range(2):  # Newton's method on the lens equation
            miss = source - self.landing(images)
            step = miss - np.conj(self.moment(images, 2) * miss)
            images = images + step * self.signed_magnification(images)
        if np.sum(np.sign(self.signed_magnification(images))) != 1 - len(self.mass):
            raise ArithmeticError(f"NumPy lost an image of {source} behind {self}")
        return images

    def point_source(self, source: complex) -> float:
        return float(np.sum(np.abs(self.signed_magnification(self.images(source)))))

    def laplacian(self, source: complex, step: float) -> float:
        """Of the point-source value, from its means on two circles."""
        centre = self.point_source(source)

        def from_circle(radius: float) -> float:
            circle = source + radius * np.exp(2j * np.pi * np.arange(12) / 12)
            mean = np.mean([self.point_source(complex(point)) for point in circle])
            return float(4 * (mean - centre) / radius**2)

        return (4 * from_circle(step) - from_circle(2 * step)) / 3

    def critical_points(self, phases: ArrayLike, origin: complex = 0) -> Any:
        """Where the shear has each phase. Those nearest to `origin` are the most accurate."""
        above, below = self._over([Polynomial([origin - place, 1]) ** 2 for place in self.place])
        points = [(above - self.own_shear(phase) * below).roots() for phase in np.ravel(phases)]
        return origin + np.sort(points).ravel()

    def own_shear(self, phase: float) -> complex:
        """What the masses give a critical point of this phase."""
        return complex(np.exp(1j * phase))

    def caustic_distance(self, source: complex) -> float:
        points = self.critical_points(np.linspace(0, 2 * np.pi, 200, endpoint=False))
        return float(np.min(np.abs(self.landing(points) - source)))


class Binary(Masses):
    def __init__(self, s: float, q: float) -> None:
        super().__init__([1, q], [-s * q / (1 + q), s / (1 + q)])
        self.s, self.q = float(s), float(q)

    def __repr__(self) -> str:
        return f"Lens({self.s}, {self.q})"


class InSheet(Masses):
    """Its moments include the sheet, and are over 1 - convergence. It has no `images`."""

    def __init__(self, masses: Masses, convergence: float, shear: complex) -> None:
        super().__init__(masses.mass, masses.place)
        self.focus, self.shear = 1 - convergence, complex(shear)
        self.sheet = dict(
            zip(SHEET, map(float, (convergence, shear.real, shear.imag)), strict=True)
        )

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, **{self.sheet})"

    def moment(self, z: Any, power: int) -> Any:
        sheet = np.conj(self.shear) * {1: z, 2: -1}.get(power, 0)
        return (super().moment(z, power) + sheet) / self.focus

    def landing(self, z: Any) -> Any:
        return self.focus * super().landing(z)

    def own_shear(self, phase: float) -> complex:
        return self.focus * super().own_shear(phase) + self.shear.conjugate()


class Scene(NamedTuple):
    """A disc behind a lens. It prints as the call that gives its magnification."""

    lens: Masses
    source: complex
    rho: float

    def __str__(self) -> str:
        disc = (float(self.source.real), float(self.source.imag), float(self.rho))
        return f"{self.lens}.magnification{disc}"


# Binaries come as an array with the columns s, q, x, y and rho.
Positions = Doubles | Sequence[Scene]


def as_scenes(positions: Positions) -> Sequence[Scene]:
    if not isinstance(positions, np.ndarray):
        return positions
    return [Scene(Binary(s, q), complex(x, y), rho) for s, q, x, y, rho in positions]


def radii(positions: Positions) -> Doubles:
    return np.array([each.rho for each in as_scenes(positions)])
