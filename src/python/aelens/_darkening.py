"""Limb-darkening laws."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Doubles, frozen_copy
from ._status import report
from ._units import flux_unit, without_unit

Law = Literal["linear", "gamma", "quadratic", "square_root", "logarithmic", "table"]
Band = tuple[str, float, float, tuple[Doubles, Doubles] | None]

_COEFFICIENTS = {"linear": ("u1",), "gamma": ("u1",), "table": ()}


def coefficient_names(law: str) -> tuple[str, ...]:
    """Return the names of the coefficients that a law takes."""
    return _COEFFICIENTS.get(law, ("u1", "u2"))


class Darkening:
    """The limb darkening in one band, for the `bands` option. It is immutable and pickles.

    With mu = 1 at the centre of the star and 0 at its limb, the brightness is proportional to

    ===============  =============================================
    "linear"         1 - u1 (1 - mu)
    "gamma"          1 - u1 (1 - 3 mu / 2), where u1 holds Gamma
    "quadratic"      1 - u1 (1 - mu) - u2 (1 - mu)^2
    "square_root"    1 - u1 (1 - mu) - u2 (1 - sqrt(mu))
    "logarithmic"    1 - u1 (1 - mu) - u2 mu ln(mu)
    "table"          straight lines between the points (mu, intensity)
    ===============  =============================================

    A table's `mu` rises from 0 to 1 in at most 20,000 points, and its `intensity` may be in any
    unit. A profile that goes negative raises ValueError.
    """

    __slots__ = ("_band",)

    def __init__(
        self,
        law: Law = "linear",
        u1: float = 0.0,
        u2: float = 0.0,
        *,
        mu: ArrayLike | None = None,
        intensity: ArrayLike | None = None,
    ) -> None:
        table = _read_table(law, mu, intensity)
        u1, u2 = without_unit("u1", u1), without_unit("u2", u2)
        _check((law, u1, u2, table))
        self._band: Band = (law, float(u1), float(u2), table)

    @property
    def law(self) -> str:
        """The law's name."""
        return self._band[0]

    @property
    def u1(self) -> float:
        """The first coefficient."""
        return self._band[1]

    @property
    def u2(self) -> float:
        """The second coefficient."""
        return self._band[2]

    @property
    def mu(self) -> Doubles | None:
        """A table's abscissae."""
        return self._band[3][0] if self._band[3] else None

    @property
    def intensity(self) -> Doubles | None:
        """A table's brightnesses."""
        return self._band[3][1] if self._band[3] else None

    def __repr__(self) -> str:
        if self.law == "table":
            return f"Darkening('table', mu={self.mu!r}, intensity={self.intensity!r})"
        return f"Darkening({self.law!r}, u1={self.u1!r}, u2={self.u2!r})"


Bands = Darkening | Sequence[Darkening]


def pack_bands(bands: Bands) -> tuple[Band, ...]:
    """Return one law or several in the form that the extension reads."""
    laws = bands if isinstance(bands, Sequence) else (bands,)
    if not all(isinstance(law, Darkening) for law in laws):
        raise TypeError(f"bands must be a Darkening or a list of them, not {bands!r:.80}")
    if not laws:
        raise ValueError("bands must hold at least one law")
    return tuple(law._band for law in laws)


def _read_table(
    law: str, mu: ArrayLike | None, intensity: ArrayLike | None
) -> tuple[Doubles, Doubles] | None:
    if law != "table":
        if mu is not None or intensity is not None:
            raise ValueError("mu and intensity need law='table'")
        return None
    if mu is None or intensity is None:
        raise ValueError("law='table' needs mu and intensity")
    unit = flux_unit("intensity", intensity)
    table = frozen_copy("mu", mu), frozen_copy("intensity", intensity, unit)
    if table[0].ndim != 1 or table[0].shape != table[1].shape:
        raise ValueError("mu and intensity must be one-dimensional and equally long")
    return table


def _check(band: Band) -> None:
    """The library judges a profile at each call, so make it compute a trivial value."""
    s, q, x, y, rho = np.array([[1.0], [0.0], [1.0], [0.0], [0.0]])
    options = (0.0, (band,), 1e-2, 0.0, 1, "auto", True)
    report(
        _core.magnifications((), (s, q, x, y, rho), options, ("magnification",), np.empty(1), None)
    )
