"""The state of a VBMicrolensing object."""

from __future__ import annotations

import enum
import os
from typing import Any

from .._darkening import Law
from ._observer import Observer
from ._original import original_class
from ._tables import SunTable, installed_sun, read_sun

Path = str | os.PathLike[str]


class LDprofiles(enum.IntEnum):
    """The limb-darkening laws, for `SetLDprofile`."""

    LDlinear = 0
    LDquadratic = 1
    LDsquareroot = 2
    LDlog = 3
    LDuser = 4


class Method(enum.IntEnum):
    """VBMicrolensing's solvers for three or more lenses, for `SetMethod`."""

    Singlepoly = 0
    Multipoly = 1
    Nopoly = 2


_LAWS: dict[LDprofiles, Law] = {
    LDprofiles.LDlinear: "linear",
    LDprofiles.LDquadratic: "quadratic",
    LDprofiles.LDsquareroot: "square_root",
    LDprofiles.LDlog: "logarithmic",
}

# The attributes that a user sets, and those in which a call leaves its results.
SETTINGS = (
    *("Tol", "RelTol", "a1", "a2", "minannuli", "NPcrit", "astrometry", "satellite", "t_in_HJD"),
    *("t0_par", "t0_par_fixed", "parallaxsystem", "parallaxephemeris", "block_tertiary_lens"),
    *("mass_luminosity_exponent", "mass_radius_exponent", "lens_mass_luminosity_exponent"),
    *("turn_off_secondary_lens", "turn_off_secondary_source"),
)
RESULTS = ("astrox1", "astrox2", "parallaxextrapolation")
_STATE = (*SETTINGS, *RESULTS, "nsat", "_law", "_observer", "_suns", "_setup")


# What SetSuntablefile has read, for the objects that load no table of their own. At most one.
_default_suns: list[SunTable | None] = []


class Settings:
    """With slots, a misspelt setting raises AttributeError, as it does in VBMicrolensing."""

    __slots__ = (*_STATE, "__weakref__", "_delegate")

    LDlinear, LDquadratic, LDsquareroot, LDlog, LDuser = LDprofiles
    Singlepoly, Multipoly, Nopoly = Method

    def __init__(self) -> None:
        self.Tol = 1e-2
        self.RelTol = 0.0
        self.a1 = self.a2 = 0.0
        self.minannuli = 1
        self.NPcrit = 200

        self.astrometry = False
        self.astrox1 = self.astrox2 = 0.0

        self.t0_par = 7000.0
        self.t0_par_fixed = self.satellite = self.nsat = self.parallaxextrapolation = 0
        self.parallaxsystem = 1
        self.parallaxephemeris = self.t_in_HJD = True

        # Read only by the calls that go to VBMicrolensing.
        self.mass_luminosity_exponent = self.lens_mass_luminosity_exponent = 4.0
        self.mass_radius_exponent = 0.9
        self.turn_off_secondary_lens = self.turn_off_secondary_source = False
        self.block_tertiary_lens = False

        self._law: Law = "linear"
        self._observer: Observer | None = None
        self._suns: tuple[SunTable | None, ...] = ()  # what LoadSunTable has read, if called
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
            self._observer = Observer.at(os.fspath(target), satellites)
            self._remember("SetObjectCoordinates", target)
        else:
            self._observer = Observer.read(target, satellite_folder)
            self.nsat = len(self._observer.satellites)
            paths = os.path.abspath(target), os.path.abspath(satellite_folder)
            self._remember("SetObjectCoordinates", *paths)

    def SetMethod(self, method: Method) -> None:
        """Choose the solver that VBMicrolensing uses for three or more lenses."""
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

    def _sun(self) -> SunTable | None:
        chosen = self._suns or _default_suns
        return chosen[0] if chosen else installed_sun()

    def _disc_options(self) -> dict[str, Any]:
        """Return the law and the tolerances as options of aelens."""
        return {
            "law": self._law,
            "u1": self.a1,
            "u2": 0.0 if self._law == "linear" else self.a2,
            "rel_tol": self.RelTol,
            "abs_tol": self.Tol,
        }
