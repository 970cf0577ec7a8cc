"""Times aelens beside its peers, and prints Markdown tables."""

import argparse
import importlib
import sys

import aelens
from bench import report, roman
from bench.against import commit
from bench.sections import DEFAULT_SECTIONS, OPTIONAL_SECTIONS
from bench.settings import ROOT, Settings

PAGE = ROOT / "docs" / "performance.md"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument(
        "sections",
        nargs="*",
        metavar="SECTION",
        help=f"by default {', '.join(DEFAULT_SECTIONS)}; on request {', '.join(OPTIONAL_SECTIONS)}",
    )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--quick", action="store_true", help="rough figures from three curves")
    mode.add_argument(
        "--write", action="store_true", help="put the summaries and plots in docs/performance.md"
    )
    parser.add_argument("--isa", default="auto", help="force an instruction set, such as avx2")
    parser.add_argument(
        "--against", metavar="COMMIT", help="print the gains over that commit, and no sections"
    )
    arguments = parser.parse_args()
    if arguments.against is not None:
        if arguments.write or arguments.sections:
            parser.error("--against only prints its own tables, so it takes no --write or section")
        name, arguments.against = arguments.against, commit.resolve(ROOT, arguments.against)
        if not arguments.against:
            parser.error(f'git knows no commit "{name}" in {ROOT}')
    for name in arguments.sections:
        if name not in DEFAULT_SECTIONS + OPTIONAL_SECTIONS:
            parser.error(f'there is no section "{name}"; --help lists them')
    if arguments.isa not in ("auto", *aelens.available_isas()):
        parser.error(f"--isa must be one of {', '.join(aelens.available_isas())} on this CPU")
    return arguments


def print_gains(other: str, settings: Settings) -> None:
    # Like the sections, these import a peer, which --help should not need.
    from bench.against import gains, work

    print(f"Building {other} in build/against", file=sys.stderr, flush=True)
    package = commit.build(ROOT, other)
    print(f"\n## Gains over {other}, on one thread at rel_tol {report.scientific(work.REL_TOL)}")
    print(f"\nThe Roman curves are {roman.describe()}.", flush=True)
    for table in gains.compare(work.families(settings), package, settings):
        print(f"\n{table}", flush=True)


def main() -> None:
    arguments = parse_arguments()
    settings = Settings(
        isa=arguments.isa,
        quick=arguments.quick,
        figures=ROOT / ("docs/figures" if arguments.write else "build/bench"),
    )
    names = arguments.sections or DEFAULT_SECTIONS

    setup = report.describe_setup(settings)
    print(setup, flush=True)
    if arguments.against:
        print_gains(arguments.against, settings)
        return
    if arguments.write:
        if set(names) >= set(DEFAULT_SECTIONS):
            report.replace_block(PAGE, "setup", setup)
        elif setup not in PAGE.read_text(encoding="utf-8"):
            sys.exit(f"{PAGE.name} describes another set-up, so rewrite all of its sections.")

    for name in names:
        result = importlib.import_module(f"bench.sections.{name}").run(settings)
        parts = result if isinstance(result, report.Summarised) else (result,)
        print(f"\n## {name}", *parts, sep="\n\n", flush=True)
        if arguments.write:
            report.replace_block(PAGE, name, parts[-1])


if __name__ == "__main__":
    main()
