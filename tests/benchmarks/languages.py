"""For each language: looks a character, the time to lay out a page, and the daemon's start and memory.

    make bench-languages ARGS='[--half held-out] [de fr]'

Needs Linux. Exits 1 past 1.3 looks a character, 50 ms for a page, or 120 MB.
"""

import argparse
import gc
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from fitting import spread
from gazebox.core import Settings
from gazebox.core.acting.appliances import Appliances
from gazebox.core.events import Outbox
from gazebox.languages import SHIPPED, Language
from gazebox.speller.settings import PREDICTIVE, SpellerSettings
from gazebox.speller.writing.draft import Draft
from gazebox.speller.writing.speller import Speller
from gazebox.speller.writing.vocabulary import Vocabulary

from .daemon import cpu_s, megabytes
from .speller.__main__ import FLAWLESS, _predictor, measure, sentences
from .speller.writer import Writer

MOST_LOOKS, MOST_MS, MOST_MB = 1.3, 50, 120

_SETTINGS = """
targets = [{{ hz = 7, action = "spell" }}, {{ hz = 8, action = "keypad" }}, {{ hz = 13, action = "call" }}]
[speller]
language = "{code}"
"""
_RUNNING_S = 3


def page_times_ms(code: str, texts: list[str]) -> list[float]:
    """CPU from each pick to the next page and its prior. After Speak, that takes in learning the message."""
    language, times = Language(code), []
    vocabulary, draft, outbox = Vocabulary(language), Draft(), Outbox()
    menu = Speller(SpellerSettings({}).spell, draft, vocabulary.predictor(language.words, language.phrases))
    menu.attach(outbox, Appliances(Settings().targets, outbox, {}))
    for count, text in enumerate(texts, 1):
        writer = Writer(text)
        while len(draft.said) < count:
            index = writer.aim(draft.text, menu.view())
            began = time.thread_time()
            menu.picked(index, [1 / 6] * 6)
            if len(draft.said) == count:
                menu.predictor = vocabulary.predictor(language.words, language.phrases, draft.said)
            menu.view()
            menu.prior()
            times.append(1000 * (time.thread_time() - began))
    return times


def daemon_needs(code: str) -> tuple[float, float, float]:
    """Seconds of CPU to start, and megabytes then and at the peak, with the page's server running."""
    with tempfile.TemporaryDirectory() as state:
        Path(state, "settings.toml").write_text(_SETTINGS.format(code=code))
        command = [Path(sys.executable).with_name("gazeboxd"), "--simulate", "--state", state, "--http", "0"]
        with subprocess.Popen(command, stderr=subprocess.PIPE) as daemon:
            try:
                if not any(b"running" in line for line in daemon.stderr):
                    sys.exit(f"gazeboxd did not start in the language {code}")
                start_s = cpu_s(daemon.pid)
                time.sleep(_RUNNING_S)
                return start_s, megabytes(daemon.pid, "VmRSS"), megabytes(daemon.pid, "VmHWM")
            finally:
                daemon.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("codes", nargs="*", default=SHIPPED)
    parser.add_argument("--half", choices=("tuning", "held-out"), default="held-out")
    arguments, within = parser.parse_args(), True
    for code in arguments.codes:
        texts = sentences(arguments.half, code)
        tallies = [measure(PREDICTIVE, 6, [text], FLAWLESS, code) for text in texts]
        looks = spread.ratio([(tally.looks, tally.characters) for tally in tallies])
        _predictor.cache_clear()  # it keeps every forecast, which no box has to collect
        gc.collect()
        times = page_times_ms(code, texts)
        start_s, resident, peak = daemon_needs(code)
        print(
            f"{code}: {spread.written(looks, 2)} looks a character on {sum(map(len, texts))} characters; "
            f"a page in {statistics.median(times):.1f} ms, at most {max(times):.1f}; "
            f"start {start_s:.1f} s of CPU; {resident:.0f} MB, peak {peak:.0f}"
        )
        within = within and looks[0] <= MOST_LOOKS and max(times) <= MOST_MS and peak < MOST_MB
    sys.exit(not within)


if __name__ == "__main__":
    main()
