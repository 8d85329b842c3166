"""The scoreboard's tables in docs/figures.md: what each row runs and holds, and how it is read back."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from fitting import spread
from fitting.tallies import Tally

PAGE = Path(__file__).parents[2] / "docs/figures.md"

People = Sequence[Tally]

_IDLE = ("open_s", "closed_s", "idle_s")


@dataclass(frozen=True)
class Row:
    """`groups` are the scoreboard's, and `options` go to every `gazebox` command."""

    name: str
    groups: tuple[str, ...]
    options: str = ""
    # By how much each column's figure may worsen. That is one or two trials, which another processor's
    # rounding can tip. A negative allowance marks a figure that should be high.
    allowances: dict[str, float] | None = None


@dataclass(frozen=True)
class Table:
    """`cells` gives the columns of a row from the people of its groups."""

    heading: str
    columns: tuple[str, ...]
    cells: Callable[..., list[str]]
    rows: tuple[Row, ...]


def total(people: People, *names: str) -> float:
    return sum(person.counts[name] for person in people for name in names)


def hours(people: People, *names: str) -> str:
    return f"{total(people, *(names or _IDLE)) / 3600:.1f}"


def _share(people: People, part: str, whole: str) -> spread.Span:
    return spread.share([(person.counts[part], person.counts[whole]) for person in people])


def _percent(people: People, part: str, whole: str) -> str:
    return spread.written(_share(people, part, whole)) if total(people, whole) else "–"


def _seconds(people: People) -> str:
    delays = [person.delays for person in people]
    return spread.written(spread.median(delays), 2) if any(delays) else "–"


def _events(people: People, kind: str, *during: str) -> str:
    """The count, and then the rate an hour."""
    count, seconds = int(total(people, kind)), total(people, *(during or _IDLE))
    return f"{count}: {spread.written(spread.hourly(count, seconds))}" if seconds else "–"


def _outcomes(people: People) -> list[str]:
    pairs = ("right", "looks"), ("wrong", "looks"), ("rest_picks", "rests")
    return [_percent(people, *pair) for pair in pairs]


def _first_try(waking: People, looking: People) -> list[str]:
    chance = spread.both(_share(waking, "woke", "gestures"), _share(looking, "right", "looks"))
    return [spread.written(chance, 0)]


def _choosing(people: People) -> list[str]:
    return [str(len(people)), *_outcomes(people), _seconds(people)]


def _waking(people: People) -> list[str]:
    return [_percent(people, "woke", "gestures")]


def _idle(people: People) -> list[str]:
    wakes = [_events(people, f"{eyes}_wakes", f"{eyes}_s") for eyes in ("open", "closed")]
    return [*wakes, _events(people, "false_switches")]


def _day_or_night(people: People) -> list[str]:
    return [str(len(people)), hours(people), *(_events(people, k) for k in ("idle_wakes", "false_switches"))]


_RIGHT, _WRONG, _STRAY, _SECONDS = "Right, %", "Wrong, %", "Stray choices, %", "Seconds"
_WOKE, _SWITCHES = "Closures that wake the box, %", "False switches"
_OPEN, _CLOSED = "False wakes, eyes open", "False wakes, eyes closed"
_PUNSAWAD = "--detector punsawad --gate level"
_OTHER_METHODS = ("wahnoun", "friganovic", "ansari", "cca", "fbcca")
_ONE_CHANNEL = {_RIGHT: -1.5, _WRONG: 0.8, _STRAY: 2.2, _SECONDS: 0.25}
_WIDER = {_RIGHT: -1.7, _WRONG: 0.9, _STRAY: 2.2, _SECONDS: 0.15}


def _levels(group: str) -> list[Row]:
    return [Row(f"One channel, `{n}`", (group,), f"--sensitivity {n}") for n in ("cautious", "eager")]


def _gate_rows(allowances: dict[str, float]) -> tuple[Row, ...]:
    return (
        Row("One channel", ("gate",), allowances=allowances),
        *_levels("gate"),
        Row("Three electrodes", ("gate-electrodes",), allowances=allowances),
    )


TABLES = (
    Table(
        "A first try",
        ("First tries that succeed, %",),
        _first_try,
        (
            Row("One channel", ("gate", "calibrated")),
            Row("Several electrodes", ("gate-electrodes", "electrodes")),
        ),
    ),
    Table(
        "Choosing",
        ("People", _RIGHT, _WRONG, _STRAY, _SECONDS),
        _choosing,
        (
            Row("One channel", ("calibrated",), allowances=_ONE_CHANNEL),
            *_levels("calibrated"),
            Row("Eight electrodes", ("electrodes",), allowances=_WIDER),
            Row("One channel, in step", ("phase",), allowances=_WIDER),
            Row("Eight electrodes, in step", ("phase-electrodes",), allowances=_WIDER),
            Row("One channel, no calibration", ("uncalibrated",), allowances={_RIGHT: -1.1, _WRONG: 1.1}),
        ),
    ),
    Table("Waking", (_WOKE,), _waking, _gate_rows({_WOKE: -0.8})),
    Table(
        "Acting unasked",
        (_OPEN, _CLOSED, _SWITCHES),
        _idle,
        (
            *_gate_rows({_OPEN: 0.7, _CLOSED: 0.7, _SWITCHES: 0.3}),
            Row("Scanning", ("gate",), "--choose scan"),
            Row("The published `punsawad` method", ("gate",), _PUNSAWAD),
        ),
    ),
    Table(
        "Acting unasked",
        ("People", "Hours", "False wakes", _SWITCHES),
        _day_or_night,
        (
            Row("By day", ("day",)),
            Row("By day, scanning", ("day",), "--choose scan"),
            Row("Asleep", ("night",)),
            Row("Asleep, scanning", ("night",), "--choose scan"),
        ),
    ),
    Table(
        "Other methods",
        (_RIGHT, _WRONG, _STRAY),
        _outcomes,
        (
            Row("`punsawad`", ("calibrated",), _PUNSAWAD),
            *(Row(f"`{name}`", ("calibrated",), f"--detector {name}") for name in _OTHER_METHODS),
        ),
    ),
)


def line(*cells: str) -> str:
    return "| " + " | ".join(cells) + " |"


def documented(page: str, table: Table, row: Row) -> dict[str, str]:
    """The row's cells by column, from the table that has these columns under this heading."""
    section = page.partition(f"\n## {table.heading}\n")[2].partition("\n## ")[0]
    for block in section.split("\n\n"):
        lines = [[cell.strip() for cell in text.strip("|").split("|")] for text in block.strip().splitlines()]
        if lines and tuple(lines[0][1:]) == table.columns:
            for name, *cells in lines[1:]:
                if name == row.name:
                    return dict(zip(table.columns, cells, strict=True))
    raise LookupError(f"{PAGE.name} has no row {row.name} under {table.heading}, with the usual columns")


def figure(cell: str) -> float | None:
    """The number before the interval."""
    found = re.search(r"([\d.]+) \(", cell)
    return float(found[1]) if found else None
