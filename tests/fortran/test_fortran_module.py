"""The Fortran module declares all that the headers do, with the same values, types and layout."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

INCLUDE = Path(__file__).resolve().parents[2] / "include"
MODULE = INCLUDE / "aelens" / "aelens.f90"

pytestmark = pytest.mark.skipif(not shutil.which("gfortran"), reason="there is no gfortran")

# As gfortran spells them in C. Any other pointer is to a type that keeps its name.
SPELLINGS = {
    "aelens_status": "int",
    "size_t": "long",
    "ptrdiff_t": "long",
    "uint64_t": "long",
    "aelens_progress": "callback",
    "aelens_table_source": "callback",
    "__GFORTRAN_DOUBLE_COMPLEX": "double",
}


def run(*command, cwd):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr
    return result.stdout


def without_comments(text):
    return re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)


HEADERS = without_comments("".join(path.read_text() for path in INCLUDE.glob("aelens/*.h")))
OPAQUE = re.findall(r"typedef struct (\w+) \1;", HEADERS)


def parse(declaration, keep_target):
    """Return (name, type). Fortran's c_ptr does not say what it points to."""
    declaration = re.sub(r"int \(\*(\w+)\)\(\)", r"callback \1", declaration)
    kind, name = (word for word in re.findall(r"\w+", declaration) if word != "const")
    kind = SPELLINGS.get(kind, kind)
    if "*" in declaration:
        kind = f"{kind} *" if keep_target and kind not in OPAQUE else "void *"
    return name.lower(), kind


def structs(text):
    found = {}
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", text, re.DOTALL):
        lines = [line.replace("const ", "").split(None, 1) for line in body.split(";")[:-1]]
        found[name] = [
            f"{kind} {field.strip()}" for kind, rest in lines for field in rest.split(",")
        ]
    return found


def functions(text, prefix):
    pattern = rf"^{prefix}([\w *]+aelens_\w+) ?\((.*?)\);"
    found = {}
    for head, arguments in re.findall(pattern, text, re.DOTALL | re.MULTILINE):
        name, result = parse(head, keep_target=False)
        listed = [] if arguments in ("", "void") else arguments.split(",")
        found[name] = [result, *(parse(argument, keep_target=True) for argument in listed)]
    return found


@pytest.fixture(scope="module")
def prototypes(tmp_path_factory):
    """The module as gfortran would declare it in C."""
    folder = tmp_path_factory.mktemp("module")
    return without_comments(run("gfortran", "-fsyntax-only", "-fc-prototypes", MODULE, cwd=folder))


def test_fields_have_the_same_names_types_and_order(prototypes):
    def fields(text):
        return {name: [parse(f, False) for f in body] for name, body in structs(text).items()}

    assert "aelens_model" in structs(HEADERS)
    assert fields(prototypes) == fields(HEADERS)


def test_functions_have_the_same_arguments(prototypes):
    expected = functions(HEADERS, "AELENS_API ")
    assert len(expected) == len(re.findall("^AELENS_API", HEADERS, re.MULTILINE))
    actual = functions(prototypes, "")
    assert {name: actual.get(name) for name in expected} == expected


def test_handles_are_passed_by_value_unless_they_are_returned():
    """gfortran's prototypes do not tell these apart."""
    module = re.sub(r"&\n", "", MODULE.read_text())
    for name, arguments in re.findall(
        r"^AELENS_API [\w *]+?(aelens_\w+)\((.*?)\);", HEADERS, re.S | re.M
    ):
        body = re.search(rf"(?:function|subroutine) {name}\(.*?end ", module, re.DOTALL)[0]
        for kind, stars, argument in re.findall(r"(\w+) (\*+)(\w+)", arguments):
            if kind in (*OPAQUE, "void"):
                attribute = "value" if stars == "*" else r"intent\(out\)"
                assert re.search(rf"c_ptr\), {attribute} :: .*\b{argument}\b", body), name


def test_every_default_function_is_there():
    pattern = r"(aelens_\w+_default)\("
    assert set(re.findall(pattern, MODULE.read_text())) == set(re.findall(pattern, HEADERS))


def test_constants_sizes_and_offsets_agree(tmp_path):
    numbers = [*re.findall(r"(AELENS_\w+) = ", HEADERS), "AELENS_ZERO_POINT"]
    rows = [(name, name, name) for name in numbers]  # label, C, Fortran
    for name, body in structs(HEADERS).items():
        rows.append((name, f"sizeof({name})", f"c_sizeof(a_{name})"))
        for field in (re.findall(r"\w+", declaration)[-1] for declaration in body):
            offset = f"loc(a_{name}%{field}) - loc(a_{name})"
            rows.append((f"{name}.{field}", f"offsetof({name}, {field})", offset))

    in_c = "".join(f'printf("{label} %ld\\n", (long){c});\n' for label, c, _ in rows)
    (tmp_path / "in_c.c").write_text(
        "#include <stdio.h>\n#include <aelens/aelens.h>\n"
        f"int main(void) {{\n{in_c}puts(AELENS_TABLE_TIME);\n}}\n"
    )
    variables = "".join(f"type({name}) :: a_{name}\n" for name in structs(HEADERS))
    in_fortran = "".join(f"print *, '{label}', int({f})\n" for label, _, f in rows)
    (tmp_path / "in_fortran.f90").write_text(
        f"use aelens\nimplicit none\n{variables}{in_fortran}print *, AELENS_TABLE_TIME\nend\n"
    )
    run("cc", f"-I{INCLUDE}", "in_c.c", "-o", "in_c", cwd=tmp_path)
    run("gfortran", "-fsyntax-only", MODULE, cwd=tmp_path)
    run("gfortran", "-ffree-line-length-none", "in_fortran.f90", "-o", "in_fortran", cwd=tmp_path)
    assert run("./in_fortran", cwd=tmp_path).split() == run("./in_c", cwd=tmp_path).split()
