"""The user's input as arrays that the C library can read."""

from __future__ import annotations

from numbers import Complex, Number, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._units import PLAIN_FLUX, Unit, flux_unit, without_unit

Doubles = NDArray[np.float64]
Shape = tuple[int, ...]

_DOUBLE = np.dtype(np.float64)
_COMPLEX = np.dtype(np.complex128)
_FLOATS = frozenset([float, np.float64])


def as_doubles(name: str, value: ArrayLike, unit: Unit | None = None) -> Doubles:
    """Return a contiguous array of doubles, which is `value` itself if it is one already.

    A quantity is converted to `unit`, by default that of the argument `name`.
    """
    if type(value) is np.ndarray and value.dtype is _DOUBLE:
        flags = value.flags
        if flags.c_contiguous and flags.aligned:
            return value
    if type(value) in _FLOATS:
        return np.array(value)
    if isinstance(value, (list, tuple)) and _FLOATS.issuperset(map(type, value)):
        return np.fromiter(value, _DOUBLE, len(value))
    return _convert(name, without_unit(name, value, unit), _DOUBLE)


def as_fluxes(flux: ArrayLike, flux_error: ArrayLike, where: str = "") -> tuple[Doubles, Doubles]:
    """Return both in the flux's own unit. `where` follows their names in an error."""
    name = "flux" + where
    unit = PLAIN_FLUX if type(flux) is np.ndarray else flux_unit(name, flux)
    return as_doubles(name, flux, unit), as_doubles("flux_error" + where, flux_error, unit)


def as_complex(name: str, value: ArrayLike) -> NDArray[np.complex128]:
    """Return a contiguous array of complex doubles."""
    return _convert(name, without_unit(name, value), _COMPLEX)


def frozen_copy(name: str, value: ArrayLike, unit: Unit | None = None) -> Doubles:
    """Return an array of doubles that nobody else can change."""
    array = as_doubles(name, value, unit).copy()
    array.flags.writeable = False
    return array


def expect_temporaries(size: int) -> None:
    """Let the allocator keep about `size` bytes, rather than give them back after every model.

    Fresh pages cost more than computing what goes in them. glibc keeps twice the largest block
    below 32 MiB that has been freed, even one that was never touched. Elsewhere this does nothing.
    """
    np.empty(min(size, 31 << 20), np.uint8)


def common_shape(arrays: dict[str, Doubles]) -> Shape:
    """Return the shape to which the arrays broadcast, or raise an error that names them."""
    shapes = {array.shape for array in arrays.values() if array.ndim}
    if len(shapes) < 2:
        return shapes.pop() if shapes else ()
    try:
        return np.broadcast(*arrays.values()).shape
    except ValueError:
        listed = ", ".join(f"{name} {a.shape}" for name, a in arrays.items() if a.ndim)
        raise ValueError(f"these shapes do not broadcast together: {listed}") from None


def spread(array: Doubles, shape: Shape) -> Doubles:
    """Return a contiguous array broadcast to `shape`."""
    if array.shape == shape:
        return array
    wide = np.empty(shape)
    wide[...] = array
    return wide


def broadcast_with_flux(**arguments: ArrayLike) -> tuple[Doubles, ...]:
    """Return contiguous arrays of one shape, with any flux_error in the unit of the flux."""
    unit = flux_unit("flux", arguments.get("flux"))
    arrays = {
        name: as_doubles(name, value, unit if name.startswith("flux") else None)
        for name, value in arguments.items()
    }
    shape = common_shape(arrays)
    return tuple([spread(array, shape) for array in arrays.values()])


def _convert(name: str, value: ArrayLike, dtype: np.dtype[Any]) -> NDArray[Any]:
    try:
        array = np.asarray(value)
        if array.dtype.kind not in "biuf" and not _holds_numbers(array, dtype):
            kind = "real numbers" if dtype is _DOUBLE else "numbers"
            raise TypeError(f"{name} must hold {kind}, not {value!r:.80}")
        array = np.asarray(array, dtype, order="C")
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{name} cannot be read as an array: {error}") from None
    return array if array.flags.aligned else array.copy()


def _holds_numbers(array: NDArray[Any], dtype: np.dtype[Any]) -> bool:
    """NumPy's own cast would parse text, drop imaginary parts and turn None into NaN."""
    if array.dtype.kind != "O":
        return array.dtype.kind == dtype.kind
    return all(
        isinstance(item, Number)
        and (dtype is _COMPLEX or isinstance(item, Real) or not isinstance(item, Complex))
        for item in array.flat
    )
