"""Rescaled errors, masked outliers, and their record."""

import pickle

import numpy as np
import pytest
from checks import assert_close
from numpy.testing import assert_array_equal
from planet import TRUTH, observe

import aelens

T = np.linspace(40, 160, 600)
SINGLE = TRUTH | {"q": 0.0}


def observed(t=T, seed=1, shifts=(), error=5.0, flux=100, **model):
    t, values, _ = observe(t, flux, 20, seed, **model)
    for index, shift in dict(shifts).items():
        values[index] += shift
    return t, values, np.full(t.size, error)


def test_rescaled_errors_give_a_chi2_of_one_for_each_degree_of_freedom():
    event = aelens.Event([observed(error=2.5), observed(T[::3], seed=2, error=10)], u1=[0.1, 0.2])
    fit = event.fit(TRUTH, **TRUTH)
    rescaled = event.rescale_errors(fit)
    assert_close([change.factor for change in rescaled.changes], [2, 0.5], 0.12)
    assert_close(rescaled.chi2(**fit.model), 800 - 4 - 7, 1e-9)
    assert_close(
        [f.chi2 for f in event.rescale_errors(TRUTH).fit_fluxes(**TRUTH)], [598, 198], 1e-9
    )
    assert event.changes == (aelens.DataChanges(),) * 2 and (event.data[0].flux_error == 2.5).all()


def test_the_record_gives_the_errors_from_the_first_ones():
    event = aelens.Event([observed()])
    twice = event.rescale_errors(factors=2, floor=0.01).rescale_errors(TRUTH, floor=[0.03])
    (change,), (_, flux, error) = pickle.loads(pickle.dumps(twice)).changes, event.data[0]
    in_mag = change.factor * np.hypot(error / flux / (0.4 * np.log(10)), change.floor)
    assert_close(twice.data[0].flux_error, 0.4 * np.log(10) * flux * in_mag, 1e-12)
    assert_close(twice.chi2(**TRUTH), 598, 1e-9)


def test_a_few_points_keep_their_errors():
    event = aelens.Event([observed(), observed(T[::100], error=1)])
    with pytest.warns(RuntimeWarning, match="data set 1 has too few points"):
        assert event.rescale_errors(TRUTH).changes[1].factor == 1


@pytest.mark.parametrize("error", [5, 0.5])
def test_only_the_outliers_are_masked_even_if_the_errors_are_too_small(error):
    shifts = {0: 60, 100: -45, 299: 1e5, 450: 50, 451: -50}
    event = aelens.Event([observed(shifts=shifts, error=error), observed(T[::7] + 0.05, seed=3)])
    masked = event.mask_outliers(TRUTH)
    assert masked.changes == (aelens.DataChanges(masked=tuple(shifts)), aelens.DataChanges())
    assert_array_equal(masked.data[0].t, np.delete(T, list(shifts)))
    assert masked.mask_outliers(TRUTH).changes == masked.changes


def test_an_outlier_at_the_peak_of_a_sparse_set_does_not_condemn_the_others():
    t = np.array([50, 60, 70, 80, 90, 95, 100, 104, 120, 140.0])
    event = aelens.Event([observed(t, shifts={6: 2000}, q=0)])
    assert event.mask_outliers(SINGLE).changes[0].masked == (6,)


def test_an_anomaly_that_the_model_lacks_is_spared():
    event = aelens.Event([observed(np.linspace(40, 160, 3000), shifts={5: 80})])
    (change,) = event.mask_outliers(SINGLE).changes
    assert change.masked == (5,) and len(change.spared) > 10


def test_a_point_is_spared_if_another_telescope_agrees():
    first, second = observed(shifts={50: 60}), observed(T + 0.01, seed=2, shifts={50: 20})
    assert aelens.Event([first]).mask_outliers(TRUTH).changes[0].masked == (50,)
    change = aelens.Event([first, second]).mask_outliers(TRUTH).changes[0]
    assert (change.masked, change.spared) == ((), (50,))


def test_a_lone_point_on_a_caustic_that_the_model_nearly_fits_is_spared():
    anomaly = aelens.light_curve(T, **TRUTH) - aelens.light_curve(T, **SINGLE)
    peak = anomaly.argmax()
    shift = 0.05 * 1000 * anomaly[peak]
    assert shift > 50
    event = aelens.Event([observed(flux=1000, shifts={peak: shift, 20: shift})])
    change = event.mask_outliers(TRUTH).changes[0]
    assert (change.masked, change.spared) == ((20,), (peak,))


def test_masks_keep_the_settings_and_the_first_numbers():
    parallax = aelens.Parallax.from_offsets(T, np.sin(T / 58), np.cos(T / 58))
    model = TRUTH | {"piEN": 0.1}
    data = observed(shifts={400: 90}, piEN=0.1, parallax=parallax, u1=0.5)
    event = aelens.Event([data], parallax=parallax, u1=0.5, blend_flux=20)
    masked = event.mask([T[3] > T]).mask([None]).mask_outliers(model)
    assert masked.changes[0].masked == (0, 1, 2, 400)
    expected = np.delete(event.magnifications(**model)[0], masked.changes[0].masked)
    assert_close(masked.magnifications(**model)[0], expected, 2e-4)
    assert masked.fit_fluxes(**model)[0].blend_flux == 20


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda event: event.rescale_errors(), "either a fit or factors"),
        (lambda event: event.rescale_errors(TRUTH, factors=2), "either a fit or factors"),
        (lambda event: event.rescale_errors(factors=[1, 2]), "2 entries for 1 data sets"),
        (lambda event: event.rescale_errors(factors=0), "positive and finite"),
        (lambda event: event.rescale_errors(factors=1, floor=np.nan), "floor must be finite"),
        (lambda event: event.rescale_errors([2.0]), "dictionary of parameters"),
        (lambda event: event.mask_outliers(TRUTH, sigma=0), "sigma must be positive"),
        (lambda event: event.mask([[1, 2]]), "must be 600 booleans"),
        (lambda event: event.mask([T > 0]), "every point of data set 0"),
    ],
)
def test_bad_requests_are_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call(aelens.Event([observed()]))
