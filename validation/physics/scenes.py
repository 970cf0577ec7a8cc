"""Hard positions behind three to eight masses, aimed without the library's caustics."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from .masses import Masses, Scene

_CUSP_STEPS = 40


def _between(rng: Generator, low: float, high: float, count: int | None = None) -> Any:
    return np.exp(rng.uniform(np.log(low), np.log(high), count))


def _around(rng: Generator, low: float, high: float, count: int | None = None) -> Any:
    return _between(rng, low, high, count) * np.exp(2j * np.pi * rng.random(count))


def _host(rng: Generator, count: int, q: tuple[float, float], s: tuple[float, float]) -> Masses:
    """A unit mass at the origin, and `count` companions."""
    return Masses([1, *_between(rng, *q, count)], [0, *_around(rng, *s, count)])


def _circumbinary(rng: Generator) -> Masses:
    masses = [1, _between(rng, 0.1, 1), _between(rng, 1e-6, 1e-2)]
    return Masses(masses, [0, _around(rng, 1e-3, 0.3), _around(rng, 0.5, 2)])


def _moon(rng: Generator) -> Masses:
    q, planet = _between(rng, 1e-5, 1e-2), _around(rng, 0.5, 2)
    moon = planet + np.sqrt(q) * _around(rng, 0.4, 3)
    return Masses([1, q, q * _between(rng, 1e-3, 0.3)], [0, planet, moon])


def _in_line(rng: Generator) -> Masses:
    lens = _host(rng, 2, (1e-4, 1), (0.3, 3))
    return Masses(lens.mass, np.abs(lens.place) * np.sign(lens.place.real))


FAMILIES: dict[str, Callable[[Generator], Masses]] = {
    "planets": lambda rng: _host(rng, 2, (1e-5, 1e-2), (0.6, 1.7)),
    "stars": lambda rng: _host(rng, 2, (0.1, 1), (0.4, 2.5)),
    "circumbinary": _circumbinary,
    "moon": _moon,
    "in line": _in_line,
    "whole domain": lambda rng: _host(rng, 2, (1e-8, 1), (1e-3, 100)),
    "four": lambda rng: _host(rng, 3, (1e-5, 1), (0.3, 3)),
    "up to eight": lambda rng: _host(rng, int(rng.integers(4, 8)), (1e-6, 1), (0.3, 3)),
}


def _onto_critical_curve(lens: Masses, z: complex) -> complex:
    for _ in range(3):
        shear = lens.moment(z, 2)
        z += shear * (1 - 1 / abs(shear)) / (2 * lens.moment(z, 3))
    return z


def _towards_cusp(lens: Masses, z: complex) -> complex:
    """Newton's method along the critical curve, on the phase of S^3 / S'^2 for the shear S.

    That phase is 0 at a cusp. The walk may instead stall where a swallowtail is about to open.
    """
    for _ in range(_CUSP_STEPS):
        shear, slope, bend = lens.moment(z, 2), -2 * lens.moment(z, 3), 6 * lens.moment(z, 4)
        rate = 3 - 2 * (bend * shear / slope**2).real
        turn = np.clip(-np.angle(shear**3 / slope**2) / rate, -0.1, 0.1)
        z = _onto_critical_curve(lens, z + 1j * shear / slope * turn)
        if abs(turn) < 1e-9:
            break
    return z


def aim(rng: Generator, lens: Masses) -> Scene:
    """A fold or a cusp is inside the disc, or a few distance away, or just beside the limb."""
    origin = rng.choice(lens.place)
    points = lens.critical_points(rng.uniform(0, 2 * np.pi), origin)
    z = _onto_critical_curve(
        lens, points[np.argsort(np.abs(points - origin))[rng.integers(min(points.size, 4))]]
    )
    if rng.random() < 0.5:
        z = _towards_cusp(lens, z)
    rho = _between(rng, 1e-5, 0.1) if rng.random() < 0.85 else _between(rng, 0.1, 10)
    graze = 1 + rng.choice([-1, 1]) * _between(rng, 1e-4, 0.1)
    distance = rng.choice([rng.uniform(0, 1), rng.uniform(1, 5), graze])
    return Scene(lens, complex(lens.landing(z) + rho * distance * _around(rng, 1, 1)), float(rho))


def draw(families: Sequence[str], count: int, seed: int) -> list[Scene]:
    """`count` scenes of each family, family after family. More of them begin with the same."""
    scenes = []
    for name in families:
        rng = np.random.default_rng([seed, list(FAMILIES).index(name)])
        scenes += [aim(rng, FAMILIES[name](rng)) for _ in range(count)]
    return scenes
