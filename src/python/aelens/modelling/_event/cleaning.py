"""Rescaled errors, and the record of what was done to a data set."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays import Doubles, as_doubles
from ..._photometry import Photometry
from ..._status import warn
from ..._units import MAGNITUDES, NUMBER
from .columns import for_each_set

Flags = NDArray[np.bool_]

_PER_MAGNITUDE = 0.4 * math.log(10)
# With fewer degrees of freedom, a factor would itself be uncertain by more than a third.
_LEAST_FREEDOM = 4.5
# A direction of the parameters this much weaker than the strongest is rounding.
_ROUNDING = 1e-10


@dataclass(frozen=True)
class DataChanges:
    """All that was done to one data set since it was given to an `Event`.

    Its errors are now `factor * hypot(error, floor)`, in magnitudes. Points have the numbers that
    they had at first, from 0.
    """

    factor: float = 1.0
    floor: float = 0.0
    masked: tuple[int, ...] = ()
    """The points that were left out."""
    spared: tuple[int, ...] = ()
    """Those that lay as far from the model, but were kept as they may be a real signal."""


def after_rescaling(changes: DataChanges, factor: float, floor: float) -> DataChanges:
    floor = math.hypot(changes.floor, floor / changes.factor)
    return replace(changes, factor=changes.factor * factor, floor=floor)


def after_masking(changes: DataChanges, masked: Flags, spared: Flags | None) -> DataChanges:
    numbers = np.delete(np.arange(masked.size + len(changes.masked)), changes.masked)
    gone = {*changes.masked, *numbers[masked].tolist()}
    kept = changes.spared if spared is None else numbers[spared].tolist()
    return replace(changes, masked=tuple(sorted(gone)), spared=tuple(sorted({*kept} - gone)))


def checked_factors(factors: Any, count: int) -> list[float]:
    values = as_doubles("factors", for_each_set("factors", factors, count), NUMBER)
    if values.ndim != 1 or not (np.isfinite(values) & (values > 0)).all():
        raise ValueError(f"factors must be positive and finite numbers, not {factors!r:.80}")
    return list(values.tolist())


def checked_floors(floor: Any, count: int) -> list[float]:
    values = as_doubles("floor", for_each_set("floor", floor, count), MAGNITUDES)
    if values.ndim != 1 or not (np.isfinite(values) & (values >= 0)).all():
        raise ValueError(f"floor must be finite and not negative, not {floor!r:.80}")
    return list(values.tolist())


def with_errors(data: Photometry, factor: float, floor: float) -> Photometry:
    error = np.hypot(data.flux_error, _PER_MAGNITUDE * floor * data.flux)
    return data._replace(flux_error=factor * error)


def leverages(jacobian: Doubles) -> Doubles:
    """Return the share of the parameters' degrees of freedom that each residual gives up."""
    lengths = np.linalg.norm(jacobian, axis=0)
    if not lengths.any():
        return np.zeros(len(jacobian))
    columns = jacobian[:, lengths > 0] / lengths[lengths > 0]
    left, strengths, _ = np.linalg.svd(columns, full_matrices=False)
    return np.asarray(np.square(left[:, strengths > _ROUNDING * strengths[0]]).sum(axis=1))


def factor_for(label: str, residuals: Doubles, freedom: float) -> float:
    """Return the factor for the errors that makes chi2 equal the degrees of freedom."""
    chi2 = float(residuals @ residuals)
    if freedom >= _LEAST_FREEDOM and chi2 > 0:
        return math.sqrt(chi2 / freedom)
    cause = "has too few points" if freedom < _LEAST_FREEDOM else "has no scatter"
    warn(f"{label} {cause} to rescale its errors, so its factor is 1", RuntimeWarning)
    return 1.0
