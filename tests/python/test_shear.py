"""Lenses in a sheet of convergence and shear."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import aelens
from aelens import Lens

SHEET = {"convergence": 0.15, "shear_re": 0.08, "shear_im": -0.11}
PATH = {"t0": 1.0, "u0": 0.12, "tE": 20.0, "alpha": 0.7, "rho": 0.02}
TRIPLE = ([3, 1, 0.2], [-0.2, 0.9, 0.1], [0.1, 0, -0.8])


def direct_magnification(mass, place, source, convergence, shear_re, shear_im):
    """Newton's method on the lens equation, from a grid and from beside each mass."""
    focus, shear = 1 - convergence, complex(shear_re, shear_im)
    ring = np.exp(2j * np.pi * np.arange(24) / 24 + 0.1j)
    z = np.add.outer(place, np.outer(np.geomspace(1e-3, 6, 30), ring)).ravel()
    for _ in range(60):
        inverse = 1 / np.conj(np.subtract.outer(z, place))
        miss = source - (focus * z - shear * np.conj(z) - inverse @ mass)
        total = inverse**2 @ mass - shear
        jacobian = focus**2 - np.abs(total) ** 2
        z = z + (focus * miss - total * np.conj(miss)) / jacobian
    found = np.abs(miss) < 1e-11
    images = []
    for image, value in zip(z[found], jacobian[found], strict=True):
        if all(abs(image - other) > 1e-7 for other, _ in images):
            images.append((image, value))
    assert sum(np.sign(value) for _, value in images) == 1 - len(mass)
    return sum(1 / abs(value) for _, value in images)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_point_source_matches_a_direct_calculation(count):
    rng = np.random.default_rng(count)
    for _ in range(4):
        lens = Lens.from_masses(*(column[:count] for column in TRIPLE), **SHEET)
        mass, x, y = lens.masses
        source = complex(*rng.uniform(-0.5, 0.5, 2))
        expected = direct_magnification(mass, x + 1j * y, source, **SHEET)
        assert_allclose(lens.magnification(source.real, source.imag, 0), expected, rtol=1e-7)
        assert_allclose(lens.images(source.real, source.imag).magnification.sum(), expected)


@pytest.mark.parametrize("q", [0.01, 0.4, 3.0])
def test_vbmicrolensing_centres_the_sheet_on_the_lighter_mass(q):
    peer = pytest.importorskip("VBMicrolensing").VBMicrolensing()
    s = 1.1
    lighter = s / (1 + q) if q < 1 else -s * q / (1 + q)
    shift = lighter * (SHEET["convergence"] + complex(SHEET["shear_re"], SHEET["shear_im"]))
    x, y = np.random.default_rng(1).uniform(-0.8, 0.8, (2, 20))
    expected = [peer.BinaryMag0_shear(s, q, *at, *SHEET.values()) for at in zip(x, y, strict=True)]
    found = Lens(s, q, **SHEET).magnification(x - shift.real, y - shift.imag, 0, rel_tol=1e-8)
    assert_allclose(found, expected, rtol=1e-6)


def test_a_light_curve_matches_mulensmodel():
    peer = pytest.importorskip("MulensModel")
    s, q, t = 1.1, 0.4, np.linspace(-15, 15, 31)
    shear = complex(SHEET["shear_re"], SHEET["shear_im"])
    model = peer.Model(
        {"s": s, "q": q, "t_0": 1.0, "u_0": 0.12, "t_E": 20.0, "alpha": np.degrees(0.7)}
        | {"convergence_K": SHEET["convergence"], "shear_G": shear}
    )
    # The conversion that the manual gives.
    shift = s / (1 + q) * (SHEET["convergence"] + shear) * np.exp(-0.7j)
    path = PATH | {"t0": 1.0 - 20.0 * shift.real, "u0": 0.12 + shift.imag, "rho": 0}
    found = aelens.light_curve(t, s=s, q=q, **path, **SHEET, rel_tol=1e-8)
    assert_allclose(found, model.get_magnification(t), rtol=1e-6)


