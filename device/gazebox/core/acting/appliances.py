"""What each target's action does to its relay."""

from ..common.compat import Callable, Json, Sequence
from ..common.time import hops
from ..events import Outbox, Switch
from ..settings import CALL, PULSE, REST, SAY, TOGGLE, Target

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .voice import Voice

_MOST_TEXTS, LONGEST_TEXT = 8, 200


class Appliances:
    """Starts as each target declares. `memory` is what an earlier run's `memory()` returned.

    `on` is each target's state. It differs from its relay's only where a wireless appliance has said so.
    `every` has the `targets`, and after them the appliances that have no lamp.
    """

    voice: "Voice | None" = None

    def __init__(self, targets: Sequence[Target], outbox: Outbox, memory: Json) -> None:
        self.every, self.targets = targets, _with_lamps(targets)
        self.calling = memory.get("calling") is True
        texts = memory.get("call_texts")
        texts = texts if self.calling and isinstance(texts, list) else []
        self.call_texts = [text[:LONGEST_TEXT] for text in texts if isinstance(text, str)][-_MOST_TEXTS:]
        self.relays = [False] * len(targets)
        self.on = list(self.relays)
        self.out_of_reach: Callable[[], Sequence[str]] = tuple
        self._retries: dict[int, bool] = {}  # by toggle: False after a failure, True once it is picked again
        self.rest_asked: str | None = None  # by whom, until the box takes it up
        self.rehearsing = False  # the patient's choices then switch nothing
        self.keeps_call = False  # but for the call
        self._outbox = outbox
        self._pulse_hops = [0] * len(targets)
        was_on = memory.get("on")
        for index, target in enumerate(targets):
            remembered = target.at_start == "last" and isinstance(was_on, list) and target.name in was_on
            self._set(
                index, target.at_start == "on" or remembered or (target.action == CALL and self.calling)
            )

    def memory(self) -> Json:
        toggled = [t.name for t, on in zip(self.every, self.relays) if on and t.action == TOGGLE]
        memory: Json = {"on": toggled, "calling": self.calling}
        if self.call_texts:
            memory["call_texts"] = list(self.call_texts)
        return memory

    def retarget(self, targets: Sequence[Target], renamed: Json) -> None:
        """A relay keeps its state while it serves the same appliance. A pending call outlives any change.

        `renamed` gives an old name's new one, or None for a target that is gone.
        """
        places = {(t.name, t.action, t.output): index for index, t in enumerate(targets)}
        relays, pulse_hops = [False] * len(targets), [0] * len(targets)
        states = list(relays)
        for old, on, left, state in zip(self.every, self.relays, self._pulse_hops, self.on):
            name = renamed.get(old.name, old.name)
            if old.action == CALL:  # whatever it is named now, its relay rings for the same call
                name = ([t.name for t in targets if t.output == old.output and t.action == CALL] + [name])[0]
            index = places.get((name, old.action, old.output))
            if index is not None:
                relays[index], pulse_hops[index], states[index] = on, left, state
            elif on:
                self._move(old.output, name or old.name, False)
        self.every, self.relays, self._pulse_hops = targets, relays, pulse_hops
        self.targets, self.on, self._retries = _with_lamps(targets), states, {}
        self._show_call()

    def operate(self, index: int, by: str, on: bool | None = None) -> None:
        """A toggle goes to `on` if that is given."""
        target, was = self.every[index], self.on[index]
        if target.action == REST:
            self.rest_asked = "carer" if by == "carer" else "patient"
            return
        if target.action == SAY:
            urgent = target.urgent
            self.say(
                target.say,
                bool(self.voice and self.voice.is_urgent(target.say)) if urgent is None else urgent,
            )
            return
        if self._retries.pop(index, None) is False and on is None and self.relays[index] != was:
            self._retries[index] = True
        on = target.action != TOGGLE or (not was if on is None else on)
        self._outbox.emit(
            {"event": "switch", "target": target.name, "action": target.action, "on": on, "by": by}
        )
        self._set(index, on)
        if target.action == PULSE:
            self._pulse_hops[index] = hops(target.pulse_s)
        elif target.action == CALL:
            self.calling = True
        if target.name in self.out_of_reach():
            self.follow(target.name, was, on)

    def follow(self, name: str, on: bool, wanted: bool | None) -> None:
        """A wireless appliance is `on`. With `wanted`, it has failed to become that.

        The relay stays, unless a retry has failed too: a wired appliance must go on toggling without it.
        """
        action = CALL  # which needs no target
        for index, target in enumerate(self.every):
            if target.name == name:
                action = target.action
                if action == TOGGLE:
                    self._believe(index, on, wanted)
        if wanted is not None:
            self._outbox.emit({"event": "unswitched", "target": name, "action": action, "on": wanted})
            self._outbox.tone("failed")

    def call(self, text: str, by: str) -> None:
        """Ring the call with a text, whether or not any target is a call. The newest texts are kept."""
        text = text[:LONGEST_TEXT]
        if text and text not in self.call_texts:
            self.call_texts = (self.call_texts + [text])[-_MOST_TEXTS:]
        name = ([target.name for target in self.every if target.action == CALL] + [CALL])[0]
        event: Switch = {"event": "switch", "target": name, "action": CALL, "on": True, "by": by}
        if text:
            event["text"] = text
        self._outbox.emit(event)
        self.calling = True
        self._show_call()
        if name in self.out_of_reach():
            self.follow(name, True, True)

    def say(self, text: str, urgent: bool, shown: bool = False) -> None:
        """Words that are neither `shown` nor spoken would reach nobody, so they ring the call too."""
        self._outbox.emit({"event": "speak", "text": text})
        if urgent or not (shown or (self.voice and self.voice.undertakes(text))):
            self.call(text, "gaze")

    def answer_call(self) -> None:
        if self.calling:
            self.calling, self.call_texts = False, []
            self._outbox.emit({"event": "acknowledged", "what": "call"})
            self._show_call()

    def withdraw_call(self) -> None:
        if self.calling:
            self._outbox.emit({"event": "withdrawn", "texts": self.call_texts})
            self.calling, self.call_texts = False, []
            self._show_call()

    def step(self) -> None:
        for index, left in enumerate(self._pulse_hops):
            if left:
                self._pulse_hops[index] -= 1
                self._set(index, left > 1)

    def _believe(self, index: int, on: bool, wanted: bool | None) -> None:
        if wanted is not None:
            if self._retries.get(index) and on != wanted:
                self._set(index, on)
            self._retries[index] = False
        elif on != self.on[index]:
            self._retries.pop(index, None)
            self._outbox.emit({"event": "followed", "target": self.every[index].name, "on": on})
        self.on[index] = on

    def _show_call(self) -> None:
        for index, target in enumerate(self.every):
            if target.action == CALL:
                self._set(index, self.calling)

    def _set(self, index: int, on: bool) -> None:
        self.on[index] = on
        if on != self.relays[index]:
            self.relays[index] = on
            target = self.every[index]
            self._move(target.output, target.name, on)

    def _move(self, output: int, name: str, on: bool) -> None:
        if output >= 0:
            self._outbox.emit({"event": "relay", "index": output, "target": name, "on": on})
        elif not on:
            self._outbox.emit({"event": "released", "target": name})


def _with_lamps(targets: Sequence[Target]) -> Sequence[Target]:
    return targets if not targets or targets[-1].hz else [target for target in targets if target.hz]
