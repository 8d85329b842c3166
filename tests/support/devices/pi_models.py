"""Stand-ins for the Pi's kernel and C libraries. Run as a program, one of the real workers on top of them."""

import json
import math
import random
import sys
import time
from pathlib import Path
from types import SimpleNamespace

from gazebox.pi import _flicker
from gazebox.pi.settings import PiSettings
from gazebox.sources.ads1252 import reader
from gazebox.sources.source import Source
from gazebox.workers.pipe import work

from .ads1252 import Ads1252Model

GAIN = 4060
PI_4 = 0xC03111


class Clock:
    """The time module, without the waiting. `oversleep` delays the next sleep."""

    def __init__(self):
        self.now = 100.0
        self.oversleep = 0.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds + self.oversleep
        self.oversleep = 0.0


class Wiring:
    """spidev and a gpiod request, both joined to one chip. Its attributes are the faults."""

    def __init__(self, microvolts, clock, clock_hz=76_800, spi_hz=250_000):
        self.chip = Ads1252Model(lambda t: microvolts(t) * GAIN / 1e6, clock_hz, start_s=clock.monotonic())
        self.clock, self.max_speed_hz, self.mode = clock, spi_hz, 0
        self.line_stuck_at = self.miso_stuck_at = None
        self.sclk_cut = False
        self.stall_in_transfer = self.stall_at_wake = 0.0
        self.stamp_delay = lambda: 0.0
        self.thread_delay = 0.0  # from an interrupt to the kernel thread that queues its event
        self.glitches = []
        self._events = []

    def readbytes(self, count):
        at, self.stall_in_transfer = self.clock.monotonic() + self.stall_in_transfer, 0.0
        idle_high, half, word = self.mode >= 2, 0.5 / self.max_speed_hz, 0
        self._sclk(at, idle_high)
        for _ in range(8 * count):
            stuck = self.miso_stuck_at if self.line_stuck_at is None else self.line_stuck_at
            word = word << 1 | (self.chip.dout(at + half) if stuck is None else stuck)
            self._sclk(at + half, not idle_high)
            self._sclk(at := at + 2 * half, idle_high)
        self.clock.sleep(max(at - self.clock.monotonic(), 0))
        return list(word.to_bytes(count, "big"))

    def wait_edge_events(self, timeout):
        deadline = self.clock.monotonic() + timeout
        while not self._collect() and (now := self.clock.monotonic()) < deadline:
            self.clock.sleep(min(self.chip.next_drdy(now) + 20e-6, deadline) - now + self.stall_at_wake)
            self.stall_at_wake = 0.0
        return bool(self._events)

    def read_edge_events(self):
        events, self._events = self._events[:64], self._events[64:]
        return [SimpleNamespace(timestamp_ns=round(at * 1e9)) for at in events]

    def _sclk(self, at, high):
        if not self.sclk_cut:
            self.chip.sclk(at, high)

    def _collect(self):
        now = self.clock.monotonic()
        edges = self.chip.falling_edges(now) + [at for at in self.glitches if at <= now]
        self.glitches = [at for at in self.glitches if at > now]
        if edges and self.line_stuck_at is None:
            first_stamp = min(edges) + self.stamp_delay()
            queued_at = first_stamp + self.thread_delay
            self.clock.sleep(max(queued_at - now, 0))
            edges += self.chip.falling_edges(self.clock.monotonic())
            # Edges merge while the interrupt waits, and each overwrites the stamp until the thread has run.
            stamp = max(first_stamp, *(at for at in edges if at <= queued_at))
            stamps = sorted({max(at, stamp) for at in edges})
            self._events = (self._events + stamps)[-1024:]
        return self._events


class Bench:
    """The real reader and the real source in simulated time, with this in the place of the pipe."""

    restarts = 0
    problem = None
    real_time = True

    def __init__(self, microvolts, trim=lambda ratio: False, **wiring):
        self.time = Clock()
        self.wiring = Wiring(microvolts, self.time, **wiring)
        uv_per_count = PiSettings().source.full_scale_uv / reader.FULL_SCALE
        self.reader = reader.Ads1252(self.wiring, self.wiring, uv_per_count, self.time, trim)
        self.source = Source(self, 0.05, self)
        self.reports = []
        self._unread = 0

    def monotonic(self):
        return self.time.now

    def sleep(self, seconds):
        until = self.time.now + seconds
        while self.time.now < until:
            self.reports.append(json.loads(json.dumps(self.reader.poll())))

    def receive(self, timeout_s):
        if timeout_s and self._unread == len(self.reports):
            self.sleep(1e-6)
        reports, self._unread = self.reports[self._unread :], len(self.reports)
        return reports

    def read(self, seconds):
        return [value for _ in range(round(seconds * 4)) for value in self.source.read()]


