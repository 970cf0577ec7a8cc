"""How often `find_models` reaches the chi2 of the true model, and in what time."""

import sys
import time
from collections.abc import Iterable
from itertools import islice
from statistics import median

import aelens
from bench import report
from bench.finding import published, simulated
from bench.settings import Settings

# An event is found if the best model's chi2 is at most this far above the true one's.
MARGIN = 3.0
# The method was tuned on seeds below 100. Whoever tunes it on these must choose others.
PLANETS, BINARIES = range(1000, 1032), range(1000, 1012)


def measure(case: simulated.Case) -> tuple[bool, float]:
    """Return whether the event is found, and the CPU time. Each gets a line as it ends."""
    start = time.process_time()
    found = aelens.find_models(case.event, workers=1, progress=False)
    seconds, excess = time.process_time() - start, found[0].chi2 - case.target
    print(
        f"{case.name}: chi2 {found[0].chi2:.1f} ({excess:+.1f}), {len(found)} models, "
        f"{found.preferred}, {seconds:.0f} s{'' if excess <= MARGIN else ', MISSED'}",
        file=sys.stderr,
        flush=True,
    )
    return excess <= MARGIN, seconds


def summarise(title: str, cases: Iterable[simulated.Case]) -> list[str]:
    results = list(map(measure, cases))
    if not results:
        return [title, "no ../shared", "", ""]
    found, seconds = zip(*results, strict=True)
    times = [f"{value:.0f} s" for value in (median(seconds), max(seconds))]
    return [title, f"{sum(found)} of {len(found)}", *times]


def run(settings: Settings) -> str:
    count = 1 if settings.quick else None
    rows = [
        summarise("Published and data challenge", list(published.cases())[:count]),
        summarise(
            "Its other planets, with made-up noise", islice(published.challenge_models(), count)
        ),
        summarise("Simulated Roman planets", map(simulated.roman_planet, PLANETS[:count])),
        summarise("Simulated stellar binaries", map(simulated.stellar_binary, BINARIES[:count])),
    ]
    return report.table(["Events", "Found", "Median CPU time", "Longest"], rows)
