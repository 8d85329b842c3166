"""What in a log is worth a look, and what to do about each."""

from collections.abc import Iterator

from ..page import duration, percent
from ._dates import day_name, moment
from .usage import CALLED, NO_CALL, Usage

_LEAST_CASES = 3
_MANY_EMPTY_WAKES, _MANY_UNDONE, _MUCH_BAD_SIGNAL = 0.3, 0.1, 0.05
_LONG_WAIT_S, _LONG_OUTAGE_S = 300, 3600


def concerns_in(usage: Usage) -> Iterator[str]:
    empty, wakes, switches = usage.total("no_choice"), usage.total("wakes"), usage.total("switches")
    if not (wakes or usage.practices or usage.answers):
        yield "the box was never woken; check that the patient can wake it"
    if struggles := usage.struggles:
        called = sum(struggle.outcome == CALLED for struggle in struggles)
        yield (
            f"the patient seemed to be asking in vain {_times(len(struggles))} "
            f"(last: {moment(struggles[-1].first)}), and the offer led to a call "
            f"{_times(called) if called else 'at no time'}; "
            "ask what they needed, and calibrate again"
        )
        if struggles[-1].outcome == NO_CALL:
            yield "no target is a call, so the box could offer no help; make one a call"
    if empty >= max(_LEAST_CASES, _MANY_EMPTY_WAKES * wakes):
        yield (
            f"{percent(empty / wakes)} of wakes ended with no choice; ask whether the box wakes unasked or "
            "misses choices, and calibrate again"
        )
    if len(usage.undone) >= max(_LEAST_CASES, _MANY_UNDONE * switches):
        yield (
            f"{percent(len(usage.undone) / switches)} of switches were undone at once; "
            "calibrate again, or set sensitivity to cautious"
        )
    if usage.total("bad_s") > _MUCH_BAD_SIGNAL * usage.total("signal_s"):
        share = percent(usage.total("bad_s") / usage.total("signal_s"))
        yield f"the signal was bad {share} of the time, when the patient could not call; check the electrodes"
    elif bad_days := [when for when, day in usage.days.items() if day.bad_s >= _LONG_OUTAGE_S]:
        worst = max(bad_days, key=lambda when: usage.days[when].bad_s)
        yield (
            f"the signal was bad for {duration(usage.days[worst].bad_s)} on {day_name(worst)}, when the "
            "patient could not call; check the electrodes, and that the alarm can be heard"
        )
    for label, count in usage.times_left_out.most_common():
        if count >= _LEAST_CASES or usage.left_out_s[label] >= _LONG_OUTAGE_S:
            yield (
                f"electrode {label} was left out {_times(count)}, for {duration(usage.left_out_s[label])} "
                "in all; refix it, and check its lead"
            )
    if usage.unanswered:
        yield f"a call ({moment(usage.unanswered)}) was still unanswered when the log ended"
    if max(usage.answered_after_s, default=0) > _LONG_WAIT_S:
        yield f"a call waited {duration(max(usage.answered_after_s))}; check that it can be heard"
    if usage.power_cuts:
        yield f"the box stopped without warning {_times(usage.power_cuts)}; check its power supply"


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count} times"
