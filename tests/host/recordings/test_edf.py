import edfio
import numpy as np
import pytest

from gazebox_host.recordings import RecordingError, open_recording
from support.host.recording_files import edf, eeg, missing, samples

OZ, CZ = eeg(), eeg(hz=7, seed=1)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "session.edf"


def test_another_library_s_file_gives_its_samples_and_labels(path):
    signal = edfio.EdfSignal(OZ, 250, label="EEG Oz", physical_dimension="uV", physical_range=(-100, 300))
    labels = [edfio.EdfAnnotation(3.5, 2, "look 7"), edfio.EdfAnnotation(1, None, "Tür")]
    edfio.Edf([signal], annotations=labels, data_record_duration=0.2).write(path)
    recording = open_recording(path)
    assert (recording.format, recording.rate_hz, recording.seconds, recording.notes) == ("EDF+", 250, 8, [])
    assert recording.annotations == [(1, None, "Tür"), (3.5, 2, "look 7")]
    np.testing.assert_allclose(samples(recording), OZ, atol=0.01)
    assert sum(map(len, recording.box_samples())) == 1600


@pytest.mark.parametrize("bdf", [False, True])
def test_each_channel_keeps_its_own_rate(path, bdf):
    edf(path, {"Resp": eeg(10), "Fz": eeg(500), "O1": OZ}, bdf=bdf)
    np.testing.assert_allclose(samples(path), OZ, atol=0.01)
    assert open_recording(path, channel="fz").rate_hz == 500
    with pytest.raises(RecordingError, match="10 S/s is outside"):
        open_recording(path, channel="Resp")
    with pytest.raises(RecordingError, match="different rates"):
        open_recording(path, channel="O1-Fz")


@pytest.mark.parametrize(
    ("unit", "limit"),
    [
        *((unit, "500") for unit in (b"UV", b"\xb5V", b"\x83\xcaV", b"microV", b"uVolts", b"uV\0\0")),
        *((unit.encode(), "500") for unit in ("µV", "μV", "ÂµV")),
        *((b"mV", "0.5"), (b"MV", "0,5"), (b"V", "0.0005"), (b"Volt", "5e-4"), (b"nV", "500000")),
    ],
)
def test_volts_in_any_spelling_become_microvolts(path, unit, limit):
    np.testing.assert_allclose(samples(edf(path, {"Oz": OZ}, unit=unit, limit=limit)), OZ, atol=0.01)


@pytest.mark.parametrize(("unit", "cause"), [(b"", "has no unit"), (b"DegC", "is in 'DegC'")])
def test_a_unit_is_never_guessed(path, unit, cause):
    edf(path, {"Oz": OZ}, unit=unit, limit="0.5")
    with pytest.raises(RecordingError, match=f"{cause}.*--unit"):
        open_recording(path)
    np.testing.assert_allclose(samples(path, unit="mv"), OZ, atol=0.01)


def test_a_corrected_rate_moves_the_labels_with_their_samples(path):
    recording = open_recording(edf(path, {"Oz": OZ}, lists=[b"+2\x151\x14rest\x14\0"]), rate=125)
    assert (recording.seconds, recording.annotations) == (16, [(4, 2, "rest")])
    assert "--rate 125" in recording.notes[0]


def test_a_recording_that_was_never_closed_is_read_to_its_last_whole_record(path):
    path.write_bytes(edf(path, {"Oz": OZ}, count=-1).read_bytes()[:-7])
    recording = open_recording(path)
    assert recording.seconds == 7
    assert "never closed" in recording.notes[0]


def test_pauses_are_gaps_and_labels_stay_on_their_samples(path):
    starts = [0.25, 1.25, 2.25, 5.75, 6.75, 7.75, 8.75, 10.75]
    recording = open_recording(edf(path, {"Oz": OZ}, starts=starts, lists=[b"+5.75\x14back\x14\0"]))
    assert missing(recording) == [*range(750, 1375), *range(2375, 2625)]
    assert recording.annotations == [(5.5, None, "back")]
    assert samples(recording)[1375] == pytest.approx(OZ[750], abs=0.01)


