"""Shear and convergence against rays, and shear against a distant heavy mass."""

import numpy as np
from numpy.random import Generator

from . import scenes
from .engine import BEST_EFFORT, law_errors, magnify, prepare
from .findings import Findings, Setup
from .many_limits import SOURCES, TRACK
from .many_masses import TOLERANCES
from .masses import Binary, InSheet, Masses, Scene
from .profiles import PROFILES, Doubles
from .promise import DARKENINGS
from .ray_shooting import audited_rays

LONE = Masses([1], [0])
SHEAR = 0.2 * np.exp(0.9j)


def _masses(rng: Generator, count: int) -> Masses:
    """Off the sheet's centre."""
    lens = LONE if count == 1 else Binary(10 ** rng.uniform(-1, 1), 10 ** rng.uniform(-6, 0))
    if count > 2:
        lens = scenes.FAMILIES[str(rng.choice(["planets", "stars", "moon", "four"]))](rng)
    return Masses(lens.mass, lens.place + complex(*rng.uniform(-0.5, 0.5, 2)))


def draw(counts: list[int], seed: int) -> list[Scene]:
    """A scene for each count of masses, of which 3 stands for 3 or 4."""
    rng = np.random.default_rng(seed)
    hard = []
    for count in counts:
        convergence = rng.choice([0, rng.uniform(-1, 0.9), rng.uniform(0, 0.9), 0.9])
        strength = rng.choice([10 ** rng.uniform(-5, -1), rng.uniform(0, 0.9), 0.9])
        shear = (1 - convergence) * strength * np.exp(2j * np.pi * rng.random())
        hard.append(scenes.aim(rng, InSheet(_masses(rng, count), convergence, shear)))
    return hard


def against_rays(setup: Setup, findings: Findings) -> None:
    hard = draw([2, 3] * (1 if setup.quick else 25), setup.seed)
    rays, _ = audited_rays(setup, findings, hard)
    values, centroids = law_errors(hard, PROFILES, rays, TOLERANCES)
    findings.check("Each law against rays, error over tolerance", values, 1, hard)
    findings.check("Its centroid, error over tolerance", centroids, 1, hard)

    hard = draw([1, 2, 3] * (3 if setup.quick else 300), setup.seed + 1)
    truth = setup.native.shoot(hard).magnification
    errors = [
        (magnify(hard, u1=u1, rel_tol=rel_tol) / expected - 1) / rel_tol
        for u1, expected in zip(DARKENINGS, truth, strict=True)
        for rel_tol in TOLERANCES
    ]
    findings.check("Status OK and error over tolerance, uniform and darkened", errors, 1, hard)


def _along_track(lens: Masses, centre: complex = 0, radius: float = 1) -> Doubles:
    source, prepared = radius * (centre + TRACK), prepare(lens)
    options = BEST_EFFORT | {"rel_tol": 1e-7}
    return np.array(
        [
            prepared.magnification(source.real, source.imag, rho * radius, u1=u1, **options)[0]
            for rho, u1 in SOURCES
        ]
    )


def _beside_heavy_mass(lens: Masses, distance: float) -> Doubles:
    """The mass that gives SHEAR from this far also bends every ray, and adds an image."""
    mass = abs(SHEAR) * distance**2
    place = distance * np.sqrt(-SHEAR / abs(SHEAR))
    radius = 1 / np.sqrt(1 + mass)
    both = Masses([*lens.mass, mass], radius * np.array([*lens.place, place]))
    own_image = float(1 / (abs(SHEAR) ** -2 - 1))
    return _along_track(both, mass / np.conj(place), radius) - own_image


def against_distant_mass(findings: Findings) -> None:
    gaps = []
    for lens in LONE, Binary(1.1, 0.4):
        sheared = _along_track(InSheet(lens, 0, SHEAR))
        ratios = np.array([_beside_heavy_mass(lens, distance) / sheared for distance in (1e4, 1e5)])
        gaps.append(np.abs(ratios - 1).max(axis=-1))
    near, far = np.swapaxes(gaps, 0, 1)
    claim = "Difference from a distant heavy mass"
    findings.check(f"{claim}, in 1/distance: power less 1", np.log10(near / far) - 1, 0.05)
    findings.check(f"{claim} at 1e5 Einstein radii, relative", far, 1e-3)


def run(setup: Setup, findings: Findings) -> None:
    against_distant_mass(findings)
    against_rays(setup, findings)
