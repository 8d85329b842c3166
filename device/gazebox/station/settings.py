"""The station's own tables, and what differs between the Pi's settings file and the Pico's."""

import json
import time

from ..core.common.compat import Any, Json, Sequence
from ..core.common.learning import CORE, load_class
from ..core.common.options import Options
from ..core.errors import SettingsError
from ..core.settings import CORE_TABLES, Settings, core_tables
from .folder import parse_table
from .keys import put, scrubbed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..core.resting.quiet import QuietHours

STATION_TABLES = ("safety", "log", "sound", "quiet")
FLICKER_KEY = "safety.flicker_acknowledged"
FLICKER_WARNING = (
    "This box flickers lamps. Flicker can provoke a seizure in about 1 in 10,000 people, often in someone "
    "who has never had one, and most of all at 15 to 25 Hz. That goes for everyone in the room. Ask the "
    "patient's doctor first, and stay with the patient the first few times. If the patient jerks, stares or "
    "feels strange, press the button, cover the lamps and call emergency services. The box is not a medical "
    "device, and must never be the only way to call for help."
)


class Dialect:
    """How settings are written and which tables there are. This one is JSON; the Pi's is TOML."""

    ending = ".json"
    tables: Sequence[str] = ()  # beyond the core's and the station's
    live: Sequence[str] = CORE_TABLES + STATION_TABLES  # a change to any other needs a restart
    log_kb = 128
    bare = b'{"version": 1}'

    def default(self) -> bytes:
        """The file of a first start. It may differ from `bare`, in which every key keeps its old meaning.

        False wakes come with alpha, so no lamp has its frequency or its second harmonic there. None is at 15
        to 25 Hz, where flicker provokes the most seizures. Spindles raise 13.6 Hz, so the call is above it.
        """
        return (
            b'{"version": 1, "targets": [{"name": "fan", "hz": 6.6}, {"name": "lamp", "hz": 7.4}, '
            b'{"name": "tv", "hz": 13.6}, {"name": "call", "hz": 14.2, "action": "call"}]}'
        )

    def decode(self, data: bytes) -> str:
        """Any file that a person may have saved, as text. Raises ValueError."""
        return data.decode()

    def parse(self, data: bytes) -> Json:
        table = parse_table(data)
        if table is None:
            raise SettingsError("the settings are not whole JSON; set any one of them to start afresh")
        return table

    def edit(self, data: bytes, changes: Sequence[tuple[str, Any]]) -> bytes:
        table = self.parse(data)
        for key, value in changes:
            put(table, key, value)
        return json.dumps(table).encode()

    def follow(self, data: bytes, renamed: Json) -> tuple[bytes, str | None]:
        """After the targets changed: the file with its other tables in step, and what they lost by it."""
        return data, None

    def awaiting_restart(self, old: Json, new: Json) -> list[str]:
        """The tables in which a box that started on `old` is behind `new`."""
        names = set(list(old) + list(new)) - set(self.live) - set(STATION_TABLES)
        return sorted(name for name in names if old.get(name) != new.get(name))

    def with_names(self, table: Json, renamed: Json) -> Json:
        """What a box that started on `table` runs on, once its parts have taken up these new names."""
        return table

    def with_defaults(self, table: Json) -> Json:
        """A sound table, with what its parts take for the keys that are left out."""
        return table

    def local_minute(self, seconds: int) -> int | None:
        """The minute of the day at these Unix seconds. None on a machine that has no time zone."""
        now = time.localtime(seconds)
        return 60 * now[3] + now[4]

    def check(self, table: Json, settings: Settings) -> None:
        """Raises SettingsError for a fault in one of `tables`."""


class Configuration:
    """A whole settings file, checked: `table` as it was written, and `settings` for the core."""

    def __init__(self, table: Json, dialect: Dialect) -> None:
        self.table = table
        try:
            root = Options(table)
            self.settings = Settings(core_tables(table))
            for key in list(CORE_TABLES) + list(dialect.tables):
                root.raw(key)
            safety, log = root.table("safety"), root.table("log")
            #: Whether someone has acknowledged the risk of a seizure. Until then nothing flickers.
            self.flicker_acknowledged = safety.flag("flicker_acknowledged", False)
            self.may_run = self.flicker_acknowledged or self.settings.scans  # a scan has no flicker
            #: The log's size, beyond which the oldest events go. A Pico keeps 128, and at most 512.
            self.log_bytes = 1000 * log.integer("max_kb", dialect.log_kb, 32, 1_000_000)
            #: The seconds between entries on the signal's quality.
            self.summary_s = log.number("summary_s", 600, 10, 3600)
            sound, quiet = root.table("sound"), root.table("quiet")
            #: The volume of the tones. The call and the alarm are never lowered.
            self.volume = sound.number("volume", 1.0, 0.1, 1.0)  # never silent: tones lead the patient
            self.quiet: QuietHours | None = None
            #: Up to eight spans in which the box rests, such as `["22:00-06:30"]`.
            hours = quiet.raw("hours", [])
            #: The time zone. By default it is the machine's, but a Pico needs it.
            offset = quiet.raw("utc_offset_h")
            if hours != [] or offset is not None:
                self.quiet = load_class(CORE, "resting.quiet.QuietHours")(quiet, dialect.local_minute)
            for options in (safety, log, sound, quiet, root):
                options.finish()
            dialect.check(table, self.settings)
        except SettingsError as error:
            raise SettingsError(scrubbed(str(error), table)) from None
