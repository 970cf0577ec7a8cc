"""VBMicrolensing's calls for one position of the source."""

from __future__ import annotations

import enum
from collections.abc import MutableSequence, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._arrays import as_doubles, common_shape, spread
from .._core import point
from .._units import without_unit
from ._settings import Settings

_EXACT_TOLERANCE = 1e-6  # that of Disc.EXACT


class Disc(enum.IntEnum):
    """What a call makes of the source, as in conventions.h."""

    EXACT = 0
    UNIFORM = 1
    DARKENED = 2


class Kind(enum.IntEnum):
    """What a call makes of the lens, likewise."""

    SINGLE = 0
    BINARY = 1
    MULTIPLE = 2


class Magnifications(Settings):
    """Fitting codes call these at every epoch, so each first tries the plain case directly."""

    __slots__ = ()

    def BinaryMag0(self, s: float, q: float, y1: float, y2: float) -> float:
        """Return the magnification of a point source."""
        if not self.astrometry:
            value = point(s, q, y1, y2, 0.0, 0.0, _EXACT_TOLERANCE, 0.0)
            if isinstance(value, float):
                return value
        return float(self._magnify(s, q, y1, y2, 0.0, Disc.EXACT))

    def BinaryMag2(self, s: float, q: float, y1: float, y2: float, rho: float) -> float:
        """Return the magnification A of a darkened disc, to within max(Tol, RelTol A)."""
        if self._law == "linear" and not self.astrometry:
            value = point(s, q, y1, y2, rho, self.a1, self.RelTol, self.Tol)
            if isinstance(value, float):
                return value
        return float(self._magnify(s, q, y1, y2, rho))

    def BinaryMag(
        self, s: float, q: float, y1: float, y2: float, rho: float, accuracy: float
    ) -> float:
        """Return the magnification A of a uniform disc, to within max(accuracy, RelTol A)."""
        if not self.astrometry and without_unit("accuracy", accuracy) <= 1:
            value = point(s, q, y1, y2, rho, 0.0, self.RelTol, accuracy)
            if isinstance(value, float):
                return value
        return float(self._magnify(s, q, y1, y2, rho, Disc.UNIFORM, accuracy))

    def BinaryMagDark(
        self, s: float, q: float, y1: float, y2: float, rho: float, accuracy: float
    ) -> float:
        """As `BinaryMag2`, after setting `Tol` to `accuracy`, which VBMicrolensing does too."""
        self.Tol = accuracy
        if self._law == "linear" and not self.astrometry:
            value = point(s, q, y1, y2, rho, self.a1, self.RelTol, accuracy)
            if isinstance(value, float):
                return value
        return float(self._magnify(s, q, y1, y2, rho, Disc.DARKENED, accuracy))

    def BinaryMagMultiDark(
        self,
        s: float,
        q: float,
        y1: float,
        y2: float,
        rho: float,
        a1_list: Sequence[float],
        nfil: int,
        mag_list: MutableSequence[float],
        accuracy: float,
    ) -> None:
        """Fill `mag_list` with the magnifications for the first `nfil` values of a1."""
        if not 0 <= nfil <= min(len(a1_list), len(mag_list)):
            raise ValueError("a1_list and mag_list must each hold at least nfil values")
        a1_list = without_unit("a1_list", a1_list)
        for band in range(nfil):
            value = self._magnify(s, q, y1, y2, rho, accuracy=accuracy, a1=a1_list[band])
            mag_list[band] = float(value)

    def BinaryMag0_shear(
        self, s: float, q: float, y1: float, y2: float, K: float, G_re: float, G_im: float
    ) -> float:
        """As `BinaryMag0`, in a sheet of convergence K and shear G centred on the lighter mass."""
        value: float = self._take(_core.vbm_sheared(self._state(), s, q, y1, y2, K, G_re, G_im))
        return value

    def PSPLMag(self, u: float) -> float:
        """Return the magnification of a point source by a single lens."""
        return self.ESPLMag(u, 0.0)

    def ESPLMag(self, u: float, rho: float) -> float:
        """Return the magnification of a uniform disc by a single lens, whatever `Tol` is."""
        if not self.astrometry:
            value = point(1.0, 0.0, u, 0.0, rho, 0.0, _EXACT_TOLERANCE, 0.0)
            if isinstance(value, float):
                return value
        return float(self._magnify(1.0, 0.0, u, 0.0, rho, Disc.EXACT, kind=Kind.SINGLE))

    def ESPLMag2(self, u: float, rho: float) -> float:
        """Return the magnification of a darkened disc by a single lens, as `BinaryMag2` does."""
        if self._law == "linear" and not self.astrometry:
            value = point(1.0, 0.0, u, 0.0, rho, self.a1, self.RelTol, self.Tol)
            if isinstance(value, float):
                return value
        return float(self._magnify(1.0, 0.0, u, 0.0, rho, kind=Kind.SINGLE))

    def ESPLMagDark(self, u: float, rho: float) -> float:
        """The same as `ESPLMag2`."""
        return self.ESPLMag2(u, rho)

    def _magnify(
        self,
        s: ArrayLike,
        q: float,
        x: ArrayLike,
        y: ArrayLike,
        rho: float,
        disc: Disc = Disc.DARKENED,
        accuracy: float | None = None,
        *,
        kind: Kind = Kind.BINARY,
        lens: object = None,
        threads: int = 1,
        **changes: Any,
    ) -> Any:
        """Return an array in the shape to which s, x and y broadcast. `changes` are to settings."""
        given = {"s": as_doubles("s", s), "x": as_doubles("x", x), "y": as_doubles("y", y)}
        shape = common_shape(given)
        columns = tuple([spread(column, shape) for column in given.values()])
        values = np.empty(shape)
        state = self._state(threads, **changes)
        accuracy = self.Tol if accuracy is None else accuracy
        self._take(
            _core.vbm_magnifications(state, kind, disc, lens, q, rho, accuracy, columns, values)
        )
        return values
