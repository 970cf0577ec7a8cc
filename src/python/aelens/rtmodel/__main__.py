"""Switches this environment's RTModel between aelens and VBMicrolensing."""

from __future__ import annotations

import argparse
import importlib
import re
import sys
import sysconfig
import tempfile
from importlib import metadata
from pathlib import Path

from ._build import build_wheel, pip
from ._engine import Failure, engine_of, find_fitter

_OLDEST = (2, 4)  # earlier releases compile their own copy of the engine


def installed_version() -> str | None:
    importlib.invalidate_caches()
    try:
        return metadata.version("RTModel")
    except metadata.PackageNotFoundError:
        return None


def status() -> str:
    fitter = find_fitter()
    if not fitter:
        raise Failure("RTModel is not installed. Run: python -m aelens.rtmodel install")
    engine = engine_of(fitter)
    print(f"RTModel {installed_version()} in {fitter.parents[1]} runs on {engine}.")
    return engine


def requirement_of(release: str | None) -> str:
    if not release:
        return "RTModel"
    if Path(release).exists():
        return str(Path(release).resolve())
    if not (version := re.fullmatch(r"v?(\d+)\.(\d+)[^/]*", release)):
        raise Failure(f"{release} is neither a version, such as 3.4.2, nor a path that exists.")
    if (int(version[1]), int(version[2])) < _OLDEST:
        raise Failure(
            f"RTModel {release} has an engine of its own. Name a later release, as in: "
            "python -m aelens.rtmodel install 3.4.2"
        )
    return f"RTModel=={release}"


def install(release: str | None) -> None:
    requirement = requirement_of(release or installed_version())
    with tempfile.TemporaryDirectory(prefix="aelens-rtmodel-") as scratch:
        print(
            f"1/3 Fetching {requirement} and building it on aelens, in a minute or two", flush=True
        )
        wheel = build_wheel(requirement, Path(scratch), Path(sysconfig.get_path("platlib")))
        # By name, so that `pip freeze` does not list a file that is gone.
        built = f"RTModel=={wheel.name.split('-')[1]}"
        print("2/3 Installing what it depends on", flush=True)
        pip("install", "--find-links", wheel.parent, built)
        print("3/3 Installing it", flush=True)
        pip("install", "--force-reinstall", "--no-deps", built, only_from=wheel.parent)
    if not status().startswith("aelens"):
        raise Failure("That copy hides the new one. Uninstall it, and run this again.")


def restore() -> None:
    release = installed_version()
    if release:
        print(f"Installing RTModel {release} as it is published", flush=True)
        pip("install", "--force-reinstall", "--no-deps", f"RTModel=={release}")
    status()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m aelens.rtmodel", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("install", help="build RTModel on aelens, and install it").add_argument(
        "release",
        nargs="?",
        help="a version, or the path of its source; by default the one installed, or the latest",
    )
    commands.add_parser("status", help="tell which engine RTModel has")
    commands.add_parser("restore", help="go back to RTModel as it is published")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    try:
        if arguments.command == "install":
            install(arguments.release)
        elif arguments.command == "restore":
            restore()
        else:
            status()
    except (Failure, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
