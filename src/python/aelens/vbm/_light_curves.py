"""VBMicrolensing's light curves."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._arrays import Doubles, as_doubles
from .._units import DAYS, PER_DAY, RADIANS, RADIANS_PER_DAY, without_unit
from ._many_masses import MAX_MASSES, Columns, ManyMasses

_Method = Callable[["LightCurves", Sequence[float], ArrayLike], Columns]

# Of the parameters that aelens's own calls lack.
_UNITS = {
    **dict.fromkeys(("g1", "g3", "v1", "v2", "v3", "w1", "w3"), PER_DAY),
    **dict.fromkeys(("g2", "w2", "omega"), RADIANS_PER_DAY),
    **dict.fromkeys(("inclination", "phase"), RADIANS),
    "t0_2": DAYS,
}


def listed(values: Iterable[Any]) -> Any:
    """Return an array as it is, and anything else that can be iterated as a list."""
    is_array = hasattr(values, "__array__") or not hasattr(values, "__iter__")
    return values if is_array else list(values)


def _as_vector(parameters: Sequence[float], names: list[str], whole: bool) -> Doubles:
    """What follows the named parameters may be anything, unless the curve takes the `whole`."""
    parameters = listed(parameters)
    if isinstance(parameters, list):  # whose items may each have a unit
        pairs = zip(names, parameters, strict=False)
        named = [without_unit(name, value, _UNITS.get(name)) for name, value in pairs]
        parameters = [*named, *parameters[len(names) :]] if whole else named
    vector = as_doubles("parameters", parameters)
    if vector.ndim != 1:
        raise ValueError("parameters must be one-dimensional")
    return vector


def _curve(name: str, summary: str, **changes: Any) -> _Method:
    """Return the method of that name. `changes` are to the settings, for its calls alone."""
    names, column_names = _core.vbm_form(name)

    def method(self: LightCurves, parameters: Sequence[float], times: ArrayLike) -> Columns:
        vector, t = _as_vector(parameters, names, name == "LightCurve"), as_doubles("times", times)
        if t.ndim != 1:
            raise ValueError("times must be one-dimensional")
        columns = np.empty((len(column_names), t.size))
        observer, sun = (self._observer, self._sun()) if "piEN" in names else (None, None)
        handle = observer and observer.handle(sun)
        outcome = _core.vbm_curve(self._state(**changes), handle, name, vector, t, columns)
        if geometry := self._take(outcome):
            self._geometry = bytes(geometry)
        return list(columns.tolist())

    method.__name__ = name
    method.__qualname__ = f"LightCurves.{name}"
    method.__doc__ = (
        f"{summary}\n\nTakes [{', '.join(names)}].\nReturns [{', '.join(column_names)}]."
    )
    return method


class LightCurves(ManyMasses):
    """Each curve takes a list of parameters and the epochs, and returns a list of lists."""

    __slots__ = ()

    PSPLLightCurve = _curve("PSPLLightCurve", "A point source and a single lens.")
    PSPLLightCurveParallax = _curve("PSPLLightCurveParallax", "A point source, with parallax.")
    ESPLLightCurve = _curve("ESPLLightCurve", "A disc and a single lens.")
    ESPLLightCurveParallax = _curve("ESPLLightCurveParallax", "A disc, with parallax.")

    BinaryLightCurve = _curve("BinaryLightCurve", "A disc and a binary lens.")
    BinaryLightCurveW = _curve(
        "BinaryLightCurveW", "A binary lens; t0 and u0 refer to the second mass's caustic if s > 1."
    )
    BinaryLightCurveParallax = _curve("BinaryLightCurveParallax", "A binary lens, with parallax.")
    BinaryLightCurveOrbital = _curve("BinaryLightCurveOrbital", "A binary on a circular orbit.")
    BinaryLightCurveKepler = _curve("BinaryLightCurveKepler", "A binary on an elliptical orbit.")

    TripleLightCurve = _curve("TripleLightCurve", "A disc and a triple lens.")
    TripleLightCurveParallax = _curve("TripleLightCurveParallax", "A triple lens, with parallax.")
    TripleLightCurveOrbital = _curve("TripleLightCurveOrbital", "A triple on coplanar circles.")

    BinSourceLightCurve = _curve("BinSourceLightCurve", "Two point sources and a single lens.")
    BinSourceLightCurveParallax = _curve("BinSourceLightCurveParallax", "Two, with parallax.")
    BinSourceLightCurveXallarap = _curve("BinSourceLightCurveXallarap", "Two points in orbit.")
    BinSourceExtLightCurve = _curve("BinSourceExtLightCurve", "Two discs and a single lens.")
    BinSourceExtLightCurveXallarap = _curve("BinSourceExtLightCurveXallarap", "Two discs in orbit.")
    BinSourceBinLensLightCurve = _curve(
        "BinSourceBinLensLightCurve",
        "Two discs and a binary lens, both in orbit. As in VBMicrolensing's Python, and not its "
        "C++, the parallax is north and east whatever parallaxsystem is.",
        parallaxsystem=1,
    )
    BinSourceSingleLensXallarap = _curve(
        "BinSourceSingleLensXallarap", "Two discs with orbital elements, and a single lens."
    )
    BinSourceBinLensXallarap = _curve(
        "BinSourceBinLensXallarap", "Two discs with orbital elements, and a binary lens."
    )

    PSPLAstroLightCurve = _curve("PSPLAstroLightCurve", "A point source on the sky, in mas.")
    ESPLAstroLightCurve = _curve("ESPLAstroLightCurve", "A disc on the sky, in mas.")
    BinaryAstroLightCurve = _curve("BinaryAstroLightCurve", "A binary lens on the sky, in mas.")
    BinaryAstroLightCurveOrbital = _curve(
        "BinaryAstroLightCurveOrbital", "A binary on a circular orbit, on the sky."
    )
    BinaryAstroLightCurveKepler = _curve(
        "BinaryAstroLightCurveKepler", "A binary on an elliptical orbit, on the sky."
    )
    TripleAstroLightCurve = _curve("TripleAstroLightCurve", "A triple lens on the sky, in mas.")
    TripleAstroLightCurveOrbital = _curve(
        "TripleAstroLightCurveOrbital", "A triple on coplanar circles, on the sky."
    )
    BinSourceAstroLightCurveXallarap = _curve(
        "BinSourceAstroLightCurveXallarap", "Two discs in orbit, on the sky."
    )
    BinSourceBinLensAstroLightCurve = _curve(
        "BinSourceBinLensAstroLightCurve", "Two discs and a binary lens in orbit, on the sky."
    )

    _among_masses = _curve("LightCurve", "")

    def LightCurve(self, parameters: Sequence[float], times: ArrayLike) -> Columns:
        """A disc that runs along the x axis, behind any masses.

        Takes [t0, ln tE, ln rho, y of the first mass], then x, y and q of each further one.
        Returns [A, y1, y2].
        """
        if (len(parameters) - 1) // 3 <= MAX_MASSES:
            return self._among_masses(parameters, times)
        columns: Columns = self._forward_many("LightCurve", parameters, times)
        self._geometry = None
        return columns

    def CombineCentroids(self, results: Sequence[ArrayLike], blending: float) -> Columns:
        """Return [north, east] of all the light, from the results of a curve on the sky.

        `blending` is the lens's flux over the source's.
        """
        if len(results) < 5:
            raise ValueError("results must come from a curve on the sky, which has seven or more")
        columns = tuple([as_doubles("results", column) for column in results[:5]])
        centroids = np.empty((2, columns[0].size))
        _core.vbm_combine_centroids(columns, blending, centroids)
        return list(centroids.tolist())

    def t0_from_t0_par(
        self, t0: float, tE: float, u0: float, piEN: float, piEE: float
    ) -> list[float]:
        """Return [t0, tE, u0, a, piEN, piEE] of the same path, with t0_par at its closest approach.

        The parameters given hold at the fixed `t0_par`. A lens's alpha becomes alpha - a.
        """
        observer, sun = self._observer, self._sun()
        handle = observer and observer.handle(sun)
        return list(self._take(_core.vbm_approach(self._state(), handle, t0, tE, u0, piEN, piEE)))
