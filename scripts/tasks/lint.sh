#!/usr/bin/env bash
# Run clang-format, clang-tidy, ruff, mypy and shellcheck, on all or the paths given
source scripts/common.sh

paths=("$@")

# on_files PATTERN COMMAND...: runs the command on the chosen files whose path matches.
on_files() {
    list_files "${paths[@]}" | sed -nE "\#$1#p" | xargs -r -d '\n' "${@:2}"
}

lint_clang_format() {
    on_files '\.(c|h|cpp)$' clang-format --dry-run --Werror
}

lint_clang_tidy() {
    # A file that this build leaves out, such as the Python module, borrows a neighbour's flags.
    local python_headers
    python_headers=$(python -c 'import sysconfig; print(sysconfig.get_path("include"))')
    local flags=(-I"$PWD"/{include,include/aelens/vbm,src,tests} "-isystem$python_headers")
    flags+=(-Wno-unknown-warning-option)
    # GCC's omp.h, less an attribute's argument that Clang does not know.
    mkdir -p build/lint
    sed -E 's/__malloc__ \(omp_free\),?//' "$(gcc -print-file-name=include/omp.h)" >build/lint/omp.h
    flags+=("-isystem$PWD/build/lint")
    python scripts/lint_commands.py build/release build/lint
    on_files '\.(c|cpp)$' -n 1 -P "$JOBS" clang-tidy --quiet -p build/lint \
        "${flags[@]/#/--extra-arg=}" 2>&1 | sed -E '/^[0-9]+ warnings? generated/d'
}

lint_ruff() {
    on_files '\.pyi?$' ruff check --quiet && on_files '\.pyi?$' ruff format --quiet --diff
}

lint_mypy() {
    # One folder at a time, as scripts in different folders may share a name.
    local folder status=0
    for folder in src/python/aelens bench validation docs scripts; do
        if [[ -n $(on_files "^$folder/.*\.py$" echo) ]]; then
            mypy --no-error-summary "$folder" || status=1
        fi
    done
    return $status
}

lint_shellcheck() {
    on_files '(\.sh|^dev|^\.ci/run)$' shellcheck --external-sources
}

need_test_tools
need_python --requirement scripts/lint-requirements.txt
build build/release -DAELENS_BUILD_TESTS=ON

failed=()
for linter in clang-format clang-tidy ruff mypy shellcheck; do
    announce "$linter"
    "lint_${linter/-/_}" || failed+=("$linter")
done
if ((${#failed[@]} > 0)); then
    announce "Failed: ${failed[*]}. ./dev format mends the layout."
    exit 1
fi
