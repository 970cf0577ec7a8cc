"""The class that users see, with its calls for curves and roots."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .._lens import Curve, caustics, contours, critical_curves
from .._roots import roots
from .._units import without_unit
from . import _settings
from ._light_curves import Columns, LightCurves

# A quartic's roots trace the critical curves, each through NPcrit points.
_BRANCHES = 4

# Stands for a root at infinity. MulensModel discards a distant root, but an infinite one gives NaN.
_FAR_ROOT = 1e50


class VBMicrolensing(LightCurves):
    """VBMicrolensing's names, arguments and settings, computed by aelens.

    Each magnification A is within max(Tol, RelTol A), or comes with an `aelens.AccuracyWarning`.
    Invalid input raises ValueError. What aelens lacks, such as shear and triple lenses, goes to the
    real package if that is installed, and otherwise raises NotImplementedError.

    Objects share no state, and calls release the GIL. Threads may also share one object while its
    settings stay the same.

    Examples
    --------
    >>> vbm = VBMicrolensing()
    >>> vbm.Tol = 1e-3
    >>> round(vbm.BinaryMag2(0.8, 0.1, 0.01, 0.01, 0.01), 2)
    18.28
    """

    __slots__ = ()

    LDprofiles = _settings.LDprofiles
    Method = _settings.Method

    def Caustics(self, s: float, q: float) -> list[Columns]:
        """Return each caustic as [x, y], with 4 NPcrit points in all, every cusp among them."""
        return self._outlines(caustics(s, q, points=self._points()))

    def Criticalcurves(self, s: float, q: float) -> list[Columns]:
        """Return the critical curves likewise, in the reverse order."""
        return self._outlines(critical_curves(s, q, points=self._points()))[::-1]

    def ImageContours(self, s: float, q: float, y1: float, y2: float, rho: float) -> list[Columns]:
        """Return each outline of a disc's images as [x, y]."""
        return [[x[:-1].tolist(), y[:-1].tolist()] for x, y, _ in contours(s, q, y1, y2, rho)]

    def cmplx_roots_gen(self, coefficients: Sequence[Sequence[float]]) -> Columns:
        """Return the roots as [re, im], largest first, from such pairs with the constant first.

        Each zero among the highest coefficients loses a root, for which [1e50, 0] comes last.
        """
        pairs = without_unit("coefficients", coefficients)
        c = [complex(real, imaginary) for real, imaginary in pairs]
        found = sorted(roots(c).tolist(), key=abs, reverse=True)
        found += [_FAR_ROOT] * (len(c) - 1 - len(found))
        return [[root.real, root.imag] for root in found]

    def _points(self) -> int:
        if self.NPcrit < 3:
            raise ValueError("NPcrit must be at least 3, the cusps of one curve")
        return _BRANCHES * self.NPcrit

    def _outlines(self, curves: list[Curve]) -> list[Columns]:
        """Order and size the curves as VBMicrolensing does: a close lens's central one is last."""
        if len(curves) == 3:
            curves, branches = [*curves[1:], curves[0]], [1, 1, 2]
        else:
            branches = [_BRANCHES // len(curves)] * len(curves)
        return [_thinned(c, n * self.NPcrit) for c, n in zip(curves, branches, strict=True)]


def _thinned(curve: Curve, count: int) -> Columns:
    """Return `count` of the curve's distinct points, evenly spread and with every cusp."""
    plain = np.setdiff1d(np.arange(curve.x.size - 1), curve.cusps)
    wanted = min(count - curve.cusps.size, plain.size)
    kept = np.union1d(curve.cusps, plain[np.linspace(0, plain.size, wanted, False, dtype=int)])
    return [curve.x[kept].tolist(), curve.y[kept].tolist()]
