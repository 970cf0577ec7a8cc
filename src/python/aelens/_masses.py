"""Magnifications by a lens that was made from its masses, or lies in a sheet."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Doubles, as_doubles
from ._brightness import Brightness
from ._companions import run_with_block
from ._evaluate import Sources, evaluate
from ._magnification import magnification
from ._status import Statuses
from ._units import PLAIN_MASS, own_unit

_DEFAULTS = magnification.__kwdefaults__ or {}


class Masses(NamedTuple):
    """The masses of a lens and their positions."""

    mass: Doubles
    x: Doubles
    y: Doubles


def as_masses(mass: ArrayLike, x: ArrayLike, y: ArrayLike) -> Masses:
    """Return copies. Only the masses' ratios matter, so they may have any one unit."""
    unit = own_unit("mass", mass) or PLAIN_MASS
    masses = Masses(
        as_doubles("mass", mass, unit).copy(), as_doubles("x", x).copy(), as_doubles("y", y).copy()
    )
    if any(column.ndim != 1 or column.shape != masses.mass.shape for column in masses):
        shapes = ", ".join(str(column.shape) for column in masses)
        raise ValueError(f"mass, x and y must be one-dimensional and of one length, not {shapes}")
    return masses


def magnify(
    handle: object,
    masses: Masses | None,
    sheet: Iterable[str],
    x: ArrayLike,
    y: ArrayLike,
    rho: ArrayLike,
    options: Mapping[str, Any],
) -> Any:
    """Do what `magnification` does, for the lens that was made from `masses`, or as a binary.

    `sheet` names the parameters that its Jacobian has for a sheet.
    """
    for name in options.keys() - _DEFAULTS.keys():
        raise TypeError(f"magnification() got an unexpected keyword argument {name!r}")
    given = {**_DEFAULTS, **options}
    mass = [] if masses is None else masses.mass.tolist()
    # The library's derivatives are by masses whose sum is 1.
    stems = (("mass", sum(mass)), ("x", 1.0), ("y", 1.0))
    divisors = {f"{stem}{k + 1}": divisor for k in range(len(mass)) for stem, divisor in stems}
    parameters = ("x", "y", "rho", *divisors) if mass else ("x", "y", "s", "q", "rho")
    members = {f"d_{name}": divisor for name, divisor in divisors.items()}

    columns = {"x": as_doubles("x", x), "y": as_doubles("y", y)}
    radii = as_doubles("rho", rho)
    if radii.ndim:
        kernel = partial(run_with_block, _run_each_radius, "d_masses", members)
        sources = Sources(kernel, (handle,), columns | {"rho": radii})
    else:
        kernel = partial(run_with_block, _core.lens_magnifications, "d_masses", members)
        sources = Sources(kernel, (handle, radii.item()), columns)
    return evaluate(
        sources,
        Brightness(given["u1"], given["u2"], given["law"], given["bands"]),
        (given["rel_tol"], given["abs_tol"], given["threads"], given["isa"], given["shortcut"]),
        given["full_output"],
        (*parameters, *sheet) if given["jacobian"] else (),
        given["centroid"],
    )


def _run_each_radius(
    fixed: tuple[Any, ...],
    columns: tuple[Doubles, ...],
    options: tuple[Any, ...],
    fields: tuple[str, ...],
    values: Doubles,
    statuses: Statuses | None,
) -> int:
    """The library takes one radius a call, so entries that share one go together."""
    x, y, rho = (column.ravel() for column in columns)
    if not rho.size:
        return _core.lens_magnifications((*fixed, 0.0), (x, y), options, fields, values, statuses)
    by_band = values.reshape(len(values), -1, rho.size)
    order = np.argsort(rho, kind="stable")
    worst = 0
    for group in np.split(order, np.flatnonzero(rho[order][1:] != rho[order][:-1]) + 1):
        rows = np.empty((*by_band.shape[:2], group.size))
        found = None if statuses is None else np.zeros((len(statuses), *rows.shape[1:]), np.intc)
        status = _core.lens_magnifications(
            (*fixed, rho.item(group[0])), (x[group], y[group]), options, fields, rows, found
        )
        by_band[..., group] = rows
        if statuses is not None and found is not None:
            statuses.reshape(len(statuses), -1, rho.size)[..., group] = found
        if worst >= 0 and (status < 0 or status > worst):
            worst = status
    return worst
