"""Two processes, one for each commit, take turns at the same work."""

import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import aelens
from bench import report
from bench.against.commit import start_process
from bench.against.work import BIG_SOURCES, U1, Family, Recipe
from bench.settings import Settings
from bench.timing import Call, Timing, race_turns, take_turn

# Less than against a peer, as there are some 300 races.
RACE_SECONDS = 0.25

_prepared: list[Call] = []  # in a process that does the work


def prepare(recipe: Recipe) -> None:
    _prepared[:] = [recipe()]


def time_prepared(factors: Sequence[float]) -> Timing:
    """The clock is the processor's, which other programs disturb less."""
    return Timing(take_turn(_prepared[0], factors, time.process_time).seconds, None)


def take_remote_turn(process: Executor, factors: Sequence[float]) -> Timing:
    return process.submit(time_prepared, factors).result()


@dataclass(frozen=True)
class Times:
    then: float
    now: float

    @property
    def gain(self) -> float:
        return self.then / self.now


def measure(recipe: Recipe, processes: Sequence[Executor], settings: Settings) -> Times:
    for process in processes:
        process.submit(prepare, recipe).result()
    turns = [partial(take_remote_turn, process) for process in processes]
    then, now = race_turns(turns, settings, RACE_SECONDS)
    return Times(then.seconds, now.seconds)


def summarise(work: str, by_curve: dict[str, Times]) -> list[str]:
    times = by_curve.values()
    mean = Times(geometric_mean(t.then for t in times), geometric_mean(t.now for t in times))
    worst = min(by_curve, key=lambda name: by_curve[name].gain)
    gains = [report.ratio(each.gain) for each in (mean, by_curve[worst])]
    return [work, report.duration(mean.then), report.duration(mean.now), *gains, worst]


def compare(families: Sequence[Family], other: Path, settings: Settings) -> Iterator[str]:
    """Yield a table of gains for each family, and then their geometric means."""
    summary = []
    own = Path(aelens.__file__).parents[1]
    with start_process(other) as then, start_process(own) as now:
        for family in families:
            times = {
                name: {kind: measure(r, (then, now), settings) for kind, r in recipes.items()}
                for name, recipes in family.recipes.items()
            }
            kinds = list(next(iter(times.values())))
            rows = [[n, *(report.ratio(t.gain) for t in row.values())] for n, row in times.items()]
            yield report.table([family.title, *kinds], rows)
            for kind in kinds:
                by_curve = {name: row[kind] for name, row in times.items()}
                summary.append(summarise(f"{family.title}: {kind}", by_curve))
                if kind == f"u1 = {U1}" and by_curve.keys() >= set(BIG_SOURCES):
                    big = {name: by_curve[name] for name in BIG_SOURCES}
                    summary.append(summarise(f"{' and '.join(big)}: {kind}", big))
    yield report.table(["Work", "Then", "Now", "Gain", "Least gain", "On"], summary)
