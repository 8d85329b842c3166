"""Measures getting out of rest, in closed loop on the real box: python -m fitting.checks.rest FOLDER.

Each person's own open and closed EEG is spliced, as someone would give it who closes their eyes for about
five seconds, opens them for about five, and goes on until the box answers. With --idle it counts instead how
often the recordings of doing nothing end a rest unasked.
"""

import argparse
import json
from pathlib import Path
from unittest.mock import patch

import numpy as np

from gazebox.core import RATE, Box, Settings
from gazebox.core.common.compat import Array
from gazebox.core.common.time import HOP
from gazebox_host.recordings import open_recording

from ..fit_scan import Person, read_people

_LEAD_S, _LIMIT_S = 15, 60
_CLOSED_S, _OPEN_S = (4.0, 6.0), (4.0, 6.0)
_FADE = RATE // 10
_SERVED = 0.7


def spliced(
    person: Person, closures: list[tuple[float, float]], end_s: float, rng: np.random.Generator
) -> Array:
    count = round(end_s * RATE)
    shut = np.zeros(count)
    for start, end in closures:
        shut[round(start * RATE) : round(end * RATE)] = 1
    shares = np.clip(np.convolve(shut, np.ones(_FADE) / _FADE)[:count], 0, 1)
    opened, closed = (
        eeg.take(np.arange(count) + rng.integers(len(eeg)), mode="wrap")
        for eeg in (person.open, person.closed)
    )
    mixed: Array = np.sqrt(1 - shares) * opened + np.sqrt(shares) * closed
    return mixed


def wakes(person: Person, rng: np.random.Generator) -> bool:
    """By the ordinary gesture: one closure of five seconds."""
    events = Box(Settings(), person.profile).feed(spliced(person, [(_LEAD_S, _LEAD_S + 5)], _LEAD_S + 9, rng))
    return any(event["event"] == "wake" and event["t"] > _LEAD_S for event in events)


def rest_anyway(box: Box) -> None:
    with patch.object(box, "_can_rest", return_value=True):
        box.rest(True)


def seconds_to_leave(person: Person, rng: np.random.Generator) -> float:
    closures, at = [], float(_LEAD_S)
    while at < _LEAD_S + _LIMIT_S:
        closures.append((at, at + rng.uniform(*_CLOSED_S)))
        at = closures[-1][1] + rng.uniform(*_OPEN_S)
    eeg, box = spliced(person, closures, _LEAD_S + _LIMIT_S, rng), Box(Settings(), person.profile)
    box.feed(eeg[: _LEAD_S * RATE])
    rest_anyway(box)
    for start in range(_LEAD_S * RATE, len(eeg), HOP):
        box.feed(eeg[start : start + HOP])
        if box.state != "resting":
            return (start + HOP) / RATE - _LEAD_S
    return np.inf


def measure(folder: Path, rounds: int) -> None:
    rng, served, offered = np.random.default_rng(13), [], []
    print("person   forecast  offered  woke %  left %  median s")
    for person in read_people(folder):
        if person.profile:
            woke = np.mean([wakes(person, rng) for _ in range(rounds)])
            times = [seconds_to_leave(person, rng) for _ in range(rounds)]
            can, forecast = (
                Box(Settings(), person.profile).status()["can_rest"],
                person.profile.report["wake_rate"],
            )
            left = 100 * np.isfinite(times).mean()
            print(
                f"{person.name:8}{forecast:9}{can!s:>9}{100 * woke:8.0f}{left:8.0f}{np.median(times):10.1f}"
            )
            served += [times] * bool(woke >= _SERVED)
            offered += [times] * can
    for name, group in (("served", served), ("offered", offered)):
        shares = 100 * np.isfinite(group).mean(axis=1)
        print(f"{name}: {len(group)} people, {shares.mean():.1f} % left within {_LIMIT_S} s,", end=" ")
        print(
            f"median {np.median(group):.1f} s, {sum(shares >= 95)} people at 95 %, worst {min(shares):.0f} %"
        )


def unasked(folder: Path, group: str) -> None:
    hours = exits = 0.0
    for truth in json.loads((folder / "truth-wider.json").read_text()):
        for path in sorted((folder / truth["person"]).glob("*.edf")) if truth["group"] == group else ():
            box = Box()
            for samples in open_recording(path).box_samples():
                for start in range(0, len(samples), 10 * RATE):
                    if not box.status()["rest_by"]:
                        rest_anyway(box)
                    events = box.feed(samples[start : start + 10 * RATE])
                    exits += sum(event["event"] == "rest" and not event["on"] for event in events)
                hours += len(samples) / RATE / 3600
    print(f"{group}: rest ended unasked {exits:.0f} times in {hours:.1f} h")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rounds", type=int, default=20, help="tries for each person")
    parser.add_argument("--idle", choices=("night", "day"))
    arguments = parser.parse_args()
    if arguments.idle:
        unasked(arguments.folder, arguments.idle)
    else:
        measure(arguments.folder, arguments.rounds)


if __name__ == "__main__":
    main()
