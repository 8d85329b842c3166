"""The core's settings: targets, methods and sensitivity."""

from .choosing import DETECTORS
from .common.compat import Any, Json, Sequence
from .common.learning import CORE, SENSITIVITIES, load_class
from .common.options import Options
from .errors import SettingsError
from .signal.filters import MAINS_HZ
from .waking import GATES

VERSION = 1
LOWEST_HZ, HIGHEST_HZ = 4.0, 45.0
MOST_TARGETS = 9
LONGEST_PHRASE = 120
TOGGLE, PULSE, CALL, REST, SAY = "toggle", "pulse", "call", "rest", "say"
SPELL, KEYPAD, MENU = "spell", "keypad", "menu"
LOOK, SCAN = "look", "scan"
MENU_ACTIONS = (SPELL, KEYPAD, MENU)
WITHOUT_RELAY = (SPELL, KEYPAD, MENU, REST, SAY)
NO_SEARCH = "a search finds frequencies of flicker, which scanning does not use; calibrate without it"
CORE_TABLES = ("version", "box", "targets", "menus")

_DEFAULT_TARGETS: list[Json] = [
    {"name": "fan", "hz": 6},
    {"name": "lamp", "hz": 7},
    {"name": "tv", "hz": 8},
    {"name": "call", "hz": 13, "action": CALL},
]
_CLOSEST_HZ = 0.199  # two lines nearer than this cannot be told apart in one look
_MAINS_CLEARANCE_HZ = 1.0


class Target:
    """A lamp, a frequency and an action. `output` is the index of its lamp and of its relay."""

    menu = say = ""  # the menu that it opens, or the phrase that it says
    urgent: bool | None = None  # None leaves that to the care lists

    def __init__(self, options: Options, position: int) -> None:
        #: The number of its lamp and its relay. By default it is the target's place in the list.
        self.output = options.integer("output", position + 1, 1, MOST_TARGETS) - 1
        #: Its lamp's frequency, at least 0.2 Hz from any other. It is required.
        self.hz = options.number("hz", None, LOWEST_HZ, HIGHEST_HZ)
        #: What it is called, in up to 40 characters. By default it is its frequency.
        self.name = options.text("name", f"{self.hz:g} Hz", 40).strip()
        if not self.name:
            raise options.refuse("name", "a word that the patient knows")
        #: What choosing it does.
        self.action = options.choice("action", TOGGLE, (TOGGLE, PULSE, CALL) + WITHOUT_RELAY)
        if self.action in MENU_ACTIONS:
            #: The menu that it opens. By default that has the target's name.
            self.menu = (options.text("menu", "", 40) or self.name) if self.action == MENU else self.action
        elif self.action == SAY:
            #: The phrase that it says, of up to 120 characters. By default that is its name.
            self.say = options.text("say", "", LONGEST_PHRASE).strip() or self.name
            #: Whether the phrase also rings the call. By default the care lists decide.
            self.urgent = None if options.raw("urgent") is None else options.flag("urgent", False)
        #: The seconds that a pulse lasts.
        self.pulse_s = options.number("pulse_s", 1.0, 0.25, 3600)
        #: Whether it asks twice.
        self.confirm = options.flag("confirm", False)
        #: A toggle's state at a start, where `last` is as it was.
        self.at_start = options.choice("at_start", "off", ("off", "on", "last"))
        #: What a toggle's relay does when the software stops.
        self.at_stop = options.choice("at_stop", "off", ("off", "keep"))
        for key, value in (("at_start", self.at_start), ("at_stop", self.at_stop)):
            if value != "off" and self.action != TOGGLE:
                raise options.refuse(key, "off, as only a toggle can stay on")
        options.finish()


