"""Observatories, against astropy with the table of the Earth's rotation that it carries."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from aelens import Ephemeris, Parallax

coordinates = pytest.importorskip("astropy.coordinates")
time = pytest.importorskip("astropy.time")
units = pytest.importorskip("astropy.units")
iers = pytest.importorskip("astropy.utils.iers")

RA, DEC = 4.7, -0.53
SETUP = {"ra": RA, "dec": DEC, "t0_par": 2457000.0, "time_scale": "jd_utc"}
T = np.array([2457000.1, 2457000.4])


@pytest.fixture(autouse=True)
def measured_rotation(offline_astropy):
    with iers.earth_orientation_table.set(iers.IERS_B.open()):
        yield


@pytest.mark.parametrize("scale", ["jd_utc", "jd_tdb", "hjd_utc", "bjd_tdb"])
@pytest.mark.parametrize("site", [(-70.804, -30.167, 2167), (149.06, -31.27, 1165), (300, 0, 0)])
def test_a_site_is_where_astropy_puts_it(site, scale):
    place = coordinates.EarthLocation.from_geodetic(*site)
    dates = np.random.default_rng(1).uniform(2447000, 2460000, 40)  # 1987 to 2023
    seen = time.Time(dates, format="jd", scale="utc", location=place)
    kind, clock = scale.split("_")
    stamps = getattr(seen, clock)
    if kind != "jd":
        target = coordinates.SkyCoord(RA, DEC, unit="rad")
        center = "heliocentric" if kind == "hjd" else "barycentric"
        stamps = stamps + seen.light_travel_time(target, center)
    setup = SETUP | {"time_scale": scale}
    rows = place.get_gcrs_posvel(seen)[0].xyz.to_value(units.au).T
    expected, found = Parallax(stamps.jd, **setup), Parallax(stamps.jd, **setup, site=place)
    east = np.array([-np.sin(RA), np.cos(RA), 0])
    north = np.array([-np.sin(DEC) * np.cos(RA), -np.sin(DEC) * np.sin(RA), np.cos(DEC)])
    astray = np.hypot(
        found.north - expected.north + rows @ north, found.east - expected.east + rows @ east
    )
    print(f" {astray.max() * units.au.to('m'):.0f} m")
    # The Earth turns by 465 m in each second of UT1 - UTC, which aelens leaves out.
    assert (astray * units.au.to("m") < 30 + 465 * abs(seen.delta_ut1_utc)).all()


def test_every_form_of_a_site_is_the_same():
    expected = Parallax(T, **SETUP, site="-70.5 -30.25 2000")
    for site in (
        "-70:30:00, -30:15:00, 2000",
        np.array([*np.radians([289.5, -30.25]), 2000]),
        (-70.5 * units.deg, -30.25 * units.deg, 2 * units.km),
        coordinates.EarthLocation.from_geodetic(-70.5, -30.25, 2000),
    ):
        assert_allclose(Parallax(T, **SETUP, site=site).east, expected.east, 0, 1e-15, False)
    assert_array_equal(pickle.loads(pickle.dumps(expected)).east, expected.east)


@pytest.mark.parametrize(
    ("keywords", "error", "message"),
    [
        ({"site": (-70.8, -30.2, 2167)}, ValueError, "longitude must be within 2 pi radians"),
        ({"site": (np.nan, np.nan, 0)}, ValueError, "longitude"),
        ({"site": (-0.5, 2.6, 1165)}, ValueError, "latitude"),
        ({"site": (0, 0, 6378 * units.km)}, ValueError, "height"),
        ({"site": (0, 0)}, ValueError, "a longitude, a latitude and a height"),
        ({"site": "Cerro Tololo"}, ValueError, "a site is written as"),
        ({"site": 807}, TypeError, "site must be"),
        ({"site": "0 0 0", "positions": np.ones((2, 3))}, ValueError, "not both"),
        (
            {"site": "0 0 0", "ephemeris": Ephemeris(T, np.eye(2, 3) / 1e4, time_scale="jd_tdb")},
            ValueError,
            "not both",
        ),
    ],
)
def test_a_wrong_site_is_refused(keywords, error, message):
    with pytest.raises(error, match=message):
        Parallax(T, **SETUP, **keywords)
