#!/usr/bin/env bash
# Runs once, when Gradescope builds the image. The system's python3 stays as it is: Gradescope runs on it.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
[ -d "$root/source" ] || root=$(dirname "$root")
source=$root/source
environment=$root/environment
exported_with=$(<"$source/python-version.txt")

environment_from() {
    "$1" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null &&
        "$1" -m venv --clear "$environment"
}

from_installed_python() {
    for name in "python$exported_with" python3 python3.{11..19}; do
        environment_from "$name" && return
    done
    return 1
}

from_uv() {
    export UV_PYTHON_INSTALL_DIR=$root/python
    python3 -m pip install --quiet --upgrade --target "$root/uv" 'uv>=0.8' &&
        "$root/uv/bin/uv" python install --no-bin "$exported_with" &&
        environment_from "$("$root/uv/bin/uv" python find --managed-python "$exported_with")"
}

from_distribution() {
    for name in "python$exported_with" python3.12 python3.11; do
        if command -v apt-get >/dev/null; then
            apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq -y "$name-venv" || continue
        else
            dnf install -y "$name" || continue
        fi
        environment_from "$name" && return
    done
    return 1
}

install() {
    "$environment/bin/python" -m pip install --quiet --disable-pip-version-check \
        --requirement "$source/requirements.txt" "$@"
}

if ! { from_installed_python || from_uv || from_distribution; }; then
    echo "No Python of 3.11 or newer could be installed. Choose a newer base image." >&2
    exit 1
fi

if ! install --only-binary :all: --constraint "$source/versions.txt"; then
    echo "The versions in use at the export cannot be had for this Python, so the newest are installed." >&2
    install --prefer-binary
fi

# A broken environment is to fail the build, and not the first submission.
"$environment/bin/python" -m compileall -q "$source/package"
PYTHONPATH=$source/package "$environment/bin/python" -P -c 'import grader.exports.gradescope.running'
echo "The autograder is ready, on $("$environment/bin/python" --version)."
