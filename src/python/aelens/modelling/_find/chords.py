"""Starts for a planet whose caustic the source enters and leaves at two given times.

The single lens gives the path's speed and direction, so the two times fix the length of a chord of
the caustic. For each q, only a few chords in that direction have that length.
"""

from __future__ import annotations

import cmath
import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..._lens import Lens
from .._event import Event
from .._grid.starts import Model, moved_by
from .._grid.trials import Job, Trial, Trials
from .anchored import anchored_fit
from .moments import Moment
from .planets import separation_for, source_position
from .screen import Screen

_MASS_RATIOS = np.geomspace(4e-6, 1.6e-2, 11).tolist()
# Two crossings of a planet's caustic are at most this far apart, in Einstein radii.
_LONGEST = 0.3
_PAIRS, _CHORDS, _POINTS, _EVALUATIONS = 2, 3, 240, 12
# The share of a chord's length by which its ends may miss the caustic.
_MISMATCH = 0.2
# rho as a share of the chord.
_SIZES = (0.015, 0.05, 0.2)


def chord_jobs(
    event: Event, host: Model, moments: Sequence[Moment], free: Sequence[str]
) -> Iterator[Job]:
    ranked = sorted(moments, key=lambda moment: -moment.weight)
    pairs = [
        (one, other)
        for one, other in itertools.combinations(ranked, 2)
        if (one.last < other.first or other.last < one.first)
        and abs(one.time - other.time) < _LONGEST * host["tE"]
    ]
    pairs.sort(key=lambda pair: -pair[0].weight * pair[1].weight)
    for pair, q in itertools.product(pairs[:_PAIRS], _MASS_RATIOS):
        ends = [source_position(event, host, moment.time) for moment in pair]
        yield Job(_try_chords, (host, [(end.real, end.imag) for end in ends], q, free))


def _try_chords(
    trials: Trials, host: Model, ends: Sequence[Sequence[float]], q: float, free: Sequence[str]
) -> list[Trial]:
    """The path is moved onto the chord. The fit then moves the star back, by s and alpha."""
    first, second = (complex(*end) for end in ends)
    u, angle = cmath.polar((first + second) / 2)
    screen, fits = Screen(trials.event), []
    for s, alpha in ((separation_for(u), -angle), (separation_for(-u), math.pi - angle)):
        start, chord = (z * cmath.exp(1j * alpha) for z in (first, second - first))
        for entry in _entries(Lens(s, q), start, chord):
            model = moved_by(host | {"s": s, "q": q, "alpha": alpha}, entry - start)
            sized = screen.best([model | {"rho": size * abs(chord)} for size in _SIZES])
            fits.append(anchored_fit(trials, sized, free, _EVALUATIONS))
    return fits


def _entries(lens: Lens, near: complex, chord: complex) -> list[complex]:
    """Return points of the caustics near `near` from which `chord` ends on a caustic again."""
    z = np.concatenate([curve.x + 1j * curve.y for curve in lens.caustics(points=_POINTS)])
    z = z[np.abs(z - near) < max(abs(near) / 2, abs(chord))]
    if not z.size:
        return []
    misses = np.abs(z[:, np.newaxis] + chord - z).min(axis=1)
    entries: list[complex] = []
    while len(entries) < _CHORDS and misses.min() < _MISMATCH * abs(chord):
        entries.append(complex(z[misses.argmin()]))
        misses[np.abs(z - entries[-1]) < abs(chord) / 2] = np.inf
    return entries
