"""`python -m aelens.rtmodel`, on a small program that is built as RTModel's fitter is."""

import shutil
import site
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import aelens
from aelens.rtmodel import __main__ as command
from aelens.rtmodel import _build, _engine

PROJECT = """
cmake_minimum_required(VERSION 3.19)
project(RTModel LANGUAGES CXX)
add_executable(LevMar fit.cpp VBMicrolensing/lib/VBMicrolensingLibrary.cpp)
target_include_directories(LevMar PRIVATE VBMicrolensing/lib)
install(TARGETS LevMar DESTINATION RTModel/bin)
"""
FIT = """
#include <VBMicrolensingLibrary.h>
int main() {
    VBMicrolensing vbm;
    double sound[] = {0, 0, 0, 0, 0}, wild[] = {0, 1e3, 0};
    for (int step = 0; step < 100; step++) {
        vbm.PSPLLightCurve(wild, 0);
        vbm.PSPLLightCurveParallax(sound, 0);
    }
    printf("%.6f\\n", vbm.PSPLLightCurve(sound, 0));
}
"""


def run(*arguments):
    result = subprocess.run(arguments, capture_output=True, text=True, timeout=300)
    assert result.returncode == 0, result.stdout + result.stderr
    return result


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A folder of packages with aelens's library and the fitter, moved after the build."""
    if not (shutil.which("cmake") and shutil.which("c++")):
        pytest.skip("there is no CMake or no C++ compiler")
    folder = tmp_path_factory.mktemp("with a space")
    packages = folder / "packages"
    (packages / "aelens" / "lib").mkdir(parents=True)
    library = Path(shutil.copy(aelens.vbm.library(), packages / "aelens" / "lib"))
    zipfile.ZipFile(_build.write_stand_in(folder)).extractall(folder)
    (folder / "CMakeLists.txt").write_text(PROJECT)
    (folder / "fit.cpp").write_text(FIT)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_build, "library", lambda: library)
        script = _build.write_link_script(folder, packages)
    run("cmake", "-S", folder, "-B", folder / "build", f"-DCMAKE_PROJECT_RTModel_INCLUDE={script}")
    run("cmake", "--build", folder / "build")
    run("cmake", "--install", folder / "build", "--prefix", packages)
    return packages.rename(folder / "moved")


@pytest.fixture
def packages(tmp_path, monkeypatch):
    """The only folder in which RTModel is looked for."""
    monkeypatch.setattr(site, "getsitepackages", list)
    monkeypatch.setattr(site, "getusersitepackages", lambda: str(tmp_path))
    return tmp_path


def call(monkeypatch, *arguments):
    monkeypatch.setattr(sys, "argv", ["rtmodel", *arguments])
    command.main()


def test_each_problem_is_told_once_and_only_the_users_own_are_loud(built):
    result = run(built / "RTModel" / "bin" / "LevMar")
    assert [line for line in result.stdout.splitlines() if line] == [
        f"Engine: aelens {aelens.__version__}",
        "aelens: ln_tE is a logarithm, and 1000 is too large",
        "1.341641",
    ]
    assert result.stderr == "\naelens: call SetObjectCoordinates before a curve with parallax\n"


def test_status_names_the_engine_or_the_remedy(built, packages, monkeypatch, capsys):
    with pytest.raises(SystemExit, match="not installed"):
        call(monkeypatch, "status")
    shutil.copytree(built, packages, dirs_exist_ok=True)
    call(monkeypatch, "status")
    assert capsys.readouterr().out.endswith(f"runs on aelens {aelens.__version__}.\n")

    fitter = _engine.find_fitter()
    next((packages / "aelens" / "lib").iterdir()).write_bytes(b"")
    with pytest.raises(SystemExit, match=r"(?s)cannot load it.*libaelens.*install` again"):
        call(monkeypatch, "status")
    fitter.write_bytes(b"as it is published")
    assert _engine.engine_of(fitter) == "VBMicrolensing"


def test_a_build_that_took_another_engine_installs_nothing(monkeypatch):
    calls = []

    def pip(*arguments):
        calls.append(arguments)
        folder = arguments[arguments.index("--wheel-dir") + 1]
        folder.mkdir()
        with zipfile.ZipFile(folder / "rtmodel-3.4.2-py3-none-any.whl", "w") as wheel:
            wheel.writestr("RTModel/bin/LevMar", "as it is published")

    monkeypatch.setenv("CXX", "c++")
    monkeypatch.setattr(_build, "pip", pip)
    monkeypatch.setattr(command, "pip", pip)
    with pytest.raises(SystemExit, match="nothing was installed"):
        call(monkeypatch, "install", "3.4.2")
    (arguments,) = calls
    assert arguments[:2] == ("wheel", "RTModel==3.4.2") and "--no-cache-dir" in arguments
    assert not arguments[arguments.index("--find-links") + 1].exists()  # the stand-in is gone


def test_a_missing_compiler_is_named(monkeypatch, tmp_path):
    monkeypatch.delenv("CXX", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match=r"apt install g\+\+"):
        call(monkeypatch, "install")


@pytest.mark.parametrize(
    ("release", "cause"), [("2.3", "engine of its own"), ("./lost.tar.gz", "nor a path")]
)
def test_a_release_that_cannot_serve_is_refused_at_once(monkeypatch, release, cause):
    monkeypatch.setattr(command, "build_wheel", None)
    with pytest.raises(SystemExit, match=cause):
        call(monkeypatch, "install", release)


def test_the_stand_in_can_be_imported(tmp_path):
    """The builds of RTModel 2.4 and 3.0 find its folder so."""
    wheel = _build.write_stand_in(tmp_path)
    script = (
        "import sys; sys.path[:0] = sys.argv[1:]; import VBMicrolensing as V; print(V.__file__)"
    )
    assert run(sys.executable, "-c", script, wheel).stdout.startswith(str(wheel))
