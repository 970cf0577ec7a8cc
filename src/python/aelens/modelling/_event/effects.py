"""Which parameters of a model can change its comparison with the data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..._arrays import Doubles
from ..._companions import has_further_mass

Model = Mapping[str, Any]

_OF_THE_COMPANION = ("s", "alpha", "ds_dt", "dalpha_dt", "dsz_dt", "sz", "semi_major")


def has_second_source(model: Model) -> bool:
    return model.get("t0_2") is not None or model.get("q_source") is not None


def clear_noise(slopes: Doubles, names: Sequence[str], model: Model) -> None:
    """What is left of a massless companion's derivatives would pass for a constraint."""
    if names and model["q"] == 0 and not has_further_mass(model):
        slopes[[name in _OF_THE_COMPANION for name in names]] = 0


def fault_in_free(free: Sequence[str], model: Model, has_parallax: bool) -> str:
    """The library takes these parameters at their defaults, where they have no derivative."""
    orbit = model.get("orbit", "linear")
    for name in free:
        if model.get(name) is None:
            continue  # which has its own error
        if name in ("piEN", "piEE") and not has_parallax:
            return f"{name} is free, but has no effect until the Event is given a Parallax"
        if name == "dsz_dt" and orbit == "linear":
            return f"{name} is free, but has no effect unless orbit is circular or Keplerian"
        if name in ("sz", "semi_major") and orbit != "keplerian":
            return f"{name} is free, but has no effect unless orbit is Keplerian"
    return ""
