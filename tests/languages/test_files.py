"""The six files are complete, and `speller.language` finds them."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import gazebox
from gazebox.core import SettingsError
from gazebox.languages import ENGLISH, SHIPPED, Language, language_of, prompts
from gazebox.laptop.extension import _CALIBRATION_CUES
from gazebox.speller._care import CareLists
from gazebox.speller.settings import SpellerSettings
from gazebox.speller.writing.alphabet import words_in

PACKAGE = Path(gazebox.__file__).parent
PAGE = PACKAGE / "screen/page"
TRANSLATED = [Language(code) for code in SHIPPED if code != "en"]
PLACEHOLDER = re.compile(r"\{\w+\}")


def sentences_in(source):
    """The string literals that begin with a capital or a placeholder, outside comments."""
    code = re.sub(r'""".*?"""|/\*.*?\*/|(?:#|//) [^\n]*', "", source, flags=re.DOTALL)
    return {text for text in re.findall(r'"([^"\n]*)"', code) if re.match(r"[A-Z][a-z]|A |\{\w+\}[ ?]", text)}


def patients_words():
    scripts = [path for path in (PAGE / "patient").glob("*.js") if path.name != "consent.js"]
    keys = ("speller/writing/speller.py", "core/choosing/menus/[_ck]*.py", "core/control/leading/answers.py")
    sources = [path.read_text() for path in (*scripts, *(p for name in keys for p in PACKAGE.glob(name)))]
    sources += re.findall(
        r"function (?:switched|unswitched|calibrationStep)\(.*?\n}",
        (PAGE / "wording.js").read_text(),
        re.DOTALL,
    )
    shown = set().union(*map(sentences_in, sources)) - {"Menu | None", "Voice | None"}
    return shown | {*prompts._WORDS.values(), *_CALIBRATION_CUES.values(), "space", "call"}


@pytest.mark.parametrize("language", TRANSLATED, ids=str)
def test_all_that_the_patient_reads_or_hears_is_translated(language):
    assert patients_words() - language.wording.keys() == set()
    assert language.wording.keys() == TRANSLATED[0].wording.keys()
    for english, text in language.wording.items():
        assert text and sorted(PLACEHOLDER.findall(text)) == sorted(PLACEHOLDER.findall(english)), english


@pytest.mark.parametrize("code", SHIPPED)
def test_the_care_lists_match_the_english_and_can_be_spelled(code):
    language = Language(code)
    rules, lists = language.table("writing"), CareLists.shipped(language)
    assert "model-written" in (PACKAGE / f"languages/{code}.toml").read_text().splitlines()[0]
    assert CareLists.checked(lists.words, lists.phrases, lists.urgent, lists) == lists
    assert [lists.is_urgent(p) for p in lists.phrases] == [p in ENGLISH.urgent for p in ENGLISH.phrases]
    assert [lists.is_urgent(phrase) for phrase in language.key_phrases] == [n == 2 for n in range(8)]
    assert len(lists.words) >= 45 and language.table("offensive")["words"]
    assert set("".join(words_in(" ".join(lists.words + lists.phrases)))) <= set(
        rules["letters"] + rules["joiners"]
    )


@pytest.mark.parametrize(
    ("given", "tag", "voice"),
    [
        ("DE", "de", "de"),
        ("de-AT", "de-AT", "de"),
        ("pt_br", "pt-BR", "pt-br"),
        ("es-MX", "es-MX", "es-419"),
        ("el", "el", "el"),
    ],
)
def test_a_language_sets_the_voice(given, tag, voice):
    settings = SpellerSettings({"speller": {"language": given}})
    assert (settings.language.tag, settings.voice, settings.language.spoken_by(voice)) == (tag, voice, tag)


def test_a_voice_that_is_named_wins_in_the_browser_too():
    settings = SpellerSettings({"speller": {"language": "de", "voice": "en-us+f3"}})
    assert (settings.voice, settings.language.spoken_by(settings.voice)) == ("en-us+f3", "en-us")


@pytest.mark.parametrize("given", ["German", "ger", "xx", "", "../en", 7])
def test_an_unknown_language_is_refused(given):
    with pytest.raises(SettingsError, match=r"speller\.language"):
        language_of({"speller": {"language": given}})


def test_the_default_keypad_is_in_the_language():
    table = {"targets": [{"hz": 8, "action": "keypad"}], "speller": {"language": "fr"}}
    assert [key.say for key in SpellerSettings(table).keypad.keys][:3] == ["Oui", "Non", "J'ai mal"]


def test_a_box_with_no_speller_reads_no_language_file_or_library():
    script = """if True:
        import sys
        opened = []
        sys.addaudithook(lambda event, arguments: event == "open" and opened.append(str(arguments[0])))
        from gazebox.speller.settings import SpellerSettings
        SpellerSettings({"speller": {"language": "de"}})
        print([name for name in opened if name.endswith((".toml", ".gz")) or "wordfreq" in name])
    """
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"
