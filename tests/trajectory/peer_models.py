"""The models that are compared with the peers, and their parameters there."""

import io
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import aelens

mm = pytest.importorskip("MulensModel")
vbm = pytest.importorskip("VBMicrolensing")
erfa = pytest.importorskip("erfa")

TARGET = "17:57:05 -30:22:59"
OFFSET = 2450000
YEAR = 365.25
T0 = 7500.25
# Symmetric about T0, closer together at the peak, and exact with or without OFFSET.
EPOCHS = T0 + np.union1d(np.arange(-100, 101, 2.5), np.arange(-20, 20.1, 0.3125))

# The source crosses a resonant caustic in each model.
STATIC = {"s": 1.1, "q": 0.2, "rho": 0.02, "t0": T0, "u0": 0.1, "tE": 50.0, "alpha": 0.9}
PARALLAX = {"piEN": 0.12, "piEE": -0.16}
RATES = {"ds_dt": 0.002, "dalpha_dt": -0.004}
ORBITS = {
    "circular": {"orbit": "circular", **RATES, "dsz_dt": 0.003},
    "circular_approaching": {"orbit": "circular", **RATES, "dsz_dt": -0.003},
    "keplerian": {"orbit": "keplerian", **RATES, "dsz_dt": 0.003, "sz": 0.4, "semi_major": 1.3},
    "keplerian_infalling": {
        "orbit": "keplerian", **RATES, "dsz_dt": -0.02, "sz": 0.4, "semi_major": 0.8,
    },
}  # fmt: skip

MM_DATA = Path(mm.DATA_PATH) / "ephemeris_files"
VBM_DATA = Path(vbm.__file__).parent / "data"


def observer(time_scale, t0_par=T0, ephemeris=None):
    return aelens.Parallax(
        EPOCHS,
        coordinates=TARGET,
        t0_par=t0_par,
        time_scale=time_scale,
        time_offset=OFFSET,
        ephemeris=ephemeris,
    )


def mm_parameters(model):
    parameters = {
        "s": model["s"],
        "q": model["q"],
        "rho": model["rho"],
        "t_0": model["t0"] + OFFSET,
        "u_0": model["u0"],
        "t_E": model["tE"],
        "alpha": np.degrees(model["alpha"]),
    }
    if "piEN" in model:
        parameters |= {"pi_E_N": model["piEN"], "pi_E_E": model["piEE"]}
    if "ds_dt" in model:
        sign = -1 if "orbit" in model else 1
        parameters["ds_dt"] = model["ds_dt"] * YEAR
        parameters["dalpha_dt"] = sign * np.degrees(model["dalpha_dt"]) * YEAR
        parameters["t_0_kep"] = model.get("t0_kep", model["t0"]) + OFFSET
    if "dsz_dt" in model:
        parameters["ds_z_dt"] = model["dsz_dt"] * YEAR
    if "sz" in model:
        parameters |= {"s_z": model["sz"], "a_s": model["semi_major"]}
    return parameters


def new_vbm():
    peer = vbm.VBMicrolensing()
    peer.Tol = 1e-6
    peer.SetObjectCoordinates(TARGET)
    return peer


@cache
def barycentre_table():
    dates = OFFSET + T0 + np.arange(-101, 101, 0.02)
    _, earth = erfa.epv00(dates, 68.184 / 86400)  # TDB - UTC in 2016
    ra, dec, distance = erfa.p2s(-earth["p"])
    rows = np.column_stack([dates, np.degrees(ra), np.degrees(dec), distance, 0 * distance])
    text = io.StringIO()
    np.savetxt(text, rows, "%.12f", header="\n$$SOE", footer="$$EOE", comments="")
    return text.getvalue()


@contextmanager
def barycentric_vbm(tmp_path):
    """VBMicrolensing with a fine table in place of its daily one of the Sun. It takes bjd_utc."""
    (tmp_path / "sun.txt").write_text(barycentre_table())
    peer = new_vbm()
    try:
        peer.LoadSunTable(str(tmp_path / "sun.txt"))
        yield peer
    finally:
        peer.LoadSunTable(str(VBM_DATA / "SunEphemeris.txt"))  # all instances share it


def vbm_parameters(model):
    s = model["s"]
    p = [np.log(s), np.log(model["q"]), model["u0"], model["alpha"], np.log(model["rho"])]
    p += [np.log(model["tE"]), model["t0"], model.get("piEN", 0), model.get("piEE", 0)]
    if "orbit" in model:
        p += [model["ds_dt"] / s, model["dalpha_dt"], model["dsz_dt"] / s]
    if model.get("orbit") == "keplerian":
        p += [model["sz"] / s, model["semi_major"] - 1e-8]  # which VBMicrolensing adds
    return p
