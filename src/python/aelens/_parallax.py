"""Annual, terrestrial and satellite parallax."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Doubles, as_doubles, frozen_copy
from ._status import report, warn
from ._tables import Choices, Columns, Path, check
from ._units import model_without_units

TimeScale = Literal["jd_utc", "jd_tdb", "hjd_utc", "hjd_tdb", "bjd_utc", "bjd_tdb"]
Center = Literal["auto", "geocentric", "barycentric", "heliocentric"]

_MAX_FILE_BYTES = 256 * 2**20  # as in aelens_ephemeris_read_with
_NOT_GEOCENTRIC, _NOT_CARTESIAN = -54, -55

# The Earth's position takes tens of microseconds, so Ctrl-C is heard between chunks of this size.
_CHUNK = 1024


class Ephemeris:
    """A satellite's path, interpolated by cubics. It is immutable and pickles.

    Parameters
    ----------
    t
        At least two rising full Julian dates.
    positions
        Of shape (len(t), 3): equatorial x, y and z in au.
    time_scale
        Of `t`: "jd_utc" or "jd_tdb".
    center
        "geocentric", "barycentric" or "heliocentric". By default the positions are taken as
        geocentric, with a UserWarning if they do not look it.
    """

    def __init__(
        self,
        t: ArrayLike,
        positions: ArrayLike,
        *,
        time_scale: Literal["jd_utc", "jd_tdb"],
        center: Center = "auto",
    ) -> None:
        t = frozen_copy("t", t)
        if t.ndim != 1:
            raise ValueError("t must be one-dimensional")
        positions = _positions_at(t, positions).copy()
        if center == "auto":
            self.__setstate__((t, positions, time_scale))
            _warn_unless_geocentric(t, positions)
        else:
            self.__setstate__((t, positions, time_scale, center))

    @classmethod
    def read(
        cls, path: Path, *, center: Center = "auto", columns: Columns | None = None
    ) -> Ephemeris:
        """Read a JPL Horizons file, or rows of JD in TDB and equatorial x, y, z in au.

        A Horizons header gives its own center, and so does a comment such as "Center: 500@0". Other
        rows are geocentric unless `center` says otherwise, and are refused if they do not look it.
        `columns` is as in `read_photometry`. A fault raises ValueError with the file and the line.
        """
        with open(path, "rb") as file:
            text = file.read(_MAX_FILE_BYTES + 1)
        ephemeris = cls.__new__(cls)
        warnings = ephemeris._build((text, os.fspath(path), center, columns))
        check(0, b"", warnings.splitlines())
        return ephemeris

    @property
    def span(self) -> tuple[float, float]:
        """The first and last Julian dates covered, in TDB."""
        return self._first, self._last

    def __repr__(self) -> str:
        return f"<Ephemeris from JD {self._first:.2f} to {self._last:.2f}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return self._origin

    def __setstate__(self, origin: tuple[Any, ...]) -> None:
        self._build(origin)

    def _build(self, origin: tuple[Any, ...]) -> bytes:
        """Return the warnings, which a copy does not repeat."""
        create = _path_in_text if isinstance(origin[0], bytes) else _path_in_arrays
        status, message, path = create(*origin)
        check(status, message, [])
        assert path
        self._handle, self._first, self._last = path
        self._origin: tuple[Any, ...] = origin
        return message


class Parallax:
    """The observer's projected offsets at the epochs of one data set.

    They do not depend on the model, so make this once and pass it to every `light_curve` of a fit.
    It is immutable and pickles.

    Parameters
    ----------
    t
        The epochs.
    coordinates
        Of the target, in the ICRS: "17:57:05.2 -30:22:59", or "269.2717 -30.3831" in degrees.
    ra, dec
        In place of `coordinates`, in radians.
    t0_par
        When the frame moves with the Earth; written as the epochs are.
    time_scale
        Of `t` and `t0_par`: "jd_utc", "jd_tdb", "hjd_utc" (the HJD of most surveys), "hjd_tdb",
        "bjd_utc" or "bjd_tdb".
    time_offset
        Added to `t` and `t0_par` to make full Julian dates: 2450000 for HJD - 2450000. Without it,
        a truncated date is refused.
    ephemeris
        For a satellite: an `Ephemeris`, or the path of a file for `Ephemeris.read`.
    positions
        In place of `ephemeris`: geocentric, equatorial x, y and z in au, one row for each epoch.
        Make an `Ephemeris` of positions about another center.
    site
        For an observatory, in place of those two: its longitude (east is positive), latitude and
        height, as "-70.804 -30.167 2167" in degrees and metres, as three numbers in radians and
        metres, or as an astropy `EarthLocation`. By default the observer is at the Earth's centre.
    """

    def __init__(
        self,
        t: ArrayLike,
        *,
        t0_par: float,
        time_scale: TimeScale,
        coordinates: str | None = None,
        ra: float | None = None,
        dec: float | None = None,
        time_offset: float = 0.0,
        ephemeris: Ephemeris | Path | None = None,
        positions: ArrayLike | None = None,
        site: str | ArrayLike | None = None,
    ) -> None:
        t = as_doubles("t", t)
        if ephemeris is not None and not isinstance(ephemeris, Ephemeris):
            if not isinstance(ephemeris, (str, os.PathLike)):
                raise TypeError("ephemeris must be an Ephemeris or a path; an array is positions")
            ephemeris = Ephemeris.read(ephemeris)
        handle = ephemeris._handle if ephemeris else None
        ra, dec = _target(coordinates, ra, dec)
        setup = (ra, dec, t0_par, time_scale, time_offset, handle, _geodetic(site))
        rows = None if positions is None else _positions_at(t, positions).reshape(-1, 3)
        offsets = _offsets(setup, t, rows)
        numbers = {"ra": ra, "dec": dec, "t0_par": t0_par, "time_offset": time_offset}
        ra, dec, t0_par, time_offset = map(float, model_without_units(numbers).values())
        self.__setstate__((t, *offsets, (ra, dec, t0_par, time_scale, time_offset)))
        if rows is not None:
            dates, first = np.unique(t + time_offset, return_index=True)
            _warn_unless_geocentric(dates, rows[first])

    @classmethod
    def from_offsets(
        cls, t: ArrayLike, north: ArrayLike, east: ArrayLike, *, like: Parallax | None = None
    ) -> Parallax:
        """Wrap offsets, in au, that were computed elsewhere or joined from several data sets.

        For `astrometry`, `like` is a Parallax of any epochs with the same target and t0_par.
        """
        if not isinstance(like, Parallax | None):
            raise TypeError(f"like must be an aelens.Parallax, not {like!r:.80}")
        parallax = cls.__new__(cls)
        parallax.__setstate__((t, north, east, like._frame_setup if like else None))
        return parallax

    @property
    def t(self) -> Doubles:
        """The epochs."""
        return self._columns["t"]

    @property
    def north(self) -> Doubles:
        """The offsets towards the north, in au."""
        return self._columns["north"]

    @property
    def east(self) -> Doubles:
        """The offsets towards the east, in au."""
        return self._columns["east"]

    def __repr__(self) -> str:
        return f"<Parallax at {self.t.size} epochs>"

    def __getstate__(self) -> tuple[Any, ...]:
        return self.t, self.north, self.east, self._frame_setup

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        names = ("t", "north", "east")
        self._columns = {n: frozen_copy(n, a) for n, a in zip(names, state[:3], strict=True)}
        self._frame_setup = state[3] if len(state) > 3 else None  # older pickles have none
        if not self.t.shape == self.north.shape == self.east.shape:
            raise ValueError("north and east must have the shape of t")

    @cached_property
    def _sky_frame(self) -> tuple[float, float, float]:
        """t0_par, and the Earth's velocity then."""
        if self._frame_setup is None:
            raise ValueError(
                "positions on the sky need the target and t0_par, and this Parallax has only "
                "offsets: make it anew, or pass like= to Parallax.from_offsets"
            )
        return _core.parallax_frame((*self._frame_setup, None, None))

    def _columns_for(self, t: Doubles) -> dict[str, Doubles]:
        """Return t, north and east, having made sure that they belong to these epochs."""
        own = self._columns["t"]
        if t is not own and (t.shape != own.shape or t.tobytes() != own.tobytes()):
            raise ValueError("parallax was made for other epochs than t")
        return self._columns


