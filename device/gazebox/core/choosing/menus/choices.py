"""What every menu of labelled places shares, the speller's too: second looks, misses and the screen."""

from ...common.compat import Json, Sequence
from ...common.time import RATE
from ...settings import CALL
from ..menu import Menu
from .settings import LAMPS, SCREEN, Showing

PHRASE, TARGET, LINK, COMMAND, BACK, BLANK = "phrase", "target", "menu", "command", "back", "blank"
LEAVE = "Leave"

_EVEN_SHARE = 0.25  # of the prior is spread evenly, so that no target is ever starved
_LONGEST_STUMBLE_S = 60  # a screen that spoils every look must not keep the patient from the call


class Choice:
    """`value` is the symbols, word or phrase, or a target's, menu's or command's name. `weight` is its odds.

    A phrase whose `urgent` is None leaves that to the care lists. A target with no name is the call.
    """

    def __init__(
        self,
        kind: str,
        label: str,
        value: str = "",
        weight: float = 1.0,
        urgent: bool | None = None,
        repeat: int = 1,
    ) -> None:
        self.kind, self.label, self.value = kind, label, value
        self.weight, self.urgent, self.repeat = weight, urgent, repeat

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Choice) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash((self.kind, self.value))


class ChoiceMenu(Menu):
    """A subclass says what its places mean now (`choices`) and what picking one does (`take`)."""

    always_confirms = False  # then the second look may take more than one try

    def __init__(self, name: str, settings: Showing) -> None:
        self.name, self.settings = name, settings
        self.frequencies = settings.frequencies
        self.on_lamps, self.home_lamps = settings.on_lamps, settings.home_lamps
        self.settle_s, self.pausable = settings.settle_s, settings.pause
        self.screen_ready = False
        self._stumbling_since: float | None = None
        self.hint: Sequence[float] | None = None  # what the detector made of an earlier look at these choices
        self._misses = 0
        self.confirming: int | None = None

    def choices(self) -> list[Choice]:
        raise NotImplementedError

    def take(self, choice: Choice, index: int, probabilities: Sequence[float]) -> str | None:
        """Any but a target. Returns the next menu's name, as `picked` does."""
        raise NotImplementedError

    def operated(self, choice: Choice, index: int) -> str | None:
        """A target ends the menu, or a gaze that lingered would switch the appliance back."""
        return None

    def doubts(self, choice: Choice) -> bool:
        """Whether picking it now needs a second look."""
        guarded = [target.name for target in self.appliances.every if target.confirm]
        return choice.kind == TARGET and (self.always_confirms or choice.value in guarded)

    def view(self) -> Json:
        return {
            "size": self.settings.size,
            "contrast": self.settings.contrast,
            "on": SCREEN if self.on_screen else LAMPS,
            "settle_s": self.settings.settle_s,
            "pausable": self.pausable,
            "confirming": self.confirming,
            "targets": [self._shown(choice, self.hz(n)) for n, choice in enumerate(self.choices())],
        }

    def hz(self, index: int) -> float:
        """0 for a place that has no frequency, as in a scan."""
        return self.frequencies[index] if index < len(self.frequencies) else 0.0

    @property
    def on_screen(self) -> bool:
        return not self.on_lamps

    def shown(self) -> bool:
        return self.screen_ready or not self.on_screen

    def hide(self) -> None:
        """A question that was asked before the keys went must not be answered minutes later."""
        if self.on_screen:
            self.confirming, self.hint = None, None

    def open(self) -> bool:
        self._stumbling_since = None
        self._misses, self.confirming, self.hint = 0, None, None
        return True

    def prior(self) -> Sequence[float] | None:
        if self.confirming is not None:
            return None  # a confirming look must be evidence of its own
        weights = _shares([choice.weight for choice in self.choices()])
        if self.hint:
            weights = _shares([weight + share for weight, share in zip(weights, _shares(self.hint))])
        return [(1 - _EVEN_SHARE) * weight + _EVEN_SHARE / len(weights) for weight in weights]

    def picked(self, index: int, probabilities: Sequence[float]) -> str | None:
        choice = self.choices()[index]
        if choice.kind == BLANK:
            return self.missed(None)
        doubted = self.confirming is None and self.doubts(choice)
        awaited, self.confirming, self.last_pick = self.confirming, None, index
        self._misses, self.hint, self._stumbling_since = 0, None, None
        if awaited not in (None, index):
            self.outbox.emit({"event": "unconfirmed", "hz": self.hz(index), "target": choice.label})
            return self.name
        if doubted:
            self.confirming = index
            name = (choice.value or CALL) if choice.kind == TARGET else choice.label
            self.outbox.emit({"event": "confirm", "hz": self.hz(index), "target": name})
            self.tone("confirm")
            return self.name
        if choice.kind == TARGET:
            return self._operate(choice, index)
        self.outbox.emit({"event": "pick", "menu": self.name, "hz": self.hz(index), "kind": choice.kind})
        self.acknowledge(choice)
        if choice.kind == PHRASE:
            self.say(choice.value, choice.urgent)
        return self.take(choice, index, probabilities)

    def missed(self, probabilities: Sequence[float] | None) -> str | None:
        if not self.always_confirms:
            self.confirming = None
        # Noise must not add up toward switching something.
        self.hint = None if any(choice.kind == TARGET for choice in self.choices()) else probabilities
        if self.spoiled:  # the screen's failure, and no sign that the patient has finished
            now = self.outbox.samples / RATE
            self._stumbling_since = self._stumbling_since or now
            return self.name if now - self._stumbling_since < _LONGEST_STUMBLE_S else self.leave()
        self._misses, self._stumbling_since = self._misses + 1, None
        return self.name if self._misses < self.settings.misses else self.leave()

    def leave(self) -> str | None:
        self.outbox.emit({"event": "left", "menu": self.name})
        return None

    def acknowledge(self, choice: Choice) -> None:
        self.tone("switched")

    def say(self, text: str, urgent: bool | None = None) -> None:
        if text:
            self.appliances.say(text, self.is_urgent(text) if urgent is None else urgent, self.on_screen)

    def is_urgent(self, text: str) -> bool:
        voice = self.appliances.voice
        return voice is not None and voice.is_urgent(text)

    def worded(self, choice: Choice) -> str:
        """The box's own labels are in the patient's language. What a person wrote stays as it is."""
        voice = self.appliances.voice
        own = choice.kind in (COMMAND, BACK, TARGET)
        return voice.translate(choice.label) if voice and own else choice.label

    def tone(self, name: str) -> None:
        self.outbox.tone(name)

    def _shown(self, choice: Choice, hz: float) -> Json:
        shown: Json = {"hz": hz, "kind": choice.kind, "label": self.worded(choice)}
        if choice.kind == TARGET:
            shown["target"] = choice.value or CALL
        elif choice.kind == PHRASE:
            shown["urgent"] = self.is_urgent(choice.value) if choice.urgent is None else choice.urgent
        elif choice.value == LEAVE and choice.kind in (COMMAND, BACK):
            shown["leaves"] = True
        return shown

    def _operate(self, choice: Choice, index: int) -> str | None:
        name, hz = choice.value, self.hz(index)
        if not name:
            self.outbox.emit({"event": "select", "hz": hz, "target": CALL})
            self.tone("switched")
            self.appliances.call("", "gaze")
            return None
        for number, target in enumerate(self.appliances.every):
            if target.name != name:
                continue
            self.outbox.emit({"event": "select", "hz": hz, "target": name})
            self.tone("switched")
            if target.menu:
                return target.menu
            self.appliances.operate(number, "gaze")
            return self.operated(choice, index)
        self.outbox.emit({"event": "unavailable", "menu": name})
        self.tone("failed")
        return None


def _shares(weights: Sequence[float]) -> list[float]:
    total = sum(weights)
    return [weight / total if total > 0 else 1 / len(weights) for weight in weights]
