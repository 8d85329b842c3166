"""The `[menus]` table, and what the keypad's and the speller's tables have in common with it."""

from ...common.compat import Json, Sequence
from ...common.options import Options, is_number
from ...errors import SettingsError
from ...settings import (
    CALL,
    HIGHEST_HZ,
    KEYPAD,
    LONGEST_PHRASE,
    LOWEST_HZ,
    MENU,
    MOST_TARGETS,
    PULSE,
    SPELL,
    TOGGLE,
    WITHOUT_RELAY,
    Settings,
    Target,
    too_close,
)
from ..menu import HOME

LAMPS, SCREEN = "lamps", "screen"
MOST_MENUS, MOST_KEYS, MOST_REPEATS, LONGEST_NAME = 100, 200, 20, 40
_LONGEST_REPEATED_S = 10
FEWEST_PLACES = 4  # a key, More, the way out and the call
RESERVED_NAMES = (HOME, SPELL, KEYPAD)

# Small, faint lights under 15 Hz, as the least likely to provoke a seizure. They keep off 9 to 11 Hz, where
# alpha is strongest, and off each other's first three harmonics.
CAUTIOUS: Json = {"hz": [6.6, 7.6, 8.3, 8.9, 11.1, 11.9, 12.7, 13.8, 14.6], "size": 0.28, "contrast": 0.6}

_FIRST: Json = dict(CAUTIOUS, flicker=LAMPS)


class Appliance(Target):
    """One that a key declares. It has no lamp, and its `output` is -1 unless it has a relay."""

    def __init__(self, options: Options) -> None:
        self.hz, self.at_start, self.at_stop = 0.0, "off", "off"
        #: Makes the key an appliance of this name, which needs a plug or an `output`.
        self.name = options.text("name", None, LONGEST_NAME).strip()
        if not self.name:
            raise options.refuse("name", "a word that the patient knows")
        #: What that appliance does.
        self.action = options.choice("action", TOGGLE, (TOGGLE, PULSE))
        #: The number of a free relay for it.
        wired = options.raw("output") is not None
        self.output = options.integer("output", None, 1, MOST_TARGETS) - 1 if wired else -1
        #: The seconds that a pulse lasts.
        self.pulse_s = options.number("pulse_s", 1.0, 0.25, 3600)
        #: Whether it asks twice.
        self.confirm = options.flag("confirm", False)


class Key:
    """Operates a `target`, by its name, says a phrase, opens a `menu` or leaves.

    `urgent` is None if it is not given. Only a key that `may_declare` can be a new `appliance` or a link.
    """

    def __init__(self, options: Options, may_declare: bool = True) -> None:
        self._options = options
        self.appliance = Appliance(options) if may_declare and options.raw("name") is not None else None
        #: Makes the key open this menu.
        self.menu = options.text("menu", "", LONGEST_NAME) if may_declare else ""
        #: Makes the key do what this target or appliance does.
        self.target = options.text("target", "", LONGEST_NAME).strip()
        #: Makes the key say this phrase.
        self.say = options.text("say", "", LONGEST_PHRASE).strip()
        #: Makes the key close every menu.
        self.leave = options.flag("leave", False)
        #: Whether the phrase also rings the call. By default the care lists decide.
        self.urgent = None if options.raw("urgent") is None else options.flag("urgent", False)
        #: How many times in a row a pulse may be chosen before the menu closes.
        self.repeat = options.integer("repeat", 1, 1, MOST_REPEATS)
        #: The words on the key.
        label = options.text("label", "", LONGEST_NAME).strip()
        options.finish()
        if sum(bool(each) for each in (self.appliance, self.menu, self.target, self.say, self.leave)) != 1:
            others = "a name, a target, a menu" if may_declare else "a target"
            raise options.refuse("say", f"a phrase, or give the key {others} or leave = true, but only one")
        if self.urgent and not self.say:
            raise options.refuse("urgent", "left out, as only a phrase can be urgent")
        if self.appliance:
            self.target = self.appliance.name
        self.label = label or self.target or self.say or self.menu

    def check(self, targets: Sequence[Target]) -> None:
        """`targets` are those that it may name."""
        named = [target for target in targets if self.target and target.name == self.target]
        if self.target and not named:
            raise self._options.refuse("target", "one of " + ", ".join(t.name for t in targets)[:400])
        if self.repeat > 1 and not any(t.action == PULSE and t.pulse_s <= _LONGEST_REPEATED_S for t in named):
            raise self._options.refuse(
                "repeat", f"left out, as only a pulse of up to {_LONGEST_REPEATED_S} s can be repeated"
            )


class Showing:
    """How a menu flickers, and for how long it waits. `usual` has the values for keys that are left out."""

    frequencies: list[float]
    on_lamps = False
    home_lamps = False  # it flickers the targets' own lamps, at their calibrated frequencies

    def __init__(self, options: Options, usual: Json) -> None:
        #: The seconds of darkness before each look, in which to read the keys.
        self.settle_s = options.number("settle_s", usual.get("settle_s", 2.0), 0.5, 10)
        #: How many looks with no choice close the menu.
        self.misses = options.integer("misses", usual.get("misses", 3), 1, 6)
        #: Whether closing the eyes pauses it.
        self.pause = options.flag("pause", usual.get("pause", True))
        #: The share of a key's width and height that flickers on a screen.
        self.size = options.number("size", usual["size"], 0.1, 1)
        #: The depth of that flicker.
        self.contrast = options.number("contrast", usual["contrast"], 0.1, 1)


