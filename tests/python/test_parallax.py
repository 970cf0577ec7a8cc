import pickle

import numpy as np
import pytest
from checks import assert_close
from numpy.testing import assert_array_equal

import aelens
from aelens import Ephemeris, Parallax

T0 = 2457200.0
T = T0 + np.linspace(-20, 20, 9)
FRAME = {"t0_par": T0, "time_scale": "jd_tdb"}
# At this target east is +y and north is +z.
TARGET = {"ra": 0.0, "dec": 0.0}
DATES = T0 + np.linspace(-30, 30, 4)


def satellite_at(t):
    return np.array([0.1, 0.5, -0.3]) + np.outer(t - T0, [0.0, 0.002, 0.001])


def horizons_file(folder, positions=None, body="Earth (399)"):
    positions = satellite_at(DATES) if positions is None else positions
    rows = [
        f"{t:.9f}, A.D. 2015-Jun-26 12:00:00.0000, {x:.15E}, {y:.15E}, {z:.15E},"
        for t, (x, y, z) in zip(DATES, positions, strict=True)
    ]
    header = [
        f"Center body name: {body}",
        "Center-site name: BODY CENTER",
        "Output units    : AU-D",
        "Reference frame : ICRF",
        "JDTDB, Calendar Date (TDB), X, Y, Z,",
        "*" * 40,
    ]
    path = folder / "satellite.txt"
    path.write_text("\n".join([*header, "$$SOE", *rows, "$$EOE", ""]))
    return path


def test_annual_offsets_at_the_ecliptic_pole_follow_the_earths_fall():
    parallax = Parallax([T0, T0 + 5], **FRAME, coordinates="18:00:00 +66:33:38.6")
    sun_gravity, distance = 2.959e-4, 1.0165  # au^3/day^2; au in late June
    fall = sun_gravity / distance**2 * 5**2 / 2
    assert_close(np.hypot(parallax.north, parallax.east), [0, fall], 0.01, 1e-12)


def test_ways_to_write_the_target_and_the_dates_agree():
    expected = Parallax(T, **FRAME, ra=np.radians(270), dec=np.radians(-30))
    truncated = {"t0_par": T0 - 2450000, "time_offset": 2450000, "time_scale": "jd_tdb"}
    parallax = Parallax(T - 2450000, **truncated, coordinates="18:00:00 -30:00:00")
    assert_close((parallax.north, parallax.east), (expected.north, expected.east), 0, 1e-12)


def test_a_satellite_from_positions_an_ephemeris_or_a_file(tmp_path):
    ground = Parallax(T, **FRAME, **TARGET)
    ephemeris = Ephemeris(DATES, satellite_at(DATES), time_scale="jd_tdb")
    path = horizons_file(tmp_path)
    assert ephemeris.span == Ephemeris.read(path).span == (DATES[0], DATES[-1])
    _, y, z = satellite_at(T).T
    copies = pickle.loads(pickle.dumps([ephemeris, Ephemeris.read(path)]))
    observers = [{"ephemeris": source} for source in (ephemeris, path, str(path), *copies)]
    for observer in [{"positions": satellite_at(T)}, *observers]:
        space = Parallax(T, **FRAME, **TARGET, **observer)
        assert_close((space.north - ground.north, space.east - ground.east), (-z, -y), 1e-8)


def test_a_long_data_set_matches_its_parts():
    t = T0 + np.linspace(-20, 20, 1100)
    whole, tail = (
        Parallax(part, **FRAME, **TARGET, positions=satellite_at(part)) for part in (t, t[-5:])
    )
    assert_close(whole.north[-5:], tail.north, 1e-9)


def test_a_light_curve_uses_the_offsets(model):
    parallax = Parallax(T, **FRAME, coordinates="269.27 -30.38")
    model.update(t0=T0, piEN=0.3, piEE=-0.5, parallax=parallax)
    tau = (T - T0) / model["tE"] + 0.3 * parallax.north - 0.5 * parallax.east
    beta = model["u0"] + 0.3 * parallax.east + 0.5 * parallax.north
    source = -(tau + 1j * beta) * np.exp(1j * model["alpha"])
    expected = aelens.magnification(model["s"], model["q"], source.real, source.imag, model["rho"])
    assert_close(aelens.light_curve(T, **model), expected, 2e-4)
    assert_close(aelens.trajectory(T.tolist(), **model)[:2], (source.real, source.imag), 0, 1e-13)


