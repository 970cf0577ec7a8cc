"""The limb darkening of one call, from its options u1, u2, law and bands."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Doubles, Shape, as_doubles, spread
from ._darkening import Bands, Darkening, Law, coefficient_names, pack_bands

# The extension's u1 and bands, and then perhaps those of a second source.
Profile = tuple[Any, ...]

SECOND_DARKENING = ("u1_2", "u2_2", "law_2", "bands_2")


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

    def __init__(
        self, u1: ArrayLike, u2: ArrayLike, law: Law, bands: Bands | None, suffix: str = ""
    ) -> None:
        """`suffix` ends the names of the options in an error."""
        if law == "table":
            raise ValueError(
                f"law{suffix}='table' needs bands{suffix}=Darkening('table', mu=, intensity=)"
            )
        self.law = law
        self.coefficients = coefficient_names(law)
        self.band_axis: Shape = ()
        self.arrays: dict[str, Doubles] = {}
        if isinstance(u1, (float, int)) and isinstance(u2, (float, int)):
            self.profile = profile_of(law, u1, u2)
            self.is_uniform = not (u1 or u2)
        else:
            self.arrays = {
                name: as_doubles(name, value).copy()
                for name, value in (("u1" + suffix, u1), ("u2" + suffix, u2))
            }
            self.profile = profile_of(law, 0.0, 0.0)
            self.is_uniform = not any(map(np.count_nonzero, self.arrays.values()))
        if bands is not None:
            self._use_bands(bands, suffix)

    def groups(self, shape: Shape) -> Iterator[tuple[Profile, NDArray[np.intp]]]:
        """Yield each distinct profile in `arrays`, with the flat indices that have it."""
        columns = np.array([spread(array, shape).ravel() for array in self.arrays.values()])
        order = np.lexsort(columns[::-1])
        columns = columns[:, order]
        changes = np.flatnonzero((columns[:, 1:] != columns[:, :-1]).any(axis=0)) + 1
        for start, stop in zip([0, *changes], [*changes, order.size], strict=True):
            yield self.profile_at(columns[:, start].tolist()), order[start:stop]

    def profile_at(self, values: Sequence[float]) -> Profile:
        """Return the profile of an entry that has these values in `arrays`."""
        return profile_of(self.law, *values) if self.arrays else self.profile

    def _use_bands(self, bands: Bands, suffix: str) -> None:
        if self.law != "linear" or not self.is_uniform or self.arrays:
            raise ValueError(
                f"u1{suffix}, u2{suffix} and law{suffix} must keep their defaults when "
                f"bands{suffix} are given"
            )
        packed = pack_bands(bands)
        self.profile = (0.0, packed)
        self.coefficients = max([coefficient_names(band[0]) for band in packed], key=len)
        self.is_uniform = not any(any(band[1:]) for band in packed)
        if not isinstance(bands, Darkening):
            self.band_axis = (len(packed),)


class TwoBrightnesses(Brightness):
    """That of two sources, of which the second has the options u1_2, u2_2, law_2 and bands_2."""

    __slots__ = ("_first", "_second")

    def __init__(self, first: Brightness, options: Mapping[str, Any]) -> None:
        u1, u2, law, bands = map(options.get, SECOND_DARKENING)
        if law is None:
            law = first.law if bands is None else "linear"
        second = Brightness(0.0 if u1 is None else u1, 0.0 if u2 is None else u2, law, bands, "_2")
        if second.band_axis not in ((), first.band_axis):
            raise ValueError("bands_2 must be one Darkening, or a list as long as bands")
        if first.band_axis and second.arrays:
            raise ValueError("with a list of bands, u1_2 and u2_2 must be numbers: see bands_2")
        self._first, self._second = first, second
        self.law, self.band_axis = first.law, first.band_axis
        self.arrays = first.arrays | second.arrays
        self.coefficients = (*first.coefficients, *(f"{name}_2" for name in second.coefficients))
        self.is_uniform = first.is_uniform and second.is_uniform
        repeats = first.band_axis[0] if first.band_axis and not second.band_axis else 1
        self.profile = (*first.profile, second.profile[0], second.profile[1] * repeats)

    def profile_at(self, values: Sequence[float]) -> Profile:
        """Return the profiles of an entry that has these values in `arrays`."""
        own = len(self._first.arrays)
        return self._first.profile_at(values[:own]) + self._second.profile_at(values[own:])
