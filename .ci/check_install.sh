#!/usr/bin/env bash
# Installs the last commit outside the checkout, from a wheel and from a git URL, and runs it there.
set -euo pipefail
checkout=$(git rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

check_plain() {
    venv/bin/gazebox demo | grep "calling the carer"
    venv/bin/gazeboxd --simulate --state state --check
}

mkdir state
"${PYTHON:-python3}" -m venv venv
venv/bin/pip wheel -q --no-deps -w wheels "$checkout"
wheel=$(echo wheels/gazebox-*.whl)

venv/bin/pip install -q "$wheel"
check_plain # before any extra is there
venv/bin/pip install -q --no-compile "${wheel}[try]"
timeout 600 venv/bin/python "$checkout/.ci/check_try.py"
venv/bin/pip uninstall -q -y gazebox

venv/bin/pip install -q "git+file://$checkout" # the libraries of the extra are still there
check_plain
timeout 600 venv/bin/python "$checkout/.ci/check_try.py"
