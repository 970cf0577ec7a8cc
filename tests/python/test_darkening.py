import numpy as np
import pytest
from checks import assert_close

import aelens
from aelens import Darkening

RHO = 0.05
CENTRED = {"s": 1.0, "q": 0.0, "x": 0.0, "y": 0.0, "rho": RHO}
PROFILES = {
    "linear": (0.6, 0.0, lambda mu: 1 - 0.6 * (1 - mu)),
    "gamma": (0.6, 0.0, lambda mu: 1 - 0.6 * (1 - 1.5 * mu)),
    "quadratic": (0.4, 0.3, lambda mu: 1 - 0.4 * (1 - mu) - 0.3 * (1 - mu) ** 2),
    "square_root": (0.4, 0.3, lambda mu: 1 - 0.4 * (1 - mu) - 0.3 * (1 - np.sqrt(mu))),
    "logarithmic": (0.6, 0.3, lambda mu: 1 - 0.6 * (1 - mu) - 0.3 * mu * np.log(mu)),
}


def centred_on_a_single_lens(profile):
    """The mean of the point-source magnification over rings, by the midpoint rule."""
    angle = (np.arange(100_000) + 0.5) * np.pi / 200_000
    u, mu = RHO * np.sin(angle), np.cos(angle)
    return np.average((u**2 + 2) / (u * np.sqrt(u**2 + 4)), weights=profile(mu) * u * mu)


@pytest.mark.parametrize("law", PROFILES)
def test_each_law_by_keywords_and_as_a_band(law):
    u1, u2, profile = PROFILES[law]
    expected = centred_on_a_single_lens(profile)
    assert_close(aelens.magnification(**CENTRED, law=law, u1=u1, u2=u2), expected, 1e-4)
    value = aelens.magnification(**CENTRED, bands=Darkening(law, u1, u2))
    assert type(value) is float
    assert_close(value, expected, 1e-4)


def test_a_table_keeps_its_own_copy():
    mu, intensity = np.array([0, 0.3, 1]), np.array([1.0, 6.0, 7.0])
    expected = centred_on_a_single_lens(lambda at: np.interp(at, mu, intensity))
    table = Darkening("table", mu=mu, intensity=intensity)
    intensity[:] = 1
    assert_close(aelens.magnification(**CENTRED, bands=table), expected, 1e-4)


@pytest.mark.filterwarnings("error")  # numpy.vectorize warns of any floating-point flag left set
def test_both_coefficients_broadcast():
    arguments = dict(CENTRED, law="quadratic", u1=[[0.1], [0.4]], u2=[0.0, 0.3, 0.1])
    expected = np.vectorize(aelens.magnification, excluded={"law"})(**arguments)
    assert_close(aelens.magnification(**arguments), expected, 1e-12)


def test_a_list_of_bands_adds_a_leading_axis_to_every_result(model, epochs):
    bands = [Darkening(), Darkening("linear", 0.6), Darkening("square_root", 0.2, 0.5)]
    result, jacobian, centroid = aelens.light_curve(
        epochs, **model, bands=bands, full_output=True, jacobian=True, centroid=True
    )
    assert "u2" in jacobian
    assert {a.shape for a in (*result, *jacobian.values(), *centroid)} == {(3, epochs.size)}
    for values, band in zip(result.magnification, bands, strict=True):
        assert_close(values, aelens.light_curve(epochs, **model, bands=band), 2e-4)
    assert aelens.magnification(**CENTRED, bands=bands[:1]).shape == (1,)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"law": "cubic"}, "law must be one of 'linear'"),
        ({"law": "quadratic", "u1": 0.8, "u2": 0.8}, "negative"),
        ({"law": "linear", "u2": 0.1}, "u2"),
        ({"law": "table"}, "needs mu and intensity"),
        ({"mu": [0, 1], "intensity": [1, 1]}, "law='table'"),
        ({"law": "table", "mu": [0, 1], "intensity": [1]}, "equally long"),
        ({"law": "table", "mu": [1, 0], "intensity": [1, 1]}, "mu must rise"),
        ({"law": "table", "mu": [], "intensity": []}, "mu must rise"),
        ({"law": "table", "mu": [0, 1], "intensity": [-1, 1]}, "negative"),
    ],
)
def test_a_bad_profile_is_refused_when_it_is_made(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Darkening(**arguments)


@pytest.mark.parametrize(
    "options",
    [
        {"bands": []},
        {"bands": [Darkening()] * 17},
        {"bands": Darkening(), "u1": 0.5},
        {"bands": Darkening(), "law": "gamma"},
        {"law": "table"},
    ],
)
def test_conflicting_options_are_refused(options):
    with pytest.raises(ValueError, match="bands"):
        aelens.magnification(**CENTRED, **options)
