"""`gazebox try` as a user starts it."""

import contextlib
import json
import os
import signal
import socket
import subprocess
import sys
import urllib.request

import edfio
import numpy as np
import pytest

from gazebox.core import GazeboxError
from gazebox.sources.finding import Found
from gazebox_host.try_out import choosing
from support.daemon import logged, wait_until
from support.devices.cyton import CytonModel
from support.needs import BIN

ENVIRONMENT = os.environ | {"WAKEPY_FAKE_SUCCESS": "1"}
# As on Windows, but for what Python's own library needs to run here.
WITHOUT_UNIX = """
import asyncio, os, shutil, signal, subprocess, sys
shutil.disk_usage = lambda _, usage=shutil.disk_usage("."): usage
for name in ("fcntl", "termios", "tty", "pty", "grp", "pwd", "resource", "syslog"):
    sys.modules[name] = None
del os.statvfs, os.geteuid, os.openpty, os.fork, os.chown, signal.SIGHUP
from gazebox_host.cli import main
main()
"""


@contextlib.contextmanager
def trying(folder, *words, command=(BIN / "gazebox",)):
    words = [*command, "try", *map(str, words), "--state", folder / "state", "--http", "0", "--no-browser"]
    pipe = subprocess.PIPE
    with subprocess.Popen(words, stdout=pipe, stderr=pipe, text=True, env=ENVIRONMENT) as box:
        try:
            first = box.stdout.readline()
            assert first, box.stderr.read()
            yield first.split()[-1]
        finally:
            box.send_signal(signal.SIGINT)
        assert "Traceback" not in box.stderr.read() and box.wait() == 0


def gazebox(*words, command=(BIN / "gazebox",)):
    words = [*command, *map(str, words)]
    return subprocess.run(words, capture_output=True, text=True, env=ENVIRONMENT, stdin=subprocess.DEVNULL)


@pytest.fixture
def recording(tmp_path):
    noise = np.random.default_rng(0).normal(0, 10, (250, 2))
    np.savetxt(tmp_path / "short.csv", noise, "%.2f", ",", header="O1,O2", comments="")
    return "--file", tmp_path / "short.csv", "--rate", "250"


def test_status_and_record_work_against_a_cyton_and_a_restart_keeps_the_page(tmp_path):
    port = ("--port", tmp_path / "tty")
    with (
        CytonModel(tmp_path / "dongle") as cyton,
        trying(tmp_path, "--cyton", cyton.port, "--serial", port[1]) as url,
    ):
        wait_until(lambda: cyton.taken > 500)
        assert json.loads(gazebox("status", "--json", *port).stdout)["device"] == "laptop"
        done = gazebox("record", "-o", tmp_path / "kept.edf", "--seconds", "1", *port)
        assert done.returncode == 0, done.stderr
        kept = edfio.read_edf(tmp_path / "kept.edf")
        labels = kept.labels
        assert "clipped" not in done.stderr and "offset" in done.stderr  # which is 11 to 88 mV in the model
        assert all(np.std(signal.data) < 30 for signal in kept.signals)
        assert sorted(label.split()[-1] for label in labels) == [
            "C3",
            "C4",
            "Fp1",
            "Fp2",
            "O1",
            "O2",
            "P7",
            "P8",
        ]
        assert gazebox("restart", *port).returncode == 0
        assert len(wait_until(lambda: logged(tmp_path / "state", "start")[1:])) == 1
        assert b"try-out" in urllib.request.urlopen(url).read() and not cyton.violations


def test_a_recording_plays_with_nothing_that_only_unix_has(tmp_path, recording):
    command = sys.executable, "-c", WITHOUT_UNIX
    with trying(tmp_path, *recording, command=command) as url:
        assert urllib.request.urlopen(url + "laptop/try-out.js").status == 200
        second = gazebox("try", *recording, "--state", tmp_path / "state", "--no-browser", command=command)
        assert second.returncode == 2 and "stop it first" in second.stderr
        wait_until(
            lambda: any("has ended" in str(each["text"]) for each in logged(tmp_path / "state", "notice"))
        )


def test_a_port_that_is_taken_is_refused(tmp_path, recording):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = gazebox(
            "try", *recording, "--state", tmp_path, "--http", taken.getsockname()[1], "--no-browser"
        )
    assert done.returncode == 2 and "cannot listen" in done.stderr and "Traceback" not in done.stderr


def wanted(**given):
    nothing = dict.fromkeys(choosing.Wanted.__dataclass_fields__) | {"simulate": False, "connect": []}
    return choosing.Wanted(**nothing | given)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"cyton": "COM3", "lsl": "cap"}, "give only one"),
        ({"cyton": " "}, "--cyton is empty"),
        ({"cyton": "COM3", "rate": 250.0}, "--rate does not go with --cyton"),
        ({"cyton": "COM3", "labels": "Oz,oz"}, "^--labels"),
        ({"cyton": "COM3", "channel": "O1", "channels": "all"}, "--channel and --channels"),
        ({"cyton": "COM3", "channels": "Oz"}, "--channels needs Oz"),
        ({"cyton": "COM3", "labels": "Oz O1"}, "put commas"),
        ({"brainflow": "synthtic"}, "--brainflow is 'synthtic'"),
        ({"brainflow": "ganglion", "connect": ["port=COM3"]}, "serial_port"),
    ],
)
def test_options_that_make_no_sense_are_refused_by_name(given, words):
    with pytest.raises(GazeboxError, match=words):
        choosing.eeg_for(wanted(**given))


@pytest.mark.parametrize(
    ("typed", "name"), [(["1"], "a Cyton at COM7"), (["7", "2"], "the simulated patient"), ([""], None)]
)
def test_with_no_headset_named_it_lists_what_it_finds_and_offers_the_simulated_patient(
    monkeypatch, capsys, typed, name
):
    monkeypatch.setattr(
        "gazebox.sources.finding.find_headsets", lambda: [Found("cyton", "COM7", "a dongle at COM7")]
    )
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr("builtins.input", lambda _: typed.pop(0))
    eeg = choosing.eeg_for(wanted())
    assert (eeg and eeg.name) == name
    listed = capsys.readouterr().out
    assert "gazebox try --cyton COM7" in listed and "gazebox try --simulate" in listed
