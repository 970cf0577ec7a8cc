"""Triples against a point source and a binary."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .engine import BEST_EFFORT, prepare
from .findings import Findings, Setup
from .limits import shrinking_source
from .masses import Binary, Masses
from .profiles import Doubles

STARS = Masses([1, 0.5, 0.25], [-0.4, 0.8, 0.8j])
PLANETS = Masses([1, 3e-3, 1e-2], [0, 1.2, -0.5 + 0.7j])

POINTS = {
    "among three stars": (STARS, 0.05 + 0.1j),
    "outside their caustic": (STARS, -0.4 + 0.5j),
    "two planets, near the centre": (PLANETS, 0.03 + 0.05j),
    "inside a planet's caustic": (PLANETS, 0.37 + 0.004j),
    "a planet of a close pair": (Masses([1, 0.6, 5e-3], [-0.1, 0.15, 1.1j]), 0.06 + 0.12j),
    "three in a line": (Masses([1, 0.4, 0.2], [0, 1.1, -0.8]), 0.15 + 0.02j),
}

# The binary that remains, and a path through its caustic.
PAIR = Binary(1.1, 0.4)
TRACK = (np.linspace(-1, 1, 21) + 0.07j) * np.exp(0.7j)
SOURCES = ((0.0, 0.0), (0.05, 0.0), (0.05, 1.0))  # rho and u1
THIRD = np.exp(2.2j)  # the direction of the third mass

# Each gives three masses, and the centre and the Einstein radius of the binary that they tend to.
Limit = tuple[Masses, complex, float]


def vanishing(q: float) -> Limit:
    return Masses([*PAIR.mass, q], [*PAIR.place, 1.7 * THIRD]), 0, 1


def merging(gap: float) -> Limit:
    """The second mass is split about its centre."""
    shares = np.array([0.7, 0.3])
    parts = PAIR.place[1] + gap * THIRD * shares[::-1] * [-1, 1]
    return Masses([PAIR.mass[0], *PAIR.mass[1] * shares], [PAIR.place[0], *parts]), 0, 1


def receding(distance: float) -> Limit:
    """The third mass takes its share of the total, and moves the centre towards itself."""
    third, radius = 0.3, np.sqrt(0.7)
    lens = Masses([*PAIR.mass * radius**2, third], [*PAIR.place * radius, distance * THIRD])
    return lens, third / distance * THIRD, radius


# The small parameter, of which the difference should be the first power.
BINARY_LIMITS: dict[str, tuple[Callable[[float], Limit], Doubles]] = {
    "vanishes, in its mass": (vanishing, np.geomspace(1e-3, 1e-8, 6)),
    "merges, in gap²": (lambda small: merging(small**0.5), np.geomspace(1e-2, 1e-6, 5)),
    "recedes, in 1/distance²": (lambda small: receding(small**-0.5), np.geomspace(1e-2, 1e-6, 5)),
}


def along_track(lens: Masses, centre: complex = 0, radius: float = 1) -> Doubles:
    source = centre + radius * TRACK
    magnify = partial(prepare(lens).magnification, source.real, source.imag)
    results = [magnify(rho * radius, u1=u1, **BEST_EFFORT) for rho, u1 in SOURCES]
    return np.array([each.magnification for each in results])


def gaps_from_binary(limit: Limit, binary: Doubles) -> Doubles:
    """The largest relative difference along the track, for each source."""
    lens, centre, radius = limit
    values = along_track(lens, centre, radius)
    return np.asarray(np.max(np.abs(values / binary - 1), axis=1))


def extreme_third_mass(setup: Setup, findings: Findings, axes: Any) -> None:
    binary = along_track(PAIR)
    for name, (limit, series) in BINARY_LIMITS.items():
        smalls = series[-2:] if setup.quick else series
        gaps = np.array([gaps_from_binary(limit(each), binary) for each in smalls]).T
        order = np.log10(gaps[:, -2] / gaps[:, -1])
        findings.check(f"Difference from a binary as a mass {name}: power less 1", order - 1, 0.05)
        (dots,) = axes.loglog(smalls, gaps[0], "o-", ms=4, lw=1, label=name)
        axes.loglog(smalls, gaps[1], "x", color=dots.get_color())
    reached = [gaps_from_binary(limit, binary) for limit in (vanishing(0), merging(0))]
    findings.check("A mass of 0, or a gap of 0, against the binary, relative", reached, 1e-9)
    axes.set(xlabel="mass, gap² or 1/distance²", ylabel="largest relative difference")
    axes.set_title(r"From a binary: $\rho$ = 0 (dots) and 0.05 (crosses)")
    axes.legend()


def run(setup: Setup, findings: Findings) -> None:
    left, right = findings.new_figure("many-limits", 2, 3.8)
    shrinking_source(POINTS, findings, left)
    extreme_third_mass(setup, findings, right)
