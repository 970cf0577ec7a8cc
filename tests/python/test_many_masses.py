"""Lenses of more than two masses: from masses, and as a model's further companions."""

import math
import pickle

import numpy as np
import pytest
from checks import assert_close

import aelens
from aelens import Darkening, Lens

MASSES = ([6.0, 3.0, 1.0], [-0.3, 0.6, 0.1], [0.0, 0.1, 0.9])
FURTHER = {"s2": 0.9, "q2": 0.03, "psi2": 2.0, "s3": 1.4, "q3": 0.02, "psi3": -1.0}
RATES = {"ds_dt": 0.004, "dalpha_dt": -0.01}
MOTIONS = {
    "static": {},
    "linear": RATES,
    "circular": {"orbit": "circular", **RATES, "dsz_dt": 0.006, "motion2": "coplanar"},
    "keplerian": {
        "orbit": "keplerian", **RATES, "dsz_dt": 0.006, "sz": 0.4, "semi_major": 1.3,
        "t0_kep": 95.0, "motion3": "coplanar",
    },
}  # fmt: skip
OB141722 = {
    "s": 0.7456, "q": 4.487e-4, "s2": 0.8672, "q2": 5.558e-4, "psi2": -2.1965,
    "t0": 6900.2236, "u0": -0.1374, "tE": 22.945, "alpha": 2.90729, "rho": 1e-3,
}  # fmt: skip


def assert_slope(found, function, step=1e-6):
    expected = (function(step) - function(-step)) / (2 * step)
    assert_close(found, expected, 2e-3, 1e-3 * np.abs(expected).max())


def test_masses_are_divided_by_their_sum_and_keep_their_frame():
    lens = Lens.from_masses([8, 2, 0], [4.8, 5.8, 1], [-3, -3, 1])
    assert_close(lens.masses, [[0.8, 0.2, 0], [4.8, 5.8, 1], [-3, -3, 1]], 1e-15)
    assert_close(Lens(1, 0.25).masses, [[0.8, 0.2], [-0.2, 0.8], [0, 0]], 1e-15)
    expected = aelens.magnification(1, 0.25, 0.1, 0.05, 0.02, u1=0.5)
    assert_close(lens.magnification(5.1, -2.95, 0.02, u1=0.5), expected, 2e-4)
    with pytest.raises(AttributeError, match="masses"):
        _ = lens.s


def test_a_lens_keeps_a_copy_and_pickles():
    mass = np.array(MASSES[0])
    lens = Lens.from_masses(mass, *MASSES[1:])
    mass[0] = 1
    for twin in (pickle.loads(pickle.dumps(lens)), eval(repr(lens))):
        assert twin.magnification(0.1, 0.2, 0.01) == lens.magnification(0.1, 0.2, 0.01)


def test_images_contours_and_caustics_belong_to_the_masses():
    lens = Lens.from_masses(*MASSES)
    mass, x, y = lens.masses

    def source_of(image):
        z = image.x + 1j * image.y
        return z - (mass / np.conj(z[:, None] - x - 1j * y)).sum(axis=1)

    images = lens.images(0.1, 0.2)
    assert images.parity.sum() == -2
    assert_close(source_of(images), 0.1 + 0.2j, 1e-10)
    for caustic, critical in zip(lens.caustics(), lens.critical_curves(), strict=True):
        assert_close(source_of(critical), caustic.x + 1j * caustic.y, 0, 1e-10)
    area = sum(c.x[:-1] @ c.y[1:] - c.x[1:] @ c.y[:-1] for c in lens.contours(0.1, 0.2, 0.1)) / 2
    assert_close(area / (math.pi * 0.01), lens.magnification(0.1, 0.2, 0.1), 2e-3)


@pytest.mark.parametrize(
    "light", [{}, {"u1": [[0.2], [0.6]]}, {"bands": [Darkening(), Darkening("linear", 0.5)]}]
)
def test_radii_broadcast_with_every_kind_of_result(light):
    lens = Lens.from_masses(*MASSES)
    x, rho = np.array([0.0, 0.1, 0.2, 0.3]), np.array([0.05, 0.0, 0.05, 0.2])
    asked = {"full_output": True, "jacobian": True, "centroid": True, **light}
    result, jacobian, centroid = lens.magnification(x, 0.2, rho, **asked)
    assert not result.status.any()
    for i in range(x.size):
        one, slopes, centre = lens.magnification(x[i : i + 1], 0.2, rho[i], **asked)
        assert_close(result.magnification[..., i], one.magnification[..., 0], 2e-4)
        assert_close(centroid.x[..., i], centre.x[..., 0], 0, 2e-4)
        for name in ("mass3", "y2", "u1"):
            assert_close(jacobian[name][..., i], slopes[name][..., 0], 1e-2, 1e-4)
    assert lens.magnification([], [], []).shape == (0,)
    with pytest.raises(ValueError, match=r"rho must .* \(at index 1\)"):
        lens.magnification(0.1, 0.2, [0.1, -1])


