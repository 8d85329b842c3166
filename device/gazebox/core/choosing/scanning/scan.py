"""The offers that follow one wake. Each target is named and lit in turn; one act picks and another confirms.

An act is a press of the switch, or eyes that close on the offer and open on the tone. The dialogue is one
generator, which yields to wait for the next hop.

The pick and its confirmation must each pass a low bar, and together a high one. The opposite rule, to keep
the eyes closed until the wanted name, would hide the lamps and differ from the switch's rule.
"""

from ...acting.appliances import Appliances
from ...acting.outputs import Outputs
from ...common.compat import Sequence
from ...common.time import HOP_S, hops
from ...events import Outbox
from ...methods import Methods
from ...settings import CALL, SPELL
from ...signal.signal import Signal
from ...waking import gate_class
from ..looks import Looks
from ..menu import HOME, Menu
from .answer import Answer, Habit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from ..question import Question

# The log odds that a pick and its confirmation must reach together, from host/fitting/fit_scan.py.
# An eager gate wakes falsely twice as often, so an eager box has none to spare.
ENOUGH = {"cautious": 6.0, "normal": 4.5, "eager": 4.5}

_RETRY_RELIEF = 0.5
ROUNDS = 2  # and one more if anything was picked
_MOST_ASKS = 2  # for one confirmation, the second only if the first left doubt
LEAD_HOPS, _OFFER_HOPS = hops(0.5), hops(2.75)
_LONG_PATTERN_TURN, _LONG_PATTERN_HOPS = 4, hops(0.5)
_MOST_BLIND_HOPS = hops(1.25)
# While the eyes close: the fewest and most hops, the odds that bring the tone, and those that end the offer.
_PICKING, _CONFIRMING = (hops(2), hops(4), 0.3, -0.8), (hops(3.25), hops(6), 1.5, -1.8)
_OPENING_HOPS = hops(2.25), hops(3.25)
CLEAR, PICKED, _CONFIRMS, _DENIES = 2.5, 0.5, 1.1, -0.5  # log odds of one whole act
_NONE, _PRESSED = -99.0, 3.0
_TREMOR_HOPS, _STILL_HOPS = hops(0.5), hops(0.75)


class _OutOfTurn(Exception):
    """The switch was pressed when nothing was on offer, as a faulty one is."""


