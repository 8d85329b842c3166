"""What a carer or a host can ask of a running box."""

from ..core.board import CONTACT
from ..core.choosing.menu import Menu
from ..core.common.compat import Any, Json, Sequence
from ..core.errors import GazeboxError, NeedsConfirmation, ProfileError
from ..core.methods import Methods
from ..core.profile import Profile
from ..core.settings import Settings
from . import recordings
from .events import Note
from .keys import masked
from .running.loop import RESTART, Loop
from .status import StationStatus
from .targets import plan


class Station(Loop):
    """A command that raises has changed nothing.

    Only `read_log` and the recordings may be used from another thread.
    """

    def status(self) -> StationStatus:
        return StationStatus(
            **self.box.status(),
            **self.about,
            run=self.journal.log.run,
            time=self.journal.clock.at(self.journal.uptime),
            features=list(self.features),
            notices=dict(self.journal.notices),
            restart_needed=RESTART in self.journal.notices or self._started_blind,
            warnings=list(self.box.warnings()),
            flicker_acknowledged=self.store.current.flicker_acknowledged,
            sensitivity=self.box.settings.sensitivity,
            volume=self.store.current.volume,
            lamps=[output + 1 for output in self.box.settings.outputs],
            detector=self.box.settings.detector,
            gate=self.box.settings.gate,
            choose=self.box.settings.choose,
        )

    def calibrate(self, search: bool = False) -> None:
        """Starts it. A `calibrated` event brings the verdict."""
        status = self.box.status()
        if status["state"] == "electrodes_off":
            raise GazeboxError("the box cannot calibrate now: the electrodes are off; put them on first")
        if status["fault"] and status["state"] == "fault":
            raise GazeboxError("the box cannot calibrate now: " + status["fault"]["advice"])
        if status["calibration"]:
            raise GazeboxError("the box is already calibrating; wait for its verdict or stop it")
        self.do(self.box.calibrate(search))

    def check_contact(self, baseline: bool = False) -> None:
        """Starts it. With `baseline` the leads are joined, and the amplifier is measured instead."""
        if not (baseline or CONTACT in self.features):
            raise GazeboxError("this box has no contact check, as pins.contact_check is not set")
        self._sensing().contact.ask(baseline)

    def stop(self) -> None:
        """Gives up any choice or calibration."""
        self.do(self.box.stop("stopped by the carer"))

    def acknowledge(self) -> None:
        self.do(self.box.acknowledge())

    def offer(self, menus: Sequence[Menu]) -> None:
        """These are now the menus that the patient can open. A change ends any choice or calibration."""
        if menus != self._fitting.menus:
            self._fitting.menus = menus
            self.do(self.box.configure(self.box.settings, self._profile, menus))

    def set_clock(self, time: Any) -> None:
        """A host's Unix seconds. They date this run's log, unless the box has a clock that it trusts."""
        if self.journal.clock.set(time, self.journal.uptime):
            self.journal.note({"event": "clock"})

    def get_profile(self) -> str:
        if self._profiles.latest is None:
            raise ProfileError("the box has no profile yet; calibrate it or upload one")
        return self._profiles.latest.dumps()

    def put_profile(self, text: str) -> None:
        profile = Profile.loads(text)
        retuning = self._retuning_for(profile)
        self._try(profile, self.store.edited(retuning)[1].settings if retuning else None)
        self._profiles.save(profile, must=True)
        if retuning:
            self.change(retuning, {}, "targets.*.hz", list(profile.targets_hz), False)
        self._apply({"event": "profile", "by": "upload", "verdict": profile.report["verdict"]})

    def rollback_profile(self) -> None:
        self._profiles.roll_back(self._try)
        self._apply({"event": "profile", "by": "rollback"})

    def get_settings(self) -> Json:
        """Secrets are hidden."""
        return self.store.shown()

    def set_setting(self, key: str, value: Any, confirmed: bool = False) -> bool:
        """One dotted key; None removes it. Returns whether the change waits for a restart."""
        table = str(key).split(".")[0]
        changes, renamed = (
            plan(self.store.targets(), key, value) if table == "targets" else ([(key, value)], None)
        )
        self.change(changes, renamed, key, masked(value, str(key)), confirmed)
        return table in self._awaiting_restart() or (renamed is not None and RESTART in self.journal.notices)

    def change(
        self, changes: list[tuple[str, Any]], renamed: Json | None, key: str, value: Any, confirmed: bool
    ) -> None:
        """Several keys at once, logged as `key` and `value`. `renamed` is None unless targets change."""
        data, configuration, lost = self.store.edited(changes, renamed)
        Methods(configuration.settings, None, self._fitting.menus)
        if (
            self._memory.had_call
            and self.box.settings.has_call
            and not (configuration.settings.has_call or confirmed)
        ):
            raise NeedsConfirmation(
                "this removes the only call target, so the patient could no longer call for help by it"
            )
        self.store.store(data, configuration)
        self._memory.had_call = self._memory.had_call and not confirmed
        note: Note = {"event": "setting", "key": key, "value": value}
        if renamed:
            note = {"event": "setting", "key": key, "value": value, "renamed": renamed}
            self._started_with = self.store.dialect.with_names(self._started_with, renamed)
        self._apply(note, renamed)
        if lost:
            self.notice("targets", lost)

    def restart(self) -> None:
        """Asks for one. Edits made by hand are taken up first, as they decide which relays stay."""
        self.reload_settings()
        self.restart_asked = True

    def reload_settings(self) -> None:
        """Takes up edits made to the file by hand. If they are bad, says so in a notice."""
        try:
            changed = self.store.reread()
        except GazeboxError as error:
            self.store.damage = str(error)
            self._review()
            return
        if changed:
            self.store.adopt(*changed)
            self._apply({"event": "reloaded"})

    def list_recordings(self) -> list[Json]:
        """Each one's `name` and `bytes`."""
        return recordings.list_recordings(self.store.folder)

    def read_recording(self, name: str, offset: int, count: int) -> bytes:
        return recordings.read_recording(self.store.folder, name, offset, count)

    def _retuning_for(self, profile: Profile) -> list[tuple[str, Any]]:
        """A new box takes the first release's frequencies with a profile for them, as it would at a start."""
        first, dialect = Settings().frequencies, self.store.dialect
        if self._profiles.latest or list(profile.targets_hz) != first:
            return []
        now = self.box.settings.frequencies
        if now == first or now != [each["hz"] for each in dialect.parse(dialect.default())["targets"]]:
            return []
        return [(f"targets.{n + 1}.hz", hz) for n, hz in enumerate(first)]

    def _try(self, profile: Profile, settings: Settings | None = None) -> None:
        profile.check_electrodes(self._fitting.electrodes or ())
        Methods(settings or self.box.settings, profile, self._fitting.menus)
