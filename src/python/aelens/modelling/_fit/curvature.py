"""A descent that learns the curvature of chi2 from its own steps, by the BFGS rule.

MINPACK takes the curvature from the residuals' slopes alone. That is far too little where the
residuals are large, or where a limb touches a lens or caustic, so its steps shrink to nothing.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

import numpy as np

from ..._arrays import Doubles
from .linear import LinearModel
from .surface import Point, Surface

# From 750 fits of wrong models: shorter steps left more of them in shallow valleys, and twice as
# many steps freed no more.
_LONGEST_STEP, _STEPS_PER_PARAMETER = 0.3, 3
_TRIES_PER_STEP = 8
# Wolfe's weak condition, which also serves at a kink: a step must lose some of its slope.
_SLOPE_LEFT = 0.9
# The descent ends when a step promises less than this share of a gain that counts.
_LEAST_PROMISE = 0.1


def learning_descent(surface: Surface, start: Point, enough: float) -> Iterator[None]:
    """Yield before each evaluation. `start` is condensed, and `surface` keeps the lowest model."""
    point, root = start, start.slopes  # the curvature is root.T @ root
    pull = start.half_gradient()
    for _ in range(_STEPS_PER_PARAMETER * len(surface.free)):
        misfits = np.asarray(np.linalg.lstsq(root.T, pull, rcond=None)[0], np.float64)
        step, gain = LinearModel(misfits, root).step(_LONGEST_STEP, surface.room(point))
        if gain < _LEAST_PROMISE * enough:
            return
        found = yield from _search_line(surface, point, step, float(pull @ step))
        if found is None:
            return
        step, trial = found
        trial_pull = trial.half_gradient()
        root = _updated(root, step, trial_pull - pull)
        if trial.chi2 < point.chi2:
            point, pull = trial, trial_pull


def _search_line(
    surface: Surface, point: Point, step: Doubles, slope: float
) -> Generator[None, None, tuple[Doubles, Point] | None]:
    """Return the part of a step that is lower and less steep, or else the shortest that failed."""
    low, high, share, failed = 0.0, 1.0, 1.0, None
    for _ in range(_TRIES_PER_STEP):
        yield
        try:
            trial = surface.step(point, share * step)
        except ValueError:
            return None
        if trial.chi2 >= point.chi2:
            high, failed = share, (share * step, trial)
        elif share == 1 or trial.half_gradient() @ step > _SLOPE_LEFT * slope:
            return share * step, trial
        else:
            low = share
        share = (low + high) / 2 if low else high / 4
    return failed


def _updated(root: Doubles, step: Doubles, change: Doubles) -> Doubles:
    """Return the root of a curvature by which `step` gives that `change` of the half gradient."""
    along, bend = root @ step, change @ step
    if bend <= 0 or not along.any():
        return root
    along /= np.linalg.norm(along)
    return np.asarray(root + np.outer(along, change / np.sqrt(bend) - along @ root))
