"""Which engine an installed RTModel has."""

from __future__ import annotations

import os
import site
import subprocess
from pathlib import Path

_PROBE = "AELENS_RTMODEL_PROBE"  # as in the stand-in's source
_GREETING = "Engine: "


class Failure(Exception):
    """What stops a command, in words for its user."""


def find_fitter() -> Path | None:
    """Return the program that RTModel runs for each fit: it takes the first that it finds."""
    for folder in [*site.getsitepackages(), site.getusersitepackages()]:
        if (fitter := Path(folder, "RTModel", "bin", "LevMar")).is_file():
            return fitter
    return None


def runs_on_aelens(fitter: Path) -> bool:
    return _PROBE.encode() in fitter.read_bytes()


def engine_of(fitter: Path) -> str:
    """Return "VBMicrolensing", or aelens and its version once the fitter has loaded it."""
    if not runs_on_aelens(fitter):
        return "VBMicrolensing"
    result = subprocess.run(
        [fitter], env=os.environ | {_PROBE: "1"}, stdin=subprocess.DEVNULL, capture_output=True
    )
    answer = result.stdout.decode(errors="replace").strip()
    if result.returncode or not answer.startswith(_GREETING):
        raise Failure(
            f"RTModel was built on aelens, but cannot load it:\n"
            f"{result.stderr.decode(errors='replace').strip()}\n"
            "Run `python -m aelens.rtmodel install` again, or `restore`."
        )
    return answer.removeprefix(_GREETING)
