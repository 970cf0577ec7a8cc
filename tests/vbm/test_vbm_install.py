"""aelens.vbm.install() with the real MulensModel and pyLIMA."""

import pickle
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import aelens
from aelens.vbm import CompatibilityWarning, install, is_installed, uninstall

real = pytest.importorskip("VBMicrolensing")
mm = pytest.importorskip("MulensModel")
pylima = pytest.importorskip("pyLIMA.magnification.magnification_VBB")

sys.path.insert(0, str(Path(__file__).parents[2]))

close = partial(assert_allclose, equal_nan=False)

MODEL = {"s": 1.1, "q": 0.1, "rho": 0.01, "t_0": 100.0, "u_0": 0.05, "t_E": 20.0, "alpha": 57.0}
ORBIT = {"ds_dt": 2.0, "dalpha_dt": 100.0}
EPOCHS = np.linspace(90.0, 110.0, 41)
X, Y, S = np.linspace(-0.4, 0.4, 30), np.linspace(0.2, -0.1, 30), np.full(30, 1.1)
PYLIMA_CALLS = {
    "magnification_PSBL": (S, 0.1, X, Y),
    "magnification_USBL": (S + X / 4, 0.1, X, Y, 0.02),
    "magnification_FSBL": (S, 0.1, X, Y, 0.02, 0.0),
    "magnification_FSPL": (X, Y, 0.2, 0.3, 0.4),
}

pytestmark = pytest.mark.filterwarnings("ignore:A finite source parameter")


@pytest.fixture(autouse=True)
def fresh_pylima(monkeypatch):
    """pyLIMA's one object keeps whatever the last call set."""
    vbm = real.VBMicrolensing()
    vbm.Tol = vbm.RelTol = 1e-3
    monkeypatch.setattr(pylima, "VBM", vbm)
    yield
    uninstall()


def mm_curve(method="VBM", gamma=None, options=None, **changes):
    model = mm.Model(MODEL | changes)
    model.default_magnification_method = method
    if options:
        model.set_magnification_methods_parameters({method: dict(options)})
    return model.get_magnification(EPOCHS, gamma=gamma)


def trajectory():
    return mm.Trajectory(EPOCHS, parameters=mm.ModelParameters(dict(MODEL)))


def run(script):
    command = [sys.executable, "-c", script]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize(
    ("keywords", "rtol", "atol"),
    [
        ({}, 0, 2e-3),
        ({"gamma": 0.4, "options": {"accuracy": 1e-4}}, 0, 3e-4),
        ({"method": "VBBL", "options": {"accuracy": 1e-9, "relative_accuracy": 1e-5}}, 3e-5, 0),
        (ORBIT, 0, 2e-3),
        ({"ds_dt": 50.0, "dalpha_dt": 0.0}, 0, 2e-3),  # s passes through 0
        ({"method": "point_source", **ORBIT}, 1e-9, 0),
        ({"method": "quadrupole", "gamma": 0.4}, 1e-8, 0),
        ({"method": "hexadecapole", "gamma": 0.4, **ORBIT}, 1e-8, 0),
    ],
)
def test_mulensmodel_gets_the_same_values_by_either_route(keywords, rtol, atol, library_calls):
    expected = mm_curve(**keywords)
    for per_epoch in (False, True):
        install(per_epoch=per_epoch)
        library_calls.clear()
        close(mm_curve(**keywords), expected, rtol=rtol, atol=atol)
        assert len(library_calls) >= EPOCHS.size if per_epoch else len(library_calls) <= 1


@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("BinaryLensVBMMagnification", {"accuracy": 1e-6}),
        ("BinaryLensHexadecapoleMagnification", {"all_approximations": True}),
        ("BinaryLensPointSourceWM95Magnification", {}),
        ("BinaryLensPointSourceWithShearVBMMagnification", {"convergence_K": 0.1, "shear_G": 0.1j}),
        ("BinaryLensPointSourceWithShearWM95Magnification", {"convergence_K": 0.1, "shear_G": 0.1}),
    ],
)
def test_mulensmodels_classes_used_directly(name, keywords):
    def values():
        return getattr(mm, name)(trajectory=trajectory(), **keywords).get_magnification()

    expected = values()
    install()
    close(values(), expected, rtol=3e-6)


def test_mulensmodels_own_solver_without_shear():
    """Its polynomial then has leading zeros. It solves the first epoch's alone, for all epochs."""
    expected = mm_curve("point_source")[0]
    install()
    close(mm_curve("point_source_WM95", convergence_K=0.0, shear_G=0j)[0], expected, rtol=1e-6)


