"""chi2, its derivatives and the local fit."""

import pickle
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from checks import assert_close
from planet import TRUTH, data_sets, observe

import aelens

START = {**TRUTH, "s": 1.105, "q": 0.0045, "rho": 0.012, "t0": 100.1, "u0": 0.102, "tE": 29.0}


@pytest.fixture(scope="module")
def event():
    return aelens.Event(data_sets())


def test_each_data_set_has_its_own_fluxes_and_darkening():
    event = aelens.Event(data_sets(), u1=[0.3, 0.7])
    expected = []
    for (t, flux, error), u1 in zip(data_sets(), (0.3, 0.7), strict=True):
        design = np.column_stack((aelens.light_curve(t, **TRUTH, u1=u1), np.ones(t.size)))
        fluxes = np.linalg.lstsq(design / error[:, None], flux / error, rcond=None)[0]
        expected.extend((flux - design @ fluxes) / error)
    assert_close(event.residuals(**TRUTH), expected, 0, 1e-10)
    assert_close(event.chi2(**TRUTH), np.square(expected).sum(), 1e-12)
    assert pickle.loads(pickle.dumps(event)).chi2(**TRUTH) == event.chi2(**TRUTH)
    bands = [aelens.Darkening("linear", u1) for u1 in (0.3, 0.7)]
    assert_close(aelens.Event(data_sets(), bands=bands).residuals(**TRUTH), expected, 0, 0.05)


@pytest.mark.parametrize("name", TRUTH)
def test_jacobian_matches_differences(event, name):
    step = 3e-6 * (1 if name == "t0" else START[name])
    above, below = ({**START, name: START[name] + h, "rel_tol": 1e-8} for h in (step, -step))
    expected = (event.residuals(**above) - event.residuals(**below)) / (2 * step)
    actual = event.jacobian([name], **START, rel_tol=1e-6)[:, 0]
    assert_close(actual, expected, 0, 2e-3 * np.abs(expected).max())


def test_residual_jacobian_is_that_of_the_event(event):
    t, flux, error = event.data[0]
    values, derivatives = aelens.light_curve(t, **START, jacobian=True)
    columns = derivatives.stack(TRUTH)
    actual = aelens.residual_jacobian(values, flux, error, columns)
    assert_close(actual, event.jacobian(TRUTH, **START)[: t.size], 1e-12)
    assert_close(columns, derivatives.stack(TRUTH), 0)
    with pytest.raises(ValueError, match="a row for each point"):
        aelens.residual_jacobian(values, flux, error, columns.T)


def test_a_jacobian_has_the_columns_asked_for_in_any_order(event):
    names = ["alpha", "u1", "q", "ds_dt", "t0"]
    model = {**START, "u1": 0.4, "ds_dt": 1e-3}
    expected = []
    for t, flux, error in event.data:
        values, derivatives = aelens.light_curve(t, **model, jacobian=True)
        expected.extend(aelens.residual_jacobian(values, flux, error, derivatives.stack(names)))
    assert_close(event.jacobian(names, **model), expected, 1e-12, 1e-9)
    single = event.jacobian(names, **model | {"q": 0})
    assert not single[:, [0, 3]].any() and single[:, [1, 4]].any(axis=0).all()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"tolerance": 1}, "unexpected keyword argument 'tolerance'"),
        ({"u1": 0.1}, "multiple values for keyword argument 'u1'"),
        ({"rho": -1}, "rho"),
        ({"ds_dt": 0.05}, "at index 0"),
    ],
)
def test_every_method_names_a_bad_model(change, message):
    event = aelens.Event(data_sets(), u1=0.5)
    for method in (event.chi2, event.residuals, partial(event.jacobian, ["t0"])):
        with pytest.raises((TypeError, ValueError), match=message):
            method(**TRUTH | change)
        with pytest.raises(TypeError, match=r"missing .* 'tE'"):
            method(**{name: value for name, value in TRUTH.items() if name != "tE"})


@pytest.mark.parametrize("change", [{}, {"q": 0}])
def test_many_points_are_condensed_to_the_same_fit(monkeypatch, change):
    event = aelens.Event([observe(np.linspace(70, 130, 3000), 100, 20, seed=3, **change)])
    free = [name for name in TRUTH if name not in change]
    condensed = event.fit(free, **START | change)
    monkeypatch.setattr(aelens.modelling._fit.fitter, "_MANY_SLOPES", np.inf)
    plain = event.fit(free, **START | change)
    assert condensed.converged and abs(condensed.evaluations - plain.evaluations) <= 1
    assert_close(condensed.chi2, plain.chi2, 1e-8)
    seen = [name for name in free if np.isfinite(condensed.errors[name])]
    assert set(free) - set(seen) == ({"s", "alpha"} if change else set())
    jacobian = event.jacobian(seen, **condensed.model)
    expected = np.sqrt(np.linalg.inv(jacobian.T @ jacobian).diagonal())
    assert_close([condensed.errors[name] for name in seen], expected, 1e-4)


