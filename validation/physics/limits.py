"""Binaries against a point source and a single lens."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from .engine import BEST_EFFORT, best_effort, prepare
from .findings import Findings, Setup
from .masses import Binary, Masses
from .optics import paczynski
from .profiles import PROFILES, UNIFORM, Doubles, disc_mean

POINTS = {
    "inside a resonant caustic": (Binary(1.0, 1.0), 0.05 + 0.1j),
    "beside a fold": (Binary(1.0, 0.5), 0.3 + 0.3j),
    "on a cusp's axis": (Binary(0.7, 0.3), 0.35 + 0j),
    "inside a planet's caustic": (Binary(1.4, 3e-3), 0.68 + 0.004j),
    "near a central caustic": (Binary(0.8, 1e-2), -0.03 + 0.05j),
    "a wide binary, q > 1": (Binary(3.0, 4.0), -2.0 + 0.2j),
}

# Radii, as shares of the distance to the caustics. The rho^4 term is about the square of a share
# times the rho^2 term, and rounding takes over below the last.
SHARES = 0.5 ** np.arange(1, 8)


def shrinking_source(
    points: Mapping[str, tuple[Masses, complex]], findings: Findings, axes: Any
) -> None:
    """The mean of A over a disc is A + Laplacian(A) <r^2> / 4 + O(rho^4)."""
    point_errors, slopes, contour_errors, shortcut_errors = [], [], [], []
    spreads = np.array([disc_mean(each, 2) / disc_mean(each) for each in PROFILES])
    bands = [each.band for each in PROFILES]
    for name, (lens, source) in points.items():
        magnify = partial(prepare(lens).magnification, source.real, source.imag)
        distance = lens.caustic_distance(source)
        point = lens.point_source(source)
        rho = distance * SHARES
        predicted = lens.laplacian(source, 0.01 * distance) / 4 * np.outer(spreads, rho**2)
        excess = magnify(rho, bands=bands, **BEST_EFFORT).magnification - point
        shortcut = magnify(rho[-1], bands=bands, rel_tol=1e-2) - point

        point_errors.append(magnify(0.0, rel_tol=1e-10) / point - 1)
        slopes.append(np.log2(np.abs(excess[:, -2] / excess[:, -1])) - 2)
        contour_errors.append(excess[:, -1] / predicted[:, -1] - 1)
        shortcut_errors.append(shortcut / predicted[:, -1] - 1)
        uniform = PROFILES.index(UNIFORM)
        (dots,) = axes.loglog(rho, np.abs(excess[uniform]) / point, "o", ms=4, label=name)
        axes.loglog(rho, np.abs(predicted[uniform]) / point, lw=1, color=dots.get_color())
    findings.check("Point source against NumPy's roots, relative", point_errors, 1e-10)
    findings.check("Power of rho in A(rho) - A(0), less 2", slopes, 1e-2)
    findings.check("Its coefficient from contours, relative, each law", contour_errors, 1e-3)
    findings.check("Its coefficient from the shortcut, relative, each law", shortcut_errors, 1e-4)
    axes.set(xlabel=r"$\rho$", ylabel=r"$|A(\rho)\,/\,A(0) - 1|$")
    axes.set_title("Contours (dots) and the predicted term (lines)")
    axes.legend(loc="lower right")


# Each gives s, q, and the mass and the centre of the single lens that remains.
Limit = tuple[float, float, float, float]


def light_planet(q: float) -> Limit:
    return 2.5, q, 1 / (1 + q), -2.5 * q / (1 + q)


def close_pair(s: float) -> Limit:
    return s, 0.4, 1.0, 0.0


def wide_pair(s: float, member: int) -> Limit:
    """The companion's deflection moves the centre towards it by its mass over s."""
    lens = Binary(s, 0.4)
    mass, place = lens.mass[member], lens.place[member].real
    return s, 0.4, mass, place - np.sign(place) * (1 - mass) / s


# The small parameter, of which the difference should be the first power.
SINGLE_LIMITS: dict[str, tuple[Callable[[float], Limit], Doubles]] = {
    "q → 0, in q": (light_planet, np.geomspace(1e-3, 1e-9, 7)),
    "s → 0, in s²": (lambda small: close_pair(small**0.5), np.geomspace(1e-2, 1e-8, 7)),
    "heavier mass, in 1/s²": (lambda small: wide_pair(small**-0.5, 0), np.geomspace(1e-2, 1e-7, 6)),
    "lighter mass, in 1/s²": (lambda small: wide_pair(small**-0.5, 1), np.geomspace(1e-2, 1e-7, 6)),
}


def gap_from_single_lens(setup: Setup, limit: Limit, rho: float) -> float:
    """The largest relative difference along a light curve with u0 = 0.2."""
    s, q, mass, centre = limit
    track = (np.linspace(-1.5, 1.5, 31) + 0.2j) * np.exp(0.7j)
    source = centre + np.sqrt(mass) * track
    value = best_effort(s, q, source.real, source.imag, rho * np.sqrt(mass))
    single = setup.native.witt_mao(np.abs(track), rho) if rho else paczynski(np.abs(track))
    return float(np.max(np.abs(value / single - 1)))


def vanishing_companion(setup: Setup, findings: Findings, axes: Any) -> None:
    for name, (limit, smalls) in SINGLE_LIMITS.items():
        gaps = np.array(
            [[gap_from_single_lens(setup, limit(each), rho) for each in smalls] for rho in (0, 0.1)]
        )
        order = np.log10(gaps[:, -2] / gaps[:, -1])
        findings.check(f"Difference from a single lens, {name}: power less 1", order - 1, 0.05)
        (dots,) = axes.loglog(smalls, gaps[0], "o-", ms=4, lw=1, label=name)
        axes.loglog(smalls, gaps[1], "x", color=dots.get_color())
    axes.set(xlabel="q, s² or 1/s²", ylabel="largest relative difference")
    axes.set_title(r"From a single lens: $\rho$ = 0 (dots) and 0.1 (crosses)")
    axes.legend()


def run(setup: Setup, findings: Findings) -> None:
    left, right = findings.new_figure("limits", 2, 3.8)
    shrinking_source(POINTS, findings, left)
    vanishing_companion(setup, findings, right)
