"""Time per epoch and peak memory against the number of epochs.

The curve `equal_mass` is sampled ever more densely, at the default tolerance. The peak is of
resident memory, and includes Python and NumPy.
"""

import multiprocessing
import re
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from bench import report
from bench.codes import aelens_curve
from bench.curves import Curve, all_curves
from bench.settings import Settings
from bench.timing import race, take_turn

COUNTS = [10**power for power in range(3, 8)]
MEGABYTE = 1e6


def resident_bytes(field: str) -> int:
    status = Path("/proc/self/status").read_text()
    return 1024 * int(re.findall(rf"{field}:\s*(\d+) kB", status)[0])


def megabytes(size: int) -> str:
    return f"{max(size, 0) / MEGABYTE:.1f} MB"


def measure(count: int, settings: Settings) -> tuple[list[str], int]:
    """The row of the table, and the bytes that the call adds to its arrays."""
    template = all_curves()["equal_mass"]
    aelens_curve(template, settings)(1.0)  # brings the library's code into memory
    t = np.linspace(template.t[0], template.t[-1], count)
    call = aelens_curve(Curve(template.name, template.model, t), settings)

    before = resident_bytes("VmRSS")
    result = take_turn(call, [1.0]).value
    peak = resident_bytes("VmHWM")
    (timing,) = race([call], settings)
    sizes = [t.nbytes + result.nbytes, peak, peak - before - result.nbytes]
    return [f"{count:,}", report.duration(timing.seconds / count), *map(megabytes, sizes)], sizes[2]


def run(settings: Settings) -> report.Summarised:
    counts, results = COUNTS[:3] if settings.quick else COUNTS, []
    for count in counts:
        # A new process has its own peak.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            results.append(pool.submit(measure, count, settings).result())
    rows, added = zip(*results, strict=True)
    header = ["Epochs", "Per epoch", "t and A", "Peak of the process", "Added by the call, less A"]
    return report.Summarised(
        report.table(header, rows),
        f"Up to {counts[-1]:,} epochs, a call needs {megabytes(max(added))} beyond its arrays.",
    )
