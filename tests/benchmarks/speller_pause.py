"""Whether closed eyes pause a menu, and open ones leave it alone, on real EEG.

make bench-speller-pause ARGS='CORPUS [--only gate,phase] [--needed 0.9 1.1 1.3] [--response 1 4]'
"""

import argparse
import contextlib
import io
import json
import math
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np
from scipy.signal import welch

from fitting import spread
from gazebox.core import RATE, Box, Profile, Settings
from gazebox.core.choosing.menu import Menu
from gazebox.core.common.compat import Array, Json
from gazebox.core.common.time import HOP
from gazebox.core.waking import tally
from gazebox.formats.settings_file import read_profile
from gazebox.speller.settings import ANSARI_HZ, SPELL
from gazebox_host import cli
from gazebox_host.recordings import open_recording

_GROUPS = "gate,gate-electrodes,calibrated,uncalibrated,phase-electrodes"
_LATE_S = 3.0  # a pause counts until this long after the eyes reopen
_DECLINED = 3
_UNASKED_AN_HOUR = 7.7  # the most that a threshold may cost
_RESPONSE_HZ, _RESPONSE_S = (9.0, 11.0), 0.25  # it rises and fades with this time constant


class Endless(Menu):
    name, pausable, settle_s = SPELL, True, 2.0

    def __init__(self, frequencies: Sequence[float]) -> None:
        self.frequencies = frequencies

    def picked(self, index: int, probabilities: Sequence[float]) -> str:
        self.outbox.emit({"event": "pick"})
        return self.name

    def missed(self, probabilities: Sequence[float] | None) -> str:
        return self.name


class Person:
    def __init__(self, home: Path, truth: Json, profile: Profile | None) -> None:
        self._truth, self._profile = truth, profile
        self._idle = [test["file"] for test in truth.get("tests", [])] or ["open.edf"]
        options = truth.get("options", [])
        channel = options[1] if options[:1] == ["--channel"] else None
        electrodes = profile.electrodes if profile and not channel else None
        self._samples = {}
        for name in self._idle + ["gestures.edf"] * ("closures" in truth):
            recording = open_recording(home / name, channel=channel, channels=electrodes or None)
            self._samples[name] = np.concatenate(list(recording.box_samples()))

    def count(self) -> Counter[str]:
        found: Counter[str] = Counter()
        for name in self._idle:
            found += self._count_idle(name)
        events = self._replay("gestures.edf") if "closures" in self._truth else []
        for onset, length in self._truth.get("closures", []):
            kinds = [event["event"] for event in events if onset < event["t"] <= onset + length + _LATE_S]
            found.update(closures=1, paused=int("paused" in kinds), picked=int("pick" in kinds))
        return found

    def count_responding(self, size: float) -> Counter[str]:
        """With a made-up response on the open eyes' EEG, `size` times as large as all of it in 7 to 13 Hz."""
        samples = self._samples["open.edf"]
        hz, density = welch(np.nan_to_num(samples), RATE, nperseg=2 * RATE, average="median", axis=0)
        peak = size * np.sqrt(2 * hz[1] * density[(hz >= 7) & (hz <= 13)].sum(axis=0))
        level, lamp = 0.0, 0

        def response(start: int, lit: bool, picks: int) -> Array:
            nonlocal level, lamp
            lamp = picks % len(_RESPONSE_HZ) if lit else lamp
            steps = np.arange(HOP)
            levels = lit + (level - lit) * np.exp(-(steps + 1) / (_RESPONSE_S * RATE))
            level = levels[-1]
            wave = levels * np.sin(math.tau * _RESPONSE_HZ[lamp] * (start + steps) / RATE)
            return np.multiply.outer(wave, peak)

        return self._count_idle("open.edf", response)

    def _count_idle(self, name: str, added: Callable[[int, bool, int], Array] | None = None) -> Counter[str]:
        found = Counter(f"idle {event['event']}" for event in self._replay(name, added))
        return found + Counter(seconds=round(len(self._samples[name]) / RATE))

    def _replay(self, name: str, added: Callable[[int, bool, int], Array] | None = None) -> list[Json]:
        """With the menu opened again whenever it can be."""
        truth, samples = self._truth, self._samples[name]
        table = {"targets": [{"hz": hz} for hz in truth["targets"]]} if "targets" in truth else {}
        box = Box(Settings(table), self._profile, menus=[Endless(truth.get("targets", ANSARI_HZ))])
        events: list[Json] = []
        picks = 0
        for start in range(0, len(samples) - HOP + 1, HOP):
            if box.state == "idle" and not box._looks.pause.reopening:
                box._looks.pause.menu = SPELL
                events += box.press("switch", True)
            lit, hop = box.state == "choosing", samples[start : start + HOP]
            new = box.feed(hop + added(start, lit, picks) if added else hop)
            picks += sum(event["event"] == "pick" for event in new)
            events += new
            if lit and box.state == "settling" and box._looks._now.interrupted:
                events.append({"event": "interrupted", "t": start / RATE})
        return events


