"""The library's errors and warnings, in VBMicrolensing's words."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from .._status import warn

_THEIR_NAMES = {"abs_tol": "Tol", "rel_tol": "RelTol", "u1": "a1", "u2": "a2"}
_OUR_NAMES = re.compile(rf"\b({'|'.join(_THEIR_NAMES)})\b")


class CompatibilityWarning(UserWarning):
    """A setting or a fast route could not be used as it stands. The text says what was done."""


def warn_of_difference(message: str) -> None:
    warn(message, CompatibilityWarning)


def checked(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Return the magnification from a function of aelens, and its centroid or None."""
    try:
        output = function(*arguments, full_output=True, **options)
    except ValueError as error:
        raise ValueError(_OUR_NAMES.sub(lambda name: _THEIR_NAMES[name[0]], str(error))) from None
    (value, _, status), centroid = output if options.get("centroid") else (output, None)
    if status if isinstance(status, int) else status.any():
        warn("a magnification did not meet its tolerance")
    return value, centroid
