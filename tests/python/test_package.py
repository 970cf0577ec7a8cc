"""The installed package as a whole."""

import doctest
import re
import subprocess
import sys
import sysconfig
from importlib import metadata, resources
from pathlib import Path

import pytest

import aelens


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout


def test_versions_agree_and_the_command_is_installed():
    assert aelens.__version__ == metadata.version("aelens")
    command = Path(sysconfig.get_path("scripts")) / "aelens"
    assert aelens.__version__ in output_of(command, "--version")
    assert "--output NAME" in output_of(command, "find", "--help")


def test_numpy_is_the_only_dependency():
    required = [line for line in metadata.requires("aelens") if "extra ==" not in line]
    assert [re.match(r"\w+", line)[0] for line in required] == ["numpy"]
    script = """
import sys, numpy
before = set(sys.modules)
import aelens
print(*{name.split(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)
"""
    assert set(output_of(sys.executable, "-c", script).split()) <= {"aelens", "numpy"}


def test_types_are_shipped():
    for name in ("py.typed", "_core.pyi"):
        assert (resources.files("aelens") / name).is_file()


@pytest.mark.parametrize("name", aelens.__all__)
def test_every_name_has_a_docstring_whose_examples_hold(name):
    docstring = getattr(aelens, name).__doc__
    assert docstring
    test = doctest.DocTestParser().get_doctest(docstring, dict(vars(aelens)), name, None, None)
    assert doctest.DocTestRunner().run(test).failed == 0


def test_the_manuals_examples_hold():
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
    session = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(session, {}, "python.md", None, None)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 0 and failed == 0
