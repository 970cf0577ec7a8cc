"""The tables of satellites and of the Sun, in all the forms that VBMicrolensing takes.

It skips whatever precedes $$SOE, and reads each row as JD, RA and Dec in degrees, range and rate.
"""

from __future__ import annotations

import hashlib
import math
import os
import re
from functools import cache
from typing import NamedTuple

import numpy as np

from .._arrays import Doubles
from .._parallax import Ephemeris
from .._status import printable
from ._messages import warn_of_difference
from ._original import original_data

Path = str | os.PathLike[str]

JULIAN_OFFSET = 2450000
_DAYS_PER_AU = 499.004783836 / 86400  # the time that light takes
_CENTRE = re.compile(rb"^\s*Center body name\s*:\s*(\w+)", re.MULTILINE)

# Of the words in the rows of the Sun table that VBMicrolensing 5.6.1 ships.
_SHIPPED_SUN_SHA256 = "37118edb920046e4e85550328316373d4191fb62f4ae077415031b1e04299088"


def read_satellite(path: Path) -> Ephemeris:
    """Follow the table's header, and VBMicrolensing's layout where there is none to follow."""
    try:
        return Ephemeris.read(path)
    except ValueError as error:
        header, rows = _split(path)
        centre = _CENTRE.search(header)
        if not rows or (centre and centre[1] != b"Earth"):
            raise
        ephemeris = _satellite_from(path, header, rows)
        if centre:
            warn_of_difference(f"{error}; the rows are read as VBMicrolensing reads them")
        return ephemeris


class SunTable(NamedTuple):
    """The observer's path round the Sun, linear between rows as in VBMicrolensing."""

    t: Doubles
    """JD - 2450000."""
    positions: Doubles
    name: str

    def offsets(self, ra: float, dec: float, t: Doubles, t0_par: float) -> Doubles:
        """Return north and east at the epochs `t`, which like `t0_par` are heliocentric."""
        target = _unit_vector(ra, dec)
        east = np.array([-math.sin(ra), math.cos(ra), 0])
        given = dates = np.append(t, t0_par)
        for _ in range(2):  # each round gains four digits
            dates = given - _DAYS_PER_AU * (target @ _interpolate(dates, self.t, self.positions))
        outside = ~((self.t[0] <= dates) & (dates <= self.t[-1]))
        if outside.any():
            raise ValueError(
                f"{self.name} runs from {self.t[0]:.10g} to {self.t[-1]:.10g}, and so lacks the "
                f"epoch or t0_par {given[outside][0]:.10g}"
            )
        places = _interpolate(dates, self.t, self.positions)
        rates = np.diff(self.positions) / np.diff(self.t)
        velocity = _interpolate(dates[-1:], (self.t[1:] + self.t[:-1]) / 2, rates)
        shifts = places[:, -1:] + velocity * (t - t0_par) - places[:, :-1]
        return np.asarray(np.array([np.cross(target, east), east]) @ shifts)


def read_sun(path: Path, *, announce: bool = True) -> SunTable | None:
    """Return a table of the user's own, whatever its name, or None for ERFA's Earth."""
    try:
        header, rows = _split(path)
        if hashlib.sha256(b" ".join(rows.split())).hexdigest() == _SHIPPED_SUN_SHA256:
            return None
        dates, sun = _positions(path, header, rows)
    except (OSError, ValueError) as error:  # VBMicrolensing too goes on without a missing table
        warn_of_difference(f"the Sun table is not used, and the Earth's orbit is ERFA's: {error}")
        return None
    if announce:
        warn_of_difference(
            f"{printable(path)} is not the Sun table that VBMicrolensing ships, so the observer "
            "follows it, in place of the Earth's orbit from ERFA"
        )
    return SunTable(dates - JULIAN_OFFSET, -sun, printable(path))


@cache
def installed_sun() -> SunTable | None:
    """The package's own file may have been replaced, by its user or by a later release."""
    path = original_data("SunEphemeris.txt")
    return read_sun(path, announce=False) if path else None


def _split(path: Path) -> tuple[bytes, bytes]:
    """Return what precedes $$SOE, and the rows that follow it."""
    with open(path, "rb") as file:
        header, _, rest = file.read().partition(b"$$SOE")
    return header, rest.partition(b"$$EOE")[0]


def _satellite_from(path: Path, header: bytes, rows: bytes) -> Ephemeris:
    dates, positions = _positions(path, header, rows)
    try:
        return Ephemeris(dates, positions.T, time_scale="jd_utc")
    except ValueError as error:
        raise ValueError(f"{printable(path)}: {error}") from None


def _positions(path: Path, header: bytes, rows: bytes) -> tuple[Doubles, Doubles]:
    """Return the Julian dates, and rows of equatorial x, y and z."""
    table: list[list[float]] = []
    for number, line in enumerate(rows.splitlines(), header.count(b"\n") + 1):
        if not line.strip():
            continue
        try:
            date, ra, dec, distance, _ = map(float, line.split())
        except ValueError:
            date = ra = dec = distance = math.nan
        previous = table[-1][0] if table else 0
        is_place = abs(ra) <= 360 and abs(dec) <= 90 and 0 <= distance < math.inf
        if not (is_place and previous < date < math.inf):
            raise ValueError(
                f"{printable(path)}:{number}: a row must hold a rising Julian date, RA and Dec in "
                "degrees, the range in au and its rate"
            ) from None
        table.append([date, ra, dec, distance])
    if len(table) < 2:
        raise ValueError(f"{printable(path)}: at least two rows must follow $$SOE") from None
    dates, right_ascensions, declinations, distances = np.transpose(table)
    return dates, distances * _unit_vector(np.radians(right_ascensions), np.radians(declinations))


def _unit_vector(ra: Doubles | float, dec: Doubles | float) -> Doubles:
    return np.array([np.cos(ra) * np.cos(dec), np.sin(ra) * np.cos(dec), np.sin(dec)])


def _interpolate(t: Doubles, known: Doubles, rows: Doubles) -> Doubles:
    return np.array([np.interp(t, known, row) for row in rows])
