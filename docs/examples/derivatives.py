"""The parameters' errors that a planned survey would give, from the light curve's Jacobian."""

from typing import Any

import numpy as np

import aelens

model: dict[str, Any] = {
    "s": 1.12, "q": 0.0039, "rho": 0.00096, "t0": 0.0, "u0": 0.133, "tE": 61.5, "alpha": 0.7645,
}  # fmt: skip
t = np.arange(-60, 60, 1 / 24)
magnification, jacobian = aelens.light_curve(t, **model, u1=0.5, jacobian=True)

# Hourly photometry, good to 1%, of a source whose flux is known.
weighted = jacobian.stack(list(model)) / (0.01 * magnification[:, np.newaxis])
covariance = np.linalg.inv(weighted.T @ weighted)
for name, variance in zip(model, np.diag(covariance), strict=True):
    print(f"{name:>5} = {model[name]:g} +- {np.sqrt(variance):.1e}")
