"""The Python fits give the right answers."""

import re
import runpy
import statistics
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


START = "1.12 0.0039 0.00096 2452848.06 0.133 61.5 0.764"


def refusal(monkeypatch, example, arguments):
    """Return the message with which an example stops."""
    monkeypatch.setattr(sys, "argv", [example, *arguments.split()])
    with pytest.raises(SystemExit) as stop:
        runpy.run_path(str(EXAMPLES / example), run_name="__main__")
    return stop.value.code


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [f"{2452840 + day} {19 + abs(day - 8) / 10} 0.1\n" for day in range(20)]
    Path("good.dat").write_text("".join(rows))
    Path("short.dat").write_text("".join(rows[:8]))
    Path("bad.dat").write_text(rows[0] + "2452841 x 0.1\n")


@pytest.mark.parametrize("example", ["fit_scipy.py", "fit_emcee.py"])
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (f"{START} mag absent.dat", "absent.dat"),
        (f"{START} mag bad.dat", "bad.dat:2:"),
        (f"{START} mags good.dat", "'mag', 'flux'"),
        (f"{START} mag short.dat", "fewer points"),
        (f"{START.replace('0.764', '43.8')} mag good.dat", "radians"),
        (f"{START.replace('0.00096', '0')} mag good.dat", "positive"),
        (f"{START.replace('2452848', '2848')} mag good.dat", "one scale"),
    ],
)
def test_bad_input_gets_a_message(files, monkeypatch, example, arguments, message):
    assert message in refusal(monkeypatch, example, arguments)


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
    assert [path.name for path in tmp_path.iterdir()] == ["simulated.jsonl"]


def test_the_grid_search_takes_a_path(files, monkeypatch):
    arguments = "--path=short.dat 2452848 0.1 30 0.001 mag good.dat"
    assert "short.dat:1: not the header" in refusal(monkeypatch, "find_planet.py", arguments)


def test_the_lens_mass_is_right_and_its_error_is_its_scatter(capsys):
    example = runpy.run_path(str(EXAMPLES / "lens_mass.py"), run_name="__main__")
    mass, error = map(
        float, re.search(r"mass += (\S+) \+- (\S+)", capsys.readouterr().out).groups()
    )
    truth = 4.0 / (8.144 * 0.1)
    assert abs(mass - truth) < 3 * error < 0.3 * truth

    fits = [example["best_fit"](example["simulate"](seed)) for seed in range(2, 18)]
    assert all(fit.converged for fit in fits)
    pulls = [
        (example["mass_of"](fit.model) - truth) / example["error_of_mass"](fit) for fit in fits
    ]
    assert abs(statistics.mean(pulls)) < 0.75 and 0.5 < statistics.stdev(pulls) < 1.5
