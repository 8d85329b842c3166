"""Writing in each shipped language, and changing from one to another."""

import functools
import shutil
import unicodedata
from dataclasses import replace

import pytest

from benchmarks.speller import __main__ as benchmark
from gazebox.languages import SHIPPED, Language
from gazebox.speller._care import CareLists
from gazebox.speller.writing.alphabet import Alphabet, words_in
from gazebox.speller.writing.draft import Place
from gazebox.speller.writing.vocabulary import Vocabulary
from support.desk import Desk
from support.needs import ROOT
from support.room import Room, example

LETTERS = {
    "en": "'",
    "es": "áéíñóúü",
    "de": "äöüß-",
    "fr": "àâæçéèêëîïôœùûüÿ'-",
    "pt": "áàâãçéêíóôõú-",
    "ru": "абвгдеёжзийклмнопрстуфхцчшщъыьэюя-",
}
RUDE = {
    "en": "fuck shit bitch",
    "es": "mierda puta joder",
    "de": "scheiße arschloch ficken",
    "fr": "merde putain connard",
    "pt": "merda caralho porra",
    "ru": "блядь сука хуй",
}
NEEDED = {
    "en": "penis urine assistant",
    "es": "orina ano caca",
    "de": "hintern urin marsch",
    "fr": "fesses pipi constipation",
    "pt": "xixi ânus cuidado",
    "ru": "моча трахеи хлеб ссылка",
}

vocabulary = functools.cache(lambda code: Vocabulary(Language(code)))


def predictor(code, words=None):
    return vocabulary(code).predictor(words or Language(code).words, Language(code).phrases)


def desk(code, text=""):
    return Desk(text=text, predictor=predictor(code))


def suggested(made, text, spelled=()):
    return {completion.text.lower() for completion in made.forecast(text, spelled).completions}


def settings(code):
    return example("speller") + f'speech = false\nlanguage = "{code}"\n'


@pytest.mark.parametrize("code", SHIPPED)
def test_the_held_out_sentences_hold_no_phrase(code):
    texts = benchmark.sentences("held-out", code)
    phrases = [" ".join(words_in(phrase)) for phrase in Language(code).phrases if " " in phrase]
    assert not [text for text in texts if any(phrase in text for phrase in phrases)]


def test_russian_the_slowest_takes_few_looks(monkeypatch):
    made = predictor("ru")
    monkeypatch.setattr(benchmark, "_predictor", lambda _: made)
    tally = benchmark.measure(
        "predictive", 6, benchmark.sentences("held-out", "ru"), benchmark.FLAWLESS, "ru"
    )
    assert tally.looks_a_character <= 1.3 and not tally.mishaps["unfinished"]


@pytest.mark.parametrize("code", SHIPPED)
def test_every_letter_is_within_three_looks(code):
    made = predictor(code)
    for letter in LETTERS[code]:
        writing = Desk(predictor=made)
        assert writing.spell(letter) <= 3 and writing.draft.text == letter
    assert ("a" in made.alphabet.symbols) == (code != "ru")


@pytest.mark.parametrize("code", SHIPPED)
def test_offensive_words_wait_to_be_spelled_and_the_bodys_do_not(code):
    made = predictor(code)
    for word in RUDE[code].split():
        assert not any(word in suggested(made, word[:length]) for length in range(len(word) + 1))
    assert all(word in suggested(made, word) for word in NEEDED[code].split())
    word, writing = RUDE[code].split()[0], Desk(predictor=made)
    for symbol in word + " ":
        writing.spell(symbol)
    writing.command("Clear")
    assert word in suggested(made, word[:2], writing.draft.spelled)
    assert word in suggested(predictor(code, [word]), word[:2])


def test_a_spelled_offensive_word_reaches_a_key():
    writing = desk("en", "oh shi")
    assert "shit" not in writing.labels()
    writing.spell("t")
    writing.command("Speak")
    writing.draft.move(Place("shi"))
    assert "shit" in writing.labels()


def test_ranges_read_as_a_speaker_expects():
    french, russian, spanish = (predictor(code).alphabet for code in ("fr", "ru", "es"))
    assert french.label("aàâæbcçdeéèêë") == "a–e" and french.label("éèêëfgh") == "é–h"
    assert not french.may_part("è", "ê") and french.may_part("e", "é")
    assert russian.label("деёжз") == "д–з" and spanish.label("mnñ") == "m n ñ"
    assert Alphabet([], "zżźłląam").symbols == "aąlłmzźż"


@pytest.mark.parametrize(
    ("code", "text", "word"),
    [
        ("de", "stra", "Straße"),
        ("de", "drau", "draußen"),
        ("de", "wohnu", "Wohnung"),
        ("fr", "oui c'", "c'est"),
        ("fr", "l'ordi", "l'ordinateur"),
        ("fr", "peut", "peut-être"),
        ("pt", "mostra-m", "mostra-me"),
        ("es", "¿quier", "quiere"),
        ("ru", "что-", "что-то"),
    ],
)
def test_words_are_offered_as_they_are_written(code, text, word):
    assert word in desk(code, text).labels()


