"""A model's keywords as the tuple that the extension reads.

It holds the values of `MODEL_FIELDS` and the orbit's name. A model with any further keyword goes
on with a `Layout`, and the values of that layout's keywords.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from . import _companions
from ._brightness import SECOND_DARKENING
from ._parameters import ANGLES, TABLE
from ._spelling import unexpected_keyword

Packed = tuple[Any, ...]

MODEL_FIELDS = (
    *("s", "q", "rho", "t0", "u0", "tE", "alpha", "piEN", "piEE"),
    *("t0_kep", "ds_dt", "dalpha_dt", "dsz_dt", "sz", "semi_major"),
)
FURTHER_FIELDS = tuple(name for name in TABLE if TABLE[name].is_field and name not in MODEL_FIELDS)
LAYOUT = len(MODEL_FIELDS) + 1
_SOURCE = LAYOUT + 1

_CHOICES = ("source", "origin", "origin_companion")
_FURTHER_KEYWORDS = frozenset([*FURTHER_FIELDS, *_CHOICES, *SECOND_DARKENING])
_SECOND_SOURCE = frozenset(["t0_2", "u0_2", "q_source"])
_OTHER_KEYWORDS = (
    *("orbit", "parallax", "law", "bands", "motion2", "rel_tol", "abs_tol", "threads", "isa"),
    *("shortcut", "full_output", "jacobian", "centroid", "centroid_jacobian"),
)


class Layout(NamedTuple):
    """What follows from the names of the further keywords. The extension reads the first two."""

    companion_count: int
    numbers: tuple[int, ...]
    """Of the parameters whose values end the model."""
    keywords: tuple[str, ...]
    parameters: tuple[str, ...]
    """Those that have a derivative."""
    angles: tuple[str, ...]
    lacks_ratio: bool
    """Whether there are two sources, and no flux_ratio to mix their light."""
    darkens_second: bool


def pack(caller: str, further: Mapping[str, Any]) -> Packed:
    """Return the items that follow the orbit's name, or raise. None is the same as no value."""
    given = tuple([name for name, value in further.items() if value is not None])
    layout = _lay_out(caller, tuple(further), given)
    return (layout, *map(further.get, layout.keywords))


@lru_cache
def _lay_out(caller: str, passed: tuple[str, ...], given: tuple[str, ...]) -> Layout:
    for name in passed:
        if name not in _FURTHER_KEYWORDS and not _companions.is_of_companion(name):
            raise unexpected_keyword(caller, name, [*TABLE, *_FURTHER_KEYWORDS, *_OTHER_KEYWORDS])
    count = _companions.count(caller, given)
    fields = tuple(name for name in FURTHER_FIELDS if name in given)
    return Layout(
        companion_count=count,
        numbers=tuple(TABLE[name].number for name in fields),
        keywords=(*_CHOICES, *_companions.keywords(count), *fields),
        parameters=(
            *_companions.PARAMETERS[: 3 * count],
            *(name for name in fields if not TABLE[name].is_reference),
        ),
        angles=tuple(name for name in ANGLES if name in given),
        lacks_ratio=not _SECOND_SOURCE.isdisjoint(given) and "flux_ratio" not in given,
        darkens_second=any(name in given for name in SECOND_DARKENING),
    )


def given_parameters(model: Packed) -> tuple[str, ...]:
    """Return the names of the parameters that have a value and a derivative."""
    pairs = zip(MODEL_FIELDS, model, strict=False)
    names = tuple([name for name, value in pairs if value is not None and name != "t0_kep"])
    return names + model[LAYOUT].parameters if len(model) > LAYOUT else names


def has_separate_sources(model: Packed) -> bool:
    """Return whether each of two sources gets its own results."""
    return len(model) > LAYOUT and model[LAYOUT].lacks_ratio and not model[_SOURCE]


def each_source(model: Packed) -> tuple[Packed, Packed]:
    head, tail = model[:_SOURCE], model[_SOURCE + 1 :]
    return (*head, 1, *tail), (*head, 2, *tail)
