"""Whatever has a unit is converted or refused."""

import subprocess
import sys

import astropy.units as u
import numpy as np
import pint
import pytest
from astropy.coordinates import Angle
from astropy.table import Column, MaskedColumn
from astropy.time import Time, TimeDelta
from astropy.utils.masked import Masked
from checks import assert_close
from planet import QUICK, START, TRUTH, data_sets

import aelens
from aelens.vbm import VBMicrolensing

PINT = pint.UnitRegistry()
JUPITER = 1 * u.Mjup / (0.5 * u.Msun)


class Labelled(float):
    """A float with a unit, and no way to convert it."""

    unit = "percent"


@pytest.mark.parametrize("q", [JUPITER, [JUPITER], [[JUPITER]], [1] * JUPITER, [[1] * JUPITER]])
def test_a_ratio_of_masses_keeps_its_scale(q):
    assert_close(aelens.magnification(1.1, q, 0, 0.01, 0.01), 129.996, 1e-4)


@pytest.mark.parametrize("percent", [u.percent, PINT.percent])
def test_scalars_are_converted_on_every_route(percent):
    plain = (1.1, 0.1, 0.02, 0.03, 0.01)
    s, q, x, y, rho = given = [100 * value * percent for value in plain]
    expected = aelens.magnification(*plain, u1=0.5)
    lens, u1 = aelens.Lens(s, q), 50 * percent
    assert_close([lens.s, lens.q], plain[:2], 1e-15)
    assert_close(aelens.magnification(*given, u1=u1), expected, 1e-9)
    assert_close(lens.magnification(x, y, rho, u1=u1), expected, 1e-9)
    assert_close(aelens.magnification(*given, bands=aelens.Darkening(u1=u1)), expected, 1e-9)
    assert_close(lens.images(x, y).x, aelens.images(*plain[:4]).x, 1e-9)
    assert_close(aelens.roots([-50, 100] * percent), [0.5], 1e-15)


HOURS = {
    "quantity": lambda hours: hours * u.hour,
    "scalars": lambda hours: [hour * u.hour for hour in hours],
    "objects": lambda hours: np.fromiter((hour * u.hour for hour in hours), object),
    "column": lambda hours: Column(hours, unit="h"),
    "masked column": lambda hours: MaskedColumn(hours, unit="h"),
    "masked quantity": lambda hours: Masked(hours * u.hour),
    "time delta": lambda hours: TimeDelta(hours * u.hour),
    "ratio": lambda hours: hours * u.hour / u.day,
    "pint": lambda hours: hours * PINT.hour,
    "pint scalars": lambda hours: tuple(hours * PINT.hour),
    "label that astropy lacks": lambda hours: Column(hours / 24, unit="days"),
    "column with no unit": lambda hours: Column(hours / 24),
}


@pytest.mark.parametrize("form", HOURS)
def test_epochs_in_hours(form, model, epochs):
    expected = aelens.light_curve(epochs, **model)
    assert_close(aelens.light_curve(HOURS[form](24 * epochs), **model), expected, 1e-9)


def test_each_parameter_has_its_own_unit(model, epochs):
    rates = {"orbit": "circular", "ds_dt": 0.002, "dalpha_dt": np.radians(0.1), "dsz_dt": 0.001}
    expected, jacobian = aelens.light_curve(epochs, **model, **rates, t0_kep=98, jacobian=True)
    given = model | rates | {"t0": 2400 * u.hour, "tE": TimeDelta(480 * u.hour)}
    given |= {"alpha": Angle(np.degrees(1.0), "deg"), "t0_kep": 14 * PINT.week}
    given |= {"ds_dt": 0.7305 / u.yr, "dalpha_dt": 36.525 * u.deg / u.yr, "dsz_dt": 0.007 / u.wk}
    values, derivatives = aelens.light_curve(epochs, **given, jacobian=True)
    assert_close(values, expected, 1e-9)
    assert_close(derivatives.stack(["tE", "u1"]), jacobian.stack(["tE", "u1"]), 1e-6, 1e-9)


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"t": [1, 2] * u.m}, ValueError, "t must be in days.*'m'"),
        ({"t": [1, 2] * PINT.degree}, ValueError, "t must be in days.*'degree'"),
        ({"t": Column([1.0], unit="fortnights")}, ValueError, "t must be in days.*fortnights"),
        ({"t": Time([2457000.5], format="jd")}, TypeError, r"t is a Time.*\.jd"),
        ({"t0": Time(2457000.5, format="jd")}, TypeError, r"t0 is a Time.*\.jd"),
        ({"tE": np.timedelta64(20, "ns")}, TypeError, "tE must be in days"),
        ({"tE": 20 * u.deg}, ValueError, "tE must be in days.*'deg'"),
        ({"rho": 1 * u.uas}, ValueError, "rho must be a pure number.*'uas'"),
        ({"rho": Labelled(1)}, ValueError, "rho must be a pure number.*'percent'"),
        ({"u1": Labelled(1)}, ValueError, "u1 must be a pure number.*'percent'"),
        ({"u0": np.ma.masked}, ValueError, "u0 has masked"),
        ({"t": [np.ma.array([1.0], mask=True)]}, ValueError, "t has masked"),
        ({"t": Masked([1.0] * u.day, mask=True)}, ValueError, "t has masked"),
        ({"t": MaskedColumn([1.0], mask=[True], unit="d")}, ValueError, "t has masked"),
    ],
)
def test_what_cannot_be_converted_is_refused(change, error, message, model, epochs):
    with pytest.raises(error, match=message):
        aelens.light_curve(**{"t": epochs, **model, **change})


