"""Markdown for the terminal and for docs/performance.md."""

import math
import os
import platform
import re
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import aelens
from bench import curves
from bench.settings import Settings


class Summarised(NamedTuple):
    """What a section returns if its tables are too long for the page."""

    tables: str
    summary: str


def number(value: float) -> str:
    """Three significant digits, without an exponent."""
    decimals = 0 if value >= 99.95 else 1 if value >= 9.995 else 2
    return f"{value:.{decimals}f}"


def ratio(value: float) -> str:
    """Two significant digits, as the noise of timing allows no more."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:.{max(1 - math.floor(math.log10(rounded)), 0)}f}"


def ratio_range(values: Sequence[float]) -> str:
    return f"{ratio(min(values))} to {ratio(max(values))}"


def scientific(value: float, decimals: int = 0) -> str:
    return re.sub(r"e\+?(-?)0?", r"e\1", f"{value:.{decimals}e}")


def duration(seconds: float) -> str:
    units = {"s": 1.0, "ms": 1e-3, "µs": 1e-6}
    unit, size = next((item for item in units.items() if seconds >= item[1]), ("ns", 1e-9))
    return f"{number(seconds / size)} {unit}"


def describe_case(rel_tol: float, u1: float) -> str:
    return f"rel_tol {scientific(rel_tol)}, {f'u1 = {u1}' if u1 else 'uniform'}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The first column is set to the left and the others to the right."""
    lines = [header, *rows]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])

    def render(line: Sequence[str]) -> str:
        cells = [line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]
        return f"| {' | '.join(cells)} |"

    return "\n".join(map(render, lines))


def describe_cpu() -> str:
    path = Path("/proc/cpuinfo")
    text = path.read_text() if path.exists() else ""
    fields = dict(re.findall(r"^(.+?)\s*: (.*)$", text, re.MULTILINE))
    if "model name" not in fields or "cpu family" not in fields:
        return platform.machine()
    return f"{fields['model name']} (family {fields['cpu family']}, model {fields['model']})"


def describe_setup(settings: Settings) -> str:
    if curves.REFERENCE_FOLDER.is_dir():
        truth = "the reference curves' own epochs; errors are against their values"
    else:
        truth = (
            "evenly spaced, as there is no ../shared; errors are against aelens at rel_tol "
            + scientific(curves.TIGHT_TOLERANCE)
        )
    return (
        f"- CPU: {describe_cpu()}, {os.cpu_count()} cores; "
        f"instruction set `{settings.isa_in_use}`\n"
        f"- aelens {aelens.__version__}, VBMicrolensing {version('VBMicrolensing')} (VBM), "
        f"Python {platform.python_version()}\n"
        f"- Epochs: {truth}"
    )


def read_block(page: Path, name: str) -> str:
    """What lies between the page's lines <!-- name --> and <!-- /name -->, if it has them."""
    rest = page.read_text(encoding="utf-8").partition(f"<!-- {name} -->")[2]
    return rest.partition(f"<!-- /{name} -->")[0].strip()


def replace_block(page: Path, name: str, text: str) -> None:
    """Puts `text` between those lines. A page chooses what it shows, so it need not have them."""
    opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
    before, opened, rest = page.read_text(encoding="utf-8").partition(opening)
    _, closed, after = rest.partition(closing)
    if not opened:
        return
    if not closed:
        raise ValueError(f"{page} lacks the line {closing} after {opening}")
    page.write_text(f"{before}{opening}\n\n{text}\n\n{closing}{after}", encoding="utf-8")
