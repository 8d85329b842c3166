"""What practice and a question share. Each is one generator, which yields to wait for the next hop.

The box goes through its usual states meanwhile, so the patient can wake it as ever. Only the call is real.
"""

from ...acting.appliances import Appliances
from ...acting.outputs import Outputs
from ...choosing.looks import Looks
from ...common.compat import Callable, Json
from ...common.time import hops
from ...events import Event, Outbox
from ...methods import Methods
from ...states import IDLE, STATES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import TypeAlias

    Steps: TypeAlias = Generator[None, None, None]
    Check: TypeAlias = Generator[None, None, bool]

_OPEN_HOPS = hops(3)  # alpha has shorter lulls while the eyes stay closed


class Lead:
    """`wake` starts a choice in the patient's place. A `chooser` takes the place of the box's own."""

    chooser: "Looks | None" = None

    def __init__(
        self,
        outbox: Outbox,
        outputs: Outputs,
        appliances: Appliances,
        methods: Methods,
        wake: "Callable[[], None]",
    ) -> None:
        self._outbox, self._outputs, self._methods, self._wake = outbox, outputs, methods, wake
        self._appliances, self._settings = appliances, methods.settings
        self._state, self._troubled, self._open_hops = IDLE, False, 0
        self._events: list[Event] = []
        self._woke_at = 0.0
        self.cut_short: str | None = None  # why the script gave up
        self._steps = self.script()

    def begin(self) -> None:
        """Tell that it has begun."""
        raise NotImplementedError

    def script(self) -> "Steps":
        raise NotImplementedError

    def view(self) -> Json:
        """For the status."""
        raise NotImplementedError

    def end(self, reason: str | None, by_signal: bool) -> None:
        """Tell how it went. It was cut short if there is a `reason`."""
        raise NotImplementedError

    def step(self, state: str, troubled: bool, events: "list[Event]") -> bool:
        """Take a hop, and the events since the last. False once the script is over."""
        troubled = troubled and self._settings.needs_signal
        self._state, self._troubled, self._events = state, troubled, events
        for event in events:
            if event["event"] == "wake":
                self._woke_at = event["t"]
        is_open = state == IDLE and not troubled and self._methods.gate.closed < 0.5
        self._open_hops = self._open_hops + 1 if is_open else 0
        try:
            next(self._steps)
        except StopIteration:
            return False
        return True

    @property
    def _awake(self) -> bool:
        return STATES[self._state].in_menu

    def _wait(self, seconds: float) -> "Check":
        """True as soon as the patient has woken the box."""
        for _ in range(hops(seconds)):
            yield
            if self._awake:
                return True
        return False

    def _await_open_eyes(self, seconds: float) -> "Check":
        """Flicker must not start on closed eyes, nor at someone who dozes. A wake ends the wait too."""
        for _ in range(hops(seconds)):
            if self._awake or (self._open_hops >= _OPEN_HOPS and not self._methods.gate.dozing):
                return True
            yield
        return self._awake

    def _begin_choice(self) -> "Steps":
        """In the patient's place, after a warning if it flickers."""
        if not (self._awake or self._settings.scans):
            self._outputs.tone("ready")
            yield from self._wait(0.75)
        if not self._awake:
            self._wake()
            yield

    def _choice(self) -> "Generator[None, None, tuple[str | None, str | None]]":
        """Follows it to its end. Returns what was chosen, and why it was stopped."""
        chose = None
        while True:
            for event in self._events:
                if event["event"] == "stopped":
                    return None, event["reason"]
                if event["event"] == "rehearsed":
                    chose = event["target"]
            if not self._awake:
                return chose, None
            yield

    def _prompt(self, step: str, text: str = "", lamp: int | None = None, turn: int | None = None) -> None:
        self._outbox.emit({"event": "prompt", "step": step, "text": text, "lamp": lamp, "turn": turn})
