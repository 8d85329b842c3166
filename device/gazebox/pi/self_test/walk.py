"""Walks a builder through the ADC, each lamp, each relay and the panel, and names what is miswired."""

from collections.abc import Callable, Sequence

from ...core import GazeboxError, Settings
from ...core.board import BUTTON, SWITCH
from ...core.common.compat import Array, Json, np
from ...core.common.time import HOP, hops
from ...core.settings import by_output
from ...core.signal.amplifier import MOST_NOISE_UV, Measured, NoiseMeter
from ...sources.settings import ADS1252
from ..board import PiBoard, open_board
from ..pins import where
from ..settings import PiSettings
from ._builder import Builder
from ._sensor_checks import INPUTS, measure_baseline, try_input
from ._signal_check import judge_noise, judge_timing

WARNING = (
    "Flickering light can provoke a seizure, even in someone who has never had one. "
    "Anyone with epilepsy or who is sensitive to light should leave the room."
)

_BLINK_HZ = 0.25  # far below any rate that is a hazard
_LISTEN_S, _SETTLE_S, _PRESS_S, _FLICKER_S = 8, 2, 15, 4
_QUESTION_S = 180
_DEAD_BOX_S = 12  # its delay is 4 to 11 s


def run_self_test(
    pi_settings: PiSettings,
    settings: Settings,
    ask: Callable[[str], str] = input,
    say: Callable[[str], None] = print,
    opener: Callable[[PiSettings, Settings, list[bool]], PiBoard] = open_board,
    keep: Callable[[Json], str | None] | None = None,
) -> bool:
    """Whether everything that was tried passed. It gives its own warning before any flicker.

    `keep` stores what was measured of a sound amplifier, and returns why not if it cannot.
    """
    board = opener(pi_settings, settings, [])
    try:
        return _SelfTest(board, pi_settings, settings, Builder(board, ask, say), keep).run()
    except EOFError:
        raise GazeboxError(
            "the self-test asks questions; run it in a terminal (over SSH, use ssh -t)"
        ) from None
    finally:
        board.close()


