"""Whether practice is going better from day to day, for the page, the host tool and its report.

The later half of the days is set against the earlier half. Tries on one day share its electrodes and its
tiredness, so the doubt is widened by as much as the days differ beyond chance.
"""

import math
from collections.abc import Iterable, Sequence
from datetime import datetime

from ...core.common.compat import Json
from ...core.common.options import is_number
from ...core.settings import LOOK, SCAN

BETTER, WORSE, SAME, EARLY = "better", "worse", "about the same", "too early to tell"
FEWEST_DAYS, MOST_DAYS = 6, 30

_COUNTS = ("tries", "right", "wrong", "whole")
_DAY_S = 24 * 3600
_WORTH_SAYING = 0.1  # of the tries
_NARROW = 0.2  # "about the same" must rule out a change of this much
_CLEAR, _CLEAR_A_FREEDOM = 2.33, 5.3  # together, close to Student's t for one in a hundred


def practices_in(table: Json) -> list[Json]:
    """From the box's stored rows."""
    fields, rows = table["fields"], table["rows"]
    return [dict(zip(fields, row)) for row in rows if isinstance(row, list)]


def progress(practices: Iterable[Json]) -> Json:
    """Of the way of choosing that was last practised. Damaged entries are passed over."""
    sound = [each for each in practices if _is_sound(each)]
    way = sound[-1]["way"] if sound else None
    by_day: dict[str, list[Json]] = {}
    for each in sound:
        if each["way"] == way:
            by_day.setdefault(_day_of(each), []).append(each)
    days = [_summed(day, each) for day, each in by_day.items()][-MOST_DAYS:]
    trend, words = trend_of([(day["whole"], day["tries"]) for day in days])
    return {"way": way, "trend": trend, "words": words, "days": days}


def trend_of(days: Sequence[tuple[int, int]]) -> tuple[str, str]:
    """Each day is how many tries worked, of how many. Returns the trend, and a sentence on it."""
    if not days:
        return EARLY, "There has been no practice yet."
    if len(days) < FEWEST_DAYS:
        return (
            EARLY,
            f"Too early to tell: that takes {FEWEST_DAYS} days of practice, and this is day {len(days)}.",
        )
    halves = days[: len(days) // 2], days[len(days) // 2 :]
    (before, early), (after, late) = totals = [tuple(map(sum, zip(*half))) for half in halves]
    change, freedom = after / late - before / early, len(days) - 2
    chance = (before + after + 2) / (early + late + 4)  # never quite none or all
    scatter = sum(
        (worked - tries * total[0] / total[1]) ** 2 / tries
        for half, total in zip(halves, totals)
        for worked, tries in half
    )
    error = math.sqrt(max(chance * (1 - chance), scatter / freedom) * (1 / early + 1 / late))
    if abs(change) >= max(_WORTH_SAYING, (_CLEAR + _CLEAR_A_FREEDOM / freedom) * error):
        trend = BETTER if change > 0 else WORSE
    else:
        trend = SAME if abs(change) < _WORTH_SAYING and abs(change) + 2 * error <= _NARROW else EARLY
    figures = (
        f"{after} of {late} tries worked on the last {len(halves[1])} days of practice, "
        f"and {before} of {early} on the {len(halves[0])} before"
    )
    more = {EARLY: " Chance could do that.", WORSE: " Check the electrodes, and calibrate again."}
    return trend, f"{trend.capitalize()}: {figures}.{more.get(trend, '')}"


def day_row(day: Json) -> tuple[str, ...]:
    """The cells under DAY_HEADS."""
    woke = "-" if day["woke"] is None else str(day["woke"])
    seconds = "-" if day["seconds"] is None else f"{day['seconds']:.1f}"
    return (
        day["day"],
        f"{day['whole']} of {day['tries']}",
        woke,
        str(day["right"]),
        str(day["wrong"]),
        seconds,
    )


DAY_HEADS = ("Day", "Worked", "Woke", "Right", "Wrong", "Seconds")


def _is_sound(practice: Json) -> bool:
    tries = practice.get("tries")
    return (
        practice.get("way") in (LOOK, SCAN)
        and type(tries) is int
        and 0 < tries <= 100
        and all(type(practice.get(key)) is int and 0 <= practice[key] <= tries for key in _COUNTS)
        and all(is_number(practice.get(key), 0, 1e9) for key in ("run", "t"))
    )


def _day_of(practice: Json) -> str:
    if is_number(practice.get("time"), _DAY_S, 4e9):
        return datetime.fromtimestamp(practice["time"]).date().isoformat()
    return f"run {practice['run']}, day {int(practice['t'] // _DAY_S) + 1}"


def _summed(day: str, practices: Sequence[Json]) -> Json:
    woke = [each["woke"] for each in practices if is_number(each.get("woke"), 0, each["tries"])]
    seconds = [each["seconds"] for each in practices if is_number(each.get("seconds"), 0, 3600)]
    return (
        {"day": day}
        | {key: sum(each[key] for each in practices) for key in _COUNTS}
        | {"woke": sum(woke) if woke else None, "seconds": sum(seconds) / len(seconds) if seconds else None}
    )
