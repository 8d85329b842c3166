"""Starts the real `gazeboxd --simulate` for a test, and stops it."""

import contextlib
import os
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from gazebox.daemon.settings import TomlDialect
from gazebox.station.log.files import parse_lines

from .needs import BIN


class UsualDialect(TomlDialect):
    """A first start with the frequencies of `Settings()`, which the tests' profiles are made for."""

    def default(self):
        text = super().default()
        for new, usual in ((b"6.6", b"6"), (b"7.4", b"7"), (b"13.6", b"8"), (b"14.2", b"13")):
            text = text.replace(b"hz = %s\n" % new, b"hz = %s\n" % usual)
        return text


def wait_until(condition, seconds=60, what=None):
    """Returns the first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what or condition}"
        time.sleep(0.02)
    return value


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def logged(state, kind=None):
    """The events in a state folder's log, of every run."""
    events = []
    for path in sorted(Path(state).glob("log/*.jsonl")):
        with contextlib.suppress(FileNotFoundError):
            events += parse_lines(path.read_bytes())
    return [event for event in events if kind in (None, event["event"])]


class Gazeboxd:
    """`with Gazeboxd(folder, "--serial", path, "--speed", 20, settings="[box]…") as daemon:`

    On entry the daemon is running and its extensions have started. `settings` is the text of settings.toml.
    Without any, only a `new` box writes its own.
    """

    def __init__(self, state, *words, settings=None, env=None, new=False, command=(BIN / "gazeboxd",)):
        self.state = Path(state)
        if settings is None and not (self.state / "settings.toml").exists() and not new:
            settings = UsualDialect(real=False).default().decode()
        if settings is not None:
            self.state.mkdir(parents=True, exist_ok=True)
            (self.state / "settings.toml").write_text(settings)
        self._command = [*command, "--simulate", "--state", self.state, *map(str, words)]
        self._env = {name: value for name, value in os.environ.items() if name != "NOTIFY_SOCKET"} | (
            env or {}
        )
        self.process = None

    def start(self):
        return self.launch().await_start()

    def launch(self):
        self._output = tempfile.TemporaryFile()  # noqa: SIM115 (it is read after the daemon has gone)
        self.process = subprocess.Popen(
            self._command, env=self._env, stdin=subprocess.DEVNULL, stdout=self._output, stderr=self._output
        )
        return self

    def await_start(self):
        try:
            self.wait_until(lambda: "gazeboxd: running" in self.output(), "gazeboxd to start")
        except BaseException:
            self.stop(signal.SIGKILL)
            raise
        return self

    def output(self):
        """All that it has printed."""
        return os.pread(self._output.fileno(), 1 << 20, 0).decode(errors="replace")

    def events(self, kind=None):
        return logged(self.state, kind)

    def wait_until(self, condition, what=None):
        def met():
            assert self.process.poll() is None, f"gazeboxd ended: {self.output()}"
            return condition()

        return wait_until(met, what=what)

    def wait_for(self, kind, **fields):
        """The newest logged event of this kind that has these fields, once there is one."""
        return self.wait_until(lambda: [e for e in self.events(kind) if e | fields == e], kind)[-1]

    def stop(self, how=signal.SIGTERM):
        """Returns the exit status. It can be started again."""
        self.process.send_signal(how)
        try:
            return self.process.wait(30)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
            raise

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()
