"""What goes to the real VBMicrolensing: over ten masses, and the methods of later releases."""

from __future__ import annotations

import enum
from collections.abc import Callable
from operator import attrgetter
from typing import Any

from .._units import without_unit
from ._original import original_class
from ._settings import RESULTS, SETTINGS, Settings

_DIAGNOSTICS = ("corrquad", "corrquad2", "safedist")

_read_settings = attrgetter(*SETTINGS)


class _Delegate:
    """A real VBMicrolensing object, and what it has been told so far."""

    def __init__(self, original: Any) -> None:
        self.vbm = original()
        self.settings: tuple[Any, ...] = ()
        self.setup: tuple[Any, ...] = ()

    def follow(self, owner: Settings) -> None:
        settings, setup = _read_settings(owner), owner._setup
        if settings != self.settings:
            for name, value in zip(SETTINGS, settings, strict=True):
                if hasattr(self.vbm, name):  # older releases have fewer
                    setattr(self.vbm, name, without_unit(name, value))
            self.settings = settings
        if setup is not self.setup:
            for call in setup:
                if not any(call is made for made in self.setup):
                    getattr(self.vbm, call[0])(*map(self._translate, call[1]))
            self.setup = setup
        for name in ("Tol", "astrometry", "parallaxsystem", "t0_par"):  # its calls change these
            setattr(self.vbm, name, without_unit(name, getattr(owner, name)))

    def _translate(self, argument: Any) -> Any:
        return getattr(self.vbm, argument.name) if isinstance(argument, enum.Enum) else argument


class Forwarding(Settings):
    __slots__ = ()

    def __getattr__(self, name: str) -> Callable[..., Any]:
        """Reach the methods of releases after 5.6.1."""
        if name in _DIAGNOSTICS:
            raise AttributeError(f"{name} belongs to VBMicrolensing's own method; aelens has none")
        if name.startswith("_") or not callable(getattr(original_class(), name, None)):
            raise AttributeError(f"'VBMicrolensing' object has no attribute {name!r}")
        return lambda *arguments: self._forward(name, name, arguments)

    def _forward(self, name: str, feature: str, arguments: tuple[Any, ...]) -> Any:
        if self._delegate is None:
            original = original_class()
            if original is None:
                raise NotImplementedError(
                    f"{name} needs {feature}, which aelens lacks. With the VBMicrolensing package "
                    "installed, the call goes to it."
                )
            self._delegate = _Delegate(original)
        arguments = _without_units(name, arguments)
        delegate = self._delegate
        delegate.follow(self)
        value = getattr(delegate.vbm, name)(*arguments)
        for result in RESULTS:
            setattr(self, result, getattr(delegate.vbm, result, 0))
        self.t0_par = delegate.vbm.t0_par
        if name.startswith("Set"):
            self._remember(name, *arguments)
            delegate.setup = self._setup
        return value


def _without_units(method: str, arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """VBMicrolensing would take a table's column as it stands, whatever its unit."""
    if "LightCurve" in method or "Xallarap" in method:
        return (*map(without_unit, ("parameters", "times"), arguments), *arguments[2:])
    return tuple([without_unit("an argument", argument) for argument in arguments])
