"""The flags of `aelens find`, and the event that they describe. They are those of `aelens chi2`."""

from __future__ import annotations

import argparse
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..._darkening import Darkening
from ..._parallax import Ephemeris, Parallax
from ..._photometry import Photometry, read_photometry, read_table
from .._event import Event
from .find import check_event
from .survey import rough_point_lens

_DESCRIPTION = """\
Finds the binary lenses that fit files of photometry, with no guess, and compares them with a single
lens and two sources. Prints a table, and saves the models in NAME.json and a picture in NAME.png.
Until then the search is kept in NAME.search.jsonl, and the same command resumes it.
--band, --site and the --satellite flags describe the file before them. So do --columns, --filter
and the blend flags, which hold for all files if they come first. Every other flag holds for all."""
_EXAMPLE = """\
Exit codes: 0 success, 2 bad input, 3 output failed.

Example:
  aelens find --mag ogle.dat --flux moa.dat --output ob03235"""
_OF_THE_TABLE, _OF_THE_BLEND = ("columns", "filter"), ("blend_flux", "min_blend_flux")


@dataclass
class DataFile:
    path: str
    kind: Any
    flags: dict[str, Any] = field(default_factory=dict)


class _AddFile(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, value: Any, flag: Any = None) -> None:
        namespace.files = [*namespace.files, DataFile(value, self.const)]


class _DescribeFile(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, value: Any, flag: Any = None) -> None:
        if namespace.files:
            namespace.files[-1].flags[self.dest] = value
        elif self.dest in (*_OF_THE_TABLE, *_OF_THE_BLEND):
            setattr(namespace, self.dest, value)
        else:
            parser.error(f"{flag} must follow the --mag or --flux that it describes")


def parse(words: Sequence[str]) -> argparse.Namespace:
    parser = _parser()
    given, unknown = parser.parse_known_args(_with_negative_values(map(_usual_spelling, words)))
    if unknown:
        advice = "" if unknown[0].startswith("-") else "; put --mag or --flux before each file"
        parser.error(f"{unknown[0]!r} is not a flag{advice}")
    if not given.files:
        parser.error("give at least one --mag FILE or --flux FILE")
    if given.workers is not None and given.workers < 1:
        parser.error("--workers must be at least 1")
    flags = {flag for file in given.files for flag in file.flags}
    of_frame = (given.time_scale, given.time_offset, given.t0_par)
    wants_parallax = (
        any(f.startswith(("satellite", "site")) for f in flags) or of_frame != (None,) * 3
    )
    if (given.coords or wants_parallax) and not (given.coords and given.time_scale):
        parser.error("parallax needs both --coords and --time-scale")
    return given


