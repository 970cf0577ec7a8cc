"""The Aberth-Ehrlich sweep's share of the core's peak arithmetic rate.

One sweep moves the five roots of the lens quintic in every lane. The peak is the measured rate of
twelve independent multiply-adds in the same build, which for `baseline` are not fused.
"""

import ctypes
import platform
import re
import subprocess
from pathlib import Path

import aelens
from bench import report
from bench.settings import ROOT, Settings
from bench.timing import race

MODULES = ROOT / "build" / "release" / "lib"
REPEATS = 20_000
GIGA = 1e9


def count_flops(module: Path) -> int:
    """Operations on each lane in one sweep, whose machine code has no loop."""
    command = ["objdump", "--disassemble=one_sweep", "--no-show-raw-insn", str(module)]
    code = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    if re.search(r"\t(j[a-z]+|call)\s", code):
        raise RuntimeError(f"one_sweep in {module} branches, so its operations cannot be counted")
    single = re.findall(r"\tv?(?:add|sub|mul|div|sqrt)pd\s", code)
    fused = re.findall(r"\tvfn?m(?:add|sub)\d+pd\s", code)
    return len(single) + 2 * len(fused)


def measure(isa: str, settings: Settings) -> list[str]:
    path = MODULES / f"libbench_{isa}.so"
    module = ctypes.CDLL(str(path))
    module.run_sweeps.restype = module.run_multiply_adds.restype = ctypes.c_double
    calls = [lambda _: module.run_sweeps(REPEATS), lambda _: module.run_multiply_adds(REPEATS)]
    sweeps, multiply_adds = race(calls, settings)
    if not sweeps.value < 1e-20:
        raise RuntimeError(f"the {isa} sweeps did not converge")

    lanes, flops = module.lane_count(), count_flops(path)
    rate = lanes * flops * REPEATS / sweeps.seconds
    peak = module.flops_per_round() * REPEATS / multiply_adds.seconds
    return [
        isa,
        str(lanes),
        report.duration(sweeps.seconds / REPEATS),
        str(flops),
        report.number(rate / GIGA),
        report.number(peak / GIGA),
        f"{rate / peak:.0%}",
    ]


def run(settings: Settings) -> report.Summarised | str:
    if platform.machine() != "x86_64":
        return "Skipped: operations are counted only in x86-64 code."
    rows = [measure(isa, settings) for isa in aelens.available_isas() if isa != "baseline8"]
    header = ["Build", "Lanes", "One sweep", "Flops per lane", "Gflop/s", "Peak Gflop/s", "Share"]
    shares = ", ".join(f"{row[-1]} with `{row[0]}`" for row in rows)
    return report.Summarised(
        report.table(header, rows),
        f"The root finder's sweep reaches this share of a core's peak arithmetic rate: {shares}.",
    )
