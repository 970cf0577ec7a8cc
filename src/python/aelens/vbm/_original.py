"""The real VBMicrolensing, where it is installed."""

from __future__ import annotations

import importlib
import inspect
from pathlib import Path
from typing import Any


def original_class() -> Any:
    """Return the real class, or None. It comes from the extension, which `install` leaves alone."""
    try:
        return importlib.import_module("VBMicrolensing.VBMicrolensing").VBMicrolensing
    except ImportError:
        return None


def original_data(name: str) -> Path | None:
    """Return the path of one of the real package's data files, if it is there."""
    original = original_class()
    path = Path(inspect.getfile(original)).parent / "data" / name if original else None
    return path if path and path.is_file() else None
