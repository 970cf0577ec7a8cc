"""Time per epoch and peak memory against the number of epochs."""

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


def measure(count: int, settings: Settings) -> list[str]:
    template = all_curves()["equal_mass"]
    aelens_curve(template, settings)(1.0)  # brings the library's code into memory
    t = np.linspace(template.t[0], template.t[-1], count)
    call = aelens_curve(Curve(template.name, template.model, t), settings)

    before = resident_bytes("VmRSS")
    result = take_turn(call, [1.0]).value
    peak = resident_bytes("VmHWM")
    (timing,) = race([call], settings)
    sizes = [t.nbytes + result.nbytes, peak, peak - before - result.nbytes]
    return [
        f"{count:,}",
        report.duration(timing.seconds / count),
        *(f"{max(size, 0) / MEGABYTE:.1f} MB" for size in sizes),
    ]


def run(settings: Settings) -> str:
    rows = []
    for count in COUNTS[:3] if settings.quick else COUNTS:
        # A new process has its own peak.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            rows.append(pool.submit(measure, count, settings).result())
    header = ["Epochs", "Per epoch", "t and A", "Peak of the process", "Added by the call, less A"]
    return report.table(header, rows)
