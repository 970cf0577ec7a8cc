"""The user's input as arrays that the C library can read."""

from __future__ import annotations

from numbers import Complex, Number, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Doubles = NDArray[np.float64]
Shape = tuple[int, ...]

_DOUBLE = np.dtype(np.float64)
_COMPLEX = np.dtype(np.complex128)


def as_doubles(name: str, value: ArrayLike) -> Doubles:
    """Return a contiguous array of doubles, which is `value` itself if it is one already."""
    if type(value) is np.ndarray and value.dtype is _DOUBLE:
        flags = value.flags
        if flags.c_contiguous and flags.aligned:
            return value
    if isinstance(value, float):
        return np.array(value)
    return _convert(name, value, _DOUBLE)


def as_complex(name: str, value: ArrayLike) -> NDArray[np.complex128]:
    """Return a contiguous array of complex doubles."""
    return _convert(name, value, _COMPLEX)


def frozen_copy(name: str, value: ArrayLike) -> Doubles:
    """Return an array of doubles that nobody else can change."""
    array = as_doubles(name, value).copy()
    array.flags.writeable = False
    return array


def common_shape(arrays: dict[str, Doubles]) -> Shape:
    """Return the shape to which the arrays broadcast, or raise an error that names them."""
    shapes = {array.shape for array in arrays.values()} - {()}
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


def _convert(name: str, value: ArrayLike, dtype: np.dtype[Any]) -> NDArray[Any]:
    try:
        array = np.asarray(value)
        if array.dtype.kind not in "biuf" and not _holds_numbers(array, dtype):
            kind = "real numbers" if dtype is _DOUBLE else "numbers"
            raise TypeError(f"{name} must hold {kind}, not {value!r:.80}")
        array = np.asarray(array, dtype, order="C")
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{name} cannot be read as an array: {error}") from None
    if hasattr(value, "mask") and np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries: leave them out first")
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
