"""pyLIMA's one VBMicrolensing object, and its loops over epochs as array calls."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._class import VBMicrolensing
from ._magnifications import Disc
from ._messages import warn_of_difference
from ._original import original_class
from ._patches import (
    TRIAL_TOLERANCE,
    Patches,
    expect_agreement,
    expect_names,
    expect_parameters,
    trial_of,
    warn_of_loops,
    warn_of_no_use,
)
from ._settings import SETTINGS

_X, _Y, _S = np.linspace(-0.3, 0.3, 7), np.linspace(0.1, -0.2, 7), np.linspace(1.0, 1.2, 7)

# For each function, what it may refer to as of pyLIMA 1.9.8, and the arguments of its trial.
_FUNCTIONS: dict[str, tuple[str, tuple[Any, ...]]] = {
    "magnification_PSBL": ("BinaryMag0", (_S, 0.1, _X, _Y)),
    "magnification_USBL": ("BinaryMag2", (_S, 0.1, _X, _Y, 0.05)),
    "magnification_FSBL": ("BinaryMagDark", (_S, 0.1, _X, _Y, 0.05, TRIAL_TOLERANCE)),
    "magnification_FSPL": (
        """ESPLMagDark LoadESPLTable os path dirname VBMicrolensing __file__ a1 a2 SetLDprofile
        LDsquareroot pyLIMA magnification impact_parameter enumerate
        pyLIMA.magnification.impact_parameter""",
        (_X, _Y, 0.2, 0.3, 0.4),
    ),
}
# After 1.9.8, FSBL applies its coefficient.
_DARKENED_FSBL = ("a1 BinaryMag2", (_S, 0.1, _X, _Y, 0.05, 0.6))
_LOOP_NAMES = "VBM zip append np array "


class _ArrayCalls:
    """The functions of pyLIMA's module, with their parameters and their effects on its `VBM`."""

    def __init__(self, module: ModuleType, threads: int, darkens: bool) -> None:
        self._module = module
        self._threads = threads
        self._darkens = darkens

    def magnification_PSBL(
        self, separation: ArrayLike, mass_ratio: float, x_source: ArrayLike, y_source: ArrayLike
    ) -> Any:
        return self._magnify(separation, mass_ratio, x_source, y_source, 0.0, Disc.EXACT)

    def magnification_USBL(
        self,
        separation: ArrayLike,
        mass_ratio: float,
        x_source: ArrayLike,
        y_source: ArrayLike,
        rho: float,
    ) -> Any:
        return self._magnify(separation, mass_ratio, x_source, y_source, rho)

    def magnification_FSBL(
        self,
        separation: ArrayLike,
        mass_ratio: float,
        x_source: ArrayLike,
        y_source: ArrayLike,
        rho: float,
        limb_darkening_coefficient: float,
    ) -> Any:
        """pyLIMA 1.9.8 passes the coefficient where BinaryMagDark takes a tolerance.

        Its model is kept, so that fits do not move, but not so loose a tolerance.
        """
        if self._darkens:
            self._module.VBM.a1 = limb_darkening_coefficient
        elif limb_darkening_coefficient != self._module.VBM.a1:
            warn_of_difference(
                "pyLIMA's FSBL model does not apply a telescope's ld_a1, with VBMicrolensing or "
                "with aelens: it uses pyLIMA.magnification.magnification_VBB.VBM.a1"
            )
        return self.magnification_USBL(separation, mass_ratio, x_source, y_source, rho)

    def magnification_FSPL(
        self,
        tau: ArrayLike,
        beta: ArrayLike,
        rho: float,
        limb_darkening_coefficient: float,
        sqrt_limb_darkening_coefficient: float | None = None,
    ) -> Any:
        vbm = self._module.VBM
        vbm.a1 = limb_darkening_coefficient
        if sqrt_limb_darkening_coefficient is not None:
            vbm.SetLDprofile(vbm.LDsquareroot)
            vbm.a2 = sqrt_limb_darkening_coefficient
        return self._magnify(1.0, 0.0, tau, beta, rho)

    def _magnify(self, *arguments: Any) -> Any:
        return self._module.VBM._magnify(*arguments, threads=self._threads)


def patch(module: ModuleType, patches: Patches) -> None:
    """Replace the objects that pyLIMA made when it was imported, and then its loops."""
    original = original_class()
    for name, value in list(vars(module).items()):
        if original and isinstance(value, (original, VBMicrolensing)):
            _replace_object(module, name, original, patches)
    if not any(isinstance(value, VBMicrolensing) for value in vars(module).values()):
        warn_of_no_use("pyLIMA", "1.9.8")
    elif not patches.per_epoch:
        faults: dict[str, str] = {}
        for name in _FUNCTIONS:
            with trial_of(name, faults):
                _replace_loop(module, name, patches)
        warn_of_loops("pyLIMA", faults)


def _replace_object(module: ModuleType, name: str, original: Any, patches: Patches) -> None:
    """Carry the settings over, now and on the way back."""
    theirs = getattr(module, name)
    if isinstance(theirs, VBMicrolensing):  # pyLIMA was imported after `install`
        ours, theirs = theirs, original()
    else:
        ours = _copy_settings(theirs, VBMicrolensing())
    setattr(module, name, ours)

    def restore() -> None:
        for call, arguments in ours._setup:
            if call == "SetLDprofile":
                theirs.SetLDprofile(getattr(theirs, arguments[0].name))
        setattr(module, name, _copy_settings(ours, theirs))

    patches.on_undo(restore)


def _copy_settings(source: Any, target: Any) -> Any:
    for name in SETTINGS:
        if hasattr(source, name) and hasattr(target, name):
            setattr(target, name, getattr(source, name))
    return target


def _replace_loop(module: ModuleType, name: str, patches: Patches) -> None:
    if not isinstance(module.VBM, VBMicrolensing):
        raise ValueError("VBM is of another class")
    loop = getattr(module, name)
    darkens = name == "magnification_FSBL" and "BinaryMagDark" not in loop.__code__.co_names
    at_once = getattr(_ArrayCalls(module, patches.threads, darkens), name)
    names, arguments = _DARKENED_FSBL if darkens else _FUNCTIONS[name]
    expect_names(loop, _LOOP_NAMES + names)
    expect_parameters(loop, at_once)
    expect_agreement(name, _trial(module, loop, arguments), _trial(module, at_once, arguments))
    patches.replace(module, name, _substitute(module, name, at_once))


def _substitute(module: ModuleType, name: str, at_once: Callable[..., Any]) -> Callable[..., Any]:
    """Return a function that pickles by the loop's name, and still works after `uninstall`."""
    loop = getattr(module, name)

    @wraps(loop)
    def either(*arguments: Any, **keywords: Any) -> Any:
        chosen = at_once if isinstance(module.VBM, VBMicrolensing) else loop
        return chosen(*arguments, **keywords)

    return either


def _trial(module: ModuleType, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Call a function on a scratch object, since it leaves its settings behind."""
    scratch = VBMicrolensing()
    scratch.Tol = scratch.a1 = TRIAL_TOLERANCE  # FSBL takes its last argument for both
    own, vars(module)["VBM"] = module.VBM, scratch
    try:
        return function(*arguments)
    finally:
        vars(module)["VBM"] = own
