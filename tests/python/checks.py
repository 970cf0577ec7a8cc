"""Comparisons that a NaN fails."""

from numpy.testing import assert_allclose


def assert_close(actual, expected, rel, absolute=0.0):
    assert_allclose(actual, expected, rtol=rel, atol=absolute, equal_nan=False)