def test_a_pause_of_days_is_a_gap(path):
    assert open_recording(edf(path, {"Oz": OZ}, starts=[*range(7), 2 * 86400])).seconds == 2 * 86400 + 1


@pytest.mark.parametrize(("last", "cause"), [(3, "out of order"), (10**9, "limit is 7")])
def test_impossible_record_times_are_refused(path, last, cause):
    with pytest.raises(RecordingError, match=cause):
        open_recording(edf(path, {"Oz": OZ}, starts=[*range(7), last]))


def test_biosemi_triggers_become_labels(path):
    status = np.full(2000, 0x100000)
    status[500:1000] += 2
    edf(path, {"Oz": OZ, "Status": status * 500 / (2**23 - 1)}, bdf=True)
    assert open_recording(path).annotations == []
    assert open_recording(path, marker="2=look 7").annotations == [(2, 2, "look 7")]


@pytest.mark.parametrize(
    ("labels", "picked"),
    [
        (["Fp1", "O1", "O2", "Oz"], "Oz"),
        (["EEG C3-REF", "EEG O2-REF", "SpO2"], "EEG O2-REF"),
        (["Fc5.", "Poz.", "O1.."], "O1.."),
        (["O1-O2", "P3-O1"], "P3-O1"),
        (["CQ.O2", "EEG.O1"], "EEG.O1"),
    ],
)
def test_the_occipital_channel_is_picked_and_named(path, labels, picked):
    recording = open_recording(edf(path, dict.fromkeys(labels, OZ)))
    assert recording.channel == picked
    assert picked in recording.notes[0]


@pytest.mark.parametrize(
    ("wanted", "expected"),
    [("cz", CZ), ("EEG Cz-REF", CZ), ("2", OZ), ("o2-CZ", OZ - CZ), ("1 - 2", CZ - OZ), ("O2−Cz", OZ - CZ)],
)
def test_a_channel_is_a_label_a_number_or_a_difference(path, wanted, expected):
    edf(path, {"EEG Cz-REF": CZ, "EEG O2-REF": OZ})
    np.testing.assert_allclose(samples(path, channel=wanted), expected, atol=0.02)


@pytest.mark.parametrize("wanted", [None, "Oz", "0", "3", "-1", "", "A1-Oz"])
def test_otherwise_the_channels_are_listed(path, wanted):
    with pytest.raises(RecordingError, match="1 = A1, 2 = A2"):
        open_recording(edf(path, {"A1": OZ, "A2": CZ}), channel=wanted)


def test_an_electrode_is_found_with_its_reference(path):
    edf(path, {"EEG Cz-A1": CZ, "EEG O1-A1": OZ, "O1 quality": CZ, "O2M1": CZ, "Pz-O1": CZ, "Pz-A2": CZ})
    np.testing.assert_allclose(samples(path, channel="o1"), OZ, atol=0.01)
    np.testing.assert_allclose(samples(path, channel="O1-Cz"), OZ - CZ, atol=0.02)
    assert open_recording(path, channels="O2,O1").electrodes == ["O2M1", "O1-A1"]
    for wanted, cause in (("Pz", "several references"), ("O1-O2", "no channel"), ("A1", "no channel")):
        with pytest.raises(RecordingError, match=cause):
            open_recording(path, channel=wanted)


@pytest.mark.parametrize(("version", "bdf"), [(b"20180415", False), (b"1\0", False), (b"?BIOSEMI", True)])
def test_a_sound_header_is_read_whatever_its_version_and_padding(path, version, bdf):
    data = edf(path, {"Oz": OZ}, bdf=bdf).read_bytes()
    path.write_bytes(version + data[len(version) : 768].replace(b"  ", b"\0\0") + data[768:])
    np.testing.assert_allclose(samples(path), OZ, atol=0.01)
    assert bdf or "for its version" in open_recording(path).notes[0]


