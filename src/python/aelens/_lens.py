"""A prepared lens, and its images, contours, caustics and critical curves."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Doubles
from ._light_curve import lens_model
from ._magnification import magnification
from ._masses import Masses, as_masses, magnify
from ._status import report, warn
from ._units import without_unit

_CONTOUR_POINTS = 512
_CAUSTIC_POINTS = 1000
_SHEET = ("convergence", "shear_re", "shear_im")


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
    pickles. Each method is the function of the same name, without `s` and `q`. `from_masses` and
    `from_model` make lenses of more masses.

    `convergence`, `shear_re` and `shear_im` put the masses in a uniform sheet that is centred on
    the origin. If any is given, even as 0, the `Jacobian` of a magnification is by all three too.

    Examples
    --------
    >>> round(Lens(1, 0, convergence=0.2, shear_re=0.4).magnification(1e5, 0, 0), 6)
    2.083333
    """

    __slots__ = ("_given", "_handle", "_q", "_s", "_sheet")

    def __init__(
        self,
        s: float,
        q: float,
        *,
        convergence: float | None = None,
        shear_re: float | None = None,
        shear_im: float | None = None,
    ) -> None:
        self._handle = _core.lens_create(s, q)
        self._s = float(without_unit("s", s))
        self._q = float(without_unit("q", q))
        self._given: Masses | None = None
        self._add_sheet(convergence, shear_re, shear_im)

    @classmethod
    def from_masses(
        cls,
        mass: ArrayLike,
        x: ArrayLike,
        y: ArrayLike,
        *,
        convergence: float | None = None,
        shear_re: float | None = None,
        shear_im: float | None = None,
    ) -> Lens:
        """Return a lens of 1 to 10 masses at (x, y), in the caller's own frame.

        The masses are divided by their sum, so lengths are in Einstein radii of the total. A mass
        may be 0, and masses may coincide. The `Jacobian` of its magnification is by x, y and rho,
        and by each mass as it was given and its position: mass1, x1, y1, mass2 and so on.

        Examples
        --------
        >>> Lens.from_masses([2, 1, 1], [0, 1, 0], [0, 0, 1]).masses.mass
        array([0.5 , 0.25, 0.25])
        """
        given = as_masses(mass, x, y)
        lens = cls._wrap(_core.lens_from_masses(tuple(given)), given, {})
        lens._add_sheet(convergence, shear_re, shear_im)
        return lens

    @classmethod
    def from_model(cls, t: float | None = None, **model: Any) -> Lens:
        """Return the lens of a model at time `t`, in the frame of its light curve's x and y.

        The keywords are those of `light_curve`. A lens that does not move needs only `s`, `q`, any
        further companions and any sheet. `t` is by default the time at which those hold.
        """
        packed = lens_model("from_model", model)
        if t is None:
            t0_kep = without_unit("t0_kep", model.get("t0_kep"))
            t = model.get("t0", 0.0) if t0_kep is None or t0_kep != t0_kep else t0_kep
        handle = _core.lens_at(packed, t)
        masses = _masses_in(handle)
        sheet = _sheet_in(handle) if any(model.get(name) is not None for name in _SHEET) else {}
        if masses.mass.size > 2:
            return cls._wrap(handle, masses, sheet)
        moves = any(map(model.get, ("ds_dt", "dalpha_dt", "dsz_dt")))
        return cls(masses.x[1] - masses.x[0] if moves else model["s"], model["q"], **sheet)

    @classmethod
    def _wrap(cls, handle: object, given: Masses, sheet: dict[str, float]) -> Lens:
        lens = cls.__new__(cls)
        lens._handle, lens._given, lens._sheet = handle, given, sheet
        return lens

    def _add_sheet(self, convergence: float | None, re: float | None, im: float | None) -> None:
        self._sheet: dict[str, float] = {}
        if convergence is not None or re is not None or im is not None:
            values = (0.0 if value is None else value for value in (convergence, re, im))
            self._handle = _core.lens_in_sheet(self._handle, *values)
            self._sheet = _sheet_in(self._handle)

    @property
    def s(self) -> float:
        """The separation, if the lens was made as a binary."""
        self._require_binary("s")
        return self._s

    @property
    def q(self) -> float:
        """The mass ratio, if the lens was made as a binary."""
        self._require_binary("q")
        return self._q

    @property
    def masses(self) -> Masses:
        """The masses, divided by their sum, and their positions."""
        return _masses_in(self._handle)

    @property
    def sheet(self) -> dict[str, float]:
        """Its convergence, shear_re and shear_im; empty if it was made without them."""
        return dict(self._sheet)

    def _require_binary(self, name: str) -> None:
        if self._given is not None:
            raise AttributeError(f"only a lens made as Lens(s, q) has {name}; see `masses`")

    def __repr__(self) -> str:
        sheet = "".join(f", {name}={value!r}" for name, value in self._sheet.items())
        if self._given is not None:
            columns = ", ".join(str(column.tolist()) for column in self._given)
            return f"Lens.from_masses({columns}{sheet})"
        return f"Lens(s={self._s!r}, q={self._q!r}{sheet})"

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        make: Any = type(self) if self._given is None else type(self).from_masses
        given = (self._s, self._q) if self._given is None else [c.tolist() for c in self._given]
        return partial(make, **self._sheet) if self._sheet else make, tuple(given)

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
        if value is None and (self._given is not None or self._sheet):
            options.update(u1=u1, rel_tol=rel_tol, abs_tol=abs_tol)
            return magnify(self._handle, self._given, self._sheet, x, y, rho, options)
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


def _masses_in(handle: object) -> Masses:
    return Masses(*(np.frombuffer(column) for column in _core.lens_masses(handle)))


def _sheet_in(handle: object) -> dict[str, float]:
    return dict(zip(_SHEET, _core.lens_sheet(handle), strict=True))


def _curves(status: int, rows: list[tuple[bytearray, bytearray, bytearray]]) -> list[Curve]:
    if status:
        warn("the curves could not be traced reliably")
    return [
        Curve(np.frombuffer(x), np.frombuffer(y), np.frombuffer(cusps, np.intp))
        for x, y, cusps in rows
    ]
