"""Hard positions of binaries against rays."""

from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from itertools import product
from os import cpu_count
from typing import Any, NamedTuple

import numpy as np

import aelens
from bench.report import scientific, table

from . import peer
from .findings import Findings, Setup, brief
from .profiles import Doubles
from .ray_shooting import SHOOTER_ACCURACY, TOLERANCES

DARKENINGS = (0.0, 1.0)  # the two profiles that Native.shoot takes by default
PEER_TOLERANCE = 1e-3  # pyLIMA's setting


class Errors(NamedTuple):
    """Relative, by tolerance, darkening and position. NaN unless the status is OK."""

    true: Doubles
    estimated: Doubles


def measure(positions: Doubles, truth: Doubles, isa: Any = "auto") -> Errors:
    true, estimated = np.empty((2, len(TOLERANCES), *truth.shape))
    for (t, rel_tol), (k, u1) in product(enumerate(TOLERANCES), enumerate(DARKENINGS)):
        value, error, status = aelens.magnification(
            *positions.T, u1=u1, rel_tol=rel_tol, isa=isa, full_output=True
        )
        true[t, k] = np.where(status == aelens.Status.OK, np.abs(value / truth[k] - 1), np.nan)
        estimated[t, k] = error / truth[k]
    return Errors(true, estimated)


def over_tolerance(errors: Errors) -> Doubles:
    return np.asarray(errors.true / np.reshape(TOLERANCES, (-1, 1, 1)))


def over_estimate(errors: Errors, t: int) -> Doubles:
    """Only where the estimate is large enough for the rays to judge it."""
    judged = np.maximum(errors.estimated[t], errors.true[t]) > SHOOTER_ACCURACY
    return np.asarray(errors.true[t][judged] / errors.estimated[t][judged])


def draw_tail(axes: Any, ratios: Doubles, label: str, **style: Any) -> None:
    """The share of cases above each ratio. One without a value counts as off the scale."""
    ordered = np.sort(np.nan_to_num(ratios.ravel(), nan=1e9))
    share = 1 - np.arange(ordered.size) / ordered.size
    axes.loglog(
        [*ordered, ordered[-1]], [*share, 1e-9], drawstyle="steps-pre", label=label, **style
    )


def finish_tail(axes: Any, label: str, high: float, count: int) -> None:
    axes.axvline(1, color="k", lw=0.8)
    axes.set(
        xlabel=label, ylabel="share of cases above", xlim=(1e-3, high), ylim=(0.5 / count, 1.3)
    )
    axes.legend(loc="lower left")


def report_sweep(findings: Findings, errors: Errors) -> None:
    left, right = findings.new_figure("promise", 2, 3.6)
    rows, shares, factors = [], [], []
    for t, rel_tol in enumerate(TOLERANCES):
        ratios, honesty = over_tolerance(errors)[t], over_estimate(errors, t)
        draw_tail(left, ratios, f"rel_tol {scientific(rel_tol)}", lw=1.2)
        draw_tail(right, honesty, f"rel_tol {scientific(rel_tol)}", lw=1.2)
        figures = (np.median(ratios), ratios[0].max(), ratios[1].max(), honesty.max())
        shares.append(float(np.mean(honesty > 1)))
        factors.append(honesty.max())
        rows.append((scientific(rel_tol), *map(brief, figures), f"{shares[-1]:.2%}"))
    finish_tail(left, "true error / tolerance", 10, errors.true[0].size)
    finish_tail(right, "true error / estimated error", 10, errors.true[0].size)
    header = ("Median", "Worst, uniform", "Worst, u1 = 1", "Worst true/estimated", "Underestimated")
    findings.tables["sweep"] = table(("rel_tol", *header), rows)
    findings.summaries["sweep"] = (
        f"At any tolerance, the true error exceeds the estimate in at most {max(shares):.2%} of "
        f"the cases that rays can judge. It is at most {brief(max(factors))} times the estimate."
    )


def is_ordinary(positions: Doubles) -> Any:
    s, q, _, _, rho = positions.T
    return (s >= 0.3) & (s <= 3) & (q >= 1e-5) & (q <= 1e5) & (rho >= 1e-4) & (rho <= 0.1)


