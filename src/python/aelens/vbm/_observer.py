"""The target and the satellites, and their parallax offsets in VBMicrolensing's conventions."""

from __future__ import annotations

import os
import re
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import _core
from .._arrays import Doubles
from .._parallax import Ephemeris, Parallax
from ._messages import warn_of_difference
from ._tables import JULIAN_OFFSET, SunTable, read_satellite

# A change of t0_par adds a linear function of time to the offsets. By default t0_par follows t0, so
# the offsets are kept for one t0_par, and that function is found from two epochs. Any dates serve.
_KEPT_T0_PAR = 7500.0
_ANCHORS = np.array([5000.0, 10000.0])

_KEPT_DATA_SETS = 64

# VBMicrolensing reads six numbers and ignores the rest. In other forms, only a frame may follow.
_SEXAGESIMAL = re.compile(r"\s*([\d.]+: *[\d.]+: *[\d.]+)\s*([-+]?[\d.]+: *[\d.]+: *[\d.]+)")
_FRAME = re.compile(r"[\s,(]+(J2000(\.0*)?|ICRS|FK5)\)?\s*$", re.IGNORECASE)
_DOUBTFUL_REST = re.compile(r"^,\d|FK4|\b[BJ]?(?!2000)(19|20)\d\d\b", re.IGNORECASE)


class Observer(NamedTuple):
    """What `SetObjectCoordinates` sets."""

    ra: float
    dec: float
    satellites: tuple[Ephemeris, ...]

    @classmethod
    def at(cls, coordinates: str, satellites: tuple[Ephemeris, ...]) -> Observer:
        return cls(*_parse_target(coordinates), satellites)

    @classmethod
    def read(cls, file: str | os.PathLike[str], folder: str | os.PathLike[str]) -> Observer:
        line = Path(file).read_text("utf-8-sig", "replace").strip().partition("\n")[0]
        tables = sorted(Path(folder).glob("satellite?.txt"))
        return cls.at(line.strip(), tuple(map(read_satellite, tables)))

    def parallax(self, t: Doubles, t0_par: float, satellite: int, sun: SunTable | None) -> Parallax:
        """Return the offsets at the epochs `t`, in HJD - 2450000. Satellite 0 is the Earth."""
        count = len(self.satellites)
        if not 0 <= satellite <= count:
            raise ValueError(f"satellite is {satellite}, but SetObjectCoordinates found {count}")
        ephemeris = self.satellites[satellite - 1] if satellite else None
        kept = _kept_offsets(self.ra, self.dec, t.tobytes(), ephemeris)
        if sun:
            from_earth = kept - _kept_offsets(self.ra, self.dec, t.tobytes(), None)
            return Parallax.from_offsets(t, *sun.offsets(self.ra, self.dec, t, t0_par) + from_earth)
        first, last = _shift_at_anchors(self.ra, self.dec, float(t0_par))
        share = (t - _ANCHORS[0]) / (_ANCHORS[1] - _ANCHORS[0])
        return Parallax.from_offsets(t, *(kept + first + (last - first) * share))


def _parse_target(text: str) -> tuple[float, float]:
    numbers = _SEXAGESIMAL.match(text)
    if not numbers:
        return _core.parse_coordinates(_FRAME.sub("", text).encode())
    rest = text[numbers.end() :]
    if _DOUBTFUL_REST.search(rest):
        warn_of_difference(f"the coordinates are taken as J2000, and {rest!r:.80} is ignored")
    return _core.parse_coordinates(" ".join(numbers.groups()).encode())


def _offsets(
    ra: float, dec: float, t: Doubles, t0_par: float, ephemeris: Ephemeris | None
) -> Doubles:
    parallax = Parallax(
        t,
        ra=ra,
        dec=dec,
        t0_par=t0_par,
        time_scale="hjd_utc",
        time_offset=JULIAN_OFFSET,
        ephemeris=ephemeris,
    )
    return np.array([parallax.north, parallax.east])


@lru_cache(maxsize=_KEPT_DATA_SETS)
def _kept_offsets(ra: float, dec: float, epochs: bytes, ephemeris: Ephemeris | None) -> Doubles:
    return _offsets(ra, dec, np.frombuffer(epochs), _KEPT_T0_PAR, ephemeris)


@lru_cache(maxsize=_KEPT_DATA_SETS)
def _shift_at_anchors(ra: float, dec: float, t0_par: float) -> Doubles:
    """Return, for each anchor, a column with the change in north and east."""
    kept = _kept_offsets(ra, dec, _ANCHORS.tobytes(), None)
    return (_offsets(ra, dec, _ANCHORS, t0_par, None) - kept).T[:, :, np.newaxis]
