"""A carer's question: a warning, which lamp means what, the answer, and how the carer is told of it."""

from ...acting.appliances import Appliances
from ...acting.outputs import Outputs
from ...choosing.looks import Looks
from ...common.compat import Callable, Json
from ...common.learning import CORE, borrow_class
from ...common.time import hops
from ...errors import GazeboxError
from ...events import Outbox
from ...methods import Methods
from ...states import READY
from ...waking.pause import Pause
from .answers import NO, YES, Answers
from .lead import Lead

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .lead import Check, Steps

NONE, BAD_SIGNAL, INTERRUPTED, CALLED = "none", "bad_signal", "interrupted", "called"
LONGEST_QUESTION = 200

_TONES = {YES: YES, NO: NO, NONE: "failed", BAD_SIGNAL: "failed", INTERRUPTED: "failed"}  # none is like no
_WARNING_S, _LETTER_S, _LAMP_S, _ANSWER_S = 2.0, 0.08, 2.5, 5.0
_EYES_S, _WAKE_S, _GESTURE_S = 4, 25, 10
_MOST_STARTS = 2
_MOST_TROUBLE = 0.25  # of the time; with more, silence says nothing of the patient


class Asking(Lead):
    """A patient who is `resting` must wake the box themselves, as must one whose eyes seem closed."""

    def __init__(
        self,
        outbox: Outbox,
        outputs: Outputs,
        appliances: Appliances,
        methods: Methods,
        wake: "Callable[[], None]",
        text: str,
        resting: bool,
    ) -> None:
        super().__init__(outbox, outputs, appliances, methods, wake)
        settings, self._text, self._resting = methods.settings, " ".join(text.split()), resting
        if len(self._text) > LONGEST_QUESTION:
            raise GazeboxError(f"a question may have up to {LONGEST_QUESTION} characters; shorten it")
        self._answers = Answers(settings.targets)
        if not (settings.scans or NO in self._answers.lamps):
            raise GazeboxError(
                'yes and no need two lamps beside the call\'s; add a target, or set box.choose to "scan"'
            )
        kind = borrow_class(CORE, "control.leading.answer_scan.AnswerScan") if settings.scans else Looks
        self.chooser = kind(methods, [self._answers], outbox, outputs, appliances)
        self._phase = "question"
        self._silence: str | None = None  # why there was no answer, if more is known
        self._hops = self._troubled_hops = 0

    def view(self) -> Json:
        answers = self._answers
        names = {key: self._settings.targets[n].name for key, n in answers.lamps.items()}
        return {
            "what": "question",
            "text": self._text,
            "phase": "answer" if self._awake and answers.armed else self._phase,
            YES: names.get(YES),
            NO: names.get(NO),
            "confirming": answers.awaited is not None,
        }

    def script(self) -> "Steps":
        for _ in self._ask():
            if self._answers.armed:
                self._hops += 1
                self._troubled_hops += self._troubled
            yield

    def begin(self) -> None:
        self._outbox.emit({"event": "asked", "text": self._text})

    def end(self, reason: str | None, by_signal: bool) -> None:
        answer = self._answers.given
        if self._appliances.calling:
            answer, reason = CALLED, None
        elif reason:
            answer = BAD_SIGNAL if by_signal else INTERRUPTED
        elif not answer and self._troubled_hops > _MOST_TROUBLE * self._hops:
            answer, reason = BAD_SIGNAL, "check the electrodes, and that the patient is lying still"
        elif not answer:
            answer, reason = NONE, "the two looks did not agree" if self._answers.disagreed else self._silence
        self._outbox.emit({"event": "answer", "answer": answer, "reason": reason, "text": self._text})
        if answer in _TONES:
            self._signify(answer, answer, _ANSWER_S)
        if answer == BAD_SIGNAL:
            self._outputs.tone("weak")

    def _ask(self) -> "Steps":
        for _ in range(_MOST_STARTS):
            if not (yield from self._explain()):
                break
            yield from self._choice()  # in which only the call can be chosen
        else:
            self.cut_short = "the box was woken before the lamps had been shown"
            return
        self._answers.armed = True
        unwoken = self._resting or not (yield from self._await_open_eyes(_EYES_S))
        for _ in range(_MOST_STARTS):
            if unwoken and not (yield from self._await_wake()):
                break
            self._phase = "answer"
            yield from self._begin_choice()
            _, self.cut_short = yield from self._choice()
            if not (self.chooser and self.chooser.pause.menu):
                return
            unwoken = True  # every other choice starts with closed eyes, so habit closes them here too
        self._silence = "the patient seemed to rest, doze or have their eyes closed"

    def _await_wake(self) -> "Check":
        """A closure that has had its beep is heard out."""
        if self.chooser:
            self.chooser.pause = Pause()  # or the eyes' opening would be no wake
        self._phase = "wake"
        self._outputs.tone("open_eyes")
        self._prompt("wake")
        for hop in range(hops(_WAKE_S + _GESTURE_S)):
            yield
            if self._awake or (hop >= hops(_WAKE_S) and self._state != READY):
                break
        return self._awake

    def _explain(self) -> "Check":
        """True if the patient woke the box meanwhile."""
        self._phase = "question"
        self._outputs.tone("question")
        self._prompt("question", self._text)
        voice = self._appliances.voice
        hearing_s = max(_LETTER_S * len(self._text), voice.seconds_for(self._text) if voice else 0)
        if (yield from self._wait(_WARNING_S + hearing_s)):
            return True
        for meaning in () if self._settings.scans else (YES, NO):  # a scan names each as it offers it
            self._phase = meaning + "_lamp"
            self._signify(meaning, self._phase, _LAMP_S)
            if (yield from self._wait(_LAMP_S)):
                return True
        self._outputs.darken()
        return False

    def _signify(self, answer: str, step: str, seconds: float) -> None:
        if answer in self._answers.lamps:
            self._outputs.steady_lamp(self._answers.lamps[answer], seconds)
        self._outputs.tone(_TONES[answer])
        self._prompt(step)
