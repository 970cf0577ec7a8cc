"""Runs an array call of the library with any mix of options, and shapes what it returns."""

from __future__ import annotations

from collections.abc import Callable
from copy import deepcopy
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Doubles, common_shape, spread
from ._brightness import Brightness
from ._model import each_source, has_separate_sources
from ._parameters import TABLE
from ._results import Centroid, Jacobian, Result, Values
from ._status import Status, Statuses, report

CENTROID_FIELDS = ("centroid_x", "centroid_y", "centroid_error")
_IMMUTABLE = frozenset([float, int, str, type(None), np.float64])

# The package's own value of `full_output`: a `Result` with no errors, and one status for all.
WORST_STATUS: Any = object()


class Sources:
    """Where the sources are: an array call of the extension, and its input."""

    __slots__ = ("columns", "fixed", "kernel")
    is_model = False

    def __init__(
        self, kernel: Callable[..., int], fixed: tuple[Any, ...], columns: dict[str, Doubles]
    ) -> None:
        self.kernel = kernel
        self.fixed = fixed
        self.columns = columns

    def snapshot(self) -> Sources:
        """Return a copy that later changes to the caller's arrays do not reach."""
        fixed = self.fixed
        if not _IMMUTABLE.issuperset(map(type, fixed)):
            fixed = tuple(deepcopy(item) if hasattr(item, "__float__") else item for item in fixed)
        return type(self)(self.kernel, fixed, {k: v.copy() for k, v in self.columns.items()})


class ModelSources(Sources):
    """Those of a light curve, for which `fixed` is the model."""

    __slots__ = ()
    is_model = True


# The names of arrays in aelens_output, and the numbers of a model's parameters for its derivatives.
Fields = tuple[str | int, ...]

# rel_tol, abs_tol, threads, isa and shortcut.
Settings = tuple[float, float, int | None, str, bool]


def evaluate(
    sources: Sources,
    brightness: Brightness,
    settings: Settings,
    full_output: bool,
    derivatives: tuple[str, ...],
    centroid: bool,
) -> Any:
    """Return the value, followed by the Jacobian and the centroid if they are asked for.

    `derivatives` names the Jacobian's parameters, other than the darkening coefficients.
    """
    deferred: tuple[str, ...] = ()
    if derivatives:
        derivatives, deferred = with_coefficients(derivatives, brightness)
    by_entry = bool(full_output) and full_output is not WORST_STATUS
    fields = fields_for(derivatives, sources.is_model, bool(centroid), by_entry)
    rows, status, statuses = compute(sources, brightness, settings, fields, by_entry)

    value = rows[0]
    if statuses is not None:
        value = Result(value, rows[-1], as_given(statuses[0, ...]))
    elif full_output:
        value = Result(value, None, status)
    elif status:
        report(status)
    outputs = [value]
    if derivatives:
        later = (
            partial(_derivatives, sources.snapshot(), brightness, settings, deferred)
            if deferred
            else list
        )
        jacobian = Jacobian(derivatives, rows[1:], deferred, later)
        if statuses is not None:
            jacobian.error, jacobian.status = rows[-2], as_given(statuses[1, ...])
        outputs.append(jacobian)
    if centroid:
        first = 1 + len(derivatives)
        outputs.append(Centroid(*rows[first : first + len(CENTROID_FIELDS)]))
    return tuple(outputs) if derivatives or centroid else value


def with_coefficients(
    names: tuple[str, ...], brightness: Brightness
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the derivatives to compute now, and those that are dear enough to wait."""
    if brightness.is_uniform:
        return names, brightness.coefficients
    return names + brightness.coefficients, ()


def as_given(statuses: Statuses) -> Values:
    return statuses if statuses.ndim else Status(statuses.item())


class Computed(NamedTuple):
    rows: Values
    status: int
    """The worst of all entries, which is not negative."""
    statuses: Statuses | None
    """A row for the values, and one for the derivatives if d_error is among the fields."""


def compute(
    sources: Sources,
    brightness: Brightness,
    settings: Settings,
    fields: Fields,
    with_statuses: bool = False,
) -> Computed:
    """Return a row for each named field of aelens_output, or raise. This never warns.

    The rows of two sources without a flux ratio have a first axis for the source.
    """
    if sources.is_model and has_separate_sources(sources.fixed):
        return _compute_each(sources, brightness, settings, fields, with_statuses)
    shape = common_shape(sources.columns | brightness.arrays)
    columns = tuple([spread(column, shape) for column in sources.columns.values()])
    shape = brightness.band_axis + shape
    values = np.empty((len(fields), *shape))
    statuses = np.zeros((1 + ("d_error" in fields), *shape), np.intc) if with_statuses else None

    if brightness.arrays and values.size:
        status = _run_groups(sources, columns, brightness, settings, fields, values, statuses)
    else:
        options = brightness.profile + settings
        status = sources.kernel(sources.fixed, columns, options, fields, values, statuses)
    if status < 0:
        if not with_statuses:  # which tell the entry at fault
            compute(sources, brightness, settings, fields, True)
        report(status, None if statuses is None else statuses[0, ...])
    return Computed(values if shape else values.tolist(), status, statuses)


def _compute_each(
    sources: Sources,
    brightness: Brightness,
    settings: Settings,
    fields: Fields,
    with_statuses: bool,
) -> Computed:
    parts = [Sources(sources.kernel, one, sources.columns) for one in each_source(sources.fixed)]
    rows, status, statuses = zip(
        *(compute(part, brightness, settings, fields, with_statuses) for part in parts), strict=True
    )
    return Computed(
        np.stack(rows, axis=1), max(status), np.stack(statuses, axis=1) if with_statuses else None
    )


@lru_cache
def fields_for(
    derivatives: tuple[str, ...], of_model: bool, centroid: bool = False, error: bool = False
) -> Fields:
    """Return the fields in the order of their rows."""
    return (
        "magnification",
        *(TABLE[name].number if of_model else f"d_{name}" for name in derivatives),
        *(CENTROID_FIELDS if centroid else ()),
        *(("d_error",) if error and derivatives else ()),
        *(("error",) if error else ()),
    )


def _run_groups(
    sources: Sources,
    columns: tuple[Doubles, ...],
    brightness: Brightness,
    settings: Settings,
    fields: Fields,
    values: Doubles,
    statuses: Statuses | None,
) -> int:
    """The library takes one darkening a call, so entries that share one go together."""
    flat_values = values.reshape(len(fields), -1)
    worst = 0
    for profile, members in brightness.groups(values.shape[1:]):
        inputs = tuple([column.take(members) for column in columns])
        rows = np.empty((len(fields), members.size))
        row_statuses = np.zeros((1 + ("d_error" in fields), members.size), np.intc)
        status = sources.kernel(
            sources.fixed, inputs, profile + settings, fields, rows, row_statuses
        )
        flat_values[:, members] = rows
        if statuses is not None:
            statuses.reshape(len(statuses), -1)[:, members] = row_statuses
        if worst >= 0 and (status < 0 or status > worst):
            worst = status
    return worst


def _derivatives(
    sources: Sources, brightness: Brightness, settings: Settings, names: tuple[str, ...]
) -> Values:
    rows, status, _ = compute(sources, brightness, settings, fields_for(names, sources.is_model))
    report(status)
    return rows[1:]
