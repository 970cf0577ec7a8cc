"""The real VBMicrolensing, where it is installed."""

from __future__ import annotations

import importlib
from typing import Any


def original_class() -> Any:
    """Return the real class, or None. It comes from the extension, which `install` leaves alone."""
    try:
        return importlib.import_module("VBMicrolensing.VBMicrolensing").VBMicrolensing
    except ImportError:
        return None
