"""Samples the posterior of a binary lens with emcee, in a pool of processes.

    python fit_emcee.py S Q RHO T0 U0 TE ALPHA {mag|flux} FILE [{mag|flux} FILE]...

The numbers are the starting model. Without arguments it takes a short chain on simulated data.
"""

import sys
from multiprocessing import Pool
from typing import Any

import emcee
import numpy as np

import aelens

WALKERS = 32
NAMES = ("s", "q", "rho", "t0", "u0", "tE", "alpha")
Model = dict[str, Any]


def simulate() -> tuple[aelens.Event, Model]:
    truth: Model = dict(zip(NAMES, (1.1, 0.004, 0.01, 100, 0.1, 30, 0.8), strict=True))
    t = np.linspace(70, 130, 600)
    flux = np.random.default_rng(1).normal(100 * aelens.light_curve(t, **truth) + 20, 5)
    start = dict(zip(NAMES, (1.105, 0.0045, 0.012, 100.1, 0.102, 29, 0.81), strict=True))
    return aelens.Event([(t, flux, np.full(t.size, 5.0))]), start


def read_arguments(words: list[Any]) -> tuple[aelens.Event, Model]:
    numbers, kinds, paths = words[:7], words[7::2], words[8::2]
    if not paths or len(kinds) != len(paths):
        sys.exit(__doc__)
    event = aelens.Event(map(aelens.read_photometry, paths, kinds))
    start: Model = dict(zip(NAMES, map(float, numbers), strict=True))
    if min(start["s"], start["q"], start["rho"], start["tE"]) <= 0:
        sys.exit("s, q, rho and tE must be positive")
    if abs(start["alpha"]) > 4 * np.pi:
        sys.exit("alpha must be in radians")
    if sum(data.t.size - 2 for data in event.data) < len(NAMES):  # each set has two fluxes
        sys.exit("there are fewer points than unknowns")
    if any(np.ptp(values) < 1e-12 for values in event.magnifications(**start)):
        sys.exit("the model is constant over a file: are its times and t0 on one scale?")
    return event, start


def main() -> None:
    event, start = read_arguments(sys.argv[1:]) if sys.argv[1:] else simulate()
    steps = 5000 if sys.argv[1:] else 60

    # Walkers drawn from the least-squares solution and its covariance need little burn-in.
    best = event.fit(NAMES, **start)
    if not np.isfinite(best.covariance).all():
        sys.exit("the data leave some parameters undetermined: start nearer to a solution")
    centre = [best.model[name] for name in NAMES]
    walkers = np.random.default_rng(2).multivariate_normal(centre, best.covariance, WALKERS)
    state = emcee.State(walkers, random_state=np.random.RandomState(3).get_state())

    # The prior is flat wherever the model exists; `bounds` and `priors` would change that.
    log_probability = event.log_probability(NAMES, **best.model)
    with Pool() as pool:
        sampler = emcee.EnsembleSampler(WALKERS, len(NAMES), log_probability, pool=pool)
        for _ in sampler.sample(state, iterations=steps):
            if sampler.iteration % 100 == 0:
                print(f"{sampler.iteration}/{steps} steps", file=sys.stderr)

    samples = sampler.get_chain(discard=steps // 4, flat=True)
    for name, column in zip(NAMES, samples.T, strict=True):
        print(f"{name:5} = {column.mean():.11g} +- {column.std():.2g}")
    print(f"chi2  = {-2 * sampler.get_log_prob().max():.3f} at the best sample")


if __name__ == "__main__":
    try:
        main()
    except (OSError, ValueError) as problem:
        sys.exit(str(problem))
