import pytest


@pytest.fixture(autouse=True)
def idle_threads_sleep(monkeypatch):
    """On a busy machine, OpenMP's spinning threads slow the examples' short calls severalfold."""
    monkeypatch.setenv("OMP_WAIT_POLICY", "passive")
