"""The README's picture: the light curve of OGLE-2003-BLG-235, and its caustic."""

import numpy as np

import aelens
from bench import figures
from bench.curves import all_curves
from bench.settings import Settings

DATE_OFFSET = 2450000
FIRST_DAY, LAST_DAY = 2822, 2868


def run(settings: Settings) -> str:
    model = all_curves()["ob03235"].model
    days = np.linspace(FIRST_DAY, LAST_DAY, 20_000)
    t = days + DATE_OFFSET
    figure = figures.new_figure(9, 3.2)
    light, plane = figure.subplots(1, 2, width_ratios=[3, 2])

    light.plot(days, aelens.light_curve(t, **model), c=figures.BLUE, label="star and planet")
    single = aelens.light_curve(t, **{**model, "q": 0.0})
    light.plot(days, single, "--", c="0.5", lw=1, label="star alone")
    light.set(xlabel=f"Julian date - {DATE_OFFSET}", ylabel="Magnification")
    light.legend(title="OGLE-2003-BLG-235", frameon=False)

    (caustic,) = aelens.caustics(model["s"], model["q"])
    plane.fill(caustic.x, caustic.y, ec=figures.RED, fc=f"{figures.RED}20", label="caustic")
    path = aelens.trajectory(np.array([2829.0, 2850.0]) + DATE_OFFSET, **model)
    start, end = zip(path.x, path.y, strict=True)
    plane.plot(path.x, path.y, c=figures.BLUE, label="source's path")
    plane.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": figures.BLUE})
    plane.set(xlabel="x (Einstein radii)", ylabel="y", aspect="equal", adjustable="datalim")
    plane.legend(frameon=False, loc="lower right")
    return figures.save(figure, "light-curve.png", "A light curve and its caustic", settings)
