"""VBMicrolensing's calls for one position of the source."""

from __future__ import annotations

from collections.abc import MutableSequence, Sequence
from typing import Any

from .._core import point
from .._units import without_unit
from ._engine import EXACT, EXACT_TOLERANCE, magnify
from ._messages import warn_of_difference
from ._settings import Settings


class Magnifications(Settings):
    """Fitting codes call these at every epoch, so each first tries the extension directly."""

    __slots__ = ()

    def BinaryMag0(self, s: float, q: float, y1: float, y2: float) -> float:
        """Return the magnification of a point source."""
        if not self.astrometry:
            value = point(s, q, y1, y2, 0.0, 0.0, EXACT_TOLERANCE, 0.0)
            if isinstance(value, float):
                return value
        return self._binary(s, q, y1, y2, 0.0, EXACT)

    def BinaryMag2(self, s: float, q: float, y1: float, y2: float, rho: float) -> float:
        """Return the magnification A of a darkened disc, to within max(Tol, RelTol A)."""
        if self._law == "linear" and not self.astrometry:
            value = point(s, q, y1, y2, rho, self.a1, self.RelTol, self.Tol)
            if isinstance(value, float):
                return value
        return self._binary(s, q, y1, y2, rho, self._disc_options())

    def BinaryMag(
        self, s: float, q: float, y1: float, y2: float, rho: float, accuracy: float
    ) -> float:
        """Return the magnification A of a uniform disc, to within max(accuracy, RelTol A)."""
        options = self._uniform_options(accuracy)
        if not self.astrometry:
            value = point(s, q, y1, y2, rho, 0.0, options["rel_tol"], options["abs_tol"])
            if isinstance(value, float):
                return value
        return self._binary(s, q, y1, y2, rho, options)

    def BinaryMagDark(
        self, s: float, q: float, y1: float, y2: float, rho: float, accuracy: float
    ) -> float:
        """As `BinaryMag2`, after setting `Tol` to `accuracy`, which VBMicrolensing does too."""
        self.Tol = accuracy
        if self._law == "linear" and not self.astrometry:
            value = point(s, q, y1, y2, rho, self.a1, self.RelTol, accuracy)
            if isinstance(value, float):
                return value
        return self._binary(s, q, y1, y2, rho, self._disc_options() | {"abs_tol": accuracy})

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
            options = self._disc_options() | {"u1": a1_list[band], "abs_tol": accuracy}
            mag_list[band] = self._binary(s, q, y1, y2, rho, options)

    def PSPLMag(self, u: float) -> float:
        """Return the magnification of a point source by a single lens."""
        return self._single(u, 0.0, 0.0, EXACT_TOLERANCE, 0.0)

    def ESPLMag(self, u: float, rho: float) -> float:
        """Return the magnification of a uniform disc by a single lens, whatever `Tol` is."""
        return self._single(u, rho, 0.0, EXACT_TOLERANCE, 0.0)

    def ESPLMag2(self, u: float, rho: float) -> float:
        """Return the magnification of a darkened disc by a single lens, as `BinaryMag2` does."""
        if self._law == "linear":
            return self._single(u, rho, self.a1, self.RelTol, self.Tol)
        return self._single_in_full(u, rho, self._disc_options())

    def ESPLMagDark(self, u: float, rho: float) -> float:
        """The same as `ESPLMag2`."""
        return self.ESPLMag2(u, rho)

    def _uniform_options(self, accuracy: float) -> dict[str, Any]:
        accuracy = without_unit("accuracy", accuracy)
        if accuracy > 1:
            warn_of_difference(
                "an accuracy above 1 asks VBMicrolensing for that many points on the limb; aelens "
                "chooses its own, and works to Tol"
            )
            accuracy = self.Tol
        return {"rel_tol": self.RelTol, "abs_tol": accuracy}

    def _binary(
        self, s: float, q: float, x: float, y: float, rho: float, options: dict[str, Any]
    ) -> float:
        value, centroid = magnify(s, q, x, y, rho, centroid=self.astrometry, **options)
        value = float(value)
        if centroid:
            self.astrox1, self.astrox2 = float(centroid.x), float(centroid.y)
        return value

    def _single(self, u: float, rho: float, a1: float, rel_tol: float, abs_tol: float) -> float:
        if not self.astrometry:
            value = point(1.0, 0.0, u, 0.0, rho, a1, rel_tol, abs_tol)
            if isinstance(value, float):
                return value
        return self._single_in_full(u, rho, {"u1": a1, "rel_tol": rel_tol, "abs_tol": abs_tol})

    def _single_in_full(self, u: float, rho: float, options: dict[str, Any]) -> float:
        value, centroid = magnify(1.0, 0.0, u, 0.0, rho, centroid=self.astrometry, **options)
        value = float(value)
        if centroid:
            self.astrox1 = float(centroid.x)
        return value
