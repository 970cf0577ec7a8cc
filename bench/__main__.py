"""Times aelens beside its peers, and prints Markdown tables."""

import argparse
import importlib
import sys

import aelens
from bench import report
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
        "--write", action="store_true", help="put the tables and plots in docs/performance.md"
    )
    parser.add_argument("--isa", default="auto", help="force an instruction set, such as avx2")
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in DEFAULT_SECTIONS + OPTIONAL_SECTIONS:
            parser.error(f'there is no section "{name}"; --help lists them')
    if arguments.isa not in ("auto", *aelens.available_isas()):
        parser.error(f"--isa must be one of {', '.join(aelens.available_isas())} on this CPU")
    return arguments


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
    if arguments.write:
        if set(names) >= set(DEFAULT_SECTIONS):
            report.replace_block(PAGE, "setup", setup)
        elif setup not in PAGE.read_text(encoding="utf-8"):
            sys.exit(f"{PAGE.name} describes another set-up, so rewrite all of its sections.")

    for name in names:
        text = importlib.import_module(f"bench.sections.{name}").run(settings)
        print(f"\n## {name}\n\n{text}", flush=True)
        if arguments.write and name != "picture":  # which belongs to the README
            report.replace_block(PAGE, name, text)


if __name__ == "__main__":
    main()
