"""Saving and resuming a grid search."""

import errno
import json
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from planet import QUICK, START, data_sets

import aelens

HERE = Path(__file__).parent

# Written in format version 1, with three cells done, one failed and two to go. Never regenerate it:
# every later release must open and resume it.
STORED = HERE / "data" / "grid-version-1.jsonl"
STORED_DATA = [
    (
        [70, 85, 92, 95, 97, 99, 100, 102, 106, 115, 130],
        [154, 232, 378, 662, 742, 868, 975, 862, 475, 238, 153],
        [5] * 11,
    )
]


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, function):
        self.submitted += 1
        return super().submit(function)


def search(path, event=None, start=START, **options):
    """Return the result, and the number of cells that were run."""
    with Counting(1) as executor:
        options = {**QUICK, "path": path, "executor": executor, **options}
        return aelens.grid_search(event or data_sets(), start, **options), executor.submitted


@pytest.fixture
def path(tmp_path):
    return tmp_path / "grid.jsonl"


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    """The cells and the bytes of a finished search."""
    path = tmp_path_factory.mktemp("whole") / "grid.jsonl"
    return search(path)[0].cells, path.read_bytes()


def test_the_file_is_strict_json_lines(whole):
    header, *cells = (
        json.loads(line, parse_constant=pytest.fail) for line in whole[1].splitlines()
    )
    assert (header["format"], header["version"], len(cells)) == ("aelens-grid", 1, 6)


PAUSING_SCRIPT = """
import sys, aelens, planet

def pause(done, total):
    if done == 2:
        print("paused", flush=True)
        sys.stdin.read()

aelens.grid_search(
    planet.data_sets(), planet.START, **planet.QUICK | {"progress": pause}, path=sys.argv[1]
)
"""


def test_a_killed_search_loses_nothing_and_leaves_no_worker(path, whole):
    command = [sys.executable, "-c", PAUSING_SCRIPT, path]
    with subprocess.Popen(command, cwd=HERE, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as run:
        try:
            assert run.stdout.readline() == b"paused\n"
            with pytest.raises(RuntimeError, match="another search"):
                search(path)
        finally:
            run.kill()
        run.communicate(timeout=60)  # the pipe stays open while any worker lives
    assert run.returncode == -signal.SIGKILL
    result, submitted = search(path)
    assert (result.cells, submitted) == (whole[0], 4)
    assert search(path)[1] == 0


def test_the_lock_outlasts_a_load_and_keeps_out_the_same_process(path, whole):
    def intrude(done, total):
        assert len(aelens.GridResult.load(path).cells) == done
        with pytest.raises(RuntimeError, match="another search"):
            search(path)
        if done == 1:
            command = [sys.executable, "-c", PAUSING_SCRIPT, path]
            other = subprocess.run(command, cwd=HERE, input=b"", capture_output=True, timeout=120)
            assert b"another search is writing" in other.stderr

    search(path, progress=intrude)
    assert path.read_bytes() == whole[1] and search(path)[1] == 0


def test_a_forked_process_that_outlives_the_search_does_not_keep_the_lock(path):
    script = """
import os, sys, aelens, planet
def fork_and_die(done, total):
    if os.fork() == 0:
        print("forked", flush=True)
        sys.stdin.read()
    os._exit(0)
options = planet.QUICK | {"progress": fork_and_die, "workers": 1}
aelens.grid_search(planet.data_sets(), planet.START, **options, path=sys.argv[1])
"""
    command = [sys.executable, "-c", script, path]
    with subprocess.Popen(command, cwd=HERE, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as run:
        assert run.stdout.readline() == b"forked\n" and run.wait(60) == 0
        assert search(path)[1] == 5


def test_ctrl_c_says_how_to_resume_without_a_traceback(path, whole):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    # A test run in the background inherits an ignored Ctrl-C.
    script = "import signal; signal.signal(2, signal.default_int_handler)" + PAUSING_SCRIPT
    command = [sys.executable, "-c", script, path]
    with subprocess.Popen(command, cwd=HERE, text=True, start_new_session=True, **pipes) as run:
        assert run.stdout.readline() == "paused\n"
        os.killpg(run.pid, signal.SIGINT)  # as a terminal does, to the workers too
        (message,) = run.communicate(timeout=60)[1].splitlines()
    assert str(path) in message and "to resume" in message and run.returncode == -signal.SIGINT
    result, submitted = search(path)
    assert (result.cells, submitted) == (whole[0], 4)


def test_a_failed_write_says_how_to_resume_without_a_traceback(path, whole):
    room = sum(map(len, whole[1].splitlines(keepends=True)[:3])) + 20
    script = f"""
import resource, sys, aelens, planet
def fill_the_disk(done, total):
    resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))
options = planet.QUICK | {{"progress": fill_the_disk, "workers": 1}}
aelens.grid_search(planet.data_sets(), planet.START, **options, path=sys.argv[1])
"""
    command = [sys.executable, "-c", script, path]
    run = subprocess.run(command, cwd=HERE, text=True, capture_output=True, timeout=120)
    (message,) = run.stderr.splitlines()
    assert str(path) in message and "to resume" in message and run.returncode == 1
    assert os.strerror(errno.EFBIG) in message
    assert search(path)[1] == 4 and path.read_bytes() == whole[1]


def test_a_caller_can_catch_either_stop_and_other_tracebacks_stay(path, monkeypatch):
    def interrupt(done, total):
        raise KeyboardInterrupt

    shown = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, *_: shown.append(kind))
    with pytest.raises(KeyboardInterrupt, match="give it a path"):
        search(None, progress=interrupt)
    with pytest.raises(FileNotFoundError, match="cannot save") as caught:
        search(path / "absent")
    assert caught.value.filename == str(path / "absent")
    with pytest.raises(OSError, match="Not a regular file"):
        search(os.devnull)
    sys.excepthook(OSError, OSError(), None)
    assert shown == [OSError]


def test_control_characters_in_the_name_are_escaped(tmp_path):
    path = tmp_path / "é\x1b[2J\n\u202e.jsonl"
    path.write_text("no grid")
    for call in (search, aelens.GridResult.load):
        with pytest.raises(ValueError) as caught:
            call(path)
        assert r"é\x1b[2J\n\u202e.jsonl:1: not the header" in str(caught.value)


@pytest.mark.parametrize(
    ("lines", "extra", "left"), [(0, 0, 6), (0, 50, 6), (1, -1, 6), (5, 30, 2), (6, -1, 1)]
)
def test_a_file_cut_anywhere_resumes(path, whole, lines, extra, left):
    length = sum(map(len, whole[1].splitlines(keepends=True)[:lines])) + extra
    path.write_bytes(whole[1][:length])
    assert search(path)[1] == left
    assert path.read_bytes() == whole[1]


def changed_data(column, change):
    data = data_sets()
    data[1][column][7] += change
    return data


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"event": changed_data(0, 1e-9)}, "data"),
        ({"event": changed_data(1, 1e-9)}, "data"),
        ({"event": changed_data(2, 1e-9)}, "data"),
        ({"event": data_sets()[:1]}, "data"),
        ({"event": aelens.Event(data_sets(), u1=0.5)}, "limb darkening"),
        ({"event": aelens.Event(data_sets(), bands=aelens.Darkening("gamma", 0.5))}, "darkening"),
        ({"s": [0.9, 1.2]}, "grid in s"),
        ({"q": [0.004, 0.01]}, "grid in q"),
        ({"alpha": [0.8, 4.0, 2.5]}, "grid in alpha"),
        ({"start": {**START, "rel_tol": 1e-4}}, "start or options"),
        ({"start": {**START, "t0": 100.001}}, "start or options"),
        ({"free": ["t0"]}, "free parameters"),
        ({"starts": 2}, "number of starts"),
    ],
)
def test_another_search_is_refused(path, whole, change, message):
    path.write_bytes(whole[1][:-9])
    with pytest.raises(ValueError, match=f"differs in its .*{message}"):
        search(path, **change)
    assert path.read_bytes() == whole[1][:-9]