class Settings:
    """Built from the settings file's `version`, `[box]`, `[[targets]]` and `[menus]`, as dicts and lists.

    `appliances` are the targets, and after them the `further` ones that the menus' keys declare.
    """

    def __init__(self, table: Json | None = None) -> None:
        root = Options(table or {})
        if root.integer("version", VERSION, 1, 1000) > VERSION:
            raise SettingsError("these settings are for a newer gazebox; upgrade this one")
        box = root.table("box")
        #: How looks are judged. Calibrate again after a change.
        self.detector = box.choice("detector", "sequential", sorted(DETECTORS))
        #: How the eyes wake the box. `none` leaves only the switch and the wake lamp.
        self.gate = box.choice("gate", "gesture", sorted(GATES))
        #: Whether the patient looks at flicker, or the box scans.
        self.choose = box.choice("choose", LOOK, (LOOK, SCAN))
        self.scans = self.choose == SCAN
        self.needs_signal = not self.scans or self.gate != "none"  # else the switch does everything
        #: Whether to make fewer mistakes or to answer sooner.
        self.sensitivity = box.choice("sensitivity", "normal", SENSITIVITIES)
        #: The seconds of one look or one offer, from 2 to 15. At 0 the box decides.
        self.choose_s = _number_or_zero(box, "choose_s", 2, 15)
        #: The wake lamp's frequency, from 4 to 45, or 0 for none.
        self.wake_lamp_hz = _number_or_zero(box, "wake_lamp_hz", LOWEST_HZ, HIGHEST_HZ)
        box.finish()
        entries = root.tables("targets", _DEFAULT_TARGETS, 1, MOST_TARGETS)
        self.targets = [Target(entry, position) for position, entry in enumerate(entries)]
        menus = root.raw("menus")
        root.finish()
        self.frequencies = [target.hz for target in self.targets]
        self.outputs = [target.output for target in self.targets]
        self.has_call = any(target.action == CALL for target in self.targets)
        self._refuse_twins()
        if self.scans and (self.wake_lamp_hz or all(t.action == SPELL for t in self.targets)):
            raise SettingsError(
                "scanning never flickers, so it allows no wake lamp, and needs a target that is not "
                'spell; change that, or set box.choose to "look"'
            )
        self.further: list[Target] = []
        self.menus: Json = {}  # a MenuSettings for each name
        if menus is not None or any(target.action == MENU for target in self.targets):
            try:
                read_menus = load_class(CORE, "choosing.menus.settings.read_menus")
            except ImportError:
                raise SettingsError("a Pico has too little memory for menus; use a Pi for them") from None
            self.menus, self.further = read_menus({} if menus is None else menus, self)

    @property
    def appliances(self) -> list[Target]:
        return self.targets + self.further if self.further else self.targets

    def warnings(self, frequencies: Sequence[float] | None = None) -> list[str]:
        """Collisions among the lamps, at the settings' frequencies unless a profile has picked others."""
        if self.scans:
            menus = [target.name for target in self.targets if target.action == SPELL]
            return [f"{name} needs flicker, so a scan does not offer it" for name in menus]
        return collisions(self._with_wake_lamp(frequencies or self.frequencies))

    def twins(self, frequencies: Sequence[float]) -> str | None:
        """Names two lamps, among these and the wake lamp, that are too close."""
        return too_close(self._with_wake_lamp(frequencies))

    def _with_wake_lamp(self, frequencies: Sequence[float]) -> list[float]:
        return list(frequencies) + ([self.wake_lamp_hz] if self.wake_lamp_hz else [])

    def _refuse_twins(self) -> None:
        names = [target.name for target in self.targets]
        for name in names:
            if names.count(name) > 1:
                raise SettingsError(f"two targets are named {name!r}; give each its own name")
        for output in self.outputs:
            if self.outputs.count(output) > 1:
                raise SettingsError(f"two targets have lamp and relay {output + 1}; give each its own output")
        twins = self.twins(self.frequencies)
        if twins:
            raise SettingsError(f"{twins}; keep them at least 0.2 Hz apart")


def by_output(outputs: Sequence[int], values: Sequence[Any], unused: Any) -> list[Any]:
    """From the order of the targets to that of the lamps and relays."""
    places = dict(zip(outputs, values))
    return [places.get(n, unused) for n in range(max(places) + 1 if places else 0)]


def core_tables(whole: Json) -> Json:
    """The part of a whole settings file that `Settings` reads."""
    return {key: whole[key] for key in CORE_TABLES if key in whole}


def too_close(frequencies: Sequence[float]) -> str | None:
    rising = sorted(frequencies)
    for low, high in zip(rising, rising[1:]):  # noqa: RUF007 (MicroPython has no itertools)
        if high - low < _CLOSEST_HZ:
            return f"lamps at {low:g} and {high:g} Hz cannot be told apart"
    return None


def collisions(frequencies: Sequence[float]) -> list[str]:
    """Says which of the first three harmonics fall on another lamp's, or on mains."""
    lines = [
        (hz, hz * n, f"{n} × {hz:g} Hz" if n > 1 else f"{hz:g} Hz") for hz in frequencies for n in (1, 2, 3)
    ]
    found = []
    for index, (lamp, line, name) in enumerate(lines):
        for other_lamp, other_line, other_name in lines[index + 1 :]:
            if other_lamp != lamp and abs(line - other_line) < _CLOSEST_HZ:
                found.append(f"{name} collides with {other_name}; move one of these lamps")
        for mains in MAINS_HZ:
            if abs(line - mains) <= _MAINS_CLEARANCE_HZ:
                found.append(f"{name} collides with {mains:g} Hz mains; that harmonic is lost")
    return found


def _number_or_zero(options: Options, key: str, low: float, high: float) -> float:
    return 0.0 if options.raw(key, 0) == 0 else options.number(key, None, low, high)
