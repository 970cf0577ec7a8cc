"""Parallax and orbits against the real MulensModel and VBMicrolensing.

The bounds and their causes are in docs/parallax.md and docs/orbital-motion.md. Run with -s to see
each largest difference. The Horizons files are those that the two packages install.
"""

import shutil
from pathlib import Path

import numpy as np
import pytest

import aelens

mm = pytest.importorskip("MulensModel")
vbm = pytest.importorskip("VBMicrolensing")
erfa = pytest.importorskip("erfa")
astropy_data = pytest.importorskip("astropy.utils.data")
iers = pytest.importorskip("astropy.utils.iers")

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


@pytest.fixture(autouse=True)
def offline_astropy():
    with (
        astropy_data.conf.set_temp("allow_internet", False),
        iers.conf.set_temp("auto_download", False),
        iers.conf.set_temp("auto_max_age", None),
    ):
        yield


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


def run_mm(model, t0_par=None, ephemeris=None):
    """Return MulensModel's A, x, y and s."""
    parameters = mm_parameters(model) | ({"t_0_par": t0_par + OFFSET} if t0_par else {})
    peer = mm.Model(parameters, coords=TARGET, ephemerides_file=ephemeris and str(ephemeris))
    t = EPOCHS + OFFSET
    peer.set_magnification_methods([t.min() - 1, "VBBL", t.max() + 1])
    peer.set_magnification_methods_parameters({"VBBL": {"accuracy": 1e-6}})
    path = peer.get_trajectory(t)
    return peer.get_magnification(t), path.x, path.y, peer.parameters.get_s(t)


def new_vbm():
    peer = vbm.VBMicrolensing()
    peer.Tol = 1e-6
    peer.SetObjectCoordinates(TARGET)
    return peer


def run_vbm(peer, model):
    """Return VBMicrolensing's A, x, y and s."""
    s = model["s"]
    p = [np.log(s), np.log(model["q"]), model["u0"], model["alpha"], np.log(model["rho"])]
    p += [np.log(model["tE"]), model["t0"], model.get("piEN", 0), model.get("piEE", 0)]
    if "orbit" not in model:
        return (*peer.BinaryLightCurveParallax(p, EPOCHS), s)
    p += [model["ds_dt"] / s, model["dalpha_dt"], model["dsz_dt"] / s]
    if model["orbit"] == "circular":
        return peer.BinaryLightCurveOrbital(p, EPOCHS)
    semi_major = model["semi_major"] - 1e-8  # which VBMicrolensing adds
    return peer.BinaryLightCurveKepler([*p, model["sz"] / s, semi_major], EPOCHS)


def assert_agreement(model, theirs, path_bound, magnification_bound=1e-5):
    magnification, *their_path = theirs
    path = aelens.trajectory(EPOCHS, **model)
    ours = aelens.light_curve(EPOCHS, **model, rel_tol=1e-6)
    path_gap = np.max([np.abs(a - b) for a, b in zip(path, their_path, strict=True)])
    magnification_gap = np.max(np.abs(magnification / ours - 1))
    print(f" x, y, s: {path_gap:.1e}  A: {magnification_gap:.1e}")
    assert path_gap < path_bound
    assert magnification_gap < magnification_bound

    # Whatever exceeds the peer's tolerance comes from its path.
    x, y, s = (np.broadcast_to(values, EPOCHS.shape) for values in their_path)
    on_their_path = aelens.magnification(s, model["q"], x, y, model["rho"], rel_tol=1e-6)
    assert np.max(np.abs(magnification / on_their_path - 1)) < 1e-5

    # Otherwise agreement would say nothing about the effect.
    static = aelens.light_curve(EPOCHS, **STATIC)
    assert ours.max() > 5
    assert np.max(np.abs(ours / static - 1)) > 0.03


@pytest.mark.parametrize("t0_par", [T0, T0 - 30])
def test_annual_parallax_with_mm(t0_par):
    model = STATIC | PARALLAX | {"parallax": observer("jd_tdb", t0_par)}
    assert_agreement(model, run_mm(model, t0_par), 1e-9)


@pytest.mark.parametrize("name", ["K2_ephemeris_01.dat", "Spitzer_ephemeris_02.dat"])
def test_satellite_parallax_with_mm(name, monkeypatch):
    # MulensModel remembers these by target and epochs, whichever satellite they were for.
    monkeypatch.setattr(mm.Trajectory, "_get_delta_satellite_results", {}, raising=False)
    model = STATIC | PARALLAX | {"parallax": observer("jd_tdb", ephemeris=MM_DATA / name)}
    assert_agreement(model, run_mm(model, T0, MM_DATA / name), 1e-7)


@pytest.mark.parametrize("t0_kep", [T0, T0 + 20])
def test_linear_motion_with_mm(t0_kep):
    model = STATIC | RATES | {"t0_kep": t0_kep}
    assert_agreement(model, run_mm(model), 1e-9)


@pytest.mark.parametrize("name", ["circular", "keplerian"])
def test_orbit_with_mm(name):
    model = STATIC | ORBITS[name] | {"t0_kep": T0 + 5}
    assert_agreement(model, run_mm(model), 1e-9)


def test_approaching_circle_with_mm_mirrored():
    """MulensModel mishandles dsz_dt < 0, so it gets the mirror image, which looks the same."""
    model = STATIC | ORBITS["circular_approaching"]
    assert_agreement(model, run_mm(model | {"dsz_dt": -model["dsz_dt"]}), 1e-9)


