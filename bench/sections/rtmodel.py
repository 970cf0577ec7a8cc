"""The same fits from each of RTModel's stages, as it is published and built on aelens."""

import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from bench import report
from bench.rtmodel import fits, programs
from bench.settings import Settings


class Sample(NamedTuple):
    """RTModel's own fits make six descents of up to 50 steps. VBMicrolensing takes a minute for
    that with two masses, and half an hour with three, so both engines make fewer there."""

    fits: int
    descents: int = 6
    steps: int = 50


class Stage(NamedTuple):
    code: str
    name: str
    full: Sample
    quick: Sample


STAGES = [
    Stage("PS", "one mass", Sample(12), Sample(6)),
    Stage("PX", "with parallax", Sample(8), Sample(4)),
    Stage("BS", "two sources", Sample(12), Sample(6)),
    Stage("BO", "with xallarap", Sample(2), Sample(2)),
    Stage("LS", "two masses", Sample(8, 2), Sample(3, 1)),
    Stage("LX", "with parallax", Sample(3, 2), Sample(1, 1)),
    Stage("LO", "with an orbit", Sample(2, 2), Sample(1, 1)),
    Stage("TS", "three masses", Sample(2, 1, 8), Sample(1, 1, 2)),
    Stage("TO", "with an orbit", Sample(1, 1, 4), Sample(1, 1, 1)),
]
GROUPS = {"P": "one source and mass", "B": "two sources", "L": "two masses", "T": "three masses"}

Pair = tuple[fits.Fit, fits.Fit]  # as published, and on aelens


def time_stage(code: str, sample: Sample, event: Path, engines: list[Path]) -> list[Pair]:
    """The fits are evenly spread over the stage's starts."""
    count = len(fits.read_starts(event, code))
    pairs = []
    for k in range(sample.fits):
        name = f"{code}{(2 * k + 1) * count // (2 * sample.fits):04}"
        theirs, ours = (fits.run_fit(e, event, name, *sample[1:]) for e in engines)
        for fit, end in ((theirs, "as published"), (ours, "on aelens")):
            print(f"{name}: chi2 {fit.chi2:.1f} in {fit.seconds:.2f} s {end}", file=sys.stderr)
        pairs.append((theirs, ours))
    return pairs


def gain(pairs: list[Pair]) -> str:
    return report.ratio(geometric_mean(theirs.seconds / ours.seconds for theirs, ours in pairs))


def run(settings: Settings) -> str:
    engines = [programs.published(), programs.on_aelens()]
    rows = []
    groups: dict[str, list[Pair]] = {letter: [] for letter in GROUPS}
    with tempfile.TemporaryDirectory() as scratch:
        event = programs.unpack_event("event001done", Path(scratch))
        fits.add_triple_starts(event, engines[0])
        for code, name, full, quick in STAGES:
            sample = quick if settings.quick else full
            pairs = time_stage(code, sample, event, engines)
            groups[code[0]] += pairs
            sides = list(zip(*pairs, strict=True))
            times = [geometric_mean(fit.seconds for fit in side) for side in sides]
            least = [f"{min(fit.chi2 for fit in side):.0f}" for side in sides]
            sizes = map(str, sample)
            rows.append(
                [f"{code}, {name}", *sizes, *map(report.duration, times), gain(pairs), *least]
            )
    header = ["Stage", "Fits", "Descents", "Steps", "VBM", "aelens", "Gain"]
    table = report.table([*header, "Least chi2, VBM", "aelens"], rows)
    means = ", ".join(f"{gain(groups[letter])} for {name}" for letter, name in GROUPS.items())
    return (
        f"RTModel {programs.VERSION} on its event001: CPU time of a fit, as geometric means.\n\n"
        f"{table}\n\nTimes faster over all fits: {means}."
    )
