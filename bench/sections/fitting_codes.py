"""A chi-squared in MulensModel and in pyLIMA, before and after aelens.vbm.install()."""

import contextlib
import io
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

import MulensModel
import numpy as np
from pyLIMA import event, telescopes
from pyLIMA.fits import LM_fit
from pyLIMA.models import USBL_model

import aelens.vbm
from bench import report
from bench.curves import Curve, all_curves, true_values
from bench.settings import ROOT, Settings
from bench.timing import Call, Timing, race

EVENT = "mb07192"
EVENT_FOLDER = ROOT.parent / "shared" / "events" / EVENT
COORDINATES = 272.016, -27.150  # degrees; pyLIMA asks for them, though no parallax is computed
ROUTES: list[Callable[[], None]] = [
    aelens.vbm.uninstall,
    partial(aelens.vbm.install, per_epoch=True),
    aelens.vbm.install,
]


def photometry(curve: Curve) -> list[aelens.Photometry]:
    if EVENT_FOLDER.is_dir():
        return [aelens.read_photometry(path, "mag") for path in sorted(EVENT_FOLDER.iterdir())]
    # The survey's epochs crowd round the peak, which evenly spaced ones would miss.
    t = curve.model["t0"] + np.sinh(np.linspace(-5.4, 5.4, curve.t.size))
    flux = 100 * true_values(Curve(curve.name, curve.model, t), 0.0)
    error = np.sqrt(flux)
    return [aelens.Photometry(t, np.random.default_rng(0).normal(flux, error), error)]


def mulensmodel_chi2(curve: Curve, data: list[aelens.Photometry], u1: float = 0.0) -> Call:
    p = curve.model
    model = MulensModel.Model(
        {"t_0": p["t0"], "u_0": p["u0"], "t_E": p["tE"], "alpha": np.degrees(p["alpha"])}
        | {name: p[name] for name in ("s", "q", "rho")}
    )
    model.default_magnification_method = "VBM"
    if u1:
        model.set_limb_coeff_u("I", u1)
    band = "I" if u1 else None
    sets = [MulensModel.MulensData(list(rows), phot_fmt="flux", bandpass=band) for rows in data]
    fit = MulensModel.Event(sets, model)

    def chi2(factor: float) -> float:
        model.parameters.s = p["s"] * factor
        return float(fit.get_chi2())

    return chi2


def pylima_chi2(curve: Curve, data: list[aelens.Photometry]) -> Call:
    with contextlib.redirect_stdout(io.StringIO()):
        target = event.Event(*COORDINATES)
        for index, rows in enumerate(data):
            telescope = telescopes.Telescope(
                name=f"set{index}",
                lightcurve=np.column_stack(rows),
                lightcurve_names=["time", "flux", "err_flux"],
                lightcurve_units=["JD", "W/m^2", "W/m^2"],
            )
            target.telescopes.append(telescope)
        model = USBL_model.USBLmodel(target)
        fit = LM_fit.LMfit(model)
    p = curve.model

    def chi2(factor: float) -> float:
        values = [p["t0"], p["u0"], p["tE"], p["rho"], p["s"] * factor, p["q"], p["alpha"]]
        return float(fit.model_chi2(model.compute_pyLIMA_parameters(values))[0])

    return chi2


def time_routes(call: Call, settings: Settings) -> list[Timing]:
    timings = []
    try:
        for switch in ROUTES:
            switch()
            timings += race([call], settings)
    finally:
        aelens.vbm.uninstall()
    return timings


def run(settings: Settings) -> report.Summarised:
    curve = all_curves()[EVENT]
    data = photometry(curve)
    mulensmodel, pylima = (f"{name} {version(name)}" for name in ("MulensModel", "pyLIMA"))
    cases = {
        f"{mulensmodel}, uniform": mulensmodel_chi2(curve, data),
        f"{mulensmodel}, u1 = 0.5": mulensmodel_chi2(curve, data, 0.5),
        f"{pylima}, uniform": pylima_chi2(curve, data),
    }
    rows = []
    for name, call in cases.items():
        peer, per_epoch, ours = time_routes(call, settings)
        times = [report.duration(timing.seconds) for timing in (peer, ours)]
        ratios = [report.ratio(peer.seconds / timing.seconds) for timing in (ours, per_epoch)]
        rows.append([name, *times, *ratios, f"{peer.value:.3f}", f"{ours.value:.3f}"])
    header = ["Code", "VBM", "aelens", "Ratio", "Per epoch", "chi2, VBM", "chi2, aelens"]
    without_chi2 = report.table(header[:-2], [row[:-2] for row in rows])
    return report.Summarised(report.table(header, rows), without_chi2)
