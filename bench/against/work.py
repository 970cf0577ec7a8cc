"""What is timed. It uses only what release 1.0 has, so that every commit since can run it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

import aelens
from bench import roman
from bench.codes import aelens_chi2, aelens_curve, aelens_jacobian
from bench.curves import Curve, chosen_curves
from bench.sections.isolated import SOURCES, draw_sources, single_calls
from bench.sections.orbit import orbital_motion
from bench.settings import Settings
from bench.timing import Call

REL_TOL = 1e-3
U1 = 0.5
SPARSE_COUNTS = (20, 100, 300)
BIG_SOURCES = ("giant_source", "high_mag")

# It pickles, and each process makes its own call from it.
Recipe = Callable[[], Call]


@dataclass(frozen=True)
class Family:
    """Some curves, each with the same kinds of work."""

    title: str
    recipes: dict[str, dict[str, Recipe]]  # by curve, and then by kind


def thinned(curve: Curve, count: int) -> Curve:
    chosen = np.linspace(0, curve.t.size - 1, count).round().astype(int)
    return Curve(curve.name, curve.model, curve.t[chosen])


def shuffled(curve: Curve) -> Curve:
    return Curve(curve.name, curve.model, np.random.default_rng(0).permutation(curve.t))


def with_parallax(curve: Curve, settings: Settings) -> Call:
    t0 = curve.model["t0"]
    parallax = aelens.Parallax(
        curve.t,
        coordinates="17:57:05 -30:22:59",
        t0_par=t0,
        time_scale="bjd_tdb",
        time_offset=0.0 if t0 > 2400000 else 2458000.0,
    )
    options = {"piEN": 0.1, "piEE": -0.05, "parallax": parallax, "rel_tol": REL_TOL}
    return aelens_curve(replace(curve, t=parallax.t), settings, **options)


def plain(curve: Curve, settings: Settings, **options: Any) -> Recipe:
    return partial(aelens_curve, curve, settings, rel_tol=REL_TOL, **options)


def other_paths(curve: Curve, settings: Settings) -> dict[str, Recipe]:
    return {
        "shuffled": plain(shuffled(curve), settings),
        "parallax": partial(with_parallax, curve, settings),
        "orbit": plain(curve, settings, **orbital_motion(curve.model["s"])),
    }


def roman_recipes(curve: Curve, settings: Settings) -> dict[str, Recipe]:
    data = roman.data_for(curve)
    return {
        "light curve": plain(curve, settings),
        "Event.chi2": partial(aelens_chi2, curve, data, settings, rel_tol=REL_TOL),
        "Event.jacobian": partial(aelens_jacobian, curve, data, settings, rel_tol=REL_TOL),
        **other_paths(curve, settings),
    }


def whole_recipes(curve: Curve, settings: Settings) -> dict[str, Recipe]:
    return {
        "uniform": plain(curve, settings),
        f"u1 = {U1}": plain(curve, settings, u1=U1),
        "point source": plain(curve, settings, rho=0.0),
        **other_paths(curve, settings),
    }


def sparse_recipes(curve: Curve, settings: Settings) -> dict[str, Recipe]:
    return {
        f"{count}{label}": plain(thinned(curve, count), settings, u1=u1)
        for label, u1 in (("", 0.0), (f", u1 = {U1}", U1))
        for count in SPARSE_COUNTS
    }


def single_recipes(curve: Curve, settings: Settings) -> dict[str, Recipe]:
    crossing = draw_sources(curve)
    clear = [[s, x, y + 2] for s, x, y in crossing]
    point = Curve(curve.name, {**curve.model, "rho": 0.0}, curve.t)
    return {
        "on a caustic": partial(single_calls, curve, crossing, REL_TOL, settings),
        f"the same, u1 = {U1}": partial(single_calls, curve, crossing, REL_TOL, settings, U1),
        "far from it": partial(single_calls, curve, clear, REL_TOL, settings),
        "point source": partial(single_calls, point, crossing, REL_TOL, settings),
    }


def families(settings: Settings) -> list[Family]:
    curves = chosen_curves(settings)
    return [
        Family(title, {curve.name: recipes(curve, settings) for curve in members})
        for title, members, recipes in (
            ("Roman cadence", roman.chosen_curves(settings), roman_recipes),
            ("Benchmark curves", curves, whole_recipes),
            ("Few epochs", curves, sparse_recipes),
            (f"{SOURCES} single calls", curves, single_recipes),
        )
    ]
