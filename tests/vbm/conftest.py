import warnings

import pytest

import aelens


@pytest.fixture(autouse=True)
def strict_and_undone():
    """No test may fall back unawares, or leave aelens installed for the others."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", aelens.vbm.CompatibilityWarning)
        yield
    aelens.vbm.uninstall()


@pytest.fixture
def ours():
    return aelens.vbm.VBMicrolensing()


@pytest.fixture
def theirs():
    return pytest.importorskip("VBMicrolensing").VBMicrolensing()


@pytest.fixture
def both(ours, theirs):
    for vbm in (ours, theirs):
        vbm.Tol = vbm.RelTol = 1e-5
    return ours, theirs


@pytest.fixture
def library_calls(monkeypatch):
    """A list that grows by one at each call of the library for one position."""
    calls = []

    def point(*arguments):
        calls.append(arguments)
        return aelens._core.point(*arguments)

    monkeypatch.setattr(aelens.vbm._magnifications, "point", point)
    return calls
