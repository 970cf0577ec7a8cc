"""What the benchmark and the validation write into their pages."""

import re
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

sys.path.insert(0, str(Path(__file__).parents[2]))

from bench import __main__ as bench_main
from bench import report
from bench.sections import DEFAULT_SECTIONS, OPTIONAL_SECTIONS
from validation.physics import closed_forms, identities, limits, page
from validation.physics.findings import Findings


def page_with(folder, *blocks, more=""):
    path = folder / "page.md"
    path.write_text(
        "".join(f"<!-- {name} -->\nstale\n<!-- /{name} -->\n" for name in blocks) + more
    )
    return path


def test_each_block_of_the_performance_page_has_a_section():
    blocks = re.findall(r"<!-- (\w+) -->", bench_main.PAGE.read_text(encoding="utf-8"))
    assert {"setup", "summary"} <= set(blocks) <= {"setup", *DEFAULT_SECTIONS, *OPTIONAL_SECTIONS}


def test_an_unclosed_block_is_an_error_and_loses_nothing(tmp_path):
    path = page_with(tmp_path, more="<!-- open -->\nprose")
    with pytest.raises(ValueError, match="lacks"):
        report.replace_block(path, "open", "figures")
    assert path.read_text().endswith("prose")


def test_the_benchmark_prints_all_and_writes_what_the_page_asks_for(tmp_path, monkeypatch, capsys):
    results = {"long": report.Summarised("rows", "gist"), "short": "whole", "new": "unasked"}
    for name, result in results.items():
        section = SimpleNamespace(run=lambda _, result=result: result)
        monkeypatch.setitem(sys.modules, f"bench.sections.{name}", section)
    path = page_with(tmp_path, "long", "short")
    monkeypatch.setattr(bench_main, "PAGE", path)
    monkeypatch.setattr(bench_main, "DEFAULT_SECTIONS", list(results))
    monkeypatch.setattr(sys, "argv", ["bench", "--write"])
    bench_main.main()
    assert {"rows", "gist", "whole", "unasked"} <= set(capsys.readouterr().out.split())
    assert re.sub("<.*>", "", path.read_text()).split() == ["gist", "whole"]


def checked(*deviations):
    findings = Findings()
    findings.check("Within 2", deviations, 2)
    findings.check("Exact", [0] * 1000, 0)
    return findings


def test_a_group_run_alone_changes_only_its_row(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "PAGE", page_with(tmp_path, "summary"))
    groups = {"a": limits.run, "new": closed_forms.run, "c-d": identities.run}
    page.refresh(groups, {"a": checked(0.1), "c-d": checked(0.2, -0.5)})
    page.refresh(groups, {"new": checked(1e-3)})
    page.refresh(groups, {"a": checked(1.5)})
    rows = [line.split() for line in report.read_block(page.PAGE, "summary").splitlines()[2:]]
    assert [(row[1], row[-4], row[-2]) for row in rows] == [
        ("`a`:", "1,001", "0.75"),
        ("`new`:", "1,001", "5.0e-4"),
        ("`c-d`:", "1,002", "0.25"),
    ]
    assert identities.__doc__.split()[0] in rows[2]


def test_only_what_the_validation_page_shows_goes_into_it(tmp_path, monkeypatch):
    path = page_with(tmp_path, "sweep", more="![](figures/validation-shown.png)")
    monkeypatch.setattr(page, "PAGE", path)
    monkeypatch.setattr(page, "SPARE_FIGURES", tmp_path / "build")
    findings = checked(1)
    findings.tables, findings.summaries = {"sweep": "rows", "new": "rows"}, {"sweep": "gist"}
    for name in ("shown", "spare"):
        findings.figures[name] = SimpleNamespace(savefig=lambda file, dpi: file.touch())
    page.refresh({"a": limits.run}, {"a": findings})
    assert report.read_block(path, "sweep") == "gist" and "rows" not in path.read_text()
    files = {file.relative_to(tmp_path).as_posix() for file in tmp_path.rglob("*.png")}
    assert files == {"figures/validation-shown.png", "build/validation-spare.png"}
