"""Bounds and priors, in a fit and in the log-probability."""

import pickle

import numpy as np
import pytest
from checks import assert_close
from planet import TRUTH, data_sets, observe
from scipy import stats

import aelens

POINT_LENS = {"s": 1.0, "q": 0.0, "rho": 0.0, "t0": 100.0, "u0": 0.3, "tE": 20.0, "alpha": 0.0}
PATH = ["t0", "u0", "tE"]


@pytest.fixture(scope="module")
def event():
    return aelens.Event([observe(np.linspace(50, 150, 150), 100, 20, seed=1, **POINT_LENS)])


@pytest.fixture(scope="module")
def best(event):
    return event.fit(PATH, **POINT_LENS)


def test_bounds_that_are_not_met_change_nothing(event, best):
    fit = event.fit(PATH, bounds={"u0": (0, None), "tE": (1, 100)}, **POINT_LENS)
    assert (fit.chi2, fit.converged, fit.at_bounds, fit.message) == (best.chi2, True, (), "")


@pytest.mark.parametrize(
    ("name", "bounds", "start", "end"),
    [("tE", (30, None), 60, 30), ("tE", (None, 12), 12, 12), ("u0", (0.6, 2), 1.0, 0.6)],
)
def test_a_minimum_on_a_bound_says_so(event, name, bounds, start, end):
    fit = event.fit(PATH, bounds={name: bounds}, **POINT_LENS | {name: start})
    assert fit.converged and fit.at_bounds == (name,) and fit.model[name] == end
    assert f"on a bound, at {name} = {end}" in fit.message
    held = event.fit([other for other in PATH if other != name], **POINT_LENS | {name: end})
    assert_close(fit.chi2, held.chi2, 0, 0.1)


def test_a_fit_leaves_bounds_along_a_valley_that_the_gradient_does_not_show(event, best):
    valley = event.fit(["t0", "u0"], **POINT_LENS | {"tE": 40.0}).model
    for nudge in (0.999, 1.001):
        start = valley | {"u0": valley["u0"] * nudge}
        fit = event.fit(PATH, bounds={"tE": (5, 40), "u0": (start["u0"], 1)}, **start)
        assert fit.converged and not fit.at_bounds
        assert_close(fit.chi2, best.chi2, 0, 0.1)


def test_a_prior_weighs_as_one_more_measurement(event, best):
    value, error = best.model["t0"], best.errors["t0"]
    fit = event.fit(PATH, priors={"t0": (value + 2 * error, error)}, **POINT_LENS)
    assert fit.converged
    assert_close(fit.model["t0"], value + error, 0, 0.03 * error)
    assert_close(fit.errors["t0"], error / np.sqrt(2), 0.02)
    assert_close([fit.chi2, fit.prior_chi2], [best.chi2 + 1, 1], 0, 0.05)
    assert_close(fit.chi2, event.chi2(**fit.model), 1e-9)


def test_a_prior_alone_fixes_a_parameter_that_the_data_leave_open(event):
    fit = event.fit([*PATH, "s"], priors={"s": (1.5, 0.2)}, **POINT_LENS)
    assert_close([fit.model["s"], fit.errors["s"]], [1.5, 0.2], 0.01)


