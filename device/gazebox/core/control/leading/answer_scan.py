"""Scans the answers to a question: the call first, then yes and no, and each pick confirmed."""

from ...acting.appliances import Appliances
from ...acting.outputs import Outputs
from ...choosing.scanning.scan import LEAD_HOPS, PICKED, ROUNDS, Scan, wait
from ...common.compat import Sequence
from ...events import Outbox
from ...methods import Methods

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from .answers import Answers


class AnswerScan(Scan):
    def __init__(
        self,
        methods: Methods,
        menus: "Sequence[Answers]",
        outbox: Outbox,
        outputs: Outputs,
        appliances: Appliances,
    ) -> None:
        super().__init__(methods, (), outbox, outputs, appliances)
        self._answers = answers = menus[0]
        answers.attach(outbox, appliances)
        answers.frequencies = methods.frequencies
        self._meanings: list[str] = []

    def _converse(self) -> "Generator[None, None, None]":
        answers = self._answers
        self._meanings = answers.offered()
        yield from wait(LEAD_HOPS)
        for _ in range(ROUNDS + 1 if answers.armed else ROUNDS):
            for turn, meaning in enumerate(self._meanings):
                odds = yield from self._offer(turn, False)
                if odds < PICKED:
                    continue
                answers.tell("confirm", meaning)
                if (yield from self._confirm(turn, odds, self._enough)):
                    answers.give(meaning)
                    return
                answers.tell("unconfirmed", meaning)
        self._outbox.emit({"event": "timeout"})

    def _describe(self, index: int) -> tuple[str, int, int | None, int]:
        meaning = self._meanings[index]
        return self._answers.label(meaning), index, self._answers.lamps.get(meaning), 0
