"""Light curves of three and more masses: their models, their true values and the peer's call."""

import csv
from functools import cache
from math import log, pi
from pathlib import Path
from typing import Any

import numpy as np
import VBMicrolensing

from bench import curves
from bench.codes import make_vbm, vbm_parameters
from bench.curves import Array, Curve
from bench.timing import Call

REFERENCE_FOLDER = curves.REFERENCE_FOLDER.parent / "many" / "curves"
MOST_MASSES = 10
GOLDEN_ANGLE = pi * (3 - 5**0.5)


def reference_column(name: str, column: int) -> Array:
    return np.loadtxt(REFERENCE_FOLDER / f"{name}.tsv", usecols=column)


def read_curve(row: dict[str, str]) -> Curve:
    name, epochs, first, last = map(row.pop, ("name", "epochs", "first", "last"))
    model = {key: float(text) for key, text in row.items() if text}
    if REFERENCE_FOLDER.is_dir():
        return Curve(name, model, reference_column(name, 0))
    return Curve(name, model, np.linspace(float(first), float(last), int(epochs)))


@cache
def all_curves() -> dict[str, Curve]:
    with Path(__file__).with_name("many_curves.csv").open(encoding="utf-8") as file:
        return {curve.name: curve for curve in map(read_curve, csv.DictReader(file))}


def true_values(curve: Curve, u1: float) -> Array:
    """The reference has no darkened values."""
    if u1 == 0 and REFERENCE_FOLDER.is_dir() and curve in all_curves().values():
        return reference_column(curve.name, 2)
    return curves.true_values(curve, u1)


def mass_count(curve: Curve) -> int:
    return 2 + sum(key.startswith("psi") for key in curve.model)


def with_masses(count: int) -> Curve:
    """The first planet of `four_masses`, then its others, then more that spiral outwards."""
    template = all_curves()["four_masses"]
    model = {key: template.model[key] for key in curves.PARAMETERS}
    for k in range(2, count):
        made_up = {f"s{k}": 0.2 * k - 0.1, f"q{k}": 1e-3, f"psi{k}": k * GOLDEN_ANGLE % (2 * pi)}
        model |= {key: template.model.get(key, value) for key, value in made_up.items()}
    return Curve(str(count), model, template.t)


def vbm_geometry(curve: Curve, factor: float) -> list[float]:
    """x, y and mass for each, in the frame of a light curve."""
    model = curve.model
    s, q = model["s"] * factor, model["q"]
    first = -s * q / (1 + q)
    geometry = [first, 0.0, 1.0, first + s, 0.0, q]
    for k in range(2, mass_count(curve)):
        place = first + model[f"s{k}"] * np.exp(1j * model[f"psi{k}"])
        geometry += [place.real, place.imag, model[f"q{k}"]]
    return geometry


def vbm_curve(curve: Curve, method: str, rel_tol: float, u1: float) -> Call:
    """`TripleLightCurve`, or for more masses `MultiMag2` at positions computed beforehand."""
    vbm = make_vbm(rel_tol, u1)
    vbm.SetMethod(getattr(VBMicrolensing.VBMicrolensing, method))
    model, t = curve.model, curve.t.tolist()
    if mass_count(curve) == 3:
        third = [log(model["s2"]), log(model["q2"]), model["psi2"]]
        return lambda factor: vbm.TripleLightCurve(vbm_parameters(model, factor) + third, t)[0]

    path = -((curve.t - model["t0"]) / model["tE"] + 1j * model["u0"]) * np.exp(1j * model["alpha"])
    x, y, rho = path.real.tolist(), path.imag.tolist(), [model["rho"]] * len(t)

    def call(factor: float) -> Any:
        vbm.SetLensGeometry(vbm_geometry(curve, factor))
        return list(map(vbm.MultiMag2, x, y, rho))

    return call
