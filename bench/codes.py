"""A light curve from each code, called as a fit calls it."""

from collections.abc import Callable
from functools import partial
from math import log
from typing import Any

import VBMicrolensing

import aelens
from bench.curves import PARAMETERS, Curve
from bench.settings import Settings
from bench.timing import Call


def with_model(
    function: Callable[..., Any], curve: Curve, settings: Settings, options: dict[str, Any]
) -> Call:
    keywords = {**curve.model, "threads": 1, "isa": settings.isa, **options}
    s = keywords.pop("s")
    return lambda factor: function(s=s * factor, **keywords)


def aelens_curve(curve: Curve, settings: Settings, **options: Any) -> Call:
    return with_model(partial(aelens.light_curve, curve.t), curve, settings, options)


def aelens_chi2(curve: Curve, data: aelens.Photometry, settings: Settings, **options: Any) -> Call:
    return with_model(aelens.Event(data).chi2, curve, settings, options)


def aelens_jacobian(
    curve: Curve, data: aelens.Photometry, settings: Settings, **options: Any
) -> Call:
    return with_model(partial(aelens.Event(data).jacobian, PARAMETERS), curve, settings, options)


def make_vbm(rel_tol: float, u1: float = 0.0) -> Any:
    vbm = VBMicrolensing.VBMicrolensing()
    vbm.Tol = vbm.RelTol = rel_tol
    vbm.a1 = u1
    return vbm


def vbm_parameters(model: dict[str, Any], factor: float) -> list[float]:
    s, q, rho = model["s"] * factor, model["q"], model["rho"]
    return [log(s), log(q), model["u0"], model["alpha"], log(rho), log(model["tE"]), model["t0"]]


def vbm_curve(curve: Curve, rel_tol: float, u1: float) -> Call:
    vbm = make_vbm(rel_tol, u1)
    t = curve.t.tolist()  # its binding reads a list faster than an array
    return lambda factor: vbm.BinaryLightCurve(vbm_parameters(curve.model, factor), t)[0]
