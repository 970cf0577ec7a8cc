import numpy as np
import pytest
from checks import assert_close
from numpy.testing import assert_array_equal

import aelens


def straight_line(t, t0, u0, tE, alpha, **_):
    tau = (t - t0) / tE
    return -tau * np.cos(alpha) + u0 * np.sin(alpha), -tau * np.sin(alpha) - u0 * np.cos(alpha)


@pytest.mark.parametrize("u1", [0, 0.5])
def test_a_curve_is_the_magnification_along_the_trajectory(model, epochs, u1):
    x, y = straight_line(epochs, **model)
    expected = aelens.magnification(model["s"], model["q"], x, y, model["rho"], u1=u1, rel_tol=1e-6)
    assert_close(aelens.light_curve(epochs, **model, u1=u1), expected, 1e-4)


def test_trajectory(model, epochs):
    x, y, s = aelens.trajectory(epochs, **model)
    assert_close((x, y), straight_line(epochs, **model), 0, 1e-14)
    assert_array_equal(s, np.full(epochs.shape, model["s"]))


def test_shapes(model):
    assert type(aelens.light_curve(100, **model)) is float
    assert aelens.light_curve([], **model).shape == (0,)
    assert aelens.light_curve([100], **model).shape == (1,)
    assert aelens.light_curve(range(4), **model, u1=[[0.0], [0.5]]).shape == (2, 4)


def test_full_output_has_the_same_values(model, epochs):
    result = aelens.light_curve(epochs, **model, full_output=True)
    assert_array_equal(result.magnification, aelens.light_curve(epochs, **model))
    assert (result.status == aelens.Status.OK).all()
    assert (result.error <= 1e-4 * result.magnification).all()


def test_each_epoch_may_have_its_own_darkening(model, epochs):
    u1 = np.resize([0.2, 0.9], epochs.size)
    values = aelens.light_curve(epochs, **model, u1=u1)
    assert_array_equal(values[0::2], aelens.light_curve(epochs[0::2], **model, u1=0.2))
    assert_array_equal(values[1::2], aelens.light_curve(epochs[1::2], **model, u1=0.9))


@pytest.mark.parametrize(
    "name",
    [
        *["s", "q", "rho", "t0", "u0", "tE", "alpha", "u1", "rel_tol", "abs_tol"],
        *["piEN", "piEE", "t0_kep", "ds_dt", "dalpha_dt", "dsz_dt", "sz", "semi_major", "orbit"],
    ],
)
def test_an_invalid_parameter_is_named(model, epochs, name):
    with pytest.raises(ValueError, match=rf"\b{name}\b"):
        aelens.light_curve(epochs, **{**model, name: np.inf})


def test_an_invalid_model_is_refused_even_without_epochs(model):
    with pytest.raises(ValueError, match=r"^tE must"):
        aelens.light_curve([], **{**model, "tE": 0})


@pytest.mark.parametrize("value", [None, "1", [1.0, 2.0]])
def test_a_wrong_type_is_named(model, epochs, value):
    with pytest.raises(TypeError, match=r"^u0 must be one real number"):
        aelens.light_curve(epochs, **{**model, "u0": value})


def test_a_bad_epoch_is_pointed_out(model):
    with pytest.raises(ValueError, match=r"^t must be finite \(at index 2\)"):
        aelens.light_curve([99, 100, np.nan, 101], **model)


def test_a_missed_tolerance_warns_once_and_returns_the_values(model):
    with pytest.warns(aelens.AccuracyWarning) as caught:
        values = aelens.light_curve([99, 100], **model, rel_tol=1e-17)
    assert [warning.filename for warning in caught] == [__file__]
    assert_close(values, aelens.light_curve([99, 100], **model), 1e-4)


def test_linear_orbital_motion(model, epochs):
    motion = {"ds_dt": 0.004, "dalpha_dt": -0.01, "t0_kep": 95.0}
    s = model["s"] + 0.004 * (epochs - 95)
    x, y = straight_line(epochs, **{**model, "alpha": model["alpha"] - 0.01 * (epochs - 95)})
    assert_close(aelens.trajectory(epochs, **model, **motion), (x, y, s), 0, 1e-13)
    expected = aelens.magnification(s, model["q"], x, y, model["rho"], rel_tol=1e-6)
    assert_close(aelens.light_curve(epochs, **model, **motion), expected, 1e-4)


def test_a_circular_orbit_closes_after_one_period(model):
    s, dalpha_dt, dsz_dt = model["s"], 0.03, 0.02
    period = 2 * np.pi * s / np.hypot(s * dalpha_dt, dsz_dt)
    t = model["t0"] + period * np.array([0, 0.25, 1])
    rates = {"dalpha_dt": dalpha_dt, "dsz_dt": dsz_dt}
    separation = aelens.trajectory(t, **model, **rates, orbit="circular").s
    assert_close(separation, [s, s * dalpha_dt * period / (2 * np.pi), s], 1e-12)


def test_a_face_on_keplerian_orbit_reaches_its_apoapsis(model):
    s, dalpha_dt, semi_major = model["s"], 0.03, 1.5
    eccentricity = 1 - 1 / semi_major
    mean_motion = dalpha_dt * (1 - eccentricity) ** 1.5 / (1 + eccentricity) ** 0.5
    orbit = {"orbit": "keplerian", "dalpha_dt": dalpha_dt, "semi_major": semi_major}
    path = aelens.trajectory(model["t0"] + np.pi / mean_motion, **model, **orbit)
    assert_close(path.s, s * semi_major * (1 + eccentricity), 1e-12)


@pytest.mark.parametrize("alpha", [223, 223.0, -137.0, np.float32(223), np.array(223)])
def test_alpha_in_degrees_gets_one_warning(model, epochs, alpha):
    model["alpha"] = alpha
    event = aelens.Event([(epochs, 1 / (1 + (epochs - 100) ** 2), np.ones(epochs.size))])
    for call in (
        lambda: aelens.light_curve(epochs, **model),
        lambda: aelens.light_curve(epochs, **model, full_output=True),
        lambda: aelens.trajectory(epochs, **model),
        lambda: event.chi2(**model),
        lambda: event.jacobian(["alpha"], **model),
        lambda: event.fit(["alpha"], **model, max_evaluations=3),
    ):
        with pytest.warns(UserWarning, match="alpha is in radians.*degrees") as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
def test_alpha_a_little_beyond_a_turn_gets_no_warning(model, epochs):
    turned = aelens.light_curve(epochs, **model | {"alpha": 1 + 2 * np.pi})
    assert_close(turned, aelens.light_curve(epochs, **model), 1e-9)
