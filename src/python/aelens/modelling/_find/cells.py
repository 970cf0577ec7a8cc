"""The grid's cells: for one s and q, the best path whose alpha lies in a sector.

A cell draws hundreds of paths that might fit, ranks them with a point source, and fits the best.
A path is a complex position and velocity, which are fixed in one of these ways:

- a single lens's path, past the centre of the lens in any direction;
- two moments of the light curve, each at a point on a caustic or just beyond a cusp;
- one such moment, with the single lens's peak at the centre, or else with any direction.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Doubles
from ..._lens import Lens
from .._event import Event
from .._grid.cells import GridCell, Task
from .._grid.cores import unbound
from .._grid.search import cell_tasks
from .._grid.starts import Model
from .._grid.trials import Job, Trial, Trials, ranked
from .moments import Moment
from .screen import Screen
from .single import PARALLAX, TRIAL_OPTIONS, has_parallax

Complexes = NDArray[np.complex128]

SEPARATIONS: tuple[float, ...] = (0.25, 0.35, 0.45, 0.55, 0.65, 0.73, 0.81, 0.89, 0.96)
SEPARATIONS += (1.04, 1.12, 1.23, 1.37, 1.55, 1.8, 2.2, 2.9, 4.0)
MASS_RATIOS = (1e-4, 5e-4, 2e-3, 6e-3, 0.02, 0.05, 0.12, 0.25, 0.5, 1.0)
SECTORS = 4
AXES = {
    "s": list(SEPARATIONS),
    "q": list(MASS_RATIOS),
    "alpha": [(k + 0.5) * math.tau / SECTORS for k in range(SECTORS)],
}
FREE = ("rho", "t0", "u0", "tE", "alpha")
STARTS, EVALUATIONS = 2, 8

# Of each kind, in a cell. Several times as many are drawn, as most fall in other sectors.
_PATHS, _DRAWN = 60, 1200
# How far tE may be from that of a single lens.
_TE_FACTOR = 5.0
_SOURCE_SIZES = (5e-4, 3e-3, 0.015)


@dataclass(frozen=True)
class PathSearch:
    """What all cells share."""

    event: Event
    hosts: list[Model]
    moments: list[Moment]
    seed: int = 0

    def run(self, task: Task, is_abandoned: Callable[[], bool] = bool) -> GridCell:
        with unbound():
            trials = Trials(self.event, is_abandoned)
            best = self.best_trial(task, trials)
            accurate = trials.linearise((), best.model).accurate
        return GridCell(task.index, best.model, best.chi2, False, accurate)

    def best_trial(self, task: Task, trials: Trials) -> Trial:
        screen = Screen(self.event)
        starts = [
            screen.best([model | {"rho": rho} for rho in _SOURCE_SIZES])
            for model in self._best_paths(task, screen)
        ]
        return ranked(trials.fit(start, FREE, EVALUATIONS) for start in starts)[0]

    def failure(self, task: Task, error: BaseException) -> GridCell:
        model = self.hosts[0] | {"s": task.s, "q": task.q, "alpha": task.alpha}
        return GridCell(task.index, model, error=f"{type(error).__name__}: {error}")

    def _best_paths(self, task: Task, screen: Screen) -> list[Model]:
        lens = Lens(task.s, task.q)
        draw = _Draw(self, lens, np.random.default_rng([self.seed, *task.index]))
        kinds = (
            draw.past_centre(),
            draw.two_moments(),
            draw.two_moments(),
            draw.moment_and_peak(),
            draw.one_moment(),
        )
        paths = np.hstack([draw.in_sector(task.alpha, *kind)[:, :_PATHS] for kind in kinds])
        t0, u0, tE, alpha, piEN, piEE = paths[:, :, np.newaxis]
        position = (t0 - screen.t) / tE - 1j * u0
        if screen.parallax:
            position -= (piEN - 1j * piEE) * (screen.parallax.north + 1j * screen.parallax.east)
        position *= np.exp(1j * alpha)
        found = lens.magnification(
            position.real, position.imag, 0.0, full_output=True, **TRIAL_OPTIONS
        )
        names = ("t0", "u0", "tE", "alpha", *(PARALLAX if has_parallax(self.event) else ()))
        return [
            {"s": task.s, "q": task.q, **dict(zip(names, path, strict=False)), **TRIAL_OPTIONS}
            for path in paths.T[screen.chi2(found.magnification).argsort()[:STARTS]].tolist()
        ]


def further_jobs(hosts: list[Model], moments: list[Moment], seed: int) -> Iterator[Job]:
    """Yield the cells of another grid, each moved at random by up to half a step in s and q."""
    rng = np.random.default_rng(seed)
    for task in cell_tasks(AXES):
        s, q = (
            float(np.interp(i + rng.uniform(-0.5, 0.5), np.arange(len(AXES[name])), AXES[name]))
            for name, i in zip(("s", "q"), task.index, strict=False)
        )
        yield Job(_further_cell, (hosts, moments, seed, (task.index, s, q, task.alpha)))


def _further_cell(
    trials: Trials, hosts: list[Model], moments: list[Moment], seed: int, task: Any
) -> list[Trial]:
    return [PathSearch(trials.event, hosts, moments, seed).best_trial(Task(*task), trials)]


class _Draw:
    """Random paths. Each kind returns times, and the positions, velocities and parallaxes then."""

    def __init__(self, search: PathSearch, lens: Lens, rng: np.random.Generator) -> None:
        self._lens, self._rng, self._moments = lens, rng, search.moments
        names = ("t0", "u0", "tE", *PARALLAX)
        hosts = np.array([[host.get(name, 0.0) for name in names] for host in search.hosts])
        self._t0, self._u0, self._tE, north, east = rng.choice(hosts, _DRAWN).T
        self._parallax = north + 1j * east
        self._outline, self._chances = _outline(lens, rng)
        # A wide pair acts as either of its masses alone, at a point shifted by the other.
        s, q = lens.s, lens.q
        lighter = (rng.random(_DRAWN) < math.sqrt(q) / 2) & (s > 1)
        self._centre = max(s - 1 / s, 0) * np.where(lighter, 1, -q) / (1 + q)
        self._radius = np.sqrt(np.where(lighter, q, 1) / (1 + q)) if s > 1 else np.ones(_DRAWN)

    def past_centre(self) -> tuple[Any, ...]:
        heading, blending = self._headings(), np.exp(self._rng.normal(0, 0.15, _DRAWN))
        scale = self._radius * blending
        position = self._centre + 1j * self._u0 * scale * heading
        return self._t0, position, heading * scale / self._tE, self._parallax * scale

    def two_moments(self) -> tuple[Any, ...]:
        first, second, start = self._times(), self._times(), self._points()
        lapse = np.where(first == second, np.inf, second - first)
        return first, start, (self._points() - start) / lapse, 0j

    def moment_and_peak(self) -> tuple[Any, ...]:
        """Blending leaves the scale of the single lens's path open, so any point can be met."""
        time, point = self._times(), self._points()
        unturned = (time - self._t0) / self._tE + 1j * self._u0
        turn = (point - self._centre) / np.where(unturned == 0, np.inf, unturned)
        return time, point, turn / self._tE, 0j

    def one_moment(self) -> tuple[Any, ...]:
        speed = np.exp(self._rng.normal(0, 0.5, _DRAWN)) / self._tE
        return self._times(), self._points(), speed * self._headings(), 0j

    def in_sector(
        self, middle: float, time: Doubles, position: Complexes, velocity: Complexes, parallax: Any
    ) -> Doubles:
        """Return rows of t0, u0, tE, alpha, piEN and piEE, for the likely paths in the sector."""
        pace = np.abs(velocity) * self._tE
        likely = (pace > 1 / _TE_FACTOR / 2) & (pace < _TE_FACTOR)
        tE = 1 / np.where(likely, np.abs(velocity), 1.0)
        alpha = np.angle(-velocity)
        turned = position * np.exp(-1j * alpha)
        # Without parallax, a path and its mirror image are one.
        mirror = np.where((turned.imag > 0) & (parallax == 0), -1, 1)
        alpha, u0 = (alpha * mirror) % math.tau, -turned.imag * mirror
        paths = np.broadcast_arrays(
            time + turned.real * tE, u0, tE, alpha, np.real(parallax), np.imag(parallax)
        )
        return np.array(paths)[:, likely & (np.abs(alpha - middle) <= math.pi / SECTORS)]

    def _headings(self) -> Complexes:
        return np.asarray(np.exp(1j * self._rng.uniform(0, math.tau, _DRAWN)))

    def _points(self) -> Complexes:
        return np.asarray(self._rng.choice(self._outline, _DRAWN, p=self._chances))

    def _times(self) -> Doubles:
        table = np.array(self._moments)
        first, last, _ = self._rng.choice(table, _DRAWN, p=table[:, 2] / table[:, 2].sum()).T
        return np.asarray(first + (last - first) * self._rng.random(_DRAWN))


def _outline(lens: Lens, rng: np.random.Generator) -> tuple[Complexes, Doubles]:
    """Return points on the caustics and on the axes of their cusps, and a chance for each."""
    points, chances = [], []
    for curve in lens.caustics(points=300):
        z = curve.x[:-1] + 1j * curve.y[:-1]
        sides = np.abs(np.roll(z, 1) - np.roll(z, -1)) / 2
        length = sides.sum()
        cusps = np.repeat(curve.cusps % z.size, 10)
        outward = np.exp(1j * np.angle(2 * z[cusps] - z[cusps - 1] - z[(cusps + 1) % z.size]))
        points += [z, z[cusps] + outward * length * np.exp(rng.uniform(-5, -1, cusps.size))]
        # A small caustic is met less often than a large one, but is harder to find by chance.
        share = math.sqrt(length)
        chances += [share * sides / length, np.full(cusps.size, share / 2 / max(cusps.size, 1))]
    return np.concatenate(points), np.concatenate(chances) / np.concatenate(chances).sum()
