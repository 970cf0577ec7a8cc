"""Two sources, xallarap, origins and the sky, against MulensModel, pyLIMA and VBMicrolensing.

These fix the conversions in docs/sources.md, docs/astrometry.md and docs/conventions.md. Run with
-s to see each largest difference.
"""

import math
import shutil

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from peer_models import (
    EPOCHS,
    OFFSET,
    ORBITS,
    PARALLAX,
    STATIC,
    T0,
    TARGET,
    VBM_DATA,
    barycentric_vbm,
    erfa,
    mm,
    mm_parameters,
    new_vbm,
    observer,
    vbm_parameters,
)

import aelens

pytestmark = pytest.mark.usefixtures("offline_astropy")

TIGHT = {"rel_tol": 1e-6}
SINGLE = STATIC | {"q": 0.0, "rho": 0.0, "alpha": 0.0}
CIRCLE = {"xi_period": 37.0, "xi_semi_major": 0.08, "xi_node": 2.2, "xi_inclination": 1.1}
CIRCLE |= {"xi_phase": 4.0}
ELLIPSE = CIRCLE | {"xi_eccentricity": 0.6, "xi_periapsis": 0.7, "xi_inclination": 2.5}
ELLIPSE |= {"t0_xi": T0 - 11}
SOURCES = {
    "two": {"t0_2": T0 + 6, "u0_2": -0.15, "rho_2": 0.03, "flux_ratio": 0.4},
    "dark circle": CIRCLE,
    "dark ellipse": ELLIPSE,
    "shining circle": CIRCLE | {"q_source": 0.7, "rho_2": 0.03, "flux_ratio": 0.4},
    "shining ellipse": ELLIPSE | {"q_source": 1.6, "rho_2": 0.03, "flux_ratio": 2.0},
}
SKY = {"muN": -3.0, "muE": 4.0, "piS": 0.12, "thetaE": 1.5}
TARGET_RADIANS = erfa.tf2a("+", 17, 57, 5), erfa.af2a("-", 30, 22, 59)


def assert_within(label, ours, theirs, bound):
    gap = np.max(np.abs(np.subtract(ours, theirs)))
    print(f" {label}: {gap:.1e}", end="")
    assert gap < bound


def assert_paths(model, theirs, bound):
    """`theirs` holds x and y of each source in turn."""
    x, y, _ = aelens.trajectory(EPOCHS, **model)
    assert_within("x, y", np.stack([x, y], -2).reshape(-1, EPOCHS.size), theirs, bound)


def assert_magnifications(model, theirs, bound):
    assert_within("A", theirs / aelens.light_curve(EPOCHS, **model, **TIGHT), 1, bound)


def mm_sources(model):
    parameters = mm_parameters(model)
    for name, theirs in (
        ("xi_node", "xi_Omega_node"),
        ("xi_inclination", "xi_inclination"),
        ("xi_phase", "xi_argument_of_latitude_reference"),
        ("xi_periapsis", "xi_omega_periapsis"),
    ):
        parameters |= {theirs: np.degrees(model[name])} if name in model else {}
    renamed = {"xi_semi_major": "xi_semimajor_axis", "u0_2": "u_0_2"}
    for name in model.keys() & {*renamed, "xi_period", "xi_eccentricity", "q_source", "rho_2"}:
        parameters[renamed.get(name, name)] = model[name]
    for name in model.keys() & {"t0_2", "t0_xi"}:
        parameters[name.replace("t0", "t_0")] = model[name] + OFFSET
    if "t0_2" in model:
        parameters |= {"t_0_1": parameters.pop("t_0"), "u_0_1": parameters.pop("u_0")}
    if "rho_2" in model:
        parameters["rho_1"] = parameters.pop("rho")
    unused = () if model["q"] else ("s", "q", "alpha", "rho", "rho_1", "rho_2")
    return {name: value for name, value in parameters.items() if name not in unused}


