"""Real EEG over a lossy, bursty radio link: make bench-radio ARGS=FOLDER

Each recording, the calibration too, is made into a Cyton's packets and goes through the real parser, Stream
and Source in simulated time. Looks are scored as the scoreboard does. A cue falls on the sample that the
Source dates to that moment, as the lamps' start does, so any error in its clock counts against the phase.
"""

import argparse
import json
from collections import Counter
from fractions import Fraction
from pathlib import Path
from statistics import median

import numpy as np
from scipy.signal import resample_poly

from gazebox.core import RATE, Box, Settings
from gazebox.core.common.time import HOP
from gazebox_host import labels, playback
from gazebox_host.recordings import open_recording
from support.devices import cyton
from support.devices.radio import Radio, at_random, in_bursts

# The share lost, how many at a time, the seconds between bursts, and the µV of mains hum added.
LINKS = {
    "perfect": (0, 1, 0, 0),
    "1 % loss, bursts": (0.01, 1, 0.5, 0),
    "1 % loss in pairs, bursts": (0.01, 2, 0.5, 0),
    "1 % loss, bursts, hum": (0.01, 1, 0.5, 100),
    "3 % loss, bursts": (0.03, 1, 0.5, 0),
    "10 % loss, bursts": (0.1, 1, 0.5, 0),
}
_LEAD_IN_S = 2  # of the first samples over again, backwards, while the link starts
_WINDOW_S = 6.0


class Heard:
    """A recording as the box gets it."""

    def __init__(self, path, link, seed):
        self.recording = recording = open_recording(path, channels="all")
        loss, run, burst_s, hum_uv = link
        step = Fraction(cyton.RATE) / Fraction(recording.rate_hz)
        own = np.concatenate(list(recording.own_samples()))
        rows = resample_poly(own, step.numerator, step.denominator, padtype="line")
        rows = np.pad(rows, ((_LEAD_IN_S * cyton.RATE, cyton.RATE), (0, 0)), "reflect")
        hum = np.sin(2 * np.pi * 50.03 * np.arange(len(rows)) / cyton.RATE)
        rows += np.outer(hum, np.linspace(0.5, 1, rows.shape[1]) * hum_uv)
        deliver = in_bursts(burst_s) if burst_s else lambda taken: taken
        radio = Radio(rows, at_random(loss, seed, run), deliver, seed=seed)
        samples, dated, handed_out = radio.play(_LEAD_IN_S + recording.seconds)
        first = _LEAD_IN_S * RATE // HOP
        self.samples = samples[first * HOP :]
        self._dated, self._handed_out = dated[first:] - _LEAD_IN_S, handed_out[first:] - _LEAD_IN_S

    def box_time(self, seconds):
        hop = max(np.searchsorted(self._dated, seconds) - 1, 0)
        return max(float(hop * HOP / RATE + seconds - self._dated[hop]), 0)

    def wall_time(self, event):
        return self._handed_out[round(event["t"] * RATE / HOP) - 1]

    def stretches(self):
        found = labels.stretches(self.recording)
        return [one._replace(start=self.box_time(one.start), end=self.box_time(one.end)) for one in found]


def score(home, truth, link, seed, counts, delays):
    settings = Settings({"targets": [{"hz": hz} for hz in truth["targets"]]})
    taught = Heard(home / "calibration.edf", link, seed)
    electrodes = taught.recording.electrodes
    _, profile = playback.train(settings, [taught.samples], taught.stretches(), None, electrodes)
    for number, test in enumerate(truth["tests"], 1):
        heard = Heard(home / test["file"], link, seed + number)
        cues = [heard.box_time(cue) for cue, _ in test["trials"]]
        box = Box(settings, profile, cued=True, electrodes=electrodes)
        events = list(playback.replay(box, [heard.samples], cues))
        picks = [event for event in events if event["event"] == "select" and profile]
        counts["alarms"] += sum(event["event"] == "fault" for event in events)
        for at, (cue, hz) in zip(cues, test["trials"]):
            pick = next(
                (e for e in picks if at < e["t"] <= at + truth.get("window_s", _WINDOW_S) + 0.05), None
            )
            counts["looks" if hz else "rests"] += 1
            if pick and hz and abs(pick["hz"] - hz) < 0.01:
                counts["right"] += 1
                delays.append(heard.wall_time(pick) - cue)
            elif pick:
                counts["wrong" if hz else "rest picks"] += 1


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder with truth-wider.json")
    parser.add_argument("--groups", nargs="+", default=["electrodes", "phase-electrodes"])
    parser.add_argument("--links", nargs="+", default=list(LINKS), choices=list(LINKS))
    parser.add_argument("--runs", type=int, default=1, help="each loses other packets")
    arguments = parser.parse_args()
    everyone = json.loads((arguments.corpus / "truth-wider.json").read_text())
    for group in arguments.groups:
        print(f"{group:28}  looks  right  wrong  rest picks  median  alarms")
        for name in arguments.links:
            n, delays = Counter(), []
            for run in range(arguments.runs):
                for person, truth in enumerate(truth for truth in everyone if truth["group"] == group):
                    seed = 1000 * run + 10 * person
                    score(arguments.corpus / truth["person"], truth, LINKS[name], seed, n, delays)
            print(
                f"{name:28} {n['looks']:6} {n['right'] / n['looks']:6.1%} {n['wrong'] / n['looks']:6.1%} "
                f"{n['rest picks'] / n['rests']:11.1%} {median(delays or [np.nan]):5.2f} s {n['alarms']:7}",
                flush=True,
            )


if __name__ == "__main__":
    main()
