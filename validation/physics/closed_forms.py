"""The single lens, a huge source and a fold against formulas."""

from typing import Any

import numpy as np

from .engine import best_effort, law_errors, magnify
from .findings import Findings, Setup
from .masses import Binary
from .optics import crowded_rule, single_lens
from .profiles import DARK, PROFILES, UNIFORM, Doubles, Profile

TIGHT = 1e-6


def around_single_lens(ratios: Doubles, radii: Doubles) -> Doubles:
    """Positions at each ratio u / rho for each radius, in ever different directions."""
    ratio, rho = (grid.ravel() for grid in np.meshgrid(ratios, radii))
    source = ratio * rho * np.exp(1j * np.arange(rho.size))
    return np.stack([np.ones_like(rho), np.zeros_like(rho), source.real, source.imag, rho], axis=1)


def uniform_single_lens(setup: Setup, findings: Findings, axes: Any) -> None:
    grazes = np.geomspace(1e-9, 0.1, 9)
    ratios = np.concatenate([np.geomspace(0.01, 100, 41), 1 - grazes, 1 + grazes])
    positions = around_single_lens(ratios, np.geomspace(1e-6, 1e3, 19))
    truth = setup.native.witt_mao(np.hypot(*positions.T[2:4]), positions[:, 4])
    errors = magnify(positions, rel_tol=TIGHT) / truth - 1
    findings.check("Single lens against Witt & Mao, relative", errors, TIGHT, positions)

    # A planet this light and far changes A by less than 1e-8, but takes the binary's code.
    binary = positions[(positions[:, 4] >= 1e-4) & (positions[:, 4] <= 0.1)]
    truth = setup.native.witt_mao(np.hypot(*binary.T[2:4]), binary[:, 4])
    binary[:, :2] = 100, 1e-9
    binary[:, 2] -= 1e-9 * (100 - 1 / 100)
    errors = magnify(binary, rel_tol=TIGHT) / truth - 1
    findings.check("The same for a binary with q = 1e-9, s = 100", errors, TIGHT, binary)

    centred = around_single_lens(np.zeros(1), np.geomspace(1e-6, 1e3, 91))
    errors = magnify(centred, rel_tol=TIGHT) / np.sqrt(1 + 4 / centred[:, 4] ** 2) - 1
    findings.check("sqrt(1 + 4/rho²) at the centre, relative", errors, TIGHT, centred)

    for rho in (0.01, 0.1, 1.0):
        ratio = np.linspace(0, 2.5, 251)
        (line,) = axes.semilogy(ratio, setup.native.witt_mao(ratio * rho, rho), lw=1)
        dots = magnify(around_single_lens(ratio[::10], np.array([rho])), rel_tol=TIGHT)
        axes.plot(ratio[::10], dots, "o", ms=3, color=line.get_color(), label=rf"$\rho$ = {rho}")
    axes.set(xlabel=r"$u\,/\,\rho$", ylabel="A", title="Single lens: Witt & Mao")
    axes.legend()


def darkened_single_lens(setup: Setup, findings: Findings) -> None:
    ratios = np.array([0, 0.3, 0.7, 0.95, 0.999, 1.001, 1.05, 1.5, 3, 10, 30])
    radii = np.array([1e-3, 1.0] if setup.quick else [1e-6, 1e-3, 0.03, 0.3, 1.0, 10.0])
    positions = around_single_lens(ratios, radii)
    truth = single_lens(positions, PROFILES)
    exact = setup.native.witt_mao(np.hypot(*positions.T[2:4]), positions[:, 4])
    errors = truth.magnification[PROFILES.index(UNIFORM)] / exact - 1
    findings.check("Sum over the disc against Witt & Mao, relative", errors, 1e-9, positions)
    values, centroids = law_errors(positions, PROFILES, truth, (1e-3, 1e-4, 1e-5, 1e-6))
    findings.check("Each law against that sum, error over tolerance", values, 1, positions)
    findings.check("Its centroid, error over tolerance", centroids, 1, positions)


