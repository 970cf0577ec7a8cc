"""The tutorial prints what its page shows. `./dev tutorial` also runs its two slow steps."""

import re
import runpy
import shutil
from decimal import Decimal

import matplotlib.pyplot as plt
import tutorial

import aelens

NUMBER = re.compile(r"(-?\d+(?:\.\d+)?)")


def assert_alike(printed, shown):
    """On another CPU a fit ends elsewhere within its tolerance, which may move a last digit."""
    ours, theirs = NUMBER.split(printed), NUMBER.split(shown)
    assert ours[::2] == theirs[::2], printed
    for found, expected in zip(map(Decimal, ours[1::2]), map(Decimal, theirs[1::2]), strict=True):
        assert abs(found - expected) <= Decimal(2).scaleb(expected.as_tuple().exponent), printed


def test_the_steps_print_what_the_page_shows_and_reach_the_truth(tmp_path, monkeypatch):
    monkeypatch.chdir(tutorial.new_folder(tmp_path))
    plt.switch_backend("Agg")
    variables = {}
    for language, code, shown in tutorial.STEP.findall(tutorial.PAGE.read_text("utf-8")):
        if code.startswith("aelens find"):
            shutil.copyfile(tutorial.SAVED_MODELS, "static.json")
            assert f"{aelens.FoundModels.load('static.json')}\n" == shown
        elif "emcee" in code:
            tutorial.run(language, re.sub(r"steps = \d+", "steps = 4", code), variables)
        else:
            assert_alike(tutorial.run(language, code, variables), shown)
    plt.close("all")

    truth = runpy.run_path(str(tutorial.DOCS / "examples" / "simulate_event.py"))["TRUTH"]
    best = variables["best"]
    for name, value in truth.items():
        assert abs(best.model[name] - value) < 3 * best.errors[name], name
    assert abs(variables["q"].mean() - truth["q"]) < 3 * best.errors["q"]
    assert (tmp_path / "tutorial" / "planet.png").stat().st_size
