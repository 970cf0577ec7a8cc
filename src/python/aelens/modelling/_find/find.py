"""Checks an event, runs the searches, and gathers what they find."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ... import _core
from ..._photometry import Path
from ..._status import warn
from .._event import Event, as_event
from .._fit import import_solver
from .._grid import GridCell, GridResult, file
from .._grid.cores import unbound, usable_cores
from .._grid.refine import warn_of_faults
from .._grid.search import warn_of_failed_cells
from .._grid.stages import Progress, check_workers, open_stages
from .._grid.stops import interruption
from . import cells
from .anomalies import SIGNIFICANT
from .finals import final_models, result_of
from .result import FoundModels
from .single import PARALLAX, has_parallax, is_upside_down, single_lens
from .sources import MOST_FREE, two_sources
from .survey import Survey, anomalies_of
from .tournament import Tournament
from .verdict import judge

if TYPE_CHECKING:
    from concurrent.futures import Executor

# A century. Data sets further apart are on different scales, as MJD and JD - 2450000 are.
_LONGEST_SPAN = 36525.0


def find_models(
    event: Event | Iterable[Sequence[ArrayLike]],
    *,
    path: Path | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: Progress = True,
) -> FoundModels:
    """Find the binary lenses that fit an event, with no guess. It needs SciPy.

    Return a sequence of distinct `ModelFit`s, the best first, with the close and wide and the inner
    and outer solutions. Beside them are the `single_lens`, the best `two_sources`, and a `verdict`
    on which the data call for. If the event has a `Parallax`, every model fits piEN and piEE, with
    both signs of u0. The result does not depend on the workers.

    Parameters
    ----------
    event
        An `Event`, or the list of data sets for one. Only its photometry is used.
    path
        A file to which the search is saved as it goes. If it exists, the search resumes.
    executor, workers
        As in `grid_search`, but one worker is this process itself. Further ones may import the
        main script, which therefore needs `if __name__ == "__main__":`.
    progress
        True shows a line for each stage on standard error, and False nothing. A function is called
        with (done, total) of the present stage, and may raise an exception to stop the search.
    """
    check_workers(executor, workers)
    try:
        event = as_event(event)
        if not event.data:
            raise ValueError("find_models needs photometry, but the event has only astrometry")
        event = event._with_data(event.data, astrometry=False)
        check_event(event)
        found = _find(event, path, executor, workers, progress)
    except KeyboardInterrupt:
        raise interruption(path) from None
    warn_of_faults(event, [found.best, *found, found.single_lens, found.two_sources])
    return found


def check_event(event: Event) -> None:
    import_solver()
    if given := {"flux_ratio", "u1_2", "bands_2"} & {
        name for own in event._settings for name in own
    }:
        raise ValueError(
            f"most of the models have one source, so the Event must not have {min(given)}"
        )
    event._check_size((*MOST_FREE, *PARALLAX) if has_parallax(event) else MOST_FREE)
    early = min(range(len(event.data)), key=lambda i: event.data[i].t.min())
    late = max(range(len(event.data)), key=lambda i: event.data[i].t.max())
    first, last = event.data[early].t.min(), event.data[late].t.max()
    if last - first > _LONGEST_SPAN:
        raise ValueError(
            f"the times must be days on one scale, but data set {early} has {first:.10g} and "
            f"data set {late} has {last:.10g}"
        )
    if all(np.ptp(data.t) == 0 or np.ptp(data.flux) == 0 for data in event.data):
        raise ValueError("there is no light curve: no data set varies in both time and flux")


def _find(
    event: Event,
    path: Path | None,
    executor: Executor | None,
    workers: int | None,
    progress: Progress,
) -> FoundModels:
    header = _header(event)
    with open_stages(executor, _processes(workers), progress, path, header) as stages:
        survey = Survey(event)
        if is_upside_down(survey.fine):
            warn("the flux falls rather than rises: are magnitudes given as fluxes?", UserWarning)
        single = result_of(event, *single_lens(survey.fine, survey.point))
        sources = two_sources(stages, event, survey)
        binaries = final_models(event, Tournament(stages, event, survey), single)
    grid = GridResult(header, [_on_all_data(event, cell) for cell in stages.cells.values()])
    grid.refined = binaries
    warn_of_failed_cells(grid)
    kind, verdict = judge(event, binaries[0], single, sources)
    anomalies = [a for a in anomalies_of(event, single.model) if abs(a.significance) > SIGNIFICANT]
    points = sum(data.t.size for data in event.data)
    return FoundModels(
        tuple(binaries), single, sources, kind, verdict, tuple(anomalies), points, grid=grid
    )


def _processes(workers: int | None) -> int:
    """Return how many to start. A worker of a `multiprocessing.Pool` may start none."""
    from multiprocessing import current_process

    with unbound():
        count = workers or (1 if current_process().daemon else usable_cores())
    return count if count > 1 else 0


def _header(event: Event) -> file.Header:
    return {
        "format": file.FIND_FORMAT,
        "version": file.VERSION,
        "aelens": _core.version(),
        "data_sha256": file.fingerprint(event),
        **cells.AXES,
        "start": {},
        "free": list(cells.FREE),
        "starts": cells.STARTS,
        "max_evaluations": cells.EVALUATIONS,
    }


def _on_all_data(event: Event, cell: GridCell) -> GridCell:
    if cell.error is not None:
        return cell
    found = event._linearise((), cell.model)
    return replace(cell, chi2=found.chi2, accurate=found.accurate)
