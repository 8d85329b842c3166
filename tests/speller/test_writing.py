"""The menus alone, with picks in place of EEG."""

import string

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.speller import __main__ as benchmark
from gazebox.core import GazeboxError, SettingsError
from gazebox.speller._care import CareLists
from gazebox.speller.settings import SpellerSettings
from gazebox.speller.writing.draft import LONGEST_TEXT
from support.desk import Desk
from support.journeys import only


def test_six_targets_beat_the_paper_on_sentences_that_are_not_phrases():
    texts = benchmark.sentences("held-out")
    assert not {phrase.lower() for phrase in CareLists().phrases} & set(texts)
    assert benchmark.measure("ansari", 6, texts, benchmark.FLAWLESS).looks_a_character == 2
    assert benchmark.measure("predictive", 6, texts, benchmark.FLAWLESS).looks_a_character <= 0.65 * 2
    tally = benchmark.measure("predictive", 6, texts, benchmark.PAPER)
    assert tally.rate(settling=False) >= 20 and not tally.mishaps["unfinished"]


@pytest.mark.parametrize(("targets", "most"), [(4, 4), (5, 3), (6, 3), (9, 3)])
@pytest.mark.parametrize("text", ["", "th", "I am q", "xqz"])
def test_every_letter_is_a_few_looks_away_however_unlikely(targets, most, text):
    for letter in string.ascii_lowercase + "'":
        desk = Desk(targets, text)
        assert desk.spell(letter) <= most and desk.draft.text == text + letter


@given(st.integers(4, 9), st.lists(st.integers(0, 8), max_size=60))
def test_after_any_picks_the_call_is_near_and_no_target_is_starved(targets, picks):
    desk = Desk(targets)
    for index in picks:
        desk.pick(index % targets)
        prior = desk.menu.prior()
        if desk.menu.confirming is not None:  # a second look gets no help
            assert prior is None
            continue
        assert len(prior) == targets and sum(prior) == pytest.approx(1) and min(prior) > 0.2 / targets
    desk.outbox.take()
    looks = 1
    while "call" not in desk.labels() or desk.menu.view()["page"] != "commands":
        desk.pick(targets - 1)
        looks += 1
        assert looks <= (5 if targets == 4 else 4)
    assert desk.pick(1) is None or desk.pick(1) is None
    assert only("switch", desk.outbox.take())[0]["action"] == "call"


def test_one_stray_pick_does_not_call():
    desk = Desk()
    desk.command("call", "Delete")
    desk.command("call")
    desk.menu.missed(None)
    assert not only("switch", desk.outbox.take()) and desk.menu.view()["confirming"] == 1
    desk.command("call")
    assert only("switch", desk.outbox.take())


def test_a_wrong_group_is_one_look_back_and_the_runner_up_is_then_favoured():
    desk = Desk()
    before, sure = desk.labels(), Desk()
    desk.pick(0, [0.6, 0.02, 0.32, 0.02, 0.02, 0.02])
    sure.pick(0)
    assert desk.labels()[5] == "Back" and desk.menu.prior()[5] > 2 * sure.menu.prior()[5]
    desk.pick(5)
    prior = desk.menu.prior()
    assert desk.labels() == before and prior.index(max(prior)) == 2


def test_likely_letters_get_a_higher_prior():
    desk = Desk(text="xq")
    desk.pick(0)
    weights, prior = [choice.weight for choice in desk.menu.choices()], desk.menu.prior()
    assert prior.index(max(prior)) == weights.index(max(weights)) and max(prior) > 1.3 * min(prior)


def test_a_look_that_ran_out_of_time_helps_the_next_but_never_toward_a_call():
    desk, nearly = Desk(), [0.02, 0.9, 0.02, 0.02, 0.02, 0.02]
    before = desk.menu.prior()[1]
    desk.menu.missed(nearly)
    assert desk.menu.prior()[1] > 2 * before
    desk.command("Menu")
    before = desk.menu.prior()
    desk.menu.missed(nearly)
    assert desk.menu.prior() == before


