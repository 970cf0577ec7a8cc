"""The light curves of aelens.vbm beside the real ones."""

import shutil
from functools import partial
from math import log
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import aelens

close = partial(assert_allclose, equal_nan=False)

TARGET = "17:57:05 -30:22:59"
T0 = 7200.3
EPOCHS = (T0 + np.linspace(-60, 60, 41)).tolist()
BINARY = [log(1.3), log(0.2), 0.1, 0.9, log(0.03), log(50), T0]
PARALLAX = [0.12, -0.16]
RATES = [0.002, -0.004, 0.003]
CURVES = {
    "PSPLLightCurve": [log(0.1), log(50), T0],
    "PSPLLightCurveParallax": [-0.1, log(50), T0, *PARALLAX],
    "ESPLLightCurve": [log(0.1), log(50), T0, log(0.2)],
    "ESPLLightCurveParallax": [-0.1, log(50), T0, log(0.2), *PARALLAX],
    "BinaryLightCurve": BINARY,
    "BinaryLightCurveW": BINARY,
    "BinaryLightCurveParallax": BINARY + PARALLAX,
    "BinaryLightCurveOrbital": BINARY + PARALLAX + RATES,
    "BinaryLightCurveKepler": BINARY + PARALLAX + RATES + [0.4, 1.3],
}


@pytest.fixture
def aimed(both):
    for vbm in both:
        vbm.SetObjectCoordinates(TARGET)
    return both


def compare(pair, name, position_error):
    """docs/parallax.md explains the 1e-5 between the two Earths.

    A caustic magnifies that, so a binary lens with parallax is compared at our positions.
    """
    mine, peer = (getattr(vbm, name)(CURVES[name], EPOCHS) for vbm in pair)
    assert type(mine) is type(mine[0]) is list
    close(mine[1:], peer[1:], rtol=0, atol=position_error)
    if name.startswith("Binary") and position_error > 1e-12:
        s = mine[3] if len(mine) == 4 else 1.3
        peer[0] = np.vectorize(pair[1].BinaryMag2)(s, 0.2, mine[1], mine[2], 0.03)
    close(mine[0], peer[0], rtol=5e-5 if name.startswith("Binary") else 3e-4)


@pytest.mark.parametrize("name", CURVES)
def test_curves(aimed, name):
    for vbm in aimed:
        vbm.a1 = 0.5 if name in ("ESPLLightCurve", "BinaryLightCurveW") else 0.0
    compare(aimed, name, 2e-5 if PARALLAX[0] in CURVES[name] else 1e-12)


def test_a_fixed_t0_par(aimed):
    for vbm in aimed:
        vbm.t0_par_fixed, vbm.t0_par = 1, T0 - 30
    compare(aimed, "BinaryLightCurveOrbital", 3e-5)


def test_a_satellite(both, tmp_path):
    data = Path(pytest.importorskip("VBMicrolensing").__file__).parent / "data"
    shutil.copy(data / "satellite1.txt", tmp_path)
    (tmp_path / "target.txt").write_text(TARGET + "\n")
    for vbm in both:
        vbm.SetObjectCoordinates(str(tmp_path / "target.txt"), str(tmp_path))
        vbm.satellite = 1
        assert vbm.nsat == 1
    compare(both, "BinaryLightCurveParallax", 4e-5)
    both[0].satellite = 2
    with pytest.raises(ValueError, match="satellite is 2"):
        both[0].BinaryLightCurveParallax(BINARY + PARALLAX, EPOCHS)


@pytest.mark.parametrize("name", ["PSPLLightCurveParallax", "BinaryAstroLightCurve"])
def test_t0_par_keeps_the_last_t0(aimed, name):
    parameters = CURVES.get(name, BINARY + PARALLAX + [-3.0, 2.0, 0.12, 0.8])
    later = [-0.1, log(50), T0 + 40, *PARALLAX]
    for vbm in aimed:
        getattr(vbm, name)(parameters, EPOCHS[:2])
        assert vbm.t0_par == T0
        vbm.t0_par_fixed = 1
    close(*(vbm.PSPLLightCurveParallax(later, EPOCHS)[1:] for vbm in aimed), rtol=0, atol=3e-5)
    assert aimed[0].t0_par == T0


