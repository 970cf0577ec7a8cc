"""Light curves: a source that moves behind the lens."""

from __future__ import annotations

import math
import sys
from collections.abc import Mapping
from operator import itemgetter
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Doubles, as_doubles
from ._brightness import Brightness, TwoBrightnesses, profile_of
from ._darkening import Bands, Darkening, Law
from ._evaluate import Computed, ModelSources, Settings, Sources, compute, evaluate, fields_for
from ._isa import Isa
from ._model import (
    FURTHER_FIELDS,
    LAYOUT,
    MODEL_FIELDS,
    Packed,
    each_source,
    given_parameters,
    has_separate_sources,
    pack,
)
from ._parallax import Parallax
from ._parameters import ANGLES, describe
from ._positions import with_centroid_jacobian
from ._results import Values, unknown_parameter
from ._status import report, warn
from ._units import without_unit

Orbit = Literal["linear", "circular", "keplerian"]

_NUMBERS = (float, int)
_VALUE_ONLY = ("magnification",)

# A larger alpha is probably in degrees. Two turns leave room for a sampler that passes 2 pi.
LARGEST_RADIANS = 4 * math.pi


class Trajectory(NamedTuple):
    """The source's position and the lens's separation at each epoch."""

    x: Values
    y: Values
    s: Values


def light_curve(
    t: ArrayLike,
    *,
    s: float,
    q: float,
    rho: float,
    t0: float,
    u0: float,
    tE: float,
    alpha: float,
    piEN: float | None = None,
    piEE: float | None = None,
    parallax: Parallax | None = None,
    orbit: Orbit = "linear",
    t0_kep: float | None = None,
    ds_dt: float | None = None,
    dalpha_dt: float | None = None,
    dsz_dt: float | None = None,
    sz: float | None = None,
    semi_major: float | None = None,
    u1: ArrayLike = 0.0,
    u2: ArrayLike = 0.0,
    law: Law = "linear",
    bands: Bands | None = None,
    rel_tol: float = 1e-4,
    abs_tol: float = 0.0,
    threads: int | None = 0,
    isa: Isa = "auto",
    shortcut: bool = True,
    full_output: bool = False,
    jacobian: bool = False,
    centroid: bool = False,
    **further: Any,
) -> Any:
    """Return the magnifications at the epochs `t`, which may come in any order and repeat.

    Times are in days and angles in radians. The source is at::

        tau = (t - t0) / tE + piEN north + piEE east      beta = u0 + piEN east - piEE north
        x = -tau cos(alpha) + beta sin(alpha)             y = -tau sin(alpha) - beta cos(alpha)

    The options from `u1` on, the results and the errors are those of `magnification`. `u1` and `u2`
    broadcast against `t`. The Jacobian has a key for each parameter that is passed, except
    `t0_kep` and `t0_xi`, and for the law's coefficients.

    A second source has its own `t0_2` and `u0_2`, or is the companion in the first one's orbit,
    with `q_source`. Two sources with a `flux_ratio` F give (A1 + F A2) / (1 + F). Without it, every
    result has a leading axis of 2, for the first source and the second.

    Parameters
    ----------
    s, q, rho
        Separation, mass ratio and the source's radius.
    t0, u0
        Time and signed distance of the closest approach to the origin.
    tE, alpha
        Time to cross one Einstein radius, and the trajectory's angle.
    piEN, piEE, parallax
        The parallax vector, and the `Parallax` of these epochs, which holds north and east.
    orbit, t0_kep
        The kind of the lens's motion, and the time at which s, alpha and the rates hold (default
        t0). Without rates the lens is static.
    ds_dt, dalpha_dt
        Rates per day, in every kind of orbit.
    dsz_dt
        Rate of the separation along the line of sight, in a circular or Keplerian orbit.
    sz, semi_major
        In a Keplerian orbit: that separation, and the semi-major axis over the separation in space
        (default 1).
    s2, q2, psi2
        A third mass, at s2 exp(i psi2) from the first and q2 times as heavy; then s3, q3 and psi3,
        and so on up to 9. The origin stays at the centre of mass of the first two, and lengths are
        in Einstein radii of them all.
    motion2
        What the third mass does while the second orbits: "rest" on the sky (the default), or circle
        the first in the same plane ("coplanar"). Likewise motion3 and so on.
    origin, origin_companion
        The point that t0 and u0 refer to: "center_of_mass" (the default), "primary", "companion",
        "central_caustic", "companion_caustic", "upper_caustic" or "lower_caustic". The companion
        is number 1, that of s and q, unless another is named. The frame of x and y does not change.
    source
        1 or 2, for the light of that source alone.
    u1_2, u2_2, law_2, bands_2
        With any of these the second source has its own darkening, by default under the same law.
        `bands_2` is one `Darkening`, or a list as long as `bands`.
    centroid_jacobian
        Return a `CentroidJacobian` too, last of all. It costs three times the `Jacobian`.

    Other Parameters
    ----------------
    {further}

    Examples
    --------
    >>> model = dict(s=1.0, q=0.0, rho=0.0, t0=0.0, u0=1.0, tE=10.0, alpha=0.0)
    >>> light_curve([0, 10], **model).round(3)
    array([1.342, 1.155])
    """
    t = as_doubles("t", t)
    if not (isinstance(alpha, _NUMBERS) and abs(alpha) <= LARGEST_RADIANS):
        warn_of_degrees(alpha)
    model: Packed = (
        s, q, rho, t0, u0, tE, alpha, piEN, piEE,
        t0_kep, ds_dt, dalpha_dt, dsz_dt, sz, semi_major, orbit,
    )  # fmt: skip
    settings = (rel_tol, abs_tol, threads, isa, shortcut)
    general = full_output or jacobian or centroid
    separate = centroid_jacobian = False
    if further:
        centroid_jacobian = further.pop("centroid_jacobian", False)
        model += pack("light_curve", further)
        for name in model[LAYOUT].angles:
            warn_of_degrees(further[name], name)
        separate = has_separate_sources(model)
        general = general or centroid_jacobian or model[LAYOUT].darkens_second
    if (
        not general
        and (isinstance(u1, _NUMBERS) and isinstance(u2, _NUMBERS))
        and (law != "table" and (bands is None or isinstance(bands, Darkening)) and t.ndim)
    ):
        if bands is None:
            options = profile_of(law, u1, u2) + settings
        else:
            options = Brightness(u1, u2, law, bands).profile + settings
        if separate:
            values, status = _each_curve(_sources(t, model, parallax), options)
        elif parallax is None:
            values = np.empty(t.shape)
            status = _core.light_curve(model, (t,), options, _VALUE_ONLY, values, None)
        else:
            values = np.empty(t.shape)
            columns = tuple(_sources(t, model, parallax).columns.values())
            status = _core.light_curve_parallax(model, columns, options, _VALUE_ONLY, values, None)
        if not status:
            return values
        if status > 0:
            report(status)
            return values
        # The general path raises the error, with the index of the epoch at fault.
    sources, brightness = _sources(t, model, parallax), Brightness(u1, u2, law, bands)
    if further and model[LAYOUT].darkens_second:
        brightness = TwoBrightnesses(brightness, further)
    if centroid_jacobian:
        outputs = (full_output, jacobian, centroid)
        return with_centroid_jacobian(
            sources, brightness, settings, given_parameters(model), outputs
        )
    derivatives = given_parameters(model) if jacobian else ()
    return evaluate(sources, brightness, settings, full_output, derivatives, centroid)


