"""Flux fits of two sources, and with a fixed or bounded flux."""

import pickle

import numpy as np
import pytest
from checks import assert_close
from scipy.optimize import lsq_linear

import aelens


def draw(seed):
    rng = np.random.default_rng(seed)
    first, second = rng.uniform(1, 10, (2, 30))
    error = rng.uniform(0.5, 2, 30)
    flux = rng.normal(rng.uniform(-2, 3, 3) @ [first, second, np.ones(30)], error)
    return first, second, flux, error


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("least", [(None, None), (0, None), (None, 0), (1, 0.5)])
def test_bounded_fluxes_are_those_of_scipy(seed, least):
    first, second, flux, error = draw(seed)
    blend, source = (-np.inf if value is None else value for value in least)
    design = np.column_stack([first, second, np.ones(30)]) / error[:, None]
    expected = lsq_linear(design, flux / error, ([source, source, blend], np.inf), "bvls")
    fit = aelens.fit_fluxes(
        first,
        flux,
        error,
        magnification_2=second,
        min_blend_flux=least[0],
        min_source_flux=least[1],
    )
    assert_close([*fit.source_fluxes, fit.blend_flux], expected.x, 0, 1e-10)
    assert_close(fit.residuals, -expected.fun, 0, 1e-10)


def test_a_fit_of_two_sources_keeps_the_shape_of_one():
    first, second, flux, error = draw(1)
    fit = aelens.fit_fluxes(first, flux, error, magnification_2=second, blend_flux=2)
    total, blend, _, _ = fit
    assert (total, blend) == (sum(fit.source_fluxes), 2) and "source_fluxes" in repr(fit)
    assert pickle.loads(pickle.dumps(fit)).source_fluxes == fit.source_fluxes
    one = aelens.fit_fluxes(first, flux, error)
    assert one.source_fluxes == (one.source_flux,) and repr(one).startswith("FluxFit(source_flux=")


def test_sources_that_are_alike_warn_and_fit_as_one():
    first, _, flux, error = draw(2)
    with pytest.warns(RuntimeWarning, match="two sources and the blend cannot be told apart"):
        fit = aelens.fit_fluxes(first, flux, error, magnification_2=first)
    assert fit.source_fluxes[1] == 0
    assert_close(fit[:3], aelens.fit_fluxes(first, flux, error)[:3], 1e-12)


def test_the_jacobian_of_two_sources_matches_differences():
    first, second, flux, error = draw(3)
    d, d_2 = np.random.default_rng(4).normal(size=(2, 30, 1))
    above, below = (
        aelens.fit_fluxes(
            first + h * d[:, 0], flux, error, magnification_2=second + h * d_2[:, 0], blend_flux=1
        ).residuals
        for h in (1e-6, -1e-6)
    )
    second_source = {"magnification_2": second, "derivatives_2": d_2}
    actual = aelens.residual_jacobian(first, flux, error, d, **second_source, blend_flux=1)
    assert_close(actual[:, 0], (above - below) / 2e-6, 0, 1e-7)
    with pytest.raises(TypeError, match="both magnification_2 and derivatives_2"):
        aelens.residual_jacobian(first, flux, error, d, magnification_2=second)
    with pytest.raises(ValueError, match="derivatives_2 must have the shape"):
        aelens.residual_jacobian(first, flux, error, d, magnification_2=second, derivatives_2=d.T)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"blend_flux": np.nan}, "blend_flux must be a number or None"),
        ({"blend_flux": [1, 2]}, "blend_flux must be a number or None"),
        ({"blend_flux": -1, "min_blend_flux": 0}, "not below min_blend_flux"),
        ({"min_source_flux": np.inf}, "min_source_flux must be finite"),
        ({"magnification_2": [1, 2]}, "do not broadcast"),
        ({"magnification_2": -1}, "finite and positive"),
    ],
)
def test_bad_options_are_named(options, message):
    first, _, flux, error = draw(5)
    with pytest.raises(ValueError, match=message):
        aelens.fit_fluxes(first, flux, error, **options)
