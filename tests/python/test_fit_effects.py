"""Every parameter of every effect can be free, and `converged` holds with them."""

import os

import numpy as np
import pytest
from checks import assert_close
from effects import (
    BINARY,
    MODELS,
    SECOND,
    SKY,
    XALLARAP,
    event_of,
    numbers_in,
    polished_chi2,
    random_binary,
)

import aelens
from aelens._parameters import TABLE

# AELENS_FIT_STARTS=200 makes a sweep of the test with random starts.
STARTS = int(os.environ.get("AELENS_FIT_STARTS", "1"))


def start_near(model, rng, spread):
    start = dict(model)
    for name in numbers_in(model):
        shift = rng.normal(0, spread)
        if TABLE[name].is_date:
            start[name] += shift * model["tE"]
        elif name in ("u1_2", "xi_eccentricity"):
            start[name] = float(np.clip(start[name] + 5 * shift, 0, 0.9))
        elif name.startswith("xi_") and TABLE[name].unit == "rad":
            start[name] += 10 * shift
        else:
            start[name] *= np.exp(shift * (1 if name in ("s", "alpha", "xi_period") else 4))
    return start


@pytest.mark.parametrize("effect", MODELS)
def test_the_jacobian_matches_differences(effect):
    event = event_of(MODELS[effect], seed=1)
    model = start_near(MODELS[effect], np.random.default_rng(2), 0.01) | {"rel_tol": 1e-6}
    names = numbers_in(MODELS[effect])
    for name, actual in zip(names, event.jacobian(names, **model).T, strict=True):
        step = 1e-3 if name in ("u1_2", "t0", "t0_2", "tE", "xi_period") else 3e-5
        above, below = (event.residuals(**model | {name: model[name] + h}) for h in (step, -step))
        assert np.abs(actual).max() > 0, name
        assert_close(actual, (above - below) / (2 * step), 0, 5e-3 * np.abs(actual).max())


def test_convergence_is_left_open_unless_something_fixes_the_scale():
    truth = MODELS["convergence"]
    event = event_of(truth, seed=1)
    fit = event.fit(numbers_in(truth), **truth)
    assert fit.converged and fit.errors["convergence"] > 1 and fit.errors["q"] < 0.1
    fit = event.fit(numbers_in(truth), priors={"tE": (40, 0.1)}, **truth)
    assert (
        fit.converged and abs(fit.model["convergence"] - 0.1) < 4 * fit.errors["convergence"] < 0.3
    )


@pytest.mark.parametrize("effect", sorted(MODELS.keys() - {"convergence"}))
def test_a_fit_finds_the_truth_within_its_errors(effect):
    truth = MODELS[effect]
    event = event_of(truth, seed=1, noise=0.001)
    fit = event.fit(numbers_in(truth), **start_near(truth, np.random.default_rng(3), 0.005))
    assert fit.converged and fit.chi2 <= event.chi2(**truth)
    for name, error in fit.errors.items():
        assert abs(fit.model[name] - truth[name]) < 4 * error < np.inf, name


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("seed", range(STARTS))
@pytest.mark.parametrize("effect", MODELS)
def test_another_method_gains_little_on_a_converged_fit(effect, seed):
    rng = np.random.default_rng(seed)
    truth = start_near(MODELS[effect], rng, 0.05) | {"threads": 1}
    event = event_of(truth, seed)
    fit = event.fit(numbers_in(truth), **start_near(truth, rng, 0.04))
    assert fit.converged != bool(fit.message)
    if fit.converged:
        per_point = fit.chi2 / event.residuals(**fit.model).size
        assert polished_chi2(event, fit) > fit.chi2 - max(1, per_point)


@pytest.mark.parametrize("turn", [0, 0.5, 1, 1.5])
def test_a_fit_leaves_a_circular_orbit_whichever_way_its_periapsis_points(turn):
    event = event_of(XALLARAP, seed=1)
    start = XALLARAP | {"xi_eccentricity": 0.0, "xi_periapsis": 1.0 + turn * np.pi}
    fit = event.fit(["xi_eccentricity", "xi_periapsis"], **start)
    assert fit.converged and fit.chi2 <= event.chi2(**XALLARAP)


@pytest.mark.parametrize("turn", [0, 0.25, 0.5])
def test_a_fit_leaves_a_face_on_orbit_whichever_way_its_node_points(turn):
    truth = XALLARAP | {"xi_eccentricity": 0.0, "xi_inclination": 0.6}
    event = event_of(truth, seed=1)
    start = {"xi_inclination": 0.0, "xi_node": 0.5 + turn * np.pi, "xi_phase": 2 - turn * np.pi}
    fit = event.fit(start, **truth | start)
    assert fit.converged and fit.chi2 <= event.chi2(**truth)