@pytest.mark.parametrize("sources", SOURCES)
@pytest.mark.parametrize(("lens", "parallax"), [(SINGLE, False), (SINGLE, True), (STATIC, True)])
def test_with_mm(lens, parallax, sources):
    model = lens | SOURCES[sources]
    if "rho_2" in model and not lens["rho"]:
        model["rho_2"] = 0.0
    if parallax:
        model |= PARALLAX | {"parallax": observer("jd_tdb")}
    reference = {"t_0_par": T0 + OFFSET} if parallax else {}
    peer, t = mm.Model(mm_sources(model) | reference, coords=TARGET), EPOCHS + OFFSET
    if lens["q"]:
        peer.set_magnification_methods([t.min() - 1, "VBBL", t.max() + 1])
        peer.set_magnification_methods_parameters({"VBBL": {"accuracy": 1e-6}})
    ratio = {"source_flux_ratio": model["flux_ratio"]} if "flux_ratio" in model else {}
    assert_magnifications(model, peer.get_magnification(t, **ratio), 1e-5 if lens["q"] else 1e-8)
    if ratio and not lens["q"]:
        apart = peer.get_magnification(t, separate=True)
        assert_magnifications(model | {"flux_ratio": None}, apart, 1e-8)


def pylima_paths(parameters, **options):
    event = pytest.importorskip("pyLIMA.event").Event()
    curve = np.column_stack([EPOCHS, np.ones((EPOCHS.size, 2))])
    telescope = pytest.importorskip("pyLIMA.telescopes").Telescope(
        lightcurve=curve,
        lightcurve_names=["time", "flux", "err_flux"],
        lightcurve_units=["JD", "W/m^2", "W/m^2"],
    )
    event.telescopes.append(telescope)
    peer = pytest.importorskip("pyLIMA.models.USBL_model").USBLmodel(event, **options)
    given = parameters | {"separation": STATIC["s"], "mass_ratio": STATIC["q"]}
    given |= {"t_center": T0, "u_center": STATIC["u0"]}
    values = [(STATIC | given).get(name, 1.0) for name in peer.model_dictionnary]
    return peer.sources_trajectory(telescope, peer.compute_pyLIMA_parameters(values), "photometry")


@pytest.mark.parametrize(("xi_para", "xi_perp", "inclination"), [(0.1, 0.2, 0.4), (-0.3, 0.1, -1)])
def test_xallarap_with_pylima(xi_para, xi_perp, inclination):
    theirs = {"xi_para": xi_para, "xi_perp": xi_perp, "xi_inclination": inclination}
    theirs |= {"xi_angular_velocity": 0.2, "xi_phase": 2.0, "xi_mass_ratio": 0.6}
    model = STATIC | {
        "xi_period": 2 * np.pi / 0.2,
        "xi_semi_major": np.hypot(xi_para, xi_perp) * 0.6 / 1.6,
        "xi_node": -np.arctan2(xi_perp, xi_para),
        "xi_inclination": np.pi / 2 - inclination,
        "xi_phase": 2.0,
        "t0_xi": T0 + 4,
        "q_source": 0.6,
    }
    assert_paths(model, pylima_paths(theirs, double_source=["Circular", T0 + 4])[:4], 1e-12)


def test_two_sources_with_pylima():
    theirs = pylima_paths({"delta_t0": 3.0, "delta_u0": -0.2}, double_source=["Static", 0])
    assert_paths(STATIC | {"t0_2": T0 + 3, "u0_2": STATIC["u0"] - 0.2}, theirs[:4], 1e-12)


@pytest.mark.parametrize(("ours", "theirs"), [("primary", "primary"), ("companion", "secondary")])
def test_origins_with_pylima(ours, theirs):
    assert_paths(STATIC | {"origin": ours}, pylima_paths({}, origin=[theirs, [0, 0]])[:2], 1e-12)


