"""What the carer and the simulated patient do. The box has only the EEG and the button to go by."""

from collections import Counter

from gazebox.core import Box, Settings
from gazebox.core.board import HOLD_S
from gazebox.core.choosing.menus.choices import ChoiceMenu
from gazebox.core.common.time import HOP_S
from gazebox.core.states import IDLE, RESTING
from gazebox.sim import Bedside, Patient

from ..wording import totals
from .views import View

_MENU, _PHRASE = "talk", "I am thirsty"
_TARGETS = [
    {"name": "fan", "hz": 6},
    {"name": "lamp", "hz": 7},
    {"name": _MENU, "hz": 8, "action": "menu"},
    {"name": "call", "hz": 13, "action": "call"},
]
_MENUS = {_MENU: {"keys": [{"say": _PHRASE}, {"say": "Thank you"}]}}

_TRIES = 4
_BREATHER_S = 12


def settings(choose: str | None) -> Settings:
    return Settings({"box": {"choose": choose} if choose else {}, "targets": _TARGETS, "menus": _MENUS})


def open_menu(box: Box) -> ChoiceMenu | None:
    name = box.status()["menu"]
    return next((menu for menu in box.menus if menu.name == name and isinstance(menu, ChoiceMenu)), None)


def play(patient: Patient, view: View, settings: Settings) -> None:
    _Story(patient, view, settings).play()


class _PrintedVoice:
    """The views show what it says. A box with no voice would ring the call for a phrase."""

    def undertakes(self, text: str) -> bool:
        return True

    def seconds_for(self, text: str) -> float:
        return 0.0

    def translate(self, label: str) -> str:
        return label

    def is_urgent(self, text: str) -> bool:
        return False


class _Story:
    def __init__(self, patient: Patient, view: View, settings: Settings) -> None:
        self._box, self._patient, self._view = Box(settings), patient, view
        self._box.lend(_PrintedVoice())
        self._side: Bedside = Bedside(self._box, patient, lambda events: view.show(self._side, events))
        self._scans, self._closing = settings.scans, False
        self._lamps = [target.name for target in settings.targets]

    def play(self) -> None:
        self._say("This patient is simulated, and so is the EEG. The box's software is the real one.")
        self._side.run(6)
        guides = "Tones" if self._scans else "Tones and lamps"
        self._say(f"The carer holds the button. {guides} lead the patient through calibration.")
        self._side.calibrate()
        self._choose("lamp", "wants the lamp")
        if self._choose(_MENU, "has something to say"):
            self._say_a_phrase()
        self._answer_a_question()
        self._close_eyes()
        self._lose_an_electrode()
        if not self._call_out_of_rest():
            self._choose("call", "wants the carer")
        if self._side.board.ring:
            self._side.run(4)
            self._say("The carer comes and presses the button.")
            self._side.press()
            self._side.run(2)
        counts: Counter[str] = Counter(event["event"] for event in self._side.events)
        self._say(f"The end of the simulation: {totals(counts)}.")

    def _say(self, text: str) -> None:
        self._view.say(self._box.status()["t"], text)

    def _choose(self, name: str, wish: str) -> bool:
        choosing = "again at each of its offers" if self._scans else "a look at its lamp"
        for attempt in range(_TRIES):
            self._side.run(_BREATHER_S)
            wish = "tries again" if attempt else wish
            self._say(f"The patient {wish}: eyes closed until the tone, then {choosing}.")
            choice = self._side.ask(self._lamps.index(name))
            if choice and choice["event"] == "select" and choice["target"] == name:
                return True
        return False

    def _close_eyes(self) -> None:
        self._side.run(8)
        self._say("The patient lies with closed eyes. Nothing should switch.")
        self._patient.eyes_closed = True
        self._side.run(20)
        self._patient.eyes_closed = False

    def _say_a_phrase(self) -> None:
        self._say(f'In the menu, the patient chooses "{_PHRASE}", and then the way out.')
        for label, outcome in ((_PHRASE, "speak"), ("Leave", "left")):
            self._pick(label, outcome)

    def _answer_a_question(self) -> None:
        self._side.run(6)
        self._say('The carer asks "Some water?", presses twice and holds. The patient means yes.')
        self._hold_after(2)
        self._pick("Yes", "answer")

    def _lose_an_electrode(self) -> None:
        self._side.run(6)
        self._say("An electrode comes loose, so the patient could no longer call.")
        self._patient.electrode_loose = True
        self._side.run(30, until=("fault",))
        self._side.run(4)
        self._say("The carer presses the button and refixes the electrode.")
        self._side.press()
        self._patient.electrode_loose = False
        self._side.run(30, until=("recovered",))

    def _call_out_of_rest(self) -> bool:
        self._side.run(4)
        self._say("For a quiet hour, the carer presses three times and holds. A resting box makes no tone.")
        self._hold_after(3)
        if self._box.state != RESTING:
            return False
        self._side.run(_BREATHER_S)
        self._say("The patient needs the carer: eyes closed twice to end the rest, then the call.")
        for _ in range(2 * _TRIES):
            self._patient.eyes_closed = True
            self._side.run(5)
            self._patient.eyes_closed = False
            if self._side.run(7, until=("wake",)):
                self._pick("call", "switch")
                break
        return self._box.status()["calling"]

    def _hold_after(self, presses: int) -> None:
        for _ in range(presses - 1):
            self._side.press()
            self._side.run(HOP_S)
        self._side.press(seconds=HOLD_S + 0.5)

    def _pick(self, label: str, outcome: str) -> None:
        """Until the outcome, or until the box has given up."""
        attend = self._answer_offer if self._scans else self._look_at
        while self._box.state != IDLE or self._box.status()["leading"]:
            attend(label)
            if self._side.run(HOP_S, until=(outcome, "fault")):
                break
        self._patient.obey(False, None)

    def _look_at(self, label: str) -> None:
        leading, menu = self._box.status()["leading"], open_menu(self._box)
        labels = [choice.label for choice in menu.choices()] if menu else self._lamps
        label = leading["yes"] if leading else label
        self._patient.gaze = labels.index(label) if label in labels else None

    def _answer_offer(self, label: str) -> None:
        """The eyes close while the offer's lamp glows, which it does until the box has seen them."""
        closed = self._box.status()["offered"] == label and self._side.board.steady is not None
        if closed != self._closing:
            self._closing = closed
            self._patient.obey(closed, None)