def test_parallax_is_never_ignored_or_applied_to_other_epochs(model):
    t = T.copy()
    parallax = Parallax(t, **FRAME, **TARGET)
    with pytest.raises(ValueError, match="piEN"):
        aelens.light_curve(t, **model, piEN=0.1)
    with pytest.raises(TypeError, match="parallax"):
        aelens.light_curve(t, **model, parallax=(0.1, 0.2))
    t[3] += 1
    assert_array_equal(parallax.t, T)
    for other in (t, T[1:]):
        with pytest.raises(ValueError, match="other epochs"):
            aelens.light_curve(other, **model, piEN=0.1, parallax=parallax)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"t": T - 2450000, "t0_par": T0 - 2450000}, "time_offset"),
        ({"t": [T0, np.nan]}, r"at index 1"),
        ({"time_scale": "hjd"}, "time_scale must be one of .*'hjd_utc'"),
        ({"ra": 269.27}, "^ra must be set, in radians"),
        ({"dec": None}, "both ra and dec"),
        ({"coordinates": "269.27 -30.38"}, "either coordinates"),
        ({"coordinates": "the bulge", "ra": None, "dec": None}, "coordinates"),
        ({"positions": satellite_at(T).T}, r"positions must have the shape \(9, 3\)"),
    ],
)
def test_bad_input_is_named(change, cause):
    with pytest.raises(ValueError, match=cause):
        Parallax(**{"t": T, **FRAME, **TARGET, **change})


def test_faults_of_an_ephemeris(tmp_path):
    path = horizons_file(tmp_path)
    with pytest.raises(ValueError, match="ephemeris"):
        Parallax(T + 100, **FRAME, **TARGET, ephemeris=path)
    path.write_text(path.read_text().replace(f"{DATES[1]:.9f}", "soon"))
    with pytest.raises(ValueError, match=r"satellite\.txt:9: "):
        Ephemeris.read(path)
    with pytest.raises(FileNotFoundError):
        Ephemeris.read(tmp_path / "missing")


def earth_at(t, center="barycentric"):
    erfa = pytest.importorskip("erfa")
    return erfa.epv00(t, 0)[center == "barycentric"]["p"]


def write_rows(path, header, t, positions):
    np.savetxt(path, np.column_stack([t, positions]), header=header)
    return path


def assert_same_satellite(ephemeris):
    expected = Parallax(T, **FRAME, **TARGET, positions=satellite_at(T))
    actual = Parallax(T, **FRAME, **TARGET, ephemeris=pickle.loads(pickle.dumps(ephemeris)))
    assert_close((actual.north, actual.east), (expected.north, expected.east), 0, 1e-10)


def test_plain_rows_are_read_as_the_command_reads_them(tmp_path):
    path = tmp_path / "xyz"
    positions = satellite_at(DATES)
    assert_same_satellite(Ephemeris.read(write_rows(path, "", DATES, positions)))
    write_rows(
        path, "Barycentric Julian date\nBJD z_km y_km x_km", DATES, positions[:, ::-1] * 149597870.7
    )
    assert_same_satellite(Ephemeris.read(path))
    write_rows(path, "", DATES, positions[:, ::-1])
    assert_same_satellite(Ephemeris.read(path, columns=[1, 4, 3, 2]))


@pytest.mark.parametrize(
    ("center", "body"),
    [("barycentric", "Solar System Barycenter (0)"), ("heliocentric", "Sun (10)")],
)
def test_positions_about_another_center(tmp_path, center, body):
    positions = satellite_at(DATES) + earth_at(DATES, center)
    assert_same_satellite(Ephemeris(DATES, positions, time_scale="jd_tdb", center=center))
    assert_same_satellite(
        Ephemeris.read(write_rows(tmp_path / "xyz", center, DATES, positions), center=center)
    )
    path = horizons_file(tmp_path, positions, body)
    assert_same_satellite(Ephemeris.read(path))
    with pytest.raises(ValueError, match="not about the center"):
        Ephemeris.read(path, center="geocentric")