class Scan(Looks):
    """Takes the place of the looks. The home menu still says what a choice does, and counts vain tries."""

    trigger = "scan"

    def __init__(
        self,
        methods: Methods,
        menus: Sequence[Menu],
        outbox: Outbox,
        outputs: Outputs,
        appliances: Appliances,
    ) -> None:
        super().__init__(methods, (), outbox, outputs, appliances)
        settings = methods.settings
        self._targets = targets = settings.targets
        offered = [index for index, target in enumerate(targets) if target.action != SPELL]
        self._order = sorted(offered, key=lambda index: (targets[index].action != CALL, index))
        self._enough = ENOUGH[settings.sensitivity]
        self._by_eyes = settings.gate != "none"
        # The level gate cannot weigh a single hop, so the gesture's own view of the eyes stands in.
        stand_in = settings.gate == "level"
        self._sight = gate_class("gesture")(None, settings.sensitivity) if stand_in else methods.gate
        self._offer_hops = max(hops(settings.choose_s) or _OFFER_HOPS, _OFFER_HOPS if self._by_eyes else 0)
        self._slack = max(self._offer_hops - _OFFER_HOPS, 0)
        self._pressed = False
        self.leave()

    def evidence(self) -> Sequence[float]:
        return [self._share() if target.name == self.offered else 0.0 for target in self._targets]

    def _share(self) -> float:
        return min(max(self._odds / self._enough, 0.0), 1.0)

    def watch(self, signal: Signal, cued: bool) -> None:
        if cued or self._sight is not self._methods.gate:  # nothing else keeps its baseline
            self._sight.glance(signal)

    def wake(self, by: str) -> None:
        """`in_vain` goes on telling of the last scan, so that a user's own presses are not restlessness."""
        self._home.wake(by)
        self._home.open()

    def begin(self, late_s: float = 0.0) -> None:
        self._habit, self._blind_hops, self._pressed = Habit(), 0, False
        self._dialogue = self._converse()
        next(self._dialogue)

    def leave(self) -> None:
        self.offered, self._odds = None, 0.0

    def press(self) -> None:
        self._pressed = True

    def choose(self, signal: Signal) -> str | None:
        evidence = self._sight.glance(signal)
        self._blind = evidence is None or signal.trouble is not None
        self._blind_hops += self._blind
        self._ratios = self._habit.step(0.0 if self._blind else evidence or 0.0)
        if self._by_eyes:
            self._methods.gate.closed = self._habit.closed
        try:
            next(self._dialogue)
        except StopIteration:
            return "stop"
        except _OutOfTurn:
            self.in_vain = True
            self._outbox.emit({"event": "stopped", "reason": "the switch was pressed out of turn"})
            self._outputs.tone("failed")
            return "stop"
        self._pressed = False
        return None

    def _converse(self) -> "Generator[None, None, None]":
        yield from wait(LEAD_HOPS)
        chosen = yield from self._rounds(self._order, False)
        more = not chosen and self._home.missed([1 / len(self._targets)] * len(self._targets))
        if self._home.question:
            chosen, more = (yield from self._ask(self._home.question)), None
        if chosen:
            return
        if more:  # it now offers the call alone
            yield from wait(hops(1.25))
            if (yield from self._rounds(self._order[:1], True)):
                return
        self._outputs.tone("failed")  # closed eyes cannot see that it is over

    def _ask(self, question: "Question") -> "Generator[None, None, bool]":
        """The call comes first, so whoever answers the first offer out of habit only calls."""
        self._words, extra = question.words, len(self._targets)
        self._outputs.darken()
        for _ in range(hops(1.75)):
            yield
            if self._pressed:  # someone who keeps pressing for help must not run into "cancel the call"
                self._home.missed(None)
                return False
        if question.call is not None:
            odds = yield from self._offer(question.call, False)
            if odds >= PICKED:
                self._home.missed(None)
                return (yield from self._settle_on(question.call, odds, False))
        odds = yield from self._offer(extra, False)
        agreed = odds >= PICKED
        for _ in range(question.steps - 1):
            if agreed:
                self._outputs.tone("confirm")
                agreed = yield from self._confirm(extra, odds, self._enough)
                odds = self._enough - CLEAR
        if agreed:
            self.in_vain = False
            question.agree()
        else:
            self._home.missed(None)
        return agreed

    def _rounds(self, order: list[int], alone: bool) -> "Generator[None, None, bool]":
        done, rounds = 0, ROUNDS
        while done < rounds:
            done += 1
            for index in order:
                odds = yield from self._offer(index, False)
                if odds < PICKED:
                    continue
                rounds = ROUNDS + 1
                if (yield from self._settle_on(index, odds, alone)):
                    self.in_vain = False
                    return True
        self.in_vain = True
        self._outputs.darken()
        self.leave()
        self._outbox.emit({"event": "timeout"})
        return False

    def _settle_on(self, index: int, odds: float, alone: bool) -> "Generator[None, None, bool]":
        """A guarded target, or a wake out of sleep, needs one confirmation more. The lone call does not."""
        home, target, hz = self._home, self._targets[index].name, self._methods.frequencies[index]
        enough = self._enough - (_RETRY_RELIEF if home.prior() else 0.0)
        if alone and home.prior():
            home.picked(index, ())  # which asks for the confirmation
        else:
            self._outbox.emit({"event": "confirm", "hz": hz, "target": target})
            self._outputs.tone("confirm")
        while (yield from self._confirm(index, odds, enough)):
            name = home.picked(index, ())
            if name != HOME or home.question:
                yield from self._browse(None if home.question else name)
                return True
            odds = enough - CLEAR  # the further one must be clear by itself
        self._outbox.emit({"event": "unconfirmed", "hz": hz, "target": target})
        if not alone:
            home.open()
        return False

    def _browse(self, name: str | None) -> "Generator[None, None, None]":
        """The menu that a pick has led to, if any. Only a `MenuScan` has one to offer."""
        if name:
            self._outbox.emit({"event": "unavailable", "menu": name})
            self._outputs.tone("failed")
        yield from ()

    def _describe(self, index: int) -> tuple[str, int, int | None, int]:
        """An offer's words, turn and lamp, and the hops more that its words take to hear."""
        if index == len(self._targets):  # a question's yes
            return self._words, len(self._order), None, 0
        return self._targets[index].name, self._order.index(index), index, 0

    def _confirm(self, index: int, odds: float, enough: float) -> "Generator[None, None, bool]":
        for _ in range(_MOST_ASKS):
            more = yield from self._offer(index, True, odds)
            odds += more
            if self._by_switch or (more > _CONFIRMS and odds > enough):
                return True
            if more < _DENIES or odds < _CONFIRMS:
                break
        return False

    def _offer(self, index: int, again: bool, earlier: float = 0.0) -> "Generator[None, None, float]":
        """Returns the log odds that it was answered."""
        target, turn, lamp, hearing = self._describe(index)
        least, most, tone_odds, hopeless = _CONFIRMING if again else _PICKING
        hearing += _LONG_PATTERN_HOPS if turn >= _LONG_PATTERN_TURN else 0
        slack = self._slack + hearing
        most = most + slack if self._by_eyes else self._offer_hops + hearing
        self.offered, self._by_switch, self._blind_hops = target, False, 0
        self._outputs.steady_lamp(lamp, (most + 1) * HOP_S)
        self._outbox.emit({"event": "offer", "target": target, "turn": turn, "again": again})
        answer = Answer(self._habit, slack)
        for age in range(1, most + 1):
            yield
            if self._pressed and age == 1 and not again and self._home.question:
                raise _OutOfTurn
            if self._pressed and age > 1:  # nobody reacts sooner
                return (yield from self._release())
            answer.step(*self._ratios)
            self._odds = earlier + answer.odds
            heard = self._by_eyes and self._blind_hops <= _MOST_BLIND_HOPS
            if heard and age >= least + hearing and answer.odds >= tone_odds and self._habit.closed > 0.4:
                return (yield from self._reopen(answer, earlier))
            if age >= self._offer_hops + hearing and (answer.odds < hopeless or not heard):
                break
        return _NONE

    def _reopen(self, answer: Answer, earlier: float) -> "Generator[None, None, float]":
        self._outputs.darken()
        self._outputs.tone("ready")
        answer.hear_tone()
        least, most = _OPENING_HOPS
        for age in range(1, most + self._slack + 1):
            yield
            if self._pressed:  # a late answer, by someone whose alpha came by chance
                return (yield from self._release())
            answer.step(*self._ratios)
            self._odds = earlier + answer.odds
            if age >= least and answer.odds > CLEAR and self._habit.closed < 0.5 and not self._blind:
                break
        if self._blind or self._blind_hops > _MOST_BLIND_HOPS:
            return _NONE
        return answer.odds if self._habit.closed < 0.5 else min(answer.odds, _CONFIRMS)

    def _release(self) -> "Generator[None, None, float]":
        """A press counts once the switch has come to rest."""
        self._outputs.darken()
        self._outputs.tone("ready")
        yield from wait(_TREMOR_HOPS)
        for _ in range(_STILL_HOPS):
            yield
            if self._pressed:
                raise _OutOfTurn
        self._by_switch = True
        return _PRESSED


def wait(count: int) -> "Generator[None, None, None]":
    for _ in range(count):
        yield
