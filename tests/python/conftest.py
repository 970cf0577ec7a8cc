from pathlib import Path

import numpy as np
import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"


@pytest.fixture
def model():
    """A resonant caustic that the source crosses twice."""
    return {"s": 1.1, "q": 0.1, "rho": 0.01, "t0": 100.0, "u0": 0.05, "tE": 20.0, "alpha": 1.0}


@pytest.fixture
def epochs():
    return np.linspace(90.0, 110.0, 101)


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("there is no ../shared")
    return SHARED
