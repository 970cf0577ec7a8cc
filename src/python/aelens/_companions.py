"""A model's further companions, from the keywords s2, q2, psi2, motion2, s3 and so on."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from ._arrays import Doubles
from ._status import Statuses

MAX_MASSES = 10
NUMBERS = range(2, MAX_MASSES)
PARAMETERS = tuple(f"{stem}{number}" for number in NUMBERS for stem in ("s", "q", "psi"))
SEPARATIONS, RATIOS, ANGLES = PARAMETERS[0::3], PARAMETERS[1::3], PARAMETERS[2::3]
# A companion takes these many items of the extension's model: its parameters, and its motion.
ITEMS = 4

_KEYWORD = re.compile(r"(?:s|q|psi|motion)([2-9]|[1-9][0-9]+)")


def is_of_companion(name: str) -> bool:
    return _KEYWORD.fullmatch(name) is not None


def pack(caller: str, keywords: Mapping[str, Any]) -> tuple[Any, ...]:
    """Return the items that follow the orbit's name in the extension's model, or raise."""
    given = tuple([name for name, value in keywords.items() if value is not None])
    names = _names_in_order(caller, tuple(keywords), given)
    return tuple(map(keywords.get, names))


@lru_cache
def _names_in_order(caller: str, passed: tuple[str, ...], given: tuple[str, ...]) -> list[str]:
    last, last_name = 1, ""
    for name in passed:
        match = _KEYWORD.fullmatch(name)
        if not match:
            raise TypeError(f"{caller}() got an unexpected keyword argument {name!r}")
        if name in given and int(match[1]) > last:
            last, last_name = int(match[1]), name
    if last not in (1, *NUMBERS):
        raise ValueError(f"there is no {last_name}: a lens has at most {MAX_MASSES} masses")
    missing = [name for name in PARAMETERS[: 3 * (last - 1)] if name not in given]
    if missing:
        raise TypeError(
            f"{caller}() got {last_name}, so it also needs {', '.join(missing)}: further "
            "companions are numbered from 2, and each has an s, a q and a psi"
        )
    return [f"{stem}{n}" for n in range(2, last + 1) for stem in ("s", "q", "psi", "motion")]


def has_further_mass(model: Mapping[str, Any]) -> bool:
    return any(map(model.get, RATIOS))


def run_with_block(
    kernel: Callable[..., int],
    block: str,
    members: Mapping[str, float],
    fixed: tuple[Any, ...],
    columns: tuple[Doubles, ...],
    options: tuple[Any, ...],
    fields: tuple[str, ...],
    values: Doubles,
    statuses: Statuses | None,
) -> int:
    """Run an array call whose `fields` may name single rows of the output's field `block`.

    `members` lists all those rows in order, each with a number to divide it by.
    """
    own = [field for field in fields if field not in members]
    if len(own) == len(fields):
        return kernel(fixed, columns, options, fields, values, statuses)
    names = [*own, *members]
    rows = np.empty((len(names), *values.shape[1:]))
    status = kernel(fixed, columns, options, (*own, block), rows, statuses)
    for i, field in enumerate(fields):
        values[i] = rows[names.index(field)] / members.get(field, 1.0)
    return status
