"""The target and the satellites, and their parallax offsets in VBMicrolensing's conventions."""

from __future__ import annotations

import os
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .. import _core
from .._arrays import Doubles
from .._parallax import Ephemeris, Parallax

# A change of t0_par adds a linear function of time to the offsets. By default t0_par follows t0, so
# the offsets are kept for one t0_par, and that function is found from two epochs. Any dates serve.
_KEPT_T0_PAR = 7500.0
_ANCHORS = np.array([5000.0, 10000.0])

_KEPT_DATA_SETS = 64


class Observer(NamedTuple):
    """What `SetObjectCoordinates` sets."""

    ra: float
    dec: float
    satellites: tuple[Ephemeris, ...]

    @classmethod
    def at(cls, coordinates: str, satellites: tuple[Ephemeris, ...]) -> Observer:
        return cls(*_core.parse_coordinates(coordinates.encode()), satellites)

    @classmethod
    def read(cls, file: str | os.PathLike[str], folder: str | os.PathLike[str]) -> Observer:
        line = Path(file).read_text(encoding="utf-8-sig").strip().partition("\n")[0]
        tables = [path for path in sorted(Path(folder).iterdir()) if path.match("satellite?.txt")]
        return cls.at(line.strip(), tuple(map(Ephemeris.read, tables)))

    def parallax(self, t: Doubles, t0_par: float, satellite: int) -> Parallax:
        """Return the offsets at the epochs `t`, in HJD - 2450000. Satellite 0 is the Earth."""
        count = len(self.satellites)
        if not 0 <= satellite <= count:
            raise ValueError(f"satellite is {satellite}, but SetObjectCoordinates found {count}")
        ephemeris = self.satellites[satellite - 1] if satellite else None
        kept = _kept_offsets(self.ra, self.dec, t.tobytes(), ephemeris)
        first, last = _shift_at_anchors(self.ra, self.dec, float(t0_par))
        share = (t - _ANCHORS[0]) / (_ANCHORS[1] - _ANCHORS[0])
        return Parallax.from_offsets(t, *(kept + first + (last - first) * share))


def _offsets(
    ra: float, dec: float, t: Doubles, t0_par: float, ephemeris: Ephemeris | None
) -> Doubles:
    parallax = Parallax(
        t,
        ra=ra,
        dec=dec,
        t0_par=t0_par,
        time_scale="hjd_utc",
        time_offset=2450000,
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
