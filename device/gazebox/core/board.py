"""The port between the box and a board, real or simulated, and what each tone and light is."""

from .common.compat import Array, Sequence
from .events import Event, Panel, Prompt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class Sensors(Protocol):
        fitted: list[str]  # of WARNINGS and CONTACT

        def troubles(self) -> list[str]:
            """Those of WARNINGS whose inputs warn just now. It is asked at every hop."""

        def test_current(self, on: bool) -> int:
            """Switch the contact check's current. Returns how many samples from before are still unread."""

        def close(self) -> None: ...


BUTTON, SWITCH = "button", "switch"
HOLD_S = 3.0  # the button is held for this long to calibrate

# What a board may sense beside the EEG. The first three are also the names of their notices.
MAINS_LOST, BATTERY, DEAD_BOX, CONTACT = "mains", "battery", "dead_box", "contact"
WARNINGS = (MAINS_LOST, BATTERY, DEAD_BOX)

# Each tone is a tuple of notes (pitch in Hz, seconds); pitch 0 is a rest. The buzzer has a sharp resonance
# just above 2048 Hz. What is for the carer is on it. The patient's notes keep their harmonics off it, or
# some would be much the loudest, and louder still at a lower volume, whose narrow pulses add even harmonics.
TONES = {
    "ready": ((587, 0.12),),
    "confirm": ((880, 0.08), (0, 0.08), (880, 0.08)),
    "switched": ((587, 0.1), (880, 0.15)),
    "menu": ((784, 0.08), (587, 0.08), (784, 0.08)),
    "closed": ((587, 0.1), (466, 0.15)),
    "calibrate": ((466, 0.15), (587, 0.15), (784, 0.15)),
    "open_eyes": ((1245, 0.5),),
    "close_eyes": ((370, 0.8),),
    "look": ((784, 0.1),),
    "rest": ((466, 0.15), (0, 0.1), (466, 0.15)),
    "good": ((466, 0.15), (587, 0.15), (784, 0.15), (1245, 0.5)),
    "weak": ((587, 0.4), (0, 0.15), (587, 0.4)),
    "failed": ((587, 0.3), (466, 0.3), (277, 0.7)),
    "practice": ((784, 0.15), (587, 0.15), (784, 0.15), (587, 0.15)),
    "question": ((466, 0.3), (1245, 0.3)),
    "yes": ((880, 0.12), (1245, 0.12), (880, 0.12), (1245, 0.5)),
    "no": ((277, 0.5), (0, 0.15), (277, 0.5)),
    "chirp": ((2048, 0.08), (1760, 0.08)),
}
# Tones of one to four notes, which count a scan's turns. A long note before them stands for five.
_COUNTS = ("look", "rest", "calibrate", "good")
# A ring repeats until it is stopped.
RINGS = {
    "call": ((2110, 0.3), (0, 0.1), (2048, 0.9), (0, 0.7)),
    "alarm": ((2048, 0.15), (0, 0.1), (2048, 0.15), (0, 0.1), (2048, 0.15), (0, 1.35)),
}
# The status lamp's seconds on and off. All are slower than the 3 Hz at which flashes become a hazard.
LIGHTS = {
    "idle": (0.1, 4.9),
    "awake": (1.0, 0.0),
    "calibrating": (1.5, 0.5),
    "call": (1.0, 1.0),
    "fault": (0.25, 0.25),
    "resting": (1.0, 9.0),
    "electrodes_off": (3.0, 3.0),
    "dark": (0.0, 1.0),  # between the blinks of a warning, so only a board with sensors is asked for it
}
PATTERNS = ("resting", "electrodes_off")  # of LIGHTS, those that a board is asked for only if it lists them


class Board:
    """Only `read` may block. Lamps go dark by themselves: on time, or once `read` has not run for 2 s.

    A source of several `electrodes` names them, and its samples are rows with a column for each. While it
    does not know them yet they are None, and its samples are one channel of NaN.
    """

    electrodes: "Sequence[str] | None" = ()
    patterns: Sequence[str] = ()  # those of PATTERNS that `panel` can show
    sensors: "Sensors | None" = None
    full_scale_uv: float | None = None  # of the box's own amplifier; a headset has none

    def read(self) -> Array:
        """The next samples, in µV at 200 S/s, within about 0.3 s, or 1.1 s by radio. Lost ones are NaN."""
        raise NotImplementedError

    def presses(self) -> list[tuple[str, bool]]:
        """Debounced edges since the last call, as (BUTTON or SWITCH, is now down)."""
        raise NotImplementedError

    def flicker(self, frequencies: Sequence[float], seconds: float) -> None:
        """Start lamp n at frequencies[n], in step with a rising edge at the instant of the next sample.

        Lamps at 0 or not listed are dark.
        """
        raise NotImplementedError

    def wake_lamp(self, hz: float) -> None:
        """Flicker the wake lamp until further notice; 0 is dark."""
        raise NotImplementedError

    def steady_lamp(self, index: int | None, seconds: float) -> None:
        """Light this lamp alone, with no flicker; None is dark. A board that cannot goes by sound alone."""

    def offer(self, turn: int, name: str) -> None:
        """Say which target a scan offers. `turn` is its place in the round, from 0. This counts in tones."""
        fives, ones = divmod(turn + 1, 5)
        if fives:
            self.tone("open_eyes")
        if ones:
            self.tone(_COUNTS[ones - 1])

    def prompt(self, prompt: Prompt) -> None:
        """A step of a practice or a question, for a board that speaks. This names a target as a scan does."""
        if prompt["turn"] is not None:
            self.offer(prompt["turn"], prompt["text"])

    def relay(self, index: int, on: bool) -> None:
        raise NotImplementedError

    def tone(self, name: str) -> None:
        """Play one of TONES once, ahead of any ring."""
        raise NotImplementedError

    def volume(self, share: float) -> None:
        """How loud tones and spoken offers are, from 0.1 to 1. A ring is always as loud as it can be."""

    def panel(self, light: str, ring: str | None, fault: bool) -> None:
        """Show one of LIGHTS, repeat one of RINGS or none, and set the fault output."""
        raise NotImplementedError

    def hold(self, relays: Sequence[int]) -> None:
        """The box is about to restart: `close` leaves these relays as they are."""

    def close(self) -> None:
        """Darken the lamps, put each relay in its declared state and raise the fault output."""
        raise NotImplementedError


def drive(board: Board, events: Sequence[Event]) -> None:
    """Carry out the events that move an output."""
    for event in events:
        if event["event"] == "lamps":
            board.flicker(event["hz"], event["seconds"])
        elif event["event"] == "wake_lamp":
            board.wake_lamp(event["hz"])
        elif event["event"] == "steady_lamp":
            board.steady_lamp(event["index"], event["seconds"])
        elif event["event"] == "offer":
            board.offer(event["turn"], event["target"])
        elif event["event"] == "prompt" and hasattr(board, "prompt"):
            board.prompt(event)
        elif event["event"] == "relay":
            board.relay(event["index"], event["on"])
        elif event["event"] == "tone":
            board.tone(event["name"])
        elif event["event"] == "panel":
            board.panel(light_for(board, event), event["ring"], event["fault"])


def light_for(board: Board, panel: Panel) -> str:
    pattern = panel.get("pattern")
    return pattern if pattern and pattern in getattr(board, "patterns", ()) else panel["light"]
