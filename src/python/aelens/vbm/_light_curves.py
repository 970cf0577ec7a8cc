"""VBMicrolensing's light curves."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import wraps
from math import cos, exp, hypot, sin
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Doubles, as_doubles
from .._light_curve import light_curve, trajectory, within_a_turn
from .._parallax import Parallax
from .._units import PER_DAY, RADIANS_PER_DAY, without_unit
from ._engine import EXACT, compute, unmagnified_gaps, with_gaps
from ._forwarding import Forwarding
from ._magnifications import Magnifications
from ._messages import warn_of_difference

Columns = list[list[float]]
Model = dict[str, Any]
_Method = Callable[["LightCurves", Sequence[float], ArrayLike], Columns]

_BINARY = "ln_s ln_q u0 alpha ln_rho ln_tE t0"
_PARALLAX = " piEN piEE"
_RATES = " g1 g2 g3"
_RATE_UNITS = {"g1": PER_DAY, "g2": RADIANS_PER_DAY, "g3": PER_DAY}
_SINGLE_LENS = {"s": 1.0, "q": 0.0, "rho": 0.0, "alpha": 0.0}


def _read(parameters: Sequence[float], names: str) -> Model:
    """Return the keywords of `light_curve`. As in VBMicrolensing, more parameters may follow."""
    keys = names.split()
    if len(parameters) < len(keys):
        raise ValueError(f"the parameters must be [{', '.join(keys)}], but are {len(parameters)}")
    model = dict(_SINGLE_LENS)
    if not isinstance(parameters, (list, tuple)):  # an array's unit belongs to all its items
        parameters = without_unit("parameters", parameters)
    for key, given in zip(keys, parameters, strict=False):
        value = without_unit(key, given, _RATE_UNITS.get(key))
        try:
            model[key.removeprefix("ln_")] = exp(value) if key.startswith("ln_") else float(value)
        except OverflowError:
            raise ValueError(f"{key} is a logarithm, and {value} is too large") from None
    return model


def _with_orbit(model: Model, orbit: str) -> Model:
    s = model["s"]
    model.update(orbit=orbit, ds_dt=s * model.pop("g1"), dalpha_dt=model.pop("g2"))
    model.update(dsz_dt=s * model.pop("g3"))
    if orbit == "keplerian":
        model.update(sz=s * model.pop("sz/s"), semi_major=model.pop("a/r"))
    return model


def _in_supported_frame(method: _Method) -> _Method:
    """Send a curve with parallax to the real package if its frame is not one that aelens has."""

    @wraps(method)
    def curve(self: LightCurves, parameters: Sequence[float], times: ArrayLike) -> Columns:
        if self._observer is None:
            raise ValueError(f"call SetObjectCoordinates before {method.__name__}")
        if self.parallaxsystem != 1:
            feature = "parallax along and across the Earth's acceleration (parallaxsystem = 0)"
        elif not self.t_in_HJD:
            feature = "the conversion of epochs to HJD (t_in_HJD = False)"
        else:
            return method(self, parameters, times)
        columns: Columns = self._forward(method.__name__, feature, (parameters, times))
        return columns

    return curve


class LightCurves(Magnifications, Forwarding):
    """Each curve returns the lists [A, y1, y2], and one with an orbit [A, y1, y2, s]."""

    __slots__ = ()

    def PSPLLightCurve(self, parameters: Sequence[float], times: ArrayLike) -> Columns:
        """A point source and a single lens: [ln u0, ln tE, t0]."""
        return self._curve(_read(parameters, "ln_u0 ln_tE t0"), times, EXACT)

    @_in_supported_frame
    def PSPLLightCurveParallax(self, parameters: Sequence[float], times: ArrayLike) -> Columns:
        """With parallax: [u0, ln tE, t0, piEN, piEE]."""
        return self._curve(_read(parameters, "u0 ln_tE t0" + _PARALLAX), times, EXACT)

    def ESPLLightCurve(self, parameters: Sequence[float], times: ArrayLike) -> Columns:
        """A disc and a single lens: [ln u0, ln tE, t0, ln rho]."""
        return self._curve(_read(parameters, "ln_u0 ln_tE t0 ln_rho"), times)

    @_in_supported_frame
    def ESPLLightCurveParallax(self, parameters: Sequence[float], times: ArrayLike) -> Columns:
        """With parallax: [u0, ln tE, t0, ln rho, piEN, piEE]."""
        return self._curve(_read(parameters, "u0 ln_tE t0 ln_rho" + _PARALLAX), times)

    def BinaryLightCurve(self, parameters: Sequence[float], times: ArrayLike) -> Columns:
        """A disc and a binary lens: [ln s, ln q, u0, alpha, ln rho, ln tE, t0]."""
        return self._curve(_read(parameters, _BINARY), times)

    def BinaryLightCurveW(self, parameters: Sequence[float], times: ArrayLike) -> Columns:
        """The same, with t0 and u0 referred to the second mass's caustic if s > 1."""
        model = _read(parameters, _BINARY)
        if model["s"] > 1:
            centre = (model["s"] - 1 / model["s"]) / (1 + model["q"])
            model["t0"] += centre * cos(model["alpha"]) * model["tE"]
            model["u0"] += centre * sin(model["alpha"])
        return self._curve(model, times)

    @_in_supported_frame
    def BinaryLightCurveParallax(self, parameters: Sequence[float], times: ArrayLike) -> Columns:
        """The parameters of `BinaryLightCurve`, then piEN and piEE."""
        return self._curve(_read(parameters, _BINARY + _PARALLAX), times)

    @_in_supported_frame
    def BinaryLightCurveOrbital(self, parameters: Sequence[float], times: ArrayLike) -> Columns:
        """A circular orbit: those of `BinaryLightCurveParallax`, then g1, g2 and g3."""
        model = _read(parameters, _BINARY + _PARALLAX + _RATES)
        return self._curve(_with_orbit(model, "circular"), times)

    @_in_supported_frame
    def BinaryLightCurveKepler(self, parameters: Sequence[float], times: ArrayLike) -> Columns:
        """An elliptical orbit: those of `BinaryLightCurveOrbital`, then sz/s and a/r."""
        model = _read(parameters, _BINARY + _PARALLAX + _RATES + " sz/s a/r")
        return self._curve(_with_orbit(model, "keplerian"), times)

    def _curve(self, model: Model, times: ArrayLike, options: Model | None = None) -> Columns:
        t = as_doubles("times", times)
        if t.ndim != 1:
            raise ValueError("times must be one-dimensional")
        known = np.isfinite(t)
        if known.all():
            return [column.tolist() for column in self._columns(model, t, options)]
        values, *others = self._columns(model, t[known], options)
        columns = [unmagnified_gaps(values, known), *(with_gaps(c, known) for c in others)]
        return [column.tolist() for column in columns]

    def _columns(self, model: Model, t: Doubles, options: Model | None) -> tuple[Doubles, ...]:
        if "piEN" in model:
            model["parallax"] = self._parallax(t, model["t0"])
        model["alpha"] = within_a_turn(model["alpha"])  # VBMicrolensing's fits take it anywhere
        options = options or self._disc_options()
        values, _ = compute(light_curve, t, **model, **options, threads=1)
        x, y, s = trajectory(t, **model)
        if self.astrometry and t.size:  # VBMicrolensing leaves the last epoch's centroid
            if model["q"]:
                self._binary(s[-1], model["q"], x[-1], y[-1], model["rho"], options)
            else:
                self._single_in_full(hypot(x[-1], y[-1]), model["rho"], options)
        return (values, x, y, s) if "orbit" in model else (values, x, y)

    def _parallax(self, t: Doubles, t0: float) -> Parallax:
        assert self._observer
        if not self.parallaxephemeris:
            warn_of_difference(
                "parallaxephemeris = False has no effect: aelens takes the Earth's orbit from ERFA"
            )
        if self.t0_par_fixed:
            t0_par = without_unit("t0_par", self.t0_par)
        else:  # programs read it back, or fix it for later curves
            t0_par = self.t0_par = t0
        sun = self._sun() if self.parallaxephemeris else None
        return self._observer.parallax(t, t0_par, self.satellite, sun)
