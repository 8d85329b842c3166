"""Evidence for closed eyes adds up, unless a lamp could have caused it."""

import numpy as np
import pytest

from gazebox.core import RATE
from gazebox.core.common.time import HOP, hops
from gazebox.core.signal.signal import Signal
from gazebox.core.waking.tally import Tally

LAMPS, DARK = (5.5, 9.0, 13.0), ()
CLOSED, OPEN = (0.6, 0.5), (-0.3, 0.5)


class Sitting:
    def __init__(self, sensitivity="normal"):
        self.tally, self.signal = Tally(sensitivity), Signal()
        self.rng, self.samples = np.random.default_rng(1), 0
        self.run(2, DARK, OPEN)

    def run(self, seconds, lamps, glimpse, hz=0.0):
        """The seconds until the eyes count as closed, or None. The signal has a wave at `hz`."""
        for hop in range(1, hops(seconds) + 1):
            times = (self.samples + np.arange(HOP)) / RATE
            self.samples += HOP
            self.signal.push(self.rng.normal(0, 5, HOP) + 10 * np.sin(2 * np.pi * hz * times))
            if self.tally.step(self.signal, lamps, glimpse):
                return hop * HOP / RATE
        return None


@pytest.mark.parametrize("lamps", [LAMPS, DARK])
def test_alpha_between_the_lamps_counts_whether_or_not_they_flicker(lamps):
    assert 2 < Sitting().run(5, lamps, CLOSED, hz=10) < 4


@pytest.mark.parametrize("hz", [9, 11])  # the second is a harmonic
def test_a_response_counts_neither_during_its_look_nor_after(hz):
    sitting = Sitting()
    for _ in range(3):
        assert not sitting.run(6, LAMPS, CLOSED, hz)
        assert not sitting.run(1, DARK, CLOSED) and not sitting.tally.faded
        assert not sitting.run(1, DARK, OPEN) and sitting.tally.faded


def test_alpha_at_a_lamps_own_frequency_counts_once_it_outlasts_the_light():
    sitting = Sitting()
    assert not sitting.run(3, LAMPS, CLOSED, hz=9)
    assert 3 < sitting.run(6, DARK, CLOSED, hz=9) < 5 and not sitting.tally.faded


def test_short_bursts_and_blind_hops_add_up_to_nothing():
    sitting = Sitting()
    for between in (OPEN, None) * 3:
        assert not sitting.run(1, DARK, CLOSED) and not sitting.run(3, DARK, between)


def test_a_strange_signal_and_a_cautious_box_each_ask_for_more():
    eager, usual, cautious = (
        Sitting(level).run(6, DARK, CLOSED) for level in ("eager", "normal", "cautious")
    )
    assert eager < usual < cautious
    assert usual < Sitting().run(6, DARK, (CLOSED[0], 1.1))
