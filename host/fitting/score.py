"""Scores the `gazebox` command on real EEG, and holds it to the tables in docs/figures.md.

python -m fitting.score FOLDER          fail if the default method has stepped back
python -m fitting.score FOLDER --quick  the same, without the two slowest groups
python -m fitting.score FOLDER --all    print every table afresh, and check nothing

FOLDER holds scoreboard.py and its corpus. A choice counts until 6 s after its cue, or 4 s in the groups with
phase, and a wake until 3 s after the eyes open again. A declined calibration misses every look and closure.
"""

import argparse
import functools
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from fitting import tallies
from fitting.tables import PAGE, TABLES, People, Row, documented, figure, hours, line, total

_SLOWEST = {"phase-electrodes", "gate-electrodes"}


def steps_back(now: dict[str, str], before: dict[str, str], allowances: dict[str, float]) -> Iterator[str]:
    for column, allowance in allowances.items():
        new, old = figure(now[column]), figure(before[column])
        if new is None or old is None or round((new - old) / allowance, 6) > 1:
            yield f"{column} is {now[column]}, and was {before[column]}"


def basis(people: People) -> str:
    """What a run's figures rest on, and what it counted that no table shows."""
    kinds = ("looks", "rests", "gestures", "declined", "tones", "alarms")
    counts = [f"{total(people, kind):.0f} {kind}" for kind in kinds if total(people, kind)]
    times = [
        f"{hours(people, f'{k}_s')} h {k}" for k in ("open", "closed", "idle") if total(people, f"{k}_s")
    ]
    tries = [(total([one], "right", "woke"), total([one], "looks", "gestures")) for one in people]
    each = sorted(round(100 * part / whole) for part, whole in tries if whole)
    return ", ".join([f"{len(people)} people", *counts, *times]) + (f"; each one's %: {each}" if each else "")


def report(run: Callable[[str, str], People], wanted: Callable[[Row], bool], page: str | None) -> list[str]:
    """Prints the wanted rows, and returns those that are worse than the page's."""
    worse: list[str] = []
    runs: dict[str, People] = {}
    for table in TABLES:
        rows = [row for row in table.rows if wanted(row)]
        if rows:
            print(f"\n## {table.heading}\n\n{line('', *table.columns)}\n|---|{'--:|' * len(table.columns)}")
        for row in rows:
            groups = {f"{group} {row.options}".strip(): run(group, row.options) for group in row.groups}
            runs |= groups
            cells = dict(zip(table.columns, table.cells(*groups.values()), strict=True))
            print(line(row.name, *cells.values()), flush=True)
            if page is not None and row.allowances:
                steps = steps_back(cells, documented(page, table, row), row.allowances)
                worse += [f"{table.heading}, {row.name}: {step}" for step in steps]
    print("", *(f"{name}: {basis(people)}" for name, people in runs.items()), sep="\n")
    return worse


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--all", action="store_true")
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--cache", type=Path, help="keeps each run; empty it if the code changes")
    arguments = parser.parse_args()
    if not (arguments.folder / "scoreboard.py").exists():
        parser.error(f"{arguments.folder} has no scoreboard.py; name the folder that holds it and its corpus")
    checked = {group for table in TABLES for row in table.rows if row.allowances for group in row.groups}
    checked -= _SLOWEST if arguments.quick else set()

    @functools.cache
    def run(group: str, options: str) -> People:
        return tallies.measure(arguments.folder, group, options.split(), arguments.cache)

    def wanted(row: Row) -> bool:
        return arguments.all or (not row.options and checked.issuperset(row.groups))

    try:
        worse = report(run, wanted, None if arguments.all else PAGE.read_text(encoding="utf-8"))
    except LookupError as error:
        parser.error(str(error))
    if worse:
        sys.exit("a step back from docs/figures.md: " + "; ".join(worse))


if __name__ == "__main__":
    main()