def _path_in_text(
    text: bytes, name: str, center: str = "auto", columns: Columns | None = None
) -> _core._Ephemeris:
    return _core.ephemeris_read((os.fsencode(name), text, *Choices(columns).encoded()), center)


def _path_in_arrays(
    t: Doubles, positions: Doubles, time_scale: str, center: str | None = None
) -> _core._Ephemeris:
    return _core.ephemeris_create(t, positions, time_scale, center)


def _warn_unless_geocentric(dates: Doubles, positions: Doubles) -> None:
    """Only a warning, as a simulation may put its observer on any path."""
    status = _core.ephemeris_create(dates, positions, "jd_tdb", "auto")[0]
    if status in (_NOT_GEOCENTRIC, _NOT_CARTESIAN):
        advice = " in an Ephemeris" if status == _NOT_GEOCENTRIC else ""
        warn(_core.status_message(status) + advice, UserWarning)


def _target(coordinates: str | None, ra: float | None, dec: float | None) -> tuple[float, float]:
    if coordinates is None and ra is not None and dec is not None:
        return ra, dec
    if coordinates is None or ra is not None or dec is not None:
        raise ValueError("give either coordinates, or both ra and dec")
    if not isinstance(coordinates, str):
        raise TypeError(f"coordinates must be a string, not {coordinates!r:.80}")
    return _core.parse_coordinates(coordinates.encode())


