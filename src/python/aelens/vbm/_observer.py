"""The target and the satellites."""

from __future__ import annotations

import os
import threading
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from .. import _core
from .._parallax import Ephemeris
from ._messages import report
from ._tables import Table

_KEPT_OBSERVERS = 64


class Observer(NamedTuple):
    """What `SetObjectCoordinates` sets."""

    ra: float
    dec: float
    satellites: tuple[Table | Ephemeris, ...]  # the pickles of release 1.0 hold the second kind

    @classmethod
    def at(cls, coordinates: bytes, satellites: tuple[Table | Ephemeris, ...]) -> Observer:
        status, explanation, *_, (ra, dec) = _core.vbm_target(coordinates)
        report(status, explanation)
        return cls(ra, dec, satellites)

    @classmethod
    def read(cls, file: str | os.PathLike[str], folder: str | os.PathLike[str]) -> Observer:
        coordinates = Path(file).read_bytes()
        paths = sorted(Path(folder).glob("satellite?.txt"))
        return cls.at(coordinates, tuple(Table(path, is_sun=False) for path in paths))

    def handle(self, sun: Table | None) -> object:
        """Return the library's observer. The caller keeps `self` and `sun` while it uses that."""
        return _handle(self, sun, threading.get_ident())


@lru_cache(maxsize=_KEPT_OBSERVERS)
def _handle(observer: Observer, sun: Table | None, thread: int) -> object:
    """It remembers the Earth's positions, even for a new object, but serves one thread."""
    satellites = tuple(satellite._handle for satellite in observer.satellites)
    return _core.vbm_observer(observer.ra, observer.dec, satellites, sun and sun._handle)
