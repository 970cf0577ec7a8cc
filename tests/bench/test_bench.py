"""The benchmark's bookkeeping. Nothing here asserts a time."""

import math
import shutil
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pytest

sys.path.insert(0, str(Path(__file__).parents[2]))

import aelens
from bench import curves, report, roman
from bench.against import commit, gains, work
from bench.sections import finite, isolated, orbit, point
from bench.sections.roman import chi2_shifts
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


def test_ratios_have_two_digits():
    ratios = map(report.ratio, [0.0512, 0.996, 1.04, 9.96, 17.4, 1405])
    assert list(ratios) == ["0.051", "1.0", "1.0", "10", "17", "1400"]


@pytest.fixture
def no_shared_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(roman, "FOLDER", tmp_path / "absent")
    for name in ("all_curves", "photometry"):
        monkeypatch.setattr(roman, name, cache(getattr(roman, name).__wrapped__))


def test_made_up_planets_show_in_their_curves(no_shared_folder):
    for curve in roman.all_curves():
        values, single = (
            aelens.light_curve(curve.t, **curve.model | change) for change in ({}, {"q": 0})
        )
        assert curves.worst_error(values, single) > 0.01
    tight, shifts = chi2_shifts(roman.all_curves()[0], SETTINGS)
    assert tight == pytest.approx(roman.made_up_epochs().size, rel=0.03)
    assert abs(shifts[0]) < 0.5 and abs(shifts[1]) < 0.1


def test_every_kind_of_work_runs(no_shared_folder):
    for family in work.families(SETTINGS):
        for recipe in next(iter(family.recipes.values())).values():
            assert np.isfinite(recipe()(1.0)).all()


def test_the_other_commit_runs_in_its_own_process(tmp_path):
    shutil.copytree(Path(aelens.__file__).parent, tmp_path / "aelens")
    with (tmp_path / "aelens" / "__init__.py").open("a") as file:
        file.write("\nopen(__file__ + '.imported', 'a').write('once')\n")
    recipes = {
        name: {"u1 = 0.5": work.plain(work.thinned(curves.all_curves()[name], 3), SETTINGS)}
        for name in work.BIG_SOURCES
    }
    own, summary = gains.compare([work.Family("Big", recipes)], tmp_path, SETTINGS)
    assert (tmp_path / "aelens" / "__init__.py.imported").read_text() == "once"
    assert "| giant_source " in own and "| high_mag " in own
    assert "Big: u1 = 0.5" in summary and "giant_source and high_mag: u1 = 0.5" in summary
    assert commit.resolve(ROOT, "--no-such-commit") is None
