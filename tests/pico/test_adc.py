"""The shipped PIO reader against the chip model, and its words through DMA into microvolts."""

import math
import struct

import numpy as np
import pytest

from pico import _pins
from support.devices.ads1252 import FULL_SCALE, Ads1252Model
from support.pico.pio import Emulated, machine_of, runs_of
from support.pico.rig import FULL_SCALE_UV, frames_of

FRAME_S, CLK_S = 0.005, 1 / 76_800
NO_FRAME = 0xFFFF_FFFF


@pytest.fixture
def new_reader(chip):
    machine = machine_of(chip, _pins.SCLK)
    assert machine["inputs"] == [_pins.DOUT, _pins.DOUT]
    ((_, words),) = runs_of(chip, _pins.SCLK)
    return lambda: Emulated(machine, words)


def adc_giving(codes, start_s=0.0):
    def volts(at):
        return codes[int((at - start_s) / FRAME_S) % len(codes)] * 2.5 / FULL_SCALE

    return Ads1252Model(volts, start_s=start_s)


def words_of(codes):
    return [code << 8 & 0xFFFF_FFFF for code in codes]


def read(chip, hops=1):
    values = chip.value(f"[x if x == x else None for _ in range({hops}) for x in board.read().tolist()]")
    return np.array(values, dtype=float)


def test_both_signs_and_full_scale_reach_the_box_as_microvolts(chip, new_reader):
    codes = [0, 1, -1, FULL_SCALE - 1, -FULL_SCALE, 0x555555, -0x555556, 0x008000, -0x123456]
    adc, reader = adc_giving(codes), new_reader()
    reader.run(len(codes) * FRAME_S, adc.dout, adc.sclk)

    words = [word for _, word in reader.pushed]
    assert words == words_of(codes)
    assert (adc.violations, adc.resets) == ([], 0)
    chip.do(f"chip.frames = {struct.pack(f'<{len(words)}I', *words)!r}")
    assert read(chip)[: len(codes)] == pytest.approx([code * FULL_SCALE_UV / FULL_SCALE for code in codes])


@pytest.mark.parametrize("sign", [1, -1])
def test_a_start_anywhere_in_a_frame_reads_no_wrong_value(new_reader, sign):
    codes = [sign * code for code in (0x111111, 0x222222, 0x333333)]
    for clk in (3, 11, 13, 23, 25, 29, 31, 35, 37, 200, 383):
        adc, reader = adc_giving(codes, start_s=-clk * CLK_S), new_reader()
        reader.run(3 * FRAME_S - clk * CLK_S, adc.dout, adc.sclk)
        values = [word for _, word in reader.pushed if word != NO_FRAME]
        assert values in (words_of(codes), words_of(codes[1:])), clk
        assert adc.violations == []


@pytest.mark.parametrize("stuck", [False, True])
def test_a_dead_adc_gives_one_marked_word_a_frame_and_is_read_again_when_it_returns(new_reader, stuck):
    adc, reader = adc_giving([5]), new_reader()
    reader.run(7 * FRAME_S, lambda at: stuck if 2 <= at / FRAME_S < 5 else adc.dout(at), adc.sclk)

    times, words = zip(*reader.pushed)
    assert list(words) == [5 << 8] * 2 + [NO_FRAME] * 3 + [5 << 8] * 2
    assert np.diff(times[2:5]) == pytest.approx(FRAME_S, abs=1e-9)
    assert times[0] - adc.next_drdy(0) == pytest.approx(850e-6, abs=30e-6)
    assert adc.violations == []


def test_a_timeout_that_falls_inside_drdy_cannot_lock_the_reader_out(new_reader):
    for clk in (14, 20, 23, 26):
        adc, reader = adc_giving([5], start_s=FRAME_S - clk * CLK_S), new_reader()
        reader.run(
            3 * FRAME_S, lambda at, adc=adc, clk=clk: at > FRAME_S - clk * CLK_S and adc.dout(at), adc.sclk
        )
        assert reader.pushed[-1][1] == 5 << 8, clk


def test_the_two_programs_fit_one_pio_block(chip):
    lengths = [len(Emulated(machine_of(chip, gpio)).opcodes) for gpio in (_pins.SCLK, _pins.LAMPS[0])]
    assert sum(lengths) <= 32


def ramp(chip, count):
    samples = np.arange(count) % 1000 / 2
    chip.do(f"chip.frames = {frames_of(samples)!r}")
    return samples


def test_two_seconds_of_flash_writing_lose_nothing(chip):
    samples = ramp(chip, 2000)
    before = read(chip, 7)
    chip.do("chip.advance(2_400_000, interrupts=False)")
    assert np.concatenate((before, read(chip, 30))) == pytest.approx(samples[:1850], abs=1e-3)


def test_a_stall_that_outlasts_the_ring_is_marked_and_keeps_time(chip):
    samples = ramp(chip, 2000)
    chip.do("chip.advance(3_500_000, interrupts=False)")
    found = read(chip, 30)
    assert np.isnan(found[:200]).all()
    assert found[200:] == pytest.approx(samples[200:1500], abs=1e-3)
    assert chip.value("board.adc.lost") == 200


def test_the_dma_restarts_itself_without_a_seam(chip):
    for _ in range(34):
        samples = ramp(chip, 500)
        assert read(chip, 10) == pytest.approx(samples, abs=1e-3)


def test_a_word_that_does_not_end_in_zeros_is_no_sample(chip):
    chip.do(f"chip.frames = {struct.pack('<3I', 0x100, 0x110, 0x100)!r}")
    assert [math.isnan(value) for value in read(chip)[:4]] == [False, True, False, True]