@pytest.mark.parametrize(
    ("idle", "first", "second", "marker"),
    [
        (0xFF00, 0xFF18, 0xFF0B, "24=rest,11=look 7"),
        (0x00FF, 0x18FF, 0x0BFF, "24=rest,11=look 7"),
        (0xFC00, 0xFC18, 0xFC0B, "24=rest,11=look 7"),
        (0xFF00, 0xFF18, 0xFF0B, "65304=rest,65291=look 7"),
        (0x8000, 0x8018, 0x800B, "24=rest,11=look 7"),
        (0, 0x101, 0x103, "257=rest,259=look 7"),
    ],
)
def test_unwired_trigger_inputs_do_not_hide_the_codes(path, idle, first, second, marker):
    status = np.full(2000, idle)
    status[250:255], status[1000:1500] = first, second
    status += np.repeat([-0x700000, -0x6F0000], 1000)
    recording = open_recording(
        edf(path, {"Oz": OZ, "Status": status * 500 / (2**23 - 1)}, bdf=True), marker=marker
    )
    named = [label for label in recording.annotations if label.text != str(idle)]
    assert named == [(1, None, "rest"), (4, 2, "look 7")]
    assert named == recording.annotations or "65304" in marker


def test_a_bit_that_all_codes_share_is_no_unwired_input(path):
    status = np.repeat([1, 1, 3, 5], 500) * 500 / (2**23 - 1)
    edf(path, {"Oz": OZ, "Status": status}, bdf=True)
    assert [label.text for label in open_recording(path, marker="Status").annotations] == ["1", "3", "5"]
    assert "passed over in Status: 2 (--marker 'Status'" in open_recording(path).notes[-1]


def test_annotations_take_the_names_of_marker(path):
    edf(path, {"Oz": OZ}, lists=[b"+2\x151\x14T1\x14\0+4\x14T2\x14\0"])
    assert open_recording(path, marker="T1=rest").annotations == [(2, 1, "rest"), (4, None, "T2")]


def test_a_unit_that_cannot_be_true_is_noted(path):
    assert "perhaps --unit uV" in open_recording(edf(path, {"Oz": OZ}, unit=b"mV")).notes[0]


def marked_continuous(path):
    path.write_bytes(path.read_bytes().replace(b"EDF+D", b"EDF+C"))
    return open_recording(path)


def test_skips_in_a_file_marked_continuous_are_gaps(path):
    recording = marked_continuous(edf(path, {"Oz": OZ}, starts=[0, 1, 2, 5, 6, 7, 8, 9]))
    assert missing(recording) == list(range(750, 1250))
    assert "marked as continuous" in recording.notes[0]


@pytest.mark.parametrize("step", [0, 1.2, 2])
def test_a_continuous_file_s_senseless_record_times_are_not_gaps(path, step):
    recording = marked_continuous(edf(path, {"Oz": OZ}, starts=[round(n * step, 1) for n in range(8)]))
    assert recording.seconds == 8


def test_records_stamped_on_arrival_have_only_their_true_gap(path):
    recording = open_recording(edf(path, {"Oz": OZ}, starts=[0, 1.03, 2, 3.04, 4.01, 7.04, 8.02, 9]))
    assert missing(recording) == list(range(1250, 1750))
    assert "waver" in recording.notes[0]


def test_loss_that_only_a_counter_channel_shows_is_said(path):
    def said(counter, **options):
        notes = open_recording(edf(path, {"COUNTER": counter % 128, "Oz": OZ}, **options)).notes
        return [note for note in notes if "COUNTER" in note]

    n = np.arange(len(OZ))
    assert "lost samples: 30 " in said(n + 30 * (n > 700))[0]
    assert not said(n * (n < 1900))  # the last record is filled up
    assert not said(n + 250 * (n >= 500), starts=[0, 1, 3, 4, 5, 6, 7, 8])
