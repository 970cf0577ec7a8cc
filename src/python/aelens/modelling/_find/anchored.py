"""Fits in which t0 and u0 refer to the caustic that the source passes.

About the centre of mass, a step in s or alpha moves a small caustic off the path, so the valley of
chi2 is narrow and bent. About the caustic it is nearly straight.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..._light_curve import trajectory
from .._grid.starts import Model, moved_by
from .._grid.trials import Job, Trial, Trials, inside_domain

# A planet's caustic is passed if the path comes within this many of its Einstein radii.
_NEAR = 4.0
HEAVIEST_PLANET = 0.03


def anchored_job(model: Model, free: Sequence[str], evaluations: int) -> Job:
    return Job(_fit, (model, free, evaluations))


def anchored_fit(trials: Trials, model: Model, free: Sequence[str], evaluations: int) -> Trial:
    """Both the start and the result refer to the centre of mass."""
    model = inside_domain(model, free)
    origin = _origin_for(model)
    if origin is None:
        return trials.fit(model, free, evaluations)
    chi2, end = trials.fit(_moved(model, origin, -1) | {"origin": origin}, free, evaluations)
    del end["origin"]
    return Trial(chi2, _moved(end, origin, 1))


def _fit(trials: Trials, model: Model, free: Sequence[str], evaluations: int) -> list[Trial]:
    return [anchored_fit(trials, model, free, evaluations)]


def _origin_for(model: Model) -> str | None:
    s, q = model["s"], model["q"]
    if q < HEAVIEST_PLANET and abs(s - 1 / s) > _NEAR * math.sqrt(q):
        origins = ("companion_caustic",) if s > 1 else ("upper_caustic", "lower_caustic")
        miss, origin = min((abs(_moved(model, name, -1)["u0"]), name) for name in origins)
        if miss < _NEAR * math.sqrt(q) + model["rho"]:
            return origin
    return "central_caustic" if s > 1.5 and q > HEAVIEST_PLANET else None


def _moved(model: Model, origin: str, sign: int) -> Model:
    """Return the same path about the centre of mass, or with a sign of -1 about `origin`."""
    lens = {"s": model["s"], "q": model["q"], "origin": origin}
    place = trajectory(0.0, t0=0.0, u0=0.0, tE=1.0, alpha=0.0, **lens)
    return moved_by(model, sign * complex(place.x, place.y))
