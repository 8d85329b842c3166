import contextlib
import random
from unittest.mock import Mock

import numpy as np
import pytest
from brainflow.board_shim import BoardShim

from gazebox.sources import _brainflow
from gazebox.sources.channels import Montage
from gazebox.sources.source import Source
from gazebox.sources.stream import Stream
from gazebox.workers.pipe import Closed, Problem
from support.devices.headsets import opened, peak_hz, unbroken
from support.devices.pi_models import Clock, wait_for


@pytest.fixture
def connect():
    with contextlib.ExitStack() as closing:
        yield lambda **table: closing.enter_context(opened(kind="brainflow", **table))


def cyton_eeg(count, seed=0):
    return 30 * np.sin(2 * np.pi * 12 * np.arange(count) / 250) + np.random.default_rng(seed).normal(
        0, 0.3, count
    )


def playback(tmp_path, o2):
    rows = np.zeros((len(o2), 24))
    rows[:, 0] = np.arange(len(o2)) % 256
    rows[:, 7] = 9000 + np.arange(len(o2)) % 2
    rows[:, 8] = rows[:, 7] + o2
    rows[:, 22] = 1e9 + np.arange(len(o2)) / 250
    np.savetxt(tmp_path / "cyton.csv", rows, "%.6f", "\t")
    return {"board": "playback_file", "recorded_with": "cyton", "file": str(tmp_path / "cyton.csv")}


def test_the_synthetic_board_arrives_at_the_boxs_rate(connect):
    assert peak_hz(unbroken(connect(board="synthetic", channel="c3"), 200)) == 10


def test_a_recording_plays_in_microvolts_and_its_end_is_a_stall(connect, tmp_path):
    source = connect(**playback(tmp_path, cyton_eeg(500)), channel="O2-O1")
    samples = unbroken(source, 100)
    assert peak_hz(samples) == 12 and np.std(samples) * 2**0.5 == pytest.approx(30, rel=0.05)
    wait_for(lambda: source.worker.problem, source.read)
    assert "stalled" in source.worker.problem
    assert np.isnan(source.read()).all()


def test_brainflow_keeps_seconds_in_memory_and_not_its_default_half_hour(monkeypatch):
    monkeypatch.setattr(BoardShim, "start_stream", start := Mock(side_effect=Closed))
    with pytest.raises(Closed):
        _brainflow._job(None, {"board": "synthetic", "recorded_with": "", "channel": "1", "connection": {}})
    start.assert_called_once_with(10 * 250)


def test_a_stream_that_loops_is_no_signal(connect, tmp_path):
    source = connect(**playback(tmp_path, np.tile(cyton_eeg(124), 60)), channel=8)
    wait_for(lambda: source.counters().get("repeated", 0) > 150, source.read)
    assert np.isnan(source.read()).all() and not source.worker.problem


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"board": "cyten"}, "source.board is 'cyten'"),
        ({"board": "synthetic", "channel": "O9"}, "one of 1 to 16, Fz, C3"),
        (
            {"board": "playback_file", "recorded_with": "cyton", "file": "absent.csv"},
            "check that the board is on",
        ),
    ],
)
def test_mistakes_are_named(connect, table, words):
    source = connect(**table)
    wait_for(lambda: source.worker.problem, source.read)
    assert words in source.worker.problem


class Radio:
    """A Cyton in simulated time: its own clock, late and bunched deliveries, and packets that go missing."""

    restarts = 0

    def __init__(self, seconds, ratio=1.0, missing=(), counter_step=1, counter=lambda n: n % 256):
        self.clock = Clock()
        stream, chance = Stream(250, counter_step), random.Random(0)
        eeg, arrival, self.reports = cyton_eeg(250 * seconds), 0, []
        for first in range(0, len(eeg), 10):
            arrival = max(
                arrival, self.clock.now + (first + 9) / (250 * ratio) + chance.expovariate(1 / 0.015)
            )
            if len(kept := np.array([n for n in range(first, first + 10) if n not in missing])):
                self.reports.append((arrival, stream.report(eeg[kept], counter(kept), arrival)))
        self.source = Source(self, 0.2, self.clock)
        self.samples = np.concatenate([self.source.read() for _ in range(4 * seconds - 4)])

    def receive(self, timeout_s):
        self.clock.sleep(max(min(timeout_s, self.reports[0][0] - self.clock.now), 0))
        arrived = [report for at, report in self.reports[:50] if at <= self.clock.now]
        del self.reports[: len(arrived)]
        return arrived


