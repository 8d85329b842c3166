"""What a carer can do from the page. Each method is a message's type, and runs on the main loop."""

from ...alerts.extension import AlertsExtension
from ...core import GazeboxError
from ...speller.extension import SpellerExtension
from ...station.extension import Hub
from ...station.settings import FLICKER_KEY
from .editing import needed


class Carer:
    def __init__(self, hub: Hub, speller: SpellerExtension | None, alerts: AlertsExtension | None) -> None:
        self._hub, self._speller, self._alerts = hub, speller, alerts

    def operate(self, name: str, on: bool) -> None:
        """`on` is the state wanted, so a double tap or a second carer does not switch it back."""
        self._hub.do(self._hub.box.operate(name, on))

    def acknowledge(self) -> None:
        self._hub.do(self._hub.box.acknowledge())

    def calibrate(self, search: bool) -> None:
        status = self._hub.status()
        if status["fault"]:
            raise GazeboxError("calibration must wait: " + status["fault"]["advice"])
        self._hub.do(self._hub.box.calibrate(search))

    def calibrate_screen(self, menu: str) -> None:
        self._hub.do(self._hub.box.calibrate_screen(menu))

    def ask(self, text: str) -> None:
        self._hub.do(self._hub.box.ask(text))

    def practise(self) -> None:
        self._hub.do(self._hub.box.practise())

    def check_contact(self) -> None:
        self._hub.check_contact()

    def stop(self) -> None:
        self._hub.do(self._hub.box.stop("Stop was pressed on the page"))

    def sensitivity(self, value: str) -> None:
        self._hub.change_setting("box.sensitivity", value)

    def acknowledge_flicker(self) -> None:
        if not self._hub.status()["flicker_acknowledged"]:
            self._hub.change_setting(FLICKER_KEY, True)

    def rest(self, on: bool) -> None:
        self._hub.do(self._hub.box.rest(on))

    def electrodes_off(self, minutes: int) -> None:
        self._hub.do(self._hub.box.electrodes_off(minutes))

    def volume(self, value: float) -> None:
        self._hub.change_setting("sound.volume", value)

    def test_alert(self) -> None:
        if self._alerts is None:
            raise GazeboxError("alerts are off; set alerts.urls, and restart the box")
        self._alerts.send_test()

    def restart(self) -> None:
        self._hub.restart()

    def read_messages(self, up_to: int) -> None:
        needed(self._speller).read_messages(up_to)

    def clear_text(self) -> None:
        needed(self._speller).clear_text()

    def speak_text(self) -> None:
        needed(self._speller).speak_text()
