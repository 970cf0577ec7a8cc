"""The search, its executors and its failures. test_grid_file.py has saving and resuming."""

import os
import pickle
import queue
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import (
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    ThreadPoolExecutor,
)
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pytest
from checks import assert_close
from planet import QUICK, START, TRUTH, TroubledEvent, data_sets

import aelens
from aelens.modelling._grid.starts import binary_model


def search(event=None, start=START, **options):
    return aelens.grid_search(event or data_sets(), start, **{**QUICK, **options})


@pytest.fixture(scope="module")
def expected():
    return search()


def test_finds_the_planet(expected):
    event = aelens.Event(data_sets())
    assert expected.chi2.shape == (2, 1, 3) and np.isfinite(expected.chi2).all()
    assert expected.best()[0].index == (1, 0, 0)
    assert expected.parameter("alpha")[1, 0].tolist() == QUICK["alpha"]
    for cell in expected.cells.values():
        assert_close(cell.chi2, event.chi2(**cell.model), 1e-3)
    (fit,) = expected.refine(event, 1, threads=1)
    assert fit.chi2 < event.chi2(**TRUTH) and fit.model["threads"] == 1
    assert_close(fit.model["q"], TRUTH["q"], 0.2)


def test_refine_merges_and_takes_any_executor():
    grid = search(s=[1.08, 1.1], alpha=[0.8 - 2 * np.pi])
    with ThreadPoolExecutor(2) as executor:
        fit, *others = grid.refine(data_sets(), 2, executor=executor)
    assert all(other.chi2 > fit.chi2 + 1 for other in others)
    assert_close(fit.model["alpha"], TRUTH["alpha"], 0.05)
    assert grid.refine(data_sets(), 2, workers=2)[0].model == fit.model
    assert aelens.plot.chi2_map(grid).lines[1].get_xydata()[0, 1] == fit.model["q"]


def test_recovers_ob03235_from_a_single_lens(shared):
    folder = shared / "events" / "ob03235"
    files = {"OB03235_OGLE.tbl.txt": "mag", "OB03235_MOA.tbl.txt": "flux"}
    event = aelens.Event(
        aelens.read_photometry(folder / name, kind) for name, kind in files.items()
    )
    guess = {"t0": 2452850, "u0": 0.3, "tE": 30, "rho": 1e-3, "rel_tol": 1e-3}
    single = event.fit(["t0", "u0", "tE"], s=1, q=0, alpha=0, **guess)
    # Only wide lenses in one quadrant, to be quick. No cell is at the solution.
    grid = {"s": [1.05, 1.1, 1.15, 1.2], "q": [1e-3, 3e-3, 1e-2], "alpha": np.radians([30, 45, 60])}
    result = aelens.grid_search(event, single.model, **grid, progress=False)
    best = result.refine(event, 2, threads=1)[0]
    assert single.chi2 > 2200 and event.chi2(**best.model | {"rel_tol": 1e-6}) <= 1640.8
    assert_close([best.model["s"], best.model["q"]], [1.12, 0.0039], 0.03)


@pytest.mark.parametrize("q", [0.3, 3.0])
def test_a_wide_binary_starts_with_its_peak_in_place(q):
    model = binary_model({**START, "u0": 0.0}, 5.0, q, 1.0, ("t0", "u0"))
    del model["rel_tol"]
    source = aelens.trajectory(START["t0"], **model)
    central = min(aelens.caustics(5.0, q), key=lambda curve: abs(curve.x.mean()))
    assert central.x.min() < source.x < central.x.max() and abs(source.y) < 1e-12


def test_only_free_parameters_change():
    result = search(start={**START, "rho": 0}, s=[1.5], alpha=0.8)
    assert result.free == ("t0", "u0", "tE") and result.best()[0].model["rho"] == 0
    model = search(free=["rho", "q"], s=[1.5], alpha=0.8).best()[0].model
    assert (model["t0"], model["u0"], model["s"]) == (100, 0.11, 1.5) and model["q"] != 0.004


@pytest.mark.parametrize(
    "make",
    [lambda: ThreadPoolExecutor(3), lambda: ProcessPoolExecutor(1, get_context("spawn"))],
    ids=["threads", "spawn"],
)
def test_any_executor_gives_the_same_cells(expected, make):
    with make() as executor:
        assert search(executor=executor).cells == expected.cells
        assert executor.submit(int).result() == 0


