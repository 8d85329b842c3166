"""A carer's question on real EEG, in closed loop on the real box: python -m benchmarks.asking FOLDER.

Each look that the box starts is given another of the person's real looks at the wanted lamp, and the time
between is filled with their rests. Each lamp takes each meaning in turn. Someone who looks at nothing is the
rests alone, in which all three lamps flickered. With --eyes it is the recordings of open and closed eyes.
"""

import argparse
import json
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

import numpy as np

from fitting import spread
from gazebox.core import RATE, Box, Profile, Settings
from gazebox.core.common.time import HOP
from gazebox_host.cli import app
from gazebox_host.recordings import open_recording

_LOOK, _LEAD_S, _EVERY_S = 6 * RATE, 12, 45
_GROUPS = {"calibrated": "truth.json", "electrodes": "truth-wider.json"}


def calibrated(home: Path, *options: str) -> Profile | None:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "profile.json")
        app(["calibrate", str(home / "calibration.edf"), "-o", str(path), *options], standalone_mode=False)
        return Profile.loads(path.read_text()) if path.exists() else None


def samples_of(path: Path, profile: Profile) -> np.ndarray:
    several = {"channels": ",".join(profile.electrodes)} if profile.electrodes else {}
    return np.concatenate(list(open_recording(path, **several).box_samples()))


def hops_of(eeg: np.ndarray, start: int) -> Iterator[np.ndarray]:
    """For ever, so it wraps round."""
    while True:
        yield eeg.take(np.arange(start, start + HOP), axis=0, mode="wrap")
        start += HOP


def ask(
    box: Box, between: Iterator[np.ndarray], looks: Iterator[np.ndarray] | None
) -> tuple[str, float, bool]:
    """The answer, the seconds that it took, and whether the box started any flicker or scan by itself."""
    for _ in range(_LEAD_S * RATE // HOP):
        box.feed(next(between))
    box.stop("a question is coming")
    box.acknowledge()
    if box.state == "fault":
        return "bad_signal", 0.0, False
    began, source, started = box.ask()[0]["t"], between, False
    while True:
        for event in box.feed(next(source)):
            started = started or (event["event"] == "wake" and event["by"] == "cue")
            if event["event"] == "lamps" and looks:
                source = hops_of(next(looks), 0) if event["hz"] else between
            elif event["event"] == "answer":
                return event["answer"], event["t"] - began, started


def one_person(home: Path, truth: dict, profile: Profile) -> tuple[Counter, Counter, list[float]]:
    test, targets = truth["tests"][0], truth["targets"]
    eeg = samples_of(home / test["file"], profile)
    trials = {
        hz: [eeg[round(at * RATE) :][:_LOOK] for at, looked in test["trials"] if looked == hz]
        for hz in (*targets, None)
    }
    rests = np.concatenate(trials[None])
    answered, idle, seconds = Counter(), Counter(), []
    for call in targets:
        table = [{"hz": hz, "action": "call" if hz == call else "toggle"} for hz in targets]
        meanings = dict(zip(("yes", "no"), (hz for hz in targets if hz != call), strict=True))
        for first in range(len(trials[None])):
            for wanted, hz in (*meanings.items(), (None, None)):
                looks = cycle(trials[hz][first:] + trials[hz][:first]) if wanted else None
                box = Box(Settings({"targets": table}), profile)
                answer, took, _ = ask(box, hops_of(rests, first * _LOOK), looks)
                kind = "right" if answer == wanted else "wrong" if answer in meanings else answer
                (answered if wanted else idle)[kind] += 1
                seconds += [took] * (kind == "right")
    return answered, idle, seconds


def shares(people: list[Counter], *always: str) -> str:
    kinds = dict.fromkeys([*always, *sum(people, Counter())])
    return "; ".join(
        f"{kind} {spread.counted([(own[kind], own.total()) for own in people])}" for kind in kinds
    )


def by_looking(folder: Path, group: str) -> None:
    people = []
    for truth in json.loads((folder / _GROUPS[group]).read_text()):
        if truth["group"] == group:
            home, several = folder / truth["person"], ["--channels", "all"] if group == "electrodes" else []
            profile = calibrated(home, "--targets", ",".join(map(str, truth["targets"])), *several)
            own = one_person(home, truth, profile) if profile else (Counter(declined=48), Counter(), [])
            print(f"> {truth['person']}: {dict(own[0])}; at nothing {dict(own[1])}", flush=True)
            people.append(own)
    answered, idle, seconds = zip(*people)
    print(f"> {group}: answers {shares(answered, 'right', 'wrong')}")
    print(f"> {group}: a right one takes {spread.written(spread.median(seconds))} s")
    print(f"> {group}: looking at nothing {shares(idle)}")


def doing_nothing(folder: Path) -> None:
    found: dict[str, dict[str, Counter]] = defaultdict(lambda: defaultdict(Counter))
    for truth in json.loads((folder / "truth.json").read_text()):
        profile = truth["group"] == "gate" and calibrated(folder / truth["person"])
        for eyes in ("open", "closed") if profile else ():
            eeg = samples_of(folder / truth["person"] / f"{eyes}.edf", profile)
            for start in range(0, len(eeg) - _EVERY_S * RATE, _EVERY_S * RATE):
                for way in ("look", "scan"):
                    answer, _, started = ask(
                        Box(Settings({"box": {"choose": way}}), profile), hops_of(eeg, start), None
                    )
                    found[f"{way}, eyes {eyes}, answers"][truth["person"]][answer] += 1
                    found[f"{way}, eyes {eyes}, started"][truth["person"]][started] += 1
                    given = answer in ("yes", "no", "called")
                    found[f"{way}, an answer or a call"][truth["person"]][given] += 1
    for name, people in found.items():
        print(f"> {name}: {shares(list(people.values()))}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--group", choices=_GROUPS, default="calibrated")
    parser.add_argument("--eyes", action="store_true")
    arguments = parser.parse_args()
    if arguments.eyes:
        doing_nothing(arguments.folder)
    else:
        by_looking(arguments.folder, arguments.group)


if __name__ == "__main__":
    main()
