"""Checks of the data that an event is given."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Doubles, as_doubles, as_fluxes, frozen_copy
from ..._photometry import Photometry
from ..._units import DAYS


def checked_photometry(number: int, columns: Sequence[ArrayLike]) -> Photometry:
    label = f"data set {number}"
    if isinstance(columns, str) or not hasattr(columns, "__len__") or len(columns) != 3:
        raise TypeError(f"{label} must be (t, flux, flux_error), not {columns!r:.80}")
    t, flux, flux_error = columns
    plain = as_doubles(f"t of {label}", t, DAYS), *as_fluxes(flux, flux_error, f" of {label}")
    data = Photometry(*map(frozen_copy, Photometry._fields, plain))
    check_columns(label, data._asdict())
    return data


def check_columns(label: str, columns: Mapping[str, Doubles]) -> None:
    t = columns["t"]
    if t.ndim != 1 or not t.size or any(c.shape != t.shape for c in columns.values()):
        shapes = ", ".join(str(column.shape) for column in columns.values())
        raise ValueError(f"{label} needs one-dimensional arrays of one length, not {shapes}")
    for name, column in columns.items():
        rule, valid = "finite", np.isfinite(column)
        if name.endswith("_error"):
            rule, valid = "positive and finite", valid & (column > 0)
        if not valid.all():
            raise ValueError(f"{name} of {label} must be {rule} (at index {valid.argmin()})")


def for_each_set(name: str, given: Any, count: int) -> list[Any]:
    """Return a value for each data set, from a list of them or from one for all."""
    is_list = isinstance(given, (list, tuple)) or np.ndim(given) > 0
    values = list(given) if is_list else [given] * count
    if len(values) != count:
        raise ValueError(f"{name} has {len(values)} entries for {count} data sets")
    return values
