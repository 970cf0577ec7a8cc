"""Whether a point is a minimum, and how well it fixes the parameters.

MINPACK stops wherever its steps gain little. They also do so at the edge of the domain, and on a
point of symmetry, where the derivatives vanish. So models all round the point are tried.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Doubles
from .curvature import learning_descent
from .linear import ROUNDING, LinearModel
from .surface import Point, Surface

# A gain counts if it is this share of chi2 for each point, which is a shift by a third of the
# standard error. The floor is for made-up data without noise.
_GAIN_THAT_COUNTS, _LEAST_GAIN = 0.1, 1e-3

# The trial steps, in natural units. Each is shorter than the last by the same factor.
_LONGEST_STEP, _SHORTEST_STEP, _SHRINK = 0.3, 1e-5, 4.0
# A direction is weak if a whole natural unit changes the residuals by less than this.
_WEAK = 1.0
# Such a direction is followed further if a step of any length promises these many gains that count.
_LARGE_GAIN = 10
_STEPS_TO_THE_FLOOR = 4
_PURSUIT = 5
# Steps go along this many walls at once. A wall raises chi2 by these many gains that count.
_MOST_WALLS, _STEEP = 2, 100
# Of a turn, about a pole. A face-on orbit's tilt looks the same after half a turn of its node.
_EIGHTHS = (2, 4, -2, 1, -1)

# A parameter is open if it has more than this share in a direction that the data do not see.
_OPEN_SHARE = 1e-6


class _Wall(NamedTuple):
    residual: int
    slope: Doubles
    is_abrupt: bool
    """Whether a shorter step did little to avoid it."""


class Inspection:
    """Tries models round a point, until one is lower by a gain that counts."""

    def __init__(self, surface: Surface, point: Point) -> None:
        self._surface = surface
        self._point = surface.condensed(point)
        self._residuals, self._slopes = point.residuals, point.slopes
        self._enough = gain_that_counts(point)
        self.fault = ""
        """Why the point is no minimum inside the domain, though nothing near it is lower."""

    @property
    def found_lower(self) -> bool:
        return self._surface.lowest.chi2 < self._point.chi2 - self._enough

    def trials(self) -> Iterator[None]:
        """Yield before each evaluation, so that the caller can stop."""
        yield from self._nearby()
        yield from self._turned()
        yield from learning_descent(self._surface, self._point, self._enough)
        self.fault = self.fault or self._fault_in_slopes()

    def _nearby(self) -> Iterator[None]:
        yield from self._downhill()
        left, strengths, directions = np.linalg.svd(self._point.slopes, full_matrices=False)
        misfits = self._point.residuals @ left
        for strength, misfit, direction in zip(strengths, misfits, directions, strict=True):
            if strength < _WEAK:
                yield from self._sideways(direction)
            if 0 < strength < _WEAK and misfit**2 > _LARGE_GAIN * self._enough:
                yield from self._along_valley(-np.sign(misfit) * direction)

    def _turned(self) -> Iterator[None]:
        """At a pole, as of a circular or a face-on orbit, other angles give the same model.

        Its slopes are not the same, so chi2 may fall from there.
        """
        angles = np.array([axis.is_angle for axis in self._surface.axes])
        if not angles.any():
            return
        _, strengths, directions = np.linalg.svd(self._point.slopes[:, angles], full_matrices=False)
        idle = angles & (np.linalg.norm(self._point.slopes, axis=0) < _WEAK)
        best = self._point
        for direction, eighths in product(directions[strengths < _WEAK], _EIGHTHS):
            step = np.zeros(angles.size)
            step[angles] = eighths * math.pi / 4 * direction / np.abs(direction).max()
            yield
            with suppress(ValueError):
                twin = self._surface.step(self._point, step)
                if twin.chi2 < self._point.chi2 + self._enough:
                    round_twin = Inspection(self._surface, twin)
                    yield from round_twin._downhill()
                    # A face-on orbit's tilt has no slope, so it must be tried.
                    for tilt in np.eye(angles.size)[idle] if step[~idle].round().any() else ():
                        yield from round_twin._sideways(tilt)
                if twin.chi2 < best.chi2 * (1 - ROUNDING):
                    best = twin
        if best is not self._point:
            yield from Inspection(self._surface, best)._nearby()

    def _downhill(self) -> Iterator[None]:
        """An epoch just outside a caustic is a wall that no derivative shows until it is met."""
        normals = np.empty((0, len(self._surface.free)))
        met: list[int] = []
        while wall := (yield from self._beside(normals)):
            normal = wall.slope - normals @ wall.slope @ normals
            is_last = len(met) == _MOST_WALLS or not normal.any()
            if wall.is_abrupt and (is_last or wall.residual in met):
                self.fault = "chi2 may fall further, but an epoch at a caustic's edge bars the way"
                return
            if is_last:
                return
            met.append(wall.residual)
            normals = np.vstack([normals, normal / np.linalg.norm(normal)])

    def _beside(self, normals: Doubles) -> Generator[None, None, _Wall | None]:
        """Try ever shorter steps along the walls, while the derivatives promise a gain that counts.

        Return what spoiled the last.
        """
        model = LinearModel(self._point.residuals, self._point.slopes, normals)
        room = self._surface.room(self._point)
        length, wall, rise = _LONGEST_STEP, None, math.inf
        while True:
            step, gain = model.step(length, room)
            if gain < self._enough:
                return wall
            yield
            try:
                trial = self._surface.step(self._point, step)
            except ValueError as error:
                self.fault, wall = f"chi2 still falls at the edge of the domain: {error}", None
            else:
                surprise = trial.residuals - self._residuals - self._slopes @ step
                worst = int(np.abs(surprise).argmax())
                # A smooth rise shrinks with the square of the step, or faster.
                least = max(rise / _SHRINK, _STEEP * self._enough)
                rise = trial.chi2 - self._point.chi2
                self.fault, wall = "", _Wall(worst, trial.slopes[worst], rise > least)
                yield from self._back_to_floor(trial, step)
            length = min(float(np.linalg.norm(step)), length) / _SHRINK

    def _back_to_floor(self, trial: Point, taken: Doubles) -> Iterator[None]:
        """A straight step leaves a valley that bends, as an epoch on a caustic makes it do."""
        length = float(np.linalg.norm(taken))
        for _ in range(_STEPS_TO_THE_FLOOR):
            step, gain = self._step_across(trial.condensed(), taken / length, length)
            if trial.chi2 - gain > self._point.chi2 - self._enough:
                return
            yield
            try:
                trial = self._surface.step(trial, step)
            except ValueError:
                return

    def _sideways(self, direction: Doubles) -> Iterator[None]:
        """Move where the derivatives say nothing, and let the other parameters follow."""
        refusals: list[str] = []
        moves = 0
        for way in (direction, -direction):
            length = _LONGEST_STEP
            while length > _SHORTEST_STEP:
                yield
                try:
                    trial = self._surface.step(self._point, length * way)
                except ValueError as error:
                    refusals.append(str(error))
                else:
                    moves += 1
                    floor = yield from self._follow(trial, way, length)
                    is_level = np.square(trial.residuals - self._residuals).sum() < self._enough**2
                    if floor < self._floor(way, length) - ROUNDING * self._point.chi2:
                        yield from self._pursue(way, length, floor)
                        break
                    if is_level:
                        break
                length /= _SHRINK
        if not moves:
            self.fault = f"a free parameter cannot vary: {refusals[-1]}"

    def _floor(self, way: Doubles, length: float) -> float:
        return self._point.chi2 - self._step_across(self._point, way, length)[1]

    def _follow(self, trial: Point, way: Doubles, length: float) -> Generator[None, None, float]:
        """Return the chi2 to which the other parameters could lead, and go there if it counts."""
        step, gain = self._step_across(trial.condensed(), way, length)
        if trial.chi2 - gain < self._point.chi2 - self._enough:
            yield
            with suppress(ValueError):
                self._surface.step(trial, step)
        return trial.chi2 - gain

    def _pursue(self, way: Doubles, length: float, floor: float) -> Iterator[None]:
        """Go on from a step that gains too little, and then back from one that goes too far.

        A source that is far too small needs this, as its effect grows with rho^2.
        """
        too_far = length * _SHRINK if length < _LONGEST_STEP else math.inf
        for _ in range(_PURSUIT):
            further = min((length + too_far) / 2, length + _LONGEST_STEP)
            yield
            try:
                trial = self._surface.step(self._point, further * way)
            except ValueError:
                return
            found = yield from self._follow(trial, way, _LONGEST_STEP / _SHRINK)
            if found < floor:
                length, floor = further, found
            else:
                too_far = further

    def _along_valley(self, direction: Doubles) -> Iterator[None]:
        """Follow a floor that is almost level, for as long as it gets steeper.

        Heavy blending gives one: with u0 tE fixed, chi2 falls only as 1 / tE^2 grows.
        """
        point, last_fall = self._point, 0.0
        floor = self._floor(direction, _LONGEST_STEP)
        while True:
            step, gain = _LONGEST_STEP * direction, 0.0
            for _ in range(_STEPS_TO_THE_FLOOR):
                yield
                try:
                    point = self._surface.step(point, step).condensed()
                except ValueError:
                    return
                step, gain = self._step_across(point, direction, _LONGEST_STEP)
                if gain < last_fall / 10:
                    break
            fall = floor - (point.chi2 - gain)
            if fall <= last_fall:
                return
            floor, last_fall = floor - fall, fall
            directions = np.linalg.svd(point.slopes, full_matrices=False)[2]
            overlaps = directions @ direction
            nearest = np.abs(overlaps).argmax()
            direction = np.sign(overlaps[nearest]) * directions[nearest]

    def _fault_in_slopes(self) -> str:
        residuals, slopes = self._point.residuals, self._point.slopes
        if not has_effect(slopes).any():
            return "the model does not change with any of the free parameters"
        model, room = self._point.model, self._surface.room(self._point)
        cut_short = {
            axis.name: i
            for i, axis in enumerate(self._surface.axes)
            if not room[:, i].all() and model[axis.name] not in axis.proper_ends
        }
        if not cut_short:
            return ""
        wider = room.copy()
        wider[:, list(cut_short.values())] = [[-math.inf], [math.inf]]
        linear = LinearModel(residuals, slopes)
        beyond, inside = (linear.step(_LONGEST_STEP, each)[1] for each in (wider, room))
        if beyond - inside < self._enough:
            return ""
        bounds = " and ".join(f"{name} = {model[name]:g}" for name in cut_short)
        return f"chi2 still falls at the edge of the domain: the fit is held at {bounds}"

    def _step_across(
        self, point: Point, direction: Doubles, length: float
    ) -> tuple[Doubles, float]:
        """Return the best step at right angles to `direction`, and its gain."""
        model = LinearModel(point.residuals, point.slopes, direction[np.newaxis])
        return model.step(length, self._surface.room(point))


def gain_that_counts(point: Point) -> float:
    return max(_GAIN_THAT_COUNTS * point.chi2 / point.residuals.size, _LEAST_GAIN)


def covariance(point: Point) -> Doubles:
    """A parameter that the data leave open has an infinite variance, and no covariances."""
    seen = has_effect(point.slopes)
    # With columns of one length, only a true degeneracy gives a strength near rounding.
    lengths = np.where(seen, np.linalg.norm(point.slopes, axis=0), math.inf)
    _, strengths, directions = np.linalg.svd(point.slopes / lengths, full_matrices=False)
    kept = strengths > ROUNDING
    is_open = np.linalg.norm(directions[~kept], axis=0) > _OPEN_SHARE
    root = directions[kept] / strengths[kept, np.newaxis] * (point.rates / lengths * ~is_open)
    return np.asarray(root.T @ root + np.diag(np.where(is_open, math.inf, 0)))


def has_effect(slopes: Doubles) -> NDArray[np.bool_]:
    """Return which parameters have a slope beyond rounding."""
    lengths = np.sqrt(np.einsum("ij,ij->j", slopes, slopes))
    return np.asarray(lengths > ROUNDING * max(lengths.max(), 1))
