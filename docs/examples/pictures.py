"""Draws each picture of aelens.plot for a simulated planet, into PNG files in this folder."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import aelens
import aelens.plot

MODEL: dict[str, Any] = {
    "s": 1.1,
    "q": 0.004,
    "rho": 0.01,
    "t0": 100,
    "u0": 0.1,
    "tE": 30,
    "alpha": 0.8,
}


def observe(t: Any, source_flux: float, error: float, seed: int) -> tuple[Any, Any, Any]:
    flux = source_flux * aelens.light_curve(t, **MODEL) + 20
    return t, np.random.default_rng(seed).normal(flux, error), np.full(t.size, error)


def save(name: str) -> None:
    plt.gcf().savefig(f"plot-{name}.png", dpi=90, bbox_inches="tight")
    plt.close()


def main() -> None:
    survey = observe(np.linspace(70, 130, 120), 100, 20, seed=1)
    follow_up = observe(np.linspace(94, 101, 70), 40, 4, seed=2)
    event = aelens.Event([survey, follow_up])

    aelens.plot.light_curve(event, MODEL, labels=["Survey", "Follow-up"])
    save("light-curve")

    aelens.plot.caustics(MODEL, t=[95, 96, 97, 98])
    save("caustics")

    aelens.plot.contours(s=1.1, q=0.3, x=0.1, y=0.15, rho=0.12)
    save("contours")

    aelens.plot.magnification_map(s=1.1, q=0.004, rho=0.002, pixels=300)
    save("magnification-map")

    s, q = np.geomspace(0.9, 1.35, 7), np.geomspace(1e-3, 1.6e-2, 5)
    grid = aelens.grid_search(event, MODEL | {"rel_tol": 1e-3}, s=s, q=q, alpha=[0.8], starts=1)
    grid.refine(event, 1, threads=1)
    aelens.plot.chi2_map(grid)
    save("chi2-map")


if __name__ == "__main__":
    main()
