"""The looks that follow one wake: which menu is open, how long each look lasts, and the pause."""

from ..acting.appliances import Appliances
from ..acting.outputs import Outputs
from ..common.compat import Sequence
from ..common.time import HOP, RATE, hops
from ..events import Outbox
from ..methods import Methods
from ..signal.signal import Signal
from ..waking.gate import CANCEL, READY, WAKE
from ..waking.pause import Eyes, Pause
from ._home import HomeMenu
from .detector import Detector
from .menu import HOME, Menu

LONGEST_WAKE_HOPS = hops(20 * 60)  # no menu can keep the lamps going for longer
_HIDDEN_HOPS = hops(120)  # in all, between two picks; after that nobody can be assumed to be waiting
_HIDDEN_WAKE_LAMP_HOPS = hops(15)  # that lamp is dark meanwhile, and may be the only way to the call


class _Stretch:
    """One look, or the darkness before one.

    Darkness may hold a pick that could have been alpha. If it `interrupted` a look and the eyes then prove
    open, the next look runs its course, or that lamp could never be chosen.
    """

    def __init__(self, seconds: float, interrupted: bool = False) -> None:
        self.hops_left, self.interrupted = max(1, hops(seconds)), interrupted
        self.held: tuple[int, list[float]] | None = None
        self.hidden = self.pressed = False


