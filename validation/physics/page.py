"""What docs/validation.md keeps of a run: a row for each group, and the blocks that it names."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from bench.report import read_block, replace_block, table

from .findings import Check, Findings, Setup, brief

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs" / "validation.md"
SPARE_FIGURES = ROOT / "build" / "validation"  # for those that the page does not show

Group = Callable[[Setup, Findings], None]


def summary_row(name: str, group: Group, checks: Sequence[Check]) -> list[str]:
    """The first line of the group's module says what it compares. All its checks have passed."""
    subject = (inspect.getdoc(inspect.getmodule(group)) or "").partition("\n")[0].rstrip(".")
    worst = max((each.worst / each.limit for each in checks if each.limit), default=0)
    return [f"`{name}`: {subject}", f"{sum(each.cases for each in checks):,}", brief(worst)]


def refresh(groups: Mapping[str, Group], results: Mapping[str, Findings]) -> None:
    """A group that was not run keeps its row."""
    kept = re.findall(
        r"^\| (`(.+?)`.*?) +\| +(\S+) \| +(\S+) \|$", read_block(PAGE, "summary"), re.M
    )
    rows = {name: [title, cases, worst] for title, name, cases, worst in kept}
    for name, findings in results.items():
        rows[name] = summary_row(name, groups[name], findings.checks)
        for block, text in (findings.tables | findings.summaries).items():
            replace_block(PAGE, block, text)
        for stem, figure in findings.figures.items():
            file = f"validation-{stem}.png"
            shown = f"(figures/{file})" in PAGE.read_text(encoding="utf-8")
            folder = PAGE.parent / "figures" if shown else SPARE_FIGURES
            folder.mkdir(parents=True, exist_ok=True)
            figure.savefig(folder / file, dpi=110)
    ordered = [rows[name] for name in groups if name in rows]
    replace_block(PAGE, "summary", table(["Group", "Cases", "Worst over limit"], ordered))