def test_the_origin_of_a_wide_companions_caustic_with_vbm():
    model = STATIC | {"s": 2.5}
    theirs, *path = new_vbm().BinaryLightCurveW(vbm_parameters(model)[:7], EPOCHS)
    assert_paths(model | {"origin": "companion_caustic"}, path, 1e-12)
    assert_magnifications(model | {"origin": "companion_caustic"}, theirs, 1e-5)


U1, U2, T2, FLUX_RATIO, TE, RHO = 0.1, -0.15, T0 + 6, 0.3, 50.0, 0.02
VBM_SOURCES = [np.log(TE), np.log(FLUX_RATIO), U1, U2, T0, T2, np.log(RHO)]
RHO_2 = RHO * FLUX_RATIO ** (0.9 / 4)
VELOCITIES = [(0.004, -0.01, 0.02), (-0.02, 0.003, -0.008)]


def from_vbm_xallarap(v1, v2, v3, alpha=0.0):
    q = FLUX_RATIO ** (1 / 4)
    f, v = q / (1 + q), v1 + 1j * v2
    r = (T0 - T2) * (1 / TE + v) + 1j * (U2 - U1)
    speed = 1 / TE + f * v
    turn = np.angle(speed)
    rate = np.hypot(abs(v), v3) / np.hypot(abs(r), (r * v.conjugate()).real / v3)
    plus, minus = -f * np.exp(-1j * turn) * (r + np.array([-1j, 1j]) * v / rate)
    return {
        "tE": 1 / abs(speed),
        "alpha": alpha + turn,
        "t0": T0 - U1 * np.sin(turn) / abs(speed),
        "u0": U1 * np.cos(turn),
        "t0_xi": T0,
        "xi_period": 2 * np.pi / rate,
        "xi_semi_major": (abs(plus) + abs(minus)) / 2,
        "xi_inclination": 2 * np.arctan(np.sqrt(abs(minus / plus))),
        "xi_node": (np.angle(plus) + np.angle(minus)) / 2,
        "xi_phase": (np.angle(plus) - np.angle(minus)) / 2,
        "q_source": q,
        "flux_ratio": FLUX_RATIO,
        "rho": RHO,
        "rho_2": RHO_2,
    }


def test_two_sources_with_vbm():
    theirs, *path = new_vbm().BinSourceExtLightCurve(VBM_SOURCES, EPOCHS)
    model = SINGLE | {"rho": RHO, "t0_2": T2, "u0_2": U2, "rho_2": RHO_2, "flux_ratio": FLUX_RATIO}
    assert_paths(model | {"source": 1}, path, 1e-12)
    assert_magnifications(model, theirs, 1e-5)


@pytest.mark.parametrize("velocity", VELOCITIES)
def test_xallarap_with_vbm(velocity, tmp_path):
    with barycentric_vbm(tmp_path) as peer:
        given = [*VBM_SOURCES, *PARALLAX.values(), *velocity]
        theirs, *paths = peer.BinSourceExtLightCurveXallarap(given, EPOCHS)
    model = SINGLE | from_vbm_xallarap(*velocity) | PARALLAX | {"parallax": observer("bjd_utc")}
    assert_paths(model, paths, 2e-8)
    assert_magnifications(model, theirs, 1e-5)


def test_xallarap_behind_an_orbiting_binary_with_vbms_paths():
    """It takes rho_2 from the lens's q, so each source is magnified here, where it puts them."""
    lens, peer = STATIC | ORBITS["circular"], new_vbm()
    given = [*vbm_parameters(lens), U2, T2, np.log(FLUX_RATIO), *VELOCITIES[0]]
    _, *paths, s = peer.BinSourceBinLensLightCurve(given, EPOCHS)
    model = lens | from_vbm_xallarap(*VELOCITIES[0], lens["alpha"]) | {"t0_kep": T0}
    assert_paths(model, paths, 1e-9)
    first, second = (
        np.vectorize(peer.BinaryMag2)(s, lens["q"], x, y, rho)
        for x, y, rho in ((*paths[:2], RHO), (*paths[2:], RHO_2))
    )
    assert_magnifications(model, (first + FLUX_RATIO * second) / (1 + FLUX_RATIO), 1e-5)


