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
