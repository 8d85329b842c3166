"""One real `gazeboxd --simulate`, from its launch to its SIGKILL, seen from outside."""

import json
import signal
import threading
from contextlib import ExitStack

from gazebox_host.link import connect
from support.daemon import free_port, wait_until

from ..page import Page
from ..room import NAMES

_SPEED = 300


class Life:
    """An aim notes what it has set going in `calibrating`, `command`, `speaking` and `worker`."""

    def __init__(self, scratch, state, expected, seed, disk_full):
        self.state, self.expected, self.disk_full = state, expected, disk_full
        self.calibrating, self.command, self.command_s, self.worker = False, None, 0.0, None
        self.speaking, self.killed = False, threading.Event()
        self._port, self._seed, self._file = str(scratch / "tty"), seed, scratch / "trace.jsonl"
        self._output = scratch / "output.txt"
        for path in (self._file, self._output):
            path.write_bytes(b"")
        self._read, self._changes, self._peers = 0, [], ExitStack()

    def launch(self, nursery, with_page, electrodes, sabotage):
        self._http = free_port() if with_page else None
        words = ["--serial", self._port, "--trace", self._file, "--speed", _SPEED, "--seed", self._seed]
        words += ["--responder", "strong", *(["--http", self._http] if with_page else [])]
        words += ["--electrodes", ",".join(electrodes)] if electrodes else []
        self._process = nursery
        nursery.launch(["--simulate", "--state", self.state, *words], self._output, sabotage)

    def output(self):
        return self._output.read_text(errors="replace")

    def wait_until(self, condition):
        def met():
            assert self._process.poll() is None, f"gazeboxd ended: {self.output()}"
            return condition()

        wait_until(met)

    def connect(self):
        self.wait_until(lambda: "gazeboxd: running" in self.output())
        self.host = self._peers.enter_context(connect(self._port))
        if self._http:
            self.page = Page(self._http)
            self._peers.callback(self.page.close)

    def kill(self):
        """Returns whether it was still running."""
        killed = self._process.stop(signal.SIGKILL) == -signal.SIGKILL
        self.killed.set()
        if self.worker:
            self.worker.join()
        self._peers.close()
        return killed

    def trace(self, output=None):
        if self._file.stat().st_size > self._read:
            data = self._file.read_bytes()
            end = data.rfind(b"\n") + 1
            self._changes += map(json.loads, data[self._read : end].splitlines())
            self._read = end
        return [change for change in self._changes if output in (None, change["output"])]

    def relays(self):
        levels = {change["index"]: change["on"] for change in self.trace("relay")}
        return [levels.get(index) for index in range(len(NAMES))]

    def decisions(self):
        return [tone["t"] for tone in self.trace("tone") if tone["name"] == "switched"]

    def verdict(self):
        """As the carer heard it."""
        names = [tone["name"] for tone in self.trace("tone") if tone["t"]]
        return next((name for name in names if name in ("good", "weak", "failed")), None)
