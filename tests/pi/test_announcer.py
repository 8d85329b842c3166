"""Each offer is spoken, or else counted in tones."""

from gazebox.pi._announcer import Announcer
from support.daemon import wait_until


def announcer(command):
    heard = []
    return Announcer(command, lambda turn, name: heard.append(turn), lambda: heard.append("pip")), heard


def test_working_speech_says_the_name_beside_one_pip(tmp_path):
    said = tmp_path / "said"
    voice, heard = announcer(["tee", str(said)])
    voice.offer(2, "lamp")
    wait_until(lambda: said.exists() and said.read_text() == "lamp\n")
    voice.poll()
    assert heard == ["pip"] and voice.problem is None
    voice.close()


def test_missing_speech_gives_tones_and_says_why_and_unwanted_speech_only_tones():
    for command, problem in ((["no-such-program"], "no-such-program is missing"), (None, "")):
        voice, heard = announcer(command)
        voice.offer(2, "lamp")
        assert heard == [2] and (voice.problem or "").partition(",")[0] == problem
        voice.close()


def test_speech_that_fails_gives_tones_within_the_same_offer_and_in_the_next():
    voice, heard = announcer(["false"])
    voice.offer(0, "call")
    wait_until(lambda: voice.problem)
    voice.poll()
    voice.offer(1, "fan")
    voice.poll()
    assert heard == ["pip", 0, 1]
    voice.close()


def test_speech_that_hangs_is_cut_short_and_tones_take_over():
    voice, heard = announcer(["sleep", "600"])
    voice.offer(0, "call")
    wait_until(lambda: voice._speech.speaking)
    voice.offer(1, "fan")
    assert heard == ["pip", 1] and "does not end" in voice.problem
    voice.close()


def test_a_prompt_is_spoken_with_no_pip_and_may_be_cut_short_by_an_offer(tmp_path):
    said = tmp_path / "said"
    voice, heard = announcer(["sh", "-c", f"cat >> {said}; exec sleep 600"])
    voice.say("Are you cold?")
    wait_until(lambda: said.exists() and said.read_text() == "Are you cold?\n" and voice._speech.speaking)
    voice.offer(0, "call")
    assert heard == ["pip"] and voice.problem is None
    voice.close()


def test_an_offer_is_spoken_at_the_volume(tmp_path):
    said = tmp_path / "said"
    voice, _ = announcer(["sh", "-c", f'echo "$@" > {said}', "speak"])
    voice.volume = 0.4
    voice.offer(0, "call")
    wait_until(lambda: said.exists() and said.read_text() == "-a 40\n")
    voice.close()
