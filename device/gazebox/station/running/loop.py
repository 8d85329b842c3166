"""The box at work: wired to a board, with its settings, profile, memory and log kept on disk."""

from ... import __version__
from ...core.board import Board, drive, light_for
from ...core.box import Box
from ...core.calibration.refit import origins
from ...core.choosing.menu import Menu
from ...core.common.compat import Array, Callable, Json, Sequence
from ...core.common.learning import borrow_class, load_class
from ...core.common.time import RATE
from ...core.events import Event, Panel
from ...core.settings import CALL, CORE_TABLES, by_output
from ..events import Note, StationEvent
from ..log.files import Log
from ..log.journal import Journal
from ..log.timeline import Clock
from ..profiles import Profiles
from ..settings import FLICKER_KEY
from ..settings_store import SettingsStore
from ..status import About
from ..values import AMPLIFIER, Values
from ..writer import URGENT
from ._fitting import Fitting
from ._memory import Memory

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..sensing.senses import Senses
    from .history import History

FEATURES = (
    "status",
    "profile",
    "settings",
    "calibrate",
    "logs",
    "clock",
    "samples",
    "sites",
    "rest",
    "restart",
    "practice",
    "ask",
)

RESTART = "restart"

_RETRY_SAMPLES = 10 * RATE
# The status lamp shows these notices.
_FOR_THE_CARER = ("settings", "profile", "disk", "electrodes", "call", "speller", "screen", AMPLIFIER)
_UNACKNOWLEDGED = f"the flicker warning has not been acknowledged; read it, then set {FLICKER_KEY} to true"