@pytest.mark.parametrize("rho", [0.0, 0.05])
def test_derivatives_by_the_masses_as_given(rho):
    x = np.linspace(-0.5, 0.5, 7)
    _, jacobian = Lens.from_masses(*MASSES).magnification(x, 0.2, rho, rel_tol=1e-6, jacobian=True)
    assert list(jacobian)[:7] == ["x", "y", "rho", "mass1", "x1", "y1", "mass2"]
    for row, k in np.ndindex(3, 3):

        def moved(step, at=(row, k)):
            masses = np.array(MASSES)
            masses[at] += step
            return Lens.from_masses(*masses).magnification(
                x, 0.2, rho, rel_tol=1e-9, full_output=True
            )[0]

        assert_slope(jacobian[f"{('mass', 'x', 'y')[row]}{k + 1}"], moved)


@pytest.mark.parametrize(
    ("masses", "message"),
    [
        (([1, -1], [0, 1], [0, 0]), "not negative"),
        (([0, 0], [0, 1], [0, 0]), "at least one"),
        (([1, 1], [0, math.inf], [0, 0]), "finite"),
        (([], [], []), "1 to 10"),
        ((np.ones(11), np.arange(11), np.zeros(11)), "1 to 10"),
        (([1, 1], [0], [0, 0]), "one length"),
    ],
)
def test_bad_masses_are_named(masses, message):
    with pytest.raises(ValueError, match=message):
        Lens.from_masses(*masses)


def test_units_are_converted(model):
    u = pytest.importorskip("astropy.units")
    lens = Lens.from_masses([1 * u.M_sun, 1 * u.M_jup], [0, 1], [0, 0])
    assert_close(lens.masses.mass[1], 1 / 1048.6, 1e-3)
    third = {**model, "s2": 0.9, "q2": 0.03}
    expected = aelens.light_curve(100.0, **third, psi2=math.pi / 2)
    assert_close(aelens.light_curve(100.0, **third, psi2=90 * u.deg), expected, 1e-12)
    with pytest.warns(UserWarning, match="psi2 is in radians"):
        aelens.light_curve(100.0, **third, psi2=90)


def test_companions_are_placed_from_the_first_mass():
    mass, x, y = Lens.from_model(s=1.0, q=0.25, **FURTHER).masses
    assert_close(mass, np.array([1, 0.25, 0.03, 0.02]) / 1.3, 1e-15)
    expected = -0.2 + np.array([0, 1, 0.9 * np.exp(2j), 1.4 * np.exp(-1j)])
    assert_close(x + 1j * y, expected, 1e-15)


@pytest.mark.parametrize("further", [{}, FURTHER], ids=["two", "four"])
@pytest.mark.parametrize("motion", MOTIONS.values(), ids=MOTIONS)
def test_a_curve_sees_the_lens_of_each_epoch(model, epochs, motion, further):
    model |= {k: v for k, v in motion.items() if further or "motion" not in k} | further
    values, centroid = aelens.light_curve(epochs, **model, u1=0.4, centroid=True)
    path = aelens.trajectory(epochs, **model)
    for i in range(0, epochs.size, 10):
        lens = Lens.from_model(epochs[i], **model)
        value, centre = lens.magnification(path.x[i], path.y[i], 0.01, u1=0.4, centroid=True)
        assert_close(values[i], value, 2e-4)
        assert_close(centroid.y[i], centre.y, 0, 2e-4)


@pytest.mark.parametrize("motion", MOTIONS.values(), ids=MOTIONS)
def test_derivatives_by_every_parameter(model, motion):
    t = np.linspace(92.0, 108.0, 9)
    parallax = aelens.Parallax.from_offsets(t, np.sin(t / 9), np.cos(t / 9))
    model |= FURTHER | motion | {"piEN": 0.03, "piEE": -0.02, "parallax": parallax}
    _, jacobian = aelens.light_curve(t, **model, rel_tol=1e-6, jacobian=True)
    assert FURTHER.keys() < jacobian.keys()
    for name in jacobian.keys() - {"u1"}:

        def moved(step, name=name):
            changed = {**model, name: model[name] + step}
            return aelens.light_curve(t, **changed, rel_tol=1e-9, full_output=True)[0]

        assert_slope(jacobian[name], moved)


def test_a_companion_without_mass_or_distance_gives_the_simpler_lens(model, epochs):
    binary = aelens.light_curve(epochs, **model)
    assert_close(aelens.light_curve(epochs, **model, s2=1, q2=0, psi2=1), binary, 2e-4)
    assert_close(aelens.light_curve(epochs, **model, s2=None, q2=None), binary, 0)
    # Half of the first mass is split off, so the origin is no longer the centre of mass.
    split = {**model, "q": 0.2, "s2": 0, "q2": 1, "psi2": 0}
    x, y, _ = aelens.trajectory(epochs, **split)
    expected = aelens.magnification(1.1, 0.1, x + 1.1 / 6 - 0.1, y, 0.01)
    assert_close(aelens.light_curve(epochs, **split), expected, 2e-4)


