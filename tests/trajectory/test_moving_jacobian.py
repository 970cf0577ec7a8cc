"""The Jacobian of a caustic-crossing light curve with parallax and each kind of orbit."""

import numpy as np
import pytest

import aelens

EPOCHS = 7500 + np.linspace(-40, 40, 65)
LINEAR = {
    "s": 1.1, "q": 0.2, "rho": 0.02, "t0": 7500.0, "u0": 0.1, "tE": 50.0, "alpha": 0.9,
    "piEN": 0.12, "piEE": -0.16, "ds_dt": 0.002, "dalpha_dt": -0.004,
}  # fmt: skip
MODELS = {
    "linear": LINEAR,
    "circular": LINEAR | {"dsz_dt": 0.003},
    "keplerian": LINEAR | {"dsz_dt": -0.02, "sz": 0.4, "semi_major": 0.8},
}

# Each moves the source by about 1e-5: far less than rho, far more than the values' errors.
STEPS = {"t0": 5e-4, "tE": 1e-3, "ds_dt": 5e-7, "dalpha_dt": 5e-7, "dsz_dt": 2e-6}


@pytest.mark.parametrize("t0_kep", [None, 7510.0])
@pytest.mark.parametrize("orbit", MODELS)
def test_jacobian_matches_differences(orbit, t0_kep):
    parallax = aelens.Parallax(
        EPOCHS, coordinates="269.27 -30.38", t0_par=7500, time_scale="hjd_utc", time_offset=2450000
    )
    model = MODELS[orbit]
    fixed = {"orbit": orbit, "t0_kep": t0_kep, "parallax": parallax, "rel_tol": 1e-8}
    _, jacobian = aelens.light_curve(EPOCHS, **model, **fixed, jacobian=True)
    for name, value in model.items():
        step = STEPS.get(name, 1e-5)
        above = aelens.light_curve(EPOCHS, **model | {name: value + step}, **fixed)
        below = aelens.light_curve(EPOCHS, **model | {name: value - step}, **fixed)
        expected = (above - below) / (2 * step)
        scale = np.abs(expected).max()
        assert np.all(np.abs(jacobian[name] - expected) < 1e-3 * np.abs(expected) + 1e-5 * scale), (
            name
        )
