"""A model's further companions, from the keywords s2, q2, psi2, motion2, s3 and so on."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._arrays import Doubles
from ._status import Statuses

MAX_MASSES = 10
NUMBERS = range(2, MAX_MASSES)
PARAMETERS = tuple(f"{stem}{number}" for number in NUMBERS for stem in ("s", "q", "psi"))
SEPARATIONS, RATIOS, ANGLES = PARAMETERS[0::3], PARAMETERS[1::3], PARAMETERS[2::3]

_KEYWORD = re.compile(r"(?:s|q|psi|motion)([2-9]|[1-9][0-9]+)")


def is_of_companion(name: str) -> bool:
    return _KEYWORD.fullmatch(name) is not None


def count(caller: str, given: tuple[str, ...]) -> int:
    """Return how many further companions these keywords describe, or raise if one is partial."""
    last, last_name = 1, ""
    for name in given:
        if (match := _KEYWORD.fullmatch(name)) and int(match[1]) > last:
            last, last_name = int(match[1]), name
    if last not in (1, *NUMBERS):
        raise ValueError(f"there is no {last_name}: a lens has at most {MAX_MASSES} masses")
    missing = [name for name in PARAMETERS[: 3 * (last - 1)] if name not in given]
    if missing:
        raise TypeError(
            f"{caller}() got {last_name}, so it also needs {', '.join(missing)}: further "
            "companions are numbered from 2, and each has an s, a q and a psi"
        )
    return last - 1


def keywords(companions: int) -> list[str]:
    """Return their keywords in the order in which the extension reads them."""
    return [f"{stem}{n}" for n in NUMBERS[:companions] for stem in ("s", "q", "psi", "motion")]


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
