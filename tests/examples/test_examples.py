"""Every Python example must run without arguments."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = sorted((Path(__file__).parents[2] / "docs" / "examples").glob("*.py"))
# test_fit_results.py runs these without arguments, and checks their answers too.
CHECKED = ("find_planet.py", "fit_emcee.py", "fit_scipy.py", "lens_mass.py")
UNCHECKED = [path for path in EXAMPLES if path.name not in CHECKED]


@pytest.mark.parametrize("example", UNCHECKED, ids=lambda path: path.name)
def test_example_runs(example, tmp_path):
    result = subprocess.run(
        [sys.executable, example],
        cwd=tmp_path,
        env={**os.environ, "MPLBACKEND": "Agg"},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_quick_examples_of_the_first_release_give_their_answers():
    """`./dev package` runs the slow ones."""
    command = ["bash", Path(__file__).with_name("check_released.sh"), "python", sys.executable]
    result = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr
    if "SKIPPED:" in result.stdout:
        pytest.skip(result.stdout.removeprefix("SKIPPED: ").strip())
