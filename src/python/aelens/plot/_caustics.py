"""A model's caustics and its source's path."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from .._arrays import Doubles, as_doubles
from .._lens import Curve, Lens
from .._light_curve import trajectory
from .._parallax import Parallax
from .._units import model_without_units
from ..modelling._fit import check_model
from ._common import Range, at_epochs, axes_or_new, each_source, without_options
from ._legend import add_legend
from ._planes import CAUSTIC_COLOR, draw_curves, draw_sources, frame, label_plane

Complexes = NDArray[np.complex128]

_PATH_EPOCHS = 4001
# A caustic's shape can be seen if it spans the first share of the frame. Below the second it is
# marked by a dot.
_VISIBLE, _SPECK = 0.1, 0.01
_INSET_SIZE = 0.28
_REACHES = 0.5 ** np.arange(1, 11)
_PATH_STYLES: list[dict[str, Any]] = [
    {"label": "Trajectory"},
    {"label": "Second source", "linestyle": "--"},
]


def caustics(
    model: Mapping[str, Any], *, t: ArrayLike | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the caustics, the source's path, and the source to scale at the epochs `t`.

    `model` holds keywords of `aelens.light_curve`. By default the source is drawn where it is
    nearest to a caustic. An orbiting lens is drawn as it is at the first of `t`. With `parallax` in
    the model, the path spans its epochs.

    Where the caustics are far apart, the frame holds those near the source, and an inset shows them
    all. Where the source is far from its caustic, an inset enlarges that.
    """
    check_model("model", model)
    model = model_without_units(model)
    missing = [name for name in ("s", "q", "rho", "t0", "u0", "tE", "alpha") if name not in model]
    if missing:
        raise ValueError(f"model must hold {', '.join(missing)}")
    motion = without_options(model)
    parallax: Parallax | None = motion.pop("parallax", None)
    if parallax is None and (model.get("piEN") or model.get("piEE")):
        raise ValueError(
            "the model has piEN or piEE, so its path depends on the observer, whom a fit leaves in "
            "the Event: pass model | {'parallax': parallax}, with the Parallax of one data set"
        )
    if not isinstance(parallax, Parallax | None):
        raise TypeError(f"parallax must be the Parallax of one data set, not {parallax!r:.80}")
    lens = Lens.from_model(**motion)
    lens.magnification(1.0, 1.0, model["rho"])  # names a bad rho, which `trajectory` ignores
    epochs = _path_epochs(model, lens, parallax)
    motions = each_source(motion)
    if t is None:
        times = [np.array([_passage(m, parallax, epochs, lens)]) for m in motions]
    else:
        times = [as_doubles("t", t).ravel()] * len(motions)
    t = np.concatenate(times)
    if parallax is not None and ((t < epochs[0]) | (t > epochs[-1])).any():
        raise ValueError("t must lie between the first and last epochs of the parallax")
    centres = [_positions(m, parallax, each) for m, each in zip(motions, times, strict=True)]
    radii = [m.get("rho_2") or 0.0 if m.get("source") == 2 else m["rho"] for m in motions]
    sources = np.concatenate(centres)
    curves = Lens.from_model(t[0], **motion).caustics() if t.size else lens.caustics()
    near = _near_curves(curves, sources)
    view = frame(near, sources.real, sources.imag, max(radii))
    epochs = _denser_near(epochs, t, np.ptp(view[0]) * model["tE"])
    paths = [_positions(m, parallax, epochs) for m in motions]

    def draw(ax: Axes, view: tuple[Range, Range]) -> None:
        draw_curves(ax, curves, "Caustic", color=CAUSTIC_COLOR)
        specks = [_points(c).mean() for c in curves if _size(c) < _SPECK * np.ptp(view[0])]
        ax.plot(np.real(specks), np.imag(specks), ".", color=CAUSTIC_COLOR, markersize=3)
        for path, centre, radius, style in zip(paths, centres, radii, _PATH_STYLES, strict=False):
            ax.plot(path.real, path.imag, color="black", linewidth=0.8, **style)
            draw_sources(ax, centre.real, centre.imag, radius, is_named=path is paths[0])
        ax.set(xlim=view[0], ylim=view[1], aspect="equal")

    ax = axes_or_new(ax)
    draw(ax, view)
    for path in paths:
        _draw_arrow(ax, path.real, path.imag, *view)
    label_plane(ax)
    ax.locator_params(axis="x", nbins=6)
    ax.ticklabel_format(useOffset=False, style="plain")
    add_legend(ax, *ax.get_legend_handles_labels())
    is_small = 0 < max(map(_size, near)) < _VISIBLE * np.ptp(view[0])
    if is_small or len(near) < len(curves):
        inset = _inset(ax, view, np.concatenate([*paths, sources, *map(_points, near)]))
        if is_small:
            draw(inset, frame([max(near, key=_size)], np.empty(0), np.empty(0), 0.0))
        else:
            draw(inset, frame(curves, sources.real, sources.imag, model["rho"]))
    return ax


def _positions(motion: Mapping[str, Any], parallax: Parallax | None, t: Doubles) -> Complexes:
    path = at_epochs(trajectory, t, motion, parallax)
    return np.asarray(path.x + 1j * path.y)


def _points(curve: Curve) -> Complexes:
    return np.asarray(curve.x + 1j * curve.y)


def _size(curve: Curve) -> float:
    return float(max(np.ptp(curve.x), np.ptp(curve.y)))


