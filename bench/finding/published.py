"""Real events and those of Roman's data challenge, where ../shared has them."""

from collections.abc import Iterator

import numpy as np

import aelens
from bench import roman
from bench.curves import all_curves
from bench.finding.simulated import Case, seen_by_roman

EVENTS = ("ob03235", "ob05390", "mb07192")
DIFFERENCE_FLUX = "OB03235_MOA.tbl.txt"


def cases() -> Iterator[Case]:
    if not roman.FOLDER.is_dir():
        return
    for name in EVENTS:
        paths = sorted((roman.FOLDER.parent / name).iterdir())
        data = [
            aelens.read_photometry(p, "flux" if p.name == DIFFERENCE_FLUX else "mag") for p in paths
        ]
        yield case(name, aelens.Event(data), all_curves()[name].model)
    for curve in roman.all_curves():
        if curve.name in roman.photometry():
            yield case(
                f"Roman {curve.name}", aelens.Event(roman.photometry()[curve.name]), curve.model
            )


def challenge_models() -> Iterator[Case]:
    """The planets that come without photometry get the first random noise that shows them."""
    if not roman.FOLDER.is_dir():
        return
    for curve in roman.all_curves():
        if curve.name not in roman.photometry():
            rng, name = np.random.default_rng([3, int(curve.name)]), f"Roman {curve.name}"
            trials = (seen_by_roman(rng, name, curve.t, curve.model) for _ in range(100))
            yield next(filter(None, trials))


def case(name: str, event: aelens.Event, model: dict[str, float]) -> Case:
    return Case(name, event, event.chi2(**model), model)
