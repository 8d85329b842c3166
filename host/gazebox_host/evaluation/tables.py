"""A study's results as plain text, one detector a row."""

from collections.abc import Iterable, Iterator

from gazebox.core.common.compat import Json
from gazebox.core.settings import SCAN
from gazebox.screen import findings

from ..terminal import plain
from .tally import LONGEST_GESTURE_S

_COUNTS = ("tp", "fp", "tn", "fn")
_SHARES = {"right": "right %", "wrong": "wrong %", "rest_picks": "chosen at rest %"}
_SPEEDS = {"decide_s": "median s to a right choice", "itr_bits_per_min": "bits a minute"}
_RATES = {
    "open_wakes_per_h": "wakes, eyes open",
    "closed_wakes_per_h": "wakes, eyes closed",
    "false_switches_per_h": "switches",
}


def describe(study: Json) -> Iterator[str]:
    results = study["detectors"]
    counts = results[0]["counts"]
    yield f"Sensitivity {study['sensitivity']}. In brackets: {study['confidence']:.0%} confidence intervals."
    if study["choose"] == SCAN:
        yield "Scanning: no detector is used, and only waking and unasked switches can be scored."
    if study["held_out"] is False:
        yield "Scored on its own calibration: expect less in real use."
    for result in results:
        if result["report"]:
            yield from map(plain, _calibration(result))
    if counts["looks"] or counts["rests"]:
        rows = [[str(r["counts"][key]) for key in _COUNTS] + _cells(r, _SHARES, 100, 0) for r in results]
        title = f"Looks: {counts['looks']}. Rests: {counts['rests']}."
        yield from _table(title, results, [*map(str.upper, _COUNTS), *_SHARES.values()], rows)
    if counts["looks"]:
        yield from _table("Speed", results, [*_SPEEDS.values()], [_cells(r, _SPEEDS, 1, 1) for r in results])
    if counts["gestures"]:
        title = f"Eye closures of up to {LONGEST_GESTURE_S:g} s: {counts['gestures']}. Gate: {study['gate']}."
        yield from _table(title, results, ["woke %"], [_cells(r, ["woke"], 100, 0) for r in results])
    if busy := counts["gestures_in_scans"]:
        yield f"Left out: {busy} closures that began while the box was already scanning."
    idle = [r["counts"]["open_s"] + r["counts"]["closed_s"] for r in results]
    alarm_s = max(r["counts"]["alarm_s"] for r in results)
    if any(idle) or alarm_s:
        rows = [[f"{seconds / 60:.1f}", *_cells(r, _RATES, 1, 1)] for r, seconds in zip(results, idle)]
        title = f"Unasked, in an hour of doing nothing. Gate: {study['gate']}."
        yield from _table(title, results, ["minutes", *_RATES.values()], rows)
        if alarm_s:
            yield f"Left out: {alarm_s / 60:.1f} minutes of alarm for bad signal, in which nothing can wake."
    if counts["looks"] or counts["rests"]:
        lamps = [f"{hz:g} Hz" for hz in study["targets_hz"]]
        for result in results:
            yield from ("", f"{result['detector']}: looked at (down) and chosen (across)")
            rows = [[name, *map(str, row)] for name, row in zip([*lamps, "rest"], result["confusion"])]
            yield from _aligned([["", *lamps, "none"], *rows])


def _calibration(result: Json) -> Iterator[str]:
    yield from ("", f"Calibration of {result['detector']}: {findings.headline(result['report'])}")
    yield from (f"  {title}: {text}" for title, text in result["findings"].items())
    if step := findings.next_step(result["report"]):
        yield f"  Try next: {step}"


def _cells(result: Json, keys: Iterable[str], scale: int, places: int) -> list[str]:
    cells = []
    for key in keys:
        numbers = [f"{scale * n:.{places}f}" for n in (result[key] or {}).values() if n is not None]
        cells.append("{} ({}-{})".format(*numbers) if len(numbers) == 3 else "".join(numbers) or "-")
    return cells


def _table(title: str, results: list[Json], heads: list[str], rows: list[list[str]]) -> Iterator[str]:
    yield from ("", title)
    yield from _aligned([["detector", *heads]] + [[r["detector"], *row] for r, row in zip(results, rows)])


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows))
    for name, *cells in rows:
        yield "  ".join([name.ljust(first)] + [cell.rjust(width) for cell, width in zip(cells, widths)])
