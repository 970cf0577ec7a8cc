"""aelens.vbm.VBMicrolensing beside the real class."""

import copy
import doctest
import math
import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import aelens
from aelens.vbm import CompatibilityWarning, VBMicrolensing

close = partial(assert_allclose, equal_nan=False)

# Across a fold, by a cusp with y < 0, far away, with q > 1, and with the masses swapped by s < 0.
SOURCES = [
    (0.8, 0.1, 0.01, 0.01, 0.05),
    (1.1, 0.1, 0.3, -0.1, 0.04),
    (1.5, 1e-3, -1.2, 0.7, 0.01),
    (1.2, 3.0, -0.1, 0.2, 0.1),
    (-1.1, 0.1, -0.3, 0.1, 0.04),
]
LAWS = ["LDlinear", "LDquadratic", "LDsquareroot", "LDlog"]
DIAGNOSTICS = {"corrquad", "corrquad2", "safedist"}


def darken(vbm, law):
    vbm.SetLDprofile(getattr(vbm, law))
    vbm.a1, vbm.a2 = 0.4, 0.3


def test_every_name_is_there_with_its_default(ours, theirs):
    unset = {"astrox1", "astrox2", "a2", "parallaxextrapolation"}  # in some of its releases
    assert [getattr(ours, name) for name in unset] == [0] * len(unset)
    for name in {name for name in dir(theirs) if name[0] != "_"} - DIAGNOSTICS - unset:
        value = getattr(theirs, name)
        if callable(value):
            assert callable(getattr(ours, name))
        else:
            assert float(getattr(ours, name)) == (int(value) if hasattr(value, "name") else value)


