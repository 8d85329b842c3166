"""The screen's calibration. All of a menu's keys flicker as in use, and the page marks the one to look at."""

from collections.abc import Callable

from ..acting.outputs import Outputs
from ..calibration.guide import CHECK, PAUSE, Guide, Step
from ..calibration.report import Progress, Report
from ..calibration.verdict import FAILED, failure
from ..choosing.menu import Menu
from ..common.compat import Any
from ..common.learning import REST
from ..common.time import HOP_S, hops
from ..errors import GazeboxError, ProfileError
from ..events import Outbox
from ..methods import Methods
from ..profile import Profile
from ..signal.signal import Signal
from .models import MenuModels
from .trainer import ScreenTrainer

KEY, AWAY = "key", "away"
OUT_OF_SIGHT = "the keys went out of sight; keep the patient's view open, and calibrate the screen again"

ROUNDS = 3  # each ends in a rest, and one more rest comes first
_TASKS_S = 172.0  # with the signal check, the call is away for under three minutes
_PAUSE_S = 1.5
_LONGEST_LOOK_S = 6.0
_PATIENCE_HOPS = hops(1)  # for the screen's report; after that the look is learned without phase


def prepare(
    name: str, methods: Methods, profile: Profile | None, outbox: Outbox, outputs: Outputs
) -> Callable[[], Guide]:
    """Returns what starts the guide, or raises GazeboxError."""
    menu = next((menu for menu in methods.menus if menu.name == name and not menu.on_lamps), None)
    if menu is None or methods.settings.scans:
        raise GazeboxError(f"no menu named {name!r} flickers on the screen; use a name from the settings")
    if methods.settings.detector != "sequential":
        raise GazeboxError("only the sequential detector learns the screen; set box.detector to that")
    if profile is None:
        raise GazeboxError("the screen's calibration adds to the box's own; calibrate the box first")
    if not menu.shown():
        raise GazeboxError("no screen may flicker; open the patient's view, and allow flicker there")
    trainer = ScreenTrainer(methods.settings, menu.frequencies, profile.electrodes)
    return lambda: _ScreenGuide(menu, trainer, MenuModels(profile, methods.menus), outbox, outputs)


class _ScreenGuide(Guide):
    """A look is learned from the hop at which `ScreenDetector` would begin to use its phase."""

    def __init__(
        self, menu: Menu, trainer: ScreenTrainer, models: MenuModels, outbox: Outbox, outputs: Outputs
    ) -> None:
        self._menu, self._learned, self._models = menu, trainer.learned, models
        self._waiting = False  # for the screen's report of the look under way
        self._lit_s: float | None = None
        super().__init__(trainer, outbox, outputs)

    def script(self) -> list[Step]:
        keys = len(self._menu.frequencies)
        each_s = _TASKS_S / (ROUNDS * (keys + 1) + 1) - _PAUSE_S
        seconds = min(_LONGEST_LOOK_S, each_s // HOP_S * HOP_S)
        rest = [Step(PAUSE, _PAUSE_S, "rest"), Step(AWAY, seconds)]
        looks = [[Step(PAUSE, _PAUSE_S, "look"), Step(KEY, seconds, index=key)] for key in range(keys)]
        tasks = [rest] + [*looks, rest] * ROUNDS
        return [Step(CHECK, 4.0, "calibrate")] + [step for task in tasks for step in task]

    def lit(self, seconds: float) -> None:
        self._lit_s = seconds

    def step(self, signal: Signal) -> tuple[Report, Profile | None] | None:
        if not self._menu.shown():
            return failure("interrupted", OUT_OF_SIGHT), None
        if self._waiting:
            self._begin_if_lit()
        return super().step(signal)

    def progress(self, step: Step) -> Progress:
        progress = super().progress(step)
        progress["menu"], progress["key"] = self._menu.name, step.index if step.name == KEY else None
        return progress

    def finish(self) -> tuple[Report, Profile | None]:
        learned = self._learned()
        try:
            return learned.report, None if learned.report["verdict"] == FAILED else self._models.profile_with(
                learned
            )
        except ProfileError as error:
            return failure("too_large", str(error)), None

    def announce(self, report: Report) -> None:
        event: Any = {"event": "screen_calibrated", "menu": self._menu.name, **report}
        self._outbox.emit(event)
        self._outputs.tone(report["verdict"])

    def _begin_if_lit(self) -> None:
        step, lit_s = self._step, self._lit_s
        if lit_s is not None and lit_s <= -HOP_S / 2:
            self._lit_s = lit_s + HOP_S
        elif lit_s is not None or step.hops - self._hops_left >= _PATIENCE_HOPS:
            self._waiting = False
            self._trainer.begin(step.index if step.name == KEY else REST, lit_s)

    def _enter(self, step: Step) -> None:
        self._step, self._hops_left, self._lit_s = step, step.hops, None
        self._waiting = step.name in (KEY, AWAY)
        if step.tone:
            self._outputs.tone(step.tone)
        hz = list(self._menu.frequencies) if self._waiting else []
        self._outbox.emit(
            {"event": "screen_step", "menu": self._menu.name, "hz": hz, "seconds": step.hops * HOP_S}
        )
