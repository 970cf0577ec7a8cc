"""The benchmark of three and more masses. Nothing here asserts a time."""

import math
import os
import sys
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

sys.path.insert(0, str(Path(__file__).parents[2]))

from bench import many
from bench.child import Child
from bench.curves import Curve
from bench.sections import many as section
from bench.settings import ROOT, Settings

SETTINGS = Settings(isa="auto", quick=True, figures=ROOT / "build" / "bench")


def thinned(name):
    curve = many.all_curves()[name]
    return Curve(name, curve.model, curve.t[::25].copy())


def test_curves_have_the_models_and_epochs_of_the_reference(monkeypatch, tmp_path):
    if not many.REFERENCE_FOLDER.is_dir():
        pytest.skip("needs ../shared/reference/many/curves")
    files = sorted(many.REFERENCE_FOLDER.glob("*.tsv"))
    monkeypatch.setattr(many, "REFERENCE_FOLDER", tmp_path / "absent")
    own = many.all_curves.__wrapped__()
    assert [file.stem for file in files] == list(own)
    for file, curve in zip(files, own.values(), strict=True):
        first_line = file.read_text().partition("\n")[0]
        assert curve.model == {
            key: float(text) for key, text in (word.split("=") for word in first_line.split()[1:])
        }
        assert curve.t == pytest.approx(np.loadtxt(file, usecols=0), abs=1e-5)


@pytest.mark.parametrize(("name", "u1"), [("triple_star", 0.5), ("six_masses", 0.0)])
def test_both_codes_are_given_the_same_problem(name, u1):
    comparison, method = section.compare_curve(thinned(name), u1, SETTINGS)
    assert comparison.ours.error <= 1e-3
    assert comparison.peer.error <= 1e-3
    assert method in (["Nopoly"] if name == "six_masses" else section.METHODS)


def test_a_peer_that_never_answers_gets_no_ratio(monkeypatch):
    monkeypatch.setattr(Child, "call", lambda *_: None)
    table, summary = section.against_peer([thinned("moon"), thinned("four_masses")], 0.0, SETTINGS)
    assert summary == "no answer"
    assert "no answer" in table and "of 0 triples" in table and "inf" not in table


def test_each_lens_of_the_growth_table_adds_one_mass():
    models = [many.with_masses(count).model for count in range(2, many.MOST_MASSES + 1)]
    assert [len(model) for model in models] == list(range(7, 32, 3))
    assert all(model.items() <= models[-1].items() for model in models)
    assert models[2] == many.all_curves()["four_masses"].model


def test_a_child_outlives_a_crash_and_a_hang_and_passes_on_errors():
    with closing(Child()) as child:
        assert child.call(60, os._exit, 1) is None
        assert child.call(0.05, time.sleep, 600) is None
        with pytest.raises(ValueError, match=r"math domain|nonnegative"):
            child.call(60, math.sqrt, -1)
        assert child.call(60, math.sqrt, 4) == 2
