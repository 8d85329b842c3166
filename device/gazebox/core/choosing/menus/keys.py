"""A menu whose keys come from the settings. The keypad is one.

A gaze that lingers must do nothing. No absence of a response can show that the gaze has moved, as many a
true look finds none, but a pick of another place does. So whatever lights up in the place that was just
picked is harmless: the way out of a new menu, More again, or darkness.
"""

from ...acting.appliances import Appliances
from ...common.compat import Json, Sequence
from ...events import Outbox
from ...settings import CALL, MOST_TARGETS, Settings
from ..menu import Menu
from ._pages import MORE, NOTHING, count_pages, lay_out
from .choices import BACK, BLANK, COMMAND, LEAVE, LINK, PHRASE, TARGET, Choice, ChoiceMenu
from .settings import Key, KeySettings

_BACK = "Back"
_MOST_STARES = 4  # picks of one place in a row, beyond a turn through the pages
_LONGEST_SPEECH_S = 15.0


class KeyMenu(ChoiceMenu):
    """`keys` are those of the settings, in their order. While `scanning`, nothing flickers."""

    always_cautious = True  # a pick speaks or switches at once
    scanning = False

    def __init__(self, name: str, settings: KeySettings) -> None:
        super().__init__(name, settings)
        self.keys = [_choice(key) for key in settings.keys]
        self._as_written = settings.as_written
        self._trail: list[KeyMenu] = []  # the menus that led here
        self._presses: dict[str, int] = {}  # by appliance, since the home menu
        self._page = self._stares = 0
        self._exit: int | None = None
        self._spent: int | None = None  # the place that has just acted
        self._backing = False

    def attach(self, outbox: Outbox, appliances: Appliances) -> None:
        super().attach(outbox, appliances)
        self.scanning = False

    @property
    def on_screen(self) -> bool:
        return not (self.on_lamps or self.scanning)

    def come_from(self, other: Menu) -> None:
        parent = other if isinstance(other, KeyMenu) else None
        alike = self.on_lamps == other.on_lamps and len(self.frequencies) == len(other.frequencies)
        place = other.last_pick if alike and not self.scanning else None
        self._presses, self._stares = (parent._presses, parent._stares) if parent else ({}, 0)
        self._spent, self.last_pick = None, place
        if parent and parent._backing:
            if place is not None and self.choices()[place].kind != LINK:
                self._exit = place
            return
        trail = parent._trail + [parent] if parent else []
        self._trail = trail[: trail.index(self)] if self in trail else trail
        self._page, self._exit = 0, place

    def open(self) -> bool:
        self._announce()
        return super().open()

    def choices(self) -> list[Choice]:
        laid = self._written() if self._as_written else self._paged()
        if self._spent is not None:
            key, laid[self._spent] = laid[self._spent], NOTHING
            spare = [n for n, each in enumerate(laid) if each.kind == BLANK and n != self._spent]
            if key.repeat > 1 and spare:
                laid[spare[0]] = key
            elif key.repeat > 1:
                laid = [Choice(BACK, _BACK) if _is_exit(each) else each for each in laid]
        return laid

    def lit(self) -> Sequence[float]:
        return [0.0 if each.kind == BLANK else hz for each, hz in zip(self.choices(), self.frequencies)]

    def view(self) -> Json:
        return super().view() | {"page": self._page + 1, "pages": self._count_pages()}

    def doubts(self, choice: Choice) -> bool:
        """After a phrase, a press or a look with no choice the patient may have finished.

        Noise then has the looks to itself. Only the key that is being repeated is spared, until a miss.
        """
        repeating = choice.kind == TARGET and choice.value in self._presses
        unattended = self._misses > 0 or (self._spent is not None and not repeating)
        acts = choice.kind in (TARGET, PHRASE) and not self._as_written
        return super().doubts(choice) or (acts and unattended)

    def picked(self, index: int, probabilities: Sequence[float]) -> str | None:
        self.settle_s, self._backing = self.settings.settle_s, False
        stared = index == self.last_pick and not (self.scanning or self._as_written)
        self._stares = self._stares + 1 if stared and self.confirming is None else 0
        if self._stares >= _MOST_STARES + self._count_pages():
            return self.leave()
        return super().picked(index, probabilities)

    def missed(self, probabilities: Sequence[float] | None) -> str | None:
        self.settle_s = self.settings.settle_s
        return super().missed(probabilities)

    def take(self, choice: Choice, index: int, probabilities: Sequence[float]) -> str | None:
        self._spent = None
        if choice.kind == PHRASE:
            self._spent = None if self.scanning or self._as_written else index
            self._wait_for("" if self.on_screen else choice.value)
        elif choice.kind == LINK and choice.value != self.name:
            return choice.value
        elif _is_exit(choice):
            self._backing = choice.kind == BACK
            return self._trail[-1].name if self._backing else self.leave()
        else:
            self._page = (self._page + (choice.value == MORE)) % self._count_pages()
            self._announce()
        return self.name

    def operated(self, choice: Choice, index: int) -> str | None:
        self._presses[choice.value] = presses = self._presses.get(choice.value, 0) + 1
        if presses >= choice.repeat:
            return None
        if not self.scanning:
            before, self._spent = self.choices(), index
            self._name_lamps([NOTHING if old == new else new for old, new in zip(before, self.choices())])
        pulse_s = max(t.pulse_s for t in self.appliances.every if t.name == choice.value)
        self.settle_s = max(self.settle_s, pulse_s)  # or two presses would run into one
        return self.name

    def acknowledge(self, choice: Choice) -> None:
        """The tone for success would say that something had switched."""
        if self._as_written or choice.kind == PHRASE:
            super().acknowledge(choice)

    def leave(self) -> str | None:
        if self.scanning or not self._as_written:
            self.tone("closed")
        return super().leave()

    def is_call(self, choice: Choice) -> bool:
        return choice.kind == TARGET and choice.value in ("", self._call()[1])

    def lamp_in_scan(self, place: int) -> int | None:
        """By its target's index. The call has its own lamp, and the other keys take the rest in turn."""
        calls = self.is_call(self.choices()[place])
        lamps = [n for n, target in enumerate(self.appliances.targets) if (target.action == CALL) == calls]
        return lamps[0 if calls else place % len(lamps)] if lamps else None

    def _call(self) -> tuple[int | None, str]:
        """The place and name of the call among the targets."""
        calls = [(n, t.name) for n, t in enumerate(self.appliances.targets) if t.action == CALL]
        return calls[0] if calls else (None, "")

    def _own_keys(self) -> list[Choice]:
        calls = ("", self._call()[1])
        return [k for k in self.keys if not (_is_exit(k) or (k.kind == TARGET and k.value in calls))]

    def _places(self) -> int:
        return min(len(self._own_keys()) + 2, MOST_TARGETS) if self.scanning else len(self.frequencies)

    def _count_pages(self) -> int:
        return 1 if self._as_written else count_pages(len(self._own_keys()), self._places())

    def _written(self) -> list[Choice]:
        lacking = [] if any(_is_exit(key) for key in self.keys) else [Choice(COMMAND, LEAVE, LEAVE)]
        lacking += [] if self._call()[1] else [Choice(TARGET, CALL)]
        return (self.keys + lacking + [NOTHING] * 2)[: len(self.frequencies)]

    def _paged(self) -> list[Choice]:
        places, (lamp, name) = self._places(), self._call()
        last = [place for place in (places - 1, places - 2) if place != self._exit]
        call = lamp if lamp is not None and self.home_lamps and not self.scanning else last[0]
        way_out = self._exit
        if way_out is None or way_out == call:
            way_out = places - 1 if call != places - 1 else places - 2
        back = Choice(BACK, _BACK, LEAVE) if self._trail else Choice(COMMAND, LEAVE, LEAVE)
        calls = [key for key in self.keys if key.kind == TARGET and key.value == name]
        kept = {
            call: (calls + [Choice(TARGET, name or CALL, name)])[0],
            way_out: ([key for key in self.keys if _is_exit(key)] + [back])[0],
        }
        return lay_out(self._own_keys(), places, self._page, kept)

    def _announce(self) -> None:
        self.settle_s = self.settings.settle_s
        if not self._as_written:
            self.tone("menu")
            self._name_lamps([NOTHING if self.is_call(each) else each for each in self.choices()])

    def _name_lamps(self, changed: list[Choice]) -> None:
        """The call needs no naming, as its lamp is always the same."""
        if self.home_lamps and not self.scanning:
            keys = [(t.output + 1, key) for t, key in zip(self.appliances.targets, changed)]
            keys.sort(key=lambda pair: pair[0])
            text = " ".join(f"{lamp}, {self.worded(key)}." for lamp, key in keys if key.kind != BLANK)
            self.outbox.emit({"event": "keys", "menu": self.name, "text": text})
            self._wait_for(text)

    def _wait_for(self, text: str) -> None:
        voice = self.appliances.voice
        self.settle_s += min(voice.seconds_for(text), _LONGEST_SPEECH_S) if voice else 0.0


def key_menus(settings: Settings, lamps_hz: Sequence[float]) -> list[Menu]:
    """`lamps_hz` are the targets' frequencies, as a calibration may have moved them."""
    menus: list[Menu] = [KeyMenu(name, each) for name, each in settings.menus.items()]
    for menu in menus:
        if menu.home_lamps:
            menu.frequencies = lamps_hz
    return menus


def _is_exit(choice: Choice) -> bool:
    return choice.value == LEAVE and choice.kind in (COMMAND, BACK)


def _choice(key: Key) -> Choice:
    if key.leave:
        return Choice(COMMAND, key.label or LEAVE, LEAVE)
    if key.menu:
        return Choice(LINK, key.label, key.menu)
    if key.say:
        return Choice(PHRASE, key.label, key.say, urgent=key.urgent)
    return Choice(TARGET, key.label, key.target, repeat=key.repeat)
