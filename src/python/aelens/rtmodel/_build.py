"""Builds RTModel's unmodified source on aelens.

That build needs a package called VBMicrolensing, and compiles the C++ source in it. pip is offered
a stand-in with a higher version, which it installs only in the build's own passing environment.
"""

from __future__ import annotations

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import zipfile
from collections import deque
from pathlib import Path

from ..vbm import include_dirs, library
from ._engine import Failure, runs_on_aelens

_STAND_IN = Path(__file__).parent / "stand_in"
_STAND_IN_VERSION = "9999"
_PROGRESS = re.compile(r"(\[\s*\d+(?:/\d+|%)\] (?:Building|Linking)).*?([^/ ]+?)(?:\.o)?$")
_LINES_OF_A_FAILURE = 30


def pip(*arguments: str | Path, only_from: Path | None = None) -> None:
    """Run this environment's pip. Show what it compiles, and its last lines if it fails.

    The folder `only_from` replaces the index and any folders that pip is configured with.
    """
    if not importlib.util.find_spec("pip"):
        raise Failure("This environment has no pip. Add it with: python -m ensurepip")
    command = [sys.executable, "-m", "pip", "--disable-pip-version-check", "--no-input", *arguments]
    sources = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": only_from.as_uri()} if only_from else {}
    last: deque[str] = deque(maxlen=_LINES_OF_A_FAILURE)
    with subprocess.Popen(
        command,
        env=os.environ | sources,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    ) as process:
        for line in process.stdout or ():
            last.append(line)
            if step := _PROGRESS.search(line):
                print("   ", *step.groups(), flush=True)
    if process.returncode:
        raise Failure(f"{''.join(last)}\npip {arguments[0]} failed; its last lines are above.")


def write_stand_in(folder: Path) -> Path:
    """Write the wheel, and return its path."""
    stem = f"vbmicrolensing-{_STAND_IN_VERSION}"
    info = f"{stem}.dist-info"
    files = {
        "VBMicrolensing/__init__.py": "",  # some releases import it to find its folder
        **{f"VBMicrolensing/lib/{path.name}": path.read_text() for path in _STAND_IN.glob("VBM*")},
        f"{info}/METADATA": (
            f"Metadata-Version: 2.1\nName: VBMicrolensing\nVersion: {_STAND_IN_VERSION}\n"
        ),
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    files[f"{info}/RECORD"] = "".join(f"{name},,\n" for name in [*files, f"{info}/RECORD"])
    path = folder / f"{stem}-py3-none-any.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        for name, text in files.items():
            wheel.writestr(name, text)
    return path


def write_link_script(folder: Path, packages: Path) -> Path:
    """Write what CMake must read, for an RTModel that will be installed among `packages`."""
    paths = {
        "aelens_include": include_dirs()[0],
        "aelens_library": library().resolve().parent / library().name,
        "rtmodel_programs": packages.resolve() / "RTModel" / "bin",
    }
    script = folder / "aelens.cmake"
    settings = "".join(f"set({name} [==[{path}]==])\n" for name, path in paths.items())
    script.write_text(settings + (_STAND_IN / "link.cmake").read_text(), encoding="utf-8")
    return script


def build_wheel(requirement: str, scratch: Path, packages: Path) -> Path:
    """Return a wheel in `scratch`, from a requirement such as RTModel==3.4.2 or a source's path."""
    if not (os.environ.get("CXX") or any(map(shutil.which, ("c++", "g++", "clang++")))):
        raise Failure("RTModel's build needs a C++ compiler. On Debian or Ubuntu: apt install g++")
    offered, built = scratch / "offered", scratch / "built"
    offered.mkdir()
    write_stand_in(offered)
    script = write_link_script(scratch, packages)
    pip(
        *("wheel", requirement, "--verbose", "--no-deps", "--no-binary", "RTModel"),
        "--no-cache-dir",  # or a later `pip install RTModel` might take this wheel
        *("--find-links", offered, "--wheel-dir", built),
        f"--config-settings=build-dir={scratch / 'build'}",  # not in a source folder of the user's
        f"--config-settings=cmake.define.CMAKE_PROJECT_RTModel_INCLUDE={script}",
    )
    wheel = next(built.glob("*.whl"))
    with zipfile.ZipFile(wheel) as archive:
        fitters = [name for name in archive.namelist() if name.endswith("RTModel/bin/LevMar")]
        if not any(runs_on_aelens(Path(archive.extract(name, scratch))) for name in fitters):
            raise Failure(
                "RTModel's build did not take aelens, so nothing was installed. A pip constraint "
                "on VBMicrolensing, or a build without isolation, can cause that."
            )
    return wheel