def test_convergence_alone_rescales_a_binary():
    x, focus = np.linspace(-1, 1, 21), 0.64
    found = Lens(1.2, 0.3, convergence=1 - focus).magnification(x, 0.1, 0.05, u1=0.5, rel_tol=1e-5)
    scaled = aelens.magnification(
        1.2 * 0.8, 0.3, x / 0.8, 0.1 / 0.8, 0.05 / 0.8, u1=0.5, rel_tol=1e-6
    )
    assert_allclose(found, scaled / focus**2, rtol=1.2e-5)


def test_a_negative_convergence_dims_a_dense_curve():
    t = np.linspace(100, 400, 3000)
    found = aelens.light_curve(t, s=1, q=0, **PATH | {"rho": 0}, convergence=-0.5)
    u = np.hypot((t - 1) / 20, 0.12) / 1.5**0.5
    assert_allclose(found, (u * u + 2) / (u * np.sqrt(u * u + 4)) / 1.5**2, rtol=1e-4)


@pytest.mark.parametrize("convergence", [-1, 0.9])
def test_an_absolute_tolerance_is_of_the_true_magnification(convergence):
    lens = Lens(1.2, 0.3, convergence=convergence, shear_re=0.05)
    x = np.linspace(-0.3, 0.3, 15)
    truth = lens.magnification(x, 0.02, 0.03, u1=0.5, rel_tol=1e-7)
    found = lens.magnification(x, 0.02, 0.03, u1=0.5, rel_tol=0, abs_tol=0.01, full_output=True)
    assert not found.status.any()
    assert_allclose(found.magnification, truth, rtol=0, atol=0.01)


def test_one_mass_has_the_astroid_of_chang_and_refsdal():
    focus, shear = 0.7, 0.21
    (caustic,) = Lens.from_masses([1], [2], [0], convergence=1 - focus, shear_re=shear).caustics()
    cusps = (caustic.x + 1j * caustic.y)[caustic.cusps] - 2 * (focus - shear)
    along, across = 2 * shear / np.sqrt([focus + shear, focus - shear])
    assert_allclose(np.sort(cusps.real), [-along, 0, 0, along], atol=1e-9)
    assert_allclose(np.sort(cusps.imag), [-across, 0, 0, across], atol=1e-9)


@pytest.mark.parametrize("shear", [1e-14, 1e-12, 1e-3])
def test_the_contours_of_a_limb_through_the_caustic_hold_its_light(shear):
    lens, rho = Lens(1, 0, shear_re=shear), 1e-4
    source = (rho * np.cos(2), rho * np.sin(2), rho)
    curves = lens.contours(*source, points=2000)
    area = sum(np.sum(c.x[:-1] * c.y[1:] - c.x[1:] * c.y[:-1]) / 2 for c in curves)
    assert_allclose(area / (np.pi * rho**2), lens.magnification(*source), rtol=1e-2)


@pytest.mark.parametrize("distance", [3.9e3, 4.1e3, 1e6])
def test_a_remote_source_sees_the_sheet(distance):
    """The engine solves the nearest of these, and expands the others."""
    focus, shear = 1 - SHEET["convergence"], complex(SHEET["shear_re"], SHEET["shear_im"])
    source = distance * focus**0.5 * np.exp(0.4j)

    def image(y):
        return (focus * y + shear * np.conj(y)) / (focus**2 - abs(shear) ** 2)

    z = image(source + 1 / np.conj(image(source)))
    found, centroid = Lens(1, 0, **SHEET).magnification(
        source.real, source.imag, 0.1, centroid=True, rel_tol=1e-6
    )
    assert_allclose(found, 1 / (focus**2 - abs(np.conj(z) ** -2 - shear) ** 2), rtol=1e-11)
    assert abs(centroid.x + 1j * centroid.y - z) < 1e-8


