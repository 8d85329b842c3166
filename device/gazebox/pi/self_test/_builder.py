"""The self-test's dialogue with the builder, and the faults that it has found."""

import threading
from collections.abc import Callable
from concurrent.futures import Future

from ..board import PiBoard


class Builder:
    def __init__(self, board: PiBoard, ask: Callable[[str], str], say: Callable[[str], None]) -> None:
        self._board, self._input, self.say = board, ask, say
        self._faults: list[str] = []
        self.skipped: list[str] = []

    def yes(self, question: str) -> bool:
        return self.choose(question, ["yes", "no"]) == "yes"

    def choose(self, question: str, answers: list[str]) -> str:
        while True:
            typed = self.ask(f"{question} [{'/'.join(answers)}]").strip().lower()
            for answer in answers:
                if typed and answer.startswith(typed):
                    return answer

    def ask(self, question: str) -> str:
        """Goes on reading while the builder thinks, or the board would take it for a hang."""
        answer: Future[str] = Future()

        def wait_for_answer() -> None:
            try:
                answer.set_result(self._input(question + " "))
            except Exception as error:
                answer.set_exception(error)

        threading.Thread(target=wait_for_answer, daemon=True).start()
        while not answer.done():
            self._board.read()
        return answer.result()

    def note(self, name: str, good: bool, detail: str) -> bool:
        line = f"{name}: {detail}" if detail else name
        self.say(f"  {'ok   ' if good else 'FAULT'} {line}")
        if not good:
            self._faults.append(line)
        return good

    def sum_up(self) -> bool:
        """Returns whether no fault was found."""
        self.say(f"\n{len(self._faults)} to mend:" if self._faults else "\nNo fault found.")
        for fault in self._faults:
            self.say(f"  {fault}")
        if self.skipped:
            self.say("Not tested: " + ", ".join(self.skipped) + ".")
        return not self._faults
