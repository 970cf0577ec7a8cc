"""The tables of docs/polynomials.md."""

import platform
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np
from paper_records import (
    ERROR_DEGREES,
    PAPER_SWEEPS,
    PAPER_TIMES,
    TIMED_DEGREES,
    Records,
    paper_error,
)


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def figure(value: float) -> str:
    """Two or three digits, with no exponent."""
    decimals = 2 if value < 10 else 1 if value < 100 else 0
    return f"{value:,.{decimals}f}"


def small(value: float) -> str:
    return f"{value:.1e}".replace("e-0", "e-") if value else "0"


def sweeps(data: Records) -> str:
    columns = [
        ("sweeps", "aelens_paper"),
        ("sweeps_uniform", "aelens_paper"),
        ("sweeps", "aelens_guggenheimer"),
        ("sweeps", "aelens"),
    ]
    return markdown(
        ["Degree", "Paper", "Paper's starts", "The same, uniform", "Guggenheimer's", "Default"],
        (
            [degree, claimed, *(f"{data.get(*column, degree)['sweeps']:.1f}" for column in columns)]
            for degree, claimed in PAPER_SWEEPS.items()
        ),
    )


def starts(data: Records) -> str:
    columns = {
        "paper_starts": "Paper's starts alone",
        "guggenheimer_starts": "Guggenheimer's alone",
        "aelens_paper": "Solve from the paper's",
        "aelens_guggenheimer": "From Guggenheimer's",
        "aelens": "From the default",
    }
    return markdown(
        ["Degree", *columns.values()],
        (
            [degree, *(figure(data.microseconds("sweeps", name, degree)) for name in columns)]
            for degree in (3, 5, 10, 50, 100, 300)
        ),
    )


def times(data: Records) -> str:
    names = ["newton", "laguerre", "plain", "aelens"]
    header = ["Degree", "Paper: Newton", "Paper: Laguerre", "Paper: AE"]
    return markdown(
        [*header, "Newton", "Laguerre", "Plain AE", "`aelens_roots`"],
        (
            [
                degree,
                *(figure(claimed[row]) for claimed in PAPER_TIMES.values()),
                *(figure(data.microseconds("times", name, degree)) for name in names),
            ]
            for row, degree in enumerate(TIMED_DEGREES)
        ),
    )


def peers(data: Records) -> str:
    def cell(name: str, degree: int) -> str:
        error = small(data.get("real", name, degree)["backward_error"])
        return f"{figure(data.microseconds('real', name, degree))} ({error})"

    degrees = [record["degree"] for record in data.find("real", "gsl")]
    return markdown(
        ["Degree", "`aelens_roots`", "`gsl_poly_complex_solve`", "`numpy.roots`"],
        ([n, *(cell(name, n) for name in ("aelens", "gsl", "numpy"))] for n in degrees),
    )


def errors(data: Records) -> str:
    def row(degree: int) -> list[object]:
        means = [
            paper_error(degree),
            data.mean_error("aelens", degree, "rounding"),
            data.mean_error("plain", degree),
            data.mean_error("aelens", degree),
        ]
        return [degree, *map(small, means)]

    return markdown(
        ["Degree", "Paper's fit", "True roots, rounded", "Plain AE", "`aelens_roots`"],
        map(row, (ERROR_DEGREES[0], 5, 10, ERROR_DEGREES[-1])),
    )


def degenerate(data: Records) -> str:
    names = ["plain", "aelens", "sg", "gsl", "numpy"]
    return markdown(
        ["Polynomial", "Plain AE", "`aelens_roots`", "Skowron-Gould", "GSL", "NumPy"],
        ([r["name"], *(small(r[name]) for name in names)] for r in data.find("degenerate")),
    )


def lens(data: Records) -> str:
    # A label, and the solver's names when cold and when warm.
    solvers = [
        ("Plain AE", "plain", "plain_warm"),
        ("`aelens_roots`", "aelens", "aelens_warm"),
        ("Skowron-Gould", "sg", "sg_warm"),
        ("Skowron-Gould, no polish", "sg_unpolished", None),
        ("Skowron-Gould, for quintics", None, "sg_warm_quintic"),
        ("`numpy.roots`", "numpy", None),
        ("Vector lens solver", "vector", "vector"),
    ]

    def row(label: str, cold: str | None, warm: str | None) -> list[str]:
        runs = [("lens_cold", cold), ("lens_coarse", warm), ("lens_fine", warm)]
        cells = [f"{data.microseconds(study, name):.3g}" if name else "" for study, name in runs]
        worst = max(data.get(study, name).get("backward_error", 0) for study, name in runs if name)
        return [label, *cells, small(worst) if worst else ""]

    return markdown(
        ["Solver", "Cold", "Warm, 4e-3 apart", "Warm, 1e-5 apart", "Worst backward error"],
        (row(*solver) for solver in solvers),
    )


def speed_ratio(data: Records, name: str) -> str:
    """As the paper takes it: of the times summed over the degrees."""
    totals = [sum(data.microseconds("times", n, d) for d in TIMED_DEGREES) for n in (name, "plain")]
    return f"{totals[0] / totals[1]:.2f} times"


def claims(data: Records) -> str:
    def against_sg(name: str) -> str:
        ratio = data.microseconds("lens_cold", "sg") / data.microseconds("lens_cold", name)
        return f"{ratio:.2f} times"

    cold = data.microseconds("lens_cold", "plain")
    gains = [cold / data.microseconds(s, "plain_warm") for s in ("lens_coarse", "lens_fine")]
    quintic_errors = np.array(data.get("errors", "plain")["errors"])
    share = np.mean((quintic_errors > 1e-18) & (quintic_errors < 1e-16))
    return markdown(
        ["The paper's claim", "Rerun in C", "Does it hold?"],
        [
            ["3 to 43 sweeps at degrees 3 to 300", "[More](#sweeps-and-starting-points)", "No"],
            [
                "Its starts take less time than Guggenheimer's",
                "[Quicker to compute, slower to converge](#sweeps-and-starting-points)",
                "For the starts alone",
            ],
            ["8 to 9 times as fast as Newton", speed_ratio(data, "newton"), "No"],
            ["3 to 4 times as fast as Laguerre", speed_ratio(data, "laguerre"), "No"],
            ["Mean error 10^(-19.3 + 0.1 n)", "[Below what doubles can hold](#error)", "No"],
            ["Errors at degree 5 mostly from 1e-18 to 1e-16", f"{share:.0%} are", "Yes"],
            [
                "No difficulty with degenerate polynomials",
                "[All roots found, with fewer digits](#degenerate-polynomials)",
                "In part",
            ],
            [
                "1.9 times as fast as Skowron-Gould on lens quintics",
                f"{against_sg('plain')}; the vector lens solver, {against_sg('vector')}",
                "No; only vector lanes put AE ahead",
            ],
            ["10 times faster from warm starts", f"{gains[0]:.1f} to {gains[1]:.1f} times", "No"],
        ],
    )


def machine(data: Records) -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    return (
        f"Measured on one thread of {model[1] if model else platform.machine()}, with NumPy "
        f"{np.__version__} and the `{data.get('lens_cold', 'vector')['isa']}` vector kernels."
    )


# Each fills the part of the page between comments that bear its name.
TABLES: list[Callable[[Records], str]] = [
    claims,
    machine,
    sweeps,
    starts,
    times,
    peers,
    errors,
    degenerate,
    lens,
]
