"""A log: use by day, time to switch, wakes with no choice, likely mistakes and bad signal."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import date
from statistics import median
from typing import Any

import numpy as np

from ...wording import menu_name
from .. import drawing
from ..log_reading import Log
from ..page import Page, duration, sentence
from ._concerns import concerns_in
from ._dates import day_name, moment
from ._practice import add_practice, add_questions
from .usage import UNDONE_WITHIN_S, Day, Undated, Usage, sum_up

Calendar = Sequence[tuple[date | Undated, Day]]

_PLOTTED_DAYS = 62
_LISTED_MISTAKES = _LISTED_STRUGGLES = 50
_MOST_TICKS = 10
_RESTS = {"patient": "Rest, by the patient", "carer": "Rest, by a carer", "quiet": "Rest, in quiet hours"}


def log_page(name: str, log: Log) -> Page:
    usage = sum_up(log.events)
    calendar = usage.calendar()
    first, last = day_name(calendar[0][0]), day_name(calendar[-1][0])
    page = Page("Use of the box", f"{name}: {first}" + (f" to {last}" if last != first else ""))
    if concerns := [*concerns_in(usage), *log.notes]:
        page.banner("weak", "Worth a look", "", concerns)
    else:
        page.banner("good", "Nothing stands out", "The log shows no sign of trouble.", [])
    wakes, times = usage.total("wakes"), usage.switch_after_s
    page.figures(
        [
            (f"{usage.total('switches'):.0f}", "switches and calls by the patient"),
            (f"{median(times):.1f} s" if times else "–", "typical time to switch"),
            (f"{usage.total('no_choice'):.0f} of {wakes:.0f}", "wakes ended with no choice"),
            (str(len(usage.undone)), "likely mistakes"),
            (duration(usage.total("bad_s")) if usage.total("signal_s") else "–", "of bad signal"),
        ]
    )
    _add_days(page, calendar)
    _add_struggles(page, usage)
    _add_choices(page, usage)
    _add_failures(page, usage)
    _add_writing(page, usage)
    _add_mistakes(page, usage)
    add_practice(page, usage)
    add_questions(page, usage)
    _add_respite(page, usage)
    _add_signal(page, usage, calendar)
    _add_electrodes(page, usage)
    return page


def _add_days(page: Page, calendar: Calendar) -> None:
    page.heading("Use by day")
    page.say(
        "A wake with no choice is either one that the patient did not mean, or a choice that the box missed."
    )
    shown = calendar[-_PLOTTED_DAYS:]
    kinds = (
        ([day.chosen for _, day in shown], drawing.BLUE, "Ended in a choice"),
        ([day.no_choice for _, day in shown], drawing.ORANGE, "No choice"),
        ([day.wakes - day.chosen - day.no_choice for _, day in shown], drawing.GREY, "Interrupted"),
    )
    with drawing.plot(page, "Wakes on each day, by how they ended", 2.8) as [[axes]]:
        _stack(axes, shown, kinds)
        axes.locator_params(axis="y", integer=True)
        axes.set_ylabel("Wakes")
    if len(shown) < len(calendar):
        page.aside(f"The plots show the last {_PLOTTED_DAYS} days, and the table all of them.")
    if any(isinstance(when, date) for when, _ in calendar):
        page.aside("Dates and times are in the time zone of the computer that made this report.")
    if any(isinstance(when, Undated) for when, _ in calendar):
        page.aside(
            "Where the box had no clock, days count from when it was switched on. Each such start is a run."
        )
    heads = ("Day", "Wakes", "No choice", "Switches", "Likely mistakes", "Hours on", "Hours of bad signal")
    rows = [
        (day_name(when), d.wakes, d.no_choice, d.switches, d.undone, _hours(d.signal_s), _hours(d.bad_s))
        for when, d in calendar
    ]
    page.table(heads, rows, folded="The figures for each day")


def _add_struggles(page: Page, usage: Usage) -> None:
    if not usage.struggles:
        return
    page.heading("Asking in vain")
    page.say(
        "Several wakes in a row that choose nothing suggest that the patient wanted something. "
        "The box then offers the call alone, and calls if the patient chooses and confirms it."
    )
    rows = [(moment(s.first), s.tries, s.outcome) for s in reversed(usage.struggles[-_LISTED_STRUGGLES:])]
    folded = f"The latest {len(rows)}" if len(rows) > 10 else ""
    page.table(("When", "Tries, at least", "What came of it"), rows, folded)


def _add_choices(page: Page, usage: Usage) -> None:
    page.heading("Time to switch")
    if times := usage.switch_after_s:
        page.say(
            f"From the wake to the switch. Half took {median(times):.1f} s or less, "
            f"and nine in ten {np.quantile(times, 0.9, method='higher'):.1f} s or less."
        )
        longest = min(90, max(6, math.ceil(max(times))))
        with drawing.plot(page, "How many switches took how long", 2.2) as [[axes]]:
            edges = np.arange(0, longest + 1, 0.5) + 0.01  # times are multiples of a quarter second
            axes.hist(np.clip(times, 0.25, longest), edges, color=drawing.BLUE, edgecolor="white")
            axes.locator_params(axis="y", integer=True)
            axes.set(xlim=(0, longest + 0.1), xlabel="Seconds", ylabel="Switches")
    else:
        page.say("The patient switched nothing.")
    if usage.choices:
        page.heading("What was chosen")
        undone = Counter(first["target"] for first, _ in usage.undone)
        rows = [(target, count, undone[target]) for target, count in usage.choices.most_common()]
        page.table(("Target", "Times chosen", "Likely mistakes"), rows)
    if waits := usage.answered_after_s:
        page.say(
            f"Calls answered: {len(waits)}. The typical wait was {duration(median(waits))}, "
            f"and the longest {duration(max(waits))}."
        )
    if usage.withdrawn:
        page.say(f"Calls that the patient cancelled: {usage.withdrawn}.")


def _add_failures(page: Page, usage: Usage) -> None:
    if usage.unswitched:
        page.heading("Switches that failed")
        page.say("These are among the switches above, but their wireless part did not obey. Check each one.")
        page.table(("Target", "Times"), usage.unswitched.most_common())


def _add_writing(page: Page, usage: Usage) -> None:
    if not (usage.picks or usage.messages or usage.urgent_calls or usage.pauses):
        return
    page.heading("Speller, keypad and menus")
    page.say("What the patient wrote is left out of this report. It is in the log.")
    rows = [(f"Choices in the {menu_name(menu)}", count) for menu, count in usage.picks.most_common()]
    rows += [("Messages", usage.messages), ("Urgent calls", usage.urgent_calls), ("Pauses", usage.pauses)]
    page.table(("What", "How many"), rows)


def _add_respite(page: Page, usage: Usage) -> None:
    kinds = [(_RESTS.get(by, "Rest"), spells) for by, spells in usage.rests.items()]
    kinds.append(("Electrodes off", usage.electrodes_off))
    if rows := [(name, spells.count, duration(spells.seconds)) for name, spells in kinds if spells.count]:
        page.heading("Rest and electrodes off")
        page.say(
            "The patient can call from rest. With the electrodes off they can call only by a switch, "
            "and no alarm sounds."
        )
        page.table(("What", "Times", "For, in all"), rows)


def _add_mistakes(page: Page, usage: Usage) -> None:
    page.heading("Likely mistakes")
    undone = f"switched back within {UNDONE_WITHIN_S:g} s"
    if not usage.undone:
        page.say(f"Nothing that the patient switched was {undone}.")
        return
    page.say(f"These were {undone}. A mistake that nobody undid does not show in a log.")
    rows = [
        (
            moment(first),
            first["target"],
            "on" if first["on"] else "off",
            duration(second["t"] - first["t"]),
            "the patient" if second["by"] == "gaze" else "a carer",
        )
        for first, second in reversed(usage.undone[-_LISTED_MISTAKES:])
    ]
    folded = f"The latest {len(rows)}" if len(rows) > 10 else ""
    page.table(("When", "Target", "Switched", "Undone after", "By"), rows, folded)


def _add_signal(page: Page, usage: Usage, calendar: Calendar) -> None:
    page.heading("Bad signal")
    if usage.total("signal_s"):
        page.say(
            f"The signal was bad for {duration(usage.total('bad_s'))} of the "
            f"{duration(usage.total('signal_s'))} that the box was on. "
            "While it is bad, the patient can neither switch nor call."
        )
        shown = calendar[-_PLOTTED_DAYS:]
        kinds = (
            ([day.bad_s / 3600 for _, day in shown], drawing.RED, "Bad signal"),
            ([(day.signal_s - day.bad_s) / 3600 for _, day in shown], "#cfd6df", "Good signal"),
        )
        with drawing.plot(page, "Hours of bad and of good signal on each day", 2.5) as [[axes]]:
            _stack(axes, shown, kinds)
            axes.set_ylabel("Hours")
    else:
        page.say("This log holds no summary of the signal.")
    if usage.alarms:
        page.table(("Alarms", "Cause"), [(n, sentence(advice)) for advice, n in usage.alarms.most_common()])


def _add_electrodes(page: Page, usage: Usage) -> None:
    if usage.times_left_out:
        page.heading("Electrodes left out")
        page.say("The box went on with the others, but may have missed more.")
        rows = [
            (label, n, duration(usage.left_out_s[label])) for label, n in usage.times_left_out.most_common()
        ]
        page.table(("Electrode", "Times", "For, in all"), rows)


def _stack(axes: Any, days: Calendar, kinds: Sequence[tuple[Sequence[float], str, str]]) -> None:
    floor = np.zeros(len(days))
    for heights, colour, label in kinds:
        if any(heights):
            axes.bar(range(len(days)), heights, bottom=floor, color=colour, label=label)
            floor += heights
    ticks = range(0, len(days), math.ceil(len(days) / _MOST_TICKS))
    axes.set_xticks(ticks, [_tick(days[tick][0]) for tick in ticks])
    axes.set(xlim=(-0.6, max(7, len(days)) - 0.4), ylim=(0, 1.05 * max(floor) or 1))


def _tick(when: date | Undated) -> str:
    return f"{when:%a}\n{when.day} {when:%b}" if isinstance(when, date) else f"run {when.run}\nday {when.day}"


def _hours(seconds: float) -> str:
    return f"{seconds / 3600:.1f}"
