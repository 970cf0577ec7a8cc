"""Each picture holds the right numbers, and renders."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from checks import assert_close
from planet import QUICK, START, TRUTH, data_sets, observe

import aelens

plt.switch_backend("Agg")


@pytest.fixture(autouse=True)
def render_and_close():
    yield
    for number in plt.get_fignums():
        plt.figure(number).canvas.draw()
    plt.close("all")


def line(ax, label):
    return next(line for line in ax.lines if line.get_label() == label).get_data()


def test_light_curve_puts_all_data_on_one_scale():
    upper, lower = aelens.plot.light_curve(data_sets(), TRUTH, labels=["one", "two"])
    t, values = line(upper, "Model")
    assert_close(values, aelens.light_curve(t, **TRUTH), 2e-4)
    for (t, _, _), points, residuals in zip(
        data_sets(), upper.containers, lower.containers, strict=True
    ):
        expected = aelens.light_curve(t, **TRUTH)
        assert_close(points[0].get_ydata() - residuals[0].get_ydata(), expected, 1e-9)
        assert np.abs(residuals[0].get_ydata()).max() < 0.3


def test_light_curve_resolves_a_short_crossing():
    model = {**TRUTH, "rho": 1e-4}
    t, values = line(aelens.plot.light_curve(data_sets(), model)[0], "Model")
    dense = aelens.light_curve(t[values.argmax()] + np.linspace(-0.02, 0.02, 2000), **model)
    assert values.max() > 20
    assert_close(values.max(), dense.max(), 2e-3)


def test_parallax_is_followed_between_the_epochs():
    frame = {"t0_par": 100, "time_scale": "hjd_utc", "time_offset": 2458000}
    frame["coordinates"] = "18:00:00 -30:00:00"
    t = np.r_[70:90:2.0, 110:130:2.0]
    parallax, model = aelens.Parallax(t, **frame), {**TRUTH, "piEN": 0.3, "piEE": 0.2}
    event = aelens.Event([observe(t, 100, 0, 1, **model, parallax=parallax)], parallax=parallax)
    dense, values = line(aelens.plot.light_curve(event, model)[0], "Model")
    exact = aelens.Parallax(dense, **frame)
    assert_close(values, aelens.light_curve(dense, **model, parallax=exact), 2e-3)
    x, _ = line(aelens.plot.caustics({**model, "parallax": parallax}), "Trajectory")
    assert_close(x[-1], aelens.trajectory(t, **model, parallax=parallax).x[-1], 1e-12)


def test_caustics_ask_for_the_parallax_that_a_fit_leaves_in_its_event():
    with pytest.raises(ValueError, match=r"piEN or piEE.*model \| {'parallax': parallax}"):
        aelens.plot.caustics({**TRUTH, "piEN": 0.0, "piEE": 0.2})
    with pytest.raises(TypeError, match="Parallax of one data set"):
        aelens.plot.caustics({**TRUTH, "piEN": 0.1, "parallax": []})


def test_the_path_ends_where_a_linear_orbit_does():
    model = {**TRUTH, "ds_dt": -0.05}
    x, _ = line(aelens.plot.caustics(model), "Trajectory")
    assert_close(x[-1], aelens.trajectory(100 + 0.99 * 22, **model).x, 0.01)


def test_caustics_show_the_source_to_scale_and_the_lens_at_its_epoch():
    model = {**TRUTH, "ds_dt": 0.01}
    ax = aelens.plot.caustics({**model, "u1": 0.5}, t=[95.0], ax=plt.subplots()[1])
    source, (disc,) = aelens.trajectory(95.0, **model), ax.patches
    assert_close([*disc.center, disc.radius], [source.x, source.y, 0.01], 1e-12)
    assert_close(line(ax, "Caustic")[0], aelens.caustics(source.s, 0.004)[0].x, 1e-12)


def test_contours_enclose_the_magnified_area():
    images = aelens.plot.contours(1.0, 0.01, 0.0, 0.0, 0.2).patches[0]  # a ring with a hole
    polygons = [polygon.T for polygon in images.get_path().to_polygons()]
    area = sum(x[:-1] @ y[1:] - x[1:] @ y[:-1] for x, y in polygons) / 2
    assert_close(area / (np.pi * 0.2**2), aelens.magnification(1.0, 0.01, 0.0, 0.0, 0.2), 0.01)


def test_magnification_map_is_the_right_way_up():
    ax = aelens.plot.magnification_map(1.1, 0.1, 0.01, x_range=(0, 1), y_range=(0, 0.5), pixels=10)
    (image,) = ax.images
    assert image.get_array().shape == (5, 10) and image.origin == "lower"
    assert_close(image.get_array()[1, 3], aelens.magnification(1.1, 0.1, 0.35, 0.15, 0.01), 2e-3)


def test_a_cell_in_place_of_its_model_is_named():
    cell = aelens.GridCell((0, 0, 0), TRUTH)
    for draw in (aelens.plot.caustics, lambda model: aelens.plot.light_curve(data_sets(), model)):
        with pytest.raises(TypeError, match="the `model` of a fit or a cell, not a GridCell"):
            draw(cell)


def test_a_single_lens_and_a_point_source_draw():
    assert aelens.plot.caustics({**TRUTH, "q": 0, "rho": 0}).get_xlim()[1] > 0
    assert aelens.plot.magnification_map(1, 0, 0, pixels=10).images


def test_chi2_map_takes_the_best_of_the_third_axis(tmp_path):
    path = tmp_path / "grid.jsonl"
    grid = aelens.grid_search(data_sets(), START, **QUICK | {"s": [1.1, 0.9]}, path=path)
    delta = grid.chi2[::-1] - grid.chi2.min()
    for x, y, expected in (("s", "q", delta.min(axis=2).T), ("alpha", "s", delta[:, 0])):
        ax = aelens.plot.chi2_map(path, x=x, y=y)
        assert_close(ax.collections[0].get_array().ravel(), expected.ravel(), 1e-12)
    assert ax.lines[0].get_xydata().tolist() == [[0.8, 1.1]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: aelens.plot.light_curve(data_sets(), TRUTH, t_range=(2, 1)), "t_range"),
        (lambda: aelens.plot.light_curve(data_sets(), TRUTH, labels=["one"]), "labels"),
        (lambda: aelens.plot.caustics({**TRUTH, "rho": -1}), "rho"),
        (lambda: aelens.plot.caustics({"s": 1, "q": 1}), "must hold"),
        (lambda: aelens.plot.contours(1, 1, 0, 0, 0), "rho"),
        (lambda: aelens.plot.magnification_map(1, 1, np.nan), "rho"),
        (lambda: aelens.plot.magnification_map(1, 1, 0.1, pixels=0), "pixels"),
    ],
)
def test_bad_input_is_named_and_leaves_no_figure(call, message):
    with pytest.raises(ValueError, match=message):
        call()
    assert not plt.get_fignums()


THIRD = {"s2": 0.9, "q2": 0.05, "psi2": 2.0}


def test_caustics_of_three_masses_are_those_of_the_epoch():
    model = {**TRUTH, **THIRD, "dalpha_dt": 0.05}
    t = TRUTH["t0"] + 5
    expected = aelens.Lens.from_model(t, **model).caustics()[0]
    assert_close(line(aelens.plot.caustics(model, t=t), "Caustic"), expected[:2], 1e-12)


def test_pictures_take_further_companions_or_a_lens():
    lens = aelens.Lens.from_model(s=1.1, q=0.3, **THIRD)
    for ax in (
        aelens.plot.contours(1.1, 0.3, 0.1, 0.2, 0.1, **THIRD),
        aelens.plot.contours(lens, 0.1, 0.2, rho=0.1),
    ):
        assert_close(line(ax, "Masses"), lens.masses[1:], 1e-15)
        assert_close(line(ax, "Source"), [[0.1], [0.2]], 0)
    pixel = {"x_range": (0, 0.2), "y_range": (0.1, 0.3), "pixels": 1}
    for ax in (
        aelens.plot.magnification_map(1.1, 0.3, 0.1, **THIRD, **pixel),
        aelens.plot.magnification_map(lens, 0.1, **pixel),
    ):
        assert_close(ax.images[0].get_array().item(), lens.magnification(0.1, 0.2, 0.1), 1e-3)
    with pytest.raises(TypeError, match="needs s and q, or a Lens"):
        aelens.plot.contours(1.1, 0.3, 0.1, 0.2)
    with pytest.raises(TypeError, match="unexpected keyword argument 's2'"):
        aelens.plot.contours(lens, 0.1, 0.2, 0.1, **THIRD)
