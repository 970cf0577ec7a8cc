"""Where the light is on the sky."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from . import _core
from ._arrays import Doubles, as_doubles
from ._brightness import Brightness
from ._evaluate import Settings, Sources, compute
from ._light_curve import read_keywords, warn_of_angles
from ._model import given_parameters
from ._parallax import Parallax
from ._positions import in_thirds, locate, position_fields
from ._results import SkyJacobian, SkyPositions
from ._spelling import unexpected_keyword

_AXES = ("north", "east")
_FIELDS = (*_AXES, "images_north", "images_east", "lens_north", "lens_east")


def astrometry(
    t: ArrayLike,
    *,
    parallax: Parallax,
    thetaE: float,
    full_output: bool = False,
    jacobian: bool = False,
    **model: Any,
) -> Any:
    """Return the `SkyPositions` of the images, the lens and their blend at the epochs `t`.

    Positions are north and east in mas. With status OK each is within thetaE times the centroid's
    tolerance, which is max(rel_tol, abs_tol / A) max(1, rho). The other keywords, and the shapes
    of the results, are those of `light_curve`. piEN and piEE must not both be 0: they give the
    direction in which the lens moves.

    Parameters
    ----------
    parallax
        The `Parallax` of these epochs.
    thetaE
        The Einstein radius in mas.
    muN, muE, piS
        The source's heliocentric proper motion in mas per year, and its parallax in mas.
    north0, east0
        Where the lens's centre of mass is at t0_par.
    blend_ratio, lens_flux_ratio
        The lens's flux over the unmagnified flux of the sources, and the second mass's flux over
        the first one's. Like the five before them, they are 0 by default.
    full_output
        Give each entry's status, in place of an `AccuracyWarning`.
    jacobian
        Return a `SkyJacobian` too. It costs three times the magnification's `Jacobian`.

    Examples
    --------
    >>> t = [9000.0, 9100.0]
    >>> seen = Parallax(t, coordinates="269 -30", t0_par=9000, time_scale="jd_tdb",
    ...                 time_offset=2450000)
    >>> model = dict(s=1, q=0, rho=0, t0=9000, u0=1, tE=100, alpha=0, piEN=0.1, piEE=0)
    >>> sky = astrometry(t, parallax=seen, thetaE=3.0, **model)
    >>> round(float(sky.east[0] - sky.lens_east[0]), 2)  # thetaE (u0 + u0 / (u0^2 + 2))
    -4.0
    """
    for name in model.keys() & {"centroid", "centroid_jacobian"}:
        raise unexpected_keyword("astrometry", name, ())
    warn_of_angles(model)
    keywords = model | {"parallax": parallax, "thetaE": thetaE}
    sources, brightness, settings = _on_the_sky(as_doubles("t", t), (), keywords)
    parameters = given_parameters(sources.fixed) if jacobian else ()
    values, status, jacobians = locate(
        sources, brightness, settings, (*_FIELDS, "sky_error"), parameters, bool(full_output)
    )
    positions = SkyPositions._make(
        [*map(values.get, (*_FIELDS, "magnification", "sky_error")), status]
    )
    if not jacobian:
        return positions
    magnification, north, east = jacobians
    return positions, SkyJacobian(north, east, magnification)


class SkyRows(NamedTuple):
    """Each array has the values in its first row, followed by their derivatives."""

    magnification: Doubles
    north: Doubles
    east: Doubles
    status: int


def positions_and_derivatives(t: Doubles, names: tuple[str, ...], /, **keywords: Any) -> SkyRows:
    """Return the blend's positions, with derivatives by `names` alone. This never warns."""
    rows, status, _ = compute(*_on_the_sky(t, names, keywords), position_fields(_AXES, names))
    magnification, north, east = in_thirds(rows, len(names))
    return SkyRows(magnification, north, east, status)


def _on_the_sky(
    t: Doubles, names: tuple[str, ...], keywords: dict[str, Any]
) -> tuple[Sources, Brightness, Settings]:
    if keywords.get("parallax") is None:
        raise TypeError("positions on the sky need parallax, an aelens.Parallax of their epochs")
    sources, brightness, settings = read_keywords("astrometry", t, names, keywords)
    sources.kernel = partial(_core.light_curve_sky, keywords["parallax"]._sky_frame)
    return sources, brightness, settings
