import numpy as np
import pytest
from checks import assert_close
from numpy.testing import assert_array_equal

import aelens


def source_of(s, q, x, y):
    """The lens equation."""
    z = x + 1j * y
    return z - np.conj(1 / (z + s * q / (1 + q)) + q / (z - s / (1 + q))) / (1 + q)


@pytest.mark.parametrize(("q", "x", "parity"), [(1, 0.02, [-1] * 3 + [1] * 2), (0, 0.5, [-1, 1])])
def test_images_solve_the_lens_equation(q, x, parity):
    images = aelens.images(1, q, x, 0.03)
    assert sorted(images.parity) == parity and images.parity.dtype.kind == "i"
    assert_close(source_of(1, q, images.x, images.y), x + 0.03j, 1e-10)
    assert_close(images.magnification.sum(), aelens.magnification(1, q, x, 0.03, 0), 1e-10)


def test_the_centroid_of_a_small_source_is_that_of_its_images():
    images = aelens.images(1.1, 0.1, 0.4, 0.3)
    expected = np.average([images.x, images.y], axis=1, weights=images.magnification)
    _, centroid = aelens.magnification(1.1, 0.1, 0.4, 0.3, 1e-4, centroid=True)
    assert_close((centroid.x, centroid.y), expected, 0, 1e-4)
    assert 0 <= centroid.error <= 1e-4


def test_contours_enclose_the_magnified_area():
    source = (1.1, 0.1, 0.1, 0.2, 0.1)
    curves = aelens.contours(*source, points=4000)
    area = sum(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1]) / 2 for x, y, _ in curves)
    assert_close(area / (np.pi * 0.1**2), aelens.magnification(*source), 1e-3)
    assert all(curve.cusps.size == 0 for curve in curves)


@pytest.mark.parametrize(("s", "cusps"), [(0.5, [3, 3, 4]), (1, [6]), (3, [4, 4])])
def test_caustics_are_the_sources_of_the_critical_curves(s, cusps):
    caustics, critical = aelens.caustics(s, 1, points=300), aelens.critical_curves(s, 1, points=300)
    assert sorted(curve.cusps.size for curve in caustics) == cusps
    assert sum(curve.x.size for curve in caustics) >= 300
    for caustic, curve in zip(caustics, critical, strict=True):
        assert (caustic.x[0], caustic.y[0]) == (caustic.x[-1], caustic.y[-1])
        assert_close(source_of(s, 1, curve.x, curve.y), caustic.x + 1j * caustic.y, 0, 1e-9)
        assert_array_equal(caustic.cusps, curve.cusps)


def test_a_lens_gives_the_functions_values():
    lens = aelens.Lens(1.1, 0.1)
    for x, options in [(0.1, {}), (0.1, {"u1": 0.5}), ([0.1, 0.2], {}), (0.1, {"law": "gamma"})]:
        expected = aelens.magnification(1.1, 0.1, x, 0.2, 0.1, **options)
        assert_close(lens.magnification(x, 0.2, 0.1, **options), expected, 2e-4)
    with pytest.warns(aelens.AccuracyWarning):
        value = lens.magnification(0.1, 0.2, 0.1, rel_tol=1e-17)
    assert_close(value, lens.magnification(0.1, 0.2, 0.1), 1e-4)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("s", lambda: aelens.Lens(0, 1)),
        ("q", lambda: aelens.caustics(1, -1)),
        ("x", lambda: aelens.images(1, 1, np.nan, 0)),
        ("y", lambda: aelens.Lens(1, 1).magnification(0, np.inf, 0)),
        ("rho", lambda: aelens.contours(1, 1, 0, 0, 0)),
        ("points", lambda: aelens.critical_curves(1, 1, points=-5)),
        ("points", lambda: aelens.caustics(1, 1, points=10**12)),
    ],
)
def test_an_invalid_parameter_is_named(name, call):
    with pytest.raises(ValueError, match=f"^{name} "):
        call()
