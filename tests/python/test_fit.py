"""What a fit may claim: `converged`, and its errors."""

import numpy as np
import pytest
from checks import assert_close
from planet import QUICK, START, TRUTH, data_sets, observe

import aelens

T = np.linspace(70, 130, 120)
POINT_LENS = {"s": 1.0, "q": 0.0, "rho": 0.0, "t0": 100.0, "u0": 0.05, "tE": 20.0, "alpha": 0.0}
PATH = ["t0", "u0", "tE"]


def event_of(model, flux=100, t=T):
    return aelens.Event([observe(t, flux, 20, seed=1, **model)])


def errors_from_curvature(event, names, model):
    jacobian = event.jacobian(names, **model)
    return np.sqrt(np.linalg.inv(jacobian.T @ jacobian).diagonal())


@pytest.mark.parametrize(
    ("name", "start", "cause"),
    [
        ("piEN", {"piEN": 0}, "Parallax"),
        ("piEE", {"piEE": 0.0, "parallax": None}, "Parallax"),
        ("dsz_dt", {"dsz_dt": 0}, "circular or Keplerian"),
        ("sz", {"sz": 0, "orbit": "circular"}, "Keplerian"),
        ("semi_major", {"semi_major": 1}, "Keplerian"),
    ],
)
def test_a_parameter_without_effect_cannot_be_free(name, start, cause):
    with pytest.raises(ValueError, match=f"{name} is free, but has no effect.*{cause}"):
        aelens.Event(data_sets()).fit(["t0", name], **TRUTH, **start)


def test_a_search_with_such_a_parameter_does_not_converge():
    options = QUICK | {"s": 1.1, "alpha": 0.8, "max_evaluations": 200}
    with pytest.warns(RuntimeWarning, match="piEN is free, but has no effect"):
        grid = aelens.grid_search(data_sets(), START | {"piEN": 0}, **options)
    assert not grid.best()[0].converged


@pytest.mark.parametrize("free", [["u0"], PATH, [*PATH, "alpha"]])
@pytest.mark.parametrize("u0", [0, 1e-12, 1e-7])
@pytest.mark.parametrize("alpha", [0, 1.0])
def test_a_fit_leaves_a_point_of_symmetry(free, u0, alpha):
    event = event_of(POINT_LENS)
    fit = event.fit(free, **POINT_LENS | {"u0": u0, "alpha": alpha})
    assert fit.converged and fit.chi2 <= event.chi2(**POINT_LENS)
    assert_close(abs(fit.model["u0"]), 0.05, 0.03)


@pytest.mark.parametrize("tE", [500, 4286, 30000])
def test_a_fit_follows_the_flat_valley_of_heavy_blending(tE):
    event = event_of(POINT_LENS)
    fit = event.fit(PATH, **POINT_LENS | {"u0": 1 / tE, "tE": tE})
    assert fit.converged and fit.chi2 <= event.chi2(**POINT_LENS)


@pytest.mark.parametrize("seed", [245, 466])
def test_a_fit_follows_the_bent_valley_of_an_epoch_on_a_caustic(seed):
    truth = {"s": 1.6, "q": 0.288, "rho": 0.002, "t0": -0.213, "u0": -0.407, "tE": 11.8}
    truth["alpha"] = 4.29
    rng = np.random.default_rng(seed)
    t = np.sort(rng.uniform(-20, 20, 200))
    flux = rng.normal(aelens.light_curve(t, **truth), 0.01)
    event = aelens.Event([(t, flux, np.full(t.size, 0.01))])
    fit = event.fit(list(truth), **truth | {"rho": 0.005})
    assert fit.converged and fit.chi2 <= event.chi2(**truth)


@pytest.mark.parametrize("seed", [3, 30])
def test_a_fit_slides_along_the_wall_of_an_epoch_just_outside_a_caustic(seed):
    truth = {"s": 1.5, "q": 0.6, "rho": 0.012, "t0": 0.0, "u0": 0.23, "tE": 17.0, "alpha": 2.5}
    rng = np.random.default_rng(seed)
    t = np.sort(rng.uniform(-40, 40, 200))
    flux = rng.normal(aelens.light_curve(t, **truth), 0.02)
    event = aelens.Event([(t, flux, np.full(t.size, 0.02))])
    fit = event.fit(list(truth), **truth | {"rho": 5e-4, "t0": 0.3})
    assert fit.chi2 < 2 * event.chi2(**truth)  # the wall is at 150 times that


@pytest.mark.parametrize(("u0", "alpha"), [(0.01, 0.0), (0.0, 0.03), (0.01, -0.03)])
def test_a_fit_leaves_the_axis_of_a_binary(u0, alpha):
    truth = TRUTH | {"s": 0.6, "q": 0.1, "rho": 0.05, "u0": u0, "alpha": alpha}
    event = event_of(truth, flux=1000)
    fit = event.fit([*PATH, "alpha"], **truth | {"u0": 0, "alpha": 0})
    assert fit.converged and fit.chi2 <= event.chi2(**truth)


