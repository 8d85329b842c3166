"""How often the default detector picks each frequency unasked, and how often when it is looked at.

python -m fitting.checks.frequencies FOLDER_WITH_TRUTH_JSON [HZ,HZ,HZ,HZ ...]

False wakes come with alpha, so the idle recordings with open and closed eyes matter most. A lamp does worst
there when it or its second harmonic lies in the alpha band. Spindles raise 13 and 13.6 Hz in sleep, which is
why a new box gives the call 14.2 Hz. The looks come from different people at each frequency, and are too few
to rank the frequencies by their response.
"""

import json
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from gazebox.core.choosing import detector_class
from gazebox.core.common.time import HOP_S, hops
from gazebox.core.waking.gate import Gate
from gazebox_host import playback
from gazebox_host.recordings import open_recording

_SETS = ("6,7,8,13", "5.4,7.4,11,14.2", "6.6,9,12.4,13.6", "5,10,12,14.6")
_EVERY_S = {"gate": 8, "night": 16, "day": 32}  # about as many looks from each
Lamps = Sequence[float]


def picks(path: Path, sets: Sequence[Lamps], cues: Sequence[float], look_s: float) -> list[tuple[int, float]]:
    """Each pick as the number of its cue and its frequency, with no profile."""
    detectors = [detector_class("sequential")(lamps, None, "normal") for lamps in sets]
    starts = {int(cue / HOP_S): number for number, cue in enumerate(cues)}
    found, number, ends = [], 0, [0] * len(sets)
    for hop, (_, signal) in enumerate(playback.labelled(open_recording(path).box_samples(), [])):
        for which, detector in enumerate(detectors):
            if hop in starts:
                number, ends[which] = starts[hop], hop + hops(look_s)
                detector.start()
            if hop >= ends[which]:
                detector.watch(signal)
            elif (pick := detector.step(signal)) is not None:
                found.append((number, sets[which][pick]))
                ends[which] = 0
    return found


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    sets = [[float(hz) for hz in text.split(",")] for text in sys.argv[2:] or _SETS]
    looks: Counter[tuple[str, float]] = Counter()
    picked: Counter[tuple[str, float]] = Counter()
    for truth in (t for path in folder.glob("truth*.json") for t in json.loads(path.read_text())):
        home, group = folder / truth["person"], truth["group"]
        if group in _EVERY_S:
            for name in [run["file"] for run in truth.get("idle", [])] or ["open.edf", "closed.edf"]:
                cues = range(10, int(open_recording(home / name).seconds) - 6, _EVERY_S[group])
                kind = name.removesuffix(".edf") if group == "gate" else group
                looks.update({(kind, hz): len(cues) for lamps in sets for hz in lamps})
                picked.update((kind, hz) for _, hz in picks(home / name, sets, cues, Gate.choose_s))
        elif group in ("uncalibrated", "calibrated", "phase"):
            kind, look_s = "looked at, " + home.name.split("-")[0], truth.get("window_s", Gate.choose_s)
            for test in truth["tests"]:
                cued, wanted = zip(*test["trials"])
                looks.update((kind, hz) for hz in wanted if hz)
                found = picks(home / test["file"], [truth["targets"]], cued, look_s)
                picked.update((kind, hz) for number, hz in found if abs(hz - (wanted[number] or 0)) < 0.01)
    for key, count in sorted(looks.items()):
        print(f"{key[0]}, {key[1]:g} Hz: {picked[key]} of {count}, {picked[key] / count:.1%}")


if __name__ == "__main__":
    main()