class Header:
    """The GPIO header. A line keeps its level when it is let go, as on a Pi; None is floating."""

    def __init__(self):
        self.history = {}
        self.grounded = set()
        self.raised = set()
        self.pulled_up = set()
        self.pitches = []

    def drive(self, pin, level):
        levels = self.history.setdefault(pin, [])
        if levels[-1:] != [level]:
            levels.append(level)

    def level(self, pin):
        return self.history.get(pin, [None])[-1]

    def make_input(self, pin, pulled_up):
        self.drive(pin, None)
        if pulled_up:
            self.pulled_up.add(pin)

    def sense(self, pin):
        return int(pin in self.raised or (pin in self.pulled_up and pin not in self.grounded))

    def sound(self, pin, hz):
        self.drive(pin, 1 if hz else 0)
        if self.pitches[-1:] != [hz]:
            self.pitches.append(hz)


class FakeLgpio:
    """lgpio 0.2.2, with its quirks: stopping an idle PWM fails, and a stopped one may be left high."""

    SET_PULL_UP, SET_PULL_DOWN = 32, 64

    class error(Exception):
        pass

    def __init__(self, header, busy=()):
        self._header, self._busy = header, busy
        self._claimed, self._pulsing = set(), set()

    def gpiochip_open(self, chip):
        return 0

    def gpiochip_close(self, handle):
        self._claimed.clear()

    def gpio_claim_output(self, handle, gpio, level=0, flags=0):
        self._claim(gpio)
        self._header.drive(gpio, level)

    def gpio_claim_input(self, handle, gpio, flags=0):
        self._claim(gpio)
        self._header.make_input(gpio, flags == self.SET_PULL_UP)

    def gpio_read(self, handle, gpio):
        return self._header.sense(gpio)

    def gpio_write(self, handle, gpio, level):
        assert gpio in self._claimed
        self._header.drive(gpio, level)

    def tx_pwm(self, handle, gpio, hz, percent):
        if hz:
            self._pulsing.add(gpio)
            self._header.sound(gpio, hz)
        elif gpio in self._pulsing:
            self._pulsing.remove(gpio)
            self._header.pitches.append(0)
        else:
            raise self.error("bad PWM micros")

    def _claim(self, gpio):
        if gpio in self._busy:
            raise self.error("GPIO busy")
        self._claimed.add(gpio)


class FakeRpiGpio:
    BCM, OUT, IN, PUD_UP, PUD_DOWN = 11, 0, 1, 22, 21

    def __init__(self, header):
        self._header = header
        self.input, self.output = header.sense, header.drive
        self.setmode = self.setwarnings = lambda value: None

    def setup(self, pin, direction, pull_up_down=None, initial=0):
        if direction == self.OUT:
            self._header.drive(pin, initial)
        else:
            self._header.make_input(pin, pull_up_down == self.PUD_UP)

    def PWM(self, pin, hz):
        pwm = SimpleNamespace(hz=hz, stop=lambda: None)
        pwm.ChangeFrequency = lambda hz: setattr(pwm, "hz", hz)
        pwm.start = pwm.ChangeDutyCycle = lambda percent: self._header.sound(pin, pwm.hz if percent else 0)
        return pwm


def wait_for(condition, step=lambda: time.sleep(0.02), seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        step()


def worker_command(*words):
    """As a module of its package, wherever the tests were started."""
    tests = str(Path(__file__).parents[2])
    run = f"import runpy, sys; sys.path.append({tests!r}); "
    run += "runpy.run_module('support.devices.pi_models', run_name='__main__')"
    return [sys.executable, "-P", "-c", run, *map(str, words)]


def lamp_changes(log):
    """(time, states) for each change that the lamps' worker has made."""
    lines = log.read_text().splitlines(keepends=True) if log.exists() else []
    return [json.loads(line) for line in lines if line.endswith("\n")]


def _adc_job(link, config):
    wiring = Wiring(lambda t: 50 * math.sin(20 * math.pi * t) + random.random(), time)
    reader.serve(link, reader.Ads1252(wiring, wiring, config["full_scale_uv"] / reader.FULL_SCALE))


def _lamps_job(link, config):
    with log.open("a", buffering=1) as file:

        def show(lit):
            print(json.dumps([time.monotonic(), lit]), file=file)

        show([False] * len(config["pins"]))
        _flicker.serve(link, config, show)


if __name__ == "__main__":
    if sys.argv.pop(1) == "adc":
        work(_adc_job)
    else:
        log = Path(sys.argv.pop(1))
        work(_lamps_job)