def on_the_sky(model, **keywords):
    seen = observer("bjd_utc")
    return aelens.astrometry(EPOCHS, **model | PARALLAX | SKY, parallax=seen, **TIGHT, **keywords)


@pytest.mark.parametrize("lens", [SINGLE, STATIC])
def test_the_sky_with_vbm(lens, tmp_path):
    with barycentric_vbm(tmp_path) as peer:
        if lens["q"]:
            given = [*vbm_parameters(lens | PARALLAX), *SKY.values()]
            theirs = peer.BinaryAstroLightCurve(given, EPOCHS)
        else:
            given = [lens["u0"], np.log(lens["tE"]), T0, *PARALLAX.values(), *SKY.values()]
            theirs = peer.PSPLAstroLightCurve(given, EPOCHS)
        blend = peer.CombineCentroids(theirs, 0.7)
    ours = on_the_sky(lens, lens_flux_ratio=lens["q"] ** 4, blend_ratio=0.7)
    assert_within("lens", [ours.lens_north, ours.lens_east], theirs[3:5], 2e-6)
    assert_within("images", [ours.images_north, ours.images_east], theirs[1:3], 2e-6)
    assert_within("blend", [ours.north, ours.east], blend, 2e-6)


def test_the_sky_of_an_orbiting_lens_with_vbm(tmp_path):
    """It keeps the lens's light at s(t0), so that is placed here from its own s(t)."""
    lens = STATIC | ORBITS["circular"]
    with barycentric_vbm(tmp_path) as peer:
        given = [*vbm_parameters(lens | PARALLAX), *SKY.values()]
        theirs = np.array(peer.BinaryAstroLightCurveOrbital(given, EPOCHS))
    ours = on_the_sky(lens, lens_flux_ratio=lens["q"] ** 4)
    assert_within("images", [ours.images_north, ours.images_east], theirs[1:3], 2e-6)
    centre = np.array(on_the_sky(lens, lens_flux_ratio=lens["q"])[4:6])
    expected = centre + (theirs[3:5] - centre) * theirs[-1] / lens["s"]
    assert_within("lens", [ours.lens_north, ours.lens_east], expected, 2e-6)


def test_the_sky_of_two_sources_with_vbms_paths(tmp_path):
    """It weighs them 1 to F, not A1 to F A2, so their images are placed here by the closed form."""
    with barycentric_vbm(tmp_path) as peer:
        given = [*VBM_SOURCES, *PARALLAX.values(), *VELOCITIES[0], *SKY.values()]
        theirs = np.array(peer.BinSourceAstroLightCurveXallarap(given, EPOCHS))
    model = SINGLE | from_vbm_xallarap(*VELOCITIES[0]) | {"rho": 0.0, "rho_2": 0.0}
    sources = theirs[5:9:2] + 1j * theirs[6:9:2]
    u = np.abs(sources)
    weights = [[1], [FLUX_RATIO]] * (u**2 + 2) / (u * np.sqrt(u**2 + 4))
    centroid = np.average(sources * (u**2 + 3) / (u**2 + 2), 0, weights)
    turn = np.arctan2(PARALLAX["piEE"], PARALLAX["piEN"]) - model["alpha"]
    expected = theirs[3] + 1j * theirs[4] + SKY["thetaE"] * np.exp(1j * turn) * centroid
    ours = on_the_sky(model)
    assert_within("images", ours.images_north + 1j * ours.images_east, expected, 2e-6)


