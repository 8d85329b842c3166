import errno
from unittest.mock import Mock

import pytest
import serial
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from gazebox.sources import finding
from gazebox.sources.cyton.dongle import locate, open_port
from gazebox.workers.pipe import Problem
from support.devices.cyton import CytonModel


@pytest.fixture
def plug(monkeypatch):
    ports = []
    monkeypatch.setattr(list_ports, "comports", lambda: ports)

    def plug(device, number, usb_id=(0x0403, 0x6015)):
        ports.append(port := ListPortInfo(device, skip_link_detection=True))
        (port.vid, port.pid), port.serial_number = usb_id, number

    return plug


def test_dongles_are_listed_by_usb_id_without_opening_a_port(plug, monkeypatch):
    monkeypatch.setattr(finding, "find_spec", lambda name: None)
    monkeypatch.setattr(serial, "Serial", None)
    plug("COM3", "A")
    plug("COM4", "B", (0x2E8A, 0x0005))
    assert [(found.kind, found.name) for found in finding.find_headsets()] == [("cyton", "COM3")]


def test_a_dongle_is_followed_to_another_port_but_a_strangers_is_not_taken(plug):
    with pytest.raises(Problem, match="not plugged in"):
        locate("", "")
    plug("/dev/ttyUSB1", "A")
    assert locate("", "") == locate("/dev/ttyUSB0", "") == ("/dev/ttyUSB1", "A")
    assert locate("/dev/ttyUSB0", "B")[0] == "/dev/ttyUSB0"
    assert locate("/dev/serial/by-id/mine", "")[0] == "/dev/serial/by-id/mine"
    with pytest.raises(Problem, match="not the one"):
        locate("/dev/ttyUSB1", "B")
    plug("/dev/ttyUSB0", "B")
    assert locate("/dev/ttyUSB0", "A") == ("/dev/ttyUSB1", "A")
    with pytest.raises(Problem, match="name one"):
        locate("", "")


def test_a_port_in_use_and_a_file_that_is_no_port_are_named(tmp_path):
    in_use = pytest.raises(Problem, match="another program is using")
    with CytonModel(tmp_path / "dongle") as model, open_port(model.port), in_use:
        open_port(model.port)
    (tmp_path / "file").touch()
    with pytest.raises(Problem, match="cannot be opened as a serial port"):
        open_port(str(tmp_path / "file"))


@pytest.mark.parametrize(
    ("error", "words"),
    [
        ((errno.EACCES, "could not open port: [Errno 13] Permission denied"), "no permission.*dialout"),
        (
            ("could not open port 'COM3': PermissionError(13, 'Access is denied.', None, 5)",),
            "another program",
        ),
        (("could not open port 'COM3': FileNotFoundError(2, 'not found', None, 2)",), "no dongle at COM3"),
    ],
)
def test_each_systems_refusals_are_put_in_plain_words(monkeypatch, error, words):
    monkeypatch.setattr(serial, "Serial", Mock(side_effect=serial.SerialException(*error)))
    with pytest.raises(Problem, match=words):
        open_port("COM3")


def test_the_latency_timer_is_turned_down(monkeypatch):
    monkeypatch.setattr(serial, "Serial", Mock())
    open_port("a port").set_low_latency_mode.assert_called_once_with(True)
