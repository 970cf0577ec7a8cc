"""Times several calls in turn, so that a change in the machine's load touches all alike."""

import gc
import itertools
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from bench.settings import Settings

# Takes the factor by which to multiply s.
Call = Callable[[float], Any]

NUDGE = 1e-9  # enough to defeat a cache, too little to change the work
TURN_SECONDS = 0.01  # a short call is repeated for this long in each round
RACE_SECONDS = 1.5
FEWEST_ROUNDS, MOST_ROUNDS = 3, 30
STEADY_SECONDS = 1.5  # a round this long averages out the noise, so two suffice


@dataclass(frozen=True)
class Timing:
    seconds: float  # per call, in the best round
    value: Any  # what the call returned at the exact s


# Times a call at each of some factors.
Turn = Callable[[Sequence[float]], Timing]


def take_turn(
    call: Call, factors: Sequence[float], clock: Callable[[], float] = time.perf_counter
) -> Timing:
    gc.disable()
    try:
        start = clock()
        for factor in factors:
            value = call(factor)
        return Timing((clock() - start) / len(factors), value)
    finally:
        gc.enable()


def rounds_for(round_seconds: float, seconds: float = RACE_SECONDS) -> int:
    return min(max(int(seconds / round_seconds), FEWEST_ROUNDS), MOST_ROUNDS)


def race(calls: Sequence[Call], settings: Settings) -> list[Timing]:
    """Gives every call the same number of rounds, and a new s each time that it is called."""
    return race_turns([partial(take_turn, call) for call in calls], settings, RACE_SECONDS)


def race_turns(turns: Sequence[Turn], settings: Settings, race_seconds: float) -> list[Timing]:
    first = [turn([1.0]) for turn in turns]
    round_seconds = sum(max(timing.seconds, TURN_SECONDS) for timing in first)
    rounds = rounds_for(round_seconds, race_seconds)
    if settings.quick or round_seconds > STEADY_SECONDS:
        rounds = 2

    nudges = (1 + NUDGE * step for step in itertools.count(1))
    best = [timing.seconds for timing in first]
    for _ in range(rounds - 1):
        for i, turn in enumerate(turns):
            factors = list(itertools.islice(nudges, math.ceil(TURN_SECONDS / best[i])))
            best[i] = min(best[i], turn(factors).seconds)
    return [Timing(seconds, timing.value) for seconds, timing in zip(best, first, strict=True)]


def median_pair(first: Call, second: Call, settings: Settings) -> tuple[float, float]:
    """The two times of the round whose ratio is the median.

    For threads, best rounds would mislead: two cores are less often at their best than one is.
    """
    seconds = take_turn(first, [1.0]).seconds
    rounds = rounds_for(max(seconds, TURN_SECONDS))
    factors = [1 + NUDGE * step for step in range(math.ceil(TURN_SECONDS / seconds))]
    pairs = [
        (take_turn(first, factors).seconds, take_turn(second, factors).seconds)
        for _ in range(1 if settings.quick else rounds)
    ]
    return sorted(pairs, key=lambda pair: pair[0] / pair[1])[len(pairs) // 2]
