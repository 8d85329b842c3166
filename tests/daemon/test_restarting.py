"""A restart that somebody asks for, of the real daemon and on the Pi's drivers."""

import json
import re
import socket

from gazebox.daemon._assembly import assemble, pi_settings_of
from gazebox.daemon._disk import SyncedFolder
from gazebox.daemon.settings import TomlDialect
from gazebox.pi.board import Hardware, open_board
from gazebox.pi.gpio.libraries import Lgpio
from gazebox.pi.gpio.steady_pins import SteadyFactory
from gazebox.station.settings_store import SettingsStore
from gazebox.station.writer import Writer
from support.daemon import Gazeboxd
from support.devices.pi_models import PI_4, FakeLgpio, Header, worker_command
from support.link import printed, refusal, run
from support.station import Ward

SETTINGS = """
safety.flicker_acknowledged = true
targets = [
    { name = "fan", hz = 6 },
    { name = "lamp", hz = 7, at_start = "last" },
    { name = "tv", hz = 8 },
    { name = "call", hz = 13, action = "call" },
]
"""


def test_a_carer_restarts_the_box_from_the_host_and_it_keeps_its_call_ports_and_process(tmp_path):
    state, port = tmp_path / "state", tmp_path / "tty"
    ward = Ward(state, SETTINGS)
    ward.operate("call")
    ward.close()
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(tmp_path / "notify"))
        told = []
        env = {"NOTIFY_SOCKET": str(tmp_path / "notify"), "WATCHDOG_USEC": "10000000"}
        with Gazeboxd(state, "--serial", port, "--http", 0, "--speed", 10, env=env) as daemon:
            assert "`gazebox restart`" in printed(port, "config", "set", "lamps.brightness", 0.5)
            told += heard(systemd)
            assert "running again" in printed(port, "restart")
            told += heard(systemd)
            status = json.loads(printed(port, "status", "--json"))
            assert (status["run"], status["calling"], status["restart_needed"]) == (3, True, False)
            first, second = re.findall(r"page is at (\S+)", daemon.output())
            assert first == second and daemon.process.poll() is None
            assert "--yes" in refusal(run(port, "config", "unset", "targets.4"))
            printed(port, "config", "unset", "targets.4", "--yes")
            assert "sends no alerts" in refusal(run(port, "test-alert"))
    start = ["WATCHDOG_USEC=10000000", "READY=1"]
    assert [word for word in told if word != "WATCHDOG=1"] == [*start, "WATCHDOG_USEC=120000000", *start]


def heard(listener):
    listener.setblocking(False)
    words = []
    while True:
        try:
            words.append(listener.recv(100).decode())
        except BlockingIOError:
            return words


def test_on_the_pi_the_wired_call_stays_closed_through_a_removal_and_a_restart(tmp_path):
    header = Header()
    hardware = Hardware(
        lambda _: SteadyFactory(Lgpio(FakeLgpio(header, ()), 0), PI_4),
        sources={"ads1252": worker_command("adc")},
        lamps=worker_command("lamps", tmp_path / "lamps"),
    )

    def start():
        store = SettingsStore(SyncedFolder(str(tmp_path)), Writer(), TomlDialect(real=True))
        return assemble(
            store,
            open_board=lambda on: open_board(pi_settings_of(store), store.current.settings, on, hardware),
        )

    (tmp_path / "settings.toml").write_text(SETTINGS)
    daemon = start()
    try:
        for name in ("lamp", "tv", "call"):
            daemon.do(daemon.box.operate(name))
        daemon.change_setting("targets.1", None)
    finally:
        daemon.close("restart")
    daemon = start()
    history = [list(header.history[pin]) for pin in (17, 27, 22, 23)]
    daemon.close()
    assert history == [[0], [0, 1], [0, 1, 0], [0, 1]]
