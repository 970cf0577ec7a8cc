"""The command `aelens find`."""

from __future__ import annotations

import argparse
import errno
import importlib.util
import os
import sys
import tempfile
import warnings
from collections.abc import Sequence
from typing import Any

from ..._status import printable
from .._event import Event
from . import arguments
from .find import find_models
from .result import FoundModels
from .saved import replacing

# As in the other commands, and the shell's own for Ctrl-C.
_BAD_INPUT, _OUTPUT_FAILED, _INTERRUPTED = 2, 3, 130


def main(words: Sequence[str] | None = None) -> int:
    given = arguments.parse(sys.argv[1:] if words is None else words)
    failure = _BAD_INPUT
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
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
            _say(str(error))
            return _BAD_INPUT
    return 0


def _search_and_save(event: Event, frame: dict[str, Any], given: argparse.Namespace) -> None:
    name = given.output.removesuffix(".json").removesuffix(".png")
    if not os.path.basename(name):
        raise ValueError(
            f"--output needs a name for the files, such as {os.path.join(name, 'models')}"
        )
    models, picture, search = (f"{name}.{ending}" for ending in ("json", "png", "search.jsonl"))
    for path in (models, picture):
        _check_output(path, given)
    found = find_models(event, path=search, workers=given.workers, progress=not given.quiet)
    found.notes["files"] = [{"path": f.path, "kind": f.kind, **f.flags} for f in given.files]
    found.notes.update(u1=given.u1, min_blend_flux=given.min_blend_flux)
    found.notes["parallax"] = frame or None
    print(found, flush=True)
    if frame:
        print(f"The parallax is for t0_par = {frame['t0_par']:.10g}.")
    found.save(models)
    _save_picture(picture, event, found, arguments.labels(given.files))
    os.remove(search)
    if not given.quiet:
        _say(f"saved {printable(models)} and {printable(picture)}")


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


def _save_picture(path: str, event: Event, found: FoundModels, labels: list[str]) -> None:
    from matplotlib.figure import Figure

    from ... import plot

    has_caustics = found.preferred == "binary lens"
    figure = Figure((12 if has_caustics else 7.5, 5), layout="constrained")
    cells = figure.add_gridspec(
        2, 1 + has_caustics, height_ratios=(3, 1), width_ratios=(3, 2)[: 1 + has_caustics]
    )
    upper = figure.add_subplot(cells[0, 0])
    upper.tick_params(labelbottom=False)
    axes = upper, figure.add_subplot(cells[1, 0], sharex=upper)
    plot.light_curve(event, found.best.model, labels=labels, axes=axes)
    if has_caustics:
        longest = max(event._sets(), key=lambda each: each[0].t.max() - each[0].t.min())
        model = found.best.model | {"parallax": longest[1].get("parallax")}
        plot.caustics(model, ax=figure.add_subplot(cells[:, 1]))
    kind = "single lens" if found.preferred == "no event" else found.preferred
    figure.suptitle(
        rf"{kind.capitalize()}: $\chi^2$ = {found.best.chi2:.1f} for {found.points} points"
    )
    with replacing(path) as draft:
        figure.savefig(draft, format="png", dpi=130)


def _say(message: str) -> None:
    print(f"aelens find: {message}", file=sys.stderr)
