"""A small simulated event and a grid for it, which other processes can import too."""

import os
import signal

import numpy as np

import aelens

TRUTH = {"s": 1.1, "q": 0.004, "rho": 0.01, "t0": 100.0, "u0": 0.1, "tE": 30.0, "alpha": 0.8}
START = {"t0": 100.0, "u0": 0.11, "tE": 28.0, "rho": 0.008, "rel_tol": 1e-3}
GRID = {"s": [0.9, 1.1], "q": [0.004], "alpha": [0.8, 2.5, 4.0]}
QUICK = {**GRID, "starts": 1, "max_evaluations": 10, "progress": False}


def observe(t, source_flux, blend_flux, seed, **model):
    flux = source_flux * aelens.light_curve(t, **{**TRUTH, **model}) + blend_flux
    return t, np.random.default_rng(seed).normal(flux, 5), np.full(t.size, 5.0)


def data_sets():
    return [
        observe(np.linspace(70, 130, 60), 100, 20, seed=1),
        observe(np.linspace(93, 100, 30), 60, -70, seed=2),
    ]


class TroubledEvent(aelens.Event):
    """Meets `trouble` in the cell with index (0, 0, 1)."""

    trouble = None

    def _linearise(self, names, model):
        if (model["s"], model["alpha"]) == (0.9, 2.5):
            if self.trouble == "death":
                os.kill(os.getpid(), signal.SIGKILL)
            raise MemoryError("no room")
        return super()._linearise(names, model)
