"""A prepared lens, and its images, contours, caustics and critical curves."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Doubles
from ._magnification import magnification
from ._status import report, warn
from ._units import without_unit

_CONTOUR_POINTS = 512
_CAUSTIC_POINTS = 1000


class Images(NamedTuple):
    """The images of a point source, brightest first."""

    x: Doubles
    y: Doubles
    magnification: Doubles
    """Positive."""
    parity: NDArray[np.int_]
    """+1 or -1."""


class Curve(NamedTuple):
    """A closed curve, whose last point repeats the first."""

    x: Doubles
    y: Doubles
    cusps: NDArray[np.intp]
    """Indices of the points that are cusps, or images of cusps. Contours have none."""


class Lens:
    """Two masses in the ratio `q` at separation `s`, with their caustics found once.

    It speeds up many calls with one source each. It is immutable, may be shared by threads, and
    pickles. Each method is the function of the same name, without `s` and `q`.
    """

    __slots__ = ("_handle", "_q", "_s")

    def __init__(self, s: float, q: float) -> None:
        self._handle = _core.lens_create(s, q)
        self._s = float(without_unit("s", s))
        self._q = float(without_unit("q", q))

    @property
    def s(self) -> float:
        """The separation."""
        return self._s

    @property
    def q(self) -> float:
        """The mass ratio."""
        return self._q

    def __repr__(self) -> str:
        return f"Lens(s={self._s!r}, q={self._q!r})"

    def __reduce__(self) -> tuple[type[Lens], tuple[float, float]]:
        return type(self), (self._s, self._q)

    def magnification(
        self,
        x: ArrayLike,
        y: ArrayLike,
        rho: ArrayLike,
        *,
        u1: ArrayLike = 0.0,
        rel_tol: float = 1e-4,
        abs_tol: float = 0.0,
        **options: Any,
    ) -> Any:
        """Return the magnification; see `aelens.magnification` for the options."""
        value = None
        if not options:
            value = _core.lens_point(self._handle, x, y, rho, u1, rel_tol, abs_tol)
        if value is None:
            return magnification(
                self._s, self._q, x, y, rho, u1=u1, rel_tol=rel_tol, abs_tol=abs_tol, **options
            )
        if isinstance(value, tuple):
            report(value[2])
            return value[0]
        return value

    def images(self, x: float, y: float) -> Images:
        """Return the images of a point source; see `aelens.images`."""
        status, rows = _core.images(self._handle, x, y)
        if status:
            warn("the source is on a caustic, to within rounding, so its images are uncertain")
        image_x, image_y, magnifications, parity = np.array(rows).reshape(-1, 4).T.copy()
        return Images(image_x, image_y, magnifications, parity.astype(np.int_))

    def contours(
        self, x: float, y: float, rho: float, *, points: int = _CONTOUR_POINTS
    ) -> list[Curve]:
        """Return the outlines of a disc's images; see `aelens.contours`."""
        return _curves(*_core.contours(self._handle, x, y, rho, points))

    def caustics(self, *, points: int = _CAUSTIC_POINTS) -> list[Curve]:
        """Return the caustics; see `aelens.caustics`."""
        return _curves(*_core.caustics(self._handle, points))

    def critical_curves(self, *, points: int = _CAUSTIC_POINTS) -> list[Curve]:
        """Return the critical curves; see `aelens.critical_curves`."""
        return _curves(*_core.critical_curves(self._handle, points))


def images(s: float, q: float, x: float, y: float) -> Images:
    """Return the images of a point source at (x, y): 3 or 5, or 2 for a single lens."""
    return Lens(s, q).images(x, y)


def contours(
    s: float, q: float, x: float, y: float, rho: float, *, points: int = _CONTOUR_POINTS
) -> list[Curve]:
    """Return the outlines of the images of a disc, from at least `points` points on its limb.

    The image is to the left of each curve, so the signed areas add up to pi rho^2 A.
    """
    return Lens(s, q).contours(x, y, rho, points=points)


def caustics(s: float, q: float, *, points: int = _CAUSTIC_POINTS) -> list[Curve]:
    """Return the one, two or three caustics, with at least `points` points in all."""
    return Lens(s, q).caustics(points=points)


def critical_curves(s: float, q: float, *, points: int = _CAUSTIC_POINTS) -> list[Curve]:
    """Return the critical curves. Point k of curve i is an image of point k of caustic i."""
    return Lens(s, q).critical_curves(points=points)


def _curves(status: int, rows: list[tuple[bytearray, bytearray, bytearray]]) -> list[Curve]:
    if status:
        warn("the curves could not be traced reliably")
    return [
        Curve(np.frombuffer(x), np.frombuffer(y), np.frombuffer(cusps, np.intp))
        for x, y, cusps in rows
    ]
