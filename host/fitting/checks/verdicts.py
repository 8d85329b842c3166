"""Shows whether a calibration's verdict predicts the person's later score.

python -m fitting.checks.verdicts FOLDER_WITH_TRUTH_JSON

Each person with two sessions of looks is calibrated on one and tested on the other, both ways round.

Those sessions have eight looks at each lamp, and the box's own has three, so its verdict is rougher.
"""

import json
import sys
from pathlib import Path

import numpy as np

from gazebox.core import Box, Settings
from gazebox.core.common.compat import Json
from gazebox.core.common.learning import REST
from gazebox.core.waking.gate import Gate
from gazebox_host import labels, playback
from gazebox_host.labels import Stretch
from gazebox_host.recordings import Recording, open_recording

Session = tuple[Recording, list[Stretch]]


def sessions(home: Path, test: Json) -> tuple[Session, Session]:
    first = open_recording(home / "calibration.edf")
    answers = [
        Stretch(cue, cue + Gate.choose_s, labels.LOOK if hz else REST, hz) for cue, hz in test["trials"]
    ]
    return (first, labels.stretches(first)), (open_recording(home / test["file"]), answers)


def promised_and_kept(
    settings: Settings, taught: Session, tested: Session
) -> tuple[str, float | None, float]:
    report, profile = playback.train(settings, taught[0].box_samples(), taught[1])
    recording, trials = tested
    events = playback.replay(
        Box(settings, profile, cued=True), recording.box_samples(), [t.start for t in trials]
    )
    picks = [(event["t"], event["hz"]) for event in events if event["event"] == "select"]
    hits = [any(t.start < when <= t.end + 0.05 and hz == t.hz for when, hz in picks) for t in trials if t.hz]
    return report["looking"], report["hit_rate"], float(np.mean(hits))


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    corpus, rows = Path(sys.argv[1]), []
    for truth in json.loads((corpus / "truth.json").read_text()):
        if truth["group"] == "calibrated":
            settings = Settings({"targets": [{"hz": hz} for hz in truth["targets"]]})
            one, other = sessions(corpus / truth["person"], truth["tests"][0])
            rows += [promised_and_kept(settings, one, other), promised_and_kept(settings, other, one)]
    for verdict in sorted({row[0] for row in rows}):
        later = [row[2] for row in rows if row[0] == verdict]
        print(f"{verdict}: {len(later)} calibrations; later {min(later):.0%} to {max(later):.0%} right")
    promised, kept = np.array([row[1:] for row in rows]).T
    print(f"expected against later hit rate: correlation {np.corrcoef(promised, kept)[0, 1]:.2f}, ", end="")
    print(f"mean error {np.mean(abs(promised - kept)):.0%}, bias {np.mean(promised - kept):+.0%}")


if __name__ == "__main__":
    main()