class Looks:
    """`choose` and `settle` take a hop and return a trigger for the box's state, or None to stay."""

    trigger = "wake"  # of the state that a wake leads to
    offered: str | None = None  # the target's name, in a scan

    def __init__(
        self,
        methods: Methods,
        menus: Sequence[Menu],
        outbox: Outbox,
        outputs: Outputs,
        appliances: Appliances,
    ) -> None:
        self._home = HomeMenu(
            methods.frequencies, methods.gate, outputs, methods.wakes_surely, methods.settings.scans
        )
        self.menu: Menu = self._home
        self.pause = Pause()
        self.in_vain = False  # nothing has been picked since the last wake
        self._methods, self._outbox, self._outputs = methods, outbox, outputs
        self._menus = {menu.name: menu for menu in [self.menu] + list(menus)}
        self._awake_hops = self._hidden_hops = 0
        self._now = _Stretch(0)
        self._eyes = Eyes(methods.gate)
        for menu in [self.menu] + list(menus):  # one of them may stand in for the home menu
            menu.attach(outbox, appliances)
            if menu.home_lamps:
                menu.frequencies = methods.frequencies

    @property
    def detector(self) -> Detector:
        detectors = self._methods.detectors
        return detectors.get(self.menu.name) or detectors[HOME]

    def evidence(self) -> Sequence[float]:
        return self.detector.evidence if self._methods.detectors else [0.0] * len(self.menu.frequencies)

    def watch(self, signal: Signal, cued: bool) -> None:
        """Take a hop of waiting."""
        self._methods.watch(signal)

    def press(self) -> None:
        """The patient's switch, which once the box is awake serves only a scan or a hidden menu."""
        self._now.pressed = True

    def wake(self, by: str) -> None:
        """Open the menu that was paused, if it can be, or else the home menu."""
        self._awake_hops, self._hidden_hops, self.in_vain = 0, 0, True
        self._home.wake(by)
        if not (self.pause.menu and self._enter(self.pause.menu)):
            self._enter(HOME)
        self.pause = Pause()

    def leave(self) -> None:
        self.menu, self._now = self._home, _Stretch(0)

    def begin(self, late_s: float = 0.0) -> None:
        menu, seconds = self.menu, self._methods.choose_s
        self._now = _Stretch(seconds, self._now.interrupted)
        menu.spoiled = False
        self.detector.undoable = menu.undoable()
        self.detector.start(menu.prior())
        self._outbox.emit({"event": "look", "menu": menu.name, "hz": list(menu.lit()), "seconds": seconds})
        if menu.on_lamps:  # a screen starts when it can
            self.detector.lit(late_s - self._outbox.samples % HOP / RATE)
            self._outputs.flicker(menu.lit(), seconds, menu is self._home or menu.home_lamps)

    def choose(self, signal: Signal) -> str | None:
        if not self.menu.shown():
            return self._move_to(self.menu.name)
        self._step(signal, self.menu.frequencies)
        index = self.detector.step(signal)
        if self.menu.spoiled:
            self._outbox.emit({"event": "spoiled", "menu": self.menu.name})
            return self._move_to(self.menu.missed(None))
        if index is not None and not signal.trouble:
            self.in_vain, self._hidden_hops = False, 0
            if self._eyes.open:
                return self._move_to(self.menu.picked(index, self.detector.probabilities()))
            trigger = self._move_to(self.menu.name)
            self._now.held = index, self.detector.probabilities()
            return trigger
        if self._eyes.shut:
            return self._pause()
        if not self._now.hops_left:
            self._outbox.emit({"event": "timeout"})
            return self._move_to(self.menu.missed(self.detector.probabilities()))
        if self._eyes.asked and not self._now.interrupted:
            return self._move_to(self.menu.name, interrupted=True)
        return None

    def settle(self, signal: Signal) -> str | None:
        if not self.menu.shown():
            return self._await_screen(signal)
        if self._now.hidden:  # the keys are back, and need reading again
            self._now, self._eyes = _Stretch(self.menu.settle_s), Eyes(self._methods.gate)
        self._step(signal, ())
        if self._eyes.shut:
            return self._pause()
        if not self._eyes.open or (self._now.held and signal.trouble):
            return None
        held, self._now.held = self._now.held, None
        if held and not self.menu.spoiled:
            return self._move_to(self.menu.picked(*held))
        return None if self._now.hops_left else "look"

    def _pause(self) -> str:
        self.pause = Pause(self.menu.name, self._eyes)
        self._outbox.emit({"event": "paused", "menu": self.menu.name})
        self._outputs.tone("ready")
        return "stop"

    def _step(self, signal: Signal, lamps: Sequence[float]) -> None:
        self._now.hops_left = max(0, self._now.hops_left - 1)
        self._awake_hops += 1
        if self.menu.pausable:
            self._eyes.step(signal, lamps)

    def _await_screen(self, signal: Signal) -> str | None:
        """Nothing can be picked, so the usual ways of waking lead to the home menu and its call."""
        gate = self._methods.gate
        if not self._now.hidden:
            self._now = _Stretch(0)
            self._now.hidden = True
            gate.resume()
            self._outbox.emit({"event": "paused", "menu": self.menu.name})
            self._outputs.tone("failed")
        self._hidden_hops += 1
        answer = gate.step(signal)
        if self._now.pressed or (answer == WAKE and not signal.trouble):
            by = "switch" if self._now.pressed else "eyes"
            self._outbox.emit({"event": "wake", "by": by})
            self.wake(by)
            return "look"
        if answer == READY:
            self._outputs.tone("ready")
        limit = _HIDDEN_WAKE_LAMP_HOPS if self._methods.wake_lamp else _HIDDEN_HOPS
        if answer != CANCEL and self._hidden_hops < limit:
            return None
        self.pause = Pause(self.menu.name)
        self._outbox.emit({"event": "stopped", "reason": "the screen is not ready"})
        return "stop"

    def _enter(self, name: str, origin: Menu | None = None) -> bool:
        menu = self._menus.get(name)
        if menu is None or not menu.shown():
            return False
        if origin:
            menu.come_from(origin)
        if not menu.open():
            return False
        self.menu = menu
        self._eyes = Eyes(self._methods.gate)
        if menu.pausable:
            self._methods.gate.resume()
        return True

    def _move_to(self, name: str | None, interrupted: bool = False) -> str:
        if name and name != self.menu.name and not self._enter(name, self.menu):
            self._outbox.emit({"event": "unavailable", "menu": name})
            self._outputs.tone("failed")
            return "stop"
        if not name or self._awake_hops >= LONGEST_WAKE_HOPS:
            return "stop"
        self._now = _Stretch(self.menu.settle_s, interrupted)
        return "again"
