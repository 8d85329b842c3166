"""Fits scanning's threshold and measures it in closed loop: python -m fitting.fit_scan FOLDER.

The real box is fed each person's own open or closed EEG, as a user who hears only its tones and names would
give it. Each person meets the threshold that was fitted to the others.

Only that threshold is fitted so. The user never errs, and nobody in the recordings heard an offer: a real
sound may stir alpha at just the time that an answer would.
"""

import argparse
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

import numpy as np

from fitting import spread
from gazebox.core import RATE, Board, Box, Profile, Settings, drive
from gazebox.core.choosing.scanning.scan import ENOUGH
from gazebox.core.common.compat import Array, Json
from gazebox.core.common.time import HOP
from gazebox.core.waking.gesture.gate import GestureGate
from gazebox_host import labels, playback
from gazebox_host.recordings import open_recording

SETTINGS = Settings({"box": {"choose": "scan"}})

_THRESHOLDS = (4.0, 4.5, 5.0, 5.5, 6.0)
_BUDGET = 0.02  # of false wakes may end in a switch
_NAME_S = 0.3  # to recognise a name, before reacting to it
_LEAD_S, _GIVE_UP_S, _REOPEN_S = 20, 8.0, 3.0
_FADE = RATE // 10


@dataclass
class Person:
    name: str
    profile: Profile | None
    open: Array
    closed: Array


@dataclass
class Outcome:
    """`right` is None if nothing switched. Times run to the switch."""

    woke: bool
    right: bool | None = None
    from_wake_s: float = np.nan
    from_closing_s: float = np.nan


class _RashGate(GestureGate):
    """Wakes over twice as often, for enough false wakes to count."""

    def __init__(self, model: Json | None, sensitivity: str) -> None:
        super().__init__(model, sensitivity)
        self._ready_odds, self._wake_odds = -5.5, -5.4


class User(Board):
    """Closes the eyes on the wanted name. Any other opens them, as does any tone but the confirming one."""

    def __init__(
        self, person: Person, wanted: str, reaction_s: Sequence[float], rng: np.random.Generator
    ) -> None:
        self._wanted, self._reaction_s, self._rng = wanted, reaction_s, rng
        self._eeg = [np.roll(eeg, -rng.integers(len(eeg))) for eeg in (person.open, person.closed)]
        self._moves = [(_LEAD_S * RATE, True), (round((_LEAD_S + _GIVE_UP_S) * RATE), False)]
        self._closed, self._share, self.now, self.opened_at = False, 0.0, 0, np.inf

    def read(self) -> Array:
        shares = np.empty(HOP)
        for offset in range(HOP):
            while self._moves and self._moves[0][0] <= self.now + offset:
                self._closed = self._moves.pop(0)[1]
                self.opened_at = np.inf if self._closed else self.now + offset
            shares[offset] = self._share = min(max(self._share + (2 * self._closed - 1) / _FADE, 0), 1)
        opened, closed = (eeg.take(range(self.now, self.now + HOP), mode="wrap") for eeg in self._eeg)
        self.now += HOP
        mixed: Array = np.sqrt(1 - shares) * opened + np.sqrt(shares) * closed
        return mixed

    def offer(self, turn: int, name: str) -> None:
        self._react(name == self._wanted, _NAME_S)

    def tone(self, name: str) -> None:
        if name != "confirm" and self.now > _LEAD_S * RATE:
            self._react(False, 0.0)

    def relay(self, index: int, on: bool) -> None:
        pass

    def panel(self, light: str, ring: str | None, fault: bool) -> None:
        pass

    def _react(self, closed: bool, hearing_s: float) -> None:
        at = self.now + round(
            (hearing_s + self._rng.uniform(self._reaction_s[0], self._reaction_s[1])) * RATE
        )
        self._moves = [move for move in self._moves if move[0] < at] + [(at, closed)]


def read_people(folder: Path) -> Iterator[Person]:
    for truth in json.loads((folder / "truth.json").read_text()):
        if truth["group"] == "gate":
            taught, *idle = (
                open_recording(folder / truth["person"] / f"{name}.edf")
                for name in ("calibration", "open", "closed")
            )
            _, profile = playback.train(SETTINGS, taught.box_samples(), labels.stretches(taught))
            opened, closed = (np.concatenate(list(recording.box_samples())) for recording in idle)
            yield Person(truth["person"], profile, opened - np.nanmean(opened), closed - np.nanmean(closed))


