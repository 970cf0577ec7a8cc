"""Puts aelens in VBMicrolensing's place, for the whole process."""

from __future__ import annotations

import importlib.util
import operator
import sys
import threading
from collections.abc import Callable, Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from . import _mulensmodel, _pylima
from ._class import VBMicrolensing
from ._original import original_class
from ._patches import Patches

_CLIENTS: dict[str, Callable[[ModuleType, Patches], None]] = {
    "MulensModel": _mulensmodel.patch,
    "pyLIMA.magnification.magnification_VBB": _pylima.patch,
}

_lock = threading.RLock()
_installed: list[Patches] = []  # at most one


def install(*, threads: int = 1, per_epoch: bool = False) -> None:
    """Make MulensModel, pyLIMA and any other user of `VBMicrolensing.VBMicrolensing` use aelens.

    Call it before or after they are imported, and in each worker process that is not forked. A
    second call replaces the first.

    Parameters
    ----------
    threads
        For each array call; 0 leaves the number to OpenMP. One suits fits that run in parallel.
    per_epoch
        Leave the two codes' loops over epochs as they are. This is slower, and is what happens,
        with a `CompatibilityWarning`, to a release whose internals are unfamiliar.
    """
    if operator.index(threads) < 0:
        raise ValueError("threads must not be negative")
    with _lock:
        uninstall()
        patches = Patches(threads, per_epoch)
        _installed.append(patches)
        _replace_class(patches)
        watcher = _ImportWatcher(patches)
        sys.meta_path.insert(0, watcher)
        patches.on_undo(watcher.withdraw)
        for name, patch in _CLIENTS.items():
            if module := sys.modules.get(name):
                patch(module, patches)


def uninstall() -> None:
    """Undo `install`, if it is in force. Objects made in the meantime go on using aelens."""
    with _lock:
        if _installed:
            _installed.pop().undo()


def is_installed() -> bool:
    """Return whether `install` is in force."""
    return bool(_installed)


def _replace_class(patches: Patches) -> None:
    name = "VBMicrolensing"
    if original_class():
        patches.replace(sys.modules[name], name, VBMicrolensing)
    else:
        # Both codes import the package unconditionally.
        sys.modules[name] = sys.modules[VBMicrolensing.__module__]
        patches.on_undo(lambda: sys.modules.pop(name, None))


class _ImportWatcher(MetaPathFinder):
    """Patches a client once it is imported, so that `install` need not import it."""

    def __init__(self, patches: Patches) -> None:
        self._patches = patches
        self._searching: set[str] = set()

    def withdraw(self) -> None:
        if self in sys.meta_path:
            sys.meta_path.remove(self)

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _CLIENTS or name in self._searching:
            return None
        self._searching.add(name)
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self._searching.remove(name)
        if spec and spec.loader and name not in sys.modules:
            spec.loader = _PatchingLoader(spec.loader, self._patches)
        return spec


class _PatchingLoader(Loader):
    def __init__(self, loader: Loader, patches: Patches) -> None:
        self._loader = loader
        self._patches = patches

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        module.__loader__ = module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        with _lock:
            if self._patches in _installed:
                _CLIENTS[module.__name__](module, self._patches)
