"""The state of a VBMicrolensing object."""

from __future__ import annotations

import enum
import os
from operator import attrgetter
from typing import Any

from .. import _core
from .._darkening import Law
from ._messages import report
from ._observer import Observer
from ._original import original_class
from ._tables import Table, installed_sun, read_sun

Path = str | os.PathLike[str]


class LDprofiles(enum.IntEnum):
    """The limb-darkening laws, for `SetLDprofile`."""

    LDlinear = 0
    LDquadratic = 1
    LDsquareroot = 2
    LDlog = 3
    LDuser = 4


class Method(enum.IntEnum):
    """VBMicrolensing's solvers, for `SetMethod`. aelens has one."""

    Singlepoly = 0
    Multipoly = 1
    Nopoly = 2


_LAWS: dict[LDprofiles, Law] = {
    LDprofiles.LDlinear: "linear",
    LDprofiles.LDquadratic: "quadratic",
    LDprofiles.LDsquareroot: "square_root",
    LDprofiles.LDlog: "logarithmic",
}
_PROFILES = {law: int(profile) for profile, law in _LAWS.items()}

# The attributes that the library reads, with their defaults.
_DEFAULTS: dict[str, Any] = dict(_core.vbm_defaults())
_read_attributes = attrgetter(*_DEFAULTS)

# Those in which a call leaves its results, and those that a user sets.
RESULTS = ("astrox1", "astrox2", "parallaxextrapolation")
SETTINGS = (*(name for name in _DEFAULTS if name not in RESULTS), "minannuli")
_STATE = (*SETTINGS, *RESULTS, "nsat", "_law", "_geometry", "_observer", "_suns", "_setup")


# What SetSuntablefile has read, for the objects that load no table of their own. At most one.
_default_suns: list[Table | None] = []


class Settings:
    """With slots, a misspelt setting raises AttributeError, as it does in VBMicrolensing."""

    __slots__ = (*_STATE, "__weakref__", "_delegate")

    LDlinear, LDquadratic, LDsquareroot, LDlog, LDuser = LDprofiles
    Singlepoly, Multipoly, Nopoly = Method

    Tol: float
    RelTol: float
    a1: float
    a2: float
    astrometry: bool
    astrox1: float
    astrox2: float
    NPcrit: int
    satellite: int
    parallaxsystem: int
    t0_par_fixed: int
    t0_par: float
    t_in_HJD: bool
    parallaxephemeris: bool
    mass_luminosity_exponent: float
    mass_radius_exponent: float
    lens_mass_luminosity_exponent: float
    turn_off_secondary_source: bool
    turn_off_secondary_lens: bool
    block_tertiary_lens: bool

    def __init__(self) -> None:
        for name, value in _DEFAULTS.items():
            object.__setattr__(self, name, value)
        self.minannuli = 1
        self.nsat = self.parallaxextrapolation = 0

        self._geometry: bytes | None = b""  # doubles, or None if the real package holds them
        self._law: Law = "linear"
        self._observer: Observer | None = None
        self._suns: tuple[Table | None, ...] = ()  # what LoadSunTable has read, if called
        self._setup: tuple[tuple[str, tuple[Any, ...]], ...] = ()
        self._delegate: Any = None

    def __getstate__(self) -> tuple[Any, dict[str, Any]]:
        slots = {name: getattr(self, name) for name in _STATE}
        return getattr(self, "__dict__", None), slots | {"_delegate": None}

    def __setstate__(self, state: tuple[Any, dict[str, Any]]) -> None:
        """An earlier release's pickle has fewer slots."""
        Settings.__init__(self)
        for name, value in ((state[0] or {}) | state[1]).items():
            object.__setattr__(self, name, value)

    def SetLDprofile(self, profile: LDprofiles) -> None:
        """Choose the law whose coefficients are `a1` and `a2`."""
        profile = LDprofiles(int(profile))
        if profile not in _LAWS:
            raise NotImplementedError(
                "LDuser cannot be given a profile from Python; pass aelens.Darkening('table', ...) "
                "to aelens.magnification or aelens.light_curve"
            )
        self._law = _LAWS[profile]
        self._remember("SetLDprofile", profile)

    def SetObjectCoordinates(self, target: Path, satellite_folder: Path | None = None) -> None:
        """Set the target from "hh:mm:ss dd:mm:ss", or from a file that holds such a line.

        A file comes with the folder of the Horizons tables satellite1.txt, satellite2.txt, ...
        """
        if satellite_folder is None:
            satellites = self._observer.satellites if self._observer else ()
            self._observer = Observer.at(os.fsencode(target), satellites)
            self._remember("SetObjectCoordinates", target)
        else:
            self._observer = Observer.read(target, satellite_folder)
            self.nsat = len(self._observer.satellites)
            paths = os.path.abspath(target), os.path.abspath(satellite_folder)
            self._remember("SetObjectCoordinates", *paths)

    def SetMethod(self, method: Method) -> None:
        """Choose the solver that VBMicrolensing uses for over ten masses."""
        self._remember("SetMethod", Method(int(method)))

    def LoadESPLTable(self, path: Path) -> None:
        """Keep the path for VBMicrolensing's calls. aelens integrates, and needs no table."""
        self._remember("LoadESPLTable", os.fspath(path))

    def LoadSunTable(self, path: Path) -> None:
        """Follow a table of the Sun. For the one that VBMicrolensing ships, ERFA stands in."""
        self._suns = (read_sun(path),)
        self._remember("LoadSunTable", os.fspath(path))

    @staticmethod
    def SetESPLtablefile(path: Path) -> None:
        """As `LoadESPLTable`, for all objects."""
        if original := original_class():
            original.SetESPLtablefile(os.fspath(path))

    @staticmethod
    def SetSuntablefile(path: Path) -> None:
        """As `LoadSunTable`, for all objects."""
        _default_suns[:] = [read_sun(path)]
        if original := original_class():
            original.SetSuntablefile(os.fspath(path))

    def _remember(self, name: str, *arguments: Any) -> None:
        """Keep the latest set-up call of each form, to repeat it for VBMicrolensing."""
        form = name, len(arguments)
        others = [call for call in self._setup if (call[0], len(call[1])) != form]
        self._setup = (*others, (name, arguments))

    def _sun(self) -> Table | None:
        chosen = self._suns or _default_suns
        return chosen[0] if chosen else installed_sun()

    def _state(self, threads: int = 1, **changes: Any) -> tuple[Any, ...]:
        """Return the settings as the extension takes them."""
        values = _read_attributes(self)
        if changes:
            values = tuple(map(changes.get, _DEFAULTS, values))
        return values, _PROFILES[self._law], threads

    def _take(self, outcome: tuple[Any, ...]) -> Any:
        """Keep the results of a call of the extension, report its status, and return its value."""
        status, explanation, t0_par, x, y, self.parallaxextrapolation, value = outcome
        report(status, explanation)
        if not self.t0_par_fixed:  # programs read it back, or fix it for later curves
            self.t0_par = t0_par
        if self.astrometry:
            self.astrox1, self.astrox2 = x, y
        return value
