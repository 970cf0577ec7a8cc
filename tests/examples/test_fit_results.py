"""The Python fits give the right answers."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "docs" / "examples"


def output_of(*command):
    result = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_scipy():
    script = Path(__file__).with_name("check_fit.sh")
    output = output_of(
        "bash", script, ROOT.parent / "shared", sys.executable, EXAMPLES / "fit_scipy.py"
    )
    if "SKIPPED:" in output:
        pytest.skip("the simulated data passed, but there is no ../shared for ob03235")


def test_emcee_covers_the_truth():
    output = output_of(sys.executable, EXAMPLES / "fit_emcee.py")
    for name, truth, expected_error in (("s", 1.1, 8.6e-4), ("q", 0.004, 9.2e-5)):
        value, error = map(float, re.search(rf"^{name} += (\S+) \+- (\S+)", output, re.M).groups())
        assert abs(value - truth) < 4 * expected_error
        assert 0.6 < error / expected_error < 1.6


def test_the_grid_search_finds_the_planet(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    output = output_of(sys.executable, EXAMPLES / "find_planet.py")
    assert abs(float(re.search(r"^q += (\S+)", output, re.M)[1]) - 0.004) < 5e-4
