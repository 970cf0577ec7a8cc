"""What magnifications and light curves return on request."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Doubles

# An array, or a Python number where every input was a scalar. A union would make every caller
# narrow the type before using it.
Values = Any


class Result(NamedTuple):
    """Magnifications with their error estimates and statuses, from `full_output=True`."""

    magnification: Values
    error: Values
    """Estimate of the absolute error."""
    status: Values
    """`Status.OK` (0) or `Status.INACCURATE` (1)."""


class Centroid(NamedTuple):
    """The centre of the images' light, in the frame of the source's x and y."""

    x: Values
    y: Values
    error: Values
    """Estimate of the distance from the true centroid."""


def unknown_parameter(name: object, parameters: tuple[str, ...]) -> str:
    """Return the message for a derivative that a call does not have."""
    return f"{name!r} is not among this call's parameters: {parameters}"


class Jacobian(Mapping[str, Values]):
    """Derivatives of the magnification or a coordinate, keyed by parameter and shaped like it.

    For a uniform source, the derivatives by u1 and u2 cost several times as much as all the others.
    They are then computed when first read, and reading every item, as `dict` does, reads them too.

    Attributes
    ----------
    error, status
        With `full_output=True`: the error estimate of the derivatives by x, y and rho, from which
        that of the others follows, and whether it meets their tolerance. Otherwise None. A
        coordinate's has a status alone.
    """

    __slots__ = ("_compute", "_deferred", "_names", "_ready", "_rows", "error", "status")

    def __init__(
        self,
        ready: tuple[str, ...],
        rows: Values,
        deferred: tuple[str, ...] = (),
        compute: Callable[[], Values] = list,
    ) -> None:
        self._names = ready + deferred
        self._ready = len(ready)
        self._rows = rows
        self._compute = compute
        self._deferred: Values = None
        self.error: Values = None
        self.status: Values = None

    def __getitem__(self, name: str) -> Values:
        if name not in self._names:
            raise KeyError(unknown_parameter(name, self._names))
        index = self._names.index(name)
        if index < self._ready:
            return self._rows[index]
        if self._deferred is None:
            self._deferred = self._compute()
        return self._deferred[index - self._ready]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<Jacobian by {', '.join(self._names)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        slots = {"error": self.error, "status": self.status}
        return Jacobian, (self._names, list(self.values())), (None, slots)

    def stack(self, names: Iterable[str]) -> Doubles:
        """Return the derivatives by `names` along a new last axis, as least squares needs them."""
        rows = np.array([self[name] for name in names])
        return rows.transpose(*range(1, rows.ndim), 0)


class CentroidJacobian(NamedTuple):
    """Derivatives of a light curve's `Centroid`, from `centroid_jacobian=True`."""

    x: Jacobian
    y: Jacobian


class SkyPositions(NamedTuple):
    """Centres of light in mas, from `astrometry`."""

    north: Values
    """Of the images and the lens together, which is what a telescope measures."""
    east: Values
    images_north: Values
    images_east: Values
    lens_north: Values
    lens_east: Values
    magnification: Values
    error: Values
    """Estimate of the distance of each centre from the true one."""
    status: Values = None
    """With `full_output=True`: `Status.OK` (0) or `Status.INACCURATE` (1)."""


class SkyJacobian(NamedTuple):
    """Derivatives of three of the `SkyPositions`, from `jacobian=True`."""

    north: Jacobian
    east: Jacobian
    magnification: Jacobian
