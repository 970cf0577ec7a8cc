"""The cores that a search may use.

Under OMP_PROC_BIND, loading OpenMP binds the main thread to the first of its places, and workers
inherit that binding. The places themselves still tell which cores the process was given.
"""

from __future__ import annotations

import ctypes
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from ... import _core

_BINDING_VARIABLES = ("OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY")


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def unbound() -> Iterator[None]:
    """Let this thread, and the workers that it starts meanwhile, run in all of OpenMP's places."""
    if not hasattr(os, "sched_setaffinity") or not any(map(os.environ.get, _BINDING_VARIABLES)):
        yield
        return
    before, places = os.sched_getaffinity(0), _places()
    if before in places:
        os.sched_setaffinity(0, set().union(*places))
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)


@cache
def _places() -> list[set[int]]:
    """Another package's copy of libgomp may have bound the thread first, so each copy is asked."""
    libraries = {_core.__file__}
    with suppress(OSError):
        maps = os.fsdecode(Path("/proc/self/maps").read_bytes())
        libraries.update(re.findall(r" (/.*/libgomp[^/\n]*)$", maps, re.MULTILINE))
    places = []
    for library in libraries:
        with suppress(OSError, AttributeError):  # as in a build without OpenMP
            runtime = ctypes.CDLL(library, os.RTLD_NOLOAD)
            for place in range(runtime.omp_get_num_places()):
                cores = (ctypes.c_int * runtime.omp_get_place_num_procs(place))()
                runtime.omp_get_place_proc_ids(place, cores)
                places.append(set(cores))
    return places
