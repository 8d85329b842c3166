"""The box's parts, what each state does with a hop, and the way from one state to the next."""

from ..acting.appliances import Appliances
from ..acting.outputs import Outputs
from ..board import SWITCH
from ..calibration.guide import Guide
from ..calibration.report import Report
from ..calibration.verdict import failure
from ..choosing.looks import Looks
from ..choosing.menu import Menu
from ..common.compat import Any, Array, Json, Sequence, np
from ..common.learning import CORE, load_class
from ..common.time import HOP
from ..events import Outbox
from ..methods import Methods
from ..profile import Profile
from ..settings import Settings
from ..signal.alarm import Alarm
from ..signal.signal import Signal
from ..states import CALIBRATING, CHOOSING, ELECTRODES_OFF, FAULT, IDLE, READY, RESTING, SCANNING, STATES
from ..waking import gate as gates
from ..waking.pause import Eyes, Pause
from ._button import Button
from ._reach import Reach, advice_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..resting.rest import Rest
    from .leading.lead import Lead


class Machine:
    def _assemble(
        self,
        settings: Settings,
        profile: Profile | None,
        memory: Json,
        cued: bool,
        menus: Sequence[Menu],
        electrodes: Sequence[str],
    ) -> None:
        self.state = IDLE
        self.deaf = False
        self.idle_presses = 0  # acknowledgements that found no call and no alarm to answer
        self._cued = cued
        self._outbox = Outbox()
        self._outputs = Outputs(self._outbox)
        self._alarm = Alarm(self._outbox)
        self._appliances = Appliances(settings.appliances, self._outbox, memory)
        self._connect(electrodes)
        self._guide: Guide | None = None
        self._button, self._reach = Button(), Reach()
        self._rest: Rest | None = None
        self._lead: Lead | None = None
        self._own_looks: Looks | None = None  # while a lead's have their place
        self._rehearsal = False
        self._extra_menus = menus
        self._adopt(settings, profile, Methods(settings, profile, menus))

    def _connect(self, electrodes: Sequence[str]) -> None:
        self.electrodes = list(electrodes)
        self._pending: Array = np.zeros((HOP, len(electrodes)) if electrodes else HOP)
        several = electrodes and load_class(CORE, "signal.electrodes.Electrodes")
        self._signal: Signal = several(electrodes, self._outbox) if several else Signal()

    def _adopt(self, settings: Settings, profile: Profile | None, methods: Methods) -> None:
        self._outputs.lamps = settings.outputs
        self._signal.prefer(profile.electrodes if profile else ())
        self._series: Any = None  # of trials of sites
        self.menus = methods.menus
        scan = "choosing.scanning.menus.MenuScan" if self.menus else "choosing.scanning.scan.Scan"
        chooser = load_class(CORE, scan) if settings.scans else Looks
        self._looks: Looks = chooser(methods, self.menus, self._outbox, self._outputs, self._appliances)
        self.settings, self.profile, self._methods = settings, profile, methods

    def _step(self) -> None:
        self._signal.push(self._pending)
        self._appliances.step()
        if not self.deaf:
            self._alarm.step(self._signal.trouble if self.settings.needs_signal else None)
            self._watch_reach()
        self._follow_alarm()
        getattr(self, STATES[self.state].hop)()

    def _watch_reach(self) -> None:
        alarm, reach = self._alarm, self._reach
        if alarm.halts or alarm.off_hops or self._guide:  # the carer knows already
            reach.forget()
        else:
            reach.step(self._signal, self._methods, self._cued)
        if bool(reach.cause) != bool(alarm.cause) and not alarm.halts:
            alarm.warn(reach.cause, advice_for(reach.cause) if reach.cause else "")

    def _doze(self) -> None:
        self._looks.watch(self._signal, self._cued)
        if self._resting().closures.step(self._methods.gate, self._signal):
            self._end_rest("patient")
            self._outputs.tone("ready")
            self._wake("eyes")

    def _wait(self) -> None:
        self._looks.watch(self._signal, self._cued)
        if not self._looks.pause.step(self._signal) and not self._cued:
            self._await_wake()

    def _choose(self) -> None:
        self._follow(self._looks.choose(self._signal))

    def _settle(self) -> None:
        self._methods.watch(self._signal)
        self._follow(self._looks.settle(self._signal))

    def _guide_on(self) -> None:
        outcome = self._guide.step(self._signal) if self._guide and not self.deaf else None
        if outcome:
            self._end_guide(*outcome)
            self._go("stop")

    def _hold(self) -> None:
        """Only the alarm's end leads out of a fault."""

    def _go(self, trigger: str) -> bool:
        state = STATES[self.state].exits.get(trigger)
        if state is None:
            return False
        self._outputs.darken()
        if not STATES[state].in_menu:
            self._looks.leave()
        if state == IDLE:
            if not (self._methods.detectors or self.settings.scans):  # not sooner: no alarm may wait
                self._methods.make_detectors()
            if self._methods.wake_lamp:
                self._methods.wake_lamp.resume()
            if self.state != READY and not self._looks.pause.reopening:
                self._methods.gate.resume()
        self.state = state
        self._outbox.emit({"event": "state", "state": state})
        if state == FAULT:
            self._end_lead(self._alarm.advice, self._signal.trouble is not None)
        elif state == CALIBRATING:
            self._end_lead("a calibration began")
        return True

    def _follow_alarm(self) -> None:
        alarm = self._alarm
        if self._guide and (alarm.halts or alarm.excused):
            self._end_guide(self._why_halted())
        self._go("fault" if alarm.halts else "off" if alarm.excused else "recover")

    def _why_halted(self) -> Report:
        if self._alarm.cause:
            return failure(self._alarm.cause, self._alarm.advice)
        return failure(ELECTRODES_OFF, "the electrodes are off; put them on first")

    def _press_switch(self) -> None:
        self._alarm.sound_again()
        self._end_rest("patient")
        if self._alarm.off_hops and not STATES[self.state].in_menu:  # there may be no signal to choose by
            self._appliances.call("", "gaze")
        else:
            self._looks.press()
            self._wake(SWITCH)

    def _stop(self, reason: str) -> None:
        self._stop_choosing(reason)
        self._end_lead(reason)

    def _stop_choosing(self, reason: str) -> None:
        if self._guide:
            self._end_guide(failure("interrupted", reason))
        self._looks.pause.menu = None
        if STATES[self.state].in_menu:
            self._outbox.emit({"event": "stopped", "reason": reason})
        self._go("stop")

    def _await_wake(self) -> None:
        answer = self._methods.gate.step(self._signal)
        if answer == gates.READY and self._go("closed"):
            self._outputs.tone("ready")
        elif answer == gates.CANCEL:
            self._go("stop")
        elif answer == gates.WAKE and not self._signal.trouble:
            self._wake("eyes")
        elif answer == gates.WAKE:
            self._go("stop")
        elif self.state == IDLE and self._methods.wake_lamp and self._methods.wake_lamp.step(self._signal):
            self._wake("lamp")  # in READY the lamp is dark and the eyes are closed: that would be alpha

    def _wake(self, by: str, late_s: float = 0.0) -> None:
        in_vain = self._looks.in_vain and not self._lead
        if by in (SWITCH, "lamp") and in_vain and self.state in (IDLE, READY, SCANNING):
            self._alarm.woke_in_vain()
            self._follow_alarm()
        if self._go(self._looks.trigger):
            self._outbox.emit({"event": "wake", "by": by})
            self._looks.wake(by)
            self._looks.begin(late_s)

    def _follow(self, trigger: str | None) -> None:
        if trigger and self._go(trigger) and self.state == CHOOSING:
            self._looks.begin()

    def _resting(self) -> "Rest":
        self._rest = self._rest or load_class(CORE, "resting.rest.Rest")(self._outbox, self._outputs)
        return self._rest

    def _end_rest(self, by: str) -> None:
        if self._rest:
            self._rest.end(by)
            self._go("rouse")

    def _lead_on(self, lead: "Lead") -> None:
        events, self._outbox.copies = self._outbox.copies or [], []
        if self._appliances.calling:
            self._stop("the patient called")
        elif not lead.step(self.state, self._signal.trouble is not None, events):
            self._end_lead(lead.cut_short)

    def _end_lead(self, reason: str | None, by_signal: bool = False) -> None:
        lead, self._lead = self._lead, None
        if lead:
            closed = self.state == READY or self._looks.pause.reopening or self._methods.gate.closed > 0.5
            self._outbox.copies, self._looks, self._own_looks = None, self._own_looks or self._looks, None
            self._appliances.rehearsing, self._appliances.keeps_call = self._rehearsal, False
            self._outputs.darken()
            # Eyes that closed for an answer or a try must not open on lamps that switch again.
            if closed and not self._methods.wake_lamp:  # which would go unheeded meanwhile
                self._looks.pause = Pause(None, Eyes(self._methods.gate))
                if self.state == READY:
                    self._go("stop")
            if self._rest and self._rest.by:  # now, as it would put out the lamp of an answer
                self._go("rest")
            lead.end(reason, by_signal)

    def _end_guide(self, report: Report, profile: Profile | None = None) -> None:
        """The guide goes last, so that it can still announce a failure to take up the profile."""
        if self._guide:
            self._guide.release()
            if profile:
                self._adopt(self.settings, profile, Methods(self.settings, profile, self._extra_menus))
            guide, self._guide = self._guide, None
            guide.announce(report)

    def _display(self) -> None:
        alarm, appliances = self._alarm, self._appliances
        if self._rest:
            self._go("rest" if self._rest.by and not self._lead else "rouse")
        light, pattern = STATES[self.state].light, None
        if light == "idle" and appliances.calling:
            light = "call"
        elif light in ("idle", "fault") and (alarm.cause or alarm.off_hops):
            light, pattern = "fault", None if alarm.cause else ELECTRODES_OFF
        elif self.state == RESTING:
            pattern = RESTING
        ring = "call" if appliances.calling else "alarm" if alarm.sounding else None
        self._outputs.panel(light, ring, alarm.cause is not None, pattern)
        waiting = self.state == IDLE and not (self._cued or self.deaf)
        self._outputs.wake_lamp(self.settings.wake_lamp_hz if waiting else 0.0)
