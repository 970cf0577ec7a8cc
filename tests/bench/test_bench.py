"""The benchmark's bookkeeping. Nothing here asserts a time."""

import math
import sys
from pathlib import Path

import numpy as np
import pytest

sys.path.insert(0, str(Path(__file__).parents[2]))

from bench import curves, report
from bench.sections import DEFAULT_SECTIONS, OPTIONAL_SECTIONS, finite, isolated, orbit, point
from bench.settings import ROOT, Settings
from bench.timing import race

SETTINGS = Settings(isa="auto", quick=True, figures=ROOT / "build" / "bench")


def test_curves_have_the_parameters_of_the_reference():
    if not curves.REFERENCE_FOLDER.is_dir():
        pytest.skip("needs ../shared/reference/curves")
    files = sorted(curves.REFERENCE_FOLDER.glob("*.tsv"))
    assert [file.stem for file in files] == list(curves.all_curves())
    for file in files:
        pairs = (word.split("=") for word in file.read_text().splitlines()[0].split()[1:])
        assert curves.all_curves()[file.stem].model == {key: float(text) for key, text in pairs}


def test_both_codes_are_given_the_same_problem():
    curve = curves.all_curves()["ob03235"]
    for comparison in [
        finite.compare_curve(curve, 1e-4, 0.5, SETTINGS),
        point.compare_curve(curve, SETTINGS),
        isolated.compare_lens(curve, 1e-4, SETTINGS),
        orbit.compare_curve(orbit.orbiting_curve("stellar"), 1e-4, SETTINGS),
    ]:
        assert comparison.ours.error <= 1e-4
        assert comparison.peer.error <= 1e-3


def test_a_nan_is_the_worst_error():
    assert curves.worst_error([1.0, 2.5], [1.0, 2.0]) == 0.25
    assert curves.worst_error([np.nan, 2.5], [1.0, 2.0]) == math.inf


def test_a_lucky_loose_tolerance_is_not_matched():
    def error_at(rel_tol):
        return 1e-9 if rel_tol > 0.05 else rel_tol / 10

    assert finite.matching_tolerance(error_at, goal=2e-4) == pytest.approx(1e-3)


def test_no_call_sees_the_same_separation_twice():
    factors = []
    race([factors.append], SETTINGS)
    assert factors[0] == 1
    assert len(set(factors)) == len(factors) > 1


def test_the_page_has_a_block_for_each_section(tmp_path):
    page = tmp_path / "performance.md"
    page.write_bytes((ROOT / "docs" / "performance.md").read_bytes())
    for name in {"setup", *DEFAULT_SECTIONS, *OPTIONAL_SECTIONS} - {"picture"}:
        report.replace_block(page, name, "stale figures")
        report.replace_block(page, name, f"figures of {name}")
        assert page.read_text(encoding="utf-8").count(f"figures of {name}\n") == 1
    assert "stale figures" not in page.read_text(encoding="utf-8")
    with pytest.raises(ValueError, match="lacks"):
        report.replace_block(page, "absent", "")
