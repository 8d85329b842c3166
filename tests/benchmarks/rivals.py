"""The detector beside ensemble TRCA and filter-bank CCA, on the same real looks: make bench-rivals

Each must choose from the signal up to the same moment: 0.5, 1 or 2 s after the response can begin.
Each rival is run with one, three and five bands, and its best is shown.
"""

import argparse
import json
import math
import time
from collections import defaultdict
from functools import cache, partial
from pathlib import Path

import numpy as np
from scipy import signal as dsp

from fitting import spread
from fitting.tallies import person_of
from gazebox.core import RATE, Settings
from gazebox.core.choosing.menu import HOME
from gazebox.core.common.time import HOP, HOP_S, hops
from gazebox.core.methods import Methods
from gazebox.core.signal.electrodes import Electrodes
from gazebox_host import labels, playback
from gazebox_host.recordings import open_recording

_LENGTHS_S = (0.5, 1.0, 2.0)
_LATENCY_S = 0.135  # the field's usual allowance for the visual pathway
_GAZE_SHIFT_S = 0.5  # counted in the bits a minute, as the field does
_BANDS = (1, 3, 5)
_HARMONICS = 5
_BACKGROUND_S = 15


class Sitting:
    """A recording at its own rate, for the rivals, and at the box's."""

    def __init__(self, path, lamps, trials=None):
        self.recording = recording = open_recording(path, channels="all")
        self.rate, self.own = recording.rate_hz, np.concatenate(list(recording.own_samples()))
        self.at_box_rate = np.concatenate(list(recording.box_samples()))
        trials = trials or [(stretch.start, stretch.hz) for stretch in labels.stretches(recording)]
        self.looks = [(cue, labels.target_index(hz, lamps)) for cue, hz in trials if hz]

    def windows(self, seconds):
        """Samples by electrodes by looks."""
        starts = [round((cue + _LATENCY_S) * self.rate) for cue, _ in self.looks]
        return np.stack([self.own[start : start + round(seconds * self.rate)] for start in starts], axis=-1)


def filter_bank(count):
    return [[(8 * n - 2, 90), (max(8 * n - 4 - 2 * (n > 1), 4), 100)] for n in range(1, count + 1)]


def ensemble_trca(taught, tested, lamps, seconds, bands):
    from meegkit.trca import TRCA

    model = TRCA(taught.rate, filter_bank(bands), ensemble=True)
    model.fit(taught.windows(seconds), np.array([lamp for _, lamp in taught.looks]))
    windows, start = tested.windows(seconds), time.process_time()
    return list(model.predict(windows)), time.process_time() - start


@cache
def band_pass(edges, rate):
    order, corners = dsp.cheb1ord(*edges, 3, 40, fs=rate)
    return dsp.cheby1(order, 0.5, corners, "bandpass", fs=rate, output="sos")


def filter_bank_cca(_, tested, lamps, seconds, bands):
    windows = tested.windows(seconds)
    angles = np.outer(np.arange(len(windows)) / tested.rate, 2 * np.pi * np.arange(1, _HARMONICS + 1))
    references = [np.linalg.qr(np.hstack((np.sin(angles * hz), np.cos(angles * hz))))[0] for hz in lamps]
    filters = [band_pass(tuple(edges), tested.rate) for edges in filter_bank(bands)]
    picks, start = [], time.process_time()
    for window in np.moveaxis(windows, -1, 0):
        scores = np.zeros(len(lamps))
        for n, sections in enumerate(filters, 1):
            band = dsp.sosfiltfilt(sections, window, axis=0)
            basis = np.linalg.qr(band - band.mean(axis=0))[0]
            best = [np.linalg.svd(basis.T @ reference, compute_uv=False)[0] for reference in references]
            scores += (n**-1.25 + 0.25) * np.square(best)
        picks.append(int(np.argmax(scores)))
    return picks, time.process_time() - start


