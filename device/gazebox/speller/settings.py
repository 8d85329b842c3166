"""The `[speller]` and `[keypad]` tables."""

import re

from ..core.common.compat import Json
from ..core.common.options import Options, is_number
from ..core.errors import SettingsError
from ..core.settings import (
    CALL,
    HIGHEST_HZ,
    KEYPAD,
    LOWEST_HZ,
    MOST_TARGETS,
    Settings,
    core_tables,
    too_close,
)
from ..core.settings import SPELL as SPELL
from ..pi.settings import PiSettings
from .choices import LEAVE

SPELLER_TABLES = ("speller", "keypad")
PREDICTIVE, ANSARI = "predictive", "ansari"
FEWEST_TARGETS = 4
LONGEST_PHRASE = 120

ANSARI_HZ = (7.0, 9.0, 11.0, 13.0, 15.0, 17.0)
WAHNOUN_HZ = (11.087, 21.25, 12.75, 8.927, 12.14, 7.08, 17.0, 5.0, 7.727)

_URGENT_KEY = "I am in pain"
_KEY_PHRASES = (
    "Yes",
    "No",
    _URGENT_KEY,
    "Please move me",
    "I am thirsty",
    "Thank you",
    "I am cold",
    "I am hot",
)
_VOICE = re.compile(r"[A-Za-z][A-Za-z0-9_+-]*")


class MenuSettings:
    """What both menus have. `used` says whether any target leads to this one."""

    frequencies: list[float]
    on_lamps = False
    home_lamps = False  # it flickers the targets' own lamps, at their calibrated frequencies

    def __init__(self, options: Options, action: str, core: Settings) -> None:
        self.used = any(target.action == action for target in core.targets)
        self.settle_s = options.number("settle_s", 2.0, 0.5, 10)
        self.misses = options.integer("misses", 3, 1, 6)
        self.pause = options.flag("pause", True)
        # A file without these is from before they existed. A first start writes cautious ones.
        self.size = options.number("size", 1.0, 0.1, 1)
        self.contrast = options.number("contrast", 1.0, 0.1, 1)


class SpellSettings(MenuSettings):
    def __init__(self, options: Options, core: Settings) -> None:
        super().__init__(options, SPELL, core)
        self.layout = options.choice("layout", PREDICTIVE, (PREDICTIVE, ANSARI))
        self.on_lamps = options.choice("flicker", "screen", ("screen", "lamps")) == "lamps"
        self.home_lamps = self.on_lamps and options.raw("hz") is None
        self.frequencies = core.frequencies if self.home_lamps else _frequencies(options, ANSARI_HZ)
        if self.layout == ANSARI and len(self.frequencies) != len(ANSARI_HZ):
            raise options.refuse("hz", "a list of six frequencies, as the ansari layout has six targets")
        if len(self.frequencies) < FEWEST_TARGETS:
            raise options.refuse("hz", f"a list of {FEWEST_TARGETS} to {MOST_TARGETS} frequencies")


class Key:
    """Bound to a target, by its name, to a phrase, or to leaving. `urgent` is None if it is not given."""

    def __init__(self, options: Options, core: Settings) -> None:
        self.target = options.text("target", "", 40).strip()
        self.say = options.text("say", "", LONGEST_PHRASE).strip()
        self.leave = options.flag("leave", False)
        self.urgent = None if options.raw("urgent") is None else options.flag("urgent", False)
        self.label = options.text("label", "", 40).strip() or self.target or self.say or LEAVE
        options.finish()
        if bool(self.target) + bool(self.say) + self.leave != 1:
            raise options.refuse("say", "a phrase, or give the key a target or leave = true, but only one")
        if self.urgent and not self.say:
            raise options.refuse("urgent", "left out, as only a phrase can be urgent")
        names = [target.name for target in core.targets if target.action != KEYPAD]
        if self.target and self.target not in names:
            raise options.refuse("target", "one of " + ", ".join(names))


class KeypadSettings(MenuSettings):
    def __init__(self, options: Options, core: Settings) -> None:
        super().__init__(options, KEYPAD, core)
        calls = [target.name for target in core.targets if target.action == CALL]
        self.keys = [Key(entry, core) for entry in options.tables("keys", _keys(core), 2, MOST_TARGETS)]
        self.frequencies = _frequencies(options, WAHNOUN_HZ[: len(self.keys)])[: len(self.keys)]
        if len(self.frequencies) != len(self.keys):
            raise options.refuse("hz", f"a list of {len(self.keys)} frequencies, one for each key")
        if calls and not any(key.target in calls for key in self.keys):
            raise SettingsError(f"the keypad cannot call the carer; add a key with target = {calls[0]!r}")


class SpellerSettings:
    """`table` is the whole settings file."""

    def __init__(self, table: Json) -> None:
        core = Settings(core_tables(table))
        speller, keypad = (Options(table.get(name, {}), name) for name in SPELLER_TABLES)
        self.spell = SpellSettings(speller, core)
        if self.spell.on_lamps and not self.spell.home_lamps:
            lamps = len(PiSettings(table).pins.lamps)
            if len(self.spell.frequencies) > lamps:
                raise speller.refuse("hz", f"a shorter list, or add lamps, as pins.lamps has {lamps}")
        self.keypad = KeypadSettings(keypad, core)
        self.speech = speller.flag("speech", True)
        self.voice = speller.text("voice", "en", 40)
        if not _VOICE.fullmatch(self.voice):
            raise speller.refuse("voice", "a name from espeak-ng --voices, such as en-us or en+f3")
        self.words_per_minute = speller.integer("words_per_minute", 150, 80, 300)
        speller.finish()
        keypad.finish()


def _keys(core: Settings) -> list[Json]:
    """The call first, then the other targets, phrases on the keys that are left, and the way out."""
    targets = sorted((t for t in core.targets if t.action != KEYPAD), key=lambda t: t.action != CALL)
    keys: list[Json] = [{"target": target.name} for target in targets[: MOST_TARGETS - 2]]
    phrases = list(_KEY_PHRASES[: MOST_TARGETS - 1 - len(keys)])
    if _URGENT_KEY not in phrases:
        phrases[-1] = _URGENT_KEY
    return [*keys, *({"say": phrase} for phrase in phrases), {"leave": True}]


def _frequencies(options: Options, default: tuple[float, ...]) -> list[float]:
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
