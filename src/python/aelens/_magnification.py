"""Magnification at given positions."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from . import _core
from ._arrays import as_doubles
from ._brightness import Brightness
from ._darkening import Bands, Law
from ._evaluate import Sources, evaluate
from ._isa import Isa
from ._status import report

_PARAMETERS = ("x", "y", "s", "q", "rho")

# For large arrays, such as maps, one prepared lens saves the memory of repeating s, q and rho.
# Small ones are spared its caustics, which the library otherwise finds only when it needs them.
_SHARED_LENS_COUNT = 256


def magnification(
    s: ArrayLike,
    q: ArrayLike,
    x: ArrayLike,
    y: ArrayLike,
    rho: ArrayLike,
    *,
    u1: ArrayLike = 0.0,
    u2: ArrayLike = 0.0,
    law: Law = "linear",
    bands: Bands | None = None,
    rel_tol: float = 1e-4,
    abs_tol: float = 0.0,
    threads: int | None = 0,
    isa: Isa = "auto",
    shortcut: bool = True,
    full_output: bool = False,
    jacobian: bool = False,
    centroid: bool = False,
) -> Any:
    """Return the magnification of a star by a binary lens.

    Lengths are in Einstein radii of the total mass. The origin is the centre of mass, with mass
    1/(1+q) at (-s q/(1+q), 0) and mass q/(1+q) at (s/(1+q), 0). The arguments from `s` to `u2`
    broadcast as in a ufunc.

    Parameters
    ----------
    s, q
        Separation and mass ratio. q = 0 is a single lens.
    x, y, rho
        Centre and radius of the source. rho = 0 is a point source.
    u1, u2, law
        Limb darkening; see `Darkening` for the laws. The default is a uniform disc.
    bands
        In place of those three, a `Darkening`, or a list of up to 16. A list adds a leading axis to
        every result, and costs little more than its dearest member.
    rel_tol, abs_tol
        The error is at most max(abs_tol, rel_tol * A), or an `AccuracyWarning` says otherwise.
    threads
        0 or None leaves the number to OpenMP. Results do not depend on it.
    isa
        Instruction set: "auto", or one of `available_isas()`.
    shortcut
        False integrates every source, with no expansion far from the caustics and no interpolation.
    full_output
        Return `Result(magnification, error, status)` in place of A, and do not warn.
    jacobian
        Also return the `Jacobian`: derivatives by x, y, s, q, rho and the law's coefficients.
    centroid
        Also return the `Centroid` of the images' light.

    Returns
    -------
    A, or the tuple (A, jacobian), (A, centroid) or (A, jacobian, centroid). Values are floats if
    every input is a scalar, and otherwise arrays.

    Raises
    ------
    ValueError
        If any entry is invalid. The message names the field.

    Examples
    --------
    >>> round(magnification(1.0, 0.0, 0.0, 0.0, 0.1), 2)  # sqrt(1 + 4 / rho^2)
    20.02
    """
    if (
        not (full_output or jacobian or centroid)
        and (u2.__class__ is float and u2 == 0 and law == "linear" and bands is None)
        and (threads == 0 or threads == 1)
        and (isa == "auto" and shortcut)
    ):
        value = _core.point(s, q, x, y, rho, u1, rel_tol, abs_tol)
        if value.__class__ is float:
            return value
        if isinstance(value, tuple):
            report(value[2])
            return value[0]
    return evaluate(
        _sources(s=s, q=q, x=x, y=y, rho=rho),
        Brightness(u1, u2, law, bands),
        (rel_tol, abs_tol, threads, isa, shortcut),
        full_output,
        _PARAMETERS if jacobian else (),
        centroid,
    )


def _sources(**arguments: ArrayLike) -> Sources:
    columns = {name: as_doubles(name, value) for name, value in arguments.items()}
    s, q, x, y, rho = columns.values()
    if s.ndim or q.ndim or rho.ndim or max(x.size, y.size) < _SHARED_LENS_COUNT:
        return Sources(_core.magnifications, (), columns)
    lens = _core.lens_create(s.item(), q.item())
    return Sources(_core.lens_magnifications, (lens, rho.item()), {"x": x, "y": y})
