"""The box: takes samples, button edges and a carer's commands, and returns the events that they cause."""

from .board import BUTTON, SWITCH
from .calibration.report import Report
from .calibration.verdict import failure
from .choosing.menu import Menu
from .common.compat import Array, Callable, Json, Sequence, np
from .common.learning import CORE, load_class
from .common.options import is_number
from .common.time import HOP, HOP_S, RATE
from .control.requests import MOST_OFF_MINUTES, OFF_MINUTES, Requests
from .errors import GazeboxError
from .events import Event
from .methods import Methods
from .profile import Profile
from .settings import NO_SEARCH, Settings
from .states import CALIBRATING, CHOOSING, SCANNING
from .status import Status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .acting.voice import Voice


class Box(Requests):
    """Every input and command returns a list of events; hand it to `drive`.

    `memory` is what an earlier run's `memory()` returned. A `cued` box wakes only on `cue()`.
    `electrodes` names the columns of what it is fed, which by default are the profile's, or one channel.
    """

    def __init__(
        self,
        settings: Settings | None = None,
        profile: Profile | None = None,
        *,
        memory: Json | None = None,
        cued: bool = False,
        menus: Sequence[Menu] = (),
        electrodes: "Sequence[str] | None" = None,
    ) -> None:
        if profile and electrodes is not None:
            profile.check_electrodes(electrodes)
        if electrodes is None:
            electrodes = profile.electrodes if profile else ()
        self._assemble(settings or Settings(), profile, memory or {}, cued, menus, electrodes)
        self._show()

    def feed(self, samples: "Sequence[float] | Array") -> list[Event]:
        """Take any number of samples, in µV at 200 S/s. NaN stands for a lost one.

        With `electrodes`, each sample is a row with a value for each.
        """
        done = 0
        while done < len(samples):
            filled = self._outbox.samples % HOP
            count = min(HOP - filled, len(samples) - done)
            piece = np.array(samples[done : done + count])
            if piece.shape[1:] != self._pending.shape[1:]:
                wanted = ", ".join(self.electrodes) or "one channel"
                raise GazeboxError(f"the samples do not fit the box's electrodes; give it {wanted}")
            self._pending[filled : filled + count] = piece
            done += count
            self._outbox.samples += count
            if filled + count == HOP:
                self._hop()
        return self._outbox.take()

    def take(self, samples: Array, edges: Sequence[tuple[str, bool]]) -> list[Event]:
        """One turn of a main loop. The button comes first, to stop any pick that the samples would make.

        The switch comes last: the lamps that it starts can only light after these samples.
        """
        events = [event for name, down in edges if name == BUTTON for event in self.press(name, down)]
        events += self.feed(samples)
        return events + [event for name, down in edges if name != BUTTON for event in self.press(name, down)]

    def press(self, name: str, down: bool) -> list[Event]:
        """An edge of the carer's "button" or of the patient's accessibility "switch"."""
        if name == BUTTON:
            self._press_button(down)
            if down:
                return self.acknowledge()
        elif name == SWITCH:
            self._reach.switch(down)
            if down:
                self._press_switch()
        return self._finish()

    def acknowledge(self) -> list[Event]:
        """Answer a call, or else silence an alarm. A call drowns the alarm, which must still be heard."""
        if not self._appliances.calling:
            self.idle_presses += not self._alarm.sounding
            self._alarm.silence()
        self._appliances.answer_call()
        self._follow_alarm()
        return self._finish()

    def cue(self, late_s: float = 0.0) -> list[Event]:
        """Start choosing now, in place of the gate. The flicker began `late_s` before the next sample."""
        if self.state != CALIBRATING:
            self._stop("cued")
            self._wake("cue", late_s)
        return self._finish()

    def operate(self, name: str, on: bool | None = None) -> list[Event]:
        """A carer switches a target by hand. A toggle goes to `on`, if that is given."""
        for index, target in enumerate(self.settings.appliances):
            if target.name == name and not (target.menu or target.say):
                self._appliances.operate(index, "carer", on)
                return self._finish()
        raise GazeboxError(f"there is no appliance named {name!r}; use a name from the settings")

    def follow(self, name: str, on: bool, wanted: bool | None = None) -> list[Event]:
        """A wireless appliance is `on`. With `wanted`, it has failed to become that."""
        self._appliances.follow(name, on, wanted)
        return self._finish()

    def out_of_reach(self, names: "Callable[[], Sequence[str]]") -> None:
        """`names` is asked at each pick. Its targets fail, though their relays move and a call rings."""
        self._appliances.out_of_reach = names

    def lend(self, voice: "Voice | None") -> None:
        """With no voice, a phrase that no screen shows rings the call."""
        self._appliances.voice = voice

    def ring(self, text: str) -> list[Event]:
        """The voice has failed to say the patient's words."""
        self._appliances.call(text, "gaze")
        return self._finish()

    def calibrate(self, search: bool = False) -> list[Event]:
        """Start the guided calibration. With `search`, the longer one that picks the best frequencies."""
        if search and self.settings.scans:
            raise GazeboxError(NO_SEARCH)
        self._calibrate(search)
        return self._finish()

    def calibrate_screen(self, menu: str) -> list[Event]:
        """Start the calibration of a menu's keys, which a screen must lead."""
        prepare = load_class(CORE, "on_screen.guide.prepare")
        start = prepare(menu, self._methods, self.profile, self._outbox, self._outputs)
        if not self._go("calibrate"):
            raise GazeboxError("the box is calibrating or has no good signal; try again when it is idle")
        self._end_rest("calibration")
        self._begin_guide(start)
        return self._finish()

    def screen_reports(self) -> "list[tuple[Menu, Report | None]]":
        """The menus that `calibrate_screen` is for, each with the report of its calibration in force."""
        return self._methods.menu_models.overview() if self._methods.menu_models else []

    def lit(self, late_s: float) -> None:
        """A screen says that the flicker which it shows began `late_s` before the next sample."""
        seconds = late_s - self._outbox.samples % HOP / RATE
        if self._guide:
            self._guide.lit(seconds)
        elif self.state == CHOOSING and self._methods.menu_models and not self._looks.menu.on_lamps:
            self._looks.detector.lit(seconds)

    def try_site(self, first: bool = False) -> list[Event]:
        """Score where the electrodes are, against the earlier trials unless it is the `first` of a series."""
        return self._unless(self._try_site(first))

    def rest(self, on: bool = True) -> list[Event]:
        """A carer starts or ends rest. It is refused to a patient who might not get out of it."""
        if on:
            return self._unless(self._begin_rest("carer"))
        self._end_rest("carer")
        return self._finish()

    def rehearse(self, on: bool) -> list[Event]:
        """While it is on, a choice ends in a `rehearsed` event, and switches, calls and opens nothing."""
        if on != self._rehearsal:
            self._stop("a rehearsal began" if on else "the rehearsal ended")
            self._rehearsal = self._appliances.rehearsing = on
        return self._finish()

    def practise(self, waking: bool = True) -> list[Event]:
        """Start a few cued tries that switch nothing. Without `waking` they leave out the wake."""
        return self._unless(self._practise(waking))

    def ask(self, text: str = "") -> list[Event]:
        """Put a yes/no question, which may have been asked aloud. An `answer` event tells how it ended."""
        return self._unless(self._ask(text))

    def quiet(self, on: bool) -> list[Event]:
        """Say whether it is quiet hours, in which the box rests whenever it is not in use."""
        self._resting().quiet(on)
        return self._finish()

    def electrodes_off(self, minutes: float = OFF_MINUTES) -> list[Event]:
        """Suspend the signal's alarm for this long, or until the electrodes are back. 0 re-arms it now."""
        if not (is_number(minutes, 1, MOST_OFF_MINUTES) or is_number(minutes, 0, 0)):
            raise GazeboxError(f"the electrodes may be off for 1 to {MOST_OFF_MINUTES} minutes; 0 ends it")
        return self._unless(self._suspend(minutes))

    def stop(self, reason: str) -> list[Event]:
        """Give up any choice, calibration, practice or question that is under way."""
        self._stop(reason)
        return self._finish()

    def spoil(self, reason: str) -> list[Event]:
        """Give up the choice alone. A practice then asks for that try again."""
        self._stop_choosing(reason)
        return self._finish()

    def lock(self, advice: str | None) -> list[Event]:
        """Hold the box in fault, dark and alarming, for a reason outside the signal. None releases it."""
        self._alarm.lock(advice)
        self._follow_alarm()
        return self._finish()

    def deafen(self, on: bool) -> list[Event]:
        """While it is on, the box is fed gaps on purpose: they raise no alarm, and a calibration waits."""
        self.deaf = on
        if on and self._lead:
            self._stop("a contact check began")
        return self._finish()

    def fault_calibration(self, cause: str, advice: str, fatal: bool) -> list[Event]:
        """Add a cause to the verdict of the calibration that is under way. A `fatal` one ends it."""
        if fatal:
            self._end_guide(failure(cause, advice))
            self._go("stop")
        elif self._guide:
            self._guide.add_cause({"cause": cause, "advice": advice})
        return self._finish()

    def flat_below(self, microvolts: float) -> None:
        """For one channel, whose amplifier's noise is known."""
        self._signal.quality.flat_uv = microvolts

    def configure(
        self,
        settings: Settings,
        profile: Profile | None,
        menus: Sequence[Menu] | None = None,
        electrodes: "Sequence[str] | None" = None,
        renamed: Json | None = None,
    ) -> list[Event]:
        """Change settings and profile, whole or (raising ProfileError) not at all.

        `renamed` gives a target's new name by its old one, so that its relay stays as it is.
        """
        menus = self._extra_menus if menus is None else menus
        electrodes = self.electrodes if electrodes is None else list(electrodes)
        if profile:
            profile.check_electrodes(electrodes)
        methods = Methods(settings, profile, menus)
        self._stop("the settings changed")
        if electrodes != self.electrodes:
            self._connect(electrodes)
        self._extra_menus = menus
        self._appliances.retarget(settings.appliances, renamed or {})
        self._adopt(settings, profile, methods)
        if not self._can_rest():
            self._end_rest("settings")
        if not settings.needs_signal:
            self._alarm.rearm("settings")
        return self._finish()

    def warnings(self) -> list[str]:
        """What works, but not as the user may think."""
        return self._methods.warnings

    def memory(self) -> Json:
        """What should outlive a restart: a pending call, and which appliances are on."""
        return self._appliances.memory()

    def status(self) -> Status:
        """A snapshot for displays, in plain JSON values."""
        quality, alarm = self._signal.quality, self._alarm
        trouble = None if self.deaf else self._signal.trouble
        evidence = self._looks.evidence()
        targets = zip(self.settings.targets, self._methods.frequencies, self._appliances.on)
        status: Status = {
            "t": self._outbox.samples / RATE,
            "state": self.state,
            "menu": self._looks.menu.name,
            "paused": self._looks.pause.menu,
            "offered": self._looks.offered,
            "targets": [{"name": t.name, "hz": hz, "action": t.action, "on": on} for t, hz, on in targets],
            "evidence": [share if self.state in (CHOOSING, SCANNING) else 0.0 for share in evidence],
            "eyes_closed": self._methods.gate.closed,
            "signal": {"trouble": trouble, "uv": quality.level_uv, "mains_uv": quality.mains_uv},
            "left_out": self._signal.left_out(),
            "calling": self._appliances.calling,
            "call_texts": list(self._appliances.call_texts),
            "rest_by": self._rest.by if self._rest else None,
            "can_rest": self._can_rest(),
            "electrodes_off_s": alarm.off_hops * HOP_S or None,
            "fault": {"cause": alarm.cause, "advice": alarm.advice} if alarm.cause else None,
            "calibration": self._guide.status() if self._guide else None,
            "verdict": self._methods.verdict,
            "leading": self._lead.view() if self._lead else None,
        }
        if self.settings.further:
            every = zip(self.settings.appliances, self._appliances.on)
            status["appliances"] = [
                {"name": t.name, "hz": 0.0, "action": t.action, "on": on} for t, on in every if not t.hz
            ]
        return status

    def _unless(self, refusal: str | None) -> list[Event]:
        if refusal:
            raise GazeboxError(refusal)
        return self._finish()

    def _finish(self) -> list[Event]:
        self._show()
        return self._outbox.take()