def _path_epochs(model: Mapping[str, Any], lens: Lens, parallax: Parallax | None) -> Doubles:
    """Return epochs that take the source past every caustic, densest near t0."""
    if parallax is not None:
        return np.linspace(parallax.t.min(), parallax.t.max(), _PATH_EPOCHS)
    reach = 2 * max(np.hypot(curve.x, curve.y).max() for curve in lens.caustics())
    tau = (1 + reach + 2 * model["rho"]) * np.linspace(-1, 1, _PATH_EPOCHS) ** 3
    t = np.asarray(model["t0"] + model["tE"] * tau)
    if model.get("orbit", "linear") == "linear" and model.get("ds_dt"):
        # Far from the data, such an orbit takes s through 0.
        t0_kep = model["t0"] if model.get("t0_kep") is None else model["t0_kep"]
        exists = model["ds_dt"] * (t - t0_kep) > -0.99 * model["s"]
        return t[exists] if exists.any() else t
    return t


def _passage(
    motion: Mapping[str, Any], parallax: Parallax | None, epochs: Doubles, lens: Lens
) -> float:
    """Return `_nearest_epoch` for the caustics of that time, which an orbit may have moved."""
    positions = partial(_positions, motion, parallax)
    # Each window is narrower, or the source would hop from one crossing to another.
    for reach in motion["tE"] * _REACHES:
        t = _nearest_epoch(positions, epochs, lens.caustics(points=400))
        before, lens = lens, Lens.from_model(t, **motion)
        if np.array_equal(before.masses, lens.masses):
            break
        epochs = np.linspace(max(t - reach, epochs[0]), min(t + reach, epochs[-1]), 201)
    return t


def _nearest_epoch(
    positions: Callable[[Doubles], Complexes], epochs: Doubles, curves: list[Curve]
) -> float:
    """Return when the source is nearest to a caustic, in units of that caustic's size."""
    path, passes = positions(epochs), []
    for curve in curves:
        t, points = epochs, _points(curve)
        distances = np.abs(path[:, np.newaxis] - points).min(axis=1)
        for _ in range(2):  # as a planet's caustic may lie between two epochs
            i = int(distances.argmin())
            t = np.linspace(t[max(i - 1, 0)], t[min(i + 1, t.size - 1)], 101)
            distances = np.abs(positions(t)[:, np.newaxis] - points).min(axis=1)
        passes.append((distances.min() / (_size(curve) or 1.0), t[distances.argmin()]))
    return float(min(passes)[1])


def _denser_near(epochs: Doubles, t: Doubles, reach: float) -> Doubles:
    if not t.size:
        return epochs
    more = np.linspace(t.min() - reach, t.max() + reach, 400)
    return np.union1d(epochs, more[(epochs[0] < more) & (more < epochs[-1])])


def _near_curves(curves: list[Curve], sources: Complexes) -> list[Curve]:
    """Return the caustics that the sources pass, and any others that leave those visible."""
    if not sources.size:
        return curves
    gaps = [
        np.abs(sources[:, np.newaxis] - _points(c)).min(axis=1) / (_size(c) or 1.0) for c in curves
    ]
    chosen = set(np.argmin(gaps, axis=0).tolist())
    size = max(_size(curves[i]) for i in chosen)
    for other in np.min(gaps, axis=1).argsort().tolist():
        x, y = frame([curves[i] for i in chosen | {other}], sources.real, sources.imag, 0.0)
        if size > _VISIBLE * max(np.ptp(x), np.ptp(y)):
            chosen.add(other)
    return [curves[i] for i in sorted(chosen)]


def _inset(ax: Axes, view: tuple[Range, Range], drawn: Complexes) -> Axes:
    """Return new axes in the corner that is furthest from what is drawn."""
    x, y = (
        (part - low) / (high - low)
        for part, (low, high) in zip((drawn.real, drawn.imag), view, strict=True)
    )
    places = {"NE": (1, 1), "NW": (0, 1), "SE": (1, 0), "SW": (0, 0)}
    room = {
        name: np.maximum(np.abs(x - (0.2 + 0.6 * right)), np.abs(y - (0.2 + 0.6 * up))).min()
        for name, (right, up) in places.items()
    }
    anchor = max(room, key=room.__getitem__)
    right, up = places[anchor]
    corner = [0.02 + (0.96 - _INSET_SIZE) * far for far in (right, up)]
    inset = ax.inset_axes((corner[0], corner[1], _INSET_SIZE, _INSET_SIZE), anchor=anchor)
    # The numbers face the middle of the picture.
    inset.xaxis.set_ticks_position("bottom" if up else "top")
    inset.yaxis.set_ticks_position("left" if right else "right")
    inset.tick_params(labelsize="x-small")
    inset.locator_params(nbins=2)
    inset.ticklabel_format(useOffset=False, style="plain")
    return inset


def _draw_arrow(ax: Axes, x: Doubles, y: Doubles, x_range: Range, y_range: Range) -> None:
    """Put an arrowhead on the path, shortly before it leaves the picture."""
    across = np.abs((x - np.mean(x_range)) / np.ptp(x_range))
    up = np.abs((y - np.mean(y_range)) / np.ptp(y_range))
    inside = np.flatnonzero(np.maximum(across, up)[1:] < 0.45)
    if inside.size:
        i = inside[-1]
        style = {"arrowstyle": "-|>", "color": "black", "shrinkA": 0, "shrinkB": 0}
        ax.annotate("", (x[i + 1], y[i + 1]), (x[i], y[i]), arrowprops=style, size=16)
