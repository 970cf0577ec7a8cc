"""Runs the steps of docs/tutorial.md. As a script, it rewrites their output and the pictures.

A step is a block of shell or Python, and its output is the block of text that follows it.
"""

import contextlib
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
PAGE = DOCS / "tutorial.md"
# What the page's search found, so that the tests can go on from there without its cost.
SAVED_MODELS = Path(__file__).with_name("tutorial_models.json")

STEP = re.compile(
    r"```(?P<language>sh|python)\n(?P<code>.*?)```(?:\n\n```text\n(?P<output>.*?)```)?", re.DOTALL
)


def new_folder(parent):
    """Return a folder that has the examples where the page expects them."""
    (parent / "docs").symlink_to(DOCS)
    (parent / "tutorial").mkdir()
    return parent / "tutorial"


def run(language, code, variables):
    """Return what a step prints, in the present folder."""
    if language == "sh":
        code = re.sub(r"^python\b", shlex.quote(sys.executable), code)
        return subprocess.check_output(["bash", "-ec", code], text=True)
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(code, variables)
    return output.getvalue()


def rewrite():
    variables = {}

    def with_new_output(step):
        output = run(step["language"], step["code"], variables)
        print(output, end="", flush=True)
        block = f"```{step['language']}\n{step['code']}```"
        return f"{block}\n\n```text\n{output}```" if output else block

    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(new_folder(Path(scratch)))
        PAGE.write_text(STEP.sub(with_new_output, PAGE.read_text("utf-8")), "utf-8")
        shutil.copyfile("static.json", SAVED_MODELS)
        for name in ("static.png", "planet.png"):
            shutil.copyfile(name, DOCS / "figures" / f"tutorial-{name}")


if __name__ == "__main__":
    rewrite()
