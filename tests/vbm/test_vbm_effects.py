"""Many lenses, two sources, the sky and the other frames, beside the real class.

Both get the same table of the Sun, so that their positions agree to rounding. Where the real class
has a defect, a direct calculation takes its place.
"""

import pickle
from functools import partial
from math import exp, log
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import aelens
from aelens.vbm import CompatibilityWarning, VBMicrolensing

close = partial(assert_allclose, equal_nan=False)

DATA = Path(pytest.importorskip("VBMicrolensing").__file__).parent / "data"
TARGET = "17:57:05 -30:22:59"
T0 = 7200.3
EPOCHS = (T0 + np.linspace(-60, 60, 13)).tolist()
S, Q, RHO = 1.3, 0.6, 0.03
BINARY = [log(S), log(Q), 0.1, 0.9, log(RHO), log(50), T0]
TRIPLE = [*BINARY, log(0.8), log(0.5), 2.2]
PARALLAX = [0.12, -0.16]
RATES = [0.002, -0.004, 0.003]
POINTS = [log(50), log(0.3), 0.1, -0.25, T0, T0 + 9]
VELOCITY = [0.004, -0.006, 0.002]
ELEMENTS = [0.05, -0.08, 0.07, 0.6, 1.1, log(0.7)]
SKY = [-3.0, 2.0, 0.12, 0.8]
TWO_IN_ORBIT = [*POINTS, log(0.2), *PARALLAX, *VELOCITY]
# The real class takes the second radius from q, which is right if that is the ratio of fluxes.
ALL_IN_ORBIT = [*BINARY, *PARALLAX, *RATES, -0.25, T0 + 9, log(Q), *VELOCITY]

CURVES = {
    "TripleLightCurve": TRIPLE,
    "TripleLightCurveParallax": TRIPLE + PARALLAX,
    "LightCurve": [T0, log(50), log(RHO), 0.1, 1.0, 0.2, 0.1, -0.7, -0.4, 0.05, 0.1, 1.2, 0.01],
    "BinSourceLightCurve": POINTS,
    "BinSourceLightCurveXallarap": [*POINTS, *PARALLAX, 0.7, 0.02, -0.04, 0.03],
    "BinSourceExtLightCurve": [*POINTS, log(0.2)],
    "BinSourceExtLightCurveXallarap": TWO_IN_ORBIT,
    "BinSourceBinLensLightCurve": ALL_IN_ORBIT,
    "BinSourceSingleLensXallarap": [0.1, T0, log(50), log(0.2), *ELEMENTS],
    "BinSourceBinLensXallarap": BINARY + ELEMENTS,
    "PSPLAstroLightCurve": [-0.1, log(50), T0, *PARALLAX, *SKY],
    "ESPLAstroLightCurve": [-0.1, log(50), T0, log(0.2), *PARALLAX, *SKY],
    "BinaryAstroLightCurve": BINARY + PARALLAX + SKY,
}

# The lens's light is left out of these: the real class puts it where it was at t0.
MOVING_ON_THE_SKY = {
    "BinaryAstroLightCurveOrbital": BINARY + PARALLAX + RATES + SKY,
    "BinaryAstroLightCurveKepler": [*BINARY, *PARALLAX, *RATES, 0.4, 1.3, *SKY],
    "BinSourceBinLensAstroLightCurve": ALL_IN_ORBIT + SKY,
}


@pytest.fixture(scope="module")
def sun(tmp_path_factory):
    rows = (DATA / "SunEphemeris.txt").read_text().partition("$$SOE\n")[2].splitlines(True)
    path = tmp_path_factory.mktemp("sun") / "year.txt"
    path.write_text("".join(["$$SOE\n", *rows[9000:9400], "$$EOE\n"]))
    return str(path)


@pytest.fixture
def pair(both, sun):
    with pytest.warns(CompatibilityWarning, match="follows it"):
        both[0].LoadSunTable(sun)
    both[1].LoadSunTable(sun)
    for vbm in both:
        vbm.SetObjectCoordinates(TARGET)
    return both


