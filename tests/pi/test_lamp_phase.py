"""The lamps' edges, as the samples see them: the real board, reader and flicker in simulated time."""

from unittest.mock import Mock

import numpy as np
import pytest

from gazebox.core import RATE, Settings
from gazebox.pi import board as pi_board
from gazebox.pi._flicker import Flicker
from gazebox.pi.settings import PiSettings
from support.devices.pi_models import Bench

FREQUENCIES = [6.0, 8.57, 13.0, 45.0]
UV_A_SECOND = 20  # the input is a ramp, so each sample tells when it was truly taken


class Rig:
    def __init__(self, monkeypatch, clock_hz):
        self.bench = bench = Bench(lambda t: UV_A_SECOND * (t - 100), clock_hz=clock_hz)
        bench.close = Mock()
        self.orders, self.samples = [], []
        lamps = Mock(send=lambda order: self.orders.append((bench.time.now, order)))
        stand_ins = {"open_source": lambda *_: bench.source, "Worker": lambda *_, **__: lamps, "time": bench}
        for name, stand_in in (stand_ins | {"Panel": Mock(), "Relays": Mock()}).items():
            monkeypatch.setattr(pi_board, name, stand_in)
        self.board = pi_board.PiBoard(PiSettings(), Settings(), [], pi_board.Hardware(Mock()))

    def run(self, seconds):
        for _ in range(round(4 * seconds)):
            self.samples += self.board.read().tolist()

    def look(self, late_s=0.0):
        self.zero = len(self.samples)
        self.bench.sleep(late_s)
        self.board.flicker(FREQUENCIES, 15)

    def rises(self):
        flicker, rises, lit = Flicker(4, 1.0), [[], [], [], []], [False] * 4
        for (now, order), (until, _) in zip(self.orders, self.orders[1:]):
            flicker.obey(order, now)
            while now < until:
                was, (lit, change_at) = lit, flicker.levels(now)
                for lamp in np.flatnonzero(np.greater(lit, was)):
                    rises[lamp].append(now)
                now = change_at
        return rises

    def worst_s(self, settling_s=0.0):
        """Of every rise but one that the late order itself makes, and those within or just after a gap."""
        good = np.flatnonzero(np.isfinite(self.samples))
        taken_at = 100 + np.array(self.samples)[good] / UV_A_SECOND
        worst = 0.0
        for hz, rises in zip(FREQUENCIES, self.rises()):
            places = np.interp(rises[1:], taken_at, good)
            spans = (self.samples[int(at - settling_s * RATE) : int(at) + 2] for at in places)
            cycles = (places[[np.isfinite(span).all() for span in spans]] - self.zero) / RATE * hz
            assert len(cycles) > 12 * hz and cycles[-1] > 14.5 * hz
            worst = max(worst, abs(cycles - cycles.round()).max() / hz)
        return worst


@pytest.mark.parametrize(("ratio", "late_s"), [(1, 0), (1, 0.1), (0.99, 0.1), (1.01, 0.1)])
def test_edges_keep_to_the_first_sample_after_the_decision(monkeypatch, ratio, late_s):
    rig = Rig(monkeypatch, 76_800 * ratio)
    rig.run(1)
    rig.look(late_s)
    rig.run(15.5)
    assert rig.worst_s() < 0.0005


def test_lost_samples_before_and_during_a_look_move_no_edge(monkeypatch):
    rig = Rig(monkeypatch, 76_800 * 1.01)
    rig.run(1)
    rig.bench.wiring.stall_at_wake = 0.4
    rig.run(0.25)
    rig.look(0.1)
    rig.run(5)
    rig.bench.wiring.stall_in_transfer = 0.4
    rig.run(10.5)
    assert np.isnan(rig.samples[200:]).sum() > 150 and rig.worst_s() < 0.0005


@pytest.mark.parametrize("first_s", [0.25, 2])
def test_lamps_follow_an_adc_that_is_reset_and_starts_on_another_beat(monkeypatch, first_s):
    rig = Rig(monkeypatch, 76_800 * 0.99)
    rig.run(1)
    rig.look()
    for seconds in (first_s, 3):
        rig.run(seconds)
        rig.bench.wiring.line_stuck_at = 1
        rig.run(0.25)
        rig.bench.wiring.line_stuck_at = None
    rig.run(12 - first_s)
    assert rig.board.source.counters()["resyncs"] >= 2 and rig.worst_s(settling_s=0.25) < 0.0005
