"""Starts for the solutions that are known to mimic a given one."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

from .._event import Event
from .._grid.starts import Model, moved_by
from .planets import separation_for, source_position


def host_of(model: Model) -> Model:
    """Return the model with t0 and u0 of the single lens that has the first mass's peak."""
    return _shifted(model, -1)


def degenerate(event: Event, model: Model, times: Sequence[float]) -> list[Model]:
    """Return close for wide, inner for outer, and with parallax the other sign of u0."""
    host, s = host_of(model), model["s"]
    # The source crosses the lens's axis at this x, if its path is straight.
    crossings = [host["u0"] / (math.sin(model["alpha"]) or 1e-9)]
    turn = cmath.exp(1j * model["alpha"])
    crossings += [(source_position(event, host, time) * turn).real for time in times]
    # The two values of s have that of a caustic on the source as their geometric mean.
    others = [1 / s, *(separation_for(x) ** 2 / s for x in crossings if abs(x) < 10)]
    starts = [_with_lens(host, other, model["q"]) for other in others]
    if model["q"] > 0.01:
        starts += _same_quadrupole(host)
    if "piEN" in model:
        starts += [mirrored(start) for start in (model, *starts)]
    return starts


def mirrored(model: Model) -> Model:
    """Near the ecliptic, where the bulge is, this changes the light curve little."""
    return model | {"u0": -model["u0"], "alpha": -model["alpha"], "piEN": -model["piEN"]}


def lookalikes(model: Model) -> list[Model]:
    """Return starts that share only the rough shape: other cusps, masses and blending."""
    host, s, q = host_of(model), model["s"], model["q"]
    starts = [_with_lens(host, s, q * factor) for factor in (0.3, 3)]
    starts += [
        _with_lens(host, s * math.exp(k * min(math.sqrt(q), 0.1)), q)
        for k in (-2, -1, -0.4, 0.4, 1, 2)
    ]
    if q > 0.01:
        turned = [host | {"alpha": host["alpha"] + k * math.pi / 2} for k in (1, 2, 3)]
        starts += [_with_lens(each, s, q) for each in turned]
    return starts


def _same_quadrupole(host: Model) -> list[Model]:
    """A close pair has the central caustic of a wide pair whose shear is its quadrupole."""
    s, q = host["s"], host["q"]
    starts = []
    for ratio in (q, 1.0, 1 / q) if s < 1 else (q, min(3 * q, 1.0), q / 3):
        if s < 1:
            other = math.sqrt(ratio / (1 + ratio) / q) * (1 + q) / s
            scale = (1 + ratio) ** -0.5
        else:
            other = math.sqrt(q / (1 + q) / ratio) * (1 + ratio) / s
            scale = math.sqrt(1 + q)
        path = {"u0": host["u0"] * scale, "tE": host["tE"] / scale, "rho": host["rho"] * scale}
        starts.append(_with_lens(host | path, other, ratio))
    return starts


def _with_lens(host: Model, s: float, q: float) -> Model:
    return _shifted(host | {"s": s, "q": q}, 1)


def _shifted(model: Model, sign: int) -> Model:
    """A wide binary's peak is at its central caustic, and not at the centre of mass."""
    centre = -sign * model["q"] * max(model["s"] - 1 / model["s"], 0.0) / (1 + model["q"])
    return moved_by(model, centre)
