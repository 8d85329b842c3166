"""The whole board in real time, with its real worker processes over models of the hardware."""

import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from gazebox.core import GazeboxError, Settings
from gazebox.pi.board import Hardware, open_board
from gazebox.pi.gpio.libraries import Lgpio
from gazebox.pi.gpio.steady_pins import SteadyFactory
from gazebox.pi.settings import PiSettings
from support.devices.pi_models import PI_4, FakeLgpio, Header, lamp_changes, wait_for, worker_command
from support.needs import ROOT

FAN, LAMP, FAULT, BUTTON = 17, 27, 26, 5
FAN_IS_KEPT = Settings({"targets": [{"hz": 6, "at_start": "last", "at_stop": "keep"}, {"hz": 7}]})


@pytest.fixture
def header():
    return Header()


@pytest.fixture
def log(tmp_path):
    return tmp_path / "lamps"


@pytest.fixture
def start(header, log):
    boards = []

    def start(busy=(), ads1252=None, lamps=None):
        workers = {
            "sources": {"ads1252": ads1252 or worker_command("adc")},
            "lamps": lamps or worker_command("lamps", log),
            "speech": None,
        }
        hardware = Hardware(lambda name: SteadyFactory(Lgpio(FakeLgpio(header, busy), 0), PI_4), **workers)
        boards.append(board := open_board(PiSettings(), FAN_IS_KEPT, [True, False], hardware))
        board.panel("idle", None, False)
        wait_for(lambda: not board.starting(), board.read)
        return board

    yield start
    for board in boards:
        board.close()


def test_a_day_in_the_life(start, header, log):
    board = start()
    wait_for(lambda: np.sum(np.isfinite(samples := board.read())) > 25 and 40 < np.nanmax(samples) < 52)
    header.grounded = {BUTTON}
    wait_for(lambda: board.presses() == [("button", True)], board.read)
    board.relay(1, True)
    board.relay(5, True)  # a target with no relay
    board.flicker([6, 7], 60)
    wait_for(lambda: len(lamp_changes(log)) > 6, board.read)
    assert header.level(FAULT) == 1 and not board.problems()
    board.close()
    assert np.any([lit for _, lit in lamp_changes(log)], axis=0).tolist() == [True] * 2 + [False] * 4
    assert not any(lamp_changes(log)[-1][1])
    assert [header.history[pin] for pin in (FAN, LAMP)] == [[1], [0, 1, 0]]
    assert header.level(FAULT) == 0
    assert board.lamp_count == 6 and {"lost", "late", "resyncs"} <= board.counters().keys()


def test_a_reader_that_is_killed_leaves_a_gap_and_is_replaced(start):
    board = start()
    os.kill(board.source.worker._process.pid, signal.SIGKILL)
    wait_for(lambda: np.isnan(board.read()).all() and board.problems())
    assert "ADS1252: its process ended" in board.problems()[0]
    wait_for(lambda: np.isfinite(board.read()).any() and not board.problems())
    assert board.counters()["restarts"] >= 1 and board.counters()["lost"] >= 300


def test_lamps_that_hang_raise_the_alarm(start, header):
    board = start()
    wait_for(lambda: header.level(FAULT) == 1, board.read)
    os.kill(board._lamps._process.pid, signal.SIGSTOP)
    wait_for(lambda: header.level(FAULT) == 0 and 2048 in header.pitches and board.problems(), board.read)
    assert board.problems() == ["lamps: its process stopped answering"]


def test_a_driver_that_cannot_start_says_why_while_time_runs_on(start, caplog):
    say_why = "from gazebox.workers.pipe import *\ndef job(*_): raise Problem('no clock')\nwork(job)"
    board = start(ads1252=[sys.executable, "-c", say_why])
    assert board.problems() == ["ADS1252: no clock"] == caplog.messages
    assert np.isnan(board.read()).sum() == 50


def test_a_start_that_fails_moves_no_relay(start, header):
    with pytest.raises(GazeboxError, match="systemctl stop gazeboxd"):
        start(busy=[BUTTON])
    assert FAN not in header.history and header.history[FAULT] == [0]


def test_lamps_go_dark_when_the_daemon_is_killed(log):
    daemon = f"""
import time
from support.devices.pi_models import worker_command
from gazebox.workers.worker import Worker
lamps = Worker("lamps", worker_command("lamps", {str(log)!r}), dict(pins=[12], brightness=1))
lamps.send(dict(pace=1, sent=time.monotonic() + 600, hz=[0.001], start=time.monotonic(), seconds=180))
time.sleep(600)
"""
    with subprocess.Popen([sys.executable, "-c", daemon], cwd=ROOT / "tests") as process:
        try:
            wait_for(lambda: [lit for _, lit in lamp_changes(log)] == [[False], [True]])
        finally:
            process.kill()
    wait_for(lambda: lamp_changes(log)[-1][1] == [False])


def test_an_offer_lights_one_lamp_steadily_and_sounds_the_buzzer(start, header, log):
    board = start()
    board.steady_lamp(1, 60)
    board.offer(0, "call")
    wait_for(lambda: 784 in header.pitches and any(any(lit) for _, lit in lamp_changes(log)), board.read)
    board.steady_lamp(None, 0)
    wait_for(lambda: not any(lamp_changes(log)[-1][1]), board.read)
    assert [lit for _, lit in lamp_changes(log) if any(lit)] == [[False, True] + [False] * 4]
