"""The first release's own code meets today's: its tool, its box, its page's messages and its files."""

import json
import shutil
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest

from gazebox.core import Profile, ProfileError
from gazebox.daemon.settings import TomlDialect
from gazebox.formats.settings_file import read_settings_table
from gazebox.screen.serving._messages import parse
from gazebox.sim import Patient, SimBoard
from gazebox.station.settings import Configuration
from support.link import printed, refusal, run
from support.release import FIRST, Release
from support.station import Ward, turning

V1 = Path(__file__).parent / "v1"
MENUS = """
targets = [
    { name = "fan", hz = 6 },
    { name = "water", hz = 7, action = "say" },
    { name = "tv", hz = 8, action = "menu" },
    { name = "call", hz = 13, action = "call" },
]
menus.tv.keys = [{ name = "power", action = "pulse", output = 3 }, { say = "Too loud" }]
"""
LISTS = {"words": ["suction"], "phrases": ["Please turn me", "My mask has slipped"]}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    return Release(FIRST, tmp_path_factory.mktemp("release"))


@pytest.fixture(scope="module")
def old_tool(release):
    with release.tool() as tool:

        def succeeding(port, *words):
            done = tool(port, *words)
            assert done.returncode == 0, done
            return done.stdout

        yield succeeding


def test_it_is_the_old_code_that_runs(release, old_tool):
    found = release.python("import gazebox, json; print(json.dumps(gazebox.__file__))")
    assert Path(found).is_relative_to(release.folder)
    assert "practice" not in old_tool(None, "--help") and "practice" in printed(None, "--help")


@pytest.mark.parametrize("kind", ["menus", "scanning", "electrodes"])
def test_the_old_tool_looks_after_todays_box(old_tool, tmp_path, kind):
    port, state = tmp_path / "tty", tmp_path / "state"
    state.mkdir()
    profile = V1.parent / "v2/profile.json" if kind == "electrodes" else V1 / "state/profile.json"
    shutil.copy(profile, state)
    board = SimBoard(Patient("strong", 1, Profile.loads(profile.read_text()).electrodes))
    choose = "scan" if kind == "scanning" else "look"
    ward = Ward(state, f'{MENUS}box.choose = "{choose}"\n', board=board, serial=str(port))
    for begin in (ward.box.practise, lambda: ward.box.ask("Cold?"), ward.box.cue):
        ward.daemon.do(ward.box.stop("enough") + begin())
        ward.run(2)
    ward.daemon.do(ward.box.stop("enough") + ward.box.rest(True))
    ward.operate("call")
    with turning(ward):
        assert "resting" in old_tool(port, "status")
        assert "Acknowledged the call" in old_tool(port, "acknowledge")
        assert "signal good" in old_tool(port, "monitor", "--seconds", 1)
        assert "Wrote 1 s" in old_tool(port, "record", "-o", tmp_path / "live.edf", "--seconds", 1)
        old_tool(port, "config", "set", "box.sensitivity", "eager")
        assert old_tool(port, "config", "get", "box.sensitivity") == "eager\n"
        old_tool(port, "profile", "download", "-o", tmp_path / "copy.json")
        logs = old_tool(port, "logs")
    assert all(words in logs for words in ("practised", "Cold?", "calling the carer"))
    assert json.loads((tmp_path / "copy.json").read_text()) == json.loads(ward.box.profile.dumps())
    assert json.loads(old_tool(None, "inspect", tmp_path / "live.edf", "--json"))["gap_count"] == 0


