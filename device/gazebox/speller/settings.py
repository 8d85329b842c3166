"""The `[speller]` and `[keypad]` tables."""

import re

from ..core.choosing.menus.settings import CAUTIOUS, Key, KeySettings, Showing, frequencies_in
from ..core.common.compat import Json
from ..core.common.options import Options
from ..core.errors import SettingsError
from ..core.settings import (
    CALL,
    KEYPAD,
    MOST_TARGETS,
    Settings,
    core_tables,
    too_close,
)
from ..core.settings import SPELL as SPELL
from ..languages import Language, language_of
from ..pi.settings import PiSettings

SPELLER_TABLES = ("speller", "keypad")
PREDICTIVE, ANSARI = "predictive", "ansari"
FEWEST_TARGETS = 4

ANSARI_HZ = (7.0, 9.0, 11.0, 13.0, 15.0, 17.0)
WAHNOUN_HZ = (11.087, 21.25, 12.75, 8.927, 12.14, 7.08, 17.0, 5.0, 7.727)

# For a file from before these existed. A first start, or a new target, writes cautious ones.
_AS_RELEASED = {"size": 1.0, "contrast": 1.0}
_URGENT_KEY = 2  # its place among the language's phrases
_VOICE = re.compile(r"[A-Za-z][A-Za-z0-9_+-]*")


class SpellSettings(Showing):
    """`used` says whether any target leads to it."""

    def __init__(self, options: Options, core: Settings) -> None:
        super().__init__(options, _AS_RELEASED)
        self.used = any(target.action == SPELL for target in core.targets)
        #: The box's own layout, or Ansari's published one.
        self.layout = options.choice("layout", PREDICTIVE, (PREDICTIVE, ANSARI))
        #: Where the keys flicker. The page is needed to read them either way.
        self.on_lamps = options.choice("flicker", "screen", ("screen", "lamps")) == "lamps"
        self.home_lamps = self.on_lamps and options.raw("hz") is None
        #: Four to nine frequencies. On lamps, the default is the targets' own.
        self.frequencies = core.frequencies if self.home_lamps else frequencies_in(options, ANSARI_HZ)
        if self.layout == ANSARI and len(self.frequencies) != len(ANSARI_HZ):
            raise options.refuse("hz", "a list of six frequencies, as the ansari layout has six targets")
        if len(self.frequencies) < FEWEST_TARGETS:
            raise options.refuse("hz", f"a list of {FEWEST_TARGETS} to {MOST_TARGETS} frequencies")


class KeypadSettings(KeySettings):
    """Wahnoun's keypad: a menu on the screen whose keys stay where they are written."""

    as_written = True

    def __init__(self, options: Options, core: Settings, language: Language) -> None:
        super().__init__(options, _AS_RELEASED)
        self.used = any(target.action == KEYPAD for target in core.targets)
        calls = [target.name for target in core.targets if target.action == CALL]
        keys = options.tables("keys", _keys(core, language if self.used else None), 2, MOST_TARGETS)
        self.keys = [Key(entry, False) for entry in keys]
        for key in self.keys:
            key.check([target for target in core.appliances if target.action != KEYPAD])
        #: A frequency for each key. By default they are Wahnoun's, of up to 21.25 Hz.
        hz = frequencies_in(options, _wahnouns(len(self.keys)))
        if len(hz) < len(self.keys):
            raise options.refuse("hz", f"a list of {len(self.keys)} frequencies, one for each key")
        if calls and not any(key.target in calls for key in self.keys):
            raise SettingsError(f"the keypad cannot call the carer; add a key with target = {calls[0]!r}")
        lacking = (not calls) + (not any(key.leave for key in self.keys))
        self.frequencies = hz[: len(self.keys) + lacking]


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
        #: The patient's language: `en`, `es`, `de`, `fr`, `pt`, `ru`, or another with your own words. A
        #: region, as in `pt-BR`, sets the voice.
        speller.raw("language")
        self.language = language_of(table)
        self.keypad = KeypadSettings(keypad, core, self.language)
        #: Whether the box has a voice, for the speller, phrases, menus and scanning.
        self.speech = speller.flag("speech", True)
        #: A file of your own words, in the box's folder.
        self.word_list = speller.text("word_list", "").strip()
        #: A name from `espeak-ng --voices`. By default it is the language's.
        self.voice = speller.text("voice", self.language.voice, 40)
        if not _VOICE.fullmatch(self.voice):
            raise speller.refuse("voice", "a name from espeak-ng --voices, such as en-us or en+f3")
        #: The voice's speed.
        self.words_per_minute = speller.integer("words_per_minute", 150, 80, 300)
        speller.finish()
        keypad.finish()


def _keys(core: Settings, language: Language | None) -> list[Json]:
    """The call first, then the other targets, phrases on the keys that are left, and the way out.

    A keypad that nothing opens gets no `language`, so that its keys are counted with no file read.
    """
    targets = sorted((t for t in core.targets if t.action != KEYPAD), key=lambda t: t.action != CALL)
    keys: list[Json] = [{"target": target.name} for target in targets[: MOST_TARGETS - 2]]
    offered = language.key_phrases if language else ("…",) * MOST_TARGETS
    phrases = list(offered[: MOST_TARGETS - 1 - len(keys)])
    if len(phrases) <= _URGENT_KEY:
        phrases[-1] = offered[_URGENT_KEY]
    return [*keys, *({"say": phrase} for phrase in phrases), {"leave": True}]


def _wahnouns(count: int) -> list[float]:
    """The paper's for this many keys. A key that the box adds gets a cautious one."""
    own = list(WAHNOUN_HZ[:count])
    return (own + [hz for hz in CAUTIOUS["hz"] if not too_close([*own, hz])])[:MOST_TARGETS]
