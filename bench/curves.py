"""The light curves that are timed, and their true values."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import aelens
from bench.settings import ROOT, Settings

Array = NDArray[np.float64]

REFERENCE_FOLDER = ROOT.parent / "shared" / "reference" / "curves"
PARAMETERS = ("s", "q", "rho", "t0", "u0", "tE", "alpha")
QUICK_CURVES = ("equal_mass", "ob03235", "wide_planet")

# The reference values are good to this, so smaller errors cannot be told apart.
TRUTH_ACCURACY = 2e-7
# Stands in for the truth where there is no reference.
TIGHT_TOLERANCE = 1e-7


@dataclass(frozen=True, eq=False)
class Curve:
    name: str
    model: dict[str, Any]  # keywords of aelens.light_curve
    t: Array
    reference: Array | None = None  # rows: a point, a uniform disc, a disc with u1 = 1


def read_curve(row: dict[str, str]) -> Curve:
    model = {name: float(row[name]) for name in PARAMETERS}
    if REFERENCE_FOLDER.is_dir():
        columns = np.loadtxt(REFERENCE_FOLDER / f"{row['name']}.tsv").T.copy()
        return Curve(row["name"], model, columns[0], columns[1:])
    t = np.linspace(float(row["first"]), float(row["last"]), int(row["epochs"]))
    return Curve(row["name"], model, t)


@cache
def all_curves() -> dict[str, Curve]:
    with Path(__file__).with_name("curves.csv").open(encoding="utf-8") as file:
        return {row["name"]: read_curve(row) for row in csv.DictReader(file)}


def chosen_curves(settings: Settings) -> list[Curve]:
    return [all_curves()[name] for name in (QUICK_CURVES if settings.quick else all_curves())]


@cache
def true_values(curve: Curve, u1: float) -> Array:
    if curve.reference is None:
        # With full_output there is no warning where rounding holds the error just above this.
        tight = aelens.light_curve(
            curve.t, **curve.model, u1=u1, rel_tol=TIGHT_TOLERANCE, full_output=True
        )
        return np.asarray(tight.magnification)
    _, uniform, dark = curve.reference
    return np.asarray(((1 - u1) * uniform + 2 * u1 / 3 * dark) / (1 - u1 / 3))


def worst_error(values: ArrayLike, truth: ArrayLike) -> float:
    """The largest relative error; infinite if any value is NaN."""
    worst = float(np.max(np.abs(np.divide(values, truth) - 1)))
    return np.inf if np.isnan(worst) else worst
