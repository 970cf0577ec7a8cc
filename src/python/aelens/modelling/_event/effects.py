"""Which parameters of a model can change its comparison with the data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..._arrays import Doubles
from ..._companions import has_further_mass
from ..._parameters import TABLE

Model = Mapping[str, Any]

_OF_THE_COMPANION = frozenset(["s", "alpha", "ds_dt", "dalpha_dt", "dsz_dt", "sz", "semi_major"])
_AT_THE_PRIMARY = (None, "center_of_mass", "primary", "central_caustic")
_SECOND_DARKENING = ("u1_2", "u2_2")


def has_second_source(model: Model) -> bool:
    return model.get("t0_2") is not None or model.get("q_source") is not None


def clear_noise(slopes: Doubles, names: Sequence[str], model: Model) -> None:
    """What is left of a massless companion's derivatives would pass for a constraint."""
    if not names or model["q"] != 0 or has_further_mass(model) or model.get("lens_flux_ratio"):
        return
    idle = _OF_THE_COMPANION
    if model.get("origin") not in _AT_THE_PRIMARY:
        idle -= {"s", "alpha"}
    if model.get("shear_re") or model.get("shear_im"):
        idle -= {"alpha"}
    slopes[[name in idle for name in names]] = 0


def fault_in_free(free: Sequence[str], sets: Sequence[Model], has_astrometry: bool) -> str:
    """Name a free parameter that acts on none of the data sets, whose whole models are `sets`."""
    for name in free:
        if name in TABLE and sets[0].get(name) is not None:  # any other has its own error
            lacks = [next(_lacks(name, free, model, has_astrometry), "") for model in sets]
            if all(lacks):
                return f"{name} is free, but has no effect {lacks[0]}"
    return ""


def _lacks(name: str, free: Sequence[str], model: Model, has_astrometry: bool) -> Iterator[str]:
    def is_zero(other: str) -> bool:
        return other not in free and not model.get(other)

    effect, orbit = TABLE[name].effect, model.get("orbit", "linear")
    if effect == "parallax" and model.get("parallax") is None:
        yield "until the Event is given a Parallax"
    if name == "dsz_dt" and orbit == "linear":
        yield "unless orbit is circular or Keplerian"
    if name in ("sz", "semi_major") and orbit != "keplerian":
        yield "unless orbit is Keplerian"
    if effect == "astrometry" and not has_astrometry:
        yield "until the Event is given an Astrometry"
    if name == "lens_flux_ratio" and is_zero("blend_ratio"):
        yield "while blend_ratio is 0"
    if effect == "xallarap" and model.get("xi_period") is None:
        yield "without xi_period"
    if effect == "xallarap" and is_zero("xi_semi_major"):
        yield "while xi_semi_major is 0"
    if name == "xi_periapsis" and is_zero("xi_eccentricity"):
        yield "while xi_eccentricity is 0"
    if effect == "second source" or name in ("q_source", *_SECOND_DARKENING):
        if not has_second_source(model):
            yield "without a second source"
        if model.get("source") == 1 or (name == "flux_ratio" and model.get("source")):
            yield f"with source={model['source']}"
        if (
            model.get("flux_ratio") is not None
            and is_zero("flux_ratio")
            and not model.get("source")
        ):
            yield "while flux_ratio is 0"
    if name in _SECOND_DARKENING and is_zero("rho_2"):
        yield "while rho_2 is 0"