def test_going_back_loses_nothing_and_todays_tool_looks_after_the_old_box(release, tmp_path):
    port, state = tmp_path / "tty", shutil.copytree(V1 / "state", tmp_path / "state")
    ward = Ward(state)
    ward.daemon.extensions["speller"].set_lists(**LISTS, urgent=["My mask has slipped"])
    ward.daemon.do(ward.box.acknowledge() + ward.box.calibrate())
    assert ward.run(200, until=("calibrated",))["verdict"] == "good"
    ward.operate("call")
    ward.close()

    with release.gazeboxd(state, "--serial", port, "--speed", 20) as daemon:
        status = json.loads(printed(port, "status", "--json"))
        assert "ask" not in status["features"] and "speller" in status["features"]
        assert (status["calling"], status["verdict"], status["notices"]) == (True, "good", {})
        assert "CALL" in printed(port, "status")
        assert "Acknowledged the call" in printed(port, "acknowledge")
        assert "signal" in printed(port, "monitor", "--seconds", 1)
        assert "Wrote 1 s" in printed(port, "record", "-o", tmp_path / "live.edf", "--seconds", 1)
        printed(port, "config", "set", "box.sensitivity", "cautious")
        printed(port, "profile", "download", "-o", tmp_path / "copy.json")
        printed(port, "profile", "upload", tmp_path / "copy.json")
        assert printed(port, "recordings", "list").count("calibration-") == 2
        assert "calling the carer" in printed(port, "logs")
        for command in ("ask", "practice", "rest", "electrodes-off", "restart", "sites", "test-alert"):
            assert "upgrade" in refusal(run(port, command))
        assert "upgrade" in refusal(run(port, "profile", "upload", V1.parent / "v2/profile.json"))
    assert "Traceback" not in daemon.output()

    ward = Ward(state)
    speller = ward.daemon.extensions["speller"]
    assert ward.notices() == {} and ward.box.settings.sensitivity == "cautious"
    assert speller.view()["text"] == "some water " and speller.lists() == LISTS
    assert speller.is_urgent("My mask has slipped")
    ward.close()


def test_its_profile_can_be_uploaded_to_a_new_box_unless_the_frequencies_were_chosen(tmp_path):
    profile, new = (V1 / "state/profile.json").read_text(), TomlDialect(real=False).default().decode()
    with patch("support.station.UsualDialect", TomlDialect):
        chosen = Ward(tmp_path / "chosen", new.replace("hz = 6.6\n", "hz = 6.4\n"))
        with pytest.raises(ProfileError, match="made for targets"):
            chosen.station.put_profile(profile)
        chosen.close()
        ward = Ward(tmp_path / "new")
        assert ward.box.settings.frequencies != [6, 7, 8, 13]
        ward.station.put_profile(profile)
        assert ward.notices() == {} and ward.ask(0)["target"] == "fan"
        ward.close()
        ward = Ward(tmp_path / "new")
    assert ward.box.settings.frequencies == [6, 7, 8, 13] and ward.box.status()["verdict"] == "good"
    ward.close()


def test_a_page_that_it_left_open_sees_another_version_and_so_reloads(old_tool):
    assert old_tool(None, "--version") != printed(None, "--version")


def test_its_examples_and_default_settings_load(release):
    files = [*release.folder.glob("examples/*.toml"), release.folder / "device/gazebox/daemon/settings.toml"]
    assert len(files) == 10
    for file in files:
        table = read_settings_table(file)
        settings = Configuration(table, TomlDialect(real=False)).settings
        assert "targets" not in table or settings.frequencies == [each["hz"] for each in table["targets"]]


def test_every_message_of_its_page_is_understood(release):
    messages = release.python(
        "import json; from gazebox.screen._messages import _FIELDS\n"
        "print(json.dumps({m: {k: t[0]() for k, t in fields.items()} for m, fields in _FIELDS.items()}))"
    )
    assert "set_lists" in messages
    for kind, fields in messages.items():
        assert parse(json.dumps({"v": 1, "type": kind} | fields)) == (kind, None, fields)


def test_a_table_with_a_time_of_day_for_a_marker_reads_as_it_did(old_tool, tmp_path):
    noise = np.random.default_rng(1).normal(0, 10, 1000)
    rows = [f"{n / 250},{uv:.2f},{'12:30' if n == 500 else 0}" for n, uv in enumerate(noise)]
    (tmp_path / "a.csv").write_text("\n".join(["time,Oz,Marker", *rows]))
    then, now = (
        json.loads(tool(None, "inspect", tmp_path / "a.csv", "--json")) for tool in (old_tool, printed)
    )
    assert then.keys() <= now.keys() and now["annotations"] == then["annotations"] == {"12:30": 1}
