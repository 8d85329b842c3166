"""A Cyton and its dongle on a pty, after OpenBCI's "Cyton Board SDK" and "Cyton Data Format"."""

import contextlib
import os
import random
import select
import termios
import threading
import time
import tty

import numpy as np

RATE = 250
OFF = b"Failure: Communications timeout - Device failed to poll Host$$$"


def packet(counter, microvolts, footer=0xC0, gain=24):
    counts = np.clip(np.round(np.asarray(microvolts) * gain * (2**23 - 1) / 4.5e6), -(2**23), 2**23 - 1)
    channels = b"".join(int(count).to_bytes(3, "big", signed=True) for count in counts)
    return bytes([0xA0, counter % 256]) + channels + bytes(6) + bytes([footer])


def tones(seed=0):
    """An endless signal, in which pin n has 20 µV at 4 n Hz on an offset of some mV."""
    noise, taken = np.random.default_rng(seed), 0

    def take(count):
        nonlocal taken
        seconds, pins = (taken + np.arange(count)[:, None]) / RATE, np.arange(1, 9)
        taken += count
        waves = 20 * np.sin(2 * np.pi * 4 * pins * seconds)
        return waves + 11_000 * pins * (-1) ** pins + noise.normal(0, 0.3, (count, 8))

    return take


class CytonModel:
    """Use it in a `with`. `port` is a link, made at `path`, to a new pty each time it is plugged in.

    `samples` are in µV at 250 S/s, in 8 columns: an array, after which the board falls silent, or a function
    that returns the next `count` rows. They are taken only while the board streams, in real time.

    These may be changed at any time: `loss`, the share of packets lost; `burst_s`, for which the dongle holds
    its bytes back; `stalled`, which loses every packet; `powered`; `footer`.
    `commands` is all that it was sent, and `violations` says what broke the protocol.
    With `left_streaming` it starts as another program might leave it: streaming, at a gain of 8.
    """

    def __init__(self, path, samples=None, loss=0.0, burst_s=0.0, daisy=False, left_streaming=False, seed=0):
        self.port = str(path)
        self.loss, self.burst_s, self.stalled, self.powered, self.footer = loss, burst_s, False, True, 0xC0
        self.commands, self.violations = b"", []
        self.taken = 0
        self._samples = tones(seed) if samples is None else samples
        self._has_daisy, self._chance = daisy, random.Random(seed)
        self._thread = None
        self._reset()
        if left_streaming:
            self._start()
            self._gain = 8

    def __enter__(self):
        self.plug()
        return self

    def __exit__(self, *_):
        self.unplug()

    def plug(self):
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        os.symlink(os.ttyname(self._slave), self.port)
        self._held, self._leaving, self._release_at = b"", b"", 0.0
        self._plugged = True
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def unplug(self):
        """The board has its own battery, so it goes on streaming."""
        if self._thread:
            self._plugged = False
            self._thread.join()
            self._thread = None
            os.unlink(self.port)
            os.close(self._master)
            os.close(self._slave)

    def _run(self):
        while self._plugged:
            if select.select([self._master], [], [], 0.004)[0]:
                for command in os.read(self._master, 64):
                    self._obey(bytes([command]))
            if not self.powered:
                self._reset()
            now = time.monotonic()
            if self.streaming:
                self._sample(int((now - self._started_at) * RATE) - self._counter)
            if now >= self._release_at or not self.streaming:
                self._leaving, self._held = (self._leaving + self._held)[-(1 << 16) :], b""
                self._release_at = now + self.burst_s
            with contextlib.suppress(BlockingIOError):
                self._leaving = self._leaving[os.write(self._master, self._leaving) :]

    def _sample(self, count):
        if count <= 0:
            return
        source = self._samples
        rows = source(count) if callable(source) else source[self.taken : self.taken + count]
        self.taken += len(rows)
        for counter, row in enumerate(rows, self._counter):
            if not self.stalled and self._chance.random() >= self.loss:
                row = np.full(8, 150_000.0) if self._daisy and counter % 2 == 0 else row
                self._held += packet(counter, row * self._pins_on, self.footer, self._gain)
        self._counter += count

    def _obey(self, command):
        self.commands += command
        _, _, control, _, _, speed, _ = termios.tcgetattr(self._slave)
        framing = control & (termios.CSIZE | termios.PARENB | termios.CSTOPB)
        if (speed, framing) != (termios.B115200, termios.CS8):
            self.violations.append(f"{command} was not sent at 115200 baud, 8-N-1")
        elif not self.powered:
            self._held += OFF
        elif command == b"v":
            self._reset()
            self._greeted = True
            self._held += b"OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n"
            self._held += b"On Daisy ADS1299 Device ID: 0x3E\n" * self._daisy
            self._held += b"LIS3DH Device ID: 0x33\nFirmware: v3.1.2\n$$$"
        elif command == b"d":
            self._gain, self._pins_on = 24, np.ones(8)
            self._answer(b"updating channel settings to default$$$")
        elif command == b"c":
            self._answer(b"daisy removed$$$" * self._daisy)
            self._daisy = False
        elif command == b"b":
            if not self._greeted:
                self.violations.append("it was started in an unknown state, without a reset")
            self._start()
        elif command == b"s":
            self.streaming = False
        elif command in b"12345678":
            self._pins_on[int(command) - 1] = 0
        else:
            self.violations.append(f"{command} is not a command that this model knows")

    def _answer(self, text):
        if not self.streaming:
            self._held += text

    def _reset(self):
        self.streaming = self._greeted = False
        self._gain, self._pins_on, self._daisy = 24, np.ones(8), self._has_daisy

    def _start(self):
        self.streaming, self._started_at, self._counter = True, time.monotonic(), 0
