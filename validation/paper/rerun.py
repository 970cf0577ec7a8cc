"""Rerun the paper's results, print the tables, and refresh docs/polynomials.md and its plots.

A wrong root gives a nonzero exit status and leaves the page as it was. A time never fails the run.
"""

import argparse
import re
import subprocess
import sys
from pathlib import Path

from paper_plots import draw
from paper_records import measure
from paper_tables import TABLES

DOCS = Path(__file__).resolve().parents[2] / "docs"


def fill(page: str, name: str, text: str) -> str:
    begin, end = f"<!-- begin {name} -->", f"<!-- end {name} -->"
    page, count = re.subn(f"(?s){begin}.*?{end}", lambda _: f"{begin}\n\n{text}\n\n{end}", page)
    if count != 1:
        sys.exit(f"docs/polynomials.md must hold one {begin} and one {end}")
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
    for name, text in tables.items():
        print(f"{name}:\n{text}\n")
    if not arguments.no_docs:
        path = DOCS / "polynomials.md"
        page = path.read_text(encoding="utf-8")
        for name, text in tables.items():
            page = fill(page, name, text)
        draw(data, DOCS / "figures")
        path.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