def people(corpus: Path, group: str) -> Iterator[Person]:
    """Those whose calibration is not declined."""
    truths = [truth for path in sorted(corpus.glob("truth*.json")) for truth in json.loads(path.read_text())]
    for truth in (truth for truth in truths if truth["group"] == group):
        home = corpus / truth["person"]
        if not (home / "calibration.edf").exists():
            yield Person(home, truth, None)
        elif profile := _calibrate(home, truth):
            yield Person(home, truth, profile)


def _calibrate(home: Path, truth: Json) -> Profile | None:
    targets = ["--targets", ",".join(map(str, truth["targets"]))] if "targets" in truth else []
    with tempfile.TemporaryDirectory() as scratch:
        stored, said = Path(scratch, "profile.json"), io.StringIO()
        words = ["calibrate", str(home / "calibration.edf"), "-o", str(stored), *truth.get("options", [])]
        sys.argv[1:] = words + targets
        with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
            try:
                cli.main()
            except SystemExit as end:
                if end.code not in (None, 0, _DECLINED):
                    sys.exit(said.getvalue())
        return read_profile(stored) if stored.exists() else None


def _total(counts: Sequence[Counter[str]]) -> Counter[str]:
    return sum(counts, Counter())


def report(title: str, counts: Sequence[Counter[str]]) -> None:
    print(title)
    found = _total(counts)
    for kind in ("paused", "picked") if found["closures"] else ():
        print(f"  {kind} in closures: {spread.counted([(own[kind], own['closures']) for own in counts])}")
    pauses, seconds = found["idle paused"], found["seconds"]
    rate = spread.written(spread.hourly(pauses, seconds))
    print(f"  {pauses} unasked pauses in {seconds / 3600:.2f} h: {rate} an hour")
    looks, picks, cut = (found[f"idle {kind}"] for kind in ("look", "pick", "interrupted"))
    print(f"  {looks} looks, {picks} picks, {cut} looks interrupted", flush=True)


def leave_each_out(group: Sequence[Person], thresholds: Sequence[float]) -> None:
    """Each person gets the lowest threshold that keeps the others' unasked pauses within the budget."""
    tried = []
    for needed in sorted(thresholds):
        tally.NEEDED["normal"] = needed
        tried.append([person.count() for person in group])
        report(f"needing {needed:g}", tried[-1])
    held_out = []
    for n in range(len(group)):
        others = [_total(counts[:n] + counts[n + 1 :]) for counts in tried]
        within = [3600 * each["idle paused"] <= _UNASKED_AN_HOUR * each["seconds"] for each in others]
        held_out.append(tried[within.index(True) if any(within) else -1][n])
    report("leaving each person out", held_out)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder of real EEG, with its truth.json")
    parser.add_argument("--only", default=_GROUPS, help="groups of people, between commas")
    parser.add_argument("--needed", type=float, nargs="+", help="thresholds to choose among")
    parser.add_argument("--response", type=float, nargs="+", default=[], help="sizes to add to open eyes")
    args = parser.parse_args()
    shipped = dict(tally.NEEDED)
    for name in args.only.split(","):
        group = list(people(args.corpus, name))
        if not group:
            continue
        report(f"{name}, {len(group)} calibrations or people", [person.count() for person in group])
        for size in args.response if name.startswith("gate") else ():
            report(f"with a response of {size:g}", [each.count_responding(size) for each in group])
        if args.needed:
            leave_each_out(group, args.needed)
            tally.NEEDED.update(shipped)


if __name__ == "__main__":
    main()