def set_all(pair, **settings):
    for vbm in pair:
        for name, value in settings.items():
            setattr(vbm, name, value)


def run(pair, name, parameters, epochs=EPOCHS):
    """The real class's triple takes the Earth's frame from an earlier curve, so it is given one."""
    for vbm in pair if "Triple" in name else ():
        vbm.PSPLLightCurveParallax([1, 4, T0, 0, 0], [T0])
    return [np.array(getattr(vbm, name)(parameters, epochs)) for vbm in pair]


def assert_same(name, mine, peer):
    """Its table for a single lens is good to about 1e-4."""
    by_table = name.startswith(("ESPL", "BinSourceExt", "BinSourceSingle", "BinSourceAstro"))
    assert mine.shape == peer.shape
    close(mine[0], peer[0], rtol=3e-4 if by_table else 5e-5)
    centroids = 3 if "Astro" in name else 1
    close(mine[1:centroids], peer[1:centroids], rtol=0, atol=1e-3 if by_table else 5e-5)
    close(mine[centroids:], peer[centroids:], rtol=0, atol=1e-7)


def on_the_sky(columns):
    """Return the images and the lens, as north + i east."""
    return columns[1] + 1j * columns[2], columns[3] + 1j * columns[4]


@pytest.mark.parametrize("fixed", [0, 1])
@pytest.mark.parametrize("name", CURVES)
def test_curves(pair, name, fixed):
    set_all(pair, t0_par_fixed=fixed, t0_par=T0 - 25)
    if fixed:
        set_all(pair, mass_luminosity_exponent=3.0, mass_radius_exponent=0.7)
        set_all(pair, lens_mass_luminosity_exponent=2.0, a1=0.4 * ("Ext" in name))
    assert_same(name, *run(pair, name, CURVES[name]))


@pytest.mark.parametrize("name", [name for name in CURVES if "Source" in name or "Astro" in name])
def test_dark_companions(pair, name):
    set_all(pair, turn_off_secondary_source=True, turn_off_secondary_lens=True)
    assert_same(name, *run(pair, name, CURVES[name]))


def test_two_points_with_parallax(pair):
    """Unless t0_par is fixed, the real class takes it from an earlier call."""
    parameters = [*POINTS, *PARALLAX, 0, 0, 0]  # it reads three more
    mine = np.array(pair[0].BinSourceLightCurveParallax(parameters[:8], EPOCHS))
    set_all(pair, t0_par_fixed=1, t0_par=T0)
    assert_same("", mine, run(pair, "BinSourceLightCurveParallax", parameters)[1])


@pytest.mark.parametrize("velocity", [[0, 0, 0], [0.004, 0.001, 0], [0, 0, 1e-7], [1, -1, 1e-7]])
def test_a_source_orbit_that_is_nearly_straight(ours, velocity):
    ours.SetObjectCoordinates(TARGET)
    _, x1, y1, x2, y2 = np.array(
        ours.BinSourceExtLightCurveXallarap([*POINTS, -3, 0, 0, *velocity], EPOCHS)
    )
    elapsed, v = np.array(EPOCHS) - T0, complex(*velocity[:2])
    close(-x1 - 1j * y1, elapsed / 50 + 0.1j, rtol=0, atol=1e-7)
    close(-x2 - 1j * y2, (elapsed - 9) * (1 / 50 + v) - 0.25j, rtol=0, atol=1e-7)


def test_the_second_radius_follows_the_sources_and_not_the_lens(pair):
    ours, theirs = pair
    flux_ratio = 0.05
    parameters = [*ALL_IN_ORBIT[:14], log(flux_ratio), *VELOCITY]
    A, x1, y1, x2, y2, s = ours.BinSourceBinLensLightCurve(parameters, EPOCHS)
    magnify = np.vectorize(theirs.BinaryMag2)
    second = magnify(s, Q, x2, y2, RHO * flux_ratio ** (0.9 / 4))
    close(A, (magnify(s, Q, x1, y1, RHO) + flux_ratio * second) / (1 + flux_ratio), rtol=5e-5)