def test_the_scalar_route_sees_the_unit_of_a_float():
    with pytest.raises(ValueError, match="q must be a pure number"):
        aelens.magnification(1.1, Labelled(1), 0.0, 0.01, 0.01)


def test_an_event_puts_errors_in_the_unit_of_the_flux():
    plain = data_sets()
    given = [(24 * t * u.hour, flux * u.mJy, 1000 * error * u.uJy) for t, flux, error in plain]
    start = TRUTH | {"tE": 720 * u.hour, "alpha": np.degrees(0.8) * u.deg}
    expected = aelens.Event(plain).fit(["tE", "alpha"], **TRUTH)
    fit = aelens.Event(given).fit(["tE", "alpha"], **start)
    assert_close([fit.chi2, fit.model["tE"]], [expected.chi2, expected.model["tE"]], 1e-6)


@pytest.mark.parametrize(
    ("flux", "error", "message"),
    [
        (u.mag, u.mag, "no flux"),
        (u.ABmag, u.mag, "no flux"),
        (u.Jy, u.s, "flux_error of data set 0 must be in Jy"),
        (u.Jy, u.percent, "flux_error of data set 0 must be in Jy"),
        (1, u.percent, "flux_error of data set 0 must be"),
        (1, u.Jy, "flux_error of data set 0 must be"),
    ],
)
def test_an_event_refuses_unlike_units(flux, error, message):
    with pytest.raises(ValueError, match=message):
        aelens.Event([(np.arange(3), np.ones(3) * flux, np.ones(3) * error)])


def test_a_grid_in_degrees():
    axes = QUICK | {"s": 1.1, "alpha": [45] * u.deg, "max_evaluations": 1}
    grid = aelens.grid_search(data_sets(), START | {"tE": 4 * u.wk}, **axes)
    assert_close([grid.alpha[0], grid.start["tE"]], [np.pi / 4, 28], 1e-15)


def test_vbm_converts_too(epochs):
    vbm = VBMicrolensing()
    vbm.Tol = 1e-3
    assert_close(vbm.BinaryMag2(1.1, JUPITER, 0, 0.01, 0.01), 129.996, 1e-4)
    assert_close(vbm.BinaryMag2(-110 * u.percent, JUPITER, 0, 0.01, 0.01), 129.996, 1e-4)
    parameters = [0.1, -2.0, 0.05, np.pi / 3, -4.0, 3.0, 100.0]
    expected = vbm.BinaryLightCurve(parameters, epochs)
    parameters[3], parameters[6] = 60 * u.deg, 2400 * u.hour
    assert_close(vbm.BinaryLightCurve(parameters, 24 * epochs * u.hour), expected, 1e-9, 1e-12)


def test_vbm_converts_the_epochs_of_two_sources(epochs):
    curve, parameters = VBMicrolensing().BinSourceLightCurve, [3.0, -1.0, 0.1, 0.2, 99.0, 101.0]
    hours = Column(24 * epochs, unit="h")
    assert_close(curve(parameters, hours), curve(parameters, epochs), 1e-9, 1e-12)


def test_no_package_of_units_is_imported():
    code = "import sys, aelens.vbm; sys.exit(bool({'astropy', 'pint'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