class Loop:
    """Call `turn` for ever, and `close` however that ends.

    `open_board` is given the state that each relay must have from its first instant. `clock` returns Unix
    seconds if they can be trusted. `electrodes` are the board's, as far as they are known before it opens.
    """

    def __init__(
        self,
        store: SettingsStore,
        open_board: "Callable[[list[bool]], Board]",
        *,
        menus: Sequence[Menu] = (),
        clock: "Callable[[], int | None] | None" = None,
        real_lamps: bool = True,
        device: str = "pico",
        electrodes: "Sequence[str] | None" = (),
    ) -> None:
        self.store, self.features = store, list(FEATURES)
        self.about: About = {"version": __version__, "device": device}  # part of every status
        self._writer, self._real_lamps = store.writer, real_lamps
        self._started_with = self._applied = store.current.table
        self._started_blind = store.guessed  # then the board is not set up as the user has wired it
        self._retry_at = _RETRY_SAMPLES
        self._panel: Panel  # `do` sets it, as a new box starts by showing its panel
        self._light = ""
        self._shown: list[str] = []  # the notices that the status lamp told of before this choice
        self._quiet = False
        self.keep_message: Callable[[str], None] | None = None
        self.restart_asked = False  # whoever runs the loop then calls `close(RESTART)`, and starts afresh
        self.values = Values(store.folder, store.writer)
        self._memory = Memory(self.values, store.writer, store.guessed)
        memory, forgot = self._memory.stored, self.values.is_damaged(URGENT)
        runs = memory["run"] if isinstance(memory.get("run"), int) else 0
        self.journal = Journal(Log(store.folder, store.writer, store.current.log_bytes, runs), Clock(clock))
        clean = memory.get("running") is not True
        self.journal.note({"event": "start", "version": __version__, "device": device, "clean": clean})
        self.notice = self.journal.notice
        self.read_log = self.journal.log.read
        self._profiles = Profiles(store.folder, store.writer, store.dialect.decode)
        self._fitting = Fitting(electrodes, menus)
        self._profile, self._misfit = self._fitting.fit(self._profiles.latest, store.current.settings)
        self.box = Box(
            store.current.settings, self._profile, memory=memory, menus=menus, electrodes=electrodes or ()
        )
        events = _without_transients(self.box.lock(self._why_locked()))
        levels = [target["on"] for target in self.box.status()["targets"]]
        self.board = open_board(by_output(self.box.settings.outputs, levels, False))
        self._senses: Senses | None = None
        if getattr(self.board, "sensors", None) or self.values.is_stored(AMPLIFIER):
            self._sensing()
        store.settle()
        if forgot:
            self.journal.note({"event": "forgot"})
        self._review()
        if forgot or store.damage or self._profiles.damage or self._misfit or "call" in self.journal.notices:
            events.append({"t": 0.0, "event": "tone", "name": "failed"})
        self._keep_memory(running=True)
        self.do(events)
        self._set_volume()
        self._keep_hours()

    def turn(self) -> tuple[list[StationEvent], Array]:
        """Waits for the board. Returns every event since the last turn, and the new samples."""
        samples = self.board.read()
        if self._senses:
            samples = self._senses.hear(samples)
        if self.board.electrodes != self._fitting.electrodes:
            self._fitting.electrodes = self.board.electrodes
            self._apply(None)
        events = self.box.take(samples, self.board.presses())
        journal = self.journal
        journal.samples += len(samples)
        self.do(events)
        status = self.box.status()
        if self._senses:
            self._senses.remind(status, bool(self._panel["ring"]))
        journal.watch(status["signal"], len(samples), self.store.current.summary_s)
        self.notice("electrodes", "; ".join(status["left_out"].values()) or None)
        if journal.samples >= self._retry_at:
            self._retry_at = journal.samples + _RETRY_SAMPLES
            self._writer.retry()
            self._keep_hours()
        self._writer.flush()
        problem = self._writer.problem()
        self.notice(
            "disk", problem and f"the box works, but cannot store all it should ({problem}); check its disk"
        )
        self._show_light()
        return journal.take(), samples

    def do(self, events: list[Event]) -> None:
        """Carry out and log what one of the box's commands returned.

        What a restart would bring back is stored first, so that a kill undoes nothing that was seen or heard.
        """
        if not events:
            return
        self._keep_memory(running=True)
        for event in events:
            if event["event"] == "speak" and self.keep_message:
                self.keep_message(event["text"])
                self._writer.flush(wait=True)
        if self.box.profile and self.box.profile is not self._profile:
            self._profile, self._misfit = self.box.profile, None
            self._profiles.save(self._fitting.to_store(self._profile), must=False)
            self._writer.flush(wait=True)
            self._review()
        drive(self.board, events)
        self._record(events)
        for event in events:
            if event["event"] == "panel":
                self._panel, self._light = event, light_for(self.board, event)
        if self._senses:
            self._senses.follow(events)

    def sound(self, tone: str) -> None:
        self.do([{"t": self.journal.uptime, "event": "tone", "name": tone}])

    def close(self, reason: str = "asked") -> None:
        if reason == RESTART:
            self._hold_relays()
        self.board.close()
        self._record(self.box.stop("the box was stopped"))
        self.journal.sum_up()
        self.journal.note({"event": "stop", "reason": reason})
        self._keep_memory(running=False)
        self._writer.retry()
        self._writer.flush(wait=True)

    def _apply(self, change: "Note | None", renamed: Json | None = None) -> None:
        current = self.store.current
        if change:
            self.journal.note(change)
        self.journal.log.limit_bytes = current.log_bytes
        profile, self._misfit = self._fitting.fit(self._profiles.latest, current.settings)
        events, electrodes = [], list(self._fitting.electrodes or ())
        edited = any(self._applied.get(t) != current.table.get(t) for t in CORE_TABLES)
        if edited or renamed or profile is not self._profile or electrodes != self.box.electrodes:
            # This ends any choice or calibration.
            events = self.box.configure(current.settings, profile, electrodes=electrodes, renamed=renamed)
        self._profile, self._applied = profile, current.table
        self.do(_without_transients(events + self.box.lock(self._why_locked())))
        if not self._awaiting_restart() and not self._started_blind:
            self.store.settle()
        self._review()
        self._keep_memory(running=True)  # a rename moves no output, but what is on goes by name
        self._set_volume()
        self._keep_hours()

    def history(self) -> "History":
        found: History = borrow_class("gazebox.station", "running.history.History")(self.values)
        return found

    def _record(self, events: list[Event]) -> None:
        journal = self.journal
        journal.add(events)
        for event in events:
            if event["event"] == "practised":
                self.history().add(dict(event, run=journal.log.run, time=journal.clock.at(event["t"])))

    def _sensing(self) -> "Senses":
        self._senses = self._senses or load_class("gazebox.station", "sensing.senses.Senses")(self)
        return self._senses

    def _set_volume(self) -> None:
        if hasattr(self.board, "volume"):  # a board need not be a subclass
            self.board.volume(self.store.current.volume)

    def _keep_hours(self) -> None:
        hours, journal = self.store.current.quiet, self.journal
        quiet, problem = (
            hours.judge(journal.clock.at(journal.uptime), self.box.status()["can_rest"])
            if hours and hours.spans
            else (False, None)
        )
        self.notice("quiet", problem)
        if quiet != self._quiet:
            self._quiet = quiet
            self.do(self.box.quiet(quiet))

    def _why_locked(self) -> str | None:
        if self._started_blind:
            return f"{self.store.name} could not be used at the start; mend it and restart the box"
        return _UNACKNOWLEDGED if self._real_lamps and not self.store.current.may_run else None

    def _awaiting_restart(self) -> list[str]:
        return self.store.dialect.awaiting_restart(self._started_with, self.store.current.table)

    def _hold_relays(self) -> None:
        """Those that the start would close again. After a change of pins, nothing would ever release them."""
        if hasattr(self.board, "hold") and "pins" not in self._awaiting_restart():
            targets = self.box.settings.targets
            self.board.hold([t.output for t in targets if t.at_start != "off" or t.action == CALL])

    def _review(self) -> None:
        store, waiting = self.store, ", ".join(self._awaiting_restart())
        instead = "the box only sounds its alarm" if store.guessed else "the last good settings are in use"
        self.notice("settings", store.damage and f"{store.name} cannot be used, so {instead}: {store.damage}")
        self.notice("profile", self._profiles.damage or self._misfit)
        self.notice("restart", f"restart the box to complete the change to {waiting}" if waiting else None)
        settings, latest = self.box.settings, self._profiles.latest
        self._memory.had_call = self._memory.had_call or (settings.has_call and not store.guessed)
        self.notice(
            "call",
            "the call target is gone from the settings, so the patient cannot call for help by it; "
            "put it back, or confirm with gazebox config set --yes version 1"
            if self._memory.had_call and not settings.has_call
            else None,
        )
        places = (
            origins(latest, settings.frequencies) if latest and self._profile and not self._misfit else []
        )
        new = ", ".join([target.name for target, place in zip(settings.targets, places) if place is None])
        self.notice(
            "calibration", f"not calibrated yet, and so on defaults: {new}; calibrate again" if new else None
        )

    def _keep_memory(self, running: bool) -> None:
        self._memory.keep(self.box, self.journal.log.run, running)

    def _show_light(self) -> None:
        """A box with no screen must still show that it needs looking at."""
        light = light_for(self.board, self._panel)
        troubles = [text for name, text in self.journal.notices.items() if _needs_the_carer(name)]
        if self._panel["light"] == "idle":
            light, self._shown = "fault" if troubles else light, troubles
        elif self._panel["light"] == "awake" and any(text not in self._shown for text in troubles):
            light = "fault"  # news cannot wait for the end of a menu, which may take minutes
        if self._senses and self._panel["light"] == "idle":
            light = self._senses.warnings.light(light)
        if light != self._light:
            self._light = light
            self.board.panel(light, self._panel["ring"], self._panel["fault"])


def _needs_the_carer(notice: str) -> bool:
    return notice in _FOR_THE_CARER or (
        notice.split("-")[0] in ("alerts", "mqtt") and notice != "alerts-test"
    )


def _without_transients(events: list[Event]) -> list[Event]:
    """Of several commands in a row, only the last word on the panel and the wake lamp reaches the board."""
    last = {event["event"]: event for event in events}
    return [e for e in events if e["event"] not in ("panel", "wake_lamp") or e is last[e["event"]]]
