"""The best step of a limited length, if the residuals were linear in it."""

from __future__ import annotations

import numpy as np

from ..._arrays import Doubles

# Slopes below this, or this far below the largest, are rounding, as that by alpha for one lens.
ROUNDING = 1e-10


class LinearModel:
    """A step keeps at right angles to the rows of `barred`, which are orthonormal."""

    def __init__(self, residuals: Doubles, slopes: Doubles, barred: Doubles | None = None) -> None:
        self._barred = np.empty((0, slopes.shape[1])) if barred is None else barred
        slopes = slopes - slopes @ self._barred.T @ self._barred
        left, strengths, directions = np.linalg.svd(slopes, full_matrices=False)
        kept = strengths > ROUNDING * max(strengths[0], 1)
        self._strengths, self._directions = strengths[kept], directions[kept]
        self._misfits = (residuals @ left)[kept]

    def step(self, length: float, room: Doubles) -> tuple[Doubles, float]:
        """Return the best step of about that length or less, and its gain in chi2.

        It stays between the two rows of `room`.
        """
        step, damping = self._free_step(length)
        if not _is_inside(step, room):
            step = self._bounded_step(length, room, damping)
        return step, self._gain(step)

    def _free_step(self, length: float) -> tuple[Doubles, float]:
        strengths, pulls = self._strengths, -self._strengths * self._misfits
        damping, parts = 0.0, pulls / strengths**2
        while np.linalg.norm(parts) > length:
            damping = 2 * damping or strengths[-1] ** 2 / 4
            parts = pulls / (strengths**2 + damping)
        return parts @ self._directions, damping

    def _bounded_step(self, length: float, room: Doubles, damping: float) -> Doubles:
        """In a narrow valley the gradient does not tell which bounds hold."""
        from scipy.optimize import lsq_linear

        count, largest = room.shape[1], self._strengths[0]
        slopes = np.vstack([self._strengths[:, None] * self._directions, largest * self._barred])
        misfits = np.append(self._misfits, np.zeros(len(self._barred)))
        brake = max(np.sqrt(damping), ROUNDING * largest) * np.eye(count)
        low, high = np.maximum(room[0], -length), np.minimum(room[1], length)
        step: Doubles = lsq_linear(
            np.vstack([slopes, brake]),
            np.append(-misfits, np.zeros(count)),
            (low, np.maximum(high, np.nextafter(low, np.inf))),
            "bvls",
        ).x
        # What the bounds now hold may have been the only cause of the damping.
        held = (step <= room[0]) | (step >= room[1])
        rest = LinearModel(misfits + slopes @ (step * held), slopes * ~held)
        longer = np.where(held, step, rest._free_step(length)[0])
        return (
            longer if _is_inside(longer, room) and self._gain(longer) > self._gain(step) else step
        )

    def _gain(self, step: Doubles) -> float:
        change = self._strengths * (self._directions @ step)
        return float(-change @ (2 * self._misfits + change))


def _is_inside(step: Doubles, room: Doubles) -> bool:
    return bool(((room[0] <= step) & (step <= room[1])).all())
