"""The statuses of VBMicrolensing's conventions, as exceptions and warnings."""

from .._status import NO_MEMORY, AccuracyWarning, warn


class CompatibilityWarning(UserWarning):
    """A setting or a fast route could not be used as it stands. The text says what was done."""


# AELENS_VBM_NOT_FINITE and AELENS_VBM_DIFFERS.
_CATEGORIES: dict[int, type[Warning]] = {190: RuntimeWarning, 191: CompatibilityWarning}


def warn_of_difference(message: str) -> None:
    warn(message, CompatibilityWarning)


def report(status: int, explanation: bytes) -> None:
    """Raise for a negative status, and warn of a positive one."""
    if status == NO_MEMORY:
        raise MemoryError
    if status < 0:
        raise ValueError(explanation.decode(errors="replace"))
    if status > 0:
        warn(explanation.decode(errors="replace"), _CATEGORIES.get(status, AccuracyWarning))
