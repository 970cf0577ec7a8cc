"""What an event holds, and its copies with other points or errors."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Doubles, as_doubles, expect_temporaries
from ..._darkening import Darkening
from ..._fluxes import FluxBounds, flux_bounds
from ..._parallax import Parallax
from ..._photometry import Photometry
from ..._units import flux_unit
from . import cleaning
from .astrometry import Astrometry, check_frames
from .cleaning import DataChanges, Flags
from .columns import checked_photometry, for_each_set

# For each point: a fit holds four models at a time, each with some twelve rows of doubles.
_BYTES_IN_A_FIT = 4 * 12 * 8

PerSet = ArrayLike | Sequence[float | None] | None
Self = TypeVar("Self", bound="DataSets")


class DataSets:
    """The part of `Event` that needs no model."""

    def __init__(
        self,
        data: Photometry | Iterable[Sequence[ArrayLike]],
        *,
        u1: PerSet = None,
        bands: Darkening | Sequence[Darkening | None] | None = None,
        parallax: Parallax | Sequence[Parallax] | None = None,
        u1_2: PerSet = None,
        bands_2: Darkening | Sequence[Darkening | None] | None = None,
        flux_ratio: PerSet = None,
        blend_flux: PerSet = None,
        min_blend_flux: PerSet = None,
        min_source_flux: PerSet = None,
        astrometry: Astrometry | Iterable[Astrometry] | None = None,
    ) -> None:
        sets = [data] if isinstance(data, Photometry) else list(data)
        self._data = tuple(map(checked_photometry, range(len(sets)), sets))
        self._astrometry = _astrometry_of(astrometry)
        if not self._data and not self._astrometry:
            raise ValueError("data must hold at least one data set")
        self._settings: tuple[dict[str, Any], ...] = tuple({} for _ in sets)
        self._share_out("u1", u1, float)
        self._share_out("bands", bands, Darkening)
        self._share_out("parallax", parallax, Parallax)
        self._share_out("u1_2", u1_2, float)
        self._share_out("bands_2", bands_2, Darkening)
        self._share_out("flux_ratio", flux_ratio, float)
        self._bounds = _bounds_of(sets, blend_flux, min_blend_flux, min_source_flux)
        self._changes = (DataChanges(),) * (len(sets) + len(self._astrometry))
        if self._astrometry:
            check_frames([own.get("parallax") for own in self._all_settings()])
        self._prepare()

    def __setstate__(self, state: dict[str, Any]) -> None:
        count = len(state["_data"])  # release 1.0 saved only the data and their settings
        self._bounds, self._changes, self._astrometry = (
            (None,) * count,
            (DataChanges(),) * count,
            (),
        )
        vars(self).update(state)
        self._prepare()

    @property
    def data(self) -> tuple[Photometry, ...]:
        """The sets of photometry."""
        return self._data

    @property
    def astrometry(self) -> tuple[Astrometry, ...]:
        """The sets of positions."""
        return self._astrometry

    @property
    def changes(self) -> tuple[DataChanges, ...]:
        """What `rescale_errors`, `mask_outliers` and `mask` have done to each data set."""
        return self._changes

    def __repr__(self) -> str:
        points = ", ".join(str(data.t.size) for data in self._data)
        positions = ", ".join(str(data.t.size) for data in self._astrometry)
        sizes = [f"{points} points"] * bool(points) + [f"{positions} positions"] * bool(positions)
        return f"<Event with data sets of {' and '.join(sizes)}>"

    def mask(self: Self, masks: Iterable[ArrayLike | None], /) -> Self:
        """Return the event without the points that are True in each data set's mask, or None."""
        verdicts = []
        for number, given in enumerate(for_each_set("masks", list(masks), len(self._data))):
            size = self._data[number].t.size
            flags = np.zeros(size, bool) if given is None else np.asarray(given)
            if flags.dtype != bool or flags.shape != (size,):
                raise ValueError(f"the mask of data set {number} must be {size} booleans")
            verdicts.append((flags, None))
        return self._masked(verdicts)

    def _rescaled(self: Self, factors: Sequence[float], floors: Sequence[float]) -> Self:
        event = self._with_data(list(map(cleaning.with_errors, self._data, factors, floors)))
        further = factors[len(self._data) :]
        event._astrometry = tuple(map(Astrometry._rescaled, self._astrometry, further))
        floors = [*floors, *[0.0] * len(further)]
        event._changes = tuple(map(cleaning.after_rescaling, self._changes, factors, floors))
        return event

    def _masked(self: Self, verdicts: Sequence[tuple[Flags, Flags | None]]) -> Self:
        """Each verdict is a data set's points to leave out, and any that were spared."""
        sets, parallaxes, changes = [], [], list(self._changes)
        for number, (masked, spared) in enumerate(verdicts):
            if masked.all():
                raise ValueError(f"every point of data set {number} would be masked")
            sets.append(Photometry(*(column[~masked] for column in self._data[number])))
            if old := self._settings[number].get("parallax"):
                old = Parallax.from_offsets(
                    old.t[~masked], old.north[~masked], old.east[~masked], like=old
                )
            parallaxes.append(old)
            changes[number] = cleaning.after_masking(changes[number], masked, spared)
        event = self._with_data(sets, parallaxes)
        event._changes = tuple(changes)
        return event

    def _with_data(
        self: Self,
        data: Sequence[Sequence[ArrayLike]],
        parallax: Sequence[Parallax | None] | None = None,
        *,
        astrometry: bool = True,
    ) -> Self:
        """Return the same event with other photometry. Other epochs need their own `parallax`."""
        event = copy.copy(self)
        event._data = tuple(map(checked_photometry, range(len(data)), data))
        event._settings = tuple(map(dict, self._settings))
        if not astrometry:
            event._astrometry, event._changes = (), self._changes[: len(data)]
        if parallax is not None and any(parallax):
            event._share_out("parallax", parallax, Parallax)
        event._prepare()
        return event

    def _further_arrays(self) -> dict[str, Doubles]:
        """Return all that chi2 takes from the event beyond `_sets`, which may be nothing."""
        numbered = enumerate(self._bounds)
        arrays = {f"flux bounds {i}": np.array(bounds) for i, bounds in numbered if bounds}
        return arrays | {f"astrometry {i}": a._numbers() for i, a in enumerate(self._astrometry)}

    def _new_residuals(self) -> tuple[Doubles, list[Doubles]]:
        """Return room for all residuals, and each data set's part of it."""
        whole = np.empty(self._parts[-1].stop)
        return whole, [whole[part] for part in self._parts]

    def _sets(self) -> Iterable[tuple[Photometry, dict[str, Any]]]:
        """Pair each data set with its own keywords for `light_curve`."""
        return zip(self._data, self._settings, strict=True)

    def _all_settings(self) -> list[dict[str, Any]]:
        return [*self._settings, *(data._own for data in self._astrometry)]

    def _prepare(self) -> None:
        """Save time at every model. This holds for one process, so a pickle needs it again."""
        sizes = [data.t.size for data in self._data] + [2 * a.t.size for a in self._astrometry]
        ends = accumulate(sizes, initial=0)
        self._parts = [slice(start, end) for start, end in pairwise(ends)]
        expect_temporaries(_BYTES_IN_A_FIT * self._parts[-1].stop)
        # A `Parallax` knows its own array of epochs at once, but has to compare any other.
        self._data = tuple(
            data._replace(t=own["parallax"]._columns_for(data.t)["t"])
            if "parallax" in own
            else data
            for data, own in self._sets()
        )

    def _share_out(self, name: str, given: object, kind: type) -> None:
        if given is None:
            return
        values = for_each_set(name, given, len(self._data))
        for own, value in zip(self._settings, values, strict=True):
            if value is None and kind is not Parallax:
                continue
            plain = as_doubles(name, value).tolist() if kind is float else value
            if not isinstance(plain, kind):
                raise TypeError(f"{name} must hold a {kind.__name__}, not {value!r:.80}")
            own[name] = plain


def _astrometry_of(given: Astrometry | Iterable[Astrometry] | None) -> tuple[Astrometry, ...]:
    sets = () if given is None else tuple(given) if isinstance(given, Iterable) else (given,)
    if not all(isinstance(each, Astrometry) for each in sets):
        raise TypeError(
            f"astrometry must be an aelens.Astrometry or a list of them, not {given!r:.80}"
        )
    return sets


def _bounds_of(sets: Sequence[Any], *given: PerSet) -> tuple[FluxBounds | None, ...]:
    pairs = zip(FluxBounds._fields, given, strict=True)
    lists = {name: for_each_set(name, values, len(sets)) for name, values in pairs}
    return tuple(
        flux_bounds(flux_unit("flux", flux), **{name: values[i] for name, values in lists.items()})
        for i, (_, flux, _) in enumerate(sets)
    )
