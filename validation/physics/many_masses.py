"""Three to eight masses against rays and symmetries."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.random import Generator

import aelens

from . import scenes
from .engine import law_errors, magnify
from .findings import Findings, Setup
from .masses import Masses, Scene
from .profiles import PROFILES, Doubles
from .promise import DARKENINGS
from .ray_shooting import audited_rays, shooter_on_reference

TOLERANCES = (1e-2, 1e-3, 1e-4, 1e-5)
TIGHT = TOLERANCES[-1]

# Rays and the library at rel_tol 1e-9 agree that two of the reference's uniform values are off, by
# 2.0e-7 and 3.3e-7.
REFERENCE_LIMIT = 4e-7


def read_reference(path: Path, step: int) -> tuple[list[Scene], Doubles]:
    """Every `step`th row, with its uniform and its darkened value."""
    _, *lines = path.read_text(encoding="utf-8").splitlines()
    rows = [np.array(line.split()[1:], dtype=float) for line in lines[::step]]
    lenses = [Masses(row[6::3], row[7::3] + 1j * row[8::3]) for row in rows]
    found = [Scene(lens, complex(*row[:2]), row[2]) for lens, row in zip(lenses, rows, strict=True)]
    return found, np.array([row[3:5] for row in rows]).T


def both_discs(hard: Sequence[Scene], rel_tol: float, **options: Any) -> Doubles:
    return np.array([magnify(hard, u1=u1, rel_tol=rel_tol, **options) for u1 in DARKENINGS])


def sweep(setup: Setup, findings: Findings) -> None:
    # The largest lenses take seconds on the plain kernels, so a quick sweep leaves them out.
    families = [name for name in scenes.FAMILIES if not setup.quick or name != "up to eight"]
    hard = scenes.draw(families, 4 if setup.quick else 150, setup.seed)
    truth = setup.native.shoot(hard).magnification
    for isa in aelens.available_isas():
        errors = [(both_discs(hard, tol, isa=isa) / truth - 1) / tol for tol in TOLERANCES]
        findings.check(f"Status OK and error over tolerance, `{isa}` kernels", errors, 1, hard)


def laws(setup: Setup, findings: Findings) -> None:
    families = ["planets", "stars", "up to eight"] if setup.quick else list(scenes.FAMILIES)
    hard = scenes.draw(families, 1 if setup.quick else 10, setup.seed + 1)
    rays, _ = audited_rays(setup, findings, hard)
    values, centroids = law_errors(hard, PROFILES, rays, TOLERANCES)
    findings.check("Each law against rays, error over tolerance", values, 1, hard)
    findings.check("Its centroid, error over tolerance", centroids, 1, hard)


def carried(scene: Scene, move: Callable[[Any], Any]) -> Scene:
    return Scene(Masses(scene.lens.mass, move(scene.lens.place)), move(scene.source), scene.rho)


def rotated(rng: Generator, scene: Scene) -> Scene:
    turn = np.exp(2j * np.pi * rng.random())
    return carried(scene, lambda z: z * turn)


def translated(rng: Generator, scene: Scene) -> Scene:
    shift = 10 ** rng.uniform(-1, 2) * np.exp(2j * np.pi * rng.random())
    return carried(scene, lambda z: z + shift)


def reordered(rng: Generator, scene: Scene) -> Scene:
    """The first mass, which is the heaviest, never stays first."""
    mass, place = scene.lens.mass, scene.lens.place
    order = np.roll([0, *1 + rng.permutation(len(mass) - 1)], rng.integers(1, len(mass)))
    return scene._replace(lens=Masses(mass[order], place[order]))


CHANGES: dict[str, Callable[[Generator, Scene], Scene]] = {
    "Rotated": rotated,
    "Translated": translated,
    "Mirrored": lambda _, scene: carried(scene, np.conj),
    "Reordered": reordered,
}


def as_light_curve(scene: Scene, u1: float) -> float:
    """The one epoch of a model in which the second mass lies on the x axis."""
    mass, place = scene.lens.mass, scene.lens.place
    origin, axis = np.average(place[:2], weights=mass[:2]), place[1] - place[0]
    turn = abs(axis) / axis
    model: dict[str, Any] = {"s": abs(axis), "q": mass[1] / mass[0]}
    for k in range(2, len(mass)):
        arm = (place[k] - place[0]) * turn
        model |= {f"s{k}": abs(arm), f"q{k}": mass[k] / mass[0], f"psi{k}": np.angle(arm)}
    path = -(scene.source - origin) * turn * np.exp(-1j)  # tau + i u0, for alpha = 1
    model |= {"rho": scene.rho, "t0": 0.0, "u0": path.imag, "tE": 1.0, "alpha": 1.0}
    result = aelens.light_curve([path.real], **model, u1=u1, rel_tol=TIGHT, full_output=True)
    return float(result.magnification[0]) if result.status[0] == aelens.Status.OK else np.nan


def invariance(setup: Setup, findings: Findings) -> None:
    hard = scenes.draw(list(scenes.FAMILIES), 4 if setup.quick else 250, setup.seed + 2)
    values = both_discs(hard, TIGHT)
    rng = np.random.default_rng(setup.seed)
    for name, change in CHANGES.items():
        changed = [change(rng, each) for each in hard]
        errors = both_discs(changed, TIGHT) / values - 1
        findings.check(f"{name}, relative", errors, 2 * TIGHT, changed)
    errors = [[as_light_curve(each, u1) for each in hard] for u1 in DARKENINGS] / values - 1
    findings.check("As a light curve with s2, q2, psi2, ..., relative", errors, 2 * TIGHT, hard)


def run(setup: Setup, findings: Findings) -> None:
    step = 31 if setup.quick else 1
    shooter_on_reference(setup, "many/darkened.tsv", read_reference, step, REFERENCE_LIMIT)
    laws(setup, findings)
    sweep(setup, findings)
    invariance(setup, findings)
