"""VBMicrolensing's calls for the lens of `SetLensGeometry`."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from .. import _core
from .._arrays import as_doubles
from ._forwarding import Forwarding
from ._magnifications import Disc, Kind, Magnifications
from ._messages import report

Columns = list[list[float]]

MAX_MASSES = 10  # AELENS_MAX_MASSES
_KEPT_LENSES = 16


@lru_cache(maxsize=_KEPT_LENSES)
def _lens_of(geometry: bytes) -> object:
    status, explanation, *_, lens = _core.vbm_lens(np.frombuffer(geometry))
    report(status, explanation)
    return lens


class ManyMasses(Magnifications, Forwarding):
    """A curve of three or more masses also sets the geometry, as in VBMicrolensing."""

    __slots__ = ()

    def __setstate__(self, state: tuple[Any, dict[str, Any]]) -> None:
        """Release 1.0 kept the geometry only as a call for the real package."""
        super().__setstate__(state)
        for call, arguments in () if "_geometry" in state[1] else self._setup:
            if call == "SetLensGeometry":
                numbers = as_doubles("parameters", arguments[0])
                self._geometry = numbers.tobytes() if numbers.size // 3 <= MAX_MASSES else None

    def SetLensGeometry(self, parameters: Sequence[float]) -> None:
        """Set x, y and the mass of each lens in turn. The masses are divided by their sum."""
        numbers = as_doubles("parameters", parameters).ravel()
        if numbers.size // 3 > MAX_MASSES:
            self._forward_many("SetLensGeometry", numbers.tolist())
            self._geometry = None
        else:
            _lens_of(numbers.tobytes())
            self._geometry = numbers.tobytes()

    def MultiMag0(self, y1: float, y2: float) -> float:
        """Return the magnification of a point source."""
        return self._multiple("MultiMag0", (y1, y2), 0.0, Disc.EXACT, 0.0)

    def MultiMag(self, y1: float, y2: float, rho: float) -> float:
        """Return the magnification A of a uniform disc, to within max(Tol, RelTol A)."""
        return self._multiple("MultiMag", (y1, y2, rho), rho, Disc.UNIFORM, self.Tol)

    def MultiMag2(self, y1: float, y2: float, rho: float) -> float:
        """The same for a darkened disc."""
        return self._multiple("MultiMag2", (y1, y2, rho), rho, Disc.DARKENED, self.Tol)

    def MultiMagDark(self, y1: float, y2: float, rho: float, accuracy: float) -> float:
        """As `MultiMag2`, after setting `Tol` to `accuracy`, which VBMicrolensing does too."""
        self.Tol = accuracy
        return self._multiple("MultiMagDark", (y1, y2, rho, accuracy), rho, Disc.DARKENED, accuracy)

    def Multicaustics(self) -> list[Columns]:
        """Return each caustic as [x, y], with 2 NPcrit points for each mass in all."""
        return self._multiple_outlines("Multicaustics", _core.vbm_caustics, (), False)

    def Multicriticalcurves(self) -> list[Columns]:
        """Return the critical curves likewise, in the reverse order."""
        return self._multiple_outlines("Multicriticalcurves", _core.vbm_caustics, (), True)

    def MultiImageContours(self, y1: float, y2: float, rho: float) -> list[Columns]:
        """Return each outline of a disc's images as [x, y]."""
        return self._multiple_outlines("MultiImageContours", _core.vbm_contours, (y1, y2, rho))

    def _lens(self) -> object:
        return _lens_of(self._geometry) if self._geometry else None

    def _multiple(
        self, name: str, arguments: tuple[float, ...], rho: float, disc: Disc, accuracy: float
    ) -> float:
        if self._geometry is None:
            return float(self._forward_many(name, *arguments))
        x, y = arguments[:2]
        lens = self._lens()
        return float(self._magnify(0, 0, x, y, rho, disc, accuracy, kind=Kind.MULTIPLE, lens=lens))

    def _multiple_outlines(
        self, name: str, trace: Any, arguments: tuple[float, ...], *choices: bool
    ) -> list[Columns]:
        if self._geometry is None:
            return list(self._forward_many(name, *arguments))
        return self._outlines(trace, self._lens(), *arguments, *choices)

    def _outlines(self, trace: Any, lens: object, *arguments: object) -> list[Columns]:
        curves = self._take(trace(self._state(), lens, *arguments))
        return [[np.frombuffer(axis).tolist() for axis in curve] for curve in curves]

    def _forward_many(self, name: str, *arguments: Any) -> Any:
        return self._forward(name, f"a lens of over {MAX_MASSES} masses", arguments)