class _SelfTest:
    def __init__(
        self,
        board: PiBoard,
        pi_settings: PiSettings,
        settings: Settings,
        builder: Builder,
        keep: Callable[[Json], str | None] | None,
    ) -> None:
        self._board, self._pi_settings, self._settings = board, pi_settings, settings
        self._pins = pi_settings.pins
        self._builder, self._keep = builder, keep

    def run(self) -> bool:
        self._builder.say("Self-test. Nobody should be wearing the electrodes. Ctrl-C stops it.")
        self._builder.ask(
            "Join the three electrode leads together, switch the amplifier on, and press Enter."
        )
        while self._board.starting():
            self._board.read()
        for step in (self._signal, self._lamps, self._relays, self._panel, self._contacts, self._sensors):
            step()
        return self._builder.sum_up()

    def _signal(self) -> None:
        self._builder.say(f"Measuring for {_SETTLE_S + _LISTEN_S} s.")
        self._listen(_SETTLE_S)
        before = self._board.counters()
        samples = self._listen(_LISTEN_S)
        counts = {name: count - before.get(name, 0) for name, count in self._board.counters().items()}
        source = self._board.source
        for problem in self._board.problems():
            self._builder.note("driver", False, problem)
        if source.worker.problem:
            return
        if self._pi_settings.source.kind == ADS1252 and not source.worker.real_time:
            self._builder.say(
                "  The reader has no real-time priority here; `sudo gazebox-self-test` gives it that."
            )
        names = [f"{label} noise" for label in source.electrodes or ["ADC"]]
        fullest = samples[:, np.isnan(samples).sum(axis=0).argmin()]
        if self._builder.note("ADC rate", *judge_timing(self._pi_settings, fullest, counts, source.seen_hz)):
            quiet = [
                self._builder.note(name, *judge_noise(self._pi_settings, each))
                for name, each in zip(names, samples.T)
            ]
            if all(quiet) and self._pi_settings.source.kind == ADS1252:
                self._amplifier(samples[:, 0])

    def _amplifier(self, samples: Array) -> None:
        meter, baseline_uv = NoiseMeter(), None
        for hop in samples.reshape(-1, HOP):
            meter.take(hop)
        if self._pins.contact_check:
            baseline_uv, found = measure_baseline(self._board, self._pins)
            self._builder.note("contact check", baseline_uv is not None, found)
        noise_uv = meter.noise_uv()
        if noise_uv is None or noise_uv > MOST_NOISE_UV:
            self._builder.note(
                "flat threshold", False, "too much noise above 40 Hz; move switching supplies away"
            )
        elif self._keep:
            measured = Measured(self._pi_settings.source.full_scale_uv, noise_uv, baseline_uv)
            problem = self._keep(measured.table())
            found = (
                f"not stored ({problem}); check the disk"
                if problem
                else f"{measured.flat_uv():.2f} µV, stored"
            )
            self._builder.note("flat threshold", not problem, found)

    def _lamps(self) -> None:
        pins = self._pins.lamps[: max(self._settings.outputs) + 1]
        if self._builder.yes("Is any lamp lit, other than the status lamp?"):
            self._builder.note(
                "lamps", False, "lit when they should be dark; check pins.lamps_active_low and the drivers"
            )
        if self._settings.scans:
            self._offers(pins)
            return
        for index in sorted(self._settings.outputs):
            self._board.flicker([0.0] * index + [_BLINK_HZ], _QUESTION_S)
            self._identify("lamp", "is blinking slowly", index, pins)
        self._board.flicker([], 0)
        if self._pins.wake_lamp:
            self._board.wake_lamp(_BLINK_HZ)
            self._confirm("wake lamp", "Is the wake lamp blinking slowly?", self._pins.wake_lamp)
            self._board.wake_lamp(0)
        self._builder.say(WARNING)
        if not self._builder.yes(f"Flicker all the lamps for {_FLICKER_S} s?"):
            self._builder.skipped.append("flicker")
            return
        self._listen(0.25)
        self._board.flicker(by_output(self._settings.outputs, self._settings.frequencies, 0.0), _FLICKER_S)
        self._listen(_FLICKER_S)
        even = self._builder.yes("Did each flicker evenly, then go dark?")
        self._builder.note(
            "flicker", even, "" if even else "uneven; check the lamps' supply and stop other programs"
        )

    def _offers(self, pins: Sequence[int]) -> None:
        for index in sorted(self._settings.outputs):
            self._board.steady_lamp(index, _QUESTION_S)
            self._identify("lamp", "is lit", index, pins)
        self._board.steady_lamp(None, 0)
        name = self._settings.targets[0].name
        self._board.offer(0, name)
        if self._builder.yes(f"Did you hear {name!r} spoken?"):
            self._builder.note("speech", True, "")
        else:
            self._builder.skipped.append("speech (without it, the box names the targets by tones)")

    def _relays(self) -> None:
        pins = self._pins.relays[: max(self._settings.outputs) + 1]
        if not any(pins):
            return
        if not self._builder.yes("Each relay will now switch on, with whatever is plugged into it. Go on?"):
            self._builder.skipped.append("relays")
            return
        if self._builder.yes("Is any relay on already, other than the fault output's?"):
            self._builder.note("relays", False, "on when they should be off; check pins.relays_active_low")
            return
        for index in (index for index, pin in enumerate(pins) if pin and index in self._settings.outputs):
            self._board.relay(index, True)
            try:
                self._identify("relay", "is on", index, pins)
            finally:
                self._board.relay(index, False)

    def _panel(self) -> None:
        self._board.panel("call", "call", True)
        question = "Is the buzzer ringing a short note and a long one?"
        self._confirm("buzzer", question, self._pins.buzzer, "that it is passive")
        self._board.panel("call", None, True)
        if self._pins.status:
            self._confirm("status lamp", "Is the status lamp blinking?", self._pins.status)
        if self._pins.fault:
            raised = self._builder.yes("Does the fault output show a fault (its relay released)?")
            self._board.panel("awake", None, False)
            cleared = self._builder.yes("Does it show that all is well now (its relay energised)?")
            cause = "does not change" if raised or cleared else "is inverted: use the relay's other contact"
            good = raised and cleared
            self._builder.note(
                "fault output", good, "" if good else f"{cause}; check {where(self._pins.fault)}"
            )

    def _contacts(self) -> None:
        pins = {BUTTON: self._pins.button, SWITCH: self._pins.switch}
        self._listen(0.25)
        held = {name for name, down in dict(self._board.presses()).items() if down}
        for name, label in ((BUTTON, "button"), (SWITCH, "accessibility switch")):
            if name in held:
                self._builder.note(
                    label, False, f"always pressed; {where(pins[name])} needs a normally open contact"
                )
            elif name == BUTTON or (
                pins[name] and self._builder.yes("Is an accessibility switch plugged in?")
            ):
                self._builder.say(f"Press and release the {label}.")
                pressed = self._next_press()
                if pressed is None:
                    self._builder.note(
                        label, False, f"no press seen; wire it from {where(pins[name])} to ground"
                    )
                else:
                    wrong = f"is on {where(pins[pressed])}; move it to {where(pins[name])}"
                    self._builder.note(label, pressed == name, "" if pressed == name else wrong)

    def _sensors(self) -> None:
        for each in (each for each in INPUTS if getattr(self._pins, each.key)):
            fault = try_input(self._board, self._pins, each, self._have_done)
            self._builder.note(each.key, not fault, fault or "")
        if self._pins.alive:
            self._dead_box_alarm()

    def _dead_box_alarm(self) -> None:
        question, pin = "Is the dead-box alarm sounding, in one endless tone?", where(self._pins.alive)
        self._have_done("Make sure that the dead-box alarm is switched on")
        self._builder.say(f"The box now plays dead. Wait for {_DEAD_BOX_S} s.")
        self._board.feign_death(True)
        self._listen(_DEAD_BOX_S)
        sounded = self._builder.yes(question)
        self._board.feign_death(False)
        self._listen(_SETTLE_S)
        if not sounded:
            self._builder.note(
                "dead-box alarm", False, "stays silent; check its switch, its batteries and its sounder"
            )
        elif self._builder.yes(question):
            self._builder.note("dead-box alarm", False, f"never stops; check the wire from {pin}")
        else:
            self._builder.note("dead-box alarm", True, "")

    def _have_done(self, action: str) -> None:
        self._builder.ask(f"{action}, and press Enter.")
        self._listen(_SETTLE_S)

    def _next_press(self) -> str | None:
        self._board.presses()
        for _ in range(hops(_PRESS_S)):
            self._board.read()
            for name, down in self._board.presses():
                if not down:
                    return name
        return None

    def _identify(self, kind: str, doing: str, index: int, pins: Sequence[int]) -> None:
        numbers = [str(n + 1) for n in range(len(pins))]
        answer = self._builder.choose(f"Which {kind} {doing}?", [*numbers, "none", "several"])
        name, pin = f"{kind} {index + 1}", where(pins[index])
        if answer == numbers[index]:
            self._builder.note(name, True, "")
        elif answer == "none":
            self._builder.note(
                name, False, f"does nothing; check the wire from {pin}, its driver and its supply"
            )
        elif answer == "several":
            self._builder.note(name, False, f"moves others with it; look for a short at {pin}")
        else:
            self._builder.note(name, False, f"{pin} drives {kind} {answer}; move that wire to {name}")

    def _confirm(self, name: str, question: str, pin: int, also: str = "its polarity") -> None:
        good = self._builder.yes(question)
        self._builder.note(name, good, "" if good else f"check the wire from {where(pin)} and {also}")

    def _listen(self, seconds: float) -> Array:
        """A column for each electrode. Hops are flat gaps until a source has named its electrodes."""
        heard = [np.asarray(self._board.read()) for _ in range(hops(seconds))]
        heard = [hop.reshape(len(hop), -1) for hop in heard]
        return np.concatenate([np.broadcast_to(hop, (len(hop), heard[-1].shape[1])) for hop in heard])
