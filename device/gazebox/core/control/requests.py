"""What a carer asks for, by the button or a command: calibration, rest, practice, a question and the like."""

from ..calibration.guide import Guide, announce
from ..calibration.trainer import new_trainer
from ..calibration.verdict import MEMORY, NO_MEMORY, failure, nothing_to_learn
from ..common.compat import Any, Callable
from ..common.learning import CORE, borrow_class, load_class
from ..errors import GazeboxError
from ..settings import REST
from ..states import CALIBRATING, ELECTRODES_OFF, FAULT, IDLE, RESTING, STATES
from ._button import ASK_PRESSES, OFF_PRESSES, PRACTICE_PRESSES, REST_PRESSES
from .machine import Machine

OFF_MINUTES, MOST_OFF_MINUTES = 30, 120

_ANSWERED = "those presses answered or stopped something; wait two seconds, and do it again"


class Requests(Machine):
    def _hop(self) -> None:
        try:
            self._step()
        except MemoryError:
            if not self._guide:
                raise
            self._guide.release()
            self._end_guide(failure(MEMORY, NO_MEMORY))
            self._go("stop")
        if self._lead:
            self._lead_on(self._lead)
        gesture = self._button.step()
        if gesture:
            self._obey(gesture)
        if self._rest:
            busy = STATES[self.state].in_menu or self._guide or self._lead or self._looks.pause.menu
            self._rest.step(self.state == IDLE, bool(busy or self._appliances.calling), self._can_rest())
        self._show()

    def _show(self) -> None:
        asked, self._appliances.rest_asked = self._appliances.rest_asked, None
        if asked:
            self._refuse(REST, self._begin_rest(asked))
        self._display()

    def _press_button(self, down: bool) -> None:
        busy = self._appliances.calling or self._alarm.sounding or STATES[self.state].in_menu
        self._button.edge(down, busy or self.state == CALIBRATING or bool(self._lead))
        if down:
            self._stop("the button was pressed")  # also the quickest way to end any flicker

    def _obey(self, gesture: str) -> None:
        """Of the button, whose user has no screen to read a refusal on."""
        presses = self._button.presses
        if gesture == "site":
            refusal = self._try_site(False)
            if refusal:
                self._series.fail("refused", refusal)
        elif gesture == "held_on":  # a stray tap or two came before a hold that was meant to calibrate
            if presses == REST_PRESSES or (presses == ASK_PRESSES and not self._button.anxious):
                self._calibrate(False)
        elif presses == ASK_PRESSES and not self._button.anxious:
            self._refuse("question", self._ask(""))
        elif presses == PRACTICE_PRESSES and not self._button.anxious:
            self._refuse("practice", self._practise(True))
        elif presses not in (REST_PRESSES, OFF_PRESSES):
            self._calibrate(False)
        elif self._button.anxious:
            self._refuse(REST if presses == REST_PRESSES else ELECTRODES_OFF, _ANSWERED)
        elif presses == OFF_PRESSES and self._alarm.rearmed_hops and not self._alarm.off_hops:
            # The carer means to end what the signal's return has just ended, not to start it again.
            self._alarm.rearmed_hops = 0
            self._outputs.tone("switched")
        elif presses == OFF_PRESSES:
            self._refuse(ELECTRODES_OFF, self._suspend(0 if self._alarm.off_hops else OFF_MINUTES))
        elif self._rest and self._rest.by:
            self._rest.end("carer")
            self._outputs.tone("switched")
        else:
            self._refuse(REST, self._begin_rest("carer"))

    def _refuse(self, what: str, advice: str | None) -> None:
        if advice:
            self._outbox.emit({"event": "refused", "what": what, "advice": advice})
            self._outputs.tone("failed")

    def _calibrate(self, search: bool) -> None:
        if not self.settings.needs_signal:
            announce(nothing_to_learn(), self._outbox, self._outputs)
        elif self._go("calibrate"):
            self._end_rest("calibration")  # which may find that the patient can no longer leave it
            self._begin_guide(lambda: self._new_guide(search))
        elif self.state != CALIBRATING:
            announce(self._why_halted(), self._outbox, self._outputs)

    def _new_guide(self, search: bool) -> Guide:
        trainer = new_trainer(self.settings, self._methods.frequencies, self.electrodes)
        guide = load_class(CORE, "calibration.eyes_only.EyesGuide") if self.settings.scans else Guide
        return guide(trainer, self._outbox, self._outputs, search, self.profile)

    def _begin_guide(self, make: "Callable[[], Guide]") -> None:
        self._methods.detectors.clear()
        try:
            self._guide = make()
        except MemoryError:
            announce(failure(MEMORY, NO_MEMORY), self._outbox, self._outputs)
            self._go("stop")

    def _try_site(self, first: bool) -> str | None:
        """Returns why not, if it cannot."""
        self._series = self._series or load_class(CORE, "calibration.sites.Series")(
            self._outbox, self._outputs
        )
        refusal: str | None = self._series.refusal(
            self.settings, self.state, self._alarm.advice, self.electrodes
        )
        if not refusal and self._go("calibrate"):
            self._begin_guide(lambda: self._series.trial(self.settings, self._methods.frequencies, first))
        return refusal

    def _practise(self, waking: bool) -> str | None:
        """Returns why not, if it cannot."""
        if self.state == RESTING:
            return "the patient is resting; end the rest first"
        return self._begin_lead("practice.Practice", self._rehearsal, waking)

    def _ask(self, text: str) -> str | None:
        """Returns why not, if it cannot."""
        return self._begin_lead("asking.Asking", text, self.state == RESTING)

    def _begin_lead(self, path: str, *details: Any) -> str | None:
        """Returns why not, if it cannot."""
        if self.state == FAULT:
            return "the box cannot listen now: " + self._alarm.advice
        if self._alarm.off_hops:
            return "the electrodes are off; put them on, and end the alarm's suspension"
        if self._appliances.calling:
            return "the patient is calling; answer the call first"
        if self._lead or self.state not in (IDLE, RESTING):
            return "the box is in use; wait for the choice, calibration, practice or question, or stop it"
        try:
            kind = borrow_class(CORE, "control.leading." + path)
            parts = self._outbox, self._outputs, self._appliances, self._methods
            lead = kind(*(parts + (lambda: self._wake("cue"),) + details))
        except GazeboxError as error:
            return str(error)
        except MemoryError:
            return "the box is short of memory; restart it, and try again"
        self._looks.pause.menu = None
        self._lead, self._own_looks, self._looks = lead, self._looks, lead.chooser or self._looks
        self._appliances.rehearsing, self._appliances.keeps_call = True, not self._rehearsal
        self._outbox.copies = []
        lead.begin()
        return None

    def _suspend(self, minutes: float) -> str | None:
        """Returns why not, if it cannot."""
        if not self.settings.needs_signal:
            return "this box scans by the switch alone, so it has no signal alarm to suspend"
        if minutes:
            self._stop("the electrodes are coming off")
            self._alarm.suspend(60 * minutes)
        else:
            self._alarm.rearm("carer")
        self._outputs.tone("weak" if minutes else "switched")
        self._follow_alarm()
        return None

    def _begin_rest(self, by: str) -> str | None:
        """Returns why not, if it cannot."""
        if self._can_rest():
            self._stop("rest began")
        return self._resting().begin(by, self._can_rest())

    def _can_rest(self) -> bool:
        return self._methods.wakes_surely or self._reach.has_switch(self._methods)
