"""The home menu: a lamp for each target. It is kinder to a second try, and offers the call after several.

The help is small, because false wakes come in clusters too.
"""

from ..acting.outputs import Outputs
from ..common.compat import Sequence
from ..common.learning import CORE, load_class
from ..common.time import RATE
from ..settings import CALL, REST
from ..waking.gate import Gate
from .menu import HOME, Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .question import Question

_RETRY_SAMPLES = 40 * RATE  # from one try's end to the next one's wake
_AT_ONCE_SAMPLES = 9 * RATE  # likewise, for eyes that closed again as soon as it ended
_RETRY_SHARE = 1.25  # in even shares, for every lamp; the one that led the missed look gets up to 2
_VAIN_TRIES = 3
_MOST_TRIES = 6  # a longer run is more likely a faulty switch or a restless sleeper, so it gets no more help


class HomeMenu(Menu):
    """A `question` follows a call that was ringing already, or two closures in a row that chose nothing."""

    def __init__(
        self, frequencies: Sequence[float], gate: Gate, outputs: Outputs, offers_rest: bool, scans: bool
    ) -> None:
        self.question: Question | None = None
        self._offers_rest, self._scans = offers_rest, scans
        self._in_a_row = self._may_ask = False
        self.frequencies = self._lamps_hz = frequencies
        self._gate, self._outputs = gate, outputs
        self._wary = False  # every target needs a second look
        self._is_a_try = False
        self._awaited: int | None = None
        self._prior: list[float] | None = None
        self._vain_tries = self._missed_at = 0

    def wake(self, by: str) -> None:
        """A cue or a rehearsal is a new question, and a sleeper asks for nothing: none is a try."""
        dozing = self._gate.dozing
        self._wary = dozing and by == "eyes"
        self._is_a_try = not (dozing or by == "cue" or self.appliances.rehearsing)
        self._may_ask = self._is_a_try
        self._in_a_row = by == "eyes" and self.outbox.samples - self._missed_at <= _AT_ONCE_SAMPLES
        if not self._is_a_try or self.outbox.samples - self._missed_at > _RETRY_SAMPLES:
            self._vain_tries = 0
        if not 0 < self._vain_tries < _VAIN_TRIES:
            self._prior = None

    def open(self) -> bool:
        self.frequencies, self._awaited, self.question = self._lamps_hz, None, None
        return True

    def prior(self) -> Sequence[float] | None:
        return self._prior if self._awaited is None and not self.question else None  # these stand alone

    def picked(self, index: int, probabilities: Sequence[float]) -> str | None:
        target, hz = self.appliances.targets[index], self.frequencies[index]
        self._vain_tries, self._is_a_try = 0, False
        question, self.question = self.question, None
        if question and index != question.call:
            return self._pose(question) if question.goes_on(index) else None
        if question:
            question.decline()
        if not hz:  # its lamp is dark
            self.outbox.emit({"event": "timeout"})
            return None
        calls_out = target.action == CALL and self.appliances.keeps_call  # from a practice: perhaps a slip
        if self._awaited is None and (target.confirm or self._wary or (calls_out and not self._scans)):
            self._awaited = index
            self.outbox.emit({"event": "confirm", "hz": hz, "target": target.name})
            self._outputs.tone("confirm")
            return HOME
        if self._awaited not in (None, index):
            self.outbox.emit({"event": "unconfirmed", "hz": hz, "target": target.name})
            return None
        rehearsing = self.appliances.rehearsing and not calls_out
        self.outbox.emit({"event": "rehearsed" if rehearsing else "select", "hz": hz, "target": target.name})
        self._outputs.tone("switched")
        if rehearsing:
            return None
        if target.menu:
            self.last_pick = index
            return target.menu
        again = target.action == CALL and self.appliances.calling
        self.appliances.operate(index, "gaze")
        return self._ask("withdraw") if again else None

    def missed(self, probabilities: Sequence[float] | None) -> str | None:
        if self.question:
            self.question.decline()
            self.question, self._missed_at = None, self.outbox.samples
            return None
        if not self._is_a_try or probabilities is None:
            return None
        self._vain_tries, self._missed_at = self._vain_tries + 1, self.outbox.samples
        if self._vain_tries > _MOST_TRIES:
            return None
        self._prior = [max(share, _RETRY_SHARE / len(probabilities)) for share in probabilities]
        self._gate.expect_retry()
        if self._vain_tries == 2 and self._in_a_row and self._offers_rest and not self.appliances.calling:
            return self._ask(REST)
        return None if self._vain_tries % _VAIN_TRIES else self._offer_the_call()

    def _ask(self, what: str) -> str | None:
        if not self._may_ask:
            return None
        kind = load_class(CORE, "choosing.question.Question")
        question: Question = kind(what, self.appliances, self.outbox, self._outputs)
        self._awaited, self._is_a_try, self._may_ask = None, False, False  # one question a wake
        return self._pose(question) if question.lamps or self._scans else None

    def _pose(self, question: "Question") -> str:
        self.question = question
        if self._scans:
            question.pose(None)
        else:
            self.frequencies = question.lit(self._lamps_hz)
        return HOME

    def _offer_the_call(self) -> str | None:
        calls = [index for index, target in enumerate(self.appliances.targets) if target.action == CALL]
        self.outbox.emit({"event": "struggling", "tries": self._vain_tries, "offered": bool(calls)})
        self._is_a_try, self._wary, self._may_ask = False, True, False
        if not calls:
            return None
        self.frequencies = [hz if index == calls[0] else 0.0 for index, hz in enumerate(self._lamps_hz)]
        self._prior = [1.0 if hz else 0.0 for hz in self.frequencies]
        self._outputs.tone("weak")
        return HOME