@pytest.mark.parametrize("command", ["Clear", "Speak", "Delete word"])
def test_what_removes_text_can_be_undone(command):
    desk = Desk(text="open the door")
    desk.command(command)
    assert desk.draft.text == ("open the " if command == "Delete word" else "")
    desk.command("Undo")
    assert desk.draft.text == "open the door" and not desk.draft.said


def test_text_from_an_earlier_run_is_deleted_a_symbol_at_a_time():
    desk = Desk(text="hi")
    assert desk.command("Delete") == 2 and desk.draft.text == "h"
    desk.command("Delete", "Delete")
    assert desk.draft.text == ""


def test_speak_repeats_and_a_phrase_leaves_the_text_alone():
    desk = Desk(text="hello ")
    desk.command("Speak", "Speak")
    desk.spell("a")
    desk.command("Phrases", "Thank you")
    assert desk.said() == ["hello", "hello", "Thank you"] and desk.draft.text == "a"


@pytest.mark.parametrize("targets", [4, 6])
def test_digits_and_stops(targets):
    desk = Desk(targets, "at ")
    for sign in "7?":
        desk.command("123 . ?")
        desk.spell(sign)
    assert desk.draft.text == "at 7? "


def test_care_words_phrases_and_earlier_messages_are_offered():
    lists = CareLists.checked(["Zoë"], ["Ring my sister’s house"])
    desk = Desk(text="zo", lists=lists)
    assert "Zoë" in desk.labels()
    desk.spell("ë")
    desk = Desk(text="ring ", lists=lists)
    desk.command("my sister's house")
    assert desk.draft.text == "ring my sister's house "
    assert "biscuit" not in Desk(text="feed b").labels()
    assert "biscuit" in Desk(text="feed b", said=["feed biscuit"]).labels()


def test_a_full_text_refuses_more_with_a_tone():
    desk = Desk(text="a" * LONGEST_TEXT)
    desk.spell("b")
    assert len(desk.draft.text) == LONGEST_TEXT and desk.outbox.take()[-1]["name"] == "failed"
    desk.command("Speak")
    assert desk.draft.text == ""


@pytest.mark.parametrize(
    ("words", "phrases", "cause"),
    [
        ("water", [], "not a list"),
        (["two words"], [], "move it to the phrases"),
        ([], ["x" * 121], "up to 120"),
        ([], ["a\x01b"], "plain text"),
        ([], [str(n) for n in range(101)], "more than 100"),
    ],
)
def test_bad_lists_are_refused(words, phrases, cause):
    with pytest.raises(GazeboxError, match=cause):
        CareLists.checked(words, phrases)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"speller": {"hz": [7, 9, 11]}}, "speller.hz"),
        ({"speller": {"hz": [7, 7.1, 9, 11]}}, "0.2 Hz apart"),
        ({"speller": {"hz": [7, 9, 11, "13"]}}, "numbers"),
        ({"speller": {"layout": "ansari", "flicker": "lamps"}}, "six"),
        ({"speller": {"flicker": "lamps", "hz": list(range(7, 14))}}, "pins.lamps has 6"),
        ({"speller": {"voice": "--help"}}, "speller.voice"),
        ({"speller": {"setle_s": 2}}, "setle_s"),
        ({"keypad": {"keys": [{"say": "Yes"}, {"say": "No"}]}}, "cannot call the carer"),
        ({"keypad": {"keys": [{"target": "call"}, {"target": "oven"}]}}, "keypad.keys.2.target"),
        ({"keypad": {"keys": [{"target": "call"}, {}]}}, "keypad.keys.2.say"),
        ({"keypad": {"hz": [7, 9]}}, "one for each key"),
    ],
)
def test_bad_settings_are_refused_by_name(table, cause):
    with pytest.raises(SettingsError, match=cause):
        SpellerSettings(table)


def test_the_default_keypad_has_nine_keys_whatever_the_targets():
    keys = SpellerSettings({"targets": [{"hz": 8, "action": "keypad"}]}).keypad.keys
    assert len(keys) == 9