def test_a_fit_that_stalls_where_an_orbit_ends_has_not_converged():
    truth = TRUTH | {"q": 0.1, "s": 0.6, "u0": 0.3, "ds_dt": -0.008}
    t, flux, error = observe(T, 3000, 0, seed=1, **truth)
    # By this late epoch the true orbit has taken s below 0.
    event = aelens.Event([(np.append(t, 200), np.append(flux, 3030), np.append(error, 500))])
    fit = event.fit([*PATH, "ds_dt"], **truth | {"ds_dt": -0.004})
    assert_close(fit.model["ds_dt"], -0.006, 0.01)
    assert not fit.converged and "edge of the domain" in fit.message and "s to 0" in fit.message


def test_a_fit_held_short_of_the_minimum_has_not_converged():
    truth = POINT_LENS | {"s": 0.005, "q": 1.0, "u0": 2e-4, "tE": 3e4}
    fit = event_of(truth, flux=1).fit(["s"], **truth | {"s": 0.012})
    assert (fit.model["s"], fit.converged) == (0.01, False) and "held at s = 0.01" in fit.message
    assert fit.errors["s"] > 0


def test_a_fit_to_a_constant_has_not_converged():
    with pytest.warns(RuntimeWarning, match="constant"):
        fit = event_of(POINT_LENS).fit(PATH, **POINT_LENS | {"t0": 2450100})
    assert not fit.converged and "does not change" in fit.message


@pytest.mark.parametrize("rho", [0.0, 0.03])
@pytest.mark.parametrize("idle", [["s"], ["alpha"], ["s", "alpha"]])
def test_an_open_parameter_leaves_the_other_errors_alone(idle, rho):
    model = POINT_LENS | {"alpha": 0.7, "rho": rho}
    event = event_of(model)
    fit = event.fit(idle + PATH, **model)
    assert fit.converged and all(fit.errors[name] == np.inf for name in idle)
    expected = errors_from_curvature(event, PATH, fit.model)
    assert_close([fit.errors[name] for name in PATH], expected, 1e-6)


def test_parameters_that_stand_in_for_each_other_are_both_open():
    # A constant offset to the north does what t0 does.
    parallax = aelens.Parallax.from_offsets(T, np.ones(T.size), np.zeros(T.size))
    event = event_of(POINT_LENS)
    fit = event.fit([*PATH, "piEN"], **POINT_LENS, piEN=0, parallax=parallax)
    assert fit.converged and fit.errors["t0"] == fit.errors["piEN"] == np.inf
    expected = errors_from_curvature(event, PATH, fit.model)
    assert_close([fit.errors["u0"], fit.errors["tE"]], expected[1:], 1e-6)


@pytest.mark.parametrize("budget", [2, 3, 4])
def test_a_fit_that_runs_out_of_evaluations_still_has_errors(budget):
    event = event_of(POINT_LENS)
    fit = event.fit(PATH, **POINT_LENS | {"u0": 0.2, "tE": 9}, max_evaluations=budget)
    assert (fit.converged, fit.evaluations) == (False, budget) and "max_evaluations" in fit.message
    assert_close(list(fit.errors.values()), errors_from_curvature(event, PATH, fit.model), 1e-6)


def test_a_source_too_small_to_measure_has_a_large_error():
    model = POINT_LENS | {"rho": 1e-6}
    event = aelens.Event([observe(T, 100, 20, seed=4, **POINT_LENS | {"u0": 0.0499})])
    fit = event.fit(["t0", "rho"], **model)
    assert fit.converged and fit.errors["rho"] > 1e-3 and 0 < fit.errors["t0"] < 0.01


def test_darkening_at_its_bound_is_a_minimum_in_the_other_parameters():
    truth = POINT_LENS | {"rho": 0.1}
    event = event_of(truth | {"law": "quadratic", "u1": 1.5, "u2": -0.5}, flux=1000)
    fit = event.fit([*PATH, "rho", "u1"], **truth, u1=0.5)
    assert fit.converged and fit.model["u1"] == 1 and fit.errors["u1"] > 0
    assert_close(fit.chi2, event.fit([*PATH, "rho"], **truth, u1=1.0).chi2, 0, 0.1)


@pytest.mark.parametrize("rho", [1e-6, 1e-8])
def test_refine_stays_in_the_domain(rho):
    event = event_of(TRUTH | {"rho": 0.0, "u0": 0.3})
    options = QUICK | {"s": 1.1, "alpha": 0.8}
    grid = aelens.grid_search(event, START | {"rho": rho, "u0": 0.3}, **options)
    assert grid.refine(event, 1, threads=1)[0].model["rho"] >= 1e-6


@pytest.mark.parametrize(
    ("name", "chi2"), [("ob03235", 1640.73), ("ob05390", 561.62), ("mb07192", 1155.74)]
)
def test_fits_of_real_events_converge(shared, name, chi2):
    files = sorted((shared / "events" / name).iterdir())
    event = aelens.Event(
        aelens.read_photometry(path, "flux" if "MOA.tbl" in path.name else "mag") for path in files
    )
    with next((shared / "reference" / "curves").glob(f"{name}*")).open() as curve:
        words = [word.split("=") for word in curve.readline().split()[1:]]
    start = {key: float(value) for key, value in words}
    fit = event.fit(start, **start)
    assert fit.converged and not fit.message and np.isfinite(fit.covariance).all()
    assert_close(fit.chi2, chi2, 0, 0.05)
