"""Events with two sources."""

import numpy as np
import pytest
from checks import assert_close
from effects import polished_chi2
from planet import TRUTH

import aelens

T = np.linspace(70, 130, 150)
TWO = TRUTH | {"t0_2": 108.0, "u0_2": -0.04, "rho_2": 0.03}
FLUXES = [(100, 30, 20), (60, 50, -10)]
DARKENING = {"u1": [0.3, 0.6], "u1_2": [0.8, 0.1]}


def curves(number, **model):
    own = {name: values[number] for name, values in DARKENING.items()}
    return [aelens.light_curve(T, **TWO | model, **own, source=source) for source in (1, 2)]


@pytest.fixture(scope="module")
def sets():
    rng = np.random.default_rng(1)
    models = [np.dot(fluxes[:2], curves(i)) + fluxes[2] for i, fluxes in enumerate(FLUXES)]
    return [(T, rng.normal(model, 2), np.full(T.size, 2.0)) for model in models]


def test_each_source_has_its_own_flux_and_darkening_in_each_set(sets):
    event = aelens.Event(sets, **DARKENING)
    fits, mixed = event.fit_fluxes(**TWO), event.magnifications(**TWO)
    for number, (fit, (_, flux, error)) in enumerate(zip(fits, sets, strict=True)):
        design = np.column_stack([*curves(number), np.ones(T.size)])
        expected = np.linalg.lstsq(design, flux, rcond=None)[0]
        assert_close([*fit.source_fluxes, fit.blend_flux], expected, 1e-9)
        assert_close(expected, FLUXES[number], 0, 1.5)
        assert_close(fit.source_flux * mixed[number] + fit.blend_flux, design @ expected, 1e-10)
        assert_close(fit.residuals, (flux - design @ expected) / error, 0, 1e-8)
    assert_close(event.chi2(**TWO), sum(fit.chi2 for fit in fits), 1e-12)
    assert_close(event.magnifications(**TWO, source=2)[1], curves(1)[1], 0)


def test_a_flux_ratio_leaves_one_flux_for_both(sets):
    fits = aelens.Event(sets, **DARKENING, flux_ratio=[0.3, None]).fit_fluxes(**TWO)
    assert [len(fit.source_fluxes) for fit in fits] == [1, 2]
    assert_close(fits[0].source_flux, 130, 0.01)
    one = aelens.Event(sets[:1], u1=0.3, u1_2=0.8)
    assert one.chi2(**TWO, flux_ratio=0.3) == fits[0].chi2
    fit = one.fit(["flux_ratio"], **TWO, flux_ratio=1)
    (best,) = one.fit_fluxes(**TWO)
    assert_close(fit.model["flux_ratio"], best.source_fluxes[1] / best.source_fluxes[0], 1e-3)


def test_sources_that_cannot_be_told_apart_fit_as_one(sets):
    event, twins = aelens.Event(sets), TRUTH | {"t0_2": 100.0, "u0_2": 0.1, "rho_2": 0.01}
    with pytest.warns(RuntimeWarning, match="cannot be told apart"):
        assert_close(event.chi2(**twins), event.chi2(**TRUTH), 1e-10)
    with pytest.warns(RuntimeWarning, match="cannot be told apart in data set [01]"):
        event.fit(["tE"], **twins)


def test_a_second_source_uses_up_a_point(sets):
    event = aelens.Event([[column[:4] for column in sets[0]]])
    with pytest.raises(ValueError, match="fewer points than unknowns"):
        event.fit(["t0", "t0_2"], **TWO)


def test_outliers_and_errors_take_both_sources_into_account(sets):
    t, flux, error = sets[0]
    event = aelens.Event([(t, flux + 40 * (t == t[9]), error)], u1=0.3, u1_2=0.8)
    clean = event.mask_outliers(TWO).rescale_errors(TWO)
    assert clean.changes[0].masked == (9,)
    assert_close(clean.chi2(**TWO), T.size - 1 - 3, 1e-9)


def test_ogle_2016_blg_1003(shared):
    files = sorted((shared / "events" / "ob161003").iterdir())
    event = aelens.Event(aelens.read_photometry(path, "mag") for path in files)
    model = {"s": 1.033, "q": 1.188, "tE": 28.931, "alpha": 2.29959}
    model |= {"t0": 2457551.038, "u0": 0.059, "rho": 4.51e-4}
    model |= {"t0_2": 2457552.517, "u0_2": 0.135, "rho_2": 1.293e-3}
    assert_close(event.chi2(**model, rel_tol=1e-6), 1674.061, 0, 0.002)
    best = event.fit(model, **model)
    assert best.converged and best.chi2 < 1674 and np.isfinite(best.covariance).all()
    centre = [best.model[name] for name in model]
    for start in np.random.default_rng(1).multivariate_normal(centre, best.covariance, 3):
        # rho is hardly measured, and has several minima within a chi2 of 3.
        fit = event.fit(model, **dict(zip(model, start, strict=True)) | {"rho": model["rho"]})
        assert fit.converged and fit.chi2 < min(best.chi2 + 2, polished_chi2(event, fit) + 0.2)