def test_threads_do_not_make_another_search(path, whole):
    path.write_bytes(whole[1])
    assert search(path, start={**START, "threads": 2})[1] == 0


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda text: b"2452848.1 19.2 0.1", ":1: not the header"),
        (lambda text: b"\xff\x00" * 900, ":1: not the header"),
        (lambda text: text.decode().encode("utf-16"), ":1: not the header"),
        (lambda text: text.replace(b'"version": 1', b'"version": 2'), "format version 2"),
        (lambda text: text.replace(b'"q": [0.004]', b'"q": 3'), "no valid q"),
        (lambda text: text.replace(b"[0, 0, 1]", b"[0, 0, 3]"), ":3: not a cell"),
        (lambda text: text.replace(b"[0, 0, 1]", b"[0, 0"), ":3: not a cell"),
        (lambda text: text.replace(b'"chi2"', b'"chi"'), ":2: .*it has no 'chi2'"),
        (lambda text: text.replace(b'"s": 0.9', b'"s": NaN'), ":2: .*s is not a number"),
        (lambda text: text.replace(b": true}", b': "no"}'), ":2: .*accurate is not true or"),
    ],
)
def test_a_foreign_or_damaged_file_is_refused_and_kept(path, whole, edit, message):
    path.write_bytes(edit(whole[1]))
    for call in (search, aelens.GridResult.load):
        with pytest.raises(ValueError, match=message):
            call(path)
    assert path.read_bytes() == edit(whole[1])


def test_a_file_saved_on_windows_resumes(path, whole):
    path.write_bytes(b"\xef\xbb\xbf" + whole[1].replace(b"\n", b"\r\n") + b"\r\n")
    result, submitted = search(path)
    assert (result.cells, submitted) == (whole[0], 0)


def test_a_null_error_is_no_failure(path, whole):
    path.write_bytes(whole[1].replace(b'"chi2"', b'"error": null, "chi2"'))
    assert aelens.GridResult.load(path).cells == whole[0]


def test_version_1_opens_and_resumes(path):
    stored = aelens.GridResult.load(STORED)
    assert stored.s.tolist() == [0.9, 1.1] and np.isfinite(stored.chi2).sum() == 3
    assert [cell.error for cell in stored.failed] == ["MemoryError: no room"]
    shutil.copy(STORED, path)
    result, submitted = search(path, aelens.Event(STORED_DATA, u1=0.5))
    assert submitted == 3 and result.cells[1, 0, 0] == stored.cells[1, 0, 0]
