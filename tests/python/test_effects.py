"""A second source, xallarap and origins, through light_curve and trajectory."""

import pickle

import numpy as np
import pytest
from checks import assert_close
from numpy.testing import assert_array_equal

import aelens
from aelens import Darkening, Lens, light_curve, trajectory
from aelens._model import FURTHER_FIELDS
from aelens._parameters import TABLE

SECOND = {"t0_2": 103.0, "u0_2": -0.1, "rho_2": 0.03}
ORBIT = {"xi_period": 30.0, "xi_semi_major": 0.1, "xi_node": 0.4, "xi_inclination": 1.0}
ORBIT |= {"xi_phase": 2.0, "xi_eccentricity": 0.3, "xi_periapsis": -1.0, "t0_xi": 99.0}


def second_alone(model):
    return model | {"t0": SECOND["t0_2"], "u0": SECOND["u0_2"], "rho": SECOND["rho_2"]}


@pytest.mark.parametrize("t", [101.0, np.linspace(95, 105, 6).reshape(2, 3), np.empty(0)])
def test_two_sources_have_a_leading_axis(model, t):
    everything = {"full_output": True, "jacobian": True, "centroid": True}
    result, jacobian, centroid = light_curve(t, **model, **SECOND, **everything)
    path = trajectory(t, **model, **SECOND, flux_ratio=0.3, u1=0.5, u1_2=0.2, rel_tol=1e-3)
    assert list(jacobian) == [*model, *SECOND, "u1"]
    assert_close(light_curve(t, **model, **SECOND), result.magnification, 2e-4)
    for k, (alone, t0) in enumerate([(model, "t0"), (second_alone(model), "t0_2")]):
        own, own_jacobian, own_centroid = light_curve(t, **alone, **everything)
        pairs = [(jacobian[t0], own_jacobian["t0"]), (jacobian["u1"], own_jacobian["u1"])]
        pairs += [(jacobian.status, own_jacobian.status)]
        wholes, parts = (*result, *centroid, *path), (*own, *own_centroid, *trajectory(t, **alone))
        for whole, part in (*pairs, *zip(wholes, parts, strict=True)):
            assert whole.shape == (2, *np.shape(t))
            assert_close(whole[k], part, 1e-12, 1e-12)
        assert_array_equal(light_curve(t, **model, **SECOND, source=k + 1), light_curve(t, **alone))
    assert not jacobian["t0"][1].any() and not jacobian["t0_2"][0].any()


def test_a_flux_ratio_mixes_the_sources(model, epochs):
    first, second = light_curve(epochs, **model, **SECOND)
    mixed, jacobian = light_curve(epochs, **model, **SECOND, flux_ratio=0.25, jacobian=True)
    assert_close(mixed, 0.8 * first + 0.2 * second, 2e-4)
    assert_close(jacobian["flux_ratio"], 0.64 * (second - first), 0, 4e-4 * first.max())


@pytest.mark.parametrize(
    ("first", "second", "alone"),
    [
        ({"u1": 0.5}, {}, {"u1": 0.5}),
        ({"u1": 0.5}, {"u1_2": 0.0}, {}),
        ({}, {"u1_2": 0.4, "u2_2": 0.2, "law_2": "quadratic"}, None),
        ({"law": "square_root", "u1": 0.1}, {"u2_2": 0.6}, {"law": "square_root", "u2": 0.6}),
        ({"u1": [0.1, 0.1, 0.9]}, {"u1_2": [0.8, 0.2, 0.2]}, None),
        ({"bands": Darkening("gamma", 0.3)}, {"u1_2": [0.8, 0.2, 0.2]}, None),
        ({"u1": [0.1, 0.1, 0.9]}, {"bands_2": Darkening("gamma", 0.7)}, None),
        ({"bands": [Darkening()] * 2}, {"bands_2": [Darkening(u1=1), Darkening(u1=0.2)]}, None),
        ({"bands": [Darkening()] * 2}, {"bands_2": Darkening("quadratic", 0.3, 0.3)}, None),
        ({"bands": [Darkening()] * 2}, {"u1_2": 0.6}, None),
    ],
)
def test_the_second_source_has_its_own_darkening(model, first, second, alone):
    t, model = [100.0, 102.0, 103.0], model | {"rho": 0.2}
    alone = {name[:-2]: value for name, value in second.items()} if alone is None else alone
    values = light_curve(t, **model, **SECOND | {"rho_2": 0.3}, **first, **second, rel_tol=1e-5)
    assert_close(values[0], light_curve(t, **model, **first, rel_tol=1e-5), 2e-5)
    expected = light_curve(t, **second_alone(model) | {"rho": 0.3}, **alone, rel_tol=1e-5)
    assert_close(values[1], np.broadcast_to(expected, values[1].shape), 2e-5)


