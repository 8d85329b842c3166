from unittest.mock import Mock

import numpy as np
import pytest
from brainflow.board_shim import BoardIds, BoardShim, BrainFlowInputParams

from gazebox.sources import serving
from gazebox.sources.cyton import reader
from gazebox.sources.cyton.dongle import open_port
from gazebox.workers import worker
from gazebox.workers.pipe import Problem
from support.devices.cyton import CytonModel, tones
from support.devices.headsets import complaint, opened, peak_hz, unbroken
from support.devices.pi_models import Clock, wait_for


def job(model):
    reader._job(Mock(), {"connection": {"serial_port": model.port}})


def test_brainflows_driver_reads_the_same_samples_from_the_model(tmp_path):
    sent = tones()(66)
    sent[:, 0] = -200_000  # railed
    with CytonModel(tmp_path / "ours", sent) as model, open_port(model.port) as port:
        cyton, ours = reader.Cyton(port, Mock()), []
        cyton.start([])
        wait_for(lambda: len(ours) == 64, lambda: ours.extend(cyton.read()[0]))
    BoardShim.disable_board_logger()
    with CytonModel(tmp_path / "theirs", sent) as model:
        parameters = BrainFlowInputParams()
        parameters.serial_port = model.port
        board = BoardShim(BoardIds.CYTON_BOARD, parameters)
        board.prepare_session()
        try:
            board.start_stream(1000)
            wait_for(lambda: board.get_board_data_count() >= 64)
            theirs = board.get_board_data()[1:9, :64].T
        finally:
            board.release_session()
    assert not model.violations
    np.testing.assert_allclose(ours, theirs, rtol=1e-6)
    np.testing.assert_allclose(ours, sent[:64].clip(-187_500), atol=0.03)


def test_it_waits_for_its_dongle_takes_over_a_streaming_board_and_outlasts_an_unplugging(
    tmp_path, monkeypatch
):
    monkeypatch.setattr(worker, "_RETRY_S", 0)
    monkeypatch.setattr(worker, "_PARTING_S", 60)
    model = CytonModel(tmp_path / "dongle", loss=0.005, burst_s=0.2, daisy=True, left_streaming=True)
    with opened(kind="cyton", serial_port=model.port, labels=["POz", "-", "Oz"]) as source:
        complaint(source, "there is no dongle at")
        with model:
            samples = unbroken(source, 50)
            assert source.electrodes == ("Oz", "POz") and list(map(peak_hz, samples.T)) == [12, 4]
            assert samples.std(axis=0) * 2**0.5 == pytest.approx([20, 20], rel=0.1)
            assert b"vcd245678b" in model.commands
        complaint(source, "plug it in")
        with model:
            wait_for(lambda: not source.worker.problem, source.read)
            assert peak_hz(unbroken(source, 50)[:, 0]) == 12
            source.worker.close()
            wait_for(lambda: not model.streaming)
    assert not model.violations


def test_a_board_that_is_off_is_named(tmp_path):
    with CytonModel(tmp_path / "dongle") as model:
        model.powered = False
        with pytest.raises(Problem, match="cannot hear the board; check that the board's switch"):
            job(model)


def test_a_board_that_falls_silent_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(serving, "_STALL_S", 0.1)
    with CytonModel(tmp_path / "dongle") as model:
        model.stalled = True
        with pytest.raises(Problem, match=r"stalled.*battery"):
            job(model)


@pytest.mark.parametrize(("deaf_to", "words"), [(b"v", "answers as a Cyton"), (b"c", "take the Daisy off")])
def test_a_board_that_does_not_obey_is_never_started(monkeypatch, deaf_to, words):
    monkeypatch.setattr(reader, "time", clock := Clock())
    answers = {b"v": b"On Daisy ADS1299 Device ID: 0x3E\n$$$", deaf_to: b""}
    port = Mock()
    port.read = lambda count: answers.get(port.write.call_args.args[0], b"")
    link = Mock(receive=lambda _: clock.sleep(0.05))
    with pytest.raises(Problem, match=words):
        reader.Cyton(port, link).start([])
    assert b"b" not in [call.args[0] for call in port.write.call_args_list]
