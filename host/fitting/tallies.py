"""Runs the scoreboard on a group, and keeps each person's counts, which its own output rounds away."""

import json
import runpy
import shlex
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from string import ascii_lowercase
from types import SimpleNamespace


@dataclass
class Tally:
    """What happened to one person: the scoreboard's counts, and the seconds to each right choice or wake."""

    counts: Counter[str] = field(default_factory=Counter)
    delays: list[float] = field(default_factory=list)


def measure(folder: Path, group: str, options: list[str], kept: Path | None = None) -> list[Tally]:
    """One tally a person. A folder `kept` saves the run, and answers for it from then on."""
    saved = kept and kept / ("_".join([group, *options]) + ".json")
    if saved and saved.exists():
        entries = json.loads(saved.read_text())
    else:
        entries = _run(folder, group, options)
        if saved:
            saved.parent.mkdir(parents=True, exist_ok=True)
            saved.write_text(json.dumps(entries))
    people: dict[str, Tally] = {}
    for name, counts, delays in entries:
        tally = people.setdefault(person_of(name), Tally())
        tally.counts.update(counts)
        tally.delays += delays
    return list(people.values())


def _run(folder: Path, group: str, options: list[str]) -> list[tuple[str, Counter[str], list[float]]]:
    person = runpy.run_path(str(folder / "scoreboard.py"))["Person"]
    command = shlex.quote(str(Path(sys.executable).with_name("gazebox")))
    arguments = SimpleNamespace(command=command, corpus=folder / "eeg", extra=options)
    truths = [
        truth for path in sorted(folder.glob("eeg/truth*.json")) for truth in json.loads(path.read_text())
    ]
    with ThreadPoolExecutor(2) as pool:
        scored = pool.map(
            person.score, [person(truth, arguments) for truth in truths if truth["group"] == group]
        )
        return [(each.truth["person"], each.counts, each.delays) for each in scored]


def person_of(name: str) -> str:
    """A last letter marks one person's several sets of targets, as in locked-01a."""
    return name.rstrip(ascii_lowercase)
