"""What the host tool says of a box that scans, or tries a site."""

import json

from rich.console import Console

from gazebox.core import Box, Settings
from gazebox.formats.edf_writer import EdfWriter
from gazebox.sim import Bedside, Patient
from gazebox_host import labels
from gazebox_host.demo.live import _panel
from gazebox_host.link.monitor import Monitor
from gazebox_host.link.record import _annotate
from gazebox_host.link.words import event_words, status_rows
from gazebox_host.recordings import open_recording
from support.link import printed, refusal, run
from support.station import Ward, turning

SCANS = '[box]\nchoose = "scan"\n'


def drawn(panel):
    console = Console(record=True, width=100)
    console.print(panel)
    return console.export_text()


def test_status_monitor_and_logs_name_the_offer_and_no_flicker(tmp_path):
    ward = Ward(tmp_path / "state", SCANS + 'gate = "none"\n', serial=str(tmp_path / "tty"))
    ward.board.stalled = True
    ward.board.press("switch", True)
    ward.run(2)
    status = ward.station.status()
    for _ in range(2):
        ward.board.press("switch", True)
        ward.run(2.5)
    with turning(ward):
        logs = printed(None, "logs")
    rows, panel = dict(status_rows(status)), drawn(Monitor().panel(status))
    assert (rows["State"], rows["Lamp 4"]) == ("scanning, offering call", "call (call)")
    assert rows["Signal"].startswith("not needed") and rows["Profile"] == "none is needed"
    assert "offered" in panel and "▲" not in panel
    assert "chose call" in logs and not any(word in logs for word in ("flicker", "look", "Hz"))


def test_the_demo_scans():
    told = printed(None, "demo", "--choose", "scan")
    assert "offering lamp again" in told and "lamp switched on" in told and "flicker" not in told
    for line in (
        'says "I am thirsty"',
        "the answer is yes",
        "rest ended as the patient",
        "calling the carer",
    ):
        assert line in told
    bedside = Bedside(Box(Settings({"box": {"choose": "scan"}})))
    bedside.press("switch")
    bedside.run(2)
    panel = drawn(_panel(bedside, 1))
    assert "● offered" in panel and "Hz" not in panel and "choosing" not in panel


def test_a_trial_is_neither_told_nor_recorded_as_a_calibration(tmp_path):
    bedside = Bedside(patient=Patient("strong", 1))
    bedside.do(bedside.box.try_site())
    bedside.run(80)
    with EdfWriter(tmp_path / "trial.edf") as file:
        for event in bedside.events:
            _annotate(file, 0.0, event, True)
        file.write(bedside.board.read().repeat(320))
    recording = open_recording(tmp_path / "trial.edf")
    assert {"site 1: look 6", "site 1"} <= {annotation.text for annotation in recording.annotations}
    assert not labels.stretches(recording)
    told = [event_words(event) for event in bedside.events if event["event"] in ("calibration_step", "site")]
    assert told[1] == "trial of site 1: eyes closed" and told[-1].startswith("site 1 scored ")


def test_evaluate_scores_neither_looks_nor_closures_that_fall_in_a_scan(tmp_path):
    def recorded(name, *texts):
        bedside = Bedside(patient=Patient("strong", 1))
        with EdfWriter(tmp_path / name) as file:
            for text in texts:
                seconds = 5 if text == "eyes_closed" else 14
                bedside.patient.eyes_closed = text == "eyes_closed"
                file.annotate(file.seconds, seconds, text)
                for _ in range(4 * seconds):
                    file.write(bedside.board.read())
        return tmp_path / name

    both = recorded("both.edf", *["eyes_open", "eyes_closed"] * 4, "look 6")
    study = json.loads(printed(None, "evaluate", both, "--choose", "scan", "--json"))
    counts = study["detectors"][0]["counts"]
    assert (study["choose"], counts["looks"]) == ("scan", 0) and "not scored" in study["warnings"][0]
    assert counts["gestures_in_scans"] and counts["gestures"] + counts["gestures_in_scans"] == 4
    looks = recorded("looks.edf", "look 6")
    assert "cannot answer a scan" in refusal(run(None, "evaluate", looks, "--choose", "scan"))
