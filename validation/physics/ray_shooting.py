"""Each law and the centroid against rays, and rays against rays."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import aelens
from bench.report import table

from .closed_forms import around_single_lens
from .engine import law_errors, magnify
from .findings import Findings, Setup, brief
from .masses import Positions, radii
from .native import Light
from .optics import single_lens
from .profiles import DARK, PROFILES, UNIFORM, Doubles

# The checks below hold the shooter to this, relative: a fifth of the tightest tolerance.
SHOOTER_ACCURACY = 2e-7

TOLERANCES = (1e-2, 1e-3, 1e-4, 1e-5, 1e-6)

REFERENCE = Path(__file__).resolve().parents[3] / "shared" / "reference"


def shooter_on_single_lens(setup: Setup, findings: Findings) -> None:
    ratios = np.array([0, 0.5, 0.999, 1.001, 2, 20])
    positions = around_single_lens(ratios, np.array([0.01] if setup.quick else [1e-6, 0.01, 1, 10]))
    rays, formula = setup.native.shoot(positions, PROFILES), single_lens(positions, PROFILES)
    errors = rays.magnification / formula.magnification - 1
    shifts = (rays.centroid - formula.centroid) / np.maximum(1, positions[:, 4])
    findings.check("Rays against the single lens, each law", errors, SHOOTER_ACCURACY, positions)
    findings.check("Their centroid", shifts, SHOOTER_ACCURACY, positions)


def read_reference(path: Path, step: int) -> tuple[Positions, Doubles]:
    """Every `step`th position, with its uniform and its darkened value."""
    rows = np.loadtxt(path, usecols=range(7))[::step]
    return rows[:, :5], rows[:, 5:].T


def shooter_on_reference(
    setup: Setup,
    name: str,
    read: Callable[[Path, int], tuple[Positions, Doubles]],
    step: int,
    limit: float = SHOOTER_ACCURACY,
) -> None:
    """Optional, and so kept out of the page."""
    if not (REFERENCE / name).exists():
        print(f"SKIPPED: rays against ../shared/reference/{name}, which is not there")
        return
    rows, truth = read(REFERENCE / name, step)
    worst = np.max(np.abs(setup.native.shoot(rows).magnification / truth - 1))
    print(f"Rays against {len(rows)} rows of ../shared/reference/{name}: within {brief(worst)}")
    if not worst <= limit:
        raise ArithmeticError("the ray shooter disagrees with the reference values")


def audited_rays(setup: Setup, findings: Findings, positions: Positions) -> tuple[Light, Doubles]:
    """The light of each law, and how far it moves with the spokes drawn from another mass."""
    rays, again = (setup.native.shoot(positions, PROFILES, pivot) for pivot in (0, 1))
    spread = np.abs(again.magnification / rays.magnification - 1)
    shifts = (again.centroid - rays.centroid) / np.maximum(1, radii(positions))
    findings.check("Rays from one mass against another", spread, SHOOTER_ACCURACY, positions)
    findings.check("Their centroids", shifts, SHOOTER_ACCURACY, positions)
    return rays, spread


def laws_on_caustics(setup: Setup, findings: Findings) -> None:
    families = ("fold", "cusp", "graze", "near", "axis", "highmag", "planet", "giant")
    positions = setup.native.draw(families, 3 if setup.quick else 40, setup.seed + 3)
    rays, spread = audited_rays(setup, findings, positions)
    values, centroids = law_errors(positions, PROFILES, rays, TOLERANCES)
    findings.check("Each law against rays, error over tolerance", values, 1, positions)
    findings.check("Its centroid, error over tolerance", centroids, 1, positions)
    findings.tables["laws"] = table(
        ("Law", "A", "Centroid", "Rays against rays"),
        [
            (each.name, brief(values[k].max()), brief(centroids[k].max()), brief(spread[k].max()))
            for k, each in enumerate(PROFILES)
        ],
    )


def crossing(setup: Setup, findings: Findings, name: str, ends: Any, column: Any) -> None:
    """Draws the magnification on the way from one position to another, and its residuals."""
    top, bottom = column
    fine = np.linspace(ends[0], ends[1], 401)
    sampled = slice(None, None, 40 if setup.quick else 10)
    distance = np.hypot(*(fine - fine[200]).T[2:4]) / fine[:, 4] * np.sign(np.arange(401) - 200)
    rays = setup.native.shoot(fine[sampled]).magnification
    errors = []
    for k, profile in enumerate((UNIFORM, DARK)):
        value = magnify(fine, bands=profile.band, rel_tol=1e-6)
        errors.append(value[sampled] / rays[k] - 1)
        top.plot(distance, value, f"C{k}", lw=1, label=profile.name)
        top.plot(distance[sampled], rays[k], f"C{k}o", ms=2.5)
        bottom.plot(distance[sampled], 1e6 * errors[-1], f"C{k}o", ms=2.5)
    findings.check(f"The plotted {name}, relative", errors, 1e-6, fine[sampled])
    s, q, _, _, rho = fine[0]
    top.set(ylabel="A", title=rf"A {name}: s = {s:g}, q = {q:g}, $\rho$ = {rho:g}")
    top.legend()
    bottom.axhspan(-1, 1, color="0.92", zorder=0)
    bottom.set(xlabel=r"distance along the track / $\rho$", ylabel="error / 1e-6", ylim=(-1.2, 1.2))


def plotted_crossings(setup: Setup, findings: Findings) -> None:
    grid = findings.new_figure("rays", 2, 4.2, rows=2, sharex="col", height_ratios=(3, 1))
    (caustic,) = aelens.caustics(1.1, 0.004)
    tip = float(np.max(caustic.x))
    fold = ([1.0, 0.5, 0.1, 0.29, 0.01], [1.0, 0.5, 0.22, 0.29, 0.01])
    cusp = ([1.1, 0.004, tip - 0.012, -0.008, 0.002], [1.1, 0.004, tip - 0.008, 0.008, 0.002])
    crossing(setup, findings, "fold", fold, grid[:, 0])
    crossing(setup, findings, "cusp", cusp, grid[:, 1])


def run(setup: Setup, findings: Findings) -> None:
    shooter_on_single_lens(setup, findings)
    shooter_on_reference(setup, "darkened.tsv", read_reference, 40 if setup.quick else 4)
    laws_on_caustics(setup, findings)
    plotted_crossings(setup, findings)
