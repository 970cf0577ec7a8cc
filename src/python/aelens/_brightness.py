"""The limb darkening of one call, from its options u1, u2, law and bands."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Doubles, Shape, as_doubles, spread
from ._darkening import Band, Bands, Darkening, Law, coefficient_names, pack_bands

# The extension's u1 and bands.
Profile = tuple[float, tuple[Band, ...]]


def profile_of(law: str, u1: float, u2: float) -> Profile:
    """Return one law in the form that the extension reads."""
    if law == "linear" and u2 == 0:
        return u1, ()
    return 0.0, ((law, u1, u2, None),)


class Brightness:
    """Either one `profile` for all entries, or `arrays` of coefficients that broadcast."""

    __slots__ = ("arrays", "band_axis", "coefficients", "is_uniform", "law", "profile")
    profile: Profile
    is_uniform: bool

    def __init__(self, u1: ArrayLike, u2: ArrayLike, law: Law, bands: Bands | None) -> None:
        if law == "table":
            raise ValueError("law='table' needs bands=Darkening('table', mu=, intensity=)")
        self.law = law
        self.coefficients = coefficient_names(law)
        self.band_axis: Shape = ()
        self.arrays: dict[str, Doubles] = {}
        if isinstance(u1, (float, int)) and isinstance(u2, (float, int)):
            self.profile = profile_of(law, u1, u2)
            self.is_uniform = not (u1 or u2)
        else:
            self.arrays = {"u1": as_doubles("u1", u1).copy(), "u2": as_doubles("u2", u2).copy()}
            self.profile = profile_of(law, 0.0, 0.0)
            self.is_uniform = not any(map(np.count_nonzero, self.arrays.values()))
        if bands is not None:
            self._use_bands(bands)

    def groups(self, shape: Shape) -> Iterator[tuple[Profile, NDArray[np.intp]]]:
        """Yield each distinct profile in `arrays`, with the flat indices that have it."""
        u1, u2 = (spread(array, shape).ravel() for array in self.arrays.values())
        order = np.lexsort((u2, u1))
        u1, u2 = u1[order], u2[order]
        changes = np.flatnonzero((u1[1:] != u1[:-1]) | (u2[1:] != u2[:-1])) + 1
        for start, stop in zip([0, *changes], [*changes, order.size], strict=True):
            yield profile_of(self.law, u1[start], u2[start]), order[start:stop]

    def _use_bands(self, bands: Bands) -> None:
        if self.law != "linear" or not self.is_uniform or self.arrays:
            raise ValueError("u1, u2 and law must keep their defaults when bands are given")
        packed = pack_bands(bands)
        self.profile = (0.0, packed)
        self.coefficients = max([coefficient_names(band[0]) for band in packed], key=len)
        self.is_uniform = not any(any(band[1:]) for band in packed)
        if not isinstance(bands, Darkening):
            self.band_axis = (len(packed),)
