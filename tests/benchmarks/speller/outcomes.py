"""What became of each real look in a corpus, by running the `gazebox` command on it."""

import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from gazebox.core.choosing.menu import Menu
from gazebox.core.common.compat import Json

RIGHT, WRONG, NONE = "right", "wrong", "none"

_LOOK_S = 6.0
_DECLINED = 3


class Pick(NamedTuple):
    key: int | None
    seconds: float
    probabilities: Sequence[float] | None


class Look(Protocol):
    def play(self, key: int, menu: Menu, rng: random.Random) -> Pick:
        """What comes of looking at this key of the menu as it stands."""


class Outcome(NamedTuple):
    """A look that ends the same whatever the menu expects."""

    kind: str
    seconds: float

    def play(self, key: int, menu: Menu, rng: random.Random) -> Pick:
        count = len(menu.frequencies)
        if self.kind == NONE:
            return Pick(None, self.seconds, None)
        key = (key + rng.randrange(1, count)) % count if self.kind == WRONG else key
        return Pick(key, self.seconds, [1 / count] * count)


def by_person(corpus: Path) -> dict[str, list[Outcome]]:
    """`corpus` holds truth.json and a folder a person. One whose calibration is declined picks nothing."""
    people = [truth for truth in json.loads((corpus / "truth.json").read_text()) if "tests" in truth]
    return {truth["person"]: _outcomes(corpus / truth["person"], truth) for truth in people}


def calibrate(home: Path, truth: Json, profile: Path) -> bool:
    """False if it is declined."""
    return (
        _gazebox("calibrate", str(home / "calibration.edf"), "-o", str(profile), *_targets(truth)) is not None
    )


def _targets(truth: Json) -> list[str]:
    return ["--targets", ",".join(map(str, truth["targets"]))] if "targets" in truth else []


def _outcomes(home: Path, truth: Json) -> list[Outcome]:
    options = _targets(truth)
    found = []
    with tempfile.TemporaryDirectory() as scratch:
        if (home / "calibration.edf").exists():
            profile = Path(scratch, "profile.json")
            if not calibrate(home, truth, profile):
                return [Outcome(NONE, _LOOK_S)]
            options += ["--profile", str(profile)]
        for test in truth["tests"]:
            lines = _gazebox("replay", str(home / test["file"]), "--cued", "--json", *options) or ""
            picks = [event for event in map(json.loads, lines.splitlines()) if event["event"] == "select"]
            found += [_judge(cue, hz, picks) for cue, hz in test["trials"] if hz]
    return found


def _judge(cue: float, hz: float, picks: list[Json]) -> Outcome:
    for pick in picks:
        if 0 < pick["t"] - cue <= _LOOK_S + 0.05:
            return Outcome(RIGHT if abs(pick["hz"] - hz) < 0.01 else WRONG, pick["t"] - cue)
    return Outcome(NONE, _LOOK_S)


def _gazebox(*words: str) -> str | None:
    done = subprocess.run([Path(sys.executable).with_name("gazebox"), *words], capture_output=True, text=True)
    if done.returncode not in (0, _DECLINED):
        sys.exit(done.stderr.strip())
    return None if done.returncode else done.stdout
