import math
import random

import numpy as np
import pytest

from support.devices.ads1252 import Ads1252Model
from support.devices.pi_models import GAIN, Bench

CLK = 1 / 76_800


def eeg(t):
    return 300 * math.sin(2 * math.pi * 9.7 * t) + 100 * math.sin(2 * math.pi * 31.3 * t)


def settled(microvolts=eeg, **wiring):
    bench = Bench(microvolts, **wiring)
    bench.read(1.5)
    bench.lost_at_start = bench.source.counters()["lost"]
    return bench


def read_checked(bench, seconds):
    """Every sample is either NaN or the right value in the right place. Returns how many are NaN."""
    lost = 0
    for _ in range(round(seconds * 4)):
        samples = bench.source.read()
        times = bench.source.unread_at - bench.source.period * np.arange(len(samples), 0, -1)
        good = np.isfinite(samples)
        assert np.allclose(samples[good], [eeg(t) for t in times[good]], atol=4)
        lost += np.sum(~good)
    return lost


def test_the_model_keeps_the_data_sheets_frame():
    chip = Ads1252Model(lambda t: 2.5 / 4)
    assert [chip.dout(clk * CLK) for clk in (1, 23, 25, 29, 31, 35, 37, 383, 385)] == [
        1,
        1,
        0,
        0,
        1,
        1,
        0,
        0,
        1,
    ]
    assert chip.falling_edges(40 * CLK) == pytest.approx([24 * CLK, 36 * CLK])
    bits = []
    for clk in range(40, 72):
        bits.append(chip.dout(clk * CLK))
        chip.sclk(clk * CLK, True)
        chip.sclk((clk + 0.5) * CLK, False)
    assert bits == [0, 0, 1] + [0] * 29
    assert not chip.violations
    chip.sclk(390 * CLK, True)
    assert chip.violations


@pytest.mark.parametrize(("frames", "restart_clk"), [(3, None), (5, 2042.5), (21, 2318.5)])
def test_the_model_restarts_after_sclk_is_held_high(frames, restart_clk):
    chip = Ads1252Model(lambda t: 0.0)
    released = (50 + 384 * frames) * CLK
    chip.sclk(50 * CLK, True)
    chip.sclk(released, False)
    assert chip.next_drdy(released) - released == pytest.approx(
        (restart_clk + 24 if restart_clk else 358) * CLK
    )


@pytest.mark.parametrize("count", [1, -1, 255, -256, 2**22, -(2**22) - 1, 2**23 - 1, -(2**23)])
def test_sign_and_scale(count):
    microvolts = count * 2.5e6 / GAIN / 2**23
    assert settled(lambda t: microvolts).read(0.25) == pytest.approx([microvolts] * 50, rel=1e-9)


def test_every_frame_is_read_inside_its_window_despite_the_data_bits_edges():
    bench = settled()
    assert bench.wiring.chip.resets == 1
    bench.wiring.chip.violations.clear()
    assert read_checked(bench, 5) == 0
    assert not bench.wiring.chip.violations
    assert bench.source.counters() == {
        "lost": bench.lost_at_start,
        "late": 0,
        "garbled": 0,
        "stuck": 0,
        "resyncs": 0,
    }
    assert bench.lost_at_start < 40


@pytest.mark.parametrize("where", ["stall_at_wake", "stall_in_transfer"])
def test_a_late_read_is_lost_and_never_a_wrong_value(where):
    bench = settled()
    lost = 0
    for late_ms in [*np.arange(3.9, 5.6, 0.07), 9.6, 12, 40, 400]:
        setattr(bench.wiring, where, late_ms / 1000)
        missing = read_checked(bench, 0.25 if late_ms < 100 else 1)
        assert (late_ms > 4.5) <= missing <= late_ms / 5 + 2
        lost += missing
    counters = bench.source.counters()
    assert counters["lost"] - bench.lost_at_start == lost
    assert 0 < counters["late"] <= lost
    assert counters["resyncs"] == 0


