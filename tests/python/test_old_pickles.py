"""Objects that release 1.0 pickled keep loading and working."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import aelens

DATA = Path(__file__).parent / "data"


@pytest.fixture(scope="module")
def saved():
    return pickle.loads((DATA / "release-1.0.pickle").read_bytes())


def test_an_event_compares_and_fits(saved):
    event, model = saved["event"], saved["fit"].model | {"piEN": 0.3}
    t = event.data[0].t
    parallax = aelens.Parallax.from_offsets(t, 0.01 * (t - t[4]), 1e-3 * (t - t[4]) ** 2)
    twin = aelens.Event(event.data, u1=0.5, parallax=[parallax])
    assert event.chi2(**model) == twin.chi2(**model) < np.inf
    assert event.fit(["t0", "u0"], **model).chi2 == twin.fit(["t0", "u0"], **model).chi2


def test_results_keep_their_fields(saved):
    fit = saved["fit"]
    assert (fit.errors, fit.converged, fit.message) == ({"t0": 2.0}, True, "")
    assert saved["fluxes"][:3] == (2.0, 1.0, 0.25)
    grid = aelens.GridResult.load(DATA / "grid-version-1.jsonl")
    assert np.isfinite(grid.chi2).any()
    assert_array_equal(saved["grid"].chi2, grid.chi2)
