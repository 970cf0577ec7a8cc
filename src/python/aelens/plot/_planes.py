"""Pictures of the source plane and the image plane."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from matplotlib.ticker import LogFormatter

from .._arrays import Doubles
from .._companions import is_of_companion
from .._lens import Curve, Lens
from .._units import without_unit
from ._common import Range, as_range, axes_or_new

CAUSTIC_COLOR, _SOURCE_COLOR, _IMAGE_COLOR = "C3", "C1", "C0"


def contours(
    s: float | Lens,
    q: float | None = None,
    x: float | None = None,
    y: float | None = None,
    rho: float | None = None,
    *,
    ax: Axes | None = None,
    **companions: Any,
) -> Axes:
    """Draw the images of a disc, with the source, masses, caustics and critical curves.

    Further companions are keywords, as in `aelens.light_curve`. A `Lens` may stand for `s` and `q`.
    """
    lens, (x, y, rho) = _lens_and_source("contours", s, q, {"x": x, "y": y, "rho": rho}, companions)
    outlines = [Path(np.column_stack((c.x, c.y)), closed=True) for c in lens.contours(x, y, rho)]
    ax = axes_or_new(ax)
    # One path, so that the hole of a ring stays empty.
    images = Path.make_compound_path(*outlines)
    ax.add_patch(PathPatch(images, color=_IMAGE_COLOR, linewidth=0.8, label="Images"))
    draw_curves(ax, lens.critical_curves(), "Critical curve", color="0.4", linestyle="--")
    draw_curves(ax, lens.caustics(), "Caustic", color=CAUSTIC_COLOR)
    draw_sources(ax, np.array([x]), np.array([y]), rho)
    mass, mass_x, mass_y = lens.masses
    ax.plot(mass_x[mass > 0], mass_y[mass > 0], "+", color="black", label="Masses")
    label_plane(ax)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def magnification_map(
    s: float | Lens,
    q: float | None = None,
    rho: float | None = None,
    *,
    x_range: Range | None = None,
    y_range: Range | None = None,
    pixels: int = 400,
    ax: Axes | None = None,
    **options: Any,
) -> Axes:
    """Draw the magnification of a source at each position, on a logarithmic scale.

    The ranges hold the caustics by default. `pixels` is along the longer side. The options are
    those of `aelens.magnification`, with a default `rel_tol` of 1e-3. The lens is given as in
    `contours`.
    """
    if operator.index(pixels) < 1:
        raise ValueError("pixels must be at least 1")
    companions = {name: options.pop(name) for name in list(options) if is_of_companion(name)}
    lens, (rho,) = _lens_and_source("magnification_map", s, q, {"rho": rho}, companions)
    lens.magnification(1.0, 1.0, rho)  # a bad rho is named before it can spoil the ranges
    around_x, around_y = frame(lens.caustics(), np.empty(0), np.empty(0), rho)
    x_range = around_x if x_range is None else as_range("x_range", x_range)
    y_range = around_y if y_range is None else as_range("y_range", y_range)
    step = max(x_range[1] - x_range[0], y_range[1] - y_range[0]) / pixels
    x, y = _pixel_centres(x_range, step), _pixel_centres(y_range, step)
    values = lens.magnification(x, y[:, None], rho, **{"rel_tol": 1e-3, **options})

    ax = axes_or_new(ax)
    extent = (*x_range, *y_range)
    image = ax.imshow(values, origin="lower", extent=extent, norm=LogNorm(), cmap="inferno")
    bar = ax.figure.colorbar(image, cax=ax.inset_axes((1.03, 0, 0.04, 1)), label="Magnification")
    bar.ax.yaxis.set_major_formatter("{x:g}")
    bar.ax.yaxis.set_minor_formatter(LogFormatter(minor_thresholds=(2, 0.5)))
    label_plane(ax)
    return ax


def _lens_and_source(
    caller: str,
    s: float | Lens,
    q: float | None,
    source: Mapping[str, float | None],
    companions: Mapping[str, Any],
) -> tuple[Lens, list[float]]:
    """After a `Lens`, the arguments that are given by position each come one place early."""
    for name in companions:
        if isinstance(s, Lens) or not is_of_companion(name):
            raise TypeError(f"{caller}() got an unexpected keyword argument {name!r}")
    values = [value for value in (q, *source.values()) if value is not None]
    if len(values) != len(source) + (not isinstance(s, Lens)):
        raise TypeError(f"{caller}() needs s and q, or a Lens, and then {', '.join(source)}")
    lens = s if isinstance(s, Lens) else Lens.from_model(s=s, q=values.pop(0), **companions)
    return lens, list(map(without_unit, source, values))


def _pixel_centres(span: Range, step: float) -> Doubles:
    edges = np.linspace(*span, max(1, round((span[1] - span[0]) / step)) + 1)
    return (edges[:-1] + edges[1:]) / 2


def frame(curves: list[Curve], x: Doubles, y: Doubles, rho: float) -> tuple[Range, Range]:
    """Return ranges round the curves and the sources, 0.6 to 1 times as high as wide."""
    points = np.concatenate([curve.x + 1j * curve.y for curve in curves] + [x + 1j * y])
    low = np.array([points.real.min(), points.imag.min()])
    high = np.array([points.real.max(), points.imag.max()])
    half = 0.6 * (high - low) + 2 * rho
    half = np.maximum(half, np.array([1, 0.6]) * half.max()) if half.any() else np.ones(2)
    (left, bottom), (right, top) = (low + high) / 2 - half, (low + high) / 2 + half
    return (left, right), (bottom, top)


def draw_curves(ax: Axes, curves: Iterable[Curve], label: str, **style: Any) -> None:
    for number, curve in enumerate(curves):
        marker = "" if np.ptp(curve.x) else "."  # a single lens's caustic is a point
        name = None if number else label
        ax.plot(curve.x, curve.y, marker=marker, linewidth=1, label=name, **style)


def draw_sources(ax: Axes, x: Doubles, y: Doubles, rho: float, is_named: bool = True) -> None:
    for centre in zip(x, y, strict=True):
        ax.add_patch(Circle(centre, rho, color=_SOURCE_COLOR, alpha=0.7, linewidth=0))
    # A dot, for a source that is smaller than a pixel.
    ax.plot(
        x,
        y,
        "o",
        color=_SOURCE_COLOR,
        markersize=3,
        label="Source" if x.size and is_named else None,
    )


def label_plane(ax: Axes) -> None:
    ax.set(xlabel="x (Einstein radii)", ylabel="y (Einstein radii)", aspect="equal")
