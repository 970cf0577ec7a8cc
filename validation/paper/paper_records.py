"""The measurements of paper_results, with those of numpy.roots added, and the paper's own."""

import json
import subprocess
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Record = dict[str, Any]

# Tables 1 and 2 of the paper. Its times are here in microseconds.
PAPER_SWEEPS = {3: 3, 4: 4, 5: 5, 6: 5, 7: 5, 8: 6, 9: 6, 10: 7, 50: 12, 100: 20, 200: 32, 300: 43}
TIMED_DEGREES = range(3, 16)
PAPER_TIMES = {
    "newton": [1730, 2260, 3560, 5230, 7720, 9430, 10340, 10810, 10920, 11630, 13170, 13920, 15810],
    "laguerre": [640, 790, 1350, 1930, 2860, 3470, 3810, 3990, 4030, 4290, 4830, 5190, 5840],
    "plain": [180, 230, 270, 540, 580, 670, 720, 1080, 1150, 1270, 1480, 2610, 3140],
}
ERROR_DEGREES = range(2, 16)


def paper_error(degree: int) -> float:
    """The paper's fit to its mean error."""
    return float(10 ** (-19.3 + 0.1 * degree))


def as_complex(parts: list[float]) -> NDArray[np.complex128]:
    return np.array(parts, dtype=np.float64).view(np.complex128)


class Records:
    """Measurements, by study, solver and degree."""

    def __init__(self, records: Iterable[Record]) -> None:
        self.records = list(records)

    def find(self, study: str, name: str | None = None) -> list[Record]:
        return [r for r in self.records if r["study"] == study and name in (None, r["name"])]

    def get(self, study: str, name: str, degree: int = 5) -> Record:
        """The fastest, of one that was repeated."""
        repeats = [r for r in self.find(study, name) if r["degree"] == degree]
        return min(repeats, key=lambda record: record.get("seconds", 0))

    def microseconds(self, study: str, name: str, degree: int = 5) -> float:
        return 1e6 * float(self.get(study, name, degree)["seconds"])

    def mean_error(self, name: str, degree: int, field: str = "errors") -> float:
        return float(np.mean(self.get("errors", name, degree)[field]))


def backward_error(highest_first: NDArray[Any], roots: NDArray[Any]) -> float:
    wide = roots.astype(np.clongdouble)
    scale = np.polyval(np.abs(highest_first), np.abs(wide))
    return float(np.max(np.abs(np.polyval(highest_first, wide)) / scale))


def time_numpy(polynomials: Record) -> Record:
    rows = as_complex(polynomials["coefficients"]).reshape(-1, polynomials["degree"] + 1)[:, ::-1]
    inputs = list(rows if rows.imag.any() else rows.real)
    best = np.inf
    for _ in range(3):
        start = time.thread_time()
        roots = [np.roots(row) for row in inputs]
        best = min(best, time.thread_time() - start)
    return {
        **polynomials,
        "name": "numpy",
        "seconds": best / len(inputs),
        "backward_error": max(map(backward_error, inputs, roots)),
    }


def numpy_error(expected: NDArray[np.complex128]) -> float:
    """The largest relative distance from a root to the nearest found one not yet taken."""
    found = list(np.roots(np.poly(expected)))
    distances = []
    for root in expected:
        nearest = found.pop(int(np.argmin(np.abs(np.array(found) - root))))
        distances.append(abs(nearest / root - 1))
    return float(max(distances))


def measure(program: Path) -> Records:
    """Raises CalledProcessError if one of the program's checks fails."""
    output = subprocess.run([program], stdout=subprocess.PIPE, check=True).stdout
    records = [json.loads(line) for line in output.splitlines()]
    records += [time_numpy(record) for record in records if record["name"] == "polynomials"]
    for record in records:
        if record["study"] == "degenerate":
            record["numpy"] = numpy_error(as_complex(record["roots"]))
    return Records(records)
