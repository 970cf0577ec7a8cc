"""The outcome of a grid search."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Doubles
from ..._photometry import Path
from ..._status import printable
from .._event import Event, as_event
from .._fit import ModelFit
from . import file
from .cells import AXES, GridCell, Index
from .refine import finish, refine, without_threads
from .stages import Progress, check_workers, open_stages

if TYPE_CHECKING:
    from concurrent.futures import Executor


class GridResult:
    """The cells of a search, from `grid_search` or `GridResult.load`.

    Attributes
    ----------
    s, q, alpha
        The grid's axes.
    start, free
        The search's start, and the parameters that were refined in each cell.
    cells
        Every `GridCell` so far, by its index along those axes.
    refined
        What `refine` last returned, which `plot.chi2_map` marks. It is not saved.
    """

    def __init__(self, header: file.Header, cells: Iterable[GridCell]) -> None:
        self.s, self.q, self.alpha = (np.array(header[name], float) for name in AXES)
        self.start: dict[str, Any] = dict(header["start"])
        self.free: tuple[str, ...] = tuple(header["free"])
        self.cells: dict[Index, GridCell] = {cell.index: cell for cell in cells}
        self.refined: list[ModelFit] = []

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"refined": []} | state)  # which release 1.0 lacked

    @classmethod
    def load(cls, path: Path) -> GridResult:
        """Read a saved search, which may be unfinished or still running."""
        with open(path, "rb") as stream:
            header, cells, *_ = file.read(stream, printable(path))
        return cls(header, cells)

    @property
    def shape(self) -> Index:
        """The lengths of the axes."""
        return self.s.size, self.q.size, self.alpha.size

    @property
    def chi2(self) -> Doubles:
        """An array of the grid's shape, with NaN where a cell failed or has not run."""
        values = np.full(self.shape, np.nan)
        for index, cell in self.cells.items():
            values[index] = cell.chi2
        return values

    @property
    def failed(self) -> list[GridCell]:
        """The cells that failed, each with its `error`."""
        return [cell for _, cell in sorted(self.cells.items()) if cell.error is not None]

    def parameter(self, name: str) -> Doubles:
        """Return the best value of a parameter in each cell, as `chi2` is laid out."""
        values = np.full(self.shape, np.nan)
        for index, cell in self.cells.items():
            if cell.error is None:
                values[index] = cell.model[name]
        return values

    def best(self, count: int = 1) -> list[GridCell]:
        """Return up to `count` cells, from the lowest chi2 upwards."""
        if count < 0:
            raise ValueError("count must not be negative")
        finished = (cell for cell in self.cells.values() if cell.error is None)
        return sorted(finished, key=lambda cell: (cell.chi2, cell.index))[:count]

    def refine(
        self,
        event: Event | Iterable[Sequence[ArrayLike]],
        count: int = 10,
        *,
        threads: int | None = None,
        executor: Executor | None = None,
        workers: int | None = None,
        progress: Progress = False,
    ) -> list[ModelFit]:
        """Fit from the `count` best cells with s, q and alpha free too, and try minima nearby.

        Return up to `count` distinct solutions, the best first, with alpha from 0 to 2 pi. Cells
        with q = 0 are left out. `executor`, `workers` and `progress` are as in `grid_search`.
        Without the first two it runs in this process, with `threads` as in `light_curve`.
        """
        check_workers(executor, workers)
        event, free = as_event(event), tuple(dict.fromkeys((*AXES, *self.free)))
        options = {} if threads is None else {"threads": threads}
        in_trials = {"threads": 1} if executor is not None or workers else options
        models = [cell.model | in_trials for cell in self.best(count) if cell.model["q"]]
        with open_stages(executor, workers or 0, progress) as stages:
            trials = refine(stages, event, models, free)
        models = [without_threads(trial.model) | options for trial in trials[: 2 * count]]
        self.refined = finish(event, models, free)[:count]
        return list(self.refined)

    def __repr__(self) -> str:
        failed = len(self.failed)
        shape = " x ".join(map(str, self.shape))
        return f"<GridResult of {shape} cells: {len(self.cells) - failed} done, {failed} failed>"
