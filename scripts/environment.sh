# Sourced by the other scripts. `use_environment NAME [EXTRAS]` sets $bin to the commands of
# .venv/NAME, and builds that first if it is missing or pyproject.toml has changed.
root="$(CDPATH= cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"

least_minor=11

find_python() {
    local candidate
    for candidate in ${PYTHON:-python3 python3.13 python3.12 python3.11 python \
        ${PYENV_ROOT:-${HOME:-}/.pyenv}/versions/3.1*/bin/python}; do
        if "$candidate" -c "import sys; sys.exit(sys.version_info < (3, $least_minor))" 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "Python 3.$least_minor or later is needed: install it, or name it in PYTHON." >&2
    return 2
}

build_environment() {
    local folder="$1" extras="$2" wanted="$3" python
    is_current "$folder" "$wanted" && return  # another script built it while this one waited
    python="$(find_python)" || return
    echo "Setting up ${folder#"$root"/}; this takes a minute." >&2
    # An environment holds absolute paths, so a moved checkout needs a new one.
    if [ "$(head -n 1 "$folder/built-from" 2>/dev/null)" != "$root" ] || [ ! -x "$folder/bin/python" ]; then
        "$python" -m venv --clear "$folder" >&2 || return
    fi
    "$folder/bin/python" -m pip install --quiet --disable-pip-version-check \
        --editable "$root${extras:+[$extras]}" >&2 || return
    # As an ordinary install would, or each start compiles the source where bytecode is not kept.
    "$folder/bin/python" -m compileall -q "$root/cuttingstock" "$root/balas" >&2 || true
    echo "$wanted" >"$folder/built-from"
}

is_current() {
    [ -x "$1/bin/python" ] && [ "$(cat "$1/built-from" 2>/dev/null)" = "$2" ]
}

use_environment() {
    local folder="$root/.venv/$1${PYTHON:+-$(echo "$PYTHON" | cksum | cut -d' ' -f1)}" wanted
    wanted="$root"$'\n'"$(cksum <"$root/pyproject.toml")"
    bin="$folder/bin"
    is_current "$folder" "$wanted" && return
    mkdir -p "$root/.venv"
    (
        if command -v flock >/dev/null; then flock 9; fi
        build_environment "$folder" "${2:-}" "$wanted"
    ) 9>"$folder.lock"
}