@pytest.mark.parametrize("method", ["fit", "log_probability"])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bounds": {"te": (1, 2)}}, "'te', which is not free"),
        ({"bounds": [(1, 2)]}, "must be a dictionary"),
        ({"bounds": {"tE": 3}}, r"must give tE as \(low, high\)"),
        ({"bounds": {"tE": (30, 10)}}, "low < high"),
        ({"bounds": {"tE": (np.nan, 30)}}, "low < high"),
        ({"priors": {"tE": (20, 0)}}, "positive, finite sigma"),
        ({"priors": {"tE": (None, 1)}}, "finite mean"),
        ({"rho": -1}, "rho"),
        ({"tolerance": 1}, "tolerance"),
    ],
)
def test_bad_options_are_named(event, method, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        getattr(event, method)(PATH, **POINT_LENS | options)


def test_a_fit_starts_within_its_bounds(event):
    with pytest.raises(ValueError, match=r"tE starts at 20\.0, outside its bounds"):
        event.fit(PATH, bounds={"tE": (30, 40)}, **POINT_LENS)


def test_the_probability_is_chi2_and_the_priors():
    event = aelens.Event(data_sets(), u1=0.4, min_blend_flux=0)
    options = {"bounds": {"q": (1e-4, 0.1)}, "priors": {"tE": (28, 4)}, "log_uniform": ["q"]}
    probability = event.log_probability(["q", "tE", "rho", "alpha"], **options, **TRUTH)
    x = [0.004, 30, 0.01, 0.8]
    assert probability.model(x) == TRUTH
    assert probability.log_likelihood(x) == -event.chi2(**TRUTH) / 2
    assert_close(probability(x), -event.chi2(**TRUTH) / 2 - 0.125 - np.log(0.004), 1e-14)
    assert pickle.loads(pickle.dumps(probability))(x) == probability(x)
    with np.errstate(all="raise"):
        assert_close(probability([*x[:3], 0.8 + 20 * np.pi]), probability(x), 1e-4)
    for i, value in [(0, 0.2), (0, -1), (1, -5), (1, 1e300), (2, -1), (2, np.nan), (3, np.inf)]:
        assert probability([*x[:i], value, *x[i + 1 :]]) == -np.inf
    assert probability.log_likelihood([-1, *x[1:]]) == -np.inf
    with pytest.raises(ValueError, match="a value for each of q, tE, rho, alpha"):
        probability(x[:3])
    with pytest.raises(ValueError, match="rho needs two bounds or a Gaussian prior"):
        probability.prior_transform([0.5] * 4)


@pytest.mark.parametrize("share", [0, 1e-9, 0.3, 0.999, 1])
def test_the_prior_transform_gives_the_quantiles(event, share):
    bounds = {"t0": (90, 110), "q": (1e-5, 1), "u0": (0.2, 0.5), "tE": (120, 200)}
    priors = {"u0": (0.3, 0.1), "tE": (20, 10), "alpha": (1, 2)}
    free = [*bounds, "alpha"]
    probability = event.log_probability(
        free, bounds=bounds, priors=priors, log_uniform=["q"], s=1, rho=0
    )
    laws = (
        stats.uniform(90, 20),
        stats.loguniform(1e-5, 1),
        stats.truncnorm(-1, 2, 0.3, 0.1),
        stats.truncnorm(10, 18, 20, 10),
        stats.norm(1, 2),
    )
    x, expected = probability.prior_transform([share] * 5), [law.ppf(share) for law in laws]
    finite = np.isfinite(expected)
    assert_close(x[finite], np.compress(finite, expected), 1e-7)
    middle = probability.prior_transform([0.5] * 5)
    change = sum(law.logpdf(a) - law.logpdf(b) for law, a, b in zip(laws, x, middle, strict=True))
    assert_close(probability.log_prior(x) - probability.log_prior(middle), change, 1e-9, 1e-9)


@pytest.mark.parametrize(
    ("free", "options", "message"),
    [
        (["tE"], {"log_uniform": ["tE"]}, "lower bound above 0"),
        (["tE"], {"log_uniform": "tE"}, "list of names"),
        (["tE"], {"tE": None}, "needs a value, bounds or a prior"),
        (["tE"], {"tE": None, "bounds": {"tE": (-2, -1)}}, "tE must be"),
        (["tE"], {"bounds": {"tE": (1, 2)}, "priors": {"tE": (50, 1)}}, "too many sigma"),
        (["piEN"], {"bounds": {"piEN": (-1, 1)}}, "no effect until the Event is given a Parallax"),
    ],
)
def test_a_probability_that_could_not_work_is_refused(event, free, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        event.log_probability(free, **POINT_LENS | options)


def test_each_data_set_has_its_own_rule_for_the_blend():
    sets = [*data_sets(), data_sets()[1]]
    event = aelens.Event(sets, blend_flux=[5, None, None], min_blend_flux=[None, 0, None])
    blends = [fit.blend_flux for fit in event.fit_fluxes(**TRUTH)]
    assert blends[:2] == [5, 0] and blends[2] < -50
    above, below = (event.residuals(**TRUTH | {"tE": 30 + h}, rel_tol=1e-7) for h in (1e-4, -1e-4))
    assert_close(event.jacobian(["tE"], **TRUTH)[:, 0], (above - below) / 2e-4, 5e-3, 1e-2)
    with pytest.raises(ValueError, match="blend_flux has 2 entries for 3 data sets"):
        aelens.Event(sets, blend_flux=[0, 0])


def test_a_fixed_blend_narrows_the_errors_and_still_warns_of_a_constant(event, best):
    fixed = aelens.Event(event.data, blend_flux=20)
    fit = fixed.fit(PATH, **POINT_LENS)
    assert (
        fit.converged and abs(fit.model["tE"] - 20) < 4 * fit.errors["tE"] < 2 * best.errors["tE"]
    )
    with pytest.warns(RuntimeWarning, match="constant over data set 0"):
        fixed.fit(PATH, **POINT_LENS | {"t0": 2450100})
