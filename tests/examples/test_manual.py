"""The manual's links lead somewhere, and its lists are whole."""

import re
from pathlib import Path

import pytest

import aelens

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
README = ROOT / "README.md"
PAGES = sorted(DOCS.glob("*.md"))


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [README, *PAGES], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_of(target), f"{path}#{anchor}"


def test_the_readme_links_to_every_page():
    assert [page.name for page in PAGES if f"(docs/{page.name})" not in prose_of(README)] == []


def test_every_task_is_listed():
    listed = set(re.findall(r"^\| `\./dev (\w+)", prose_of(DOCS / "development.md"), re.MULTILINE))
    assert listed == {script.stem for script in (ROOT / "scripts" / "tasks").glob("*.sh")}


def test_every_python_name_is_listed():
    words = set(re.findall(r"\w+", (DOCS / "python.md").read_text("utf-8")))
    assert set(aelens.__all__) - words == set()