@pytest.mark.parametrize("name", MOVING_ON_THE_SKY)
def test_a_moving_lens_on_the_sky(pair, name):
    set_all(pair, turn_off_secondary_source=True, lens_mass_luminosity_exponent=1.0)
    mine, peer = run(pair, name, MOVING_ON_THE_SKY[name])  # its light is at its centre of mass
    assert_same(name, mine, peer)
    set_all(pair, lens_mass_luminosity_exponent=4.0)
    shifts = [
        on_the_sky(columns)[1] - on_the_sky(mine)[1]
        for columns in run(pair, name, MOVING_ON_THE_SKY[name])
    ]
    close(shifts[0], shifts[1] * mine[-1] / S, rtol=0, atol=1e-7)


def test_two_sources_weigh_by_their_magnified_light(pair):
    theirs = pair[1]
    parameters, flux_ratio = TWO_IN_ORBIT + SKY, exp(POINTS[1])
    theirs.turn_off_secondary_source = True
    mine, first = run(pair, "BinSourceAstroLightCurveXallarap", parameters)
    theirs.turn_off_secondary_source = False
    mixed = np.array(theirs.BinSourceAstroLightCurveXallarap(parameters, EPOCHS))
    second = ((1 + flux_ratio) * mixed[:3] - first[:3]) / flux_ratio  # it mixes all as 1 : F
    light = first[0] * first[1:3] + flux_ratio * second[0] * second[1:3]
    mixed[1:3] = light / (first[0] + flux_ratio * second[0])
    assert_same("BinSourceAstro", mine, mixed)
    close(*(vbm.CombineCentroids(mine.tolist(), 0.3) for vbm in pair), rtol=1e-14)


@pytest.mark.parametrize(
    "rates", [RATES, [0.002, 0.007, -0.003], [0, 0.004, 0], [0.002, 0.003, 0], [0.002, 0, 0.001]]
)
@pytest.mark.parametrize("blocked", [False, True])
def test_a_triple_in_orbit_is_the_model_of_aelens(pair, rates, blocked):
    """The real class turns psi against its source, and magnifies with yet another place."""
    ours, theirs = pair
    set_all(pair, block_tertiary_lens=blocked)
    columns = np.array(ours.TripleAstroLightCurveOrbital(TRIPLE + PARALLAX + rates + SKY, EPOCHS))
    A, *_, x, y, s, s2, psi = columns
    model = {"s": S, "q": Q, "s2": 0.8, "q2": 0.5, "psi2": 2.2, "t0": T0, "orbit": "circular"}
    model |= {"ds_dt": S * rates[0], "dalpha_dt": rates[1], "dsz_dt": S * rates[2]}
    model |= {"motion2": "rest" if blocked else "coplanar"}
    masses = [aelens.Lens.from_model(t, **model).masses for t in EPOCHS]
    z = np.array([each.x + 1j * each.y for each in masses])
    close(z[:, 1:].T - z[:, 0], [s, s2 * np.exp(1j * psi)], rtol=0, atol=1e-9)
    plain = ours.TripleLightCurveOrbital(TRIPLE + PARALLAX + rates, EPOCHS)
    close(plain, [A, x, y, s, s2, psi], rtol=3e-5)

    # A binary whose light is at its centre of mass gives the frame's origin and turn on the sky.
    set_all(pair, lens_mass_luminosity_exponent=1.0)
    theirs.Tol = 0.1
    binary = np.array(theirs.BinaryAstroLightCurveOrbital(BINARY + PARALLAX + rates + SKY, EPOCHS))
    still = np.array(theirs.BinaryLightCurveParallax(BINARY + PARALLAX, EPOCHS))
    close(binary[5:], [x, y, s], rtol=0, atol=1e-7)
    turn = (still[1] + 1j * still[2]) / (x + 1j * y) * np.exp(-0.9j)
    to_sky, origin = 0.8 * complex(*PARALLAX) / 0.2 * turn, on_the_sky(binary)[1]
    fluxes = np.array([1, Q, 0.5]) ** 4
    images, lens = on_the_sky(columns)
    close(lens, origin + to_sky * (z @ fluxes) / fluxes.sum(), rtol=0, atol=1e-7)
    theirs.Tol, theirs.astrometry = 1e-5, True
    for i in (2, 6, 11):
        theirs.SetLensGeometry(np.column_stack([z[i].real, z[i].imag, [1, Q, 0.5]]).ravel())
        close(A[i], theirs.MultiMag(x[i], y[i], RHO), rtol=5e-5)
        close(images[i], origin[i] + to_sky[i] * complex(theirs.astrox1, theirs.astrox2), atol=1e-4)


