"""Checks a search's arguments, and runs the cells that its file lacks."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ... import _core
from ..._arrays import as_doubles
from ..._companions import PARAMETERS
from ..._light_curve import LARGEST_RADIANS
from ..._model import FURTHER_FIELDS, MODEL_FIELDS
from ..._parameters import TABLE
from ..._photometry import Path
from ..._status import warn
from ..._units import model_without_units
from .._event import Event, as_event, as_names
from .._fit import check_model, check_start, import_solver
from . import file
from .cells import AXES, Search, Task
from .cores import unbound, usable_cores
from .result import GridResult
from .stages import check_workers, open_stages
from .starts import single_lens_valley
from .stops import interruption

if TYPE_CHECKING:
    from concurrent.futures import Executor


def grid_search(
    event: Event | Iterable[Sequence[ArrayLike]],
    start: Mapping[str, Any],
    *,
    s: ArrayLike,
    q: ArrayLike,
    alpha: ArrayLike,
    free: Iterable[str] | None = None,
    starts: int = 3,
    max_evaluations: int = 30,
    path: Path | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: bool | Callable[[int, int], object] = True,
) -> GridResult:
    """Fit the other parameters of a binary lens in each cell of a grid over s, q and alpha.

    A cell that raises an exception is listed in the result's `failed`, and the search goes on.
    Ctrl-C and a failed write raise KeyboardInterrupt and OSError, which say how to resume.

    Parameters
    ----------
    event
        An `Event`, or the list of data sets for one.
    start
        Keywords of `light_curve`: the single-lens t0, u0 and tE, a guess of rho, and any other
        parameters and options. Its own s, q and alpha are not used, and each cell takes one thread.
    s, q, alpha
        The values along each axis; alpha is in radians.
    free
        The parameters to refine. By default all of the model's that `start` holds, except s, q,
        alpha, times of reference such as t0_kep, and a rho of 0.
    starts, max_evaluations
        The most fits in one cell, and the most evaluations of the model in one fit.
    path
        A file to which each cell is saved as it finishes. If it exists, the search resumes; a file
        from other data, another grid or another start raises ValueError, and is left as it is.
    executor
        Any `concurrent.futures` executor, such as mpi4py's `MPIPoolExecutor`. It is left open.
    workers
        Without an executor, the number of local processes. By default one for each usable core.
    progress
        True shows a line on standard error. A function is called with (done, total) after each cell
        is saved, and may raise an exception to stop the search.
    """
    check_workers(executor, workers)
    axes = {"s": s, "q": q, "alpha": alpha}
    try:
        event = as_event(event)
        header = _describe(event, start, axes, free, starts, max_evaluations)
        total = math.prod(len(header[name]) for name in AXES)
        with unbound():
            count = min(workers or usable_cores(), total)
        with open_stages(executor, count, progress, path, header) as stages:
            stages.run_cells(_shared_part(event, header), cell_tasks(header), total)
    except KeyboardInterrupt:
        raise interruption(path) from None
    result = GridResult(header, stages.cells.values())
    warn_of_failed_cells(result)
    inaccurate = sum(cell.error is None and not cell.accurate for cell in result.cells.values())
    if inaccurate:
        warn(f"the tolerance was not met in {inaccurate} cells; each cell's `accurate` tells which")
    return result


def _describe(
    event: Event,
    given: Mapping[str, Any],
    axes: dict[str, ArrayLike],
    free: Iterable[str] | None,
    starts: int,
    max_evaluations: int,
) -> file.Header:
    """Return the file's header, having raised any error that every cell would meet."""
    if operator.index(starts) < 1:
        raise ValueError("starts must be at least 1")
    check_model("start", given)
    import_solver()
    grid = {name: _axis(name, values) for name, values in axes.items()}
    unused = (*AXES, "threads")  # the executor's workers already fill the cores
    used = {name: value for name, value in given.items() if name not in unused}
    start = {n: _plain(n, v) for n, v in model_without_units(used).items() if v is not None}
    for name in ("t0", "u0", "tE", "rho"):
        if name not in start:
            raise ValueError(f"start must hold {name}")
    if free is None:
        fixed = {name for name in ("rho", "rho_2") if not start.get(name)}
        fixed |= {name for name in TABLE if TABLE[name].is_reference}
        fields = (*MODEL_FIELDS, *PARAMETERS, *FURTHER_FIELDS)
        free = [name for name in fields if name in start and name not in fixed]
    names = as_names(free)
    single_lens: dict[str, Any] = {**start, "s": 1.0, "q": 0.0, "alpha": 0.0, "threads": 1}
    check_start(names, {**single_lens, "q": min(grid["q"])}, max_evaluations)
    event._check_size(names)
    linearised = event._linearise(names, single_lens)
    if all(linearised.constant):
        raise ValueError(
            f"the start's magnification is constant over all the data: is t0 = {start['t0']:.10g} "
            f"on the scale of their times, such as {event.data[0].t[0]:.10g}?"
        )
    if fault := event._fault_in_free(names, start):  # no error, so that saved searches resume
        warn(fault, RuntimeWarning)
    event._warn_if_constant(linearised, single_lens["t0"])
    return {
        "format": file.FORMAT,
        "version": file.VERSION,
        "aelens": _core.version(),
        "data_sha256": file.fingerprint(event),
        **grid,
        "start": start,
        "free": list(names),
        "starts": int(starts),
        "max_evaluations": int(max_evaluations),
    }


def _axis(name: str, given: ArrayLike) -> list[float]:
    values = np.atleast_1d(as_doubles(name, given))
    if values.ndim != 1 or not values.size or not np.isfinite(values).all():
        raise ValueError(f"{name} must be a list of finite numbers, with at least one")
    if (name == "s" and values.min() <= 0) or (name == "q" and values.min() < 0):
        raise ValueError(f"{name} must hold plain values, not logarithms, but has {values.min()}")
    if name == "alpha" and np.abs(values).max() > LARGEST_RADIANS:
        raise ValueError(f"alpha must be in radians, but reaches {np.abs(values).max()}")
    if np.unique(values).size < values.size:
        raise ValueError(f"{name} holds a value twice")
    return list(values.tolist())


def _plain(name: str, value: object) -> object:
    """Return the value as a type that JSON holds."""
    if isinstance(value, (str, bool)):
        return value
    if isinstance(value, Real):
        return float(value)
    raise TypeError(
        f"{name} in start must be a number or a string, not {value!r:.80}; the Event takes what "
        "belongs to each data set"
    )


def _shared_part(event: Event, header: file.Header) -> Search:
    free = tuple(header["free"])
    valley = single_lens_valley(event, header["start"], free)
    return Search(event, valley, free, header["starts"], header["max_evaluations"])


def cell_tasks(header: file.Header) -> Iterator[Task]:
    for (i, s), (j, q), (k, alpha) in product(*(enumerate(header[name]) for name in AXES)):
        yield Task((i, j, k), s, q, alpha)


def warn_of_failed_cells(result: GridResult) -> None:
    failed = result.failed
    if failed:
        first = f"cell {failed[0].index}: {failed[0].error}"
        warn(f"{len(failed)} of {len(result.cells)} cells failed; {first}", RuntimeWarning)