if light_curve.__doc__:  # whose indentation Python 3.13 and later remove
    _newline = "\n    " if "    {further}" in light_curve.__doc__ else "\n"
    light_curve.__doc__ = light_curve.__doc__.replace(
        "{further}", _newline.join(describe(FURTHER_FIELDS))
    )

_DEFAULTS = light_curve.__kwdefaults__ or {}
_KEYWORDS = {*_DEFAULTS, *MODEL_FIELDS}
_DARKENING = ("u1", "u2", "law", "bands")
_SETTINGS = ("rel_tol", "abs_tol", "threads", "isa", "shortcut")
_OF_THE_LIGHT = frozenset([*_DARKENING, *_SETTINGS, "rho_2", "flux_ratio"])
_model_in = itemgetter(*MODEL_FIELDS, "orbit")
_darkening_in = itemgetter(*_DARKENING)
_settings_in = itemgetter(*_SETTINGS)


def _each_curve(sources: Sources, options: tuple[Any, ...]) -> tuple[Doubles, int]:
    columns = tuple(sources.columns.values())
    values = np.empty((2, *columns[0].shape))
    first, second = each_source(sources.fixed)
    one = sources.kernel(first, columns, options, _VALUE_ONLY, values[0], None)
    two = sources.kernel(second, columns, options, _VALUE_ONLY, values[1], None)
    return values, min(one, two, 0) or max(one, two)


def curve_and_derivatives(t: Doubles, names: tuple[str, ...], /, **keywords: Any) -> Computed:
    """Return a light curve in the first row, followed by its derivatives by `names` alone.

    The keywords are those of `light_curve`. This never warns.
    """
    return compute(*read_keywords("light_curve", t, names, keywords), fields_for(names, True))


