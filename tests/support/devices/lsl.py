"""Keeps the Lab Streaming Layer on loopback, and sends streams over it."""

import atexit
import os
import tempfile
import threading
import time
import uuid

_SETTINGS = """\
[ports]
IPv6 = disable
MulticastPort = {port}
BasePort = {base}
PortRange = 24
AllowRandomPorts = 0
[multicast]
ResolveScope = machine
MachineAddresses = {{127.0.0.1}}
ListenAddress = 127.0.0.1
Interfaces = {{127.0.0.1}}
TTLOverride = 0
[lab]
KnownPeers = {{127.0.0.1}}
SessionID = {session}
[log]
level = -2
"""


def confine():
    """For this process and its children: no multicast, and ports and a session that are theirs alone."""
    port = 20_000 + os.getpid() % 480 * 25
    with tempfile.NamedTemporaryFile("w", suffix=".cfg", delete=False) as file:
        file.write(_SETTINGS.format(port=port, base=port + 1, session=uuid.uuid4().hex))
    os.environ["LSLAPICFG"] = file.name
    owner = os.getpid()
    atexit.register(lambda: os.getpid() == owner and os.unlink(file.name))


def stream_info(name, channels, rate=250, kind="EEG", form="float32"):
    """`channels` has a dict for each, with any of label, type and unit."""
    import pylsl

    info = pylsl.StreamInfo(name, kind, len(channels), rate, form, uuid.uuid4().hex)
    if any(channels):
        described = info.desc().append_child("channels")
        for channel in channels:
            element = described.append_child("channel")
            for key, value in channel.items():
                element.append_child_value(key, value)
    return info


class Outlet:
    """Use it in a `with`. It sends `samples(count)` in real time, stamped by their number.

    `lose` says which numbers go missing.
    """

    def __init__(self, name, samples, channels, rate=250, kind="EEG", form="float32", lose=lambda n: False):
        assert "LSLAPICFG" in os.environ, "call confine() first"
        import pylsl

        info = stream_info(name, channels, rate, kind, form)
        self._outlet, self._zero = pylsl.StreamOutlet(info), pylsl.local_clock()
        self._samples, self._rate, self._lose = samples, rate, lose
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._thread.join()
        self._outlet = None

    def _run(self):
        started, sent = time.monotonic(), 0
        while self._samples and not self._closing.wait(0.02):
            count = int((time.monotonic() - started) * self._rate) - sent
            for number, row in enumerate(self._samples(count).tolist(), sent):
                if not self._lose(number):
                    self._outlet.push_sample(row, self._zero + number / self._rate)
            sent += count
