"""The targets and tables that VBMicrolensing takes."""

import pickle
from math import log
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import aelens
from aelens.vbm import CompatibilityWarning

DATA = Path(pytest.importorskip("VBMicrolensing").__file__).parent / "data"
TARGET = "17:57:05 -30:22:59"
EPOCHS = np.linspace(7140, 7260, 21).tolist()


def path_of_source(vbm, epochs=EPOCHS):
    return np.array(vbm.PSPLLightCurveParallax([0.1, log(50), 7200.3, 0.12, -0.16], epochs)[1:])


def assert_same_path(ours, theirs, error):
    assert_allclose(path_of_source(ours), path_of_source(theirs), 0, error, equal_nan=False)


def rows_of(name):
    return (DATA / name).read_text().partition("$$SOE\n")[2].partition("$$EOE")[0]


def use_satellite(vbm, folder, table):
    (folder / "satellite1.txt").write_text(table, newline="")
    (folder / "target.txt").write_text(f"{TARGET} J2000\n")
    vbm.SetObjectCoordinates(str(folder / "target.txt"), str(folder))
    vbm.satellite = 1


@pytest.mark.parametrize("rest", [" J2000", "J2000.0", " (J2000)", "\tICRS\r", " # OB151212"])
def test_words_may_follow_the_coordinates(both, rest):
    for vbm in both:
        vbm.SetObjectCoordinates(TARGET + rest)
    assert_same_path(*both, 2e-5)


def test_the_year_in_an_events_name_is_no_equinox(both):
    for vbm in both:
        vbm.SetObjectCoordinates(TARGET + " OGLE-2005-BLG-390")
    assert_same_path(*both, 2e-5)


def test_a_frame_may_follow_degrees(both):
    both[0].SetObjectCoordinates("269.270833 -30.383056 J2000")
    both[1].SetObjectCoordinates(TARGET)
    assert_same_path(*both, 2e-5)


@pytest.mark.parametrize("rest", [" B1950", " J2015.5", ",5"])
def test_ignored_words_that_matter_get_a_warning(ours, rest):
    with pytest.warns(CompatibilityWarning, match="is ignored"):
        ours.SetObjectCoordinates(TARGET + rest)


@pytest.mark.parametrize(
    "form", ["$$SOE\n{}$$EOE\n", "$$SOE\n{}", "Spitzer\nJD RA Dec delta deldot\n$$SOE\n{}$$EOE"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_satellite_needs_no_header(both, tmp_path, form, newline):
    for vbm in both:
        use_satellite(vbm, tmp_path, form.format(rows_of("satellite1.txt")).replace("\n", newline))
    assert_same_path(*both, 4e-5)


def test_a_satellites_faults_are_named(ours, tmp_path):
    whole = (DATA / "satellite1.txt").read_text()
    with pytest.warns(CompatibilityWarning, match="as VBMicrolensing reads them"):
        use_satellite(ours, tmp_path, whole.partition("$$EOE")[0])
    with pytest.raises(ValueError, match=r"satellite1\.txt"):
        use_satellite(ours, tmp_path, whole.replace("name: Earth (399)", "name: Mars (499)"))
    folder = tmp_path / "a\x1b[2Jb"
    folder.mkdir()
    with pytest.raises(ValueError, match=r"a\\x1b\[2Jb/satellite1\.txt:3: a row must hold"):
        use_satellite(ours, folder, "$$SOE\n2457000.5 10 20 1 0\n2457001.5 10 20 1\n")


def test_a_folder_that_is_missing_holds_no_satellite(ours, tmp_path):
    ours.SetObjectCoordinates(DATA / "OB151212coords.txt", tmp_path / "absent")
    assert ours.nsat == 0


@pytest.fixture
def sun_from_l2(tmp_path):
    rows = np.loadtxt(rows_of("SunEphemeris.txt").splitlines()[9000:9400])
    rows[:, 3] *= 1.01
    path = tmp_path / "SunEphemeris.txt"
    np.savetxt(path, rows, header="$$SOE", footer="$$EOE", comments="")
    return str(path)


def test_a_sun_table_of_ones_own_is_followed(both, sun_from_l2, tmp_path):
    ours, theirs = both
    theirs.LoadSunTable(sun_from_l2)
    with pytest.warns(CompatibilityWarning, match="the observer follows it"):
        ours.LoadSunTable(sun_from_l2)
    for vbm in both:
        vbm.SetObjectCoordinates(TARGET)
    assert_same_path(pickle.loads(pickle.dumps(ours)), theirs, 1e-8)
    with pytest.raises(ValueError, match="lacks the epoch or t0_par 8000"):
        path_of_source(ours, [8000.0])
    for vbm in both:
        use_satellite(vbm, tmp_path, (DATA / "satellite1.txt").read_text())
    assert_same_path(ours, theirs, 4e-5)


def test_a_sun_table_for_all_objects(both, sun_from_l2):
    for vbm in both:
        vbm.SetObjectCoordinates(TARGET)
    try:
        with pytest.warns(CompatibilityWarning, match="the observer follows it"):
            aelens.vbm.VBMicrolensing.SetSuntablefile(sun_from_l2)
        assert_same_path(*both, 1e-8)
    finally:
        aelens.vbm.VBMicrolensing.SetSuntablefile(DATA / "SunEphemeris.txt")


def test_only_the_content_makes_a_table_the_usual_one(ours, tmp_path):
    ours.SetObjectCoordinates(TARGET)
    expected = path_of_source(ours)
    (tmp_path / "copy.txt").write_text("$$SOE\n" + rows_of("SunEphemeris.txt"), newline="\r\n")
    ours.LoadSunTable(tmp_path / "copy.txt")
    (tmp_path / "SunEphemeris.txt").write_text("no table")
    with pytest.warns(CompatibilityWarning, match="not used"):
        ours.LoadSunTable(tmp_path / "SunEphemeris.txt")
    assert np.array_equal(path_of_source(ours), expected)
