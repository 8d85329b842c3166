"""The compiled firmware's own loop, in MicroPython with ulab, with the real host tool on its USB port."""

import json

import numpy as np
import pytest

from gazebox.core.board import RINGS
from gazebox_host.recordings import open_recording
from pico import _pins
from support.pico.rig import Pico
from support.pico.usb import firmware_of, over_usb
from support.station import profile_text

ALARM = RINGS["alarm"][0][0]


def gazebox(pico, *words):
    done = over_usb(firmware_of(pico), "gazebox", *words)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def lamps(pico):
    return [round(pico.lamp_hz(gpio), 4) for gpio in _pins.LAMPS]


@pytest.mark.parametrize("romfs", [False, True], ids=["copied", "in ROMFS"])
def test_a_new_box_is_calibrated_switches_alarms_and_keeps_it_all_through_a_power_cut(
    bundle, tmp_path, romfs
):
    with Pico(bundle, romfs=romfs) as pico:
        pico.power_up()
        pico.press(4)
        pico.press(gpio=_pins.SWITCH)
        assert not any(kind == "start" and gpio != _pins.SCLK for _, kind, gpio, *_ in pico.log)
        assert ALARM in pico.pitches() and not pico.level(_pins.FAULT)
        assert "seizure" in gazebox(pico, "config", "set", "safety.flicker_acknowledged", "true")
        pico.run(1)
        assert pico.level(_pins.FAULT)

        pico.press(3.5)
        assert pico.run(185, until=("calibrated",))["verdict"] == "good"
        pico.press(gpio=_pins.SWITCH)
        assert lamps(pico) == [6.6, 7.4, 13.6, 14.2, 0, 0]
        pico.run(10)
        assert not any(lamps(pico))
        assert pico.choose(1)["target"] == "lamp"
        assert [pico.level(gpio) for gpio in _pins.RELAYS] == [0, 1, 0, 0, 0, 0]
        assert pico.value("bench.firmware.running.station.status()")["counters"]["lost"] == 0

        pico.adc_alive, since = False, pico.now_us
        assert pico.run(10, until=("fault",))["cause"] == "gap"
        pico.run(10)
        assert pico.state == "running" and ALARM in pico.pitches(since) and not pico.level(_pins.FAULT)
        pico.adc_alive = True
        assert pico.run(10, until=("recovered",)) and pico.level(_pins.FAULT)

        lamps_hz = dict.fromkeys(("targets_hz", "lamps_hz"), (6.6, 7.4, 13.6, 14.2))
        (tmp_path / "host.json").write_text(json.dumps(json.loads(profile_text(7)) | lamps_hz))
        gazebox(pico, "profile", "upload", tmp_path / "host.json")
        assert pico.choose(3)["target"] == "call"
        pico.ask(save=tmp_path / "flash", **{"from": "/state"})
        assert pico.console == []

    with Pico(bundle, tmp_path / "flash", romfs) as pico:
        pico.power_up()
        pico.run(1)
        moves = [entry[2:] for entry in pico.log if entry[1] == "pin" and entry[2] in _pins.RELAYS]
        assert moves == [[gpio, int(index == 3)] for index, gpio in enumerate(_pins.RELAYS)]
        assert RINGS["call"][0][0] in pico.pitches()
        status = json.loads(gazebox(pico, "status", "--json"))
        assert (status["device"], status["run"], status["calling"]) == ("pico", 2, True)
        assert "recordings" not in status["features"]
        gazebox(pico, "profile", "download", "-o", tmp_path / "back.json")
        assert json.loads((tmp_path / "back.json").read_text())["report"]["mark"] == 7
        logged = [json.loads(line) for line in gazebox(pico, "logs", "--json").splitlines()]
        assert [event["clean"] for event in logged if event["event"] == "start"] == [True, False]
        assert [event["target"] for event in logged if event["event"] == "switch"] == ["lamp", "call"]


