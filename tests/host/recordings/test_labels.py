import numpy as np
import pytest

from gazebox_host.recordings import RecordingError, open_recording
from support.host.recording_files import edf, eeg, table

T = np.arange(2000) / 250
LABELS = [(0.5, 2, "eyes_open"), (4, 3.5, "look 7")]


@pytest.fixture
def with_events(tmp_path):
    def read(text, encoding="utf-8", **options):
        (tmp_path / "events.csv").write_bytes(text.encode(encoding))
        return open_recording(
            edf(tmp_path / "a.edf", {"Oz": eeg()}), events=tmp_path / "events.csv", **options
        )

    return read


def column(first, second, blank):
    return np.select([(T >= 0.5) & (T < 2.5), (T >= 4) & (T < 7.5)], [first, second], blank)


def test_a_label_column_is_found_and_a_held_value_lasts(tmp_path):
    path = table(tmp_path / "a.csv", T, eeg(), column("eyes_open", "look 7", ""), head=["t,EEG,Label"])
    assert open_recording(path).annotations == LABELS
    path.write_text(path.read_text().replace(",\n", "\n"))
    assert open_recording(path).annotations == LABELS


def test_codes_in_any_column_can_be_named(tmp_path):
    path = table(tmp_path / "a.csv", T, eeg(), column(1.0, 2.0, 0.0), head=["t,EEG,D7"])
    assert open_recording(path, marker="d7:1=eyes_open, 2=look 7").annotations == LABELS
    for marker, cause in (("D8", "3 = D7"), ("1=rest", "no marker column"), ("D7:1=", "write it like")):
        with pytest.raises(RecordingError, match=cause):
            open_recording(path, marker=marker)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "onset,duration,label\n4,3.5,look 7\n0.5,2,eyes_open\n",
        "onset\tduration\tvalue\ttrial_type\n0.5\t2\t1\teyes_open\n4\t3.5\t2\tlook 7",
        "Session 3;;\r\n;;\r\nLabel;Start (s);End (s)\r\neyes_open;0,5;2,5\r\nlook 7;4;7,5\r\n;;\r\n",
        "onset_ms,duration_ms,text\n500,2000,eyes_open\n# a pause\n4000,3500,look 7\n",
        "start (samples),length (samples),event\n125,500,eyes_open\n1000,875,look 7\n",
        'onset,duration,label\nms,s,\n500,2,eyes_open\n4000,3.5,"look\n7"\n',
        "start,end,label\n0:00.5,0:02.5,eyes_open\n00:00:04,00:00:07.5,look 7\n",
    ],
)
def test_an_events_table_in_any_shape(with_events, text, encoding):
    assert with_events(text, encoding).annotations == LABELS


def test_two_bare_columns_are_moments_and_their_codes_can_be_named(with_events):
    recording = with_events("1.5,3\n2,cue\n99,late\n", marker="3=rest")
    assert recording.annotations == [(1.5, None, "rest"), (2, None, "cue")]
    assert recording.notes == ["1 of 3 events fall outside the recording"]


def test_labels_from_an_edf_file_of_their_own(tmp_path):
    labels = edf(tmp_path / "labels.edf", {}, lists=[b"+4\x153.5\x14look 7\x14\0"])
    assert open_recording(edf(tmp_path / "a.edf", {"Oz": eeg()}), events=labels).annotations == LABELS[1:]
    with pytest.raises(RecordingError, match="annotations but no signal"):
        open_recording(labels)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("onset,label\n", "no events"),
        ("1,2,rest\n", "onset,duration,label"),
        ("onset,label\nsoon,rest\n", "line 2 has 'soon'"),
        ("onset,label\n1,\n", "line 2 needs both"),
        ("onset,label\n1,5,rest\n", "line 2 has more cells"),
        ("start,end,label\n3,1,rest\n", "ends before it starts"),
        ("onset,label\n1900000000,rest\n", "seconds from its first sample"),
    ],
)
def test_a_bad_events_table_is_refused_by_name(with_events, text, cause):
    with pytest.raises(RecordingError, match=f"events.csv.*{cause}"):
        with_events(text)


def test_events_with_no_onset_or_label_are_counted_and_the_rest_used(with_events):
    rows = [
        "onset duration trial_type value",
        "1 n/a rest 1",
        "n/a n/a skipped 2",
        "3 2 n/a 9",
        "4 1 n/a n/a",
    ]
    recording = with_events("\n".join(rows).replace(" ", "\t"), marker="9=look 9")
    assert recording.annotations == [(1, None, "rest"), (3, 2, "look 9")]
    assert recording.notes == ["events with no onset or label are passed over: 2, first on line 3"]


@pytest.mark.parametrize("joined", ["5:12", "5|12", "5;12", "5 + 12"])
def test_codes_that_share_a_cell_are_each_a_label(tmp_path, with_events, joined):
    cells = np.where(T == 4, joined, "0")
    path = table(tmp_path / "a.csv", T, eeg(), cells, head=["t,Oz,Marker"])
    expected = [(4, None, "5"), (4, None, "rest")]
    assert open_recording(path, marker="12=rest").annotations == expected
    assert with_events(f"onset,label\n4,{joined}\n", marker="12=rest").annotations == expected


@pytest.mark.parametrize(
    ("cell", "labels"),
    [("12:30", ["12:30"]), ("9:05:00", ["9:05:00"]), ("1+2", ["1+2"]), ("33025:769", ["33025", "769"])],
)
def test_a_cell_with_no_named_code_is_split_only_if_it_is_openvibes(tmp_path, cell, labels):
    path = table(tmp_path / "a.csv", T, eeg(), np.where(T == 4, cell, "0"), head=["t,Oz,Marker"])
    assert [label.text for label in open_recording(path, marker="7=rest").annotations] == labels


def test_a_second_marker_column_and_remarks_are_counted(tmp_path):
    path = table(tmp_path / "a.csv", T, eeg(), (T == 1) * 3, column(1, 2, 0), head=["t,Oz,Marker0,Marker1"])
    path.write_text(path.read_text().replace("\n6.0,", "\n# door slammed\n6.0,"))
    notes = open_recording(path).notes
    assert "markers passed over in column Marker1: 2 (--marker reads them)" in notes
    assert "remarks between the rows are passed over: 1, first line 1502 ('# door slammed')" in notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1,a\n" * 500_001, "500,000 rows"), ("a" * 70_000, "letters long"), ("1," * 2000, "1024 columns")],
    ids=["rows", "line", "columns"],
)
def test_an_events_table_past_the_limits(with_events, text, cause):
    with pytest.raises(RecordingError, match=cause):
        with_events(text)
