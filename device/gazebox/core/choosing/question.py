"""A question that has no lamp of its own: whether to rest, or to withdraw the call.

The call is on offer at every step, and picking it ends the question. A yes takes looks at other lamps, a
different one each time, so nobody who keeps trying for one thing can give it.

The box asks it by itself, as a step of the patient's own choice. A carer's question (control/leading)
differs: it interrupts the patient, so it must warn them, wake the box for them and have a lamp for no.
"""

from ..acting.appliances import Appliances
from ..acting.outputs import Outputs
from ..common.compat import Sequence
from ..events import Outbox
from ..settings import CALL, REST


class Question:
    """`what` is rest or withdraw. `call` is the call's index, and `lamps` those of a yes that are to come."""

    def __init__(self, what: str, appliances: Appliances, outbox: Outbox, outputs: Outputs) -> None:
        self.what, self.words = what, REST if what == REST else "cancel the call"
        self._appliances, self._outbox, self._outputs = appliances, outbox, outputs
        actions = [target.action for target in appliances.targets]
        self.call = actions.index(CALL) if CALL in actions else None
        others = [index for index, action in enumerate(actions) if action != CALL][:2]
        self.steps = 3 if appliances.call_texts else 2
        self.lamps = (others * 3)[: self.steps]

    def pose(self, lamp: int | None) -> None:
        target = None if lamp is None else self._appliances.targets[lamp].name
        self._outbox.emit({"event": "question", "what": self.what, "target": target})
        self._outputs.tone("weak")

    def lit(self, frequencies: Sequence[float]) -> list[float]:
        """Poses the next step on the lamps."""
        self.pose(self.lamps[0])
        return [hz if index in (self.call, self.lamps[0]) else 0.0 for index, hz in enumerate(frequencies)]

    def goes_on(self, index: int) -> bool:
        """Take a pick of any lamp but the call's."""
        if index != self.lamps.pop(0):
            self.decline()
            return False
        if not self.lamps:
            self.agree()
        return bool(self.lamps)

    def agree(self) -> None:
        if self.what == REST:
            self._appliances.rest_asked = "patient"
        else:
            self._appliances.withdraw_call()
            self._outputs.tone("good")

    def decline(self) -> None:
        self._outbox.emit({"event": "declined", "what": self.what})