def test_on_dask_the_event_is_sent_once(expected):
    distributed = pytest.importorskip("distributed")
    sizes = []

    class Client(distributed.Client):
        def submit(self, *arguments, **options):
            sizes.append(len(pickle.dumps(arguments)))
            return super().submit(*arguments, **options)

    local = {"processes": False, "protocol": "tcp://", "host": "127.0.0.1"}
    local |= dict.fromkeys(("dashboard_address", "worker_dashboard_address"), "127.0.0.1:0")
    with Client(n_workers=2, threads_per_worker=1, **local) as client:
        assert search(executor=client.get_executor()).cells == expected.cells
    event_size = np.concatenate(data_sets(), axis=1).nbytes
    assert len(sizes) == 7 and sizes[0] > event_size and max(sizes[1:]) < event_size / 4


def test_another_executor_is_not_flooded_with_copies_of_the_event(monkeypatch):
    class Stalled(Executor):
        submitted = 0

        def submit(self, function):
            self.submitted += 1
            return Future()

    class Full(queue.SimpleQueue):
        def get(self):  # the search waits only when it will submit no more
            raise InterruptedError

    monkeypatch.setattr(queue, "SimpleQueue", Full)
    t = np.linspace(70, 130, 40_000)
    data, executor = (t, 1 / (1 + (t - 100) ** 2), np.ones(t.size)), Stalled()
    with pytest.raises(InterruptedError):
        search([data], free=["t0"], alpha=np.linspace(0, 6, 2000), executor=executor)
    assert 100 * 2**20 < executor.submitted * np.array(data).nbytes <= 128 * 2**20


BOUND_SCRIPT = """
import multiprocessing, os, aelens, planet
from concurrent.futures import ProcessPoolExecutor

class Event(aelens.Event):
    def _linearise(self, names, model):
        if model["q"]:
            assert len(os.sched_getaffinity(0)) == int(os.environ["CORES"])
        return super()._linearise(names, model)

if __name__ == "__main__":
    before, counts = os.sched_getaffinity(0), []
    count = lambda *_: counts.append(len(multiprocessing.active_children()))
    event = Event(planet.data_sets())
    assert not aelens.grid_search(event, planet.START, **planet.QUICK | {"progress": count}).failed
    assert max(counts) > 1 and os.sched_getaffinity(0) == before
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert not aelens.grid_search(event, planet.START, **planet.QUICK, executor=pool).failed
"""


def test_openmps_binding_does_not_confine_the_workers(tmp_path):
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else 1
    if cores < 2:
        pytest.skip("there is no second core to bind to")
    shutil.copy(Path(__file__).with_name("planet.py"), tmp_path)
    (tmp_path / "search.py").write_text(BOUND_SCRIPT)
    environment = {**os.environ, "OMP_PROC_BIND": "true", "CORES": str(cores)}
    subprocess.run(
        [sys.executable, tmp_path / "search.py"], env=environment, check=True, timeout=120
    )


MPI_SCRIPT = """
import aelens, planet
from mpi4py import MPI
from mpi4py.futures import MPIPoolExecutor

if __name__ == "__main__":
    with MPIPoolExecutor() as executor:
        assert MPI.COMM_WORLD.size == 3 and executor.num_workers == 2
        aelens.grid_search(
            planet.data_sets(), planet.START, **planet.QUICK, path="grid.jsonl", executor=executor
        )
"""


def usable_python(options):
    """This interpreter may be in root's home; the system's can then use our packages."""
    folders = [str(Path(package.__file__).parents[1]) for package in (aelens, np)]
    options["env"]["PYTHONPATH"] = os.pathsep.join(folders)
    for python in (sys.executable, f"/usr/bin/python3.{sys.version_info.minor}"):
        trial = ["sh", "-c", '"$0" -c "import aelens, mpi4py, scipy"', python]
        if subprocess.run(trial, **options).returncode == 0:
            return python
    pytest.skip("only root can use this Python, and mpiexec does not run as root")


