"""Runs a light curve for a centre of light, with the derivatives of its two coordinates."""

from __future__ import annotations

from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

from ._brightness import Brightness
from ._evaluate import (
    CENTROID_FIELDS,
    Fields,
    Settings,
    Sources,
    as_given,
    compute,
    fields_for,
    with_coefficients,
)
from ._results import Centroid, CentroidJacobian, Jacobian, Result, Values
from ._status import report


class Located(NamedTuple):
    values: dict[str, Values]
    """By the name of the field."""
    status: Values
    """Of each entry, or None."""
    jacobians: list[Jacobian]
    """Of the magnification and the two coordinates, or none."""


@lru_cache
def position_fields(axes: tuple[str, ...], names: tuple[str, ...]) -> Fields:
    """Return the magnification and each coordinate, all followed by their derivatives."""
    rows = (field for axis in axes for field in (axis, *[f"{axis}_jacobian"] * len(names)))
    return (*fields_for(names, True), *rows)


def in_thirds(rows: Values, count: int) -> list[Values]:
    """Split the rows of `position_fields`, for `count` derivatives."""
    return [rows[k * (count + 1) : (k + 1) * (count + 1)] for k in range(3)]


def locate(
    sources: Sources,
    brightness: Brightness,
    settings: Settings,
    wanted: tuple[str, ...],
    parameters: tuple[str, ...],
    full_output: bool,
) -> Located:
    """Compute the `wanted` fields, of which the first two are the coordinates."""
    names, deferred = with_coefficients(parameters, brightness) if parameters else ((), ())
    axes = wanted[:2]
    errors = ("error", *(["d_error"] if names else [])) if full_output else ()
    fields = (*position_fields(axes, names), *wanted[2:], *errors)
    rows, status, statuses = compute(sources, brightness, settings, fields, full_output)
    if statuses is None:
        report(status)
    values = {f: row for f, row in zip(fields, rows, strict=True) if isinstance(f, str)}
    jacobians = []
    if names:
        later = cache(partial(_deferred, sources.snapshot(), brightness, settings, axes, deferred))
        for k, part in enumerate(in_thirds(rows, len(names))):
            jacobians.append(Jacobian(names, part[1:], deferred, partial(_third, later, k)))
            jacobians[k].status = None if statuses is None else as_given(statuses[1, ...])
        jacobians[0].error = values.get("d_error")
    return Located(values, None if statuses is None else as_given(statuses[0, ...]), jacobians)


def with_centroid_jacobian(
    sources: Sources,
    brightness: Brightness,
    settings: Settings,
    parameters: tuple[str, ...],
    outputs: tuple[bool, bool, bool],
) -> tuple[Any, ...]:
    """Return what full_output, jacobian and centroid ask for, and then a `CentroidJacobian`."""
    full_output, jacobian, centroid = map(bool, outputs)
    values, status, (of_value, *of_centroid) = locate(
        sources, brightness, settings, CENTROID_FIELDS, parameters, full_output
    )
    value = values["magnification"]
    return (
        Result(value, values["error"], status) if full_output else value,
        *([of_value] if jacobian else []),
        *([Centroid(*map(values.get, CENTROID_FIELDS))] if centroid else []),
        CentroidJacobian(*of_centroid),
    )


def _deferred(
    sources: Sources,
    brightness: Brightness,
    settings: Settings,
    axes: tuple[str, ...],
    names: tuple[str, ...],
) -> list[Values]:
    rows, status, _ = compute(sources, brightness, settings, position_fields(axes, names))
    report(status)
    return in_thirds(rows, len(names))


def _third(later: Any, index: int) -> Values:
    return later()[index][1:]
