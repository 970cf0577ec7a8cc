"""Where the fits in a cell start.

With s, q and alpha fixed, a caustic meets the source only on a narrow range of paths, and a fit
from the single-lens path seldom finds it. But blending lets u0 and tE trade against each other at
little cost in chi2. So each cell samples that valley, and starts from its best places.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._companions import RATIOS
from .._event import Event
from .._fit import Fitter

Model = dict[str, Any]

# Factors on u0. On OGLE-2003-BLG-235, two or four times as many found the planet no more often.
_FACTORS = 3.0 ** np.linspace(-1, 1, 33)
_VALLEY_EVALUATIONS = 20


def single_lens_valley(event: Event, start: Model, free: Sequence[str]) -> list[Model]:
    """Return single-lens models in order of u0, with `start` itself in the middle."""
    if not {"u0", "tE"} <= set(free) or not start["u0"]:
        return [start]
    names = tuple(name for name in ("t0", "tE") if name in free)
    valley = []
    for factor in _FACTORS.tolist():
        model = {**start, "u0": start["u0"] * factor, "tE": start["tE"] / factor}
        if factor != 1:
            single = {"threads": 1, **model, "s": 1.0, "q": 0.0, "alpha": 0.0}
            single.update((name, 0.0) for name in RATIOS if name in model)
            fit = Fitter(event._linearise, names, single, _VALLEY_EVALUATIONS)
            model.update((name, fit.model[name]) for name in names)
        valley.append(model)
    return valley


def binary_model(
    single_lens: Model, s: float, q: float, alpha: float, free: Sequence[str]
) -> Model:
    """Return the binary model whose main peak is that of the single lens.

    t0 and u0 refer to the centre of mass, but a wide binary's peak is at its central caustic.
    """
    shift = max(s - 1 / s, 0.0) / (1 + q)
    centre = -q * shift if q <= 1 else shift
    model = {"s": s, "q": q, "alpha": alpha, **single_lens}
    if "t0" in free:
        model["t0"] += model["tE"] * centre * math.cos(alpha)
    if "u0" in free:
        model["u0"] += centre * math.sin(alpha)
    return model


def moved_by(model: Model, shift: complex) -> Model:
    """Return the model whose path lies further by x + i y."""
    turned = shift * cmath.exp(-1j * model["alpha"])
    return model | {"t0": model["t0"] + model["tE"] * turned.real, "u0": model["u0"] - turned.imag}


def lowest_minima(values: Sequence[float], count: int) -> list[int]:
    """Return the positions of up to `count` local minima, the lowest first."""
    padded = [math.inf, *values, math.inf]
    minima = [i for i, value in enumerate(values) if padded[i] >= value <= padded[i + 2]]
    return sorted(minima, key=values.__getitem__)[:count]