@pytest.mark.parametrize("name", ["ESPLLightCurve", "BinaryLightCurveOrbital"])
def test_an_epoch_that_is_nan_spoils_no_other(ours, name):
    ours.SetObjectCoordinates(TARGET)
    curve = partial(getattr(ours, name), CURVES[name])
    with pytest.warns(RuntimeWarning, match="not finite"):
        columns = np.array(curve([np.nan, *EPOCHS]))
    assert columns[0, 0] == 1 and np.isnan(columns[1:, 0]).all()
    close(columns[:, 1:], curve(EPOCHS), rtol=1e-12)


@pytest.mark.parametrize("a1", [0.5, 1.2])
def test_a_position_that_is_nan_is_unmagnified(ours, a1):
    ours.a1, ours.astrometry = a1, True
    with pytest.warns(RuntimeWarning, match="not finite"):
        assert ours.BinaryMag2(1.1, 0.1, np.nan, 0.0, 0.01) == 1 and np.isnan(ours.astrox1)


@pytest.mark.parametrize("t0", [T0, T0 + 7.7, 2800.0])
def test_kept_offsets_equal_fresh_ones(ours, t0):
    ours.SetObjectCoordinates(TARGET)
    _, *position = ours.PSPLLightCurveParallax([0.1, log(50), t0, *PARALLAX], EPOCHS)
    parallax = aelens.Parallax(
        EPOCHS, coordinates=TARGET, t0_par=t0, time_scale="hjd_utc", time_offset=2450000
    )
    model = {"t0": t0, "u0": 0.1, "tE": 50, "alpha": 0, "piEN": 0.12, "piEE": -0.16}
    close(position, aelens.trajectory(EPOCHS, **model, parallax=parallax)[:2], rtol=0, atol=1e-11)


@pytest.mark.parametrize("setting", ["parallaxsystem", "t_in_HJD"])
def test_other_frames(aimed, setting):
    for vbm in aimed:
        setattr(vbm, setting, 0)
    compare(aimed, "BinaryLightCurveParallax", 2e-5)


def test_astrometry_on_the_sky(aimed):
    parameters = BINARY + PARALLAX + [-3.0, 2.0, 0.12, 0.8]
    close(*(vbm.BinaryAstroLightCurve(parameters, EPOCHS[:3]) for vbm in aimed), atol=5e-5)


def test_a_curve_leaves_its_last_centroid(both):
    for vbm in both:
        vbm.astrometry = True
        vbm.BinaryLightCurve(BINARY, EPOCHS[:20])
    close(*([vbm.astrox1, vbm.astrox2] for vbm in both), atol=1e-4)


def test_bad_input_is_named(ours):
    assert ours.BinaryLightCurve(BINARY, []) == [[], [], []]
    with pytest.raises(ValueError, match="ln_rho"):
        ours.BinaryLightCurve(BINARY[:6], EPOCHS)
    with pytest.raises(ValueError, match="ln_tE is a logarithm"):
        ours.PSPLLightCurve([0, 7200, 50], EPOCHS)
    with pytest.raises(ValueError, match="SetObjectCoordinates"):
        ours.BinaryLightCurveParallax(BINARY + PARALLAX, EPOCHS)
    with pytest.raises(ValueError, match="coordinates"):
        ours.SetObjectCoordinates("the bulge")
    ours.SetObjectCoordinates(TARGET)
    ours.parallaxephemeris = False
    with pytest.warns(aelens.vbm.CompatibilityWarning, match="parallaxephemeris"):
        ours.BinaryLightCurveParallax(BINARY + PARALLAX, EPOCHS)