@pytest.mark.parametrize("motion", ["rest", "coplanar"])
def test_an_empty_second_mass_only_turns_the_frame(model, epochs, motion):
    """The first and third masses are then a binary, which rests or has an orbit of its own."""
    orbit = {"orbit": "circular", "dalpha_dt": 0.03}
    triple = model | orbit | {"q": 0, "s": 2, "s2": 0.5, "q2": 0.25, "psi2": 0.7, "motion2": motion}
    rate = 0.03 * (2 / 0.5) ** 1.5 if motion == "coplanar" else 0
    x, y, _ = aelens.trajectory(epochs, **model | {"alpha": model["alpha"] - 0.7}, dalpha_dt=rate)
    expected = aelens.magnification(0.5, 0.25, x - 0.1, y, model["rho"])
    assert_close(aelens.light_curve(epochs, **triple), expected, 2e-4)


def test_ten_masses_are_the_most(model):
    for n in range(2, 10):
        model |= {f"s{n}": 1 + n / 10, f"q{n}": 1e-3, f"psi{n}": 0.7 * n}
    x, y, _ = aelens.trajectory(101.0, **model)
    value, jacobian = aelens.light_curve(101.0, **model, jacobian=True)
    assert_close(value, Lens.from_model(**model).magnification(x, y, 0.01), 2e-4)
    assert jacobian["psi9"] != 0
    with pytest.raises(ValueError, match="at most 10 masses"):
        aelens.light_curve(101.0, **model, s10=1, q10=1, psi10=1)


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"s1": 1}, TypeError, "unexpected keyword argument 's1'"),
        ({"s02": 1}, TypeError, "unexpected keyword argument 's02'"),
        ({"te": None}, TypeError, "unexpected keyword argument 'te'"),
        ({"s2": 1, "q2": 0.1}, TypeError, "also needs psi2"),
        ({"s3": 1, "q3": 0.1, "psi3": 0}, TypeError, "also needs s2, q2, psi2"),
        ({"motion2": "rest"}, TypeError, "also needs s2"),
        (FURTHER | {"q3": "1"}, TypeError, "q3 must be one real number"),
        (FURTHER | {"q3": -1}, ValueError, "q3 and so on must be finite and not negative"),
        (FURTHER | {"psi2": math.nan}, ValueError, "psi2"),
        (FURTHER | {"motion3": "free"}, ValueError, "motion3 must be one of"),
        (FURTHER | {"motion2": "coplanar"}, ValueError, "circular or Keplerian"),
    ],
)
def test_bad_companions_are_named(model, epochs, keywords, error, message):
    event = aelens.Event([(epochs, epochs, epochs)])
    for call in (
        lambda **given: aelens.light_curve(epochs, **given),
        lambda **given: aelens.trajectory(epochs, **given),
        lambda **given: event.jacobian(["s"], **given),
        Lens.from_model,
    ):
        with pytest.raises(error, match=message):
            call(**model, **keywords)


def test_an_events_jacobian_takes_any_of_the_parameters(model, epochs):
    flux = aelens.light_curve(epochs, **model)
    event = aelens.Event([(epochs, flux, np.ones(epochs.size))])
    model |= FURTHER | {"q": 0.0, "rho": 0.0}  # alpha still matters
    names = ["psi3", "alpha", "q2"]
    for name, column in zip(names, event.jacobian(names, **model).T, strict=True):
        assert_slope(
            column, lambda step, n=name: event.residuals(**{**model, n: model[n] + step}), 1e-8
        )


def test_the_two_planets_of_ob141722(shared):
    folder = shared / "events" / "ob141722"
    event = aelens.Event(
        [aelens.read_photometry(folder / f, "flux") for f in ("MOA.dat", "OGLE.dat")]
    )
    assert_close(event.chi2(**OB141722, rel_tol=1e-6), 1530.586, 0, 2e-3)

    nearby = {
        "s": 0.748,
        "q": 6e-4,
        "s2": 0.86,
        "q2": 4e-4,
        "psi2": -2.18,
        "alpha": 2.9,
        "tE": 23.1,
    }
    fit = event.fit([name for name in OB141722 if name != "rho"], **OB141722 | nearby)
    assert fit.converged
    assert fit.chi2 < 1530.7
    for name in ("s", "q", "s2", "q2", "psi2"):
        assert abs(fit.model[name] - OB141722[name]) < fit.errors[name] < 0.5 * abs(OB141722[name])
    for planet in ("q", "q2"):
        assert event.chi2(**fit.model | {planet: 0.0}) > fit.chi2 + 100