def peer_row(name: str, ratios: Doubles) -> tuple[str, ...]:
    counts = (ratios.size, np.sum(ratios > 1), np.sum(ratios > 10), np.sum(np.isnan(ratios)))
    return (name, *(f"{count:,}" for count in counts), brief(np.nanmax(ratios)))


def summarise_peer(ratios: dict[str, Doubles], subsets: dict[str, Any]) -> str:
    """Counts the uniform and the darkened cases together."""
    header, rows = ["Over tolerance"], [[name] for name in ratios]
    for title, chosen in subsets.items():
        header += [f"Of {len(DARKENINGS) * chosen.sum():,} {title}", "No value"]
        for row, values in zip(rows, ratios.values(), strict=True):
            row += [f"{np.sum(wrong[:, chosen]):,}" for wrong in (values > 1, np.isnan(values))]
    return table(header, rows)


def report_peer(findings: Findings, positions: Doubles, truth: Doubles, ours: Doubles) -> None:
    """Shown, not checked: its tolerance is a goal, not a promise."""
    binary = positions[:, 1] > 0
    positions, truth = positions[binary], truth[:, binary]
    with ThreadPoolExecutor(cpu_count()) as pool:
        jobs = {
            call: [
                pool.submit(peer.magnify, positions, call, u, PEER_TOLERANCE) for u in DARKENINGS
            ]
            for call in peer.CALLS
        }
    ratios = {"aelens": ours[:, binary]}
    for call, pair in jobs.items():
        values = np.array([job.result() for job in pair])
        ratios[call] = np.abs(values / truth - 1) / PEER_TOLERANCE

    rows = []
    subsets = {"ordinary": is_ordinary(positions), "extreme": ~is_ordinary(positions)}
    for axes, (title, chosen) in zip(
        findings.new_figure("peer", 2, 3.6), subsets.items(), strict=True
    ):
        for (c, name), (k, style) in product(enumerate(ratios), enumerate(("-", "--"))):
            label = f"{name}, {'u1 = 1' if k else 'uniform'}"
            draw_tail(axes, ratios[name][k, chosen], label, color=f"C{c}", ls=style, lw=1.2)
            rows.append(peer_row(f"{title.capitalize()}: {label}", ratios[name][k, chosen]))
        finish_tail(axes, "true error / tolerance", 1e3, int(chosen.sum()))
        axes.set_title(f"{title.capitalize()} parameters")
    header = ("Code", "Cases", "Over tolerance", "Over 10 times", "No value", "Worst")
    release = f"VBMicrolensing {version('VBMicrolensing')}"
    findings.tables["peer"] = f"{release}:\n\n{table(header, rows)}"
    findings.summaries["peer"] = f"{release}:\n\n{summarise_peer(ratios, subsets)}"


def run(setup: Setup, findings: Findings) -> None:
    positions = setup.native.draw(setup.native.families, 30 if setup.quick else 400, setup.seed)
    truth = setup.native.shoot(positions).magnification
    audited = slice(None, None, 10)
    spread = setup.native.shoot(positions[audited], pivot=1).magnification / truth[:, audited] - 1
    findings.check("Rays from the other mass", spread, SHOOTER_ACCURACY, positions[audited])

    errors = measure(positions, truth)
    findings.check("Status OK and error over tolerance", over_tolerance(errors), 1, positions)
    for isa in aelens.available_isas():
        if isa not in ("auto", aelens.best_isa()):
            ratios = over_tolerance(measure(positions, truth, isa))
            findings.check(f"The same with the `{isa}` kernels", ratios, 1, positions)
    report_sweep(findings, errors)

    if setup.quick:
        return
    if peer.is_installed():
        ours = over_tolerance(errors)[TOLERANCES.index(PEER_TOLERANCE)]
        report_peer(findings, positions[::5], truth[:, ::5], ours[:, ::5])
    else:
        print("SKIPPED: the comparison with VBMicrolensing, which is not installed")