def read_event(given: argparse.Namespace) -> tuple[Event, dict[str, Any]]:
    """Return the event, and the frame of its parallax."""
    data = [_photometry(given, file) for file in given.files]
    settings: dict[str, Any] = {
        name: [_choice(given, file, name) for file in given.files] for name in _OF_THE_BLEND
    }
    if given.u1 is not None or any("band" in file.flags for file in given.files):
        settings["bands"] = [_darkening(file.flags.get("band"), given.u1) for file in given.files]
    event = Event(data, **settings)
    check_event(event)
    if not given.coords:
        return event, {}
    frame = {"coordinates": given.coords, "time_scale": given.time_scale}
    frame["time_offset"] = given.time_offset or 0.0
    frame["t0_par"] = _peak_time(event) if given.t0_par is None else given.t0_par
    pairs = zip(data, given.files, strict=True)
    parallax = [
        Parallax(each.t, **frame, ephemeris=_satellite(file.flags), site=file.flags.get("site"))
        for each, file in pairs
    ]
    return Event(data, parallax=parallax, **settings), frame


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "aelens find",
        "%(prog)s (--mag FILE | --flux FILE)... [--output NAME] [FLAGS]",
        _DESCRIPTION,
        _EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(files=[])
    add = parser.add_argument
    for kind, value in (("mag", "magnitude"), ("flux", "flux")):
        add(
            f"--{kind}",
            action=_AddFile,
            const=kind,
            metavar="FILE",
            help=f"rows of time, {value}, error; may repeat",
        )
    for flag, value, text in (
        ("--columns", "LIST", "where the time, value and error are, by name or number"),
        ("--filter", "NAME", "only the rows of this filter"),
        ("--band", "LAW:U1[,U2]", "the file's limb darkening; or table:FILE"),
        ("--satellite", "FILE", "the observer's path, as a JPL Horizons table"),
        ("--satellite-xyz", "FILE", "the same as rows t x y z"),
        ("--site", "'LON LAT H'", "an observatory, in degrees east and north and metres"),
        ("--satellite-center", "C", "of those rows: geocentric, barycentric or heliocentric"),
    ):
        add(flag, action=_DescribeFile, metavar=value, help=text)
    for flag, text in (
        ("--blend-flux", "hold the blend at this value"),
        ("--min-blend-flux", "the least blend, such as 0; not for difference fluxes"),
    ):
        add(flag, action=_DescribeFile, type=float, metavar="FLUX", help=text)
    add("--skip-bad-rows", action="store_true", help="leave them out, with a warning")
    add("--u1", type=float, help="linear limb darkening, for the files without a --band")
    add("--coords", metavar="'RA DEC'", help="of the target; with --time-scale, parallax is fitted")
    add("--time-scale", metavar="SCALE", help="hjd_utc, hjd_tdb, bjd_utc, bjd_tdb, jd_utc, jd_tdb")
    add("--time-offset", type=float, metavar="DAYS", help="2450000 for dates less that")
    add("--t0-par", type=float, metavar="TIME", help="by default the day of the single lens's peak")
    add("--output", default="models", metavar="NAME", help="of the saved files (default: models)")
    add("--overwrite", action="store_true", help="replace those files if they exist")
    add("--workers", type=int, metavar="N", help="processes; by default one for each core")
    add("--quiet", action="store_true", help="show no progress")
    return parser


def _usual_spelling(word: str) -> str:
    """As in the other commands, case does not matter in a flag, and _ serves for -."""
    flag, equals, value = word.partition("=")
    return flag.lower().replace("_", "-") + equals + value if word.startswith("--") else word


def _with_negative_values(words: Iterable[str]) -> list[str]:
    """argparse would take -1e3 or -70:48:14 for a flag, unless = ties it to its own."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and re.match(r"-\.?\d", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _choice(given: argparse.Namespace, file: DataFile, name: str) -> Any:
    return file.flags.get(name, getattr(given, name))


def _photometry(given: argparse.Namespace, file: DataFile) -> Photometry:
    choices = {name: _choice(given, file, name) for name in _OF_THE_TABLE}
    path = "/dev/stdin" if file.path == "-" else file.path
    return read_photometry(path, file.kind, **choices, skip_bad_rows=given.skip_bad_rows)


def _darkening(band: str | None, u1: float | None) -> Darkening:
    if band is None:
        return Darkening("linear", u1 or 0.0)
    law: Any
    law, _, rest = band.partition(":")
    if law == "table":
        mu, intensity = read_table(rest, "mu intensity")
        return Darkening(law, mu=mu, intensity=intensity)
    try:
        return Darkening(law, *map(float, rest.split(",", 1)))
    except ValueError as error:
        raise ValueError(f"--band {band} is not a valid LAW:U1[,U2]: {error}") from None


def _satellite(flags: dict[str, Any]) -> Ephemeris | None:
    paths = [flags[name] for name in ("satellite", "satellite_xyz") if name in flags]
    if len(paths) != 1 and any(name.startswith("satellite") for name in flags):
        raise ValueError("a satellite needs one of --satellite and --satellite-xyz")
    return Ephemeris.read(paths[0], center=flags.get("satellite_center", "auto")) if paths else None


def _peak_time(event: Event) -> float:
    """A whole day, so that a search resumes on a machine that rounds otherwise."""
    first, last = min(d.t.min() for d in event.data), max(d.t.max() for d in event.data)
    return float(round(min(max(rough_point_lens(event)["t0"], first), last)))


def labels(files: Sequence[DataFile]) -> list[str]:
    """Return the files' names, with their folders only where those differ."""
    names = [os.path.basename(file.path) for file in files]
    if len(set(names)) < len({file.path for file in files}):
        names = [file.path for file in files]
    return [f"{n} {f.flags.get('filter', '')}".strip() for n, f in zip(names, files, strict=True)]