def _geodetic(site: Any) -> tuple[Any, ...] | None:
    if site is None:
        return None
    if isinstance(site, str):
        return _core.parse_site(site.encode())
    if hasattr(site, "to_geodetic"):
        return tuple(site.to_geodetic("WGS84"))
    if isinstance(site, bytes) or not isinstance(site, Sequence | np.ndarray):
        raise TypeError(f"site must be text, three numbers or an EarthLocation, not {site!r:.80}")
    if getattr(site, "ndim", 1) != 1 or len(site) != 3:
        raise ValueError(f"site must hold a longitude, a latitude and a height, not {site!r:.80}")
    return tuple(site)


def _positions_at(t: Doubles, positions: ArrayLike) -> Doubles:
    array = as_doubles("positions", positions)
    if array.shape != (*t.shape, 3):
        raise ValueError(f"positions must have the shape {(*t.shape, 3)}, not {array.shape}")
    return array


def _offsets(
    setup: tuple[Any, ...], t: Doubles, positions: Doubles | None
) -> tuple[Doubles, Doubles]:
    north, east, statuses = np.empty(t.shape), np.empty(t.shape), np.zeros(t.shape, np.intc)
    results: tuple[NDArray[Any], ...] = (north, east, statuses)
    # In order of time, each chunk needs the Earth's position on its own few days alone.
    order = np.argsort(t, axis=None, kind="stable")
    fault = 0
    for start in range(0, max(t.size, 1), _CHUNK):
        chunk = order[start : start + _CHUNK]
        parts = [array.take(chunk) for array in results]
        rows = None if positions is None else positions[chunk]
        fault = _core.parallax_offsets(setup, t.take(chunk), rows, *parts) or fault
        for array, part in zip(results, parts, strict=True):
            array.put(chunk, part)
    if fault:
        report(next((int(status) for status in statuses.flat if status), fault), statuses)
    return north, east
