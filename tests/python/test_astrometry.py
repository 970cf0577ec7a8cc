"""Positions on the sky."""

import pickle

import numpy as np
import pytest
from checks import assert_close
from numpy.testing import assert_array_equal

from aelens import AccuracyWarning, Darkening, Parallax, Status, astrometry, light_curve
from aelens._astrometry import positions_and_derivatives

T = np.array([8800.0, 8990.0, 9001.0, 9030.0, 9400.0])
SEEN = Parallax(T, coordinates="269 -30", t0_par=9000, time_scale="hjd_utc", time_offset=2450000)
MODEL = {"s": 1.2, "q": 0.3, "rho": 0.02, "t0": 9003.0, "u0": 0.2, "tE": 60.0, "alpha": 1.0}
MODEL |= {"piEN": 0.1, "piEE": -0.2, "thetaE": 2.5, "muN": -3.0, "muE": 4.0, "piS": 0.12}
MODEL |= {"north0": 1.0, "east0": -2.0, "blend_ratio": 0.4, "lens_flux_ratio": 0.1}
SECOND = {"t0_2": 9010.0, "u0_2": -0.3}


def test_a_single_lens_shifts_the_light_by_the_closed_form():
    model = MODEL | {"q": 0.0, "rho": 0.0, "lens_flux_ratio": 0.0}
    sky = astrometry(T, parallax=SEEN, **model)
    images, lens = sky.images_north + 1j * sky.images_east, sky.lens_north + 1j * sky.lens_east
    vector = 0.1 - 0.2j
    w = (T - 9003) / 60 + 0.2j + vector.conjugate() * (SEEN.north + 1j * SEEN.east)
    source = -2.5 * w * vector / abs(vector)
    assert_close(abs(images - lens - source * (1 + 1 / (abs(w) ** 2 + 2))), np.zeros(5), 0, 1e-12)
    assert_close(sky.magnification, light_curve(T, parallax=SEEN, **model), 1e-12)
    blend = (sky.magnification * images + 0.4 * lens) / (sky.magnification + 0.4)
    assert_close([sky.north, sky.east], [blend.real, blend.imag], 1e-12)
    assert sky.status is None


def test_every_parameter_has_its_derivatives():
    model = MODEL | SECOND | {"flux_ratio": 0.5, "u1": 0.3}
    sky, jacobians = astrometry(
        T, parallax=SEEN, **model, rel_tol=1e-6, jacobian=True, full_output=True
    )
    assert set(jacobians.north) == set(model)
    assert not sky.status.any() and not jacobians.east.status.any()
    assert (sky.error <= 2.5e-6).all()
    for name, value in model.items():
        up, down = (
            astrometry(T, parallax=SEEN, **model | {name: value + step}, rel_tol=1e-7)
            for step in (1e-4, -1e-4)
        )
        for field, jacobian in jacobians._asdict().items():
            expected = (getattr(up, field) - getattr(down, field)) / 2e-4
            assert_close(jacobian[name], expected, 2e-3, 1e-3)
    rows = positions_and_derivatives(T, ("muE", "tE"), parallax=SEEN, **model, rel_tol=1e-6)
    assert_close(rows.east, [sky.east, jacobians.east["muE"], jacobians.east["tE"]], 1e-4, 1e-6)


def test_sources_and_bands_have_their_axes():
    bands = [Darkening(u1=u1) for u1 in (0.2, 0.5, 0.8)]
    sky = astrometry(T, parallax=SEEN, **MODEL, **SECOND, bands=bands, full_output=True)
    assert {field.shape for field in sky} == {(2, 3, 5)}
    assert_close(sky.north[0, 1], astrometry(T, parallax=SEEN, **MODEL, u1=0.5).north, 0, 5e-4)


def test_quantities_are_converted():
    units = pytest.importorskip("astropy.units")
    other = {"thetaE": 2.5e-3 * units.arcsec, "muN": -3000 * units.uas / units.yr}
    expected = astrometry(T, parallax=SEEN, **MODEL)
    assert_close(astrometry(T, parallax=SEEN, **MODEL | other).north, expected.north, 1e-12)


def test_a_missed_tolerance_is_reported():
    with pytest.warns(AccuracyWarning):
        astrometry(T, parallax=SEEN, **MODEL, rel_tol=1e-17)
    sky = astrometry(T, parallax=SEEN, **MODEL, rel_tol=1e-17, full_output=True)
    assert (sky.status == Status.INACCURATE).all()


def test_a_parallax_keeps_its_frame():
    expected = astrometry(T, parallax=SEEN, **MODEL).north
    offsets = (T, SEEN.north, SEEN.east)
    for parallax in (pickle.loads(pickle.dumps(SEEN)), Parallax.from_offsets(*offsets, like=SEEN)):
        assert_array_equal(astrometry(T, parallax=parallax, **MODEL).north, expected)
    with pytest.raises(ValueError, match="like="):
        astrometry(T, parallax=Parallax.from_offsets(*offsets), **MODEL)


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"parallax": None}, TypeError, "need parallax"),
        ({"parallax": 0.1}, TypeError, "must be an aelens.Parallax"),
        ({"thetaE": None}, ValueError, "thetaE"),
        ({"piEN": 0, "piEE": 0}, ValueError, "give the lens its direction"),
        ({"mu_N": 1}, TypeError, r"astrometry\(\) .* did you mean 'muN'"),
        ({"centroid": True}, TypeError, "unexpected keyword argument 'centroid'"),
    ],
)
def test_bad_input_is_named(change, error, message):
    with pytest.raises(error, match=message):
        astrometry(T, **{"parallax": SEEN} | MODEL | change)
