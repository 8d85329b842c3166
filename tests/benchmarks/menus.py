"""How soon a menu is ready after a pick, and how often one that is left open acts by itself on real EEG.

make bench-menus ARGS='--corpus FOLDER'
"""

import argparse
import json
import statistics
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np

from fitting import spread
from gazebox.core import Box, Settings
from gazebox.core.common.compat import Json
from gazebox.core.common.time import HOP
from gazebox.daemon._assembly import assemble
from gazebox.daemon.settings import TomlDialect
from gazebox.sim import Patient, SimBoard
from gazebox.station.folder import Folder
from gazebox.station.settings_store import SettingsStore
from gazebox.station.writer import Writer
from gazebox_host.recordings import open_recording

_MENUS, _PICKS = 30, 200
_LAMPS_HZ = (6.6, 7.4, 13.6, 14.2)
_TARGETS = """targets = [
    { name = "fan", hz = 6.6 }, { name = "lamp", hz = 7.4 }, { name = "radio", hz = 12.3 },
    { name = "m0", hz = 13.6, action = "menu" }, { name = "call", hz = 14.2, action = "call" },
]
[speller]
speech = false
"""


def _linked_menus(flicker: str) -> str:
    text = _TARGETS
    for number in range(_MENUS):
        links = ", ".join(f'{{ menu = "m{(number + step) % _MENUS}" }}' for step in range(1, 8))
        text += f"[menus.m{number}]\nkeys = [{links}]\n" + ("" if number else f'flicker = "{flicker}"\n')
    return text


def readiness(flicker: str) -> list[float]:
    """Milliseconds of the whole turn that holds a pick, and of the page's state for the new keys."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "settings.toml").write_text(_linked_menus(flicker))
        board = SimBoard(patient := Patient("strong", 1))
        daemon = assemble(SettingsStore(Folder(scratch), Writer(), TomlDialect(False)), board, http=0)
        speller, screen = daemon.extensions["speller"], daemon.extensions["screen"]
        speller.set_screen_ready(True)  # type: ignore[attr-defined]
        screen._display.follow = lambda events: None  # type: ignore[attr-defined]  # no page draws the looks
        chance, found, patient.gaze = np.random.default_rng(1), [], 3
        while len(found) < _PICKS:
            if daemon.box.state == "idle":
                patient.gaze = 3
                daemon.do(daemon.box.cue())
            start = time.perf_counter()
            events, _ = daemon.turn()
            if any(event["event"] in ("pick", "select") for event in events):
                state = screen._state()  # type: ignore[attr-defined]
                json.dumps(state)
                found.append(1000 * (time.perf_counter() - start))
                keys = state["menu"]["targets"] if state["menu"] else []
                links = [n for n, key in enumerate(keys) if key["kind"] == "menu" or key["label"] == "More"]
                patient.gaze = int(chance.choice(links)) if links else None
            for event in events:
                if event["event"] == "look" or event["event"] == "state":
                    patient.see(event["hz"] if event["event"] == "look" else [])
        daemon.close()
    return found


def left_open(corpus: Path, flicker: str) -> list[Counter[str]]:
    """Every free place holds an appliance, and the menu is opened again whenever it has closed."""
    actions = ("toggle", "toggle", "menu", "call")
    keys: list[Json] = [{"name": f"key {n}"} for n in range(2 if flicker == "lamps" else 7)]
    table = {
        "targets": [{"name": f"t{n}", "hz": hz, "action": actions[n]} for n, hz in enumerate(_LAMPS_HZ)],
        "menus": {"t2": {"flicker": flicker, "keys": keys, "pause": False}},
    }
    people: list[Counter[str]] = []
    for path in sorted(corpus.glob("eyes-*/open.edf")):
        people.append(found := Counter())
        box = Box(Settings(table), cued=True)
        box.menus[0].screen_ready = True  # type: ignore[attr-defined]
        samples = np.concatenate(list(open_recording(path).box_samples()))
        for start in range(0, len(samples), HOP):
            if box.state == "idle" and start >= 40 * HOP:
                box._looks.pause.menu = "t2"
                box.press("switch", True)
            for event in box.feed(samples[start : start + HOP]):
                if event["event"] in ("left", "switch"):
                    found.update(["opened", str(event.get("action", "nothing"))])
    return people


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, help="a folder of real EEG, with eyes-*/open.edf")
    corpus = parser.parse_args().corpus
    for flicker in ("lamps", "screen"):
        took = readiness(flicker)
        print(f"{flicker}: ready in {statistics.median(took):.1f} ms, and at most {max(took):.1f}")
        if corpus:
            people = left_open(corpus, flicker)
            for action, did in (("toggle", "switched"), ("call", "called")):
                share = spread.counted([(own[action], own["opened"]) for own in people])
                print(f"{flicker}: left open by {len(people)} people, {did} in {share}")


if __name__ == "__main__":
    main()