def test_fit_finds_the_truth_with_honest_errors(event):
    fit = event.fit(TRUTH, **START)
    assert fit.converged and fit.chi2 <= event.chi2(**TRUTH)
    assert_close(fit.chi2, event.chi2(**fit.model), 1e-4)
    jacobian = event.jacobian(TRUTH, **fit.model)
    expected = np.sqrt(np.linalg.inv(jacobian.T @ jacobian).diagonal())
    assert_close(list(fit.errors.values()), expected, 0.02)
    for name, error in fit.errors.items():
        assert abs(fit.model[name] - TRUTH[name]) < 4 * error


def test_fit_with_parallax():
    t = np.linspace(40, 160, 200)
    frame = {"t0_par": 100, "time_scale": "hjd_utc", "time_offset": 2458000}
    parallax = aelens.Parallax(t, coordinates="18:00:00 -30:00:00", **frame)
    data = observe(t, 30000, 0, seed=1, piEN=0.3, piEE=-0.2, parallax=parallax)
    fit = aelens.Event([data], parallax=[parallax]).fit(["piEN", "piEE"], **TRUTH, piEN=0, piEE=0)
    assert abs(fit.model["piEE"] + 0.2) < 4 * fit.errors["piEE"] < 0.01
    copy = pickle.loads(pickle.dumps(aelens.Event([data], parallax=[parallax])))
    assert_close(copy.chi2(**fit.model), fit.chi2, 1e-5)
    with pytest.raises(ValueError, match="other epochs"):
        aelens.Event([(t + 1, *data[1:])], parallax=[parallax])


def test_fit_says_when_it_stops_short_or_is_degenerate(event):
    assert not event.fit(TRUTH, **START, max_evaluations=2).converged
    assert event.fit(["t0", "s"], **{**TRUTH, "q": 0}).errors["s"] == np.inf


def test_fit_names_a_data_set_on_another_time_scale():
    first, (t, flux, error) = data_sets()
    with pytest.warns(RuntimeWarning, match="constant over data set 1.*from 2450093 to 2450100"):
        aelens.Event([first, (t + 2450000, flux, error)]).fit(["t0"], **TRUTH)


def test_fit_counts_the_fluxes_among_the_unknowns():
    event = aelens.Event([observe(np.array([90.0, 100.0, 105.0]), 100, 20, seed=1)])
    assert event.fit(["u0"], **TRUTH).chi2 < 1e-3
    with pytest.raises(ValueError, match="fewer points than unknowns"):
        event.fit(["u0", "tE"], **TRUTH)


def test_fit_stays_among_valid_models(event):
    fit = event.fit(["u1"], **TRUTH | {"rho": 0.013}, u1=0.9)
    assert 0.9 < fit.model["u1"] <= 1


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([], {}, "at least one data set"),
        ([([1, 2], [1, 2])], {}, "data set 0 must be"),
        (["file.dat"], {}, "data set 0 must be"),
        ([([1, 2], [1], [1, 1])], {}, "one length"),
        ([([1, 2], [1, np.nan], [1, 1])], {}, "flux of data set 0 must be finite .at index 1"),
        ([([1, 2], [1, 2], [1, 0])], {}, "flux_error of data set 0 must be positive"),
        ([([1, 2], [1, 2], [1, 1])], {"u1": [0.1, 0.2]}, "2 entries for 1 data sets"),
    ],
)
def test_bad_data_are_named(data, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        aelens.Event(data, **options)


@pytest.mark.parametrize(
    ("free", "change", "message"),
    [
        ("t0", {}, "list of names"),
        (["t0", "t0"], {}, "only once"),
        (["piEN"], {}, "no starting value"),
        (["rho"], {"rho": 0}, "start above 0"),
        (["t0"], {"tE": -1}, "tE"),
        (["rel_tol"], {"rel_tol": 1e-3}, "not among"),
    ],
)
def test_bad_fits_are_named(event, free, change, message):
    with pytest.raises((TypeError, ValueError), match=message):
        event.fit(free, **{**TRUTH, **change})


def test_missing_packages_are_named():
    script = """
import sys
sys.modules["scipy"] = sys.modules["matplotlib"] = None
import aelens
event = aelens.Event([([0, 1, 2], [3, 2, 1], [1, 1, 1])])
model = dict(s=1, q=0, rho=0, t0=0, u0=1, tE=1, alpha=0)
assert event.chi2(**model) > 0
for call in (lambda: event.fit(["t0"], **model), lambda: aelens.plot):
    try:
        call()
    except ImportError as error:
        print(error)
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True, timeout=120)
    assert "pip install scipy" in output and "pip install matplotlib" in output