def test_a_triple_at_rest_on_the_sky(pair):
    still = pair[0].TripleAstroLightCurve(TRIPLE + PARALLAX + SKY, EPOCHS)
    moving = pair[0].TripleAstroLightCurveOrbital(TRIPLE + PARALLAX + [0, 0, 0] + SKY, EPOCHS)
    close(still, moving[:7], rtol=0, atol=1e-12)


def test_a_lens_whose_light_has_no_place_is_warned_of(pair):
    ours = pair[0]
    sound = ours.TripleAstroLightCurve(TRIPLE + PARALLAX + SKY, EPOCHS)
    ours.lens_mass_luminosity_exponent = np.nan
    with pytest.warns(aelens.AccuracyWarning, match="on the sky is not finite"):
        assert ours.TripleAstroLightCurve(TRIPLE + PARALLAX + SKY, EPOCHS)[:3] == sound[:3]


def test_a_distant_source_is_still_magnified(ours):
    """The real class gives exactly 1."""
    excess = ours.TripleLightCurve(TRIPLE, [T0 + 50 * 30])[0][0] - 1
    close(excess, (1 + (1 + Q**2 + 0.5**2) / (1.5 + Q) ** 2) / 30**4, rtol=0.05)


def test_a_satellite_sees_the_lens_move(pair, tmp_path):
    """The real class leaves the satellite's place out of the lens's."""
    (tmp_path / "satellite1.txt").write_text((DATA / "satellite1.txt").read_text())
    (tmp_path / "target.txt").write_text(TARGET)
    ours, parameters = pair[0], CURVES["PSPLAstroLightCurve"]
    ours.SetObjectCoordinates(tmp_path / "target.txt", tmp_path)
    earth = np.array(ours.PSPLAstroLightCurve(parameters, EPOCHS))
    ours.satellite = 1
    shift = np.array(ours.PSPLAstroLightCurve(parameters, EPOCHS)) - earth
    offset = -(shift[5] + 1j * shift[6]) / complex(*PARALLAX).conjugate()
    assert abs(offset).min() > 0.1
    close(on_the_sky(shift)[1], (0.12 + 0.8 * 0.2) * offset, rtol=1e-9)


@pytest.mark.parametrize("setting", ["parallaxsystem", "t_in_HJD"])
@pytest.mark.parametrize("name", ["TripleLightCurveParallax", "BinSourceExtLightCurveXallarap"])
def test_other_frames(pair, name, setting):
    before = run(pair[:1], name, CURVES[name])[0]
    set_all(pair, **{setting: 0})
    mine, peer = run(pair, name, CURVES[name])
    assert abs(mine - before)[1:].max() > 1e-5
    assert_same(name, mine, peer)


def test_the_sky_is_north_and_east_in_any_frame(pair):
    set_all(pair, parallaxsystem=0, t_in_HJD=False)
    name = "BinaryAstroLightCurve"
    assert_same(name, *run(pair, name, CURVES[name]))
    assert pair[0].parallaxsystem == 0 and not pair[0].astrometry


