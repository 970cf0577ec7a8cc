"""Single fits of RTModel's event001, from the starts of the finished run that it ships."""

import math
import os
import subprocess
from pathlib import Path
from typing import NamedTuple


class Fit(NamedTuple):
    seconds: float  # of the process's own CPU time, which holds on a busy machine
    chi2: float  # the least that it found


def read_starts(event: Path, stage: str) -> list[list[str]]:
    header, *lines = (event / "InitCond" / f"InitCond{stage}.txt").read_text().splitlines()
    peaks, count = map(int, header.split())
    return [line.split() for line in lines[peaks : peaks + count]]


def write_starts(event: Path, stage: str, starts: list[list[str]]) -> None:
    lines = [f"0 {len(starts)}", *map(" ".join, starts), ""]
    (event / "InitCond" / f"InitCond{stage}.txt").write_text("\n".join(lines))


def add_triple_starts(event: Path, programs: Path) -> None:
    """RTModel's selector adds a planet to its best binary. The orbits' starts get the same ones."""
    write_starts(event, "TS", [])
    subprocess.run(
        [programs / "ModelSelector", event, "LS"], cwd=programs, capture_output=True, check=True
    )
    orbit = next(start for start in read_starts(event, "LO") if float(start[2]) > 0)
    planets = [start[7:] for start in read_starts(event, "TS")]
    write_starts(event, "TO", [[*orbit[:7], *planet, *orbit[7:]] for planet in planets])


def run_fit(programs: Path, event: Path, name: str, descents: int, steps: int) -> Fit:
    """Run the fit of a name such as LS0094 as RTModel does, with its log discarded."""
    (event / "ini" / "LevMar.ini").write_text(f"nfits = {descents}\nmaxsteps = {steps}\n")
    command: list[str | Path] = [programs / "LevMar", event, name, event]
    with subprocess.Popen(command, cwd=programs, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{programs / 'LevMar'} failed in {name}")
    results = event / "PreModels" / f"{name}.txt"
    lines = results.read_text().splitlines() if results.exists() else []
    values = [float(lines[k + 1].split()[-1]) for k, line in enumerate(lines) if name in line]
    chi2 = min((value for value in values if value > 0), default=math.nan)
    return Fit(usage.ru_utime + usage.ru_stime, chi2)