def test_the_examples_in_the_docstring_and_the_manual_hold():
    page = Path(__file__).parents[2] / "docs" / "from-vbmicrolensing.md"
    sessions = re.findall(r"```pycon\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    for text in (VBMicrolensing.__doc__, "\n".join(sessions)):
        test = doctest.DocTestParser().get_doctest(text, dict(vars(aelens.vbm)), "vbm", None, None)
        failed, attempted = doctest.DocTestRunner().run(test)
        assert attempted > 0 and failed == 0


@pytest.mark.parametrize("source", SOURCES)
def test_point_and_uniform_sources(both, source):
    for vbm in both:
        vbm.a1 = 0.6  # which both calls ignore
    close(*(vbm.BinaryMag0(*source[:4]) for vbm in both), rtol=1e-10)
    close(*(vbm.BinaryMag(*source, 1e-5) for vbm in both), rtol=3e-5)


@pytest.mark.parametrize("law", LAWS)
def test_darkened_sources(both, law):
    for vbm in both:
        darken(vbm, law)
    for source in SOURCES[:2]:
        close(*(vbm.BinaryMag2(*source) for vbm in both), rtol=5e-5)
    close(*(vbm.BinaryMagDark(*SOURCES[1], 2e-5) for vbm in both), rtol=5e-5)
    assert both[0].Tol == both[1].Tol == 2e-5
    # Its single-lens table is good to about 1e-4.
    for name in ("ESPLMag", "ESPLMag2", "ESPLMagDark"):
        close(*(getattr(vbm, name)(0.05, 0.2) for vbm in both), rtol=3e-4)


@pytest.mark.parametrize("a1", [-0.4, 1.3, 10.0])
def test_a_fit_may_take_a1_beyond_its_physical_range(both, a1):
    """The real package is itself inaccurate there, but its fluxes are linear in Gamma."""

    def fluxes(vbm, a1):
        vbm.a1, vbm.astrometry = a1, True
        curve = vbm.BinaryLightCurve([0.1, -2.3, 0.1, 0.5, -3.0, 0.0, 0.0], [-0.3, 0.0, 0.2])[0]
        value = vbm.BinaryMag2(*SOURCES[1])
        return np.array([*curve, value, value * (1 + vbm.astrox1), value * (1 + vbm.astrox2)])

    ours, theirs = both
    theirs.RelTol = 2e-6
    uniform, darkened = fluxes(theirs, 0.0), fluxes(theirs, 0.75)
    gamma = 2 * a1 / (3 - a1)
    close(fluxes(ours, a1), uniform + (darkened - uniform) * gamma / (2 / 3), rtol=1e-4)


def test_single_lens_formulae(ours):
    close(ours.PSPLMag(1), 3 / math.sqrt(5), rtol=1e-12)
    close(ours.ESPLMag(0, 0.1), math.sqrt(401), rtol=1e-6)


def test_several_coefficients_at_once(ours):
    values = [0.0] * 3
    ours.BinaryMagMultiDark(*SOURCES[0], [0.2, 0.7, 0.9], 2, values, 1e-5)
    expected = aelens.magnification(*SOURCES[0], u1=[0.2, 0.7], rel_tol=1e-6)
    close(values, [*expected, 0.0], rtol=3e-6)


@pytest.mark.parametrize("source", SOURCES[:4])
def test_centroid(both, source):
    def centroids(vbm):
        vbm.astrometry, vbm.a1 = True, 0.5
        for name, arguments in [
            ("BinaryMag0", source[:4]),
            ("BinaryMag", (*source, 1e-5)),
            ("BinaryMag2", source),
            ("PSPLMag", (0.3,)),
            ("ESPLMag2", (0.3, 0.2)),
        ]:
            getattr(vbm, name)(*arguments)
            yield vbm.astrox1, vbm.astrox2

    close(*(list(centroids(vbm)) for vbm in both), atol=2e-4)


def test_numpy_scalars_and_integers_give_floats(ours):
    value = ours.BinaryMag2(1, np.float32(0.5), np.int64(0), np.float64(0.25), 0.1)
    assert type(value) is float
    close(value, ours.BinaryMag2(1.0, 0.5, 0.0, 0.25, 0.1), rtol=1e-12)


@pytest.mark.parametrize("q", [1e-3, 0.1, 1.0, 4.0])
@pytest.mark.parametrize("s", [0.5, 1.0, 2.5])
@pytest.mark.parametrize("name", ["Caustics", "Criticalcurves"])
def test_curves_have_the_same_order_size_and_extent(both, name, s, q):
    for vbm in both:
        vbm.NPcrit = 300
    curves = [getattr(vbm, name)(s, q) for vbm in both]
    if q >= 1:  # the real order then depends on how its solver's roots fall
        curves = [sorted(each, key=lambda c: np.mean(c, 1) @ [1, 0.3]) for each in curves]
    for mine, peer in zip(*curves, strict=True):
        assert type(mine[0]) is list and np.shape(mine) == np.shape(peer)
        assert len(set(zip(*mine, strict=True))) == len(mine[0])
        for extreme in (np.min, np.max):
            close(extreme(mine, 1), extreme(peer, 1), atol=0.02 * np.ptp(peer, 1).max())


def test_contours_enclose_the_magnified_area(ours):
    source = SOURCES[0]
    area = sum(
        np.dot(x, np.roll(y, -1)) - np.dot(y, np.roll(x, -1))
        for x, y in ours.ImageContours(*source)
    )
    close(area / 2, math.pi * source[4] ** 2 * ours.BinaryMag(*source, 1e-4), rtol=1e-3)


@pytest.mark.parametrize("degree", [1, 5, 9])
def test_roots_are_the_same_in_another_order(both, degree):
    pairs = np.random.default_rng(degree).normal(size=(degree + 1, 2)).tolist()
    mine, peer = (vbm.cmplx_roots_gen(pairs) for vbm in both)
    close(mine, sorted(peer, key=lambda root: -math.hypot(*root)), atol=1e-10)


def test_a_lost_degree_is_a_distant_root(ours):
    close(ours.cmplx_roots_gen([(-2, 0), (1, 0), (0, 0)]), [[2, 0], [1e50, 0]], atol=1e-14)


@pytest.mark.parametrize(
    ("settings", "word"),
    [({"a1": math.nan}, "a1"), ({"a1": 3}, "a1"), ({"Tol": 0}, "RelTol"), ({"Tol": -1.0}, "Tol")],
)
def test_a_bad_setting_is_named(ours, settings, word):
    for name, value in settings.items():
        setattr(ours, name, value)
    with pytest.raises(ValueError, match=rf"\b{word}\b"):
        ours.BinaryMag2(*SOURCES[0])


def test_bad_arguments_and_names_raise(ours):
    with pytest.raises(ValueError, match="rho"):
        ours.BinaryMag2(1, 0.1, 0, 0, math.nan)
    with pytest.raises(AttributeError, match="Reltol"):
        ours.Reltol = 1e-3
    with pytest.raises(AttributeError, match="CriticalCurves"):
        ours.CriticalCurves(1, 1)
    with pytest.raises(NotImplementedError, match="LDuser"):
        ours.SetLDprofile(ours.LDuser)
    for name in DIAGNOSTICS:
        with pytest.raises(AttributeError, match="own method"):
            getattr(ours, name)


def test_what_cannot_be_honoured_warns(ours):
    with pytest.warns(CompatibilityWarning, match="points"):
        close(ours.BinaryMag(*SOURCES[0], 500), ours.BinaryMag2(*SOURCES[0]), rtol=1e-12)
    with pytest.warns(CompatibilityWarning, match="ERFA"):
        ours.LoadSunTable("Mars.txt")
    with pytest.warns(aelens.AccuracyWarning) as record:
        assert ours.PSPLMag(0.0) > 1e15
    assert record[0].filename == __file__


def test_a_triple_lens_gets_every_setting_even_in_a_copy(both):
    def triple(vbm):
        return vbm.MultiMag2(0.02, 0.03, 0.1), vbm.astrox1, vbm.astrox2

    for vbm in both:
        vbm.RelTol = 1e-4
        vbm.SetMethod(vbm.Multipoly)
        vbm.SetLensGeometry([0, 0, 1, 1.1, 0, 0.1, 0.3, 0.9, 0.05])
    uniform = triple(both[0])
    close(uniform, triple(both[1]), rtol=2e-4)
    for vbm in both:
        darken(vbm, "LDsquareroot")
        vbm.astrometry = True
    expected = triple(both[1])
    assert abs(expected[0] / uniform[0] - 1) > 1e-3
    for vbm in (both[0], pickle.loads(pickle.dumps(both[0])), copy.deepcopy(both[0])):
        close(triple(vbm), expected, rtol=2e-4, atol=2e-4)


def test_threads_with_their_own_or_a_shared_object_get_the_serial_values(ours):
    def values(a1, vbm=None):
        vbm = vbm or VBMicrolensing()
        vbm.a1 = a1
        return [vbm.BinaryMag2(*source) for source in SOURCES * 5]

    coefficients = np.linspace(0, 1, 8)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(values, coefficients)) == list(map(values, coefficients))
        assert list(pool.map(values, [0.5] * 8, [ours] * 8)) == [values(0.5)] * 8


