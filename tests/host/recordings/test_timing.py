"""Arrival times are not sampling times, and lost samples keep their length."""

import numpy as np
import pytest

from gazebox_host.recordings import RecordingError, open_recording
from gazebox_host.recordings.summary import summarise
from support.host.recording_files import edf, eeg, missing, table

UNIX = 1_900_000_000


@pytest.fixture
def read(tmp_path):
    def read(times, signal, kept=slice(None), *, title=None, counter=None, **options):
        columns = {"timestamp": (UNIX + times).round(6), "Oz (uV)": signal, "packet": counter}
        columns = {name: values[kept] for name, values in columns.items() if values is not None}
        head = [*filter(None, [title]), ",".join(columns)]
        return open_recording(table(tmp_path / "a.csv", *columns.values(), head=head), **options)

    return read


def written(count, rate, burst, spacing=0.0, jitter=0.0):
    """Each burst arrives after its last sample, and its rows are stamped as they are written."""
    n = np.arange(count)
    delays = np.random.default_rng(1).exponential(jitter, count)[n // burst]
    return np.maximum.accumulate((n // burst + 1) * burst / rate + delays + n % burst * spacing)


def kept_packets(count, size, lost_share):
    kept = (np.random.default_rng(2).random(count) > lost_share)[np.arange(count) // size]
    kept[:size] = kept[-3 * size :] = True
    return kept


@pytest.mark.parametrize("title", [None, "# Sampling rate: {} Hz"])
@pytest.mark.parametrize(
    ("rate", "burst", "spacing", "jitter"),
    [
        (256, 32, 0.0005, 0),
        (250, 25, 0.002, 0),  # as fast as 500 S/s with half lost
        (128, 8, 0.001, 0.002),
        (500, 50, 0.001, 0),
        (200, 2, 0.0001, 0),
        (512, 1024, 0.00025, 0),
        (250, 10, 0.00002, 0.01),
        (256, 12, 0.0035, 0),
    ],
)
def test_bursts_are_neither_gaps_nor_the_rate(read, title, rate, burst, spacing, jitter):
    signal = eeg(rate, 12, hz=9.75)
    recording = read(
        written(len(signal), rate, burst, spacing, jitter), signal, title=title and title.format(rate)
    )
    assert (recording.rate_hz, recording.length) == (rate, len(signal))


def test_chunks_counted_back_from_their_arrival_make_no_gaps(read):
    n = np.arange(5000)
    recording = read(n / 250 + np.random.default_rng(0).exponential(0.01, 20)[n // 250], eeg(seconds=20))
    assert (recording.rate_hz, recording.length) == (250, 5000)


@pytest.mark.parametrize(("size", "share"), [(1, 0.15), (1, 0.4), (1, 0.7), (12, 0.4), (20, 0.6)])
@pytest.mark.parametrize("shown_by", ["exact times", "milliseconds", "counter"])
def test_heavy_loss_keeps_its_length(read, shown_by, size, share):
    n = np.arange(3000)
    kept = kept_packets(len(n), size, share)
    times = {"exact times": n / 256, "milliseconds": (n / 256).round(3), "counter": written(len(n), 256, 12)}
    counter = n % 256 if shown_by == "counter" else None
    recording = read(times[shown_by], eeg(256, len(n) / 256), kept, counter=counter)
    assert (recording.rate_hz, missing(recording)) == (256, n[~kept].tolist())
    assert f"({100 * np.mean(~kept):.1f} %)" in recording.notes[1]


@pytest.mark.parametrize("share", [0.03, 0.4])
@pytest.mark.parametrize("spacing", [0, 0.0005])
def test_whole_bursts_lost_are_found_with_no_counter(read, spacing, share):
    kept = kept_packets(6000, 12, share)
    recording = read(written(6000, 256, 12, spacing, 0.001), eeg(256, 6000 / 256), kept)
    assert (recording.rate_hz, recording.length) == (256, pytest.approx(6000, abs=2))
    assert missing(recording)[0] == np.flatnonzero(~kept)[0]


def test_loss_within_bursts_is_never_a_lower_rate(read):
    times, kept = written(15_000, 250, 100, jitter=0.002), kept_packets(15_000, 1, 0.36)  # 160 rows a second
    with pytest.raises(RecordingError, match=r"lost.*--rate"):
        read(times, eeg(seconds=60), kept)
    recording = read(times, eeg(seconds=60), kept, rate=250)
    assert (recording.seconds, len(missing(recording))) == pytest.approx((60, np.sum(~kept)), rel=0.02)


def test_loss_that_cannot_be_placed_at_the_stated_rate_is_refused_or_said(read):
    times, kept, noise = written(5000, 250, 20), np.arange(5000) % 4 > 0, eeg(seconds=20, hz=0)
    with pytest.raises(RecordingError, match="25% of its samples are lost"):
        read(times, noise, kept, title="# rate: 250")
    assert "25% of the samples are lost" in " ".join(read(times, noise, kept, rate=250).notes)


@pytest.mark.parametrize("turn", [16, 100, 129, 250, 256, 65_536])
def test_a_counter_alone_shows_heavy_loss(tmp_path, turn):
    n = np.arange(3000)
    kept = kept_packets(len(n), 1, 0.4)
    path = table(tmp_path / "a.csv", (n % turn)[kept], eeg(seconds=12)[kept], head=["counter,Oz"])
    assert missing(open_recording(path, rate=250)) == n[~kept].tolist()


def test_bare_sample_numbers_show_heavy_loss(tmp_path):
    n, kept = np.arange(3000), kept_packets(3000, 1, 0.8)
    path = table(tmp_path / "a.csv", n[kept], eeg(seconds=12)[kept])
    assert missing(open_recording(path, rate=250)) == n[~kept].tolist()


def test_trials_with_equal_pauses_between_them_are_no_bursts(read):
    n = np.arange(9000)
    recording = read(n / 250, eeg(seconds=36), n // 1000 % 2 == 0)
    assert (recording.rate_hz, recording.seconds) == (250, 36)


def test_gaps_are_found_once_wherever_the_blocks_end(read, monkeypatch):
    monkeypatch.setattr("gazebox_host.recordings.timing.timeline._BLOCK", 1000)
    n = np.arange(5000)
    kept = kept_packets(len(n), 1, 0.3)
    assert missing(read(n / 250, eeg(seconds=20), kept)) == n[~kept].tolist()


def test_a_first_row_stamped_zero_is_no_pause(read):
    assert read(np.r_[-UNIX, np.arange(1, 2000) / 250], eeg()).seconds == 8


@pytest.mark.parametrize("dated", [False, True])
def test_a_pause_of_days_is_a_gap(tmp_path, dated):
    times = np.arange(2000) * 4 + (np.arange(2000) >= 500) * 3 * 86_400_000 + 1000 * UNIX
    path = table(
        tmp_path / "a.csv", times.astype("datetime64[ms]") if dated else times, eeg(), head=["time,Oz"]
    )
    recording = open_recording(path)
    assert recording.seconds == pytest.approx(3 * 86400 + 8, abs=0.01)
    assert sum(map(len, recording.box_samples())) == pytest.approx(200 * recording.seconds, abs=1)


def test_a_long_file_that_spans_too_much_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr("gazebox_host.recordings.text.reader._QUICKLY_READ_BYTES", 70_000)
    n, shares = np.arange(8000), []
    path = table(tmp_path / "a.csv", n / 250 + (n > 7000) * 864_000, eeg(seconds=32), head=["t,Oz"])
    with pytest.raises(RecordingError, match="spans 10 days"):
        open_recording(path, progress=shares.append)
    assert not shares


def test_a_pause_of_hours_is_summed_up_without_being_played(tmp_path, monkeypatch):
    pushes = []
    monkeypatch.setattr("gazebox_host.recordings.summary._Judge._add_hop", lambda self, hop: pushes.append(1))
    recording = open_recording(edf(tmp_path / "a.edf", {"Oz": eeg()}, starts=[0, 1, *range(3602, 3608)]))
    found = summarise(recording, recording.box_samples())
    assert found["gaps"] == [{"onset": 2, "duration": 3600}]
    assert len(pushes) < 500  # of 14,432 hops


def test_one_row_a_second_is_not_read_as_milliseconds(read):
    with pytest.raises(RecordingError, match=r"0\.99\d* S/s"):
        read(np.arange(300) * 1.003, eeg()[:300])


@pytest.mark.parametrize(
    "title", ["Amplifier 500 Hz", "Display: 360 Hz", "Original sampling rate: 1000", "Accel sample rate: 100"]
)
@pytest.mark.parametrize("burst", [1, 10])
def test_another_frequency_in_a_title_does_not_beat_the_times(read, title, burst):
    recording = read(written(2000, 250, burst), eeg(), title=title)
    assert (recording.rate_hz, recording.length) == (250, 2000)


@pytest.mark.parametrize("smoothed", [False, True])
def test_times_that_hide_the_counter_s_losses_do_not_change_the_rate(read, smoothed):
    kept = kept_packets(2000, 1, 0.4)
    rows = np.cumsum(kept) - 1
    times = rows / 250 * (1999 / rows[-1] if smoothed else 1)
    recording = read(times, eeg(), kept, counter=np.arange(2000) % 256)
    assert recording.rate_hz == 250
    assert missing(recording) == np.flatnonzero(~kept).tolist()


def test_a_screen_s_frames_are_no_packet_counter(tmp_path):
    n = np.arange(1024)
    path = table(tmp_path / "a.csv", n / 128, n * 144 // 128, eeg(128), head=["time,frame,Oz"])
    assert open_recording(path).length == 1024


def test_a_rate_that_loss_could_have_lowered_is_doubted_aloud(read):
    assert "lost samples may not show" in read(written(2000, 250, 10), eeg()).notes[-1]
    assert "no usual rate" in read(np.arange(2000) / 180, eeg()).notes[-1]
    assert len(read(np.arange(2000) / 250, eeg()).notes) == 1