@pytest.mark.parametrize("angle", [0, 2, 4, 5])
def test_a_face_on_orbit_is_no_minimum_if_it_could_tilt_about_another_node(angle):
    lens = {"s": 1, "q": 0, "rho": 0, "alpha": 0}
    truth = {"t0": 0, "u0": 0.13, "tE": 60, "xi_period": 44, "xi_semi_major": 0.013}
    truth |= {"xi_node": angle, "xi_inclination": 0.9, "xi_phase": angle}
    t = np.linspace(-120, 120, 300)
    event = aelens.Event([(t, aelens.light_curve(t, **lens, **truth), np.full(t.size, 0.01))])
    start = {"xi_node": angle + np.pi / 2, "xi_inclination": 0, "xi_phase": angle - np.pi / 2}
    fit = event.fit(truth, **lens, **truth | start)
    assert fit.converged and fit.chi2 < 0.01


def test_a_fit_that_shrinks_an_orbit_away_tries_its_other_phases():
    truth = XALLARAP | {"xi_eccentricity": 0.0, "xi_semi_major": 0.005}
    event = event_of(truth, seed=1)
    fit = event.fit(["xi_semi_major", "xi_phase"], **truth | {"xi_phase": 2 + np.pi})
    assert fit.converged and fit.chi2 <= event.chi2(**truth)


@pytest.mark.parametrize("change", [{"origin": "companion", "s": 0.5}, {"shear_re": 0.1}])
def test_an_angle_can_matter_without_a_second_mass(change):
    model = BINARY | {"q": 0.0} | change
    event = event_of(model, seed=1)
    above, below = (event.residuals(**model | {"alpha": 1 + h}) for h in (1e-4, -1e-4))
    actual = event.jacobian(["alpha"], **model)[:, 0]
    assert_close(actual, (above - below) / 2e-4, 0, 0.01 * np.abs(actual).max())


@pytest.mark.parametrize(
    ("name", "model", "cause"),
    [
        ("thetaE", BINARY | {"thetaE": 1}, "given an Astrometry"),
        ("muN", BINARY | {"muN": 0}, "given an Astrometry"),
        ("lens_flux_ratio", SKY | {"blend_ratio": 0}, "blend_ratio is 0"),
        ("xi_phase", BINARY | {"xi_phase": 0}, "without xi_period"),
        ("xi_period", XALLARAP | {"xi_semi_major": 0}, "xi_semi_major is 0"),
        ("xi_periapsis", XALLARAP | {"xi_eccentricity": 0}, "xi_eccentricity is 0"),
        ("rho_2", BINARY | {"rho_2": 0.1}, "without a second source"),
        ("t0_2", SECOND | {"flux_ratio": 0}, "flux_ratio is 0"),
        ("u0_2", SECOND | {"source": 1}, "source=1"),
        ("u1_2", SECOND | {"rho_2": 0}, "rho_2 is 0"),
    ],
)
def test_a_parameter_without_effect_cannot_be_free(name, model, cause):
    event = event_of(SKY if "piEN" in model else BINARY, seed=1)
    for method in (event.fit, event.log_probability):
        with pytest.raises(ValueError, match=f"{name} is free, but has no effect.*{cause}"):
            method(["t0", name], **model)


def test_a_date_of_reference_cannot_be_free():
    with pytest.raises(ValueError, match="t0_xi"):
        event_of(XALLARAP, seed=1).fit(["t0_xi"], **XALLARAP, t0_xi=9000)


@pytest.mark.parametrize("seed", [347, 531, 556, 676, 862, 1401])
def test_a_fit_does_not_stay_where_the_source_is_too_small_to_show(seed):
    """On the way, each of these shrinks its source until the derivative by rho is lost."""
    event, start, bounds = random_binary(seed)
    fit = event.fit(start, bounds=bounds, **start)
    assert fit.converged and polished_chi2(event, fit, bounds) > fit.chi2 - 1


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_fit_that_a_caustics_edge_stops_has_not_converged():
    """Here the second source shrinks to a point, beside a fold."""
    rng = np.random.default_rng(4)
    truth = start_near(MODELS["shining companion"], rng, 0.05)
    event = event_of(truth, 4)
    fit = event.fit(numbers_in(truth), **start_near(truth, rng, 0.04))
    assert not fit.converged or polished_chi2(event, fit) > fit.chi2 - 1