@pytest.mark.parametrize("u1", [0.0, 0.4])
@pytest.mark.parametrize("further", [SECOND, ORBIT | {"q_source": 0.6, "rho_2": 0.02}])
def test_every_parameter_passed_has_its_derivatives(model, further, u1):
    t = [96.0, 100.5, 104.0]
    model |= further | {"flux_ratio": 0.4, "u1": u1, "u1_2": u1 / 2, "thetaE": 2.0}
    options = {"origin": "primary", "rel_tol": 1e-7, "centroid": True}
    _, jacobian, _, of_centroid = light_curve(
        t, **model, **options, jacobian=True, centroid_jacobian=True
    )
    assert set(jacobian) == set(of_centroid.x) == set(model) - {"t0_xi"}
    for name in jacobian:
        step = 1e-2 if name.startswith("u1") else 1e-5
        ends = model[name] + step, max(model[name] - step, 0) if step > 1e-3 else model[name] - step
        (up, c_up), (down, c_down) = (light_curve(t, **model | {name: v}, **options) for v in ends)
        expected = np.subtract([up, *c_up[:2]], [down, *c_down[:2]]) / (ends[0] - ends[1])
        assert_close([each[name] for each in (jacobian, *of_centroid)], expected, 1e-2, 1e-3)
    assert_array_equal(pickle.loads(pickle.dumps(of_centroid)).y["u1"], of_centroid.y["u1"])


def test_an_origin_is_where_the_source_is_at_t0(model):
    model |= {"u0": 0.0, "s2": 0.7, "q2": 0.02, "psi2": 2.0}
    _, x, y = Lens.from_model(**model, **SECOND, origin="primary", u1_2=0.2, thetaE=1).masses
    for k, origin in enumerate(["primary", "companion", "companion"]):
        path = trajectory(100.0, **model, origin=origin, origin_companion=max(k, 1))
        assert_close(path[:2], [x[k], y[k]], 0, 1e-15)


def test_the_library_names_every_keyword_and_its_unit(model, epochs):
    units = pytest.importorskip("astropy.units")
    assert {*SECOND, *ORBIT, "thetaE"} < set(FURTHER_FIELDS)
    for name in FURTHER_FIELDS:
        assert f"{name}: {TABLE[name].summary}" in light_curve.__doc__
    other = {"xi_period": 720 * units.hour, "xi_node": np.degrees(0.4) * units.deg}
    expected = trajectory(epochs, **model, **ORBIT)
    assert_close(trajectory(epochs, **model, **ORBIT | other), expected, 0, 1e-13)
    with pytest.raises(ValueError, match="xi_period must be in days"):
        light_curve(epochs, **model, **ORBIT | {"xi_period": 3 * units.deg})


@pytest.mark.parametrize("call", [light_curve, trajectory])
def test_angles_that_look_like_degrees_warn(model, call):
    with pytest.warns(UserWarning, match="xi_inclination is in radians"):
        call(100.0, **model, **ORBIT | {"xi_inclination": 60})


def test_none_is_the_same_as_no_value(model, epochs):
    unset = dict.fromkeys([*FURTHER_FIELDS, "source", "origin", "u1_2", "bands_2"])
    values, jacobian = light_curve(epochs, **model, **unset, jacobian=True)
    assert_array_equal(values, light_curve(epochs, **model, jacobian=True)[0])
    assert list(jacobian) == [*model, "u1"]


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"xi_perod": 1}, TypeError, "'xi_perod': did you mean 'xi_period'"),
        ({"theta_E": 1}, TypeError, "did you mean 'thetaE'"),
        ({"t_0_2": 1}, TypeError, "MulensModel's name for t0_2"),
        ({"xi_Omega_node": 1}, TypeError, "xi_node, in radians"),
        ({"t0_2": 101}, ValueError, "u0_2"),
        ({"rho_2": 0.1}, ValueError, "need a second source"),
        ({"source": 2}, ValueError, "need a second source"),
        ({"origin": "planet"}, ValueError, "origin must be one of 'center_of_mass'"),
        ({"origin": "companion", "origin_companion": 2}, ValueError, "origin_companion"),
        ({"xi_node": 1}, ValueError, "xi_period"),
        (SECOND | {"source": 3}, ValueError, "source must be 1 or 2"),
        (SECOND | {"source": "1"}, TypeError, "source must be an integer"),
        (SECOND | {"u0_2": [1, 2]}, TypeError, "u0_2 must be one real number"),
        (SECOND | {"rho_2": -1}, ValueError, "rho_2"),
        (SECOND | {"u1_2": np.nan}, ValueError, "u1_2"),
        (SECOND | {"bands_2": [Darkening()] * 2}, ValueError, "as long as bands"),
        (SECOND | {"bands_2": Darkening(), "u1_2": 0.1}, ValueError, "u1_2, u2_2 and law_2"),
        (SECOND | ORBIT, ValueError, "do not go with xallarap"),
    ],
)
def test_bad_keywords_are_named(model, epochs, keywords, error, message):
    event = aelens.Event([(epochs, epochs, epochs)])
    with pytest.raises(error, match=message):
        light_curve(epochs, **model, **keywords)
    with pytest.raises(error, match=message):
        event.jacobian(["s"], **model, **keywords)