def test_infalling_ellipse_with_mm_backwards():
    """MulensModel takes the masses to be moving apart, so it gets the event played backwards."""
    model = STATIC | ORBITS["keplerian_infalling"]
    backwards = model | {name: -model[name] for name in ("u0", "ds_dt", "dalpha_dt", "dsz_dt")}
    backwards["alpha"] += np.pi
    assert_agreement(model, [values[::-1] for values in run_mm(backwards)], 1e-9)


@pytest.mark.parametrize("t0_par", [T0, T0 - 30])
def test_annual_parallax_with_vbm(t0_par):
    peer = new_vbm()
    peer.t0_par_fixed, peer.t0_par = 1, t0_par
    model = STATIC | PARALLAX | {"parallax": observer("hjd_utc", t0_par)}
    assert_agreement(model, run_vbm(peer, model), 3e-5, 1e-3)


def test_annual_parallax_with_vbm_given_a_fine_barycentric_table(tmp_path):
    """The difference above comes from VBMicrolensing's daily table of the Sun, and no more."""
    dates = OFFSET + T0 + np.arange(-101, 101, 0.02)
    _, earth = erfa.epv00(dates, 68.184 / 86400)  # TDB - UTC in 2016
    ra, dec, distance = erfa.p2s(-earth["p"])
    rows = np.column_stack([dates, np.degrees(ra), np.degrees(dec), distance, 0 * distance])
    np.savetxt(tmp_path / "sun.txt", rows, "%.12f", header="\n$$SOE", footer="$$EOE", comments="")
    model = STATIC | PARALLAX | {"parallax": observer("bjd_utc")}
    peer = new_vbm()
    try:
        peer.LoadSunTable(str(tmp_path / "sun.txt"))
        assert_agreement(model, run_vbm(peer, model), 2e-8)
    finally:
        peer.LoadSunTable(str(VBM_DATA / "SunEphemeris.txt"))  # all instances share it


@pytest.mark.parametrize("name", ["satellite1.txt", "satellite2.txt"])
def test_satellite_parallax_with_vbm(name, tmp_path):
    shutil.copy(VBM_DATA / name, tmp_path / "satellite1.txt")
    (tmp_path / "target.txt").write_text(TARGET + "\n")
    peer = new_vbm()
    peer.SetObjectCoordinates(str(tmp_path / "target.txt"), str(tmp_path))
    peer.satellite = 1
    model = STATIC | PARALLAX | {"parallax": observer("hjd_utc", ephemeris=VBM_DATA / name)}
    assert_agreement(model, run_vbm(peer, model), 3e-5, 1e-3)


@pytest.mark.parametrize("name", ["circular", "keplerian"])
def test_orbit_and_parallax_together_with_mm(name):
    model = STATIC | ORBITS[name] | PARALLAX | {"parallax": observer("jd_tdb")}
    assert_agreement(model, run_mm(model, T0), 1e-9)


@pytest.mark.parametrize("name", ORBITS)
def test_orbit_with_vbm(name):
    model = STATIC | ORBITS[name]
    assert_agreement(model, run_vbm(new_vbm(), model), 1e-9)


THIRD = {"s2": 0.8, "q2": 0.05, "psi2": 2.2}


def vbm_triple(model):
    logs = {name: np.log(model[name]) for name in ("s", "q", "rho", "tE", "s2", "q2")}
    names = ("s", "q", "u0", "alpha", "rho", "tE", "t0", "s2", "q2", "psi2")
    return [(model | logs)[name] for name in names]


@pytest.mark.parametrize("psi2", [2.2, -0.7])
def test_three_masses_have_the_frame_of_vbm(psi2):
    model = STATIC | THIRD | {"psi2": psi2}
    theirs, *_ = new_vbm().TripleLightCurve(vbm_triple(model), EPOCHS)
    gap = np.max(np.abs(theirs / aelens.light_curve(EPOCHS, **model, rel_tol=1e-6) - 1))
    print(f" A: {gap:.1e}")
    assert gap < 1e-5


@pytest.mark.parametrize("motion", ["rest", "coplanar"])
@pytest.mark.parametrize(("dalpha_dt", "dsz_dt"), [(-0.004, 0.003), (0.007, -0.003)])
def test_a_third_mass_moves_as_the_mirror_image_of_vbms(motion, dalpha_dt, dsz_dt):
    """Its psi turns against its own source; see docs/many-masses.md."""
    model = STATIC | THIRD | ORBITS["circular"]
    model |= {"dalpha_dt": dalpha_dt, "dsz_dt": dsz_dt, "motion2": motion}
    peer, t = new_vbm(), EPOCHS[::40]
    peer.Tol = 0.1  # its magnifications are not used
    peer.block_tertiary_lens = motion == "rest"
    rates = [model["ds_dt"] / model["s"], dalpha_dt, dsz_dt / model["s"]]
    *_, s, s2, psi = peer.TripleLightCurveOrbital([*vbm_triple(model), 0, 0, *rates], t)
    mirrored = model | {"psi2": -model["psi2"]}
    _, x, y = np.transpose(
        [aelens.Lens.from_model(each, **mirrored).masses for each in t], (1, 2, 0)
    )
    theirs = [s, s2 * np.exp(-1j * np.array(psi))]
    gap = np.max(np.abs((x + 1j * y)[1:] - x[0] - theirs))
    print(f" positions: {gap:.1e}")
    assert gap < 1e-12