def test_a_users_subclass_keeps_its_own_method():
    class Blended(mm.BinaryLensVBMMagnification):
        def _get_1_magnification(self, x, y, separation):
            return super()._get_1_magnification(x, y, separation) + 5

    install()
    close(Blended(trajectory=trajectory()).get_magnification(), mm_curve() + 5, atol=2e-3)


@pytest.mark.parametrize("per_epoch", [False, True])
@pytest.mark.parametrize("name", PYLIMA_CALLS)
def test_pylima_gets_the_same_values_by_either_route(name, per_epoch, library_calls):
    install(per_epoch=per_epoch)
    library_calls.clear()
    values = getattr(pylima, name)(*PYLIMA_CALLS[name])
    assert isinstance(pylima.VBM, aelens.vbm.VBMicrolensing)
    assert per_epoch or not library_calls
    uninstall()
    close(values, getattr(pylima, name)(*PYLIMA_CALLS[name]), rtol=2e-3)


def test_pylimas_settings_carry_over_both_ways():
    pylima.VBM.RelTol, pylima.VBM.Tol, pylima.VBM.a1 = 1e-6, 1e-7, 0.7
    install()
    expected = aelens.magnification(1.1, 0.1, X, Y, 0.02, u1=0.7, rel_tol=1e-6)
    function = pickle.loads(pickle.dumps(pylima.magnification_USBL))
    close(function(S, 0.1, X, Y, 0.02), expected, rtol=2e-6)
    pylima.VBM.RelTol, pylima.VBM.a1 = 1e-3, 0.0
    uninstall()
    assert (pylima.VBM.RelTol, pylima.VBM.a1) == (1e-3, 0.0)
    assert function(S, 0.1, X, Y, 0.02).shape == X.shape


def test_pylimas_unused_darkening_is_pointed_out():
    install()
    with pytest.warns(CompatibilityWarning, match="ld_a1"):
        values = pylima.magnification_FSBL(S, 0.1, X, Y, 0.02, 0.6)
    close(values, aelens.magnification(1.1, 0.1, X, Y, 0.02), rtol=1.1e-3)


def test_both_codes_get_the_published_chi2():
    from bench.curves import all_curves
    from bench.sections import fitting_codes

    if not fitting_codes.EVENT_FOLDER.is_dir():
        pytest.skip("there is no ../shared")
    curve = all_curves()[fitting_codes.EVENT]
    data = fitting_codes.photometry(curve)
    install()
    close(fitting_codes.mulensmodel_chi2(curve, data)(1), 1156.053, atol=0.01)
    close(fitting_codes.mulensmodel_chi2(curve, data, 0.5)(1), 1158.091, atol=0.01)
    close(fitting_codes.pylima_chi2(curve, data)(1), 1156.053, atol=0.1)


def test_uninstall_restores_everything(library_calls):
    def state():
        base = mm.binarylens._BinaryLensPointSourceMagnification
        return [real.VBMicrolensing, dict(vars(base)), dict(vars(pylima)), list(sys.meta_path)]

    before, values = state(), mm_curve()
    install()
    install(threads=2)
    assert is_installed() and real.VBMicrolensing is aelens.vbm.VBMicrolensing
    uninstall()
    uninstall()
    assert not is_installed() and state() == before
    library_calls.clear()
    close(mm_curve(), values, atol=2e-3)
    assert not library_calls


def new_setting(self, x, y, separation):
    self._vbm.minannuli = 3
    return self._vbm.BinaryMag(separation, self._q, x, y, self._rho, 1e-4)


def new_frame(self, x, y, separation):
    return self._vbm_function(separation, self._q, -x, y, self._rho)


@pytest.mark.parametrize("method", [new_setting, new_frame])
def test_an_unfamiliar_mulensmodel_is_served_epoch_by_epoch(monkeypatch, method, library_calls):
    monkeypatch.setattr(mm.BinaryLensVBMMagnification, "_get_1_magnification", method)
    expected = mm_curve()
    with pytest.warns(CompatibilityWarning, match="MulensModel.*each epoch"):
        install()
    library_calls.clear()
    close(mm_curve(), expected, atol=2e-3)
    assert len(library_calls) == EPOCHS.size
    mm_curve("hexadecapole", 0.4)  # which keeps its array call
    assert len(library_calls) == EPOCHS.size


def test_an_unfamiliar_pylima_is_served_epoch_by_epoch(monkeypatch, library_calls):
    monkeypatch.setattr(pylima.magnification_PSBL, "__defaults__", (0.0,))
    with pytest.warns(CompatibilityWarning, match="pyLIMA.*so magnification_PSBL will.*each epoch"):
        install()
    library_calls.clear()
    for name, arguments in PYLIMA_CALLS.items():
        getattr(pylima, name)(*arguments)
    assert len(library_calls) == X.size  # the other three keep their array calls


