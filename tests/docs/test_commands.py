"""Every command that the manual shows is run, page by page, as a reader would type them.

A block that cannot run here follows a comment such as `<!-- needs: a Pi -->`. Its commands, and those in
the prose, must still be ones that exist.
"""

import os
import re
import shutil
import signal
import subprocess
import tomllib
from contextlib import suppress

import pytest
import typer

from gazebox.daemon.arguments import parser
from gazebox.daemon.settings import TomlDialect
from gazebox.station.settings import Configuration
from gazebox_host.cli import app
from manual.settings import keys
from support.daemon import Gazeboxd
from support.needs import BIN, ROOT, SHARED, gazebox, program

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"(?:<!-- needs: (.*?) -->\n)?```(\w*)\n(.*?)```", re.DOTALL)
EXTRAS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]
# What would fetch from the network, run these very tests or never end is checked as far as it can be.
# .ci/check_install.sh does the real installs.
STAND_INS = r"""
set -eo pipefail
pip() { [[ $* =~ ^install\ \.(\[($EXTRAS)\])?$ ]]; }
python3() { command python3 "$@" --without-pip; }
make() {
    case $1 in
    demo | help) command make -s -C "$ROOT" -o .venv/.demo BIN="$BIN" "$@" ;;
    *) command make -n -C "$ROOT" "$@" ;;
    esac
}
gazebox() {
    if [[ $1 != try ]]; then command gazebox "$@"; return; fi
    : >try.out
    command gazebox "$@" --no-browser --http 0 >try.out 2>&1 &
    until grep -q http:// try.out; do kill -0 $! || { cat try.out; return 1; }; sleep 0.1; done
    kill $!
}
"""


def named(page):
    return str(page.relative_to(ROOT))


def blocks(page, language):
    """As (what it needs, its text)."""
    found = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [(needs, text) for needs, kind, text in found if kind == language]


def script(page, needs=""):
    return "".join(text for need, text in blocks(page, "sh") if need == needs)


def run(text, folder, port=""):
    environment = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}", "GAZEBOX_PORT": str(port)}
    environment |= {"ROOT": str(ROOT), "BIN": str(BIN), "EXTRAS": "|".join(EXTRAS), "MAKEFLAGS": ""}
    program("make")
    with (folder / "said").open("w") as said:
        options = {"stdin": subprocess.DEVNULL, "stdout": said, "stderr": said, "start_new_session": True}
        shell = subprocess.Popen(
            [program("bash"), "-c", STAND_INS + text], cwd=folder, env=environment, **options
        )
        try:
            return shell.wait(300), (folder / "said").read_text()
        finally:
            with suppress(ProcessLookupError):
                os.killpg(shell.pid, signal.SIGKILL)


@pytest.fixture(scope="module")
def used_box(tmp_path_factory):
    """The folder of a simulated box that has been calibrated."""
    folder = tmp_path_factory.mktemp("used")
    with Gazeboxd(folder / "state", "--serial", folder / "tty", "--speed", 200, "--responder", "strong"):
        assert gazebox("calibrate", "--port", folder / "tty").returncode == 0
    return folder / "state"


@pytest.mark.parametrize("page", [page for page in PAGES if script(page)], ids=named)
def test_the_commands_of_a_page_run(page, used_box, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    [recording] = used_box.glob("recordings/calibration-*.edf")
    for name in ("calibration.edf", "session.edf"):
        shutil.copy(recording, tmp_path / name)
    shutil.copytree(used_box, tmp_path / "state")
    with Gazeboxd(tmp_path / "state", "--serial", tmp_path / "tty"):
        status, said = run(script(page), tmp_path, tmp_path / "tty")
    assert status == 0 and "Traceback" not in said, said


@pytest.mark.corpus
def test_so_do_those_that_repeat_our_figures(tmp_path):
    for path in (SHARED / "files/exoskeleton").iterdir():
        (tmp_path / path.name).symlink_to(path)
    status, said = run(script(ROOT / "docs/therapist/recordings.md", "the exoskeleton set"), tmp_path)
    assert status == 0 and "sequential" in said, said


@pytest.mark.parametrize(
    "wrong", ["gazebox status --loud", "make tea", "pip install '.[tea]'", "gazebox try --file gone.edf"]
)
def test_a_wrong_command_fails_its_page(wrong, tmp_path):
    assert run(f"{wrong}\ntrue\n", tmp_path)[0] != 0


def unknown_in(line):
    """The commands, options and make targets in this line that do not exist."""
    targets = re.findall(r"^([a-z-]+):", (ROOT / "Makefile").read_text(), re.MULTILINE)
    targets += [f"bench-{path.stem.replace('_', '-')}" for path in ROOT.glob("tests/benchmarks/*")]
    yield from (name for name in re.findall(r"^make ([a-z-]+)", line) if name not in targets)
    for name, rest in re.findall(r"(?:^|sudo |do )(gazeboxd?|gazebox-task) (.*)", line):
        words = rest.split()
        if name == "gazebox":
            command = typer.main.get_command(app)
            while words and hasattr(command, "commands"):
                if words[0] not in command.commands:
                    yield words[0]
                command = command.commands.get(words.pop(0))
            options = [flag for each in getattr(command, "params", ()) for flag in each.opts]
        else:
            options = parser()._option_string_actions
        yield from (word for word in words if re.fullmatch(r"--?[a-z-]+", word) and word not in options)


@pytest.mark.parametrize("page", PAGES, ids=named)
def test_the_commands_and_settings_that_a_page_names_exist(page):
    text = page.read_text(encoding="utf-8")
    quoted = re.findall(r"`([^`\n]+)`", BLOCK.sub("", text))
    lines = quoted + [line for _, block in blocks(page, "sh") for line in block.splitlines()]
    assert [word for line in lines for word in unknown_in(line)] == []
    known = {f"{key.table}.{key.name}" for key in keys()}
    tables = "|".join({name.split(".")[0] for name in known})
    dotted = [found[0] for each in quoted if (found := re.match(rf"({tables})\.[a-z_]+(?=$| =)", each))]
    files_and_tables = (".toml", ".jsonl", ".keys", ".plugs")
    assert [name for name in dotted if name not in known and not name.endswith(files_and_tables)] == []


def test_a_command_that_does_not_exist_is_found():
    lines = ("gazebox config put a", "gazebox logs --all", "sudo gazebox-task --tea", "make tea")
    assert [word for line in lines for word in unknown_in(line)] == ["put", "--all", "--tea", "tea"]


@pytest.mark.parametrize("text", [text for page in PAGES for _, text in blocks(page, "toml")], ids=len)
def test_a_box_accepts_the_settings_that_a_page_shows(text):
    table = tomllib.loads(text)
    assert Configuration(table, TomlDialect(real=True)).table == table
