"""The file of found models: one JSON object. See docs/grid-search.md."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, get_args

import numpy as np

from ... import _core
from ..._photometry import Path
from ..._status import printable
from .._fit import ModelFit
from .._grid.file import parse_chi2, parse_model
from .anomalies import Anomaly
from .verdict import Kind

FORMAT, VERSION = "aelens-models", 1
FIELDS: tuple[str, ...] = ("preferred", "verdict", "points", "notes", "anomalies")
FIELDS += ("binary_lenses", "single_lens", "two_sources")


def write(path: Path, found: dict[str, Any]) -> None:
    record = {"format": FORMAT, "version": VERSION, "aelens": _core.version(), **found}
    record["anomalies"] = [anomaly._asdict() for anomaly in found["anomalies"]]
    record["binary_lenses"] = list(map(_fit_record, found["binary_lenses"]))
    record.update((name, _fit_record(found[name])) for name in ("single_lens", "two_sources"))
    text = json.dumps(record, indent=1, allow_nan=False)
    with replacing(path) as draft, open(draft, "w", encoding="utf-8") as stream:
        print(text, file=stream)


def read(path: Path) -> dict[str, Any]:
    name = printable(path)
    with open(path, "rb") as stream:
        try:
            record = json.load(stream)
        except ValueError as error:
            raise ValueError(f"{name} is not a file of models in JSON: {error}") from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise ValueError(f'{name} is not a file of models: its format is not "{FORMAT}"')
    if record.get("version") != VERSION:
        raise ValueError(
            f"{name} has format version {record.get('version')!r}, but this release reads "
            f"only version {VERSION}"
        )
    try:
        return _parse(record)
    except (ValueError, KeyError, TypeError, OverflowError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
        raise ValueError(f"{name} is damaged: {cause}") from None


@contextmanager
def replacing(path: Path) -> Iterator[str]:
    """Yield a path to write to. It takes the place of `path` only once it is whole."""
    target = os.path.realpath(path)
    if os.path.exists(target) and not os.path.isfile(target):
        yield os.fspath(path)  # a pipe or a device, which must stay one
        return
    draft = f"{target}.{os.getpid()}.part"
    try:
        yield draft
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None
    finally:
        with suppress(OSError):
            os.remove(draft)


def _fit_record(fit: ModelFit) -> dict[str, Any]:
    """JSON has no infinity, so that of an open parameter is null."""
    rows = [[x if math.isfinite(x) else None for x in row] for row in fit.covariance.tolist()]
    plain = ("model", "chi2", "free", "converged", "message", "evaluations", "at_bounds")
    return {name: getattr(fit, name) for name in plain} | {"covariance": rows}


def _parse(record: dict[str, Any]) -> dict[str, Any]:
    if record["preferred"] not in get_args(Kind) or not record["binary_lenses"]:
        raise ValueError("it has no valid preferred, or no binary lens")
    anomalies = [[float(each[name]) for name in Anomaly._fields] for each in record["anomalies"]]
    return {
        "preferred": record["preferred"],
        "verdict": str(record["verdict"]),
        "points": int(record["points"]),
        "notes": dict(record["notes"]),
        "anomalies": tuple(Anomaly(*values) for values in anomalies),
        "binary_lenses": tuple(map(_parse_fit, record["binary_lenses"])),
        "single_lens": _parse_fit(record["single_lens"]),
        "two_sources": _parse_fit(record["two_sources"]),
    }


def _parse_fit(record: dict[str, Any]) -> ModelFit:
    model, free = parse_model(record), tuple(record["free"])
    rows = [[math.inf if x is None else x for x in row] for row in record["covariance"]]
    covariance = np.array(rows, float)
    if covariance.shape != (len(free), len(free)) or not model.keys() >= set(free):
        raise ValueError("a fit's model, free and covariance do not match")
    if not isinstance(record["converged"], bool):
        raise ValueError("converged is not true or false")
    rest = record["converged"], int(record["evaluations"]), str(record["message"])
    at_bounds = tuple(map(str, record.get("at_bounds", ())))
    return ModelFit(model, parse_chi2(record), free, covariance, *rest, at_bounds)
