"""Binaries against theorems and symmetries."""

import numpy as np
from matplotlib.path import Path

import aelens

from .engine import magnify
from .findings import Findings, Setup
from .masses import Binary
from .profiles import Doubles

TIGHT = 1e-6


def around_caustics(setup: Setup) -> tuple[Doubles, Doubles]:
    """Discs clear of the caustics, and 1 for each inside one: by its outline, not the images."""
    rng = np.random.default_rng(setup.seed)
    rows, inside = [], []
    for _ in range(40 if setup.quick else 400):
        s, q = np.exp(rng.uniform(np.log([0.3, 1e-4]), np.log([3, 10])))
        curves = [each.x + 1j * each.y for each in aelens.caustics(s, q, points=4000)]
        outlines = [Path(np.stack([each.real, each.imag], axis=1)) for each in curves]
        for curve in curves:
            for source in rng.dirichlet(np.ones(3), 8) @ rng.choice(curve, 3):
                clearance = min(np.min(np.abs(each - source)) for each in curves)
                if clearance > 2 * np.max(np.abs(np.diff(curve))):
                    rows.append((s, q, source.real, source.imag, 0.7 * clearance))
                    inside.append(any(each.contains_point(rows[-1][2:4]) for each in outlines))
    return np.array(rows), np.array(inside, dtype=float)


def image_theorems(setup: Setup, findings: Findings) -> None:
    positions, inside = around_caustics(setup)
    counts, parities, residuals, sums = np.empty((4, len(positions)))
    for i, (s, q, x, y, _) in enumerate(positions):
        lens, images = Binary(s, q), aelens.images(s, q, x, y)
        z = images.x + 1j * images.y
        signed = images.parity * images.magnification
        counts[i], parities[i] = len(z), images.parity.sum()
        stretch = 1 + np.abs(lens.moment(z, 2))
        residuals[i] = np.max(np.abs(lens.landing(z) - (x + 1j * y)) / stretch)
        # Once as the library gives the magnifications, and once from its images' places.
        totals = np.array([signed.sum(), lens.signed_magnification(z).sum()])
        sums[i] = np.max(np.abs(totals - 1)) / images.magnification.sum()
    findings.check("5 images inside a caustic, 3 outside", counts - 3 - 2 * inside, 0, positions)
    findings.check("Parities sum to -1", parities + 1, 0, positions)
    findings.check("Images solve the lens equation", residuals, 1e-12, positions)

    discs = positions[inside == 1]
    findings.check("Five signed magnifications sum to 1, over A", sums[inside == 1], 1e-8, discs)
    values = [magnify(discs * [1, 1, 1, 1, 0]), magnify(discs), magnify(discs, u1=1.0)]
    findings.check(
        "A ≥ 3 inside a caustic: shortfall", np.maximum(3 - np.array(values), 0), 0, discs
    )


def least_magnification(findings: Findings) -> None:
    """Witt & Mao (1995): the bound is reached midway between equal masses at s = sqrt(2)."""
    value = aelens.magnification(np.sqrt(2), 1.0, 0.0, 0.0, 0.0, rel_tol=1e-10)
    findings.check("A = 3 at the centre of s = √2, q = 1", value - 3, 1e-10)


def symmetries(setup: Setup, findings: Findings) -> None:
    binaries = [name for name in setup.native.families if name != "single"]
    positions = setup.native.draw(binaries, 30 if setup.quick else 500, setup.seed + 1)
    mirrored = positions * [1, 1, 1, -1, 1]
    swapped = positions * [1, 1, -1, 1, 1]
    swapped[:, 1] = 1 / positions[:, 1]
    value, mirror, swap = (
        np.array([magnify(each, u1=u1, rel_tol=TIGHT) for u1 in (0.0, 1.0)])
        for each in (positions, mirrored, swapped)
    )
    findings.check("y → -y, relative", mirror / value - 1, 2 * TIGHT, positions)
    findings.check("q → 1/q with x → -x, relative", swap / value - 1, 2 * TIGHT, positions)
    loose = [magnify(positions, u1=u1, rel_tol=0.1) for u1 in (0.0, 1.0)]
    # The library never reports less than 1, so it is the sweep that tests values near 1.
    shortfall = np.maximum(1 - np.array([*value, *loose]), 0)
    findings.check("A ≥ 1 everywhere: shortfall", shortfall, 0, positions)


def topologies(findings: Findings) -> None:
    """Erdl & Schneider (1993): the cusps of each caustic, a millionth either side of a boundary."""
    wrong = []
    for q in np.geomspace(1e-9, 1e9, 37):
        wide = (np.cbrt(1 / (1 + q)) + np.cbrt(q / (1 + q))) ** 1.5
        for boundary, below, above in ((wide**-0.5, [3, 3, 4], [6]), (wide, [6], [4, 4])):
            for s, cusps in ((boundary * (1 - 1e-6), below), (boundary * (1 + 1e-6), above)):
                wrong.append(sorted(len(each.cusps) for each in aelens.caustics(s, q)) != cusps)
    findings.check("Caustics and cusps beside each topology boundary", wrong, 0)


def shoelace(curve: aelens.Curve) -> float:
    x, y = curve.x - curve.x[0], curve.y - curve.y[0]
    return float(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1]) / 2)


def contour_areas(setup: Setup, findings: Findings) -> None:
    families = ("fold", "cusp", "graze", "axis", "planet", "transition", "giant")
    positions = setup.native.draw(families, 5 if setup.quick else 50, setup.seed + 2)
    areas = [sum(map(shoelace, aelens.contours(*row, points=20_000))) for row in positions]
    errors = areas / (np.pi * positions[:, 4] ** 2) / magnify(positions, rel_tol=TIGHT) - 1
    findings.check("Areas of 20,000-point contours against A, relative", errors, 1e-4, positions)


def run(setup: Setup, findings: Findings) -> None:
    image_theorems(setup, findings)
    least_magnification(findings)
    symmetries(setup, findings)
    topologies(findings)
    contour_areas(setup, findings)
