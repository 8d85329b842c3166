"""A question and a practice on the compiled firmware, by the button and the host tool."""

import json

from pico import _pins
from support.pico.usb import firmware_of, over_usb


def test_a_question_by_the_button_and_a_practice_that_is_kept_leave_no_code_behind(pico):
    pico.press()
    pico.press(3.25)
    pico.patient.gaze = 1
    assert pico.run(45, until=("answer",))["answer"] == "no"
    pico.do("station = bench.firmware.running.station; station.do(station.box.practise(False))")
    assert pico.run(20, until=("tried",))
    pico.press()
    history = json.loads(over_usb(firmware_of(pico), "gazebox", "practice", "--history", "--json").stdout)
    assert [day["tries"] for day in history["days"]] == [1]
    assert not any(pico.level(gpio) for gpio in _pins.RELAYS) and pico.console == []
    assert not [name for name in pico.value("list(sys.modules)") if "leading." in name or "history" in name]