@pytest.mark.parametrize("u0", [0.1, -0.3])
def test_parameters_at_the_closest_approach(pair, u0):
    """The real class's derivative is good to about 1e-4."""
    set_all(pair, t0_par_fixed=1, t0_par=T0 - 25)
    mine, peer = (vbm.t0_from_t0_par(T0, 50, u0, *PARALLAX) for vbm in pair)
    close(mine[0], peer[0], rtol=0, atol=0.02)
    close([*mine[1:3], *mine[4:]], [*peer[1:3], *peer[4:]], rtol=2e-3)
    close(np.exp(1j * mine[3]), np.exp(1j * peer[3]), rtol=0, atol=1e-3)

    ours = VBMicrolensing()  # with a smooth Earth, the new parameters give the same path
    ours.SetObjectCoordinates(TARGET)
    ours.t0_par_fixed, ours.t0_par = 1, T0 - 25
    path = ours.BinaryLightCurveParallax([*BINARY[:2], u0, *BINARY[3:], *PARALLAX], EPOCHS)[1:]
    t0, tE, u0, turn, *parallax = ours.t0_from_t0_par(T0, 50, u0, *PARALLAX)
    ours.t0_par_fixed = 0
    renamed = [*BINARY[:2], u0, 0.9 - turn, log(RHO), log(tE), t0, *parallax]
    close(ours.BinaryLightCurveParallax(renamed, EPOCHS)[1:], path, rtol=0, atol=3e-5)


@pytest.mark.parametrize("q", [0.2, 1.0, 3.0])
@pytest.mark.parametrize("sheet", [(0.1, 0.1, -0.1), (0.3, 0.0, 0.0), (-0.2, -0.05, 0.3)])
def test_shear(both, q, sheet):
    for x, y in [(0.19, 0.0), (-0.3, 0.25), (0.6, -0.5)]:
        close(*(vbm.BinaryMag0_shear(1.1, q, x, y, *sheet) for vbm in both), rtol=1e-7)


def test_the_geometry_of_a_triple_curve(both):
    """RTModel's plots rely on the curve to set it."""
    for vbm in both:
        vbm.TripleLightCurve(TRIPLE, EPOCHS[:1])
    ours = pickle.loads(pickle.dumps(both[0]))
    close(ours.MultiMag0(0.1, 0.2), both[1].MultiMag0(0.1, 0.2), rtol=1e-9)
    for name in ("Multicaustics", "Multicriticalcurves"):
        found = (getattr(vbm, name)() for vbm in (ours, both[1]))
        ordered = (sorted(curves, key=lambda c: np.max(c, 1) @ [1, 0.3]) for curves in found)
        for mine, peer in zip(*ordered, strict=True):
            assert np.shape(mine) == np.shape(peer)
            close(np.ptp(mine, 1), np.ptp(peer, 1), rtol=0.03)
    area = sum(
        np.dot(x, np.roll(y, -1)) - np.dot(y, np.roll(x, -1))
        for x, y in ours.MultiImageContours(0.1, 0.2, 0.1)
    )
    close(area / 2, np.pi * 0.01 * both[1].MultiMag(0.1, 0.2, 0.1), rtol=1e-3)


def test_over_ten_masses_go_to_the_real_package(both):
    geometry = [value for k in range(11) for value in (np.cos(k), 0.2 * k, 1.0)]
    for vbm in both:
        vbm.SetLensGeometry(geometry)
    ours = pickle.loads(pickle.dumps(both[0]))
    close(ours.MultiMag0(4.0, 4.0), both[1].MultiMag0(4.0, 4.0), rtol=1e-9)
    ours.SetLensGeometry([0, 0, 1])
    close(ours.MultiMag0(1, 0), 3 / 5**0.5, rtol=1e-12)


def test_a_pickle_of_release_1_keeps_its_geometry_and_satellite():
    satellite = aelens.Ephemeris.read(DATA / "satellite1.txt")
    observer = aelens.vbm._observer.Observer(4.7, -0.53, (satellite,))
    slots = {"_setup": (("SetLensGeometry", ([0, 0, 1],)),), "_observer": observer, "satellite": 1}
    vbm = VBMicrolensing.__new__(VBMicrolensing)
    vbm.__setstate__((None, slots))
    close(vbm.MultiMag0(1, 0), 3 / 5**0.5, rtol=1e-12)
    assert abs(vbm.PSPLLightCurveParallax([0, 4, T0, *PARALLAX], [T0])[2][0]) > 0.01
