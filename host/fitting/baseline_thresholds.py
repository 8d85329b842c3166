"""Derives the thresholds of `cca` and `fbcca` from the rests in a corpus.

python -m fitting.baseline_thresholds FOLDER_WITH_TRUTH_JSON

Neither method has a rule for looking at nothing, so each threshold lets through a set share of rests. The
rests are few, and the same that the scoreboard counts, so its stray choices are no independent test. Their
lamps were at 13, 17 and 21 Hz; lower ones sit in stronger background, and are chosen more often at rest.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gazebox.core.choosing import detector_class
from gazebox.core.choosing.windowed import WindowedDetector
from gazebox.core.common.compat import Array
from gazebox.core.common.learning import REST
from gazebox.core.waking.gate import Gate
from gazebox_host import labels, playback
from gazebox_host.recordings import open_recording

REST_PICKS = {"cautious": 0.01, "normal": 0.04, "eager": 0.10}


def rests(corpus: Path) -> Iterator[tuple[Path, list[float], list[float]]]:
    """Each recording that has rests, with its lamps and the seconds at which the rests start."""
    for person in json.loads((corpus / "truth.json").read_text()):
        if person["group"] == "calibrated":
            home, lamps = corpus / person["person"], person["targets"]
            found = labels.stretches(open_recording(home / "calibration.edf"))
            yield home / "calibration.edf", lamps, [s.start for s in found if s.kind == REST]
            for test in person["tests"]:
                yield home / test["file"], lamps, [cue for cue, hz in test["trials"] if not hz]


def highest_scores(name: str, path: Path, lamps: list[float], starts: list[float]) -> list[float]:
    """For each rest, the highest score that any target reached while the box would have been choosing."""
    detector = detector_class(name)(lamps, None, "normal")
    assert isinstance(detector, WindowedDetector)
    highest: list[float] = []

    def note(window: Array) -> None:
        judged = detector.judge(window)
        assert judged
        highest[-1] = max(highest[-1], *judged[0])

    detector.decide = note  # type: ignore[method-assign]
    found = [labels.Stretch(start, start + Gate.choose_s, REST) for start in starts]
    current = None
    for stretch, signal in playback.labelled(open_recording(path).box_samples(), found):
        if stretch and stretch is not current:
            current = stretch
            detector.start()
            highest.append(0.0)
        if stretch:
            detector.step(signal)
    return highest


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for name in ("cca", "fbcca"):
        scores = [score for job in rests(Path(sys.argv[1])) for score in highest_scores(name, *job)]
        levels = {level: round(float(np.quantile(scores, 1 - p)), 3) for level, p in REST_PICKS.items()}
        print(f"{name}, from {len(scores)} rests: {levels}")


if __name__ == "__main__":
    main()