def test_a_center_given_by_its_code_is_followed(tmp_path):
    header = "Target: -79 (Center: 500@0, frame: ICRF)\nColumns: BJD_TDB, X [AU], Y [AU], Z [AU]"
    path = write_rows(tmp_path / "xyz", header, DATES, satellite_at(DATES) + earth_at(DATES))
    with pytest.warns(UserWarning, match="xyz:1: .* barycentric"):
        ephemeris = Ephemeris.read(path)
    assert_same_satellite(ephemeris)


def test_rows_that_cannot_be_geocentric_are_named(tmp_path):
    t = T0 + np.arange(-30.0, 31, 3)
    at_l2, trailing = 1.01 * earth_at(t), earth_at(t - 80)
    angles = np.column_stack([268 + 0.6 * (t - T0), -20 + 0 * t, 1.4 + 0 * t])
    tilt = np.radians(23.44)
    to_ecliptic = [
        [1, 0, 0],
        [0, np.cos(tilt), -np.sin(tilt)],
        [0, np.sin(tilt), np.cos(tilt)],
    ]
    for header, positions, center, cause in [
        ("", at_l2, "auto", "not geocentric"),
        ("", trailing, "auto", "not geocentric"),
        ("barycentric, in au", satellite_at(t), "auto", "xyz:1: .* barycentric"),
        ("Center: 500@0", satellite_at(t), "geocentric", "barycentric, not geocentric"),
        ("", at_l2 - earth_at(t), "barycentric", "not about the center"),
        ("", at_l2 @ to_ecliptic, "barycentric", "ecliptic"),
        ("", trailing @ to_ecliptic, "barycentric", "ecliptic"),
        ("ecliptic of J2000", satellite_at(t), "auto", "ecliptic"),
        ("", angles, "auto", "RA, Dec and range"),
        ("JD RA Dec range", satellite_at(t), "auto", "RA, Dec and range"),
    ]:
        with pytest.raises(ValueError, match=cause):
            Ephemeris.read(write_rows(tmp_path / "xyz", header, t, positions), center=center)
    for positions in (at_l2, trailing):
        Ephemeris.read(write_rows(tmp_path / "xyz", "", t, positions - earth_at(t)))
        with pytest.warns(UserWarning, match="not geocentric"):
            Ephemeris(t, positions, time_scale="jd_tdb")
    with pytest.warns(UserWarning, match="RA, Dec and range"):
        Parallax(t, **FRAME, **TARGET, positions=angles)


def test_values_with_units_are_converted():
    u = pytest.importorskip("astropy.units")
    positions = (satellite_at(DATES) * u.au).to(u.km)
    assert_same_satellite(Ephemeris(DATES * 24 * u.h, positions, time_scale="jd_tdb"))
    expected = Parallax(T, **FRAME, coordinates="270 -30")
    frame = {"t0_par": 24 * (T0 - 2450000) * u.h, "time_offset": 2450000 * u.d}
    actual = Parallax(
        (T - 2450000) * 24 * u.h, **frame, time_scale="jd_tdb", ra=270 * u.deg, dec=-30 * u.deg
    )
    assert_close((actual.north, actual.east), (expected.north, expected.east), 0, 1e-10)


def test_a_truncated_t0_is_refused():
    parallax = Parallax(T, **TARGET, **FRAME)
    model = {"s": 1.0, "q": 0.1, "rho": 0.0, "u0": 0.1, "tE": 20.0, "alpha": 1.0, "piEN": 0.1}
    with pytest.raises(ValueError, match=r"t0 = 7200.0 .* same zero point"):
        aelens.light_curve(T, **model, t0=T0 - 2450000, parallax=parallax)