def gazebox(taught, tested, lamps):
    """For each length, the picks and the CPU time. That includes filtering and judging the signal."""
    settings, recording = Settings({"targets": [{"hz": hz} for hz in lamps]}), taught.recording
    _, profile = playback.train(
        settings, [taught.at_box_rate], labels.stretches(recording), None, recording.electrodes
    )
    picks, spent = defaultdict(list), defaultdict(float)
    for cue, _ in tested.looks:
        begins = math.floor((cue + _LATENCY_S) * RATE)  # of a hop, so that one ends at each deadline
        signal, detector = Electrodes(recording.electrodes), Methods(settings, profile).detectors[HOME]
        signal.prefer(profile.electrodes if profile else ())
        for at in range(begins - min(hops(_BACKGROUND_S), begins // HOP) * HOP, begins, HOP):
            signal.push(tested.at_box_rate[at : at + HOP])
            detector.watch(signal)
        start = time.process_time()
        detector.start()
        detector.lit(begins / RATE - cue)
        for hop in range(hops(max(_LENGTHS_S))):
            signal.push(tested.at_box_rate[begins + hop * HOP :][:HOP])
            detector.step(signal)
            if (seconds := (hop + 1) * HOP_S) in _LENGTHS_S:
                picks[seconds].append(int(np.argmax(detector.probabilities())))
                spent[seconds] += time.process_time() - start
    return {seconds: (picks[seconds], spent[seconds]) for seconds in _LENGTHS_S}


def bits_a_minute(right, lamps, seconds):
    """Wolpaw's formula."""
    wrong = 1 - right
    bits = math.log2(lamps) + right * math.log2(right) + (wrong and wrong * math.log2(wrong / (lamps - 1)))
    return bits * 60 / (seconds + _GAZE_SHIFT_S) if right > 1 / lamps else 0.0


def compare(corpus, truths):
    """By length, method and variant, and then by person: right picks, looks and CPU seconds."""
    totals = defaultdict(partial(defaultdict, partial(np.zeros, 3)))
    for truth in truths:
        home, lamps, test = corpus / truth["person"], truth["targets"], truth["tests"][0]
        taught, tested = (
            Sitting(home / "calibration.edf", lamps),
            Sitting(home / test["file"], lamps, test["trials"]),
        )
        runs = {(seconds, "gazebox", 0): run for seconds, run in gazebox(taught, tested, lamps).items()}
        for name, method in (("ensemble TRCA", ensemble_trca), ("filter-bank CCA", filter_bank_cca)):
            for seconds in _LENGTHS_S:
                runs |= {(seconds, name, n): method(taught, tested, lamps, seconds, n) for n in _BANDS}
        for key, (picks, spent) in runs.items():
            totals[key][person_of(truth["person"])] += (
                sum(pick == lamp for pick, (_, lamp) in zip(picks, tested.looks)),
                len(picks),
                spent,
            )
    return totals


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder with truth-wider.json")
    corpus = parser.parse_args().corpus
    everyone = json.loads((corpus / "truth-wider.json").read_text())
    for group in ("phase-electrodes", "electrodes"):
        truths = [truth for truth in everyone if truth["group"] == group]
        people = compare(corpus, truths)
        totals = {key: sum(own.values()) for key, own in people.items()}
        print(f"{group:22} bands  looks  right  bits a minute  CPU ms a look  right %, over people")
        for seconds, name in sorted({key[:2] for key in totals}):
            key = max((key for key in totals if key[:2] == (seconds, name)), key=lambda key: totals[key][0])
            right, looks, spent = totals[key]
            share = spread.written(spread.share([own[:2] for own in people[key].values()]))
            bits = bits_a_minute(right / looks, len(truths[0]["targets"]), seconds)
            print(
                f"{seconds:3} s {name:16} {key[2] or '':5} {looks:6.0f} {right / looks:6.1%} "
                f"{bits:14.1f} {1000 * spent / looks:14.2f}  {share}"
            )


if __name__ == "__main__":
    main()
