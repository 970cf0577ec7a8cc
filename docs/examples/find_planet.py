"""Finds a planet by a grid search from a single-lens start. `aelens.find_models` needs no start.

    python find_planet.py [--mpi] [--path=FILE] T0 U0 TE RHO {mag|flux} FILE [{mag|flux} FILE]...

The numbers are rough guesses. The cells go to --path, by default grid.jsonl, from which a second
run resumes. Without numbers it searches a small grid on simulated data. With --mpi, start it as

    mpiexec -n 64 python -m mpi4py.futures find_planet.py --mpi ...
"""

import sys
from contextlib import nullcontext
from typing import Any

import numpy as np

import aelens

Problem = tuple[aelens.Event, dict[str, Any], dict[str, Any]]  # the data, a guess and the grid


def simulate() -> Problem:
    t = np.linspace(70, 130, 300)
    curve = aelens.light_curve(t, s=1.1, q=0.004, rho=0.01, t0=100, u0=0.1, tE=30, alpha=0.8)
    flux = np.random.default_rng(1).normal(100 * curve + 20, 5)
    event = aelens.Event([(t, flux, np.full(t.size, 5.0))])
    grid = {"s": [0.9, 1.1], "q": [0.003], "alpha": np.radians(np.arange(0, 360, 45))}
    return event, {"t0": 99, "u0": 0.2, "tE": 20, "rho": 0.005}, grid


def read_arguments(words: list[Any]) -> Problem:
    numbers, kinds, paths = words[:4], words[4::2], words[5::2]
    if not paths or len(kinds) != len(paths):
        sys.exit(__doc__)
    event = aelens.Event(map(aelens.read_photometry, paths, kinds))
    grid = {
        "s": np.geomspace(0.7, 1 / 0.7, 25),
        "q": np.geomspace(1e-4, 1e-2, 7),
        "alpha": np.radians(np.arange(0, 360, 10)),
    }
    return event, dict(zip(("t0", "u0", "tE", "rho"), map(float, numbers), strict=True)), grid


def open_executor() -> Any:
    if "--mpi" not in sys.argv:
        return nullcontext()  # local processes
    from mpi4py.futures import MPIPoolExecutor

    return MPIPoolExecutor()


def main() -> None:
    words = [word for word in sys.argv[1:] if word != "--mpi" and not word.startswith("--path=")]
    paths = [word.removeprefix("--path=") for word in sys.argv[1:] if word.startswith("--path=")]
    path = paths[-1] if paths else "grid.jsonl" if words else "simulated.jsonl"
    event, guess, grid = read_arguments(words) if words else simulate()

    single = event.fit(["t0", "u0", "tE"], s=1, q=0, alpha=0, rel_tol=1e-3, **guess)
    with open_executor() as executor:
        result = aelens.grid_search(event, single.model, **grid, path=path, executor=executor)
        best = result.refine(event, 10 if words else 1, executor=executor)[0]

    for name, error in best.errors.items():
        print(f"{name:5} = {best.model[name]:.11g} +- {error:.2g}")
    print(f"chi2  = {best.chi2:.3f}, and {single.chi2:.3f} for a single lens")


if __name__ == "__main__":
    try:
        main()
    except (OSError, RuntimeError, ValueError, KeyboardInterrupt) as problem:
        sys.exit(str(problem) or "Interrupted. The same command resumes from the saved cells.")