def test_under_mpiexec(expected):
    pytest.importorskip("mpi4py")
    if not shutil.which("mpiexec"):
        pytest.skip("there is no mpiexec")
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(Path(__file__).with_name("planet.py"), folder)
        Path(folder, "search.py").write_text(MPI_SCRIPT)
        # Open MPI's settings for three ranks that talk through this machine's memory alone.
        settings = {"btl": "self,vader", "pml": "ob1", "oob_tcp_if_include": "lo"}
        settings["rmaps_base_oversubscribe"] = "1"
        environment = {**os.environ, "HOME": folder, "TMPDIR": folder}
        environment.update({f"OMPI_MCA_{name}": value for name, value in settings.items()})
        options = {"cwd": folder, "env": environment, "timeout": 300}
        python = sys.executable
        if os.geteuid() == 0:  # Open MPI is not to be run by root
            shutil.chown(folder, "nobody")
            options.update(user="nobody", group=65534, extra_groups=[])
            python = usable_python(options)
        command = ["mpiexec", "-n", "3", python, "-m", "mpi4py.futures", "search.py"]
        subprocess.run(command, check=True, **options)
        assert aelens.GridResult.load(Path(folder, "grid.jsonl")).cells == expected.cells


@pytest.mark.parametrize(("trouble", "cause"), [("error", "no room"), ("death", "BrokenProcess")])
def test_a_failed_cell_is_reported_and_tried_again(expected, tmp_path, trouble, cause):
    event, path = TroubledEvent(data_sets()), tmp_path / "grid.jsonl"
    event.trouble = trouble
    with pytest.warns(RuntimeWarning, match=f"1 of 6 cells failed.*{cause}"):
        result = search(event, path=path)
    (failed,) = aelens.GridResult.load(path).failed
    assert failed.index == (0, 0, 1) and cause in failed.error
    assert np.isnan(result.chi2).sum() == 1 and len(result.best(9)) == 5
    assert search(path=path).cells == aelens.GridResult.load(path).cells == expected.cells


def test_a_broken_executor_raises_and_keeps_the_finished_cells(tmp_path):
    event, path = TroubledEvent(data_sets()), tmp_path / "grid.jsonl"
    event.trouble = "death"
    with ProcessPoolExecutor(1) as executor, pytest.raises(BrokenExecutor):
        search(event, path=path, executor=executor)
    assert list(aelens.GridResult.load(path).cells) == [(0, 0, 0)]


def test_a_data_set_on_another_time_scale_is_named():
    first, (t, flux, error) = data_sets()
    with pytest.warns(RuntimeWarning, match="constant over data set 1"):
        search([first, (t + 2450000, flux, error)], s=1.1, alpha=0.8)


def test_progress(capsys, expected):
    calls = []
    search(progress=lambda *counts: calls.append(counts))
    assert calls == [(done, 6) for done in range(1, 7)] and not capsys.readouterr().err
    search(progress=True)
    lines = capsys.readouterr().err.splitlines()
    assert lines[0] == "0/6 cells"
    assert lines[-1] == f"6/6 cells, best chi2 {expected.chi2.min():.1f}"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"s": []}, "s must be a list"),
        ({"s": [[1.0]]}, "s must be a list"),
        ({"q": [-3, -2]}, "not logarithms"),
        ({"q": [0.1, 0.1]}, "twice"),
        ({"alpha": [0, 90]}, "radians"),
        ({"alpha": [np.nan]}, "finite"),
        ({"start": {"t0": 100, "u0": 0.1, "tE": 30}}, "must hold rho"),
        ({"start": {**START, "tE": -1}, "free": ["t0"]}, "tE must"),
        ({"start": {**START, "t_E": 30}}, "t_E"),
        ({"start": {**START, "u1": [0.5]}}, "the Event takes"),
        ({"start": {**START, "t0": 2450100}}, "on the scale of their times"),
        ({"event": [([99, 100, 102], [3, 4, 2], [1, 1, 1])]}, "fewer points"),
        ({"start": aelens.GridCell((0, 0, 0), START)}, "start must be a dictionary"),
        ({"free": ["piEN"]}, "no starting value"),
        ({"starts": 0}, "starts"),
        ({"workers": 0}, "workers"),
        ({"executor": 4}, "executor"),
    ],
)
def test_bad_arguments_raise_before_a_file_is_made(tmp_path, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        search(path=tmp_path / "grid.jsonl", **options)
    assert not list(tmp_path.iterdir())
