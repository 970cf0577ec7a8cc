"""MulensModel's loop over epochs as one array call."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np

from .._arrays import Doubles
from ._class import VBMicrolensing
from ._magnifications import Disc
from ._patches import (
    TRIAL_TOLERANCE,
    Patches,
    expect_agreement,
    expect_names,
    trial_of,
    warn_of_loops,
    warn_of_no_use,
)

# Takes one of MulensModel's magnification objects and the number of threads.
Route = Callable[[Any, int], Any]

# Where Gould (2008, ApJ 681, 1593) samples the disc, in units of rho: the centre, a cross at half
# the radius, a cross on the limb, and that cross turned by 45 degrees.
_CROSS = np.array([1, 1j, -1, -1j])
_SAMPLES = np.concatenate([[0], _CROSS / 2, _CROSS, _CROSS * (1 + 1j) / math.sqrt(2)])

# What the loop and each of the methods that it calls may refer to, as of MulensModel 3.11 and 3.12.
_LOOP_NAMES = """_source_x _source_y _separations _zip_kwargs zip append _get_1_magnification np
    array _magnification"""
_EPOCH_NAMES = """float super Exception _vbm _q _rho _gamma _first _second BinaryMag0
    _get_1_magnification _get_1_magnification_point_source _vbm_function _u_limb_darkening _accuracy
    _relative_accuracy a1 Tol RelTol append _point_source_magnification _quadrupole_magnification
    _get_magnification_w_plus _get_magnification_w_times _a_rho_plus _a_rho_half_plus
    _a_2_rho_square _all_approximations"""

_TRIAL_MODEL = {
    **{"s": 1.1, "q": 0.1, "rho": 0.02, "t_0": 0.0, "u_0": 0.05, "t_E": 20.0, "alpha": 60.0},
    **{"ds_dt": 1.0, "dalpha_dt": 50.0},
}
_TRIAL_EPOCHS = np.linspace(-8.0, 8.0, 9)


def _magnify(lens: Any, threads: int, x: Any, y: Any, *source: Any) -> Any:
    return lens._vbm._magnify(lens._separations, lens._q, x, y, *source, threads=threads)


def _point_source(lens: Any, threads: int) -> Any:
    return _magnify(lens, threads, lens._source_x, lens._source_y, 0.0, Disc.EXACT)


def _multipole_terms(lens: Any, threads: int, crosses: int) -> list[Doubles]:
    """Return the centre's magnification, and the mean excess over it on each cross."""
    shifts = lens._rho * _SAMPLES[: 1 + 4 * crosses, np.newaxis]
    x, y = lens._source_x + shifts.real, lens._source_y + shifts.imag
    values = _magnify(lens, threads, x, y, 0.0, Disc.EXACT)
    return [values[0], *(values[1:].reshape(crosses, 4, -1).mean(axis=1) - values[0])]


def _quadrupole(lens: Any, threads: int) -> Any:
    centre, inner, outer = _multipole_terms(lens, threads, 2)
    return centre + (16 * inner - outer) / 3 * (1 - lens._gamma / 5)


def _hexadecapole(lens: Any, threads: int) -> Any:
    centre, inner, outer, turned = _multipole_terms(lens, threads, 3)
    second = (16 * inner - outer) / 3
    fourth = (outer + turned) / 2 - second
    quadrupole = centre + second * (1 - lens._gamma / 5)
    hexadecapole = quadrupole + fourth * (1 - 11 * lens._gamma / 35)
    if lens._all_approximations:
        return np.column_stack([hexadecapole, quadrupole, centre])
    return hexadecapole


def _finite_source(lens: Any, threads: int) -> Any:
    # MulensModel hands over its settings at each epoch, so let it do one.
    x, y = lens._source_x, lens._source_y
    lens._get_1_magnification(x[0], y[0], lens._separations[0])
    disc = (Disc.UNIFORM, lens._accuracy) if lens._u_limb_darkening is None else ()
    return _magnify(lens, threads, x, y, lens._rho, *disc)


_TIGHT = {"accuracy": TRIAL_TOLERANCE}
_FINITE_TRIALS = [_TIGHT, {"gamma": 0.5, **_TIGHT}]

# For each class, its route and the keywords with which that is tried.
_ROUTES: dict[str, tuple[Route, list[dict[str, Any]]]] = {
    "BinaryLensPointSourceMagnification": (_point_source, [{}]),
    "BinaryLensPointSourceVBMMagnification": (_point_source, [{}]),
    "BinaryLensPointSourceVBBLMagnification": (_point_source, [{}]),
    "BinaryLensQuadrupoleMagnification": (_quadrupole, [{"gamma": 0.5}]),
    "BinaryLensHexadecapoleMagnification": (_hexadecapole, [{"gamma": 0.5}]),
    "BinaryLensVBMMagnification": (_finite_source, _FINITE_TRIALS),
    "BinaryLensVBBLMagnification": (_finite_source, _FINITE_TRIALS),
}


def patch(package: ModuleType, patches: Patches) -> None:
    """MulensModel makes its VBMicrolensing objects as it goes, so only the loop needs replacing."""
    used = map(id, vars(getattr(package, "binarylens", package)).values())
    if {id(sys.modules["VBMicrolensing"]), id(VBMicrolensing)}.isdisjoint(used):
        warn_of_no_use("MulensModel", "3.8")
    elif not patches.per_epoch:
        faults: dict[str, str] = {}
        with trial_of("every method", faults):
            _replace_loop(package, patches, faults)
        warn_of_loops("MulensModel", faults)


def _replace_loop(package: ModuleType, patches: Patches, faults: dict[str, str]) -> None:
    base = package.binarylens._BinaryLensPointSourceMagnification
    loop = base.get_magnification
    expect_names(loop, _LOOP_NAMES)
    routes = _tried_routes(package, faults)

    def get_magnification(self: Any) -> Any:
        # The exact class, since a subclass may compute something else, as those with shear do.
        route = routes.get(type(self))
        if not (route and isinstance(self._vbm, VBMicrolensing) and len(self._source_x)):
            return loop(self)
        self._magnification = route(self, patches.threads)
        return self._magnification

    get_magnification.__doc__ = loop.__doc__
    patches.replace(base, "get_magnification", get_magnification)


def _tried_routes(package: ModuleType, faults: dict[str, str]) -> dict[type, Route]:
    """Return the route of each class for which it agrees with MulensModel's own loop."""
    parameters = package.ModelParameters(dict(_TRIAL_MODEL))
    trajectory = package.Trajectory(_TRIAL_EPOCHS, parameters=parameters)
    routes = {}
    for name, (route, trials) in _ROUTES.items():
        kind = getattr(package.binarylens, name, None)
        if kind is None:
            continue
        with trial_of(name, faults):
            for parent in kind.__mro__:  # whose method it may call
                if parent.__name__ in _ROUTES:
                    expect_names(parent._get_1_magnification, _EPOCH_NAMES)
            for keywords in trials:
                first, second = (kind(trajectory=trajectory, **keywords) for _ in range(2))
                expect_agreement(name, first.get_magnification(), route(second, 1))
            routes[kind] = route
    return routes
