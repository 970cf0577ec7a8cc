"""The library's table of a model's parameters. A new one there needs no change in this package."""

from __future__ import annotations

from itertools import groupby
from typing import NamedTuple

from . import _core

_TRAITS = (1, 2, 4, 8)  # AELENS_TRAIT_FIELD, SCALE, DATE and REFERENCE


class Parameter(NamedTuple):
    number: int
    summary: str
    unit: str
    """Such as "d", "rad" or "mas/yr"; empty for a ratio or a length in Einstein radii."""
    effect: str
    is_field: bool
    """False for the further companions and the darkening, which are passed in other ways."""
    is_scale: bool
    """Never negative, and spans decades."""
    is_date: bool
    is_reference: bool
    """Fixes what others mean, and has no derivative."""


TABLE = {
    name: Parameter(number, summary, unit, effect, *(bool(traits & bit) for bit in _TRAITS))
    for number, (name, summary, unit, effect, traits) in enumerate(_core.parameters())
}
ANGLES = tuple(name for name, parameter in TABLE.items() if parameter.unit == "rad")


def describe(names: tuple[str, ...]) -> list[str]:
    """Return lines for a docstring, with a heading for each effect."""
    lines = []
    for effect, members in groupby(names, lambda name: TABLE[name].effect):
        lines.append(effect.capitalize())
        for name in members:
            unit = TABLE[name].unit
            lines.append(f"    {name}: {TABLE[name].summary}" + (f" ({unit})" if unit else ""))
    return lines