@pytest.mark.parametrize("u0", [0.12, 1e4])
@pytest.mark.parametrize("sheet", [SHEET, dict.fromkeys(SHEET, 0.0)])
def test_a_curve_has_derivatives_by_the_sheet_and_by_a_turn_from_rest(sheet, u0):
    model = {"s": 1.1, "q": 0.4, "dalpha_dt": 0.0, **PATH, "u0": u0, **sheet}
    _, jacobian, _, moves = aelens.light_curve(
        9.0, **model, rel_tol=1e-6, jacobian=True, centroid=True, centroid_jacobian=True
    )
    for name in (*SHEET, "dalpha_dt", "u0"):
        (high, above), (low, below) = (
            aelens.light_curve(
                9.0,
                **model | {name: model[name] + step},
                rel_tol=1e-8,
                centroid=True,
                full_output=True,
            )
            for step in (1e-5, -1e-5)
        )
        assert_allclose(jacobian[name], (high[0] - low[0]) / 2e-5, rtol=1e-3, atol=1e-3)
        assert_allclose(moves.x[name], (above.x - below.x) / 2e-5, rtol=1e-3, atol=1e-3)
        assert_allclose(moves.y[name], (above.y - below.y) / 2e-5, rtol=1e-3, atol=1e-3)


@pytest.mark.parametrize("q", [0.0, 0.4])
def test_a_binary_keeps_its_derivatives_by_s_and_q(q):
    def value(s=1.1, q=q):
        return Lens(s, q, **SHEET).magnification(0.1, 0.2, 0.05, rel_tol=1e-9)

    _, jacobian = Lens(1.1, q, **SHEET).magnification(0.1, 0.2, 0.05, jacobian=True, rel_tol=1e-6)
    assert list(jacobian)[:8] == ["x", "y", "s", "q", "rho", *SHEET]
    assert_allclose(jacobian["s"], (value(s=1.1 + 1e-6) - value()) / 1e-6, rtol=1e-3, atol=1e-3)
    assert_allclose(jacobian["q"], (value(q=q + 1e-6) - value()) / 1e-6, rtol=1e-3)


def test_the_shear_stays_on_the_sky_while_the_lens_turns():
    """A lone mass does not care how its axis turns."""
    t = np.linspace(-20, 20, 500)
    model = {"s": 1, "q": 0, **PATH, **SHEET}
    assert_allclose(
        aelens.light_curve(t, **model, dalpha_dt=0.05), aelens.light_curve(t, **model), rtol=2e-4
    )
    model |= {"q": 0.4, "dalpha_dt": 0.05}
    source = aelens.trajectory(9.0, **model)
    found = Lens.from_model(9.0, **model).magnification(source.x, source.y, model["rho"])
    assert_allclose(found, aelens.light_curve(9.0, **model), rtol=2e-4)


@pytest.mark.parametrize(
    ("origin", "s"), [("central_caustic", 4), ("companion_caustic", 4), ("upper_caustic", 0.4)]
)
def test_a_caustic_origin_follows_its_caustic(origin, s):
    model = {"s": s, "q": 0.01, **PATH, "u0": 0, **SHEET}
    source = aelens.trajectory(model["t0"], **model, origin=origin)
    assert len(Lens.from_model(**model).images(source.x, source.y).x) >= 5


def test_a_lens_keeps_its_sheet():
    for lens in Lens(1.1, 0.4, **SHEET), Lens.from_masses(*TRIPLE, **SHEET):
        for copy in pickle.loads(pickle.dumps(lens)), eval(repr(lens)):
            assert copy.sheet == SHEET
            assert copy.magnification(0.1, 0.2, 0.01) == lens.magnification(0.1, 0.2, 0.01)
    assert Lens(1.1, 0.4).sheet == {}


@pytest.mark.parametrize(
    ("sheet", "named"),
    [
        ({"convergence": 0.95}, "convergence"),
        ({"convergence": -1.5}, "convergence"),
        ({"shear_im": np.nan}, "shear_re and shear_im"),
        ({"convergence": 0.5, "shear_re": 0.46}, "shear_re and shear_im"),
    ],
)
def test_a_sheet_outside_the_domain_is_refused(sheet, named):
    with pytest.raises(ValueError, match=named):
        Lens(1.1, 0.4, **sheet)
    with pytest.raises(ValueError, match=named):
        aelens.light_curve(0.0, s=1.1, q=0.4, **PATH, **sheet)
