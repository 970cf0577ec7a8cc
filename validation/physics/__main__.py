"""Check the physics, print every check, and refresh the summaries and plots of docs/validation.md.

A failed check gives a nonzero exit status and leaves the page as it was.
"""

import argparse
import sys
import time
import traceback
import warnings
from collections.abc import Callable
from pathlib import Path

import matplotlib

import aelens

from . import (
    closed_forms,
    identities,
    limits,
    many_limits,
    many_masses,
    promise,
    ray_shooting,
    shear,
    sources,
)
from .findings import Findings, Setup, check_table
from .native import Native
from .page import ROOT, refresh

GROUPS: dict[str, Callable[[Setup, Findings], None]] = {
    "limits": limits.run,
    "closed-forms": closed_forms.run,
    "identities": identities.run,
    "rays": ray_shooting.run,
    "promise": promise.run,
    "many-limits": many_limits.run,
    "many-masses": many_masses.run,
    "sources": sources.run,
    "shear": shear.run,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("./dev validate", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="fewer positions; writes nothing")
    parser.add_argument("--only", choices=GROUPS, action="append", help="run this group")
    parser.add_argument("--seed", type=int, default=1, help="other positions; implies --no-docs")
    parser.add_argument("--no-docs", action="store_true", help="leave the page and plots alone")
    parser.add_argument(
        "--native",
        type=Path,
        default=ROOT / "build" / "release" / "lib" / "validation_native.so",
        help="the built module of validation/native",
    )
    arguments = parser.parse_args()
    if arguments.seed < 0:
        parser.error("--seed must not be negative")
    if not arguments.native.is_file():
        parser.error(f"{arguments.native} is not there; ./dev validate builds it")
    return arguments


def run_group(name: str, setup: Setup) -> Findings:
    findings = Findings()
    start = time.monotonic()
    try:
        GROUPS[name](setup, findings)
    except Exception as error:  # a broken library may raise anything, and the rest should still run
        traceback.print_exc()
        findings.check(f"Ran to the end, without {type(error).__name__}", float("nan"), 0)
    print(f"\n## {name} ({time.monotonic() - start:.0f} s)\n")
    print("\n\n".join([check_table(findings.checks), *findings.tables.values()]), flush=True)
    return findings


def main() -> None:
    arguments = parse_arguments()
    warnings.simplefilter("error", aelens.AccuracyWarning)
    matplotlib.rc("font", size=9)
    matplotlib.rc("legend", fontsize=8, frameon=False)
    matplotlib.rc("axes", titlesize=10)
    matplotlib.rc("axes.spines", top=False, right=False)
    setup = Setup(Native(arguments.native), arguments.quick, arguments.seed)
    results = {name: run_group(name, setup) for name in arguments.only or GROUPS}

    checks = [(name, each) for name, findings in results.items() for each in findings.checks]
    failures = [
        f"FAILED {name}: {each.claim}: {each.worst:.3g}, above {each.limit:g}, at {each.where}"
        for name, each in checks
        if not each.passed
    ]
    print(f"\n{len(checks) - len(failures)} of {len(checks)} checks passed.", flush=True)
    if failures:
        sys.exit("\n".join(failures))
    if not (arguments.quick or arguments.no_docs or arguments.seed != 1):
        refresh(GROUPS, results)


if __name__ == "__main__":
    main()
