import signal

import numpy as np
import pytest
from checks import assert_close
from numpy.testing import assert_array_equal

import aelens
import aelens.vbm


def random_polynomial(degree):
    return np.random.default_rng(degree).normal(size=(degree + 1, 2)) @ [1, 1j]


@pytest.mark.parametrize("start", ["polygon", "paper"])
@pytest.mark.parametrize("degree", [1, 5, 100])
def test_roots_are_those_of_numpy(degree, start):
    c = random_polynomial(degree)
    assert_close(np.sort(aelens.roots(c, start=start)), np.sort(np.roots(c[::-1])), 1e-10)


def test_the_constant_term_comes_first_and_leading_zeros_are_dropped():
    assert_close(np.sort(aelens.roots([2, -3, 1, 0, 0])), [1, 2], 1e-14)
    assert aelens.roots([3]).shape == (0,)


def test_a_warm_start_keeps_the_order_and_saves_iterations():
    c = random_polynomial(30)
    cold = aelens.roots(c, full_output=True)
    warm = aelens.roots(c, guesses=cold.roots[::-1] * 1.0001, full_output=True)
    assert cold.converged is True and cold.backward_error < 1e-12
    assert warm.iterations < cold.iterations
    assert_close(warm.roots, cold.roots[::-1], 1e-12)


def test_seed_and_tolerance_reach_the_solver():
    c = random_polynomial(30)
    first, again, other = (aelens.roots(c, start="paper", seed=seed) for seed in (1, 1, 2**63))
    assert_array_equal(first, again)
    assert (first != other).any()
    loose, tight = (aelens.roots(c, tolerance=size, full_output=True) for size in (0.1, 0))
    assert loose.iterations < tight.iterations


def test_running_out_of_iterations_is_reported():
    c = random_polynomial(30)
    assert not aelens.roots(c, max_iterations=1, full_output=True).converged
    with pytest.warns(aelens.AccuracyWarning):
        assert aelens.roots(c, max_iterations=1).shape == (30,)


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        *[("c", c, "coefficient") for c in ([], [0, 0], [1, np.nan])],
        ("c", [[1, 2]], "one-dimensional"),
        *[("guesses", guesses, "guess") for guesses in ([], [1], [1, np.nan])],
        ("seed", -1, "seed"),
        ("tolerance", 2, "tolerance"),
        ("max_iterations", 0, "max_iterations"),
        ("start", "middle", "start"),
    ],
)
def test_bad_input_is_named(name, value, cause):
    with pytest.raises(ValueError, match=cause):
        aelens.roots(**{"c": [1, 2, 3], name: value})


def test_a_degree_beyond_the_limit_is_refused():
    with pytest.raises(ValueError, match="100,000"):
        aelens.roots(np.ones(1_000_001))
    with pytest.raises(ValueError, match="100,000"):
        aelens.vbm.VBMicrolensing().cmplx_roots_gen([[1.0, 0.0]] * 100_002)


def test_ctrl_c_stops_the_largest_polynomial():
    """Its first sweep alone would take most of a minute."""
    c = random_polynomial(100_000)
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            aelens.roots(c)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
