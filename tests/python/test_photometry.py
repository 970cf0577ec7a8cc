import warnings

import numpy as np
import pytest
from checks import assert_close

import aelens


def test_a_table_follows_its_header(tmp_path):
    path = tmp_path / "données.csv"
    path.write_text("y;x;note\r\n1;2D0;a\r\n3;4;b\r\n", encoding="utf-16")
    assert aelens.read_table(path, "x y").tolist() == [[2, 4], [1, 3]]


def test_faults_of_a_file(tmp_path):
    path = tmp_path / "data.txt"
    with pytest.raises(FileNotFoundError):
        aelens.read_table(path, "x y")
    with pytest.raises(IsADirectoryError):
        aelens.read_photometry(tmp_path, "mag")
    path.write_text("1 2 3\n4 5 6\n7 eight 9\n")
    with pytest.raises(ValueError, match=r"data\.txt:3: "):
        aelens.read_table(path, "x y")
    path.write_text("1 2 3\n4 5 -6\n")
    with pytest.raises(ValueError, match=r"data\.txt:2: "):
        aelens.read_photometry(path, "flux")
    with pytest.raises(ValueError, match="kind must be one of 'mag', 'flux'"):
        aelens.read_photometry(path, "counts")
    with pytest.raises(ValueError, match="columns"):
        aelens.read_table(path, "")


def test_a_title_with_digits_is_not_dropped_in_silence(tmp_path):
    path = tmp_path / "data.txt"
    path.write_text("Night 12 of 30\n1 2\n")
    with pytest.warns(UserWarning, match=r"data\.txt:1: "):
        assert aelens.read_table(path, "x y").tolist() == [[1], [2]]


def test_magnitudes_become_flux(tmp_path):
    path = tmp_path / "data.txt"
    path.write_text("5 22 0.1\n6 17 0.1\n")
    expected = np.outer([1, 0.04 * np.log(10)], [1, 100])
    assert_close(aelens.mag_to_flux([22, 17], 0.1), expected, 1e-14)
    assert_close(aelens.read_photometry(path, "mag"), [[5, 6], *expected], 1e-14)
    assert aelens.read_photometry(path, "flux").flux.tolist() == [22, 17]
    assert type(aelens.mag_to_flux(22, 0.1)[0]) is float
    with pytest.raises(ValueError, match=r"^mag_error "):
        aelens.mag_to_flux(22, 0)


COLUMNS = {
    "field": ["BLG 501"] * 4,
    "I_err": [0.015, 0.016, 0.017, 0.018],
    "I": [17.947, 17.636, 16.372, 16.339],
    "HJD": [9300.12345, 9306.34045, 9312.55745, 9318.77445],
}
EXPECTED = np.array([COLUMNS["HJD"], *aelens.mag_to_flux(COLUMNS["I"], COLUMNS["I_err"])])


@pytest.fixture
def table():
    units = {"HJD": "d", "I": "mag", "I_err": "mag"}
    table = pytest.importorskip("astropy.table").Table(COLUMNS, units=units)
    table["I_err"] = table["I_err"].quantity.to("mmag")
    return table


@pytest.mark.parametrize("form", ["ecsv", "ipac", "mrt"])
def test_files_that_astropy_writes_with_units(tmp_path, table, form):
    table.write(tmp_path / "table", format=f"ascii.{form}")
    assert_close(aelens.read_photometry(tmp_path / "table", "mag"), EXPECTED, 1e-13)


@pytest.mark.parametrize("separator", [",", "\t", " ", ";"])
def test_files_that_pandas_writes(tmp_path, separator):
    frame = pytest.importorskip("pandas").DataFrame(COLUMNS)
    frame.to_csv(tmp_path / "table", sep=separator, decimal="," if separator == ";" else ".")
    assert_close(aelens.read_photometry(tmp_path / "table", "mag"), EXPECTED, 0)


def test_tables_in_memory(table):
    frame = pytest.importorskip("pandas").DataFrame(COLUMNS)
    quantities = pytest.importorskip("astropy.table").QTable(table)
    quantities["HJD"] = pytest.importorskip("astropy.time").Time(COLUMNS["HJD"], format="mjd")
    for source in (table, quantities, frame, frame.set_index("HJD"), frame.to_records(), COLUMNS):
        assert_close(aelens.read_photometry(source, "mag"), EXPECTED, 1e-13)
    assert_close(aelens.read_table(frame, "t", select=[4]), EXPECTED[:1], 0)
    with pytest.raises(ValueError, match=r"^<table>: .* \(I, in mag\) holds magnitudes"):
        aelens.read_photometry(table, "flux")
    with pytest.raises(TypeError, match="named columns"):
        aelens.read_photometry(EXPECTED, "flux")