class KeySettings(Showing):
    keys: list[Key]
    as_written = False  # each key has the place of its entry, and the box adds one only where a place is free


class MenuSettings(KeySettings):
    """One table under `[menus]`. It `hands_down` its values to the menus that it leads to."""

    def __init__(self, name: str, options: Options, keys: list[Key], usual: Json, core: Settings) -> None:
        super().__init__(options, usual)
        self.keys = keys
        #: Where the keys flicker. A menu takes whatever it leaves out from the one that leads to it.
        flicker = options.choice("flicker", usual["flicker"], (LAMPS, SCREEN))
        self.on_lamps = self.home_lamps = flicker == LAMPS
        #: On a screen, four to nine frequencies. By default there are nine, under 15 Hz.
        if self.on_lamps and options.raw("hz") is not None:
            raise options.refuse("hz", 'left out, as the lamps keep their own, or set flicker = "screen"')
        hz = usual["hz"] if self.on_lamps else frequencies_in(options, usual["hz"])
        if len(hz) < FEWEST_PLACES:
            raise options.refuse("hz", f"a list of {FEWEST_PLACES} to {MOST_TARGETS} frequencies")
        self.frequencies = core.frequencies if self.on_lamps else hz
        options.finish()
        room = len(self.frequencies)
        if room < FEWEST_PLACES and not core.scans and len(_own_keys(keys, core.targets)) + 2 > room:
            raise SettingsError(
                f"menu {name!r} does not fit {room} lamps, as the call and the way out take two; "
                f'have {FEWEST_PLACES} targets or more, or set its flicker = "screen"'
            )
        self.hands_down: Json = {"flicker": flicker, "hz": hz}
        for key in ("settle_s", "misses", "pause", "size", "contrast"):
            self.hands_down[key] = getattr(self, key)


def read_menus(table: Json, core: Settings) -> tuple[dict[str, MenuSettings], list[Target]]:
    """The menus that can be reached, and every further appliance. Those that cannot are checked too."""
    if not isinstance(table, dict) or len(table) > MOST_MENUS:
        raise SettingsError(f"setting menus must hold up to {MOST_MENUS} tables, such as [menus.tv]")
    options = {_checked_name(name): Options(entry, "menus." + name) for name, entry in table.items()}
    keys = {
        name: [Key(entry) for entry in each.tables("keys", [], 1, MOST_KEYS)]
        for name, each in options.items()
    }
    further: list[Target] = [key.appliance for each in keys.values() for key in each if key.appliance]
    _refuse_twins(core.targets + further)
    for name, each in keys.items():
        for key in each:
            key.check(core.targets + further)
            _refuse_missing(key.menu, keys, f"the key {key.label!r} of menu {name!r}")
    waiting = [(target.menu, _FIRST) for target in core.targets if target.action == MENU]
    for target in core.targets:
        _refuse_missing(target.menu if target.action == MENU else "", keys, f"the target {target.name!r}")
    menus: dict[str, MenuSettings] = {}
    while waiting:
        name, usual = waiting.pop(0)
        if name not in menus:
            menus[name] = menu = MenuSettings(name, options[name], keys[name], usual, core)
            waiting += [(key.menu, menu.hands_down) for key in menu.keys if key.menu]
    for name in keys:
        if name not in menus:
            MenuSettings(name, options[name], keys[name], dict(_FIRST, flicker=SCREEN), core)
    return menus, further


def _own_keys(keys: Sequence[Key], targets: Sequence[Target]) -> list[Key]:
    """All but the way out and the call, which have places of their own."""
    calls = [target.name for target in targets if target.action == CALL][:1]
    return [key for key in keys if not key.leave and key.target not in calls]


def frequencies_in(options: Options, default: Sequence[float]) -> list[float]:
    found = options.raw("hz", list(default))
    if (
        not isinstance(found, list)
        or len(found) > MOST_TARGETS
        or not all(is_number(hz, LOWEST_HZ, HIGHEST_HZ) for hz in found)
    ):
        raise options.refuse(
            "hz", f"a list of up to {MOST_TARGETS} numbers from {LOWEST_HZ:g} to {HIGHEST_HZ:g}"
        )
    if too_close(found):
        raise options.refuse("hz", "a list of frequencies at least 0.2 Hz apart")
    return [float(hz) for hz in found]


def _checked_name(name: str) -> str:
    plain = all(ord(char) >= 32 and char != "." for char in name)
    if name in RESERVED_NAMES or not plain or not 0 < len(name) <= LONGEST_NAME:
        raise SettingsError(
            f"a menu cannot be named {name[:60]!r}; use up to {LONGEST_NAME} characters with no full stop, "
            "and none of " + ", ".join(RESERVED_NAMES)
        )
    return name


def _refuse_missing(menu: str, known: Json, opener: str) -> None:
    if menu and menu not in known:
        raise SettingsError(
            f"{opener} opens the menu {menu!r}, which is not under [menus]; add it there, or name another"
        )


def _refuse_twins(targets: Sequence[Target]) -> None:
    names: set[str] = set()
    relays: dict[int, str] = {}
    for target in targets:
        if target.name in names:
            raise SettingsError(
                f"two appliances are named {target.name!r}; rename one, or make the key "
                f"{{ target = {target.name!r} }} if they are the same"
            )
        names.add(target.name)
        if target.output < 0 or target.action in WITHOUT_RELAY:
            continue
        if target.output in relays:
            raise SettingsError(
                f"{relays[target.output]!r} and {target.name!r} both have relay {target.output + 1}; "
                "give the key a free output"
            )
        relays[target.output] = target.name
