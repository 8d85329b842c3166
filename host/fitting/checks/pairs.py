"""Shows whether the pair that a calibration names does better than Oz on a recording that it never saw.

python -m fitting.checks.pairs FOLDER_WITH_TRUTH_WIDER_JSON

The pair and the default electrode are each read as `--channel` would, calibrated, and put to the test file.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np

from gazebox.core import Box, Settings
from gazebox.core.common.compat import Array, Json
from gazebox.core.waking.gate import Gate
from gazebox_host import best_pair, labels, playback
from gazebox_host.recordings import open_recording

_GROUPS = ("electrodes", "phase-electrodes")


def advised(home: Path, settings: Settings) -> tuple[best_pair.Advice | None, float]:
    """With the seconds of CPU that the advice took."""
    recording, lamps = open_recording(home / "calibration.edf", channels="all"), settings.frequencies
    found = labels.stretches(recording)
    report, _ = playback.train(settings, recording.box_samples(), found, lamps, recording.electrodes)
    start = time.process_time()
    return best_pair.find(recording, found, settings, lamps, report), time.process_time() - start


def tested(home: Path, truth: Json, settings: Settings, channel: str) -> Array:
    """Right and wrong picks, looks, picks at rest, and rests. A failed calibration picks nothing."""
    taught, [test] = open_recording(home / "calibration.edf", channel=channel), truth["tests"]
    _, profile = playback.train(settings, taught.box_samples(), labels.stretches(taught))
    samples = open_recording(home / test["file"], channel=channel).box_samples()
    events = playback.replay(Box(settings, profile, cued=True), samples, [cue for cue, _ in test["trials"]])
    picks = [(event["t"], event["hz"]) for event in events if profile and event["event"] == "select"]
    counts, window_s = np.zeros(5, int), truth.get("window_s", Gate.choose_s)
    for cue, hz in test["trials"]:
        pick = next((picked for when, picked in picks if cue < when <= cue + window_s + 0.05), None)
        counts += [pick == hz, pick not in (None, hz), 1, 0, 0] if hz else [0, 0, 0, pick is not None, 1]
    return counts


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    corpus, rows, slowest, others = Path(sys.argv[1]), [], 0.0, 0
    for truth in json.loads((corpus / "truth-wider.json").read_text()):
        if truth["group"] not in _GROUPS:
            continue
        home, settings = (
            corpus / truth["person"],
            Settings({"targets": [{"hz": hz} for hz in truth["targets"]]}),
        )
        advice, seconds = advised(home, settings)
        slowest = max(slowest, seconds)
        if not (advice and advice.pair and advice.looking):
            others += 1
            continue
        before, after = (
            tested(home, truth, settings, pair.channel) for pair in (advice.default, advice.pair)
        )
        gain, (low, likely, high) = (after[0] - before[0]) / after[2], advice.looking
        print(
            f"{truth['person']:11} {advice.pair.channel:8} said {low:+.0%} to {high:+.0%}, gave {gain:+.0%}"
        )
        rows.append((before, after, likely, gain, gain > 0, gain < low, gain > high))
    before, after, likely, gain, better, under, over = (np.sum(column, axis=0) for column in zip(*rows))
    print(f"a pair was named in {len(rows)} of {len(rows) + others}, and did better in {better}")
    for name, (right, wrong, looks, rest_picks, rests) in (("default", before), ("pair", after)):
        print(
            f"{name}: {right} right and {wrong} wrong of {looks} looks; {rest_picks} of {rests} rests picked"
        )
    print(f"mean gain: said {likely / len(rows):+.0%}, gave {gain / len(rows):+.0%}")
    print(f"under the range in {under}, over it in {over}; at most {slowest:.2f} s of CPU")


if __name__ == "__main__":
    main()