def test_masked_rows_are_refused_or_skipped(table):
    table["I"] = np.ma.array(COLUMNS["I"], mask=[0, 1, 1, 0])
    with pytest.raises(ValueError, match=r"^<table>, row 1: .*skip_bad_rows"):
        aelens.read_photometry(table, "mag")
    with pytest.warns(UserWarning, match="skipped 2 bad rows of 4, on rows 1-2"):
        data = aelens.read_photometry(table, "mag", skip_bad_rows=True)
    assert_close(data, EXPECTED[:, ::3], 1e-13)


def test_columns_and_filters_are_chosen():
    table = dict(zip("abcd", COLUMNS.values(), strict=True)) | {"band": list("IVIV")}
    choice = {"columns": ["d", 3, "b"]}
    with pytest.warns(UserWarning, match=r"several filters \(I, V\)"):
        aelens.read_photometry(table, "mag", **choice)
    for rows in ("V", {"band": "V", 1: "BLG 501"}):
        assert_close(
            aelens.read_photometry(table, "mag", **choice, filter=rows), EXPECTED[:, 1::2], 0
        )


def test_every_skipped_line_is_listed(tmp_path):
    path = tmp_path / "a\x1b[2J"
    path.write_text("9300.5 17 0.1\n9301.5 99.999 9.999\n" * 1000)
    with pytest.warns(UserWarning, match=r"a\?\[2J: skipped 1000 .* lines 2, 4, .* 1998, 2000 "):
        assert aelens.read_photometry(path, "mag", skip_bad_rows=True).t.size == 1000


def test_the_shared_examples(shared):
    clean = aelens.read_photometry(shared / "inputs/clean.dat", "mag")
    remedies = {"time_last_bare.dat": {"columns": "3,1,2"}, "two_filters.csv": {"filter": "r"}}
    rows = (shared / "inputs/expected.tsv").read_text().splitlines()[1:]
    for name, kind, outcome in map(str.split, rows):
        path = shared / "inputs" / name
        if outcome == "same" or name == "millimag.ecsv":
            assert_close(aelens.read_photometry(path, kind), clean, 0)
            continue
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            with pytest.raises((ValueError, UserWarning), match=name):
                aelens.read_photometry(path, kind)
            warnings.filterwarnings("ignore", ".*skipped 1 bad row")
            remedy = remedies.get(name, {"skip_bad_rows": True})
            data = aelens.read_photometry(path, "flux" if "flux" in name else kind, **remedy)
        assert_close(data, clean, 1e-5)


def test_values_with_units_are_converted():
    u = pytest.importorskip("astropy.units")
    assert_close(aelens.mag_to_flux(17 * u.mag, 15 * u.mmag), aelens.mag_to_flux(17, 0.015), 1e-14)
    magnification, flux = [1, 2, 4], np.array([3.0, 5, 8])
    fit = aelens.fit_fluxes(magnification, flux * u.mJy, 100 * u.uJy)
    assert_close(fit[:3], aelens.fit_fluxes(magnification, flux, 0.1)[:3], 1e-13)
    with pytest.raises(ValueError, match="flux is in mag"):
        aelens.fit_fluxes(magnification, flux * u.mag, 0.1 * u.mag)
    with pytest.raises(ValueError, match=r"^flux_error "):
        aelens.fit_fluxes(magnification, flux * u.mJy, 1 * u.percent)


def test_the_flux_fit_is_weighted_least_squares():
    magnification, flux, error = np.random.default_rng(1).uniform(1, 5, (3, 40))
    (source, blend), (chi2,), *_ = np.polyfit(magnification, flux, 1, w=1 / error, full=True)
    fit = aelens.fit_fluxes(magnification, flux, error)
    assert_close(fit[:3], (source, blend, chi2), 1e-10)
    assert_close(fit.residuals, (flux - source * magnification - blend) / error, 0, 1e-10)


def test_faults_of_a_flux_fit():
    with pytest.warns(RuntimeWarning, match="constant"):
        assert_close(aelens.fit_fluxes(2, [3, 5], 1)[:3], (2, 0, 2), 1e-14)
    with pytest.raises(ValueError, match=r"^flux_error "):
        aelens.fit_fluxes([1, 2], [3, 5], [1, 0])
    with pytest.raises(ValueError, match=r"magnification \(3,\), flux \(2,\)"):
        aelens.fit_fluxes([1, 2, 3], [3, 5], 1)
    with pytest.raises(ValueError, match="one-dimensional"):
        aelens.fit_fluxes([[1], [2]], [3, 5], 1)


def test_chi2_of_a_real_event(shared):
    header = (shared / "reference/curves/ob05390.tsv").read_text().splitlines()[0]
    model = {name: float(value) for name, value in (w.split("=") for w in header.split()[1:])}
    chi2 = 0
    for path in (shared / "events/ob05390").iterdir():
        t, flux, error = aelens.read_photometry(path, "mag")
        chi2 += aelens.fit_fluxes(aelens.light_curve(t, **model, rel_tol=1e-6), flux, error).chi2
    assert abs(chi2 - 562.100) <= 0.01
