"""The README's picture: the photometry of OGLE-2003-BLG-235 with a fit, and its caustic."""

import numpy as np

import aelens
import aelens.plot
from bench import figures
from bench.sections.fit import FILES, FOLDER, NAMES, model_at
from bench.settings import Settings

DATES = (2452815, 2452875)


def run(settings: Settings) -> str:
    if not FOLDER.is_dir():
        return "Not drawn, as there is no ../shared."
    event = aelens.Event(
        aelens.read_photometry(FOLDER / name, kind) for name, kind in FILES.items()
    )
    model = event.fit(NAMES, **model_at(np.zeros(len(NAMES)))).model

    figure = figures.new_figure(10, 3.7)
    cells = figure.add_gridspec(2, 2, height_ratios=(4, 1), width_ratios=(3, 2))
    upper = figure.add_subplot(cells[0, 0])
    upper.tick_params(labelbottom=False)
    axes = upper, figure.add_subplot(cells[1, 0], sharex=upper)
    aelens.plot.light_curve(
        event, model, labels=["OGLE", "MOA"], t_range=DATES, inset=False, axes=axes
    )
    aelens.plot.caustics(model, ax=figure.add_subplot(cells[:, 1]))
    return figures.save(
        figure, "light-curve.png", "Photometry with a fit, and its caustic", settings
    )
