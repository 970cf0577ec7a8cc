"""Where the package keeps what a C++ program needs."""

from __future__ import annotations

from pathlib import Path

from .. import _core

_PACKAGE = Path(_core.__file__).parent


def include_dirs() -> list[Path]:
    """Return the folders in which a compiler finds <VBMicrolensingLibrary.h> and all it needs."""
    return [_PACKAGE / "include", _PACKAGE / "include" / "aelens" / "vbm"]


def library() -> Path:
    """Return the shared library that such a program links."""
    for name in ("libaelens.so.1", "libaelens.1.dylib"):
        if (path := _PACKAGE / "lib" / name).is_file():
            return path
    raise FileNotFoundError(f"{_PACKAGE / 'lib'} lacks the shared library: install aelens again")