def read_keywords(
    caller: str, t: Doubles, names: tuple[str, ...], keywords: dict[str, Any]
) -> tuple[Sources, Brightness, Settings]:
    """Return the call for keywords of `light_curve`, or raise if it has no derivatives `names`."""
    given = _DEFAULTS | keywords
    further: Packed = ()
    if given.keys() != _KEYWORDS:
        further = pack(caller, _beyond_binary(keywords))
        if not given.keys() >= _KEYWORDS:
            missing = ", ".join(repr(name) for name in MODEL_FIELDS if name not in given)
            raise TypeError(f"{caller}() is missing the keyword {missing}")
    if given["full_output"] or given["jacobian"] or given["centroid"]:
        raise TypeError("full_output, jacobian and centroid are no part of a model")
    model, brightness = _model_in(given) + further, Brightness(*_darkening_in(given))
    if further and model[LAYOUT].darkens_second:
        brightness = TwoBrightnesses(brightness, keywords)
    if names:
        parameters = given_parameters(model) + brightness.coefficients
        for name in names:
            if name not in parameters:
                raise ValueError(unknown_parameter(name, parameters))
    return _sources(t, model, given["parallax"]), brightness, _settings_in(given)


def lens_model(caller: str, keywords: Mapping[str, Any]) -> Packed:
    """Return the extension's model for keywords of `light_curve`, of which the lens needs few."""
    further = pack(caller, _beyond_binary(keywords))
    if missing := [name for name in ("s", "q") if name not in keywords]:
        raise TypeError(f"{caller}() needs {' and '.join(missing)}")
    warn_of_angles(_beyond_binary(keywords))
    unset = dict.fromkeys(("rho", "t0", "u0", "tE", "alpha"), math.nan)
    return (*_model_in({**_DEFAULTS, **unset, **keywords}), *further)


def _beyond_binary(keywords: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in keywords.items() if name not in _KEYWORDS}


def trajectory(
    t: ArrayLike,
    *,
    t0: float,
    u0: float,
    tE: float,
    alpha: float,
    s: float = 1.0,
    q: float = 0.0,
    rho: float = 0.0,
    piEN: float | None = None,
    piEE: float | None = None,
    parallax: Parallax | None = None,
    orbit: Orbit = "linear",
    t0_kep: float | None = None,
    ds_dt: float | None = None,
    dalpha_dt: float | None = None,
    dsz_dt: float | None = None,
    sz: float | None = None,
    semi_major: float | None = None,
    **further: Any,
) -> Trajectory:
    """Return the source's position and the lens's separation at the epochs `t`.

    The parameters are those of `light_curve`, so that one dictionary serves both calls. `q` and the
    further companions matter only to an `origin`, and `Lens.from_model` places the masses. Two
    sources give a leading axis of 2, whatever their `flux_ratio`, unless `source` chooses one.
    """
    warn_of_degrees(alpha)
    # The magnification is thrown away, so it is made as cheap as it can be.
    rho, q = 0.0, q if further.get("origin") else 0.0
    model: Packed = (
        s, q, rho, t0, u0, tE, alpha, piEN, piEE,
        t0_kep, ds_dt, dalpha_dt, dsz_dt, sz, semi_major, orbit,
    )  # fmt: skip
    if further:
        model += pack("trajectory", {k: v for k, v in further.items() if k not in _OF_THE_LIGHT})
        warn_of_angles(further)
    rows, *_ = compute(
        _sources(as_doubles("t", t), model, parallax),
        Brightness(0.0, 0.0, "linear", None),
        (0.1, 0.0, 1, "auto", True),
        ("magnification", *Trajectory._fields),
    )
    return Trajectory(*rows[1:])


def warn_of_angles(model: Mapping[str, Any]) -> None:
    for name in ANGLES:
        if name in model:
            warn_of_degrees(model[name], name)


def warn_of_degrees(angle: Any, name: str = "alpha") -> None:
    """Warn of a plain number that is too large. An invalid one is left to the library."""
    if _exceeds_two_turns(angle):
        # The text never varies, so Python's filters show it once for a line, not once a model.
        warn(
            f"{name} is in radians, but is more than two turns: if it is in degrees, pass "
            f"numpy.radians({name})",
            UserWarning,
        )


def within_a_turn(alpha: Any) -> Any:
    """Return the same angle in a form that gives no warning."""
    return alpha % math.tau if _exceeds_two_turns(alpha) else alpha


def _exceeds_two_turns(alpha: Any) -> bool:
    if isinstance(alpha, np.generic) or (type(alpha) is np.ndarray and not alpha.ndim):
        alpha = alpha.item()
    return type(alpha) in _NUMBERS and LARGEST_RADIANS < abs(alpha) <= sys.float_info.max


def _sources(t: Doubles, model: Packed, parallax: Parallax | None) -> Sources:
    if parallax is None:
        return ModelSources(_core.light_curve, model, {"t": t})
    if not isinstance(parallax, Parallax):
        raise TypeError(f"parallax must be an aelens.Parallax, not {parallax!r:.80}")
    columns = parallax._columns_for(t)
    t0 = without_unit("t0", model[MODEL_FIELDS.index("t0")])
    if t.size and isinstance(t0, _NUMBERS) and abs(abs(t.item(0) - t0) - 2425000) <= 50000:
        raise ValueError(f"t0 = {t0} and the epoch {t.item(0)} must have the same zero point")
    return ModelSources(_core.light_curve_parallax, model, columns)
