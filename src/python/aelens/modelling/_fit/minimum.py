"""Whether a point is a minimum, and how well it fixes the parameters.

MINPACK stops wherever its steps gain little. They also do so at the edge of the domain, and on a
point of symmetry, where the derivatives vanish. So models all round the point are tried.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Doubles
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

# Slopes below this, or this far below the largest, are rounding, as that by alpha for one lens.
_ROUNDING = 1e-10
# A parameter is open if it has more than this share in a direction that the data do not see.
_OPEN_SHARE = 1e-6


class Inspection:
    """Tries models round the surface's lowest point, until one is lower by a gain that counts."""

    def __init__(self, surface: Surface) -> None:
        self._surface = surface
        self._point = point = surface.condensed_lowest()
        self._residuals = surface.lowest.residuals
        self._enough = max(_GAIN_THAT_COUNTS * point.chi2 / self._residuals.size, _LEAST_GAIN)
        self.fault = ""
        """Why the point is no minimum inside the domain, though nothing near it is lower."""

    @property
    def found_lower(self) -> bool:
        return self._surface.lowest.chi2 < self._point.chi2 - self._enough

    def trials(self) -> Iterator[None]:
        """Yield before each evaluation, so that the caller can stop."""
        yield from self._downhill()
        left, strengths, directions = np.linalg.svd(self._point.slopes, full_matrices=False)
        misfits = self._point.residuals @ left
        for strength, misfit, direction in zip(strengths, misfits, directions, strict=True):
            if strength < _WEAK:
                yield from self._sideways(direction)
            if 0 < strength < _WEAK and misfit**2 > _LARGE_GAIN * self._enough:
                yield from self._along_valley(-np.sign(misfit) * direction)
        self.fault = self.fault or self._fault_in_slopes()

    def _downhill(self) -> Iterator[None]:
        """Try ever shorter steps, while the derivatives promise a gain that counts."""
        model = _LinearModel(self._point.residuals, self._point.slopes)
        room = self._surface.room(self._point)
        length = _LONGEST_STEP
        while True:
            step, gain = model.step_within(length, room)
            if gain < self._enough:
                return
            yield
            try:
                trial = self._surface.step(self._point, step)
            except ValueError as error:
                self.fault = f"chi2 still falls at the edge of the domain: {error}"
            else:
                self.fault = ""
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
        for sign in (1, -1):
            length = _LONGEST_STEP
            while length > _SHORTEST_STEP:
                yield
                try:
                    trial = self._surface.step(self._point, sign * length * direction)
                except ValueError as error:
                    refusals.append(str(error))
                else:
                    moves += 1
                    if np.square(trial.residuals - self._residuals).sum() < self._enough**2:
                        break
                    step, gain = self._step_across(trial.condensed(), direction, length)
                    if trial.chi2 - gain < self._point.chi2 - self._enough:
                        yield
                        with suppress(ValueError):
                            self._surface.step(trial, step)
                length /= _SHRINK
        if not moves:
            self.fault = f"a free parameter cannot vary: {refusals[-1]}"

    def _along_valley(self, direction: Doubles) -> Iterator[None]:
        """Follow a floor that is almost level, for as long as it gets steeper.

        Heavy blending gives one: with u0 tE fixed, chi2 falls only as 1 / tE^2 grows.
        """
        point, last_fall = self._point, 0.0
        floor = point.chi2 - self._step_across(point, direction, _LONGEST_STEP)[1]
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
        linear = _LinearModel(residuals, slopes)
        beyond, inside = (linear.step_within(_LONGEST_STEP, each)[1] for each in (wider, room))
        if beyond - inside < self._enough:
            return ""
        bounds = " and ".join(f"{name} = {model[name]:g}" for name in cut_short)
        return f"chi2 still falls at the edge of the domain: the fit is held at {bounds}"

    def _step_across(
        self, point: Point, direction: Doubles, length: float
    ) -> tuple[Doubles, float]:
        """Return the best step at right angles to `direction`, and its gain."""
        moving = self._surface.room(point).all(axis=0)
        direction, slopes = direction * moving, point.slopes * moving
        direction /= np.linalg.norm(direction) or 1.0
        slopes -= np.outer(slopes @ direction, direction)
        return _LinearModel(point.residuals, slopes).step(length)


class _LinearModel:
    """The residuals as a linear function of the step."""

    def __init__(self, residuals: Doubles, slopes: Doubles) -> None:
        left, strengths, directions = np.linalg.svd(slopes, full_matrices=False)
        kept = strengths > _ROUNDING * max(strengths[0], 1)
        self._strengths, self._directions = strengths[kept], directions[kept]
        self._misfits = (residuals @ left)[kept]

    def step(self, length: float) -> tuple[Doubles, float]:
        """Return the best step of about that length or less, and its gain in chi2."""
        strengths, pulls = self._strengths, -self._strengths * self._misfits
        damping, parts = 0.0, pulls / strengths**2
        while np.linalg.norm(parts) > length:
            damping = 2 * damping or strengths[-1] ** 2 / 4
            parts = pulls / (strengths**2 + damping)
        gain = parts @ (2 * pulls - strengths**2 * parts)
        return parts @ self._directions, float(gain)

    def step_within(self, length: float, room: Doubles) -> tuple[Doubles, float]:
        """The same between bounds. In a narrow valley, the gradient does not tell which hold."""
        step, gain = self.step(length)
        if ((room[0] <= step) & (step <= room[1])).all():
            return step, gain
        from scipy.optimize import lsq_linear

        slopes = self._strengths[:, np.newaxis] * self._directions
        # A direction that the data do not see stays where it is.
        anchor = _ROUNDING * self._strengths[0] * np.eye(step.size)
        low, high = np.maximum(room[0], -length), np.minimum(room[1], length)
        step = lsq_linear(
            np.vstack([slopes, anchor]),
            np.append(-self._misfits, np.zeros(step.size)),
            (low, np.maximum(high, np.nextafter(low, math.inf))),
            "bvls",
        ).x
        left = self._misfits + slopes @ step
        return step, float(self._misfits @ self._misfits - left @ left)


def covariance(point: Point) -> Doubles:
    """A parameter that the data leave open has an infinite variance, and no covariances."""
    seen = has_effect(point.slopes)
    # With columns of one length, only a true degeneracy gives a strength near rounding.
    lengths = np.where(seen, np.linalg.norm(point.slopes, axis=0), math.inf)
    _, strengths, directions = np.linalg.svd(point.slopes / lengths, full_matrices=False)
    kept = strengths > _ROUNDING
    is_open = np.linalg.norm(directions[~kept], axis=0) > _OPEN_SHARE
    root = directions[kept] / strengths[kept, np.newaxis] * (point.rates / lengths * ~is_open)
    return np.asarray(root.T @ root + np.diag(np.where(is_open, math.inf, 0)))


def has_effect(slopes: Doubles) -> NDArray[np.bool_]:
    """Return which parameters have a slope beyond rounding."""
    lengths = np.sqrt(np.einsum("ij,ij->j", slopes, slopes))
    return np.asarray(lengths > _ROUNDING * max(lengths.max(), 1))
