"""The tables of the rerun. The docstring of each is printed as its caption."""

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


def ratio(value: float) -> str:
    """Two significant digits, as the noise of timing allows no more."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:.0f}" if rounded >= 10 else f"{rounded:#.2g}"


def small(value: float) -> str:
    return f"{value:.1e}".replace("e-0", "e-") if value else "0"


def sweeps(data: Records) -> str:
    """The library's mean sweeps over 6000 / degree polynomials, from each kind of start.

    The last sweep only confirms the roots, so take one off to compare with the paper. "Uniform"
    coefficients have real and imaginary parts from 0 to 1. The paper's "normal distribution
    between" its bounds is centred between them, with the bounds three standard deviations out.
    """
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
    """Microseconds for the starting points, and for a whole solve (one round above degree 10)."""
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
    """Microseconds for all roots, over 1000 polynomials of each degree.

    Newton's and Laguerre's methods divide out one root at a time, end with the quadratic formula,
    and polish every root on the whole polynomial.
    """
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
    """Microseconds, and the worst backward error, beside two solvers by the companion matrix.

    GSL takes only real coefficients, so these are real Gaussian, with 1500 / degree polynomials.
    NumPy's times include Python's overhead.
    """

    def cell(name: str, degree: int) -> str:
        error = small(data.get("real", name, degree)["backward_error"])
        return f"{figure(data.microseconds('real', name, degree))} ({error})"

    degrees = [record["degree"] for record in data.find("real", "gsl")]
    return markdown(
        ["Degree", "`aelens_roots`", "`gsl_poly_complex_solve`", "`numpy.roots`"],
        ([n, *(cell(name, n) for name in ("aelens", "gsl", "numpy"))] for n in degrees),
    )


def speed(data: Records) -> str:
    """The same in short."""
    degrees = [record["degree"] for record in data.find("real", "gsl")]
    ours, gsl, numpy = (
        np.array([data.microseconds("real", name, degree) for degree in degrees])
        for name in ("aelens", "gsl", "numpy")
    )
    spans = [f"{ratio(min(peer / ours))} to {ratio(max(peer / ours))}" for peer in (gsl, numpy)]
    return (
        f"For real coefficients at degrees {degrees[0]} to {degrees[-1]}, `aelens_roots` "
        f"takes {figure(ours[0])} to {figure(ours[-1])} µs. GSL takes {spans[0]} times as long, "
        f"and `numpy.roots` {spans[1]}."
    )


def errors(data: Records) -> str:
    """The mean distance from the true roots, found in long double, over 1000 polynomials."""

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
    """Worst relative errors. A 0 is where a closed form or a Laguerre step happens to be exact."""
    names = ["plain", "aelens", "sg", "gsl", "numpy"]
    return markdown(
        ["Polynomial", "Plain AE", "`aelens_roots`", "Skowron-Gould", "GSL", "NumPy"],
        ([r["name"], *(small(r[name]) for name in names)] for r in data.find("degenerate")),
    )


def lens(data: Records) -> str:
    """Microseconds for a lens quintic, on 40 lenses with s from 0.5 to 2 and q from 1e-4 to 1.

    Each has 500 sources on a line that passes within 0.5 of the centre of mass. A warm solve starts
    from the roots of the source before, and still takes two or three sweeps; cold solves take the
    sources shuffled. The last row is `aelens_lens_magnifications` at rho = 0 and rel_tol 1e-6. It
    also forms the polynomial and sums the images, but need only meet its tolerance.
    """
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
    return f"{ratio(totals[0] / totals[1])} times"


def claims(data: Records) -> str:
    """The paper's claims, beside its method as printed ("plain AE") in C."""

    def against_sg(name: str) -> str:
        return ratio(data.microseconds("lens_cold", "sg") / data.microseconds("lens_cold", name))

    def sweep_range(name: str) -> str:
        """Without the last sweep, which only confirms the roots."""
        return " to ".join(f"{data.get('sweeps', name, n)['sweeps'] - 1:.0f}" for n in (3, 300))

    cold = data.microseconds("lens_cold", "plain")
    gains = [ratio(cold / data.microseconds(s, "plain_warm")) for s in ("lens_coarse", "lens_fine")]
    quintic_errors = np.array(data.get("errors", "plain")["errors"])
    share = np.mean((quintic_errors > 1e-18) & (quintic_errors < 1e-16))
    error, rounding = data.mean_error("plain", 5), data.mean_error("aelens", 5, "rounding")
    rows = {
        "3 to 43 sweeps at degrees 3 to 300": (
            f"{sweep_range('aelens_paper')}; from the polygon, {sweep_range('aelens')}"
        ),
        "Quicker starts than Guggenheimer's": "To compute, not to converge",
        "8 to 9 times as fast as Newton": speed_ratio(data, "newton"),
        "3 to 4 times as fast as Laguerre": speed_ratio(data, "laguerre"),
        f"Mean error {small(paper_error(5))} at degree 5": (
            f"{small(error)}; rounding alone costs {small(rounding)}"
        ),
        "Most errors there from 1e-18 to 1e-16": f"{share:.0%} are",
        "No difficulty with repeated roots": "An m-fold one keeps 1/m of the digits",
        "1.9 times as fast as Skowron-Gould on lens quintics": (
            f"{against_sg('plain')} times; the vector lens solver, {against_sg('vector')}"
        ),
        "10 times faster from warm starts": f"{gains[0]} to {gains[1]} times",
    }
    return markdown(["The paper's claim", "Rerun in C"], rows.items())


def machine(data: Records) -> str:
    """Times are thread CPU time for one polynomial: a set's mean, in the best of 3 to 12 rounds."""
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    return (
        f"Measured on one thread of {model[1] if model else platform.machine()}, with NumPy "
        f"{np.__version__} and the `{data.get('lens_cold', 'vector')['isa']}` vector kernels."
    )


# Each is printed, and fills the part of the page between comments that bear its name, if any.
TABLES: list[Callable[[Records], str]] = [
    claims,
    machine,
    sweeps,
    starts,
    times,
    peers,
    speed,
    errors,
    degenerate,
    lens,
]
