"""RTModel as it is published, and built on aelens. Both stay in build/rtmodel, uninstalled."""

import hashlib
import shutil
import sys
import tarfile
import tempfile
import zipfile
from contextlib import redirect_stdout
from pathlib import Path

import aelens.rtmodel
import aelens.vbm
from aelens.rtmodel._build import build_wheel, pip
from bench.settings import ROOT

VERSION = "3.4.2"
REQUIREMENT = f"RTModel=={VERSION}"
FOLDER = ROOT / "build" / "rtmodel" / VERSION


def source() -> Path:
    if not any(FOLDER.glob("*.tar.gz")):
        pip("download", REQUIREMENT, "--no-deps", "--no-binary", "RTModel", "--dest", FOLDER)
    return next(FOLDER.glob("*.tar.gz"))


def unpack_event(name: str, folder: Path) -> Path:
    with tarfile.open(source()) as archive:
        packed = archive.extractfile(f"rtmodel-{VERSION}/events/{name}.zip")
        assert packed
        zipfile.ZipFile(packed).extractall(folder)
    return folder / name


def published() -> Path:
    """Return the folder of its programs, as below."""
    packages = FOLDER / "published"
    if not packages.is_dir():
        pip("install", REQUIREMENT, "--no-deps", "--target", packages)
    return packages / "RTModel" / "bin"


def on_aelens() -> Path:
    """It loads today's library, so only a change of what it compiles needs a new build."""
    digest = hashlib.sha256(bytes(aelens.vbm.library()))
    stand_in = Path(aelens.rtmodel.__file__).parent / "stand_in"
    for path in sorted([*aelens.vbm.include_dirs()[0].glob("aelens/**/*.h"), *stand_in.iterdir()]):
        digest.update(path.read_bytes())
    packages = FOLDER / f"aelens-{digest.hexdigest()[:12]}"
    programs = packages / "RTModel" / "bin"
    if not programs.is_dir():
        for outdated in FOLDER.glob("aelens-*"):
            shutil.rmtree(outdated)
        with tempfile.TemporaryDirectory() as scratch, redirect_stdout(sys.stderr):
            print(f"Building RTModel on aelens in {packages}")
            wheel = build_wheel(str(source()), Path(scratch), packages)
            pip("install", wheel, "--no-deps", "--target", packages)
    return programs
