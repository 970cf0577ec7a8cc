"""The class that users see, with its calls for curves and roots."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from .. import _core
from .._arrays import as_doubles
from . import _settings
from ._light_curves import LightCurves, listed
from ._many_masses import Columns
from ._messages import report


def _binary(s: float, q: float) -> object:
    status, explanation, *_, lens = _core.vbm_binary(s, q)
    report(status, explanation)
    return lens


class VBMicrolensing(LightCurves):
    """VBMicrolensing's names, arguments and settings, computed by aelens.

    Each magnification A is within max(Tol, RelTol A), or comes with an `aelens.AccuracyWarning`.
    Invalid input raises ValueError. Only a lens of over ten masses goes to the real package, if
    that is installed, and otherwise raises NotImplementedError.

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
        return self._outlines(_core.vbm_caustics, _binary(s, q), False)

    def Criticalcurves(self, s: float, q: float) -> list[Columns]:
        """Return the critical curves likewise, in the reverse order."""
        return self._outlines(_core.vbm_caustics, _binary(s, q), True)

    def ImageContours(self, s: float, q: float, y1: float, y2: float, rho: float) -> list[Columns]:
        """Return each outline of a disc's images as [x, y]."""
        return self._outlines(_core.vbm_contours, _binary(s, q), y1, y2, rho)

    def cmplx_roots_gen(self, coefficients: Iterable[Sequence[float]]) -> Columns:
        """Return the roots as [re, im], largest first, from such pairs with the constant first.

        Each zero among the highest coefficients loses a root, for which [1e50, 0] comes last.
        """
        pairs = as_doubles("coefficients", listed(coefficients))
        if pairs.size and pairs.shape[1:] != (2,):
            raise ValueError("each of the coefficients must be a pair, [re, im]")
        roots = np.empty((max(len(pairs) - 1, 0), 2))
        report(*_core.vbm_roots(pairs, roots)[:2])
        return list(roots.tolist())
