"""aelens against a peer on one task: times, true errors, and the ratio of their speeds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from numpy.typing import ArrayLike

from bench import report
from bench.curves import worst_error
from bench.timing import Timing


@dataclass(frozen=True)
class Outcome:
    seconds: float
    error: float  # the worst relative one


@dataclass(frozen=True)
class Comparison:
    name: str
    ours: Outcome
    peer: Outcome

    @property
    def ratio(self) -> float:
        return self.peer.seconds / self.ours.seconds


def compare(name: str, ours: Timing, peer: Timing, truth: ArrayLike) -> Comparison:
    return Comparison(
        name,
        Outcome(ours.seconds, worst_error(ours.value, truth)),
        Outcome(peer.seconds, worst_error(peer.value, truth)),
    )


def combine(outcomes: Sequence[Outcome]) -> Outcome:
    """The geometric mean of the times, and the worst of the errors."""
    return Outcome(geometric_mean(o.seconds for o in outcomes), max(o.error for o in outcomes))


def overall(name: str, comparisons: Sequence[Comparison]) -> Comparison:
    ours, peer = [c.ours for c in comparisons], [c.peer for c in comparisons]
    return Comparison(name, combine(ours), combine(peer))


def mean_ratio(comparisons: Iterable[Comparison]) -> float:
    return geometric_mean(comparison.ratio for comparison in comparisons)


def tabulate(
    comparisons: Sequence[Comparison],
    title: str = "Curve",
    peer: str = "VBM",
    more_columns: Mapping[str, Sequence[str]] | None = None,
) -> str:
    """A row for each comparison, and one with the geometric mean of the ratios."""
    header = [title, "aelens", "Worst error", peer, "Worst error", "Ratio"]
    rows = [[c.name, *cells(c.ours), *cells(c.peer), report.ratio(c.ratio)] for c in comparisons]
    rows.append(["Geometric mean", "", "", "", "", report.ratio(mean_ratio(comparisons))])
    for heading, column in (more_columns or {}).items():
        header.append(heading)
        for row, cell in zip(rows, column, strict=True):
            row.append(cell)
    return report.table(header, rows)


def cells(outcome: Outcome) -> list[str]:
    return [report.duration(outcome.seconds), report.scientific(outcome.error, decimals=1)]
