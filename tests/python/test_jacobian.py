import pickle

import numpy as np
import pytest
from checks import assert_close
from numpy.testing import assert_array_equal

import aelens
from aelens import _core
from aelens._parameters import TABLE

POSITION = {"s": 1.1, "q": 0.1, "x": 0.1, "y": 0.2, "rho": 0.1}


def assert_matches_differences(call, parameters, names):
    value, jacobian = call(**parameters, rel_tol=1e-6, jacobian=True)
    assert set(jacobian) == set(names)
    assert_close(value, call(**parameters, rel_tol=1e-6), 2e-6)
    for name in names:
        step = 1e-6 if name.endswith("_dt") else 1e-5
        above, below = (
            call(**{**parameters, name: parameters[name] + shift}, rel_tol=1e-9, full_output=True)
            for shift in (step, -step)
        )
        difference = (above.magnification - below.magnification) / (2 * step)
        assert np.abs(difference).max() > 0, name
        assert_close(jacobian[name], difference, 0, 3e-3 * np.abs(difference).max())


def test_magnification():
    parameters = dict(POSITION, law="quadratic", u1=0.4, u2=0.2)
    assert_matches_differences(aelens.magnification, parameters, [*POSITION, "u1", "u2"])


def test_light_curve_with_every_effect(model):
    t = np.linspace(92.0, 108.0, 9)
    model.update(rho=0.1, u1=0.5, piEN=0.1, piEE=-0.2)
    model.update(ds_dt=0.003, dalpha_dt=0.01, dsz_dt=0.004, sz=0.3, semi_major=1.2)
    parallax = aelens.Parallax.from_offsets(t, np.sin(t) / 10, np.cos(t) / 10)
    fixed = {"t": t, "parallax": parallax, "orbit": "keplerian", "t0_kep": 99.0}
    assert_matches_differences(aelens.light_curve, {**model, **fixed}, list(model))


def test_keys_are_the_parameters_that_were_passed(model, epochs):
    _, jacobian = aelens.light_curve(epochs, **model, ds_dt=0, jacobian=True)
    assert list(jacobian) == [*model, "ds_dt", "u1"]
    assert np.abs(jacobian["ds_dt"]).max() > 0
    with pytest.raises(KeyError, match="piEN"):
        jacobian["piEN"]
    assert_array_equal(jacobian.stack(["u0", "s"]), np.c_[jacobian["u0"], jacobian["s"]])


def test_a_uniform_sources_u1_derivative_waits_for_its_first_use(model, epochs, monkeypatch):
    calls = []
    real = _core.light_curve
    monkeypatch.setattr(_core, "light_curve", lambda *args: calls.append(args[3]) or real(*args))
    uniform, dark = (aelens.light_curve(epochs, **model, u1=u1, rel_tol=1e-6) for u1 in (0, 1))
    calls.clear()

    u1, model["s"] = np.zeros(()), np.array(model["s"])
    _, jacobian = aelens.light_curve(epochs, **model, u1=u1, rel_tol=1e-6, jacobian=True)
    assert "u1" in jacobian and len(calls) == 1 and TABLE["u1"].number not in calls[0]
    for array in (epochs, u1, model["s"]):
        array += 0.5
    assert_close(jacobian["u1"], 2 / 3 * (dark - uniform), 0, 1e-5 * uniform.max())
    assert jacobian["u1"].shape == epochs.shape and len(calls) == 2


def test_scalars_give_floats_in_the_documented_order():
    result, jacobian, centroid = aelens.magnification(
        **POSITION, full_output=True, jacobian=True, centroid=True
    )
    assert isinstance(result, aelens.Result) and isinstance(centroid, aelens.Centroid)
    assert {type(value) for value in (*result[:2], *jacobian.values(), *centroid)} == {float}


@pytest.mark.parametrize("u1", [0.0, [0.2, 0.5, 0.2]])
def test_derivatives_have_their_own_error_and_status(u1):
    """The second limb runs through a single lens, where the derivative by rho is infinite."""
    x = [0.05, 0.1, 0.3]
    result, jacobian = aelens.magnification(1, 0, x, 0, 0.1, u1=u1, jacobian=True, full_output=True)
    tight = aelens.magnification(1, 0, x, 0, 0.1, u1=u1, jacobian=True, rel_tol=1e-7)[1]
    assert result.status.tolist() == [0, 0, 0]
    assert jacobian.status.tolist() == [0, 1, 0]
    assert (abs(jacobian["x"] - tight["x"]) <= jacobian.error)[::2].all()
    assert (tight.error, tight.status) == (None, None)
    assert pickle.loads(pickle.dumps(jacobian)).status.tolist() == [0, 1, 0]
    one = aelens.magnification(1, 0, 0.05, 0, 0.1, jacobian=True, full_output=True)[1]
    assert one.status is aelens.Status.OK
    assert 0 < one.error < 1
