"""The command `aelens find`."""

from __future__ import annotations

import argparse
import errno
import importlib.util
import os
import re
import sys
import tempfile
import warnings
from collections.abc import Sequence
from typing import Any

from ..._status import printable
from .._event import Event
from .._grid.file import AnotherSearchError
from . import arguments
from .find import find_models
from .result import FoundModels

# As in the other commands, and the shell's own for Ctrl-C.
_BAD_INPUT, _OUTPUT_FAILED, _INTERRUPTED = 2, 3, 130


def main(words: Sequence[str] | None = None) -> int:
    given = arguments.parse(sys.argv[1:] if words is None else words)
    failure = _BAD_INPUT
    labels = arguments.labels(given.files)
    names = {f"data set {number}": printable(label) for number, label in enumerate(labels)}

    def named(message: object) -> str:
        """The shell's user knows a data set by its file."""
        return re.sub(r"data set \d+", lambda found: names.get(found[0], found[0]), str(message))

    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say(f"warning: {named(message)}")
        try:
            _check_libraries()
            event, frame = arguments.read_event(given)
            failure = _OUTPUT_FAILED
            _search_and_save(event, frame, given)
        except KeyboardInterrupt as stop:
            _say(str(stop) or "interrupted")
            return _INTERRUPTED
        except OSError as error:
            _say(f"{printable(error.filename)}: {error.strerror}" if error.filename else str(error))
            return failure
        except (ValueError, RuntimeError, ModuleNotFoundError) as error:
            _say(named(error))
            return _BAD_INPUT
    return 0


def _search_and_save(event: Event, frame: dict[str, Any], given: argparse.Namespace) -> None:
    from .picture import save_picture  # which needs Matplotlib

    name = given.output.removesuffix(".json").removesuffix(".png")
    if os.path.basename(name) in ("", os.curdir, os.pardir):
        raise ValueError(
            f"--output needs a name for the files, such as {os.path.join(name, 'models')}"
        )
    models, picture, search = (f"{name}.{ending}" for ending in ("json", "png", "search.jsonl"))
    for path in (models, picture):
        _check_output(path, given)
    found = _search(event, search, given)
    found.notes["files"] = [{"path": f.path, "kind": f.kind, **f.flags} for f in given.files]
    found.notes.update(
        u1=given.u1, blend_flux=given.blend_flux, min_blend_flux=given.min_blend_flux
    )
    found.notes["parallax"] = frame or None
    print(found, flush=True)
    if frame:
        print(f"The parallax is for t0_par = {frame['t0_par']:.10g}.")
    found.save(models)
    save_picture(picture, event, found, arguments.labels(given.files))
    os.remove(search)
    if not given.quiet:
        _say(f"saved {printable(models)} and {printable(picture)}")


def _search(event: Event, path: str, given: argparse.Namespace) -> FoundModels:
    try:
        return find_models(event, path=path, workers=given.workers, progress=not given.quiet)
    except AnotherSearchError:
        if not given.overwrite:
            raise ValueError(
                f"{printable(path)} holds an interrupted search with other data or flags; give "
                "another --output, or --overwrite"
            ) from None
    os.remove(path)
    return _search(event, path, given)


def _check_libraries() -> None:
    missing = [name for name in ("scipy", "matplotlib") if not importlib.util.find_spec(name)]
    if missing:
        raise ModuleNotFoundError(f"this command needs more: pip install {' '.join(missing)}")


def _check_output(path: str, given: argparse.Namespace) -> None:
    """Raise now what would otherwise end the search."""
    if os.path.isdir(path):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), path)
    if os.path.exists(path):
        if any(f.path != "-" and os.path.samefile(path, f.path) for f in given.files):
            raise ValueError(f"{printable(path)} is one of the data files; give another --output")
        if not given.overwrite:
            raise ValueError(f"{printable(path)} exists; give another --output, or --overwrite")
    try:
        tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(path))).close()
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None


def _say(message: str) -> None:
    print(f"aelens find: {message}", file=sys.stderr)
