"""Each limb-darkening law, as the library is told it and as a formula written out afresh."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aelens import Darkening

Doubles = NDArray[np.float64]


class Profile(NamedTuple):
    name: str
    band: Darkening
    intensity: Callable[[Doubles], Doubles]
    kinks: tuple[float, ...] = ()
    """Each mu at which the slope jumps."""


def _mu_log_mu(mu: Doubles) -> Doubles:
    return mu * np.log(np.where(mu > 0, mu, 1))


_TABLE_MU = np.array([0, 0.05, 0.15, 0.3, 0.5, 0.75, 1])
_TABLE_INTENSITY = np.array([0.9, 2.4, 3.6, 4.5, 5.6, 6.5, 7.0])

UNIFORM = Profile("uniform", Darkening(), np.ones_like)
DARK = Profile("linear, u1 = 1", Darkening("linear", 1.0), lambda mu: mu)

PROFILES = (
    UNIFORM,
    DARK,
    Profile("linear, u1 = 0.6", Darkening("linear", 0.6), lambda mu: 1 - 0.6 * (1 - mu)),
    Profile("Gamma = 0.45", Darkening("gamma", 0.45), lambda mu: 1 - 0.45 * (1 - 1.5 * mu)),
    Profile(
        "quadratic, 0.4 and 0.3",
        Darkening("quadratic", 0.4, 0.3),
        lambda mu: 1 - 0.4 * (1 - mu) - 0.3 * (1 - mu) ** 2,
    ),
    Profile(
        "square root, 0.2 and 0.6",
        Darkening("square_root", 0.2, 0.6),
        lambda mu: 1 - 0.2 * (1 - mu) - 0.6 * (1 - np.sqrt(mu)),
    ),
    Profile(
        "logarithmic, 0.7 and 0.25",
        Darkening("logarithmic", 0.7, 0.25),
        lambda mu: 1 - 0.7 * (1 - mu) - 0.25 * _mu_log_mu(mu),
    ),
    Profile(
        "table of 7 points",
        Darkening("table", mu=_TABLE_MU, intensity=_TABLE_INTENSITY),
        lambda mu: np.interp(mu, _TABLE_MU, _TABLE_INTENSITY),
        tuple(_TABLE_MU[1:-1]),
    ),
)


def disc_mean(profile: Profile, power: int = 0) -> float:
    """The mean of I(mu) r^power over the unit disc, by the midpoint rule in sqrt(mu), to 1e-10."""
    root = (np.arange(200_000) + 0.5) / 200_000
    weight = 4 * root**3 * (1 - root**4) ** (power / 2)
    return float(np.mean(weight * profile.intensity(root**2)))