@pytest.mark.parametrize(
    ("code", "text", "sign", "written"),
    [
        ("es", "hola ", "¿", "hola ¿"),
        ("fr", "quoi ", "?", "quoi ? "),
        ("de", "mein hund", ".", "mein Hund. "),
    ],
)
def test_signs_and_capitals(code, text, sign, written):
    writing = desk(code, text)
    writing.command("123 . ?")
    writing.spell(sign)
    assert writing.draft.text == written


@pytest.mark.parametrize(
    ("code", "text", "urgent"),
    [
        ("es", "¡necesito aspiracion!", True),
        ("es", "ya no tengo dolor", False),
        ("es", "no, tengo dolor", True),
        ("es", "no no puedo respirar", True),
        ("pt", "não estou com dor", False),
        ("fr", "j'ai mal dormi", False),
        ("fr", "j'ai mal au dos", True),
        ("de", "hilfe ich krieg keine luft", True),
        ("fr", unicodedata.normalize("NFD", "Je m’étouffe"), True),
        ("fr", "j'ai malheureusement oublié", False),
        ("pt", "tô com dor", True),
        ("ru", "я не могу дышать", True),
        ("ru", "мне не очень больно", False),
        ("ru", "помогите задыхаюсь", True),
        ("ru", "я не задыхаюсь", False),
        ("fr", "aidez-moi j'étouffe", True),
        ("en", "can't breathe", True),
        ("en", "help me please, choking!", True),
        ("en", "please", False),
        ("en", "help me with the crossword", False),
        ("de", "Hilfe", True),
        ("de", "ich habe keine Atemnot", False),
        ("es", "ayuda por favor", True),
        ("pt", "estou sem ar", True),
        ("pt", "não estou com falta de ar", False),
    ],
)
def test_spelled_urgent_phrases_ring(code, text, urgent):
    assert CareLists.shipped(Language(code)).is_urgent(text) is urgent


def test_a_cry_yields_to_the_carers_marks_and_stays_in_its_language():
    lists = CareLists.checked([], ["I need suction", "Pain", "Help me turn over"], [])
    texts = ["suction", "need suction", "pain", "help me", "choking"]
    assert list(filter(lists.is_urgent, texts)) == ["help me", "choking"]
    french = replace(CareLists.shipped(Language("fr")), earlier=[CareLists()])
    assert CareLists().is_urgent("pain") and not french.is_urgent("pain")


def test_a_change_of_language_keeps_each_ones_lists_the_text_and_what_rings(tmp_path):
    with Room(tmp_path, settings("en")) as room:
        room.speller.set_lists(["tea"], ["My mask has slipped"], ["My mask has slipped"])
        room.speller._draft.remember(["shit"])
        room.speller._draft.move(Place("some tea "))
        room.turn()
    with Room(tmp_path, settings("de-AT")) as room:
        assert "Wasser" in room.speller.lists()["words"] and "tea" not in room.speller.lists()["words"]
        assert room.speller.view()["text"] == "some tea " and not room.notices
        assert room.speller.is_urgent("My mask has slipped") and room.speller.is_urgent("I am choking")
        room.speller.set_screen_ready(True)
        room.enter("spell")
        for label in ("Menü", "Sätze", "Ich habe Schmerzen"):
            room.look(label)
        assert room.board.ring == "call" and room.box.status()["call_texts"] == ["Ich habe Schmerzen"]
        room.speller.set_lists(["Tee"], ["Maske verrutscht"], ["Maske verrutscht"])
    with Room(tmp_path, settings("en")) as room:
        assert room.speller.lists() == {"words": ["tea"], "phrases": ["My mask has slipped"]}
        assert room.speller.is_urgent("Maske verrutscht") and room.speller._draft.spelled == ("shit",)


def test_what_the_first_release_stored_in_several_languages_opens_whole(tmp_path):
    stored = ROOT / "tests/formats/v1/mixed-languages"
    shutil.copytree(stored / "values", tmp_path / "values")
    with Room(tmp_path, (stored / "settings.toml").read_text()) as room:
        assert room.speller.lists() == {
            "words": ["вода", "Straße", "don't"],
            "phrases": ["Мне больно", "I am in pain", "¿Qué hora es?"],
        }
        view = room.speller.view()
        assert (view["text"], view["spoken"], room.notices) == ("вода ", "this shit hurts", {})
        assert room.speller._settings.voice == "ru" and room.speller.marks()["urgent"] == ["I am in pain"]
        made = room.speller._speller.predictor
        assert "shit" in suggested(made, "sh") and "вода" in suggested(made, "в")