def huge_source(findings: Findings, axes: Any) -> None:
    """The lens adds the light of 2 Einstein discs, whatever its shape. The next term is 1/rho^4."""
    rho = np.geomspace(3, 1e3, 11)
    errors = []
    for s, q in ((0.3, 1.0), (1.0, 1e-3), (2.5, 0.3)):
        excess = best_effort(s, q, 0.3, -0.2, rho) - 1
        errors.append((excess * rho**2 / 2 - 1)[rho > 100])
        axes.loglog(rho, excess, "o", ms=3, label=f"s = {s}, q = {q}")
    findings.check("A - 1 against 2/rho² for rho > 100, relative", errors, 1e-3)
    axes.loglog(rho, 2 / rho**2, "k", lw=1, zorder=0)
    axes.set(xlabel=r"$\rho$", ylabel="A - 1", title=r"Huge source: $2/\rho^2$")
    axes.legend()


def fold_profile(depths: Doubles, dark: bool) -> Doubles:
    """The mean of 1/sqrt(distance inside a straight fold) over a unit disc at each depth."""
    t, weight = crowded_rule(200)
    low, high = (np.sqrt(np.maximum(depths[:, None] + end, 0)) for end in (-1, 1))
    chord2 = np.maximum(1 - ((low + (high - low) * t) ** 2 - depths[:, None]) ** 2, 0)
    strip = 0.75 * chord2 if dark else 2 / np.pi * np.sqrt(chord2)
    return np.asarray(np.sum(2 * (high - low) * weight * strip, axis=1))


def scaled_crossing(
    lens: Binary, z: complex, depths: Doubles, rho: float, profile: Profile
) -> Doubles:
    """The light of the two images that merge at the critical point z, over sqrt(strength / rho)."""
    normal = 1j / np.sqrt(lens.moment(z, 2))
    bend = (-2 * lens.moment(z, 3) * normal**3).real  # the fold's strength is 1 / (2 |bend|)
    inward = np.sign(bend) * normal
    others = lens.point_source(complex(lens.landing(z) - rho * inward))
    source = lens.landing(z) + depths * rho * inward
    positions = np.stack(np.broadcast_arrays(lens.s, lens.q, source.real, source.imag, rho), axis=1)
    value = magnify(positions, bands=profile.band, rel_tol=TIGHT)
    return np.asarray((value - others) * np.sqrt(2 * abs(bend) * rho))


def fold_crossing(findings: Findings, axes: Any) -> None:
    """Nothing is fitted. A real fold differs in proportion to rho, which two radii remove."""
    depths, fine = np.linspace(-1.5, 3, 46), np.linspace(-1.5, 3, 451)
    errors = []
    folds = ((Binary(1.0, 1.0), 1.0, 0), (Binary(0.7, 0.3), 2.0, 3), (Binary(1.5, 0.01), 4.0, 2))
    for profile, colour in ((UNIFORM, "C0"), (DARK, "C1")):
        for lens, phase, branch in folds:
            z = lens.critical_points(phase)[branch]
            small, large = (scaled_crossing(lens, z, depths, rho, profile) for rho in (1e-6, 2e-6))
            errors.append(2 * small - large - fold_profile(depths, profile is DARK))
            axes.plot(depths, small, "o", ms=2.5, color=colour)
        axes.plot(fine, fold_profile(fine, profile is DARK), colour, lw=1, label=profile.name)
    findings.check("Fold crossing against its universal profile, absolute", errors, 2e-5)
    axes.set(xlabel=r"depth inside the fold / $\rho$", ylabel="scaled A", title="Three folds")
    axes.legend()


def run(setup: Setup, findings: Findings) -> None:
    left, middle, right = findings.new_figure("closed-forms", 3, 3.1)
    uniform_single_lens(setup, findings, left)
    huge_source(findings, middle)
    fold_crossing(findings, right)
    darkened_single_lens(setup, findings)