def test_the_host_records_the_live_signal(pico, tmp_path):
    gazebox(pico, "record", "-o", tmp_path / "live.edf", "--seconds", 3)
    samples = np.concatenate(list(open_recording(tmp_path / "live.edf").box_samples()))
    assert len(samples) >= 600 and 2 < samples.std() < 50


@pytest.mark.parametrize(
    ("key", "value", "complaint"),
    [
        ("targets", [{"hz": hz} for hz in range(6, 13)], "6 lamps"),
        ("targets.1.action", "spell", "no screen"),
        ("targets.1.action", "menu", "too little memory for menus"),
        ("box.detector", "fbcca", "too little memory"),
        ("log.max_kb", 2000, "32 to 512"),
        ("source.gain", 0, "source.gain"),
        ("pins.button", 3, "unknown setting"),
    ],
)
def test_settings_that_a_pico_cannot_serve_are_refused(pico, key, value, complaint):
    with pytest.raises(Exception, match=complaint):
        pico.ask(run=f"bench.firmware.running.station.set_setting({key!r}, {value!r})")


def test_a_phrase_rings_the_call_as_a_pico_has_no_voice(pico):
    station = "bench.firmware.running.station"
    pico.ask(run=f"{station}.set_setting('targets.2.action', 'say')")
    pico.run(15)
    assert pico.choose(1)["text"] == "lamp"
    assert pico.value(f"{station}.status()")["call_texts"] == ["lamp"]
    assert [pico.level(gpio) for gpio in _pins.RELAYS] == [0, 0, 0, 1, 0, 0]


def test_the_amplifiers_gain_scales_the_signal(pico, bundle, flash):
    (flash / "settings.json").write_text('{"source": {"gain": 8120}}')
    with Pico(bundle, flash) as other:
        other.power_up()
        other.run(1)
        usual, halved = (
            box.value("bench.firmware.running.station.status()")["signal"]["uv"] for box in (pico, other)
        )
    assert halved == pytest.approx(usual / 2)


def test_a_new_box_scans_by_the_switch_with_no_acknowledgement_of_flicker(bundle):
    with Pico(bundle) as pico:
        pico.power_up()
        gazebox(pico, "config", "set", "box.choose", "scan")
        pico.press(3.5)
        assert pico.run(70, until=("calibrated",))["looking"] == "not_needed"
        pico.press(gpio=_pins.SWITCH)
        assert [pico.run(5, until=("offer",))["target"] for _ in range(2)] == ["call", "fan"]
        for _ in range(2):
            pico.run(0.75)
            assert lamps(pico) == [4000, 0, 0, 0, 0, 0]
            pico.press(gpio=_pins.SWITCH)
            pico.run(3, until=("offer",))
        assert [pico.level(gpio) for gpio in _pins.RELAYS] == [1, 0, 0, 0, 0, 0] and not any(lamps(pico))
        for _ in range(5):
            pico.press()
        assert pico.run(70, until=("site",))["best"] == 1


def test_quiet_hours_rest_and_a_wash(bundle):
    with Pico(bundle) as pico:
        pico.power_up()
        gazebox(pico, "config", "set", "safety.flicker_acknowledged", "true")
        pico.press(gpio=_pins.SWITCH)
        pico.run(7)
        gazebox(pico, "config", "set", "quiet", '{utc_offset_h = 1, hours = ["00:00-12:00", "12:00-24:00"]}')
        pico.run(1)
        assert pico.value("bench.firmware.running.station.status()")["state"] == "resting"
        gazebox(pico, "electrodes-off", "5")
        pico.adc_alive = False
        assert not pico.run(10, until=("fault",)) and pico.level(_pins.FAULT)
        pico.press(gpio=_pins.SWITCH)
        assert pico.level(_pins.RELAYS[3])

        pico.adc_alive = True
        assert pico.run(10, until=("rearmed",))
        pico.run(5)
        pico.press(gpio=_pins.SWITCH)
        for pico.patient.gaze in (3, 0, 1):
            pico.run(9, until=("question", "withdrawn"))
        assert not pico.level(_pins.RELAYS[3]) and pico.console == []
