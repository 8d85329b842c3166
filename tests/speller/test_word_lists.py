"""Any other alphabet, from a carer's words."""

import unicodedata

import pytest

from gazebox.core import SettingsError
from gazebox.languages import ENGLISH, Language
from gazebox.speller.writing._word_list import read_word_list
from gazebox.speller.writing.vocabulary import Vocabulary
from support.desk import Desk
from support.room import Room, example
from support.station import Ward

WORDS = {
    "el": "και είναι θέλω νερό πονάω ευχαριστώ μαξιλάρι ζέστη ψωμί φαγητό βοήθεια γιατρός δεξιά κρύο",
    "he": "אני רוצה מים כואב תודה שמיכה רופא חם קר עזרה בבקשה לישון גב",
    "ar": "أنا أريد ماء شكرا طبيب وسادة حار بارد مساعدة نوم ظهر جوعان",
    "hi": "मुझे पानी चाहिए दर्द धन्यवाद डॉक्टर तकिया गर्मी ठंड मदद नींद",
    "pl": "się chcę wody boli dziękuję łóżko gorąco zimno pomóż poduszka proszę",
}
ROWS = [("και", 12000), ("νερό", 3400), ("Ελένη", 56), ("ψωμί", 7)]


def lines(form, end="\n"):
    return "".join(form.format(word, count, rank) + end for rank, (word, count) in enumerate(ROWS, 1))


def read(folder, data, code="el"):
    (folder / "words.txt").write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_word_list(folder / "words.txt", code)


@pytest.mark.parametrize("code", WORDS)
@pytest.mark.parametrize("from_file", [True, False])
def test_every_word_can_be_spelled_and_is_offered_with_no_other_letters(code, from_file, tmp_path):
    words = WORDS[code].split()
    (tmp_path / "words.txt").write_text("\n".join(words), "utf-8")
    vocabulary = Vocabulary(Language(code), tmp_path / "words.txt" if from_file else None)
    predictor = vocabulary.predictor([] if from_file else words, [], ["hello from before"])
    assert set(predictor.forecast("").symbols) == set("".join(words))
    desk = Desk(predictor=predictor)
    for symbol in " ".join(words[:4]):
        assert desk.spell(symbol) <= 3
    assert desk.draft.text == " ".join(words[:4])
    assert words[4] in Desk(text=words[4][:2], predictor=predictor).labels()


def test_greek_care_words_on_an_english_box_take_the_place_of_its_letters():
    words = WORDS["el"].split()
    predictor = Vocabulary().predictor(words, ENGLISH.phrases)
    assert set(predictor.forecast("").symbols) == set("".join(words)) and predictor.phrases == ENGLISH.phrases
    assert predictor.alphabet.symbols.startswith(" αάβγδεέζ")


def test_a_file_adds_to_a_shipped_language(tmp_path):
    (tmp_path / "words.txt").write_text("Tiddles\nriluzole\nbollocks\nthe\n")
    predictor = Vocabulary(ENGLISH, tmp_path / "words.txt").predictor([], [])
    for text, word in (("tid", "Tiddles"), ("ril", "riluzole"), ("boll", "bollocks"), ("wat", "water")):
        assert word in Desk(text=text, predictor=predictor).labels()


@pytest.mark.parametrize(
    "data",
    [
        lines("{}\t{}", "\r\n").encode("utf-16"),
        lines("{};{}", "\r\n").encode("cp1253"),
        ("word,count\n" + lines('"{}","{:,}"')).encode("utf-8-sig"),
        unicodedata.normalize("NFD", lines("{} {}", "\r")),
        "# mine\n\n" + lines("{1} {0}"),
        lines("{2},{0},{1}.0"),
        "My Greek list\n" + lines("{},{}") + "Σύνολο,15463\n",
    ],
)
def test_a_list_with_counts_reads_alike_however_it_was_saved(data, tmp_path):
    found = read(tmp_path, data)
    assert found.shares == pytest.approx({word.lower(): count / 15463 for word, count in ROWS})
    assert found.written == {"ελένη": "Ελένη"}


@pytest.mark.parametrize("form", ["{}", "{2}. {0}", "{},", "{2},{0}"])
def test_with_no_counts_the_first_word_is_the_likeliest(form, tmp_path):
    shares = read(tmp_path, lines(form)).shares
    assert sorted(shares, key=shares.get, reverse=True) == ["και", "νερό", "ελένη", "ψωμί"]


def test_prose_is_counted_and_an_alphabet_line_gives_the_order(tmp_path):
    found = read(tmp_path, "Alphabet: а б в г ґ д\nДай води. Води, дай води!", "uk")
    assert found.shares == pytest.approx({"дай": 0.4, "води": 0.6}) and not found.written
    symbols = Vocabulary(Language("uk"), tmp_path / "words.txt").predictor([], []).alphabet.symbols
    assert symbols == " абвгґдийо"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("1\n2\n", "no words"),
        (b"PK\x03\x04" + bytes(range(32)) * 9, "not a text file"),
        ("????\n???\nok\n", "save it as UTF-8"),
        ("α\n" * 700_000, "too large"),
        ("\n".join(map(chr, range(0x4E00, 0x4F00))), "one alphabet"),
    ],
    ids=range(5),
)
def test_a_bad_file_is_refused(data, cause, tmp_path):
    with pytest.raises(SettingsError, match=cause):
        read(tmp_path, data)


def test_the_box_finds_the_file_in_its_folder_and_asks_for_words_when_it_has_none(tmp_path):
    settings = example("speller") + 'speech = false\nlanguage = "el"\n'
    with Room(tmp_path, settings) as room:
        assert "add care words" in room.notices["speller-words"]
        room.speller.set_lists(WORDS["el"].split(), ["Πονάω πολύ"], ["Πονάω πολύ"])
        assert not room.notices and room.speller.is_urgent("βοήθεια ΠΟΝΑΩ ΠΟΛΥ")
    with pytest.raises(SettingsError, match=r"words\.txt does not exist"):
        Room(tmp_path, settings + 'word_list = "words.txt"\n')
    read(tmp_path, "ήλιος\n")
    with Room(tmp_path, settings + 'word_list = "words.txt"\n') as room:
        assert "ήλιος" in room.speller.view()["spell"]["completions"]


@pytest.mark.parametrize(("code", "letter"), [("de", "ß"), ("el", "ω")])
def test_a_real_box_goes_on_without_a_file_that_it_cannot_read_and_says_so(code, letter, tmp_path):
    settings = example("speller") + f'speech = false\nlanguage = "{code}"\nword_list = "words.txt"\n'
    ward = Ward(tmp_path, settings, real=True)
    speller = ward.daemon.extensions["speller"]
    speller.set_lists(WORDS["el"].split() if code == "el" else [], ["Maske"], ["Maske"])
    assert speller.view()["spell"] and letter in speller._speller.predictor.alphabet.symbols
    assert speller.is_urgent("Maske") and "words.txt does not exist" in ward.notices()["speller-words"]
    ward.close()
