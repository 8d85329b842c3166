"""A few cued tries, each a first try from the wake to the choice. They also serve `gazebox try`.

If the patient does not wake the box it is woken for them, so that choosing is practised all the same.
"""

from ...acting.appliances import Appliances
from ...acting.outputs import Outputs
from ...common.compat import Callable, Json
from ...common.time import RATE, hops
from ...errors import GazeboxError
from ...events import Outbox
from ...methods import Methods
from ...settings import CALL, SPELL
from ...states import READY
from .lead import Lead

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from .lead import Check, Steps

OPEN, CLOSE, REOPEN, WAKE, CHOOSE, OVER = "open", "close", "reopen", "wake", "choose", "over"
LOOKS, SCANS = 8, 6  # either takes about three minutes
LONGEST_S = 360  # no try begins after this

_RESULT_S, _CUE_S = 1.5, 5.5  # meanwhile the last response fades, and the gate sees open eyes again
_CLOSED_S, _REOPENED_S, _WAKE_S, _PATIENCE_S = 7, 4, 10, 8
_MOST_SPOILED, _MOST_SHUT = 4, 2
_GOOD = 0.75


class Practice(Lead):
    """In a `rehearsal` the call is cued like any target. Without `waking`, the box wakes itself each time."""

    def __init__(
        self,
        outbox: Outbox,
        outputs: Outputs,
        appliances: Appliances,
        methods: Methods,
        wake: "Callable[[], None]",
        rehearsal: bool,
        waking: bool,
    ) -> None:
        super().__init__(outbox, outputs, appliances, methods, wake)
        settings, self._rehearsal, self._waking = methods.settings, rehearsal, waking
        targets = settings.targets
        offered = [n for n, t in enumerate(targets) if not (settings.scans and t.action == SPELL)]
        self._turns = sorted(offered, key=lambda n: (targets[n].action != CALL, n))
        cued = [n for n in offered if rehearsal or targets[n].action != CALL]
        if not cued:
            raise GazeboxError(
                "the only target is the call, which rings even in practice; add another target"
            )
        self._wanted = [cued[n % len(cued)] for n in range(SCANS if settings.scans else LOOKS)]
        self._done: list[Json] = []
        self._phase, self._index = OPEN, cued[0]
        self._shut = 0  # tries in a row after which the eyes did not open

    def view(self) -> Json:
        return {
            "what": "practice",
            "number": len(self._done) + 1,
            "of": len(self._wanted),
            "target": self._settings.targets[self._index].name,
            "phase": self._phase,
            "last": self._done[-1] if self._done else None,
        }

    def begin(self) -> None:
        self._outbox.emit({"event": "practice", "tries": len(self._wanted)})
        self._outputs.tone("practice")

    def script(self) -> "Steps":
        began, spoiled = self._outbox.samples, 0
        while len(self._done) < len(self._wanted) and not self.cut_short:
            if self._outbox.samples - began > LONGEST_S * RATE:
                self.cut_short = "its time ran out"
            elif self._shut == _MOST_SHUT:
                self.cut_short = "the patient seemed to keep their eyes closed, or to doze"
            else:
                why = yield from self._try(self._wanted[len(self._done)])
                spoiled += why is not None
                self.cut_short = why if spoiled == _MOST_SPOILED else None
        self._phase = OVER
        if not self.cut_short and (yield from self._wait(_RESULT_S)):
            yield from self._choice()

    def end(self, reason: str | None, by_signal: bool) -> None:
        done = self._done
        right = [each for each in done if each["chose"] == each["wanted"]]
        whole = sum(each["woke"] is not False for each in right)
        self._outbox.emit(
            {
                "event": "practised",
                "way": self._settings.choose,
                "tries": len(done),
                "woke": sum(bool(each["woke"]) for each in done) if self._waking else None,
                "right": len(right),
                "wrong": sum(each["chose"] is not None for each in done) - len(right),
                "whole": whole,
                "seconds": sorted(each["seconds"] for each in right)[len(right) // 2] if right else None,
                "stopped": reason,
                "rehearsal": self._rehearsal,
            }
        )
        self._outputs.tone("failed" if reason else "good" if whole >= _GOOD * len(done) else "weak")
        self._prompt(OVER)

    def _try(self, index: int) -> "Generator[None, None, str | None]":
        """Returns why it does not count, if so."""
        self._phase, self._index = OPEN, index
        if (yield from self._show()):
            yield from self._choice()  # which may be for the call
            return "the box kept waking before it was time"
        woke = (yield from self._await_wake()) if self._waking else None
        # Where the eyes are not asked to wake the box, its view of them is not to be trusted either.
        if self._waking and not (yield from self._await_open_eyes(_PATIENCE_S)):
            self._shut += 1
            self._count(woke, None, 0.0)
            return None
        self._shut = 0
        self._enter(CHOOSE)
        yield from self._begin_choice()
        chose, stopped = yield from self._choice()
        if not stopped:
            self._count(woke, chose, self._outbox.samples / RATE - self._woke_at)
        return stopped

    def _show(self) -> "Check":
        """Lights and names the target. True if the box is woken meanwhile."""
        if (yield from self._wait(_RESULT_S)):
            return True
        self._outputs.steady_lamp(self._index, _CUE_S)
        self._enter(OPEN, self._turns.index(self._index) if self._settings.scans else None)
        if (yield from self._wait(_CUE_S)):
            return True
        self._outputs.darken()
        return False

    def _await_wake(self) -> "Check":
        if self._settings.gate == "none":
            self._outputs.tone("open_eyes")
            self._enter(WAKE)
            return (yield from self._wait(_WAKE_S))
        self._outputs.tone("close_eyes")
        self._enter(CLOSE)
        for _ in range(hops(_CLOSED_S)):
            yield
            if self._awake:
                return True
            if self._state == READY:
                break
        else:
            self._outputs.tone("open_eyes")
        self._enter(REOPEN)
        return (yield from self._wait(_REOPENED_S))

    def _count(self, woke: bool | None, chose: str | None, seconds: float) -> None:
        wanted = self._settings.targets[self._index].name
        self._done.append({"wanted": wanted, "woke": woke, "chose": chose, "seconds": seconds})
        self._outbox.emit(
            {"event": "tried", "wanted": wanted, "woke": woke, "chose": chose, "seconds": seconds}
        )
        if chose != wanted and (chose or not self._settings.scans):  # a scan has played it already
            self._outputs.tone("failed")

    def _enter(self, phase: str, turn: int | None = None) -> None:
        self._phase, target = phase, self._settings.targets[self._index]
        silent = phase == CHOOSE and self._settings.scans  # the offers speak
        self._prompt(phase, "" if silent else target.name, target.output, turn)
