"""What a group of checks is given, and what it hands back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from bench.report import scientific, table

from .masses import Positions, as_scenes
from .native import Native


class Setup(NamedTuple):
    native: Native
    quick: bool
    seed: int


class Check(NamedTuple):
    claim: str
    cases: int
    worst: float
    limit: float
    where: str

    @property
    def passed(self) -> bool:
        return self.worst <= self.limit  # false for a NaN


@dataclass
class Findings:
    checks: list[Check] = field(default_factory=list)
    tables: dict[str, str] = field(default_factory=dict)
    summaries: dict[str, str] = field(default_factory=dict)  # the page's short forms of tables
    figures: dict[str, Figure] = field(default_factory=dict)

    def check(
        self, claim: str, deviations: ArrayLike, limit: float, positions: Positions | None = None
    ) -> None:
        """No deviation may pass the limit. `positions` go with the last axis, to name the worst."""
        sizes = np.abs(np.atleast_1d(deviations)).astype(float)
        if sizes.size == 0:
            self.checks.append(Check(claim, 0, np.nan, limit, ""))
            return
        index = np.unravel_index(np.argmax(sizes), sizes.shape)  # a NaN counts as the largest
        where = f"case {tuple(map(int, index))}"
        if positions is not None:
            where += f", {as_scenes(positions)[int(index[-1])]}"
        self.checks.append(Check(claim, sizes.size, float(sizes[index]), limit, where))

    def new_figure(self, name: str, columns: int, height: float, rows: int = 1, **grid: Any) -> Any:
        self.figures[name] = Figure(figsize=(9.6, height), layout="constrained")
        return self.figures[name].subplots(rows, columns, **grid)


def brief(value: float) -> str:
    """Two significant digits."""
    return f"{value:.2g}" if value == 0 or 0.01 <= value < 99.5 else scientific(value, 1)


def check_table(checks: Sequence[Check]) -> str:
    rows = [
        (each.claim, f"{each.cases:,}", brief(each.worst), brief(each.limit).replace(".0e", "e"))
        for each in checks
    ]
    return table(("Check", "Cases", "Worst", "Limit"), rows)
