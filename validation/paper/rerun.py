"""Rerun the paper's results, print the tables, and refresh what docs/polynomials.md shows of them.

A wrong root gives a nonzero exit status and leaves the page as it was. A time never fails the run.
"""

import argparse
import inspect
import re
import subprocess
import sys
from pathlib import Path

from paper_plots import draw
from paper_records import measure
from paper_tables import TABLES

DOCS = Path(__file__).resolve().parents[2] / "docs"
SPARE_FIGURES = DOCS.parent / "build" / "validation"  # for those that the page does not show


def fill(page: str, name: str, text: str) -> str:
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    page, count = re.subn(f"(?s){begin}.*?{end}", lambda _: f"{begin}\n\n{text}\n\n{end}", page)
    if count != page.count(begin):
        sys.exit(f"docs/polynomials.md lacks the line {end} after {begin}")
    return page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the built paper_results")
    parser.add_argument("--no-docs", action="store_true", help="leave the page and plots alone")
    arguments = parser.parse_args()
    try:
        data = measure(arguments.program.resolve())
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"The rerun of the paper failed: {error}")

    tables = {table.__name__: table(data) for table in TABLES}
    for table, text in zip(TABLES, tables.values(), strict=True):
        print(f"## {table.__name__}\n\n{inspect.getdoc(table)}\n\n{text}\n")
    if not arguments.no_docs:
        path = DOCS / "polynomials.md"
        page = path.read_text(encoding="utf-8")
        for name, text in tables.items():
            page = fill(page, name, text)
        for name, figure in draw(data).items():
            folder = DOCS / "figures" if f"(figures/{name})" in page else SPARE_FIGURES
            folder.mkdir(parents=True, exist_ok=True)
            figure.savefig(folder / name, dpi=100, metadata={"Software": None})
        path.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
