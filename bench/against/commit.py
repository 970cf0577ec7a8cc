"""Builds another commit's Python package, and starts processes that use it.

A new process imports this module first, so it must not import aelens.
"""

import importlib
import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def run(*command: object, given: bytes | None = None) -> bytes:
    words = list(map(str, command))
    done = subprocess.run(words, input=given, capture_output=True, check=False)
    if done.returncode:
        output = (done.stdout + done.stderr).decode(errors="replace")
        sys.exit(f"{' '.join(words)} failed:\n{output}")
    return done.stdout


def resolve(checkout: Path, name: str) -> str | None:
    """Return a commit's short hash, or None if there is no such commit."""
    command = ["git", "-C", str(checkout), "rev-parse", "--verify", "--short", "--end-of-options"]
    done = subprocess.run([*command, f"{name}^{{commit}}"], capture_output=True, check=False)
    return None if done.returncode else done.stdout.decode().strip()


def build(checkout: Path, commit: str) -> Path:
    """Return the folder that holds its package. A second call finds nothing to compile."""
    folder = checkout / "build" / "against" / commit
    source, products = folder / "source", folder / "build"
    source.mkdir(parents=True, exist_ok=True)
    run("tar", "-x", "-C", source, given=run("git", "-C", checkout, "archive", commit))
    python = f"-DPython_EXECUTABLE={sys.executable}"
    run("cmake", "-S", source, "-B", products, "-DAELENS_PYTHON=ON", python)
    run("cmake", "--build", products, "--target", "aelens_python")
    return products / "python"


def import_from(folder: Path) -> None:
    sys.path.insert(0, str(folder))
    found = importlib.import_module("aelens").__file__
    if not Path(found or "").is_relative_to(folder):
        raise ImportError(f"aelens came from {found}, not from {folder}")


def set_up_process(folder: Path) -> None:
    """All take the same core: those of a virtual machine can differ in speed by half."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    import_from(folder)


def start_process(folder: Path) -> ProcessPoolExecutor:
    """One process, whose aelens is that in `folder`."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), set_up_process, (folder,))
