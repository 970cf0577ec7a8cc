"""Each picture holds the right numbers, and renders."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from checks import assert_close
from matplotlib.colors import to_hex
from planet import QUICK, START, TRUTH, data_sets, observe

import aelens
from aelens.modelling._grid.starts import moved_by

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


def test_the_inset_holds_the_anomaly_and_the_model_lies_above_the_points():
    upper, _ = aelens.plot.light_curve(data_sets(), TRUTH)
    (inset,) = upper.child_axes
    t, values = line(upper, "Model")
    first, last = inset.get_xlim()
    assert first < t[values.argmax()] < last < first + 20
    *points, model = (each.get_zorder() for each in upper.lines)
    assert model > max(points)
    assert not aelens.plot.light_curve(data_sets(), TRUTH | {"q": 0})[0].child_axes
    (inset,) = aelens.plot.light_curve(data_sets(), TRUTH, inset=(90, 91))[0].child_axes
    assert inset.get_xlim() == (90, 91)


def test_magnitudes_are_those_of_the_first_set_with_a_baseline():
    difference, whole = data_sets()[::-1]
    upper, lower = aelens.plot.light_curve([difference, whole], TRUTH, magnitudes=True, inset=False)
    assert_close(upper.containers[1][0].get_ydata(), 22 - 2.5 * np.log10(whole[1]), 1e-12)
    assert upper.yaxis_inverted() and lower.yaxis_inverted()
    with pytest.raises(ValueError, match="difference fluxes"):
        aelens.plot.light_curve([difference], TRUTH, magnitudes=True)


def test_labels_show_as_typed_and_colours_do_not_repeat():
    labels = ["_first", "$1", r"$\oops$", *"abcdefghijk"]
    upper, _ = aelens.plot.light_curve(data_sets() * 7, TRUTH, labels=labels, inset=False)
    assert [text.get_text() for text in upper.get_legend().get_texts()] == [*labels, "Model"]
    assert len({to_hex(each[0].get_color()) for each in upper.containers}) == 14


def test_a_satellite_gets_its_own_curve():
    model, t = TRUTH | {"piEN": 0.2, "piEE": 0.1}, np.r_[80:120:1.0]
    places = ((t, 0.0), (t + 0.3, 4e-5), (t[10:], 1.0))
    parallax = [aelens.Parallax.from_offsets(t, 0 * t + north, 0 * t) for t, north in places]
    data = [observe(each.t, 100, 0, 1, **model, parallax=each) for each in parallax]
    event = aelens.Event(data, parallax=parallax)
    upper, _ = aelens.plot.light_curve(event, model, labels=["A", "B", "Spitzer"], inset=False)
    assert len(upper.get_legend().get_texts()) == 5
    dense, values = line(upper, "Model for Spitzer")
    far = aelens.Parallax.from_offsets(dense, 0 * dense + 1, 0 * dense)
    assert_close(values, aelens.light_curve(dense, **model, parallax=far), 2e-4)


def test_the_bars_of_many_points_cover_what_their_own_would():
    t = np.repeat([90.0, 110.0], 3000)
    data = observe(t, 1000, 0, seed=1)
    data[1][0] += 500
    upper, _ = aelens.plot.light_curve([data], TRUTH, inset=False)
    (path,) = upper.collections[0].get_paths()
    bars, values = path.vertices.reshape(-1, 3, 2)[:, :2], upper.containers[0][0].get_ydata()
    assert bars[:, 0, 0].tolist() == [90, 90, 110]  # the outlier keeps its own
    assert_close(bars[1, :, 1].mean(), values[0], 1e-12)
    assert bars[2, 0, 1] < values[3000:].min() < values[3000:].max() < bars[2, 1, 1]


def test_many_sets_are_dense_together_but_a_small_one_is_not():
    data = [observe(np.linspace(70, 130, size), 100, 0, seed=1) for size in (2100, 2100, 50)]
    upper, _ = aelens.plot.light_curve(data, TRUTH, inset=False)
    assert [each[0].get_rasterized() for each in upper.containers] == [True, True, False]


@pytest.mark.parametrize("inches", [3.4, 6.4])
def test_legends_are_no_wider_than_their_axes(inches):
    labels = ["/a/long/path" * 12, "two"]
    with plt.rc_context({"figure.figsize": (inches, 4.8)}):
        upper, _ = aelens.plot.light_curve(data_sets(), TRUTH, labels=labels, inset=False)
        plane = aelens.plot.caustics(TRUTH | {"s": 0.7, "t0_2": 110, "u0_2": 0.2}, t=100)
    assert upper.get_legend().get_texts()[0].get_text().replace("\n", "") == labels[0]
    for ax in (upper, plane):
        ax.figure.canvas.draw()
        assert ax.get_legend().get_window_extent().width < ax.bbox.width
        assert ax.bbox.width > 0.55 * ax.figure.bbox.width


@pytest.mark.parametrize("q", [0.004, 0.3])
def test_the_source_is_on_the_caustic_that_an_orbit_has_moved(q):
    ax = aelens.plot.caustics(TRUTH | {"q": q, "ds_dt": 0.005, "dalpha_dt": 0.01})
    (x, y), (disc,) = line(ax, "Caustic"), ax.patches
    assert np.hypot(x - disc.center[0], y - disc.center[1]).min() < disc.radius / 2


def test_a_set_without_source_flux_is_left_out():
    t = np.r_[70:130:5.0]
    event = aelens.Event([(t, -aelens.light_curve(t, **TRUTH), t), *data_sets()], min_source_flux=0)
    with pytest.warns(RuntimeWarning, match="data set 0 has no source flux"):
        upper, _ = aelens.plot.light_curve(event, TRUTH, t_range=(0, 200))
    assert [len(each[0].get_xdata()) for each in upper.containers] == [0, 60, 30]
    dense, values = line(upper, "Model")
    assert_close(values, aelens.light_curve(dense, **TRUTH), 2e-4)


def test_a_range_read_off_the_shortened_axis_is_noticed():
    data = [(t + 2458000, flux, error) for t, flux, error in data_sets()]
    with pytest.warns(UserWarning, match="t_range needs full Julian dates"):
        aelens.plot.light_curve(data, TRUTH | {"t0": 2458100}, t_range=(8090, 8110))


def test_a_wide_planets_caustic_fills_its_frame():
    model = TRUTH | {"s": 4.0, "q": 1e-5, "rho": 1e-4, "u0": 3.75 * np.sin(0.8)}
    ax = aelens.plot.caustics(model)
    caustic = max(aelens.caustics(4.0, 1e-5), key=lambda curve: curve.x.max())
    left, right = ax.get_xlim()
    assert left < caustic.x.min() and caustic.x.max() < right < left + 5 * np.ptp(caustic.x)
    assert ax.child_axes[0].get_xlim()[0] < 0


def test_chi2_map_marks_a_model_on_the_grids_turn():
    grid = aelens.grid_search(data_sets(), START, **QUICK | {"alpha": 0.8})
    best = aelens.plot.chi2_map(grid, y="alpha", best=TRUTH | {"alpha": 0.9 + 2 * np.pi})
    assert_close(line(best, "Best model"), [[1.1], [0.9]], 1e-12)


def test_chi2_map_marks_the_refined_model_on_the_grids_side():
    mirror = QUICK | {"s": 1.1, "q": 250, "alpha": np.pi - 0.8}
    grid = aelens.grid_search(data_sets(), START | {"u0": -0.11}, **mirror, workers=1)
    grid.refined = [aelens.Event(data_sets()).fit(["t0"], **TRUTH)]
    star = line(
        aelens.plot.chi2_map(grid, x="q", y="alpha"),
        "Best model, $\\chi^2$ = " + f"{grid.refined[0].chi2:.1f}",
    )
    assert_close(star, [[250], [np.pi - 0.8]], 1e-12)
    del grid.refined  # as in a pickle of release 1.0
    assert len(aelens.plot.chi2_map(pickle.loads(pickle.dumps(grid))).lines) == 1


def test_two_sources_share_one_line_and_have_a_path_each():
    model = TRUTH | {"t0_2": 110.0, "u0_2": -0.2, "rho_2": 0.02}
    t = np.r_[70:130:1.0]
    data = [(t, 9 * aelens.light_curve(t, **model, flux_ratio=r), 0 * t + 1) for r in (0.5, 2)]
    upper, _ = aelens.plot.light_curve(data, model, inset=False)
    dense, values = line(upper, "Model")
    assert_close(values, aelens.light_curve(dense, **model, flux_ratio=0.5), 2e-4)
    assert_close(upper.containers[1][0].get_ydata(), data[0][1] / 9, 2e-4)
    ax = aelens.plot.caustics(model, t=110)
    assert [disc.radius for disc in ax.patches] == [0.01, 0.02]
    assert_close(np.hypot(*ax.patches[1].center), 0.2, 1e-12)


def test_the_inset_does_not_depend_on_the_origin():
    lens = {"s": 1.1, "q": 0.004, "origin": "companion"}
    moved = moved_by(TRUTH, -aelens.trajectory(0, t0=0, u0=0, tE=1, alpha=0, **lens).x) | lens
    insets = [aelens.plot.light_curve(data_sets(), m)[0].child_axes[0] for m in (TRUTH, moved)]
    assert_close(insets[0].get_xlim(), insets[1].get_xlim(), 1e-9)
