"""Real looks as the speller's own detector hears them, to be decided again under any prior.

A recording has three or four frequencies. The speller's other keys get frequencies that nobody looks at, so
they can be picked wrongly as in use. A look starts at the hop before its cue, and the screen's report comes
after that hop.
"""

import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from gazebox.core import Profile, Settings
from gazebox.core.calibration.verdict import FAILED
from gazebox.core.choosing.menu import Menu
from gazebox.core.choosing.sequential.detector import SequentialDetector
from gazebox.core.common.compat import Json
from gazebox.core.common.learning import REST
from gazebox.core.common.time import HOP_S, hops
from gazebox.core.on_screen.detector import ScreenDetector
from gazebox.core.on_screen.guide import ROUNDS
from gazebox.core.on_screen.trainer import ScreenTrainer
from gazebox.core.signal.signal import Signal
from gazebox_host import labels, playback
from gazebox_host.recordings import Recording, open_recording

from .outcomes import Pick

LOOK_S = 6.0

_SPARE_HZ = (6.6, 7.7, 8.9, 11.1, 12.3, 14.2)  # those of a new box's speller


class RealLook(NamedTuple):
    """`line` is the place of the frequency looked at, or None in a rest. `weighed` is by inner detector."""

    detector: ScreenDetector
    line: int | None
    lit_s: float
    troubled: list[bool]
    weighed: list[list[Any]]

    def play(self, key: int, menu: Menu, rng: random.Random) -> Pick:
        """`key` has the frequency that was looked at, and the other keys have the others in any order."""
        count, prior, undoable = len(menu.frequencies), menu.prior(), menu.undoable()
        keys = rng.sample([other for other in range(count) if other != key], count - 1)
        keys.insert(self.line or 0, key)
        detector, signal = self.detector, Signal.__new__(Signal)  # what it would have said is known already
        for inner, weighed in zip(_inner(detector), self.weighed):
            inner.weigh = partial(next, iter(weighed))  # type: ignore[method-assign,assignment]
        detector.undoable = [keys.index(each) for each in undoable]
        detector.start(prior and [prior[each] for each in keys])
        picked, seconds = None, LOOK_S
        for hop, troubled in enumerate(self.troubled, 1):
            line = detector.step(signal)
            if line is not None and not troubled:
                picked, seconds = keys[line], hop * HOP_S
                break
            if hop == 1:
                detector.lit(self.lit_s)
        by_line = detector.probabilities()
        return Pick(picked, seconds, [by_line[keys.index(each)] for each in range(count)])


class Sitting:
    """One person's recordings at one set of frequencies. `truth` is their entry in the corpus."""

    def __init__(self, corpus: Path, truth: Json) -> None:
        self.truth, self._home = truth, corpus / truth["person"]
        self.person = truth["person"].rstrip("abc")  # one person may have several sets

    def keys(self, count: int) -> list[float]:
        """The recorded frequencies, and the spare ones whose first harmonics are clearest of them."""
        found = [float(hz) for hz in self.truth["targets"]]
        while len(found) < count:
            found.append(max(_SPARE_HZ, key=lambda hz: min(_clearance(hz, other) for other in found)))
        return found

    def by_the_button(self) -> Profile | None:
        """None if there is no recording to calibrate on, or it is declined."""
        if not (self._home / "calibration.edf").exists():
            return None
        recording = self._open("calibration.edf")
        settings = Settings({"targets": [{"hz": hz} for hz in self.truth["targets"]]})
        found = labels.stretches(recording)
        return playback.train(settings, recording.box_samples(), found, None, recording.electrodes)[1]

    def on_the_screen(self, keys: list[float], electrodes: Sequence[str]) -> Json | None:
        """The model from as many looks and rests as the screen's calibration has."""
        recording, seen = self._open("calibration.edf"), Counter[float | None]()
        trials = []
        for stretch in labels.stretches(recording):
            if stretch.kind in (labels.LOOK, REST) and seen[stretch.hz] < ROUNDS + (stretch.kind == REST):
                seen[stretch.hz] += 1
                trials.append((stretch.start, stretch.hz))
        trainer = ScreenTrainer(Settings(), keys, electrodes)
        for signal, age, lit_s, hz in self._play(recording, trials, electrodes):
            if age == 1:
                trainer.begin(labels.target_index(hz, keys) if hz else REST, lit_s)
            elif age == self._window_hops:
                trainer.begin(None)
            trainer.step(signal)
        learned = trainer.learned()
        return None if learned.report["verdict"] == FAILED else learned.model

    def looks(
        self, keys: list[float], model: Json | None, electrodes: Sequence[str], false_by_s: float = 0.0
    ) -> list[RealLook]:
        """The test's looks and rests. Every report of the screen is `false_by_s`."""
        found, decider = [], ScreenDetector(keys, model, "normal")
        for test in self.truth["tests"]:
            hearer = ScreenDetector(keys, model, "normal")
            logs = [_listen_in(inner) for inner in _inner(hearer)]
            for signal, age, lit_s, hz in self._play(self._open(test["file"]), test["trials"], electrodes):
                if age == 0:
                    hearer.start()
                    line = labels.target_index(hz, keys) if hz else None
                    found.append(RealLook(decider, line, lit_s + false_by_s, [], [[] for _ in logs]))
                elif age == 1:
                    hearer.lit(found[-1].lit_s)
                if age >= self._window_hops:
                    hearer.watch(signal)
                    continue
                hearer.step(signal)
                found[-1].troubled.append(bool(signal.trouble))
                for weighed, log in zip(found[-1].weighed, logs):
                    weighed += log
                    log.clear()
        return found

    @property
    def _window_hops(self) -> int:
        return hops(self.truth.get("window_s", LOOK_S))

    def _open(self, name: str) -> Recording:
        options = dict([self.truth["options"]] if "options" in self.truth else [])
        return open_recording(
            self._home / name, channel=options.get("--channel"), channels=options.get("--channels")
        )

    def _play(
        self, recording: Recording, trials: Sequence[Any], electrodes: Sequence[str]
    ) -> Iterator[tuple[Signal, float, float, float | None]]:
        """Each hop, with the hops since its look began, the flicker's age after the first, and its Hz."""
        starts = {math.floor(cue / HOP_S): (cue, hz) for cue, hz in trials}
        age, lit_s, hz = math.inf, 0.0, None
        for hop, (_, signal) in enumerate(
            playback.labelled(recording.box_samples(), (), recording.electrodes)
        ):
            if not hop:
                signal.prefer(electrodes)
            age += 1
            if hop in starts:
                age, lit_s, hz = 0, (hop + 1) * HOP_S - starts[hop][0], starts[hop][1]
            yield signal, age, lit_s, hz
            if hop >= max(starts) + self._window_hops:
                return


def _clearance(hz: float, other: float) -> float:
    return min(abs(m * hz - n * other) for m in (1, 2) for n in (1, 2))


def _inner(detector: ScreenDetector) -> list[SequentialDetector]:
    return [inner for inner in (detector.free, detector.locked) if inner]


def _listen_in(detector: SequentialDetector) -> list[Any]:
    """It then notes what it weighs, and so never decides."""
    log: list[Any] = []
    weigh = detector.weigh
    detector.weigh = lambda signal: log.append(weigh(signal))  # type: ignore[method-assign]
    return log