def first_try(person: Person, wanted: str, reaction_s: Sequence[float], rng: np.random.Generator) -> Outcome:
    box, user, woke_s = Box(SETTINGS, person.profile), User(person, wanted, reaction_s, rng), None
    while woke_s or user.now <= user.opened_at + _REOPEN_S * RATE:
        events = box.feed(user.read())
        drive(user, events)
        for event in events:
            if event["event"] == "wake" and event["t"] <= _LEAD_S:  # a false one, which is counted elsewhere
                return first_try(person, wanted, reaction_s, rng)
            if event["event"] == "wake":
                woke_s = event["t"]
            elif event["event"] == "switch" and woke_s:
                return Outcome(True, event["target"] == wanted, event["t"] - woke_s, event["t"] - _LEAD_S)
        if woke_s and box.state != "scanning":
            break
    return Outcome(woke_s is not None)


def unasked(person: Person) -> tuple[int, int]:
    """The wakes and switches while they do nothing, with a gate that wakes far too easily."""
    with patch("gazebox.core.methods.gate_class", return_value=_RashGate):
        kinds = [
            event["event"]
            for eeg in (person.open, person.closed)
            for event in (Box(SETTINGS, person.profile).feed(eeg) if person.profile else ())
        ]
    return kinds.count("wake"), kinds.count("switch")


def fit(people: Sequence[Person]) -> list[float]:
    """For each person, the lowest threshold that keeps the others within the budget."""
    counts = []
    for threshold in _THRESHOLDS:
        with patch.dict(ENOUGH, normal=threshold):
            counts.append(np.array([unasked(person) for person in people]))
        print("threshold {}: {} false wakes, {} switches".format(threshold, *counts[-1].sum(axis=0)))

    def lowest(totals: Sequence[Array]) -> float:
        safe = [t for t, (wakes, switches) in zip(_THRESHOLDS, totals) if switches <= _BUDGET * wakes]
        return min(safe, default=_THRESHOLDS[-1])

    print("fitted to everyone:", lowest([each.sum(axis=0) for each in counts]))
    return [lowest([each.sum(axis=0) - each[n] for each in counts]) for n in range(len(people))]


def measure(
    people: Sequence[Person], thresholds: Sequence[float], rounds: int, reaction_s: Sequence[float]
) -> None:
    rng, names, rows = np.random.default_rng(12), [target.name for target in SETTINGS.targets] * rounds, []
    everyone = []
    for person, threshold in zip(people, thresholds):
        with patch.dict(ENOUGH, normal=threshold):
            tries = [first_try(person, name, reaction_s, rng) for name in names if person.profile]
        everyone.append(tries)
        woke, right = sum(t.woke for t in tries), [t for t in tries if t.right]
        wrong = sum(t.right is False for t in tries)
        shares = [
            100 * count / max(whole, 1) for whole in (woke, len(names)) for count in (len(right), wrong)
        ]
        times = [(t.from_wake_s, t.from_closing_s) for t in right] or [(np.inf, np.inf)]
        rows.append([100 * woke / len(names), *shares, *np.median(times, axis=0)])
    print(
        "          woke %  once awake: right, wrong %  in all: right, wrong %  s from the wake, from closing"
    )
    table = [(person.name, row) for person, row in zip(people, rows)]
    for name, row in [*table, ("median", np.median(rows, axis=0)), ("mean", np.mean(rows, axis=0)[:5])]:
        print(f"{name:8}" + "".join(f"{value:13.1f}" for value in row))
    print(f"{sum(row[1] >= 80 for row in rows)} of {len(rows)} people reach 80 % once awake")
    _print_pooled(everyone, len(names))


def _print_pooled(everyone: Sequence[Sequence[Outcome]], each: int) -> None:
    """Someone whose calibration failed misses all of their `each` tries."""
    for name, right in (("right", True), ("wrong", False)):
        counts = [sum(t.right is right for t in tries) for tries in everyone]
        awake = [(count, sum(t.woke for t in tries)) for count, tries in zip(counts, everyone)]
        print(f"{name}: {spread.counted([(n, each) for n in counts])}; once awake {spread.counted(awake)}")
    seconds = [[t.from_closing_s for t in tries if t.right] for tries in everyone]
    print(f"from first closing the eyes to a right switch: {spread.written(spread.median(seconds))} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rounds", type=int, default=10, help="tries for each target")
    parser.add_argument("--reaction", type=float, nargs=2, default=(0.5, 1.5), metavar="S")
    parser.add_argument("--threshold", type=float, help="use this for everyone, and fit nothing")
    parser.add_argument("--choose-s", type=float, default=0.0, help="as box.choose_s")
    arguments = parser.parse_args()
    SETTINGS.choose_s = arguments.choose_s
    people = list(read_people(arguments.folder))
    thresholds = [arguments.threshold] * len(people) if arguments.threshold else fit(people)
    print("thresholds in use:", sorted(set(thresholds)))
    measure(people, thresholds, arguments.rounds, arguments.reaction)


if __name__ == "__main__":
    main()
