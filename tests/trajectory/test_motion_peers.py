"""Parallax and orbits against the real MulensModel and VBMicrolensing.

The bounds and their causes are in docs/parallax.md and docs/orbital-motion.md. Run with -s to see
each largest difference. The Horizons files are those that the two packages install.
"""

import shutil

import numpy as np
import pytest
from peer_models import (
    EPOCHS,
    MM_DATA,
    OFFSET,
    ORBITS,
    PARALLAX,
    RATES,
    STATIC,
    T0,
    TARGET,
    VBM_DATA,
    barycentric_vbm,
    mm,
    mm_parameters,
    new_vbm,
    observer,
    vbm_parameters,
)

import aelens

pytestmark = pytest.mark.usefixtures("offline_astropy")


def run_mm(model, t0_par=None, ephemeris=None):
    """Return MulensModel's A, x, y and s."""
    parameters = mm_parameters(model) | ({"t_0_par": t0_par + OFFSET} if t0_par else {})
    peer = mm.Model(parameters, coords=TARGET, ephemerides_file=ephemeris and str(ephemeris))
    t = EPOCHS + OFFSET
    peer.set_magnification_methods([t.min() - 1, "VBBL", t.max() + 1])
    peer.set_magnification_methods_parameters({"VBBL": {"accuracy": 1e-6}})
    path = peer.get_trajectory(t)
    return peer.get_magnification(t), path.x, path.y, peer.parameters.get_s(t)


def run_vbm(peer, model):
    """Return VBMicrolensing's A, x, y and s."""
    p = vbm_parameters(model)
    if "orbit" not in model:
        return (*peer.BinaryLightCurveParallax(p, EPOCHS), model["s"])
    if model["orbit"] == "circular":
        return peer.BinaryLightCurveOrbital(p, EPOCHS)
    return peer.BinaryLightCurveKepler(p, EPOCHS)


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
    model = STATIC | PARALLAX | {"parallax": observer("bjd_utc")}
    with barycentric_vbm(tmp_path) as peer:
        assert_agreement(model, run_vbm(peer, model), 2e-8)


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
