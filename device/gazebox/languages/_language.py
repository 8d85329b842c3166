"""Reads `speller.language`, and that language's file."""

import functools
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..core.common.compat import Json
from ..core.common.options import Options

SHIPPED = ("en", "es", "de", "fr", "pt", "ru")

_TAG = re.compile(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8}){0,2}")
_ISO_639_1 = """
    aa ab ae af ak am an ar as av ay az ba be bg bi bm bn bo br bs ca ce ch co cr cs cu cv cy da de dv dz ee
    el en eo es et eu fa ff fi fj fo fr fy ga gd gl gn gu gv ha he hi ho hr ht hu hy hz ia id ie ig ii ik io
    is it iu ja jv ka kg ki kj kk kl km kn ko kr ks ku kv kw ky la lb lg li ln lo lt lu lv mg mh mi mk ml mn
    mr ms mt my na nb nd ne ng nl nn no nr nv ny oc oj om or os pa pi pl ps pt qu rm rn ro ru rw sa sc sd se
    sg si sk sl sm sn so sq sr ss st su sv sw ta te tg th ti tk tl tn to tr ts tt tw ty ug uk ur uz ve vi vo
    wa wo xh yi yo za zh zu
"""


@dataclass(frozen=True)
class Language:
    """`tag` is as in "pt-BR". One that is not `shipped` has no letters or care lists, and English wording."""

    tag: str

    @property
    def code(self) -> str:
        return self.tag.partition("-")[0]

    @property
    def shipped(self) -> bool:
        return self.code in SHIPPED

    @property
    def voice(self) -> str:
        """espeak-ng's name for it."""
        voices: dict[str, str] = self.table("voices") if self.tag != self.code else {}
        return voices.get(self.tag.rpartition("-")[2], self.code)

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(self.table("care").get("words", "").split())

    @property
    def phrases(self) -> tuple[str, ...]:
        return tuple(phrase["say"] for phrase in self.table("care").get("phrases", ()))

    @property
    def urgent(self) -> tuple[str, ...]:
        return tuple(phrase["say"] for phrase in self.table("care").get("phrases", ()) if "urgent" in phrase)

    @property
    def key_phrases(self) -> tuple[str, ...]:
        """For a keypad with no keys in the settings, the most needed first. The third is urgent."""
        return tuple((self if self.shipped else ENGLISH).table("care")["keypad"])

    @property
    def wording(self) -> dict[str, str]:
        """What the patient reads and hears, by its English."""
        return {} if self.code == ENGLISH.code else self.table("wording")

    def translate(self, english: str, **values: object) -> str:
        """What the file lacks stays as it is, so a target's name may be passed too."""
        text = self.wording.get(english, english)
        return text.format(**values) if values else text

    def spoken_by(self, voice: str) -> str:
        """The tag for a browser's voice: that of espeak-ng's `voice`, if the settings chose another."""
        tag = voice.partition("+")[0].lower()
        return tag if voice != self.voice and tag.partition("-")[0] in _ISO_639_1.split() else self.tag

    def table(self, name: str) -> dict[str, Any]:
        """One of the file's tables."""
        found: dict[str, Any] = _read(self.code).get(name, {}) if self.shipped else {}
        return found


ENGLISH = Language("en")


def language_of(table: Json) -> Language:
    """`table` is the whole settings file. Raises SettingsError."""
    options = Options(table.get("speller", {}), "speller")
    given = options.text("language", ENGLISH.tag, 40).strip()
    code, *rest = re.split("[-_]", given.lower())
    if not _TAG.fullmatch(given) or not (code in _ISO_639_1.split() or options.raw("word_list")):
        raise options.refuse(
            "language",
            f"one of {', '.join(SHIPPED)}, or the code of another language, such as el, "
            "whose words you give in speller.word_list",
        )
    return Language("-".join([code, *(part.title() if len(part) == 4 else part.upper() for part in rest)]))


@functools.cache
def _read(code: str) -> Json:
    return tomllib.loads(Path(__file__).with_name(f"{code}.toml").read_text("utf-8"))
