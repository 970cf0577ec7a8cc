"""Threads, signals, pickles and forks."""

import copy
import multiprocessing
import pickle
import signal
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_array_equal, assert_equal

import aelens


def test_results_do_not_depend_on_the_threads(model):
    t = np.linspace(90, 110, 2000)
    curve = partial(aelens.light_curve, t, **model, u1=0.5)
    with ThreadPoolExecutor(4) as pool:
        for values in pool.map(lambda threads: curve(threads=threads), [None, 0, 2, 3]):
            assert_array_equal(values, curve(threads=1))


@pytest.mark.parametrize(
    "call",
    [
        lambda model: aelens.light_curve(100.0, **model),
        lambda model: aelens.magnification(1.1, 0.1, 0.1, 0.2, 0.1),
    ],
    ids=["array", "scalar"],
)
def test_calls_release_the_gil(model, call):
    """With Python's own switching off, the other thread runs only while a call lets it."""
    gate, ran = threading.Lock(), []
    gate.acquire()
    other = threading.Thread(target=lambda: ran.append(gate.acquire()))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        gate.release()
        assert any(call(model) and ran for _ in range(100_000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="Python has a GIL")
def test_importing_leaves_the_gil_off():
    script = "import sys, aelens, aelens.vbm; sys.exit(sys._is_gil_enabled())"
    subprocess.run([sys.executable, "-W", "error", "-c", script], check=True, timeout=120)


def test_threads_share_every_kind_of_object(model, epochs):
    lens = aelens.Lens(1.1, 0.1)
    band = aelens.Darkening("table", mu=[0, 1], intensity=[1, 2])
    t = epochs + 2459000
    positions = [[0.1, 0.2, 0.3], [0.2, 0.1, 0.3]]
    satellite = aelens.Ephemeris(t[[0, -1]] + [-1, 1], positions, time_scale="jd_utc")
    moving = {**model, "t0": model["t0"] + 2459000, "piEN": 0.2}
    data = np.linspace(1, 2, t.size), np.ones(t.size)

    def use(jacobian):
        parallax = aelens.Parallax(
            t, ra=4.7, dec=-0.5, t0_par=t[50], time_scale="jd_utc", ephemeris=satellite
        )
        curve = aelens.light_curve(t, **moving, parallax=parallax, bands=band)
        return (
            dict(jacobian),
            curve,
            aelens.fit_fluxes(curve, *data).chi2,
            lens.magnification(0.1, 0.2, 0.01),
            lens.caustics(),
            aelens.roots(curve[:9]),
        )

    def new_jacobian():
        return aelens.light_curve(epochs, **model, jacobian=True)[1]

    expected = use(new_jacobian())
    with ThreadPoolExecutor(4) as pool:
        for _ in range(10):
            for found in pool.map(use, [new_jacobian()] * 4):
                assert_equal(found, expected)


@pytest.mark.parametrize("slow", [{"shortcut": False}, {"rel_tol": 1e-9}])
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_long_call_before_its_end(model, threads, slow):
    t = np.linspace(99, 101, 2_000_000)
    values = np.zeros(t.shape)
    kernel = aelens._core.light_curve

    def into_our_array(*args):
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        return kernel(*args[:4], values, None)

    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(aelens._core, "light_curve", into_our_array)
            aelens.light_curve(t, **{**model, "rho": 0.1}, u1=1, threads=threads, **slow)
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert np.count_nonzero(values >= 1) < t.size / 2
    assert aelens.light_curve(100, **model) > 1


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_process_pool_works_after_threads_were_used(model, method):
    t = np.linspace(90, 110, 5000)
    curve = partial(aelens.light_curve, **model, u1=0.5, threads=2)
    expected = curve(t)
    with multiprocessing.get_context(method).Pool(2) as pool:
        for values in pool.map_async(curve, [t, t]).get(timeout=120):
            assert_array_equal(values, expected)
    assert_array_equal(curve(t), expected)


@pytest.mark.parametrize("clone", [lambda x: pickle.loads(pickle.dumps(x)), copy.deepcopy])
def test_objects_pickle(clone, model, epochs):
    lens = clone(aelens.Lens(1.1, 0.1))
    assert_equal(lens.caustics(), clone(aelens.caustics(1.1, 0.1)))
    assert_equal(lens.images(0.1, 0.2), clone(aelens.images(1.1, 0.1, 0.1, 0.2)))

    inputs = {
        "piEN": 0.2,
        "parallax": aelens.Parallax.from_offsets(epochs, np.sin(epochs), np.cos(epochs)),
        "bands": [aelens.Darkening(), aelens.Darkening("table", mu=[0, 1], intensity=[1, 2])],
    }
    curve = partial(aelens.light_curve, epochs, **model, full_output=True, centroid=True)
    assert_equal(clone(curve(**inputs)), curve(**clone(inputs)))

    _, jacobian = aelens.magnification(1.1, 0.1, np.linspace(0, 1, 300), 0.2, 0.1, jacobian=True)
    assert_equal(dict(clone(jacobian)), dict(jacobian))
    assert clone(aelens.Status.INACCURATE) is aelens.Status.INACCURATE
    assert type(clone(aelens.AccuracyWarning("missed"))) is aelens.AccuracyWarning


def test_pickles_name_no_private_module():
    assert b"aelens._" not in pickle.dumps([aelens.Lens(1, 1), aelens.Darkening()])