def test_late_interrupts_and_stray_edges_move_neither_the_samples_nor_the_rate():
    bench = settled()
    chance = random.Random(1)
    bench.wiring.stamp_delay = lambda: 3e-3 if chance.random() < 0.005 else chance.expovariate(1 / 20e-6)
    bench.wiring.glitches = [bench.time.now + chance.uniform(0, 8) for _ in range(30)]
    assert read_checked(bench, 8) < 30
    assert 1 / bench.source.period == pytest.approx(200, rel=1e-4)


def test_no_frame_is_lost_when_the_sign_bits_edge_overwrites_the_stamp_of_drdy():
    bench = settled(lambda t: 123.0 if math.sin(2 * math.pi * t) > 0 else -123.0)
    bench.wiring.thread_delay = 200e-6
    assert np.allclose(np.abs(bench.read(3)), 123, atol=0.01)


def test_a_stray_edge_just_before_drdy_does_not_bring_the_read_forward():
    bench = settled()
    chip = bench.wiring.chip
    chip.violations.clear()
    first = chip.next_drdy(bench.time.now + 0.01)
    bench.wiring.glitches = [first + step * (20 * 384 * CLK - 10e-6) for step in range(30)]
    assert read_checked(bench, 3.25) == 0
    assert not chip.violations


@pytest.mark.parametrize("ratio", [0.985, 1 + 64e-6, 1.015])
def test_a_clock_that_is_off_and_drifts_is_followed(ratio):
    bench = settled(clock_hz=76_800 * ratio)
    for _ in range(4):
        ratio *= 1 + 250e-6
        bench.wiring.chip.retune(bench.time.now, 76_800 * ratio)
        assert read_checked(bench, 1) == 0
        assert 1 / bench.source.period == pytest.approx(200 * ratio, rel=2e-5)


@pytest.mark.parametrize("clock_hz", [38_400, 70_000, 153_600])
def test_a_wrong_clock_gives_no_samples(clock_hz):
    bench = settled(clock_hz=clock_hz)
    assert np.isnan(bench.read(1)).all()
    assert bench.source.seen_hz == pytest.approx(clock_hz / 384, rel=0.01)


@pytest.mark.parametrize("level", [0, 1])
def test_time_runs_on_through_a_stuck_line_and_the_chip_is_resynchronised(level):
    bench = settled()
    bench.wiring.line_stuck_at = level
    bench.read(0.25)
    before = bench.time.now
    assert np.isnan(bench.read(5)).all()
    assert bench.time.now - before == pytest.approx(5, abs=0.2)
    assert bench.source.counters()["resyncs"] == bench.wiring.chip.resets - 1 >= 4
    bench.wiring.line_stuck_at = None
    read_checked(bench, 1.5)
    assert read_checked(bench, 1) == 0


@pytest.mark.parametrize(("level", "counter"), [(0, "stuck"), (1, "garbled")])
def test_a_stuck_miso_is_no_signal(level, counter):
    bench = settled()
    bench.wiring.miso_stuck_at = level
    bench.read(0.25)
    assert np.isnan(bench.read(1)).all()
    assert bench.source.counters()[counter] >= 200


@pytest.mark.parametrize("jump_us", [-2000, -160, 300, 450, 2500])
def test_a_chip_that_slips_is_found_again(jump_us):
    bench = settled(lambda t: 123.0 if math.sin(60 * t) > 0 else -123.0)
    now = bench.time.now
    bench.wiring.chip.retune(now, 76_800 * (1 - jump_us / 3000))
    bench.time.sleep(3e-3)
    bench.wiring.chip.retune(bench.time.now, 76_800)
    during, after = np.array(bench.read(1)), np.array(bench.read(1))
    assert np.allclose(abs(during[np.isfinite(during)]), 123, atol=0.01)
    assert np.allclose(abs(after), 123, atol=0.01)
