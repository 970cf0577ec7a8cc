"""Events with positions on the sky."""

import pickle

import numpy as np
import pytest
from checks import assert_close
from effects import SKY, T, event_of, parallax_at

import aelens

SEEN = parallax_at(T)
ONES = np.ones(T.size)


def positions(**options):
    sky = aelens.astrometry(T, parallax=SEEN, **SKY)
    north, east = np.random.default_rng(1).normal([sky.north, sky.east], 0.2)
    return aelens.Astrometry(T, north, east, 0.1, 0.3 * ONES, parallax=SEEN, **options), sky


def test_positions_follow_the_photometry_in_the_residuals():
    measured, sky = positions()
    light = aelens.Event(event_of(SKY, 1).data, parallax=SEEN)
    event = aelens.Event(light.data, parallax=SEEN, astrometry=measured)
    offsets = [(measured.north - sky.north) / 0.1, (measured.east - sky.east) / 0.3]
    expected = np.concatenate([light.residuals(**SKY), *offsets])
    assert_close(event.residuals(**SKY), expected, 0, 1e-9)
    assert_close(event.chi2(**SKY), expected @ expected, 1e-12)
    assert pickle.loads(pickle.dumps(event)).chi2(**SKY) == event.chi2(**SKY)
    assert repr(event) == f"<Event with data sets of {T.size} points and {T.size} positions>"
    assert event.mask([T[5] > T]).astrometry[0].t.size == T.size


def test_correlated_errors_give_the_chi2_of_their_covariance():
    measured, sky = positions(correlation=-0.7)
    offsets = np.array([measured.north - sky.north, measured.east - sky.east])
    covariance = [[0.01, -0.021], [-0.021, 0.09]]
    expected = np.sum(offsets * np.linalg.solve(covariance, offsets))
    assert_close(aelens.Event([], astrometry=measured).chi2(**SKY), expected, 1e-10)


def test_each_set_of_positions_has_its_own_blending_and_factor():
    model = {name: value for name, value in SKY.items() if name != "blend_ratio"}
    sets = [positions(blend_ratio=ratio)[0] for ratio in (SKY["blend_ratio"], 2.0)]
    event = aelens.Event([], astrometry=sets)
    alone = aelens.Event([], astrometry=positions()[0])
    each = [alone.chi2(**model, blend_ratio=ratio) for ratio in (SKY["blend_ratio"], 2.0)]
    assert_close(event.chi2(**model), sum(each), 1e-12)
    rescaled = event.mask_outliers(model).rescale_errors(model)
    assert_close([c.factor for c in rescaled.changes], np.sqrt(np.divide(each, 2 * T.size)), 1e-12)
    assert_close(rescaled.chi2(**model), 4 * T.size, 1e-12)


def test_a_saved_search_can_tell_positions_apart():
    sets = [positions(**own)[0] for own in ({}, {"u1": 0.1}, {"u1_2": 0.1}, {"correlation": 0.1})]
    arrays = [aelens.Event([], astrometry=each)._further_arrays() for each in sets]
    assert len({each["astrometry 0"].tobytes() for each in arrays}) == len(sets)


def test_positions_may_carry_units():
    units = pytest.importorskip("astropy.units")
    arcsec = ONES * units.arcsec
    measured = aelens.Astrometry(T, arcsec, arcsec, 50 * units.uas, 1, parallax=SEEN)
    assert_close([measured.north, measured.north_error], [1000 * ONES, 0.05 * ONES], 1e-12)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"north": ONES[1:]}, "one length"),
        ({"east": ONES * np.nan}, "east of the astrometry must be finite"),
        ({"north_error": 0}, "north_error of the astrometry must be positive"),
        ({"correlation": 1}, "above -1 and below 1"),
        ({"parallax": None}, "must be an aelens.Parallax"),
        ({"parallax": parallax_at(T + 1)}, "other epochs"),
        ({"parallax": aelens.Parallax.from_offsets(T, ONES, ONES)}, "need the target and t0_par"),
    ],
)
def test_bad_positions_are_named(change, message):
    good = dict.fromkeys(("north", "east", "north_error", "east_error"), ONES) | {"parallax": SEEN}
    with pytest.raises((TypeError, ValueError), match=message):
        aelens.Astrometry(T, **good | change)


@pytest.mark.parametrize(
    ("options", "change", "message"),
    [
        ({"parallax": None}, {}, "needs a Parallax for its photometry too"),
        ({"parallax": parallax_at(T, t0_par=9001)}, {}, "same target and t0_par"),
        ({"parallax": parallax_at(T, coordinates="260 -30")}, {}, "same target and t0_par"),
        ({"astrometry": (T, ONES, ONES)}, {}, "must be an aelens.Astrometry"),
        ({}, {"thetaE": None}, "needs thetaE"),
        ({}, {"piEN": 0, "piEE": 0}, "piEN"),
        ({}, {"t0_2": 9003, "u0_2": 0.1}, "need a flux_ratio"),
    ],
)
def test_events_that_cannot_be_compared_are_named(options, change, message):
    good = {"parallax": SEEN, "astrometry": positions()[0]}
    with pytest.raises((TypeError, ValueError), match=message):
        aelens.Event([(T, T, ONES)], **good | options).chi2(**SKY | change)


def test_a_fit_says_when_its_parallax_has_shrunk_away():
    """The positions ask for one direction and the photometry for the opposite."""
    truth = SKY | {"q": 0.0, "rho": 0.0, "lens_flux_ratio": 0.0}
    opposite = event_of(truth | {"piEN": -0.2, "piEE": 0.1}, 1, noise=0.001)
    event = aelens.Event(opposite.data, parallax=SEEN, astrometry=event_of(truth, 1).astrometry)
    fit = event.fit(["piEN", "piEE"], **truth)
    assert not fit.converged and "parallax vector has shrunk" in fit.message


def test_a_data_sets_own_second_light_has_derivatives_without_a_mass():
    model = {name: value for name, value in SKY.items() if name != "lens_flux_ratio"} | {"q": 0.0}
    own = aelens.Event([], astrometry=positions(lens_flux_ratio=0.2)[0]).jacobian(["s"], **model)
    shared = aelens.Event([], astrometry=positions()[0])
    assert own.any() and (own == shared.jacobian(["s"], **model, lens_flux_ratio=0.2)).all()
