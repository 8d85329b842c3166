from unittest.mock import Mock

import numpy as np
import pylsl
import pytest

from gazebox.sources.finding import find_headsets
from gazebox.sources.lsl._stamps import Stamps
from gazebox.sources.lsl.reader import Inlet, choose
from gazebox.workers import worker
from gazebox.workers.pipe import Problem
from support.devices.cyton import tones
from support.devices.headsets import complaint, opened, peak_hz, unbroken
from support.devices.lsl import Outlet, stream_info
from support.devices.pi_models import wait_for

NAME = "Zoë's cap"


def inlet(described, rows=(), **config):
    rows = np.array(rows, float).tolist()
    fake = Mock(info=lambda _: stream_info(NAME, described))
    fake.pull_chunk.return_value = rows, [n / 250 for n in range(len(rows))]
    return Inlet(fake, {"uv_per_unit": 0, "channels": "all", **config})


def test_a_stream_is_found_read_and_followed_through_a_restart(monkeypatch):
    monkeypatch.setattr(worker, "_RETRY_S", 0)
    signal = tones()
    o1, oz, motion = {"label": "O1", "unit": "mV"}, {"label": "Oz", "unit": "mV"}, {"type": "ACC"}
    with opened(kind="lsl", stream=NAME) as source, Outlet(NAME, None, [{}], 0, "Markers", "string"):
        with Outlet(NAME, lambda n: signal(n)[:, :3] / 1000, [o1, motion, oz], lose=lambda n: n % 90 == 0):
            found = []
            wait_for(lambda: found, lambda: found.extend(one for one in find_headsets() if one.kind == "lsl"))
            assert [one.name for one in found] == [NAME] and "3-channel EEG at 250" in found[0].description
            wait_for(lambda: source.counters().get("bridged"), source.read)
            samples = unbroken(source, 50)
            assert source.electrodes == ("Oz", "O1") and list(map(peak_hz, samples.T)) == [12, 4]
            assert samples.std(axis=0) * 2**0.5 == pytest.approx([20, 20], rel=0.1)
        complaint(source, NAME)
        # It returns faster, in whole numbers and with another electrode, which the box has no column for.
        three = [{"label": label} for label in ("Oz", "O2", "O1")]
        with Outlet(NAME, lambda n: signal(n)[:, :3].astype(int), three, 500, form="int32"):
            wait_for(lambda: peak_hz(source.read()[:, 1]) == 24)


@pytest.mark.parametrize(
    ("channel", "step", "config"),
    [
        ({"unit": "microvolts"}, 5, {}),
        ({"unit": "μV"}, 5, {}),
        ({"unit": "Volts"}, 5e-6, {}),
        ({"unit": "0"}, 5e-6, {}),
        ({"unit": "uV", "scaling_factor": "0.1"}, 50, {}),
        ({"unit": "counts"}, 200, {"uv_per_unit": 0.025}),
        ({}, 5, {}),
        ({}, 5e-6, {}),
    ],
)
def test_every_unit_becomes_microvolts(channel, step, config):
    rows, _ = inlet([channel], [[step * 1000], [step * 1001]], **config).read()
    assert rows[:, 0] == pytest.approx([5000, 5005])


def test_an_unknown_unit_matters_only_on_a_channel_in_use():
    channels = [{"label": "Oz", "unit": "uV"}, {"label": "Pz", "unit": "counts"}]
    assert inlet(channels, channels=["Oz"]).montage.electrodes == ["Oz"]
    with pytest.raises(Problem, match=r"'counts'.*source\.uv_per_unit"):
        inlet(channels)


def test_what_is_not_eeg_is_left_out_unless_the_user_labels_it():
    labels = ["Counter", "EEG O1", "Accelerometer X", "Right AUX", "VEOG", "TP9"]
    channels = [{"label": label} for label in labels] + [{"label": "X1", "type": "stim"}]
    assert inlet(channels).montage.electrodes == ["O1", "TP9", "Right AUX"]
    assert inlet(channels, labels=["-"] * 6 + ["Oz"]).montage.pins == [[6]]


@pytest.mark.parametrize(
    ("streams", "words"),
    [
        ([(NAME, 0, "Markers", "int32")], "carries markers"),
        ([(NAME, 250, "EEG", "string")], "carries markers"),
        ([(NAME, pylsl.IRREGULAR_RATE)], "no regular rate"),
        ([(NAME, 50)], "has 50 S/s"),
        ([(NAME, 250), (NAME, 250)], "2 streams are named"),
        ([("Muse", 256)], "no stream is named .* or name 'Muse'"),
    ],
)
def test_a_stream_that_will_not_do_is_refused_with_the_reason(streams, words):
    with pytest.raises(Problem, match=words):
        choose([stream_info(name, [{}], *rest) for name, *rest in streams], NAME)


def test_steady_stamps_show_what_was_lost():
    stamps, numbers = Stamps(256), np.array([0, 1, 3, 4, 105, 106, 10**9])
    counters = np.concatenate([stamps.counters(5000 + part / 256.1) for part in np.split(numbers, [2])])
    assert np.diff(counters).tolist() == [1, 2, 1, 101, 1, 5 * 256]


def test_stamps_that_are_only_arrival_times_show_nothing():
    stamps, jitter = Stamps(250), np.random.default_rng(0)
    chunks = [(np.arange(10) + 10 * n) / 250 + jitter.uniform(0, 0.02) for n in range(100)]
    assert all(counters is None for counters in list(map(stamps.counters, chunks))[3:])