def test_the_sky_from_a_satellite_with_vbm(tmp_path):
    """It leaves the satellite's offset out of the lens's position, so that is added here."""
    shutil.copy(VBM_DATA / "satellite1.txt", tmp_path)
    (tmp_path / "target.txt").write_text(TARGET + "\n")
    peer = new_vbm()
    peer.SetObjectCoordinates(str(tmp_path / "target.txt"), str(tmp_path))
    peer.satellite = 1
    given = [*vbm_parameters(STATIC | PARALLAX), *SKY.values()]
    theirs = np.array(peer.BinaryAstroLightCurve(given, EPOCHS))

    table = (tmp_path / "satellite1.txt").read_text().split("$$SOE")[1].split("$$EOE")[0]
    dates, ra, dec, distance = np.loadtxt(table.splitlines(), usecols=range(4), unpack=True)
    ra, dec = np.radians([ra, dec])
    bearing = erfa.pas(*TARGET_RADIANS, ra, dec)
    across = distance * np.sin(erfa.seps(*TARGET_RADIANS, ra, dec))
    offset = np.interp(EPOCHS + OFFSET, dates, across * np.exp(1j * bearing))
    shift = -(SKY["piS"] + SKY["thetaE"] * np.hypot(*PARALLAX.values())) * offset
    assert np.abs(shift).max() > 0.1

    seen = observer("hjd_utc", ephemeris=VBM_DATA / "satellite1.txt")
    model = STATIC | PARALLAX | SKY | {"lens_flux_ratio": STATIC["q"] ** 4}
    ours = aelens.astrometry(EPOCHS, **model, parallax=seen, **TIGHT)
    images, lens = theirs[1:5:2] + 1j * theirs[2:5:2] + shift
    assert_within("lens", ours.lens_north + 1j * ours.lens_east, lens, 2e-4)
    assert_within("images", ours.images_north + 1j * ours.images_east, images, 5e-4)


def centroid_of_roots(y, masses, places):
    """Of a point source, from the lens equation's polynomial."""
    factors = [Polynomial([-place, 1]) for place in places]
    below = math.prod(factors)
    above = np.conj(y) * below + sum(m * (below // f) for m, f in zip(masses, factors, strict=True))
    terms = [above - np.conj(place) * below for place in places]
    bent = sum(m * math.prod(terms[:k] + terms[k + 1 :]) for k, m in enumerate(masses))
    z = (Polynomial([-y, 1]) * math.prod(terms) - below * bent).roots()[:, None]
    z = z[np.abs(z[:, 0] - y - (masses / np.conj(z - places)).sum(1)) < 1e-4]
    weights = 1 / np.abs(1 - np.abs((masses / (z - places) ** 2).sum(1)) ** 2)
    return np.average(z[:, 0], weights=weights)


def test_the_sky_of_a_triple_lens_with_vbms_path(tmp_path):
    """It misplaces the lens's light, so all is placed here, about its centre of a binary."""
    lens = STATIC | {"rho": 0.0, "s2": 1.4, "q2": 0.3, "psi2": 2.0}
    with barycentric_vbm(tmp_path) as peer:
        given = [*vbm_parameters(STATIC | PARALLAX | {"q": 1.0}), *SKY.values()]
        theirs = np.array(peer.BinaryAstroLightCurve(given, EPOCHS))  # whose masses shine alike
    centre, sources = theirs[3:7:2] + 1j * theirs[4:7:2]
    s, q = lens["s"], lens["q"]
    places = np.array([0, s, lens["s2"] * np.exp(1j * lens["psi2"])]) - s * q / (1 + q)
    masses = np.array([1, q, lens["q2"]]) / (1 + q + lens["q2"])
    centroids = np.array([centroid_of_roots(y, masses, places) for y in sources])
    turn = np.arctan2(PARALLAX["piEE"], PARALLAX["piEN"]) - lens["alpha"]
    scale = SKY["thetaE"] * np.exp(1j * turn)
    ours = on_the_sky(lens, lens_flux_ratio=0.25)
    light = centre + scale * np.average(places, weights=[1, 0.25, 0])
    images = centre + scale * centroids
    assert_within("lens", ours.lens_north + 1j * ours.lens_east, light, 2e-6)
    assert_within("images", ours.images_north + 1j * ours.images_east, images, 2e-6)