@pytest.mark.parametrize("ratio", [0.996, 1.0, 1.004])
def test_bursts_are_not_gaps_and_the_boards_clock_is_learned(ratio):
    radio = Radio(60, ratio)
    assert np.isfinite(radio.samples[50:]).all()
    assert 45 * abs(1 / (200 * radio.source.period) - ratio) < 0.01  # a lamp's error at 45 Hz


@pytest.mark.parametrize(("lost", "counter_step"), [(3, 1), (40, 1), (256, 1), (300, 1), (40, 0)])
def test_lost_packets_leave_a_gap(lost, counter_step):
    radio = Radio(10, missing=range(750, 750 + lost), counter_step=counter_step)
    assert np.isnan(radio.samples[550:1100]).sum() >= 0.7 * lost
    assert np.isfinite(radio.samples[-400:]).all()


def test_a_garbled_counter_cannot_make_time_race():
    radio = Radio(5, counter=lambda n: n * 101 % 256)
    assert np.isnan(radio.samples).all()
    assert radio.clock.now - Clock().now == pytest.approx(4, abs=0.3)


def test_all_electrodes_arrive_labelled_and_keep_their_labels_through_a_restart(connect):
    source = connect(board="synthetic", channels="ALL")
    assert source.electrodes is None
    wait_for(lambda: source.electrodes, source.read)
    assert source.electrodes[:5] == ("Oz", "PO8", "PO7", "Pz", "C3") and len(source.electrodes) == 16
    assert peak_hz(unbroken(source, 200)[:, 4]) == 10
    source.worker._process.kill()
    wait_for(lambda: np.isnan(source.read()).all())
    assert source.read().shape == (50, 16) and source.electrodes[0] == "Oz"


def test_missing_labels_are_named_in_one_message_while_time_runs_on(connect):
    source = connect(board="cyton", channels=["O2", "PO7", "Oz"])
    wait_for(lambda: source.worker.problem, source.read)
    assert "needs PO7 and Oz, which this board lacks; it has 1 to 8, Fp1, Fp2, C3" in source.worker.problem
    assert source.electrodes is None and np.isnan(hop := source.read()).all() and hop.shape == (50,)


def test_electrodes_are_labelled_as_recordings_label_them():
    def electrode_rows(channels, names):
        montage = Montage(names, {"channels": channels})
        return {label: [pin + 1 for pin in pins] for label, pins in zip(montage.electrodes, montage.pins)}

    cyton, ganglion = BoardShim.get_eeg_names(0), [""] * 4
    assert list(electrode_rows("all", cyton)) == ["O2", "O1", "P7", "P8", "C3", "C4", "Fp1", "Fp2"]
    assert electrode_rows(["o2 - c4", "7"], cyton) == {"O2-C4": [8, 4], "O1": [7]}
    assert electrode_rows(["Channel 2", "3-4"], ganglion) == {"Channel 2": [2], "Ch3-Ch4": [3, 4]}
    with pytest.raises(Problem, match="twice"):
        electrode_rows(["O1", "7"], cyton)


def test_a_flat_railed_or_missing_electrode_blanks_no_other_but_a_loop_blanks_all():
    swinging = np.tile([-9.0, -6, -3, 3, 6, 9, 6, 3, -3, -6], 50)
    values = np.column_stack((cyton_eeg(500), np.zeros(500), swinging, np.full(500, np.nan)))
    stream, counters = Stream(250, 1), np.arange(1000) % 256
    assert np.isnan(stream.report(values, counters[:500], 2)["uv"]).sum(axis=0).tolist() == [0, 0, 0, 400]
    stream = Stream(250, 1)
    looped = stream.report(np.tile(values[:, :3], (2, 1)), counters, 4)["uv"]
    assert np.isfinite(looped[:400]).all() and np.isnan(looped[430:]).all()