DARKENED_FSBL = """
def magnification_FSBL(separation, mass_ratio, x_source, y_source, rho, limb_darkening_coefficient):
    VBM.a1, values = limb_darkening_coefficient, []
    for s, x, y in zip(separation, x_source, y_source):
        values.append(VBM.BinaryMag2(s, mass_ratio, x, y, rho))
    return np.array(values)
"""


def test_a_later_pylima_that_darkens_keeps_every_array_call(monkeypatch, library_calls):
    monkeypatch.setattr(pylima, "magnification_FSBL", None)
    exec(DARKENED_FSBL, vars(pylima))
    install()
    library_calls.clear()
    values = pylima.magnification_FSBL(S, 0.1, X, Y, 0.02, 0.6)
    close(values, aelens.magnification(1.1, 0.1, X, Y, 0.02, u1=0.6), rtol=1.1e-3)
    assert pylima.VBM.a1 == 0.6
    for name, arguments in PYLIMA_CALLS.items():
        getattr(pylima, name)(*arguments)
    assert not library_calls


@pytest.mark.parametrize("per_epoch", [False, True])
@pytest.mark.parametrize(
    ("module", "name", "advice"),
    [(mm.binarylens, "VBMicrolensing", "MulensModel 3.8"), (pylima, "VBM", "pyLIMA 1.9.8")],
)
def test_a_release_from_before_vbmicrolensing(monkeypatch, module, name, advice, per_epoch):
    monkeypatch.delattr(module, name)
    with pytest.warns(CompatibilityWarning, match=f"never called.*{advice}") as caught:
        install(per_epoch=per_epoch)
    assert len(caught) == 1


@pytest.mark.parametrize("per_epoch", [False, True])
@pytest.mark.parametrize("orbit", [{}, ORBIT])
@pytest.mark.parametrize("method", ["VBM", "point_source", "hexadecapole"])
def test_an_epoch_that_is_nan_spoils_no_other(method, orbit, per_epoch):
    expected = mm_curve(method, 0.4, **orbit)
    install(per_epoch=per_epoch)
    model = mm.Model(MODEL | orbit)
    model.default_magnification_method = method
    with pytest.warns(RuntimeWarning, match="not finite"):
        values = model.get_magnification(np.insert(EPOCHS, [0, 7], np.nan), gamma=0.4)
    close(values, np.insert(expected, [0, 7], 1), atol=2e-3)


IMPORT_AFTERWARDS = """
import sys, warnings, aelens
warnings.simplefilter("error", aelens.vbm.CompatibilityWarning)
aelens.vbm.install()
assert "MulensModel" not in sys.modules and "pyLIMA" not in sys.modules
import MulensModel
from pyLIMA.magnification import magnification_VBB as pylima
loop = lambda: MulensModel.BinaryLensVBMMagnification.get_magnification.__module__
assert loop().startswith("aelens") and hasattr(pylima.magnification_USBL, "__wrapped__")
assert isinstance(pylima.VBM, aelens.vbm.VBMicrolensing) and pylima.VBM.RelTol == 1e-3
assert abs(pylima.magnification_FSPL([0.0], [0.0], 0.1, 0.0)[0] - 401**0.5) < 0.02
"""


def test_install_before_the_imports():
    run(f"""{IMPORT_AFTERWARDS}
aelens.vbm.uninstall()
assert loop().startswith("MulensModel") and not hasattr(pylima.magnification_USBL, "__wrapped__")
assert isinstance(pylima.VBM, sys.modules["VBMicrolensing"].VBMicrolensing)
assert not isinstance(pylima.VBM, aelens.vbm.VBMicrolensing) and pylima.VBM.RelTol == 1e-3
""")


def test_without_the_real_package():
    run(f"""
import sys
sys.modules["VBMicrolensing"] = None  # as if it were not installed
{IMPORT_AFTERWARDS}
import pytest
assert abs(pylima.VBM.BinaryMag0_shear(1.1, 0.2, 0.19, 0.0, 0.1, 0.1, -0.1) - 7.728555) < 1e-6
pylima.VBM.SetObjectCoordinates("17:57:05 -30:22:59")
for name in dir(pylima.VBM):
    if ("LightCurve" in name or "Xallarap" in name) and name != "LightCurve":
        assert getattr(pylima.VBM, name)([0.9] * 22, [1.0])[0][0] > 1, name
assert pylima.VBM.MultiMag2(0.1, 0.2, 0.01) > 1
with pytest.raises(NotImplementedError, match="over 10 masses"):
    pylima.VBM.SetLensGeometry(range(33))
aelens.vbm.uninstall()
assert sys.modules.get("VBMicrolensing") is None
""")