def test_outlines_follow_a_negative_separation(both):
    mine, peer = (vbm.Caustics(-2.5, 0.1) for vbm in both)
    close(sorted(max(x) for x, _ in mine), sorted(max(x) for x, _ in peer), rtol=1e-4)
    mirrored = (both[0].ImageContours(side * 1.1, 0.1, side * 0.3, 0.2, 0.05) for side in (1, -1))
    plain, turned = (np.concatenate([x for x, _ in curves]) for curves in mirrored)
    close([plain.min(), plain.max()], [-turned.max(), -turned.min()], rtol=1e-4)


def test_whole_numbers_of_any_type_and_idle_settings_of_none(ours):
    """Release 1.0 took these."""
    ours.SetObjectCoordinates("17:57:05 -30:22:59")
    curve = partial(ours.ESPLLightCurveParallax, [0.1, 4, 7200, -2, 0.3, 0.4], [7150, 7230])
    free = curve()
    ours.a2 = ours.t0_par = ours.t0_par_fixed = None
    ours.satellite, ours.parallaxsystem, ours.NPcrit = np.float64(0), 1.0, 100.0
    assert curve() == free
    ours.t0_par_fixed, ours.t0_par = 1, 7100
    fixed = curve()
    ours.t0_par_fixed = np.True_
    assert curve() == fixed != free
    ours.t0_par = None
    with pytest.raises(ValueError, match="t0_par"):
        curve()
    ours.satellite = 0.5
    with pytest.raises(TypeError, match="satellite must be an integer"):
        curve()


def test_any_iterable_serves_and_spare_parameters_are_ignored(ours):
    """Release 1.0 took these."""
    parameters = {"ln_u0": 0, "ln_tE": 3, "t0": 5, "name": "best"}.values()
    close(ours.PSPLLightCurve(parameters, [5])[0], 3 / 5**0.5, rtol=1e-12)
    close(ours.cmplx_roots_gen(zip([-2, 1], [-3, 0], strict=True)), [[2, 3]], rtol=1e-14)
