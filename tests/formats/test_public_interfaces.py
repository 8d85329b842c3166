"""Holds the code to docs/developer/interfaces.md. Add to these lists; never take away."""

import inspect
import re

import pytest

from gazebox import core, sim
from support.needs import ROOT, gazebox

CALLS = {
    "core.Settings": "table",
    "core.Settings.warnings": "self",
    "core.Profile.loads": "text",
    "core.Profile.dumps": "self",
    "core.Box": "settings profile memory cued",
    "core.Box.feed": "self samples",
    "core.Box.press": "self name down",
    "core.Box.acknowledge": "self",
    "core.Box.cue": "self late_s",
    "core.Box.operate": "self name",
    "core.Box.calibrate": "self search",
    "core.Box.try_site": "self first",
    "core.Box.stop": "self reason",
    "core.Box.lock": "self advice",
    "core.Box.configure": "self settings profile",
    "core.Box.status": "self",
    "core.Box.memory": "self",
    "core.Box.warnings": "self",
    "core.Board.read": "self",
    "core.Board.presses": "self",
    "core.Board.flicker": "self frequencies seconds",
    "core.Board.wake_lamp": "self hz",
    "core.Board.steady_lamp": "self index seconds",
    "core.Board.offer": "self turn name",
    "core.Board.relay": "self index on",
    "core.Board.tone": "self name",
    "core.Board.panel": "self light ring fault",
    "core.Board.close": "self",
    "core.drive": "board events",
    "sim.Patient": "responder seed",
    "sim.Patient.ask": "self lamp",
    "sim.SimBoard": "patient",
    "sim.SimBoard.press": "self name down",
    "sim.Bedside": "box patient",
    "sim.Bedside.run": "self seconds until",
    "sim.Bedside.press": "self name seconds",
    "sim.Bedside.calibrate": "self",
    "sim.Bedside.ask": "self lamp",
}
COMMANDS = {
    "demo": "--json",
    "calibrate": "-o --targets --channel --detector --gate",
    "replay": "--profile --targets --channel --detector --gate --cued --json",
    "inspect": "--channel --json",
    "status": "--json --port",
    "logs": "--json --port",
    "profile upload": "--port",
    "profile download": "-o --port",
}


@pytest.mark.parametrize("path", CALLS)
def test_a_call_keeps_its_arguments_and_any_new_one_is_optional(path):
    package, *names = path.split(".")
    found = {"core": core, "sim": sim}[package]
    for name in names:
        found = getattr(found, name)
    promised, parameters = CALLS[path].split(), list(inspect.signature(found).parameters.values())
    assert [parameter.name for parameter in parameters[: len(promised)]] == promised
    assert all(parameter.default is not parameter.empty for parameter in parameters[len(promised) :])


def test_the_attributes_are_there():
    side = sim.Bedside()
    for holder, names in (
        (side, "events box board patient"),
        (side.box, "state settings profile"),
        (side.box.settings, "frequencies"),
        (side.board, "lamps relays light ring fault stalled"),
        (side.patient, "eyes_closed gaze clenching electrode_loose mains_uv mains_hz"),
    ):
        assert set(names.split()) <= set(dir(holder))


def test_the_page_lists_every_exported_name():
    page = (ROOT / "docs/developer/interfaces.md").read_text()
    assert [name for name in core.__all__ + sim.__all__ if f"`{name}" not in page] == []


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_keeps_its_options(command):
    assert set(COMMANDS[command].split()) <= set(
        re.findall(r"--?[a-z]+", gazebox(*command.split(), "--help").stdout)
    )


def test_the_developers_example_runs():
    example = re.search(
        r"```python\n(from gazebox.*?)```", (ROOT / "docs/developer/developing.md").read_text(), re.S
    )
    names = {}
    exec(example[1], names)
    assert names["bedside"].board.relays[1]
