"""The warning of a difference from VBMicrolensing."""

from .._status import warn


class CompatibilityWarning(UserWarning):
    """A setting or a fast route could not be used as it stands. The text says what was done."""


def warn_of_difference(message: str) -> None:
    warn(message, CompatibilityWarning)
