"""What a log says about how the box was used."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from itertools import groupby
from typing import NamedTuple

from gazebox.core.common.compat import Json
from gazebox.core.events import Switch
from gazebox.station.events import StationEvent

UNDONE_WITHIN_S = 45.0  # long enough for the patient to wake the box again and choose
CALLED, NO_CALL = "The patient called", "No target is a call, so none was offered"

_CUT_SHORT = "The offer of the call was cut short"
_NOT_TAKEN = "The call was offered, and not chosen"
_NOT_CONFIRMED = "The call was chosen, but not confirmed"
_OF_A_TRY = ("wake", "confirm", "unconfirmed", "timeout", "stopped", "paused")
_DAY_S = 24 * 3600
_LONGEST_SILENCE_DAYS = 31


class Undated(NamedTuple):
    """A day of a box with no clock, counted from when it was switched on."""

    run: int
    day: int


@dataclass
class Day:
    wakes: int = 0
    chosen: int = 0
    no_choice: int = 0
    switches: int = 0
    undone: int = 0
    signal_s: float = 0.0
    bad_s: float = 0.0


@dataclass
class Struggle:
    """A run of vain tries. `first` is when the box first noticed it, and `outcome` that of the last offer."""

    first: StationEvent
    tries: int
    outcome: str


@dataclass
class Spells:
    """Stretches of time of one kind."""

    count: int = 0
    seconds: float = 0.0


@dataclass
class Usage:
    """`switches` and `undone` count only what the patient switched."""

    days: defaultdict[date | Undated, Day] = field(default_factory=lambda: defaultdict(Day))
    switch_after_s: list[float] = field(default_factory=list)
    choices: Counter[str] = field(default_factory=Counter)
    undone: list[tuple[Switch, Switch]] = field(default_factory=list)
    answered_after_s: list[float] = field(default_factory=list)
    alarms: Counter[str] = field(default_factory=Counter)
    unanswered: Switch | None = None  # a call that still rings when the log ends
    power_cuts: int = 0
    struggles: list[Struggle] = field(default_factory=list)
    times_left_out: Counter[str] = field(default_factory=Counter)  # by electrode
    left_out_s: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))
    picks: Counter[str] = field(default_factory=Counter)  # by menu
    messages: int = 0
    urgent_calls: int = 0
    pauses: int = 0
    withdrawn: int = 0
    unswitched: Counter[str] = field(default_factory=Counter)  # wireless appliances that did not obey
    rests: defaultdict[str, Spells] = field(default_factory=lambda: defaultdict(Spells))  # by who began it
    electrodes_off: Spells = field(default_factory=Spells)
    practices: list[Json] = field(default_factory=list)
    answers: Counter[str] = field(default_factory=Counter)  # to a carer's questions

    def total(self, name: str) -> float:
        return float(sum(getattr(day, name) for day in self.days.values()))

    def calendar(self) -> list[tuple[date | Undated, Day]]:
        """The days in order. Those between on which the box logged nothing are shown too, up to a month."""
        days: dict[date | Undated, Day] = {}
        last = None
        for when, day in self.days.items():
            if (
                isinstance(when, date)
                and isinstance(last, date)
                and (when - last).days <= _LONGEST_SILENCE_DAYS
            ):
                for step in range(1, (when - last).days):
                    days.setdefault(last + timedelta(step), Day())
            days[when], last = day, when
        return list(days.items())


def day_of(event: StationEvent, earlier_s: float = 0.0) -> date | Undated:
    if "time" in event:
        return datetime.fromtimestamp(event["time"] - earlier_s).date()
    return Undated(int(event["run"]), int(max(0, event["t"] - earlier_s) // _DAY_S) + 1)


def sum_up(events: Iterable[StationEvent]) -> Usage:
    usage = Usage()
    for _, run in groupby(events, lambda event: event["run"]):
        follower = _Run(usage)
        for event in run:
            follower.take(event)
        follower.end(event["t"])
    return usage


class _Run:
    """Follows the box from one start to its stop, as `t` means nothing across a restart."""

    def __init__(self, usage: Usage) -> None:
        self._usage = usage
        self._wake: StationEvent | None = None  # until it ends in a choice, or in none
        self._choosing_since: float | None = None
        self._unconfirmed: Day | None = None  # where the wake was counted as no choice, though a scan goes on
        self._toggled: dict[str, Switch] = {}
        self._struggle: Struggle | None = None  # until the patient gets through
        self._if_missed: str | None = None  # while the call is on offer
        self._may_yet_call = False  # a scan offers it again after a pick that was not confirmed
        self._led = False  # in a practice or a question, whose wakes and misses are not use
        self._left_out_at: dict[str, float] = {}
        self._open: dict[str, tuple[Spells, float]] = {}  # rest and electrodes off, with when each began

    def end(self, t: float) -> None:
        for kind in list(self._open):
            self._close(kind, t)
        for label in list(self._left_out_at):
            self._take_back(label, t)

    def take(self, event: StationEvent) -> None:
        usage = self._usage
        # A summary of the signal comes at the end of its period, and belongs to the day of its middle.
        earlier_s = min(event["seconds"], _DAY_S) / 2 if event["event"] == "signal" else 0
        day = usage.days[day_of(event, earlier_s)]
        if self._led and event["event"] in _OF_A_TRY:
            return
        if event["event"] in ("practice", "practised", "asked", "answer"):
            self._lead(event)
        elif event["event"] == "wake":
            self._wake, self._choosing_since = event, event["t"]
            self._if_missed = self._unconfirmed = None
            self._may_yet_call = False
            day.wakes += 1
        elif event["event"] in ("select", "timeout", "unconfirmed", "stopped", "fault"):
            self._end_offer(event["event"])
            self._end_wake(event)
        elif event["event"] == "struggling":
            self._struggling(event, event["tries"], event["offered"])
        elif event["event"] == "confirm" and self._if_missed:
            self._if_missed = _NOT_CONFIRMED
        elif event["event"] == "electrode":
            self._take_back(event["label"], event["t"])
            if event.get("cause"):
                self._left_out_at[event["label"]] = event["t"]
                usage.times_left_out[event["label"]] += 1
        elif event["event"] == "switch":
            self._switch(event, day)
        elif event["event"] == "signal":
            day.signal_s += event["seconds"]
            day.bad_s += min(event["bad_s"], event["seconds"])
        elif event["event"] == "acknowledged" and event.get("what") == "call":
            call, usage.unanswered = usage.unanswered, None
            if call and call["run"] == event["run"]:
                usage.answered_after_s.append(event["t"] - call["t"])
        elif event["event"] == "start":
            usage.power_cuts += event.get("clean") is False
        else:
            self._count(event)

    def _count(self, event: StationEvent) -> None:
        usage, t = self._usage, event["t"]
        if event["event"] == "pick":
            usage.picks[event["menu"]] += 1
            self._choosing_since = None  # the time that it takes to write is no time to switch
        elif event["event"] == "speak":
            usage.messages += 1
        elif event["event"] == "paused":
            usage.pauses += 1
        elif event["event"] == "unswitched":
            usage.unswitched[event["target"]] += 1
        elif event["event"] == "withdrawn":
            usage.withdrawn, usage.unanswered = usage.withdrawn + 1, None
        elif event["event"] == "rest":
            self._close("rest", t)
            if event["on"]:
                self._begin("rest", usage.rests[event["by"]], t)
        elif event["event"] == "electrodes_off" and "off" not in self._open:  # else it was only extended
            self._begin("off", usage.electrodes_off, t)
        elif event["event"] == "rearmed":
            self._close("off", t)

    def _lead(self, event: StationEvent) -> None:
        self._led, self._choosing_since = event["event"] in ("practice", "asked"), None
        if event["event"] == "answer":
            self._usage.answers[str(event.get("answer"))] += 1
        elif event["event"] == "practised" and not event.get("rehearsal"):
            self._usage.practices.append(dict(event))

    def _begin(self, kind: str, spells: Spells, t: float) -> None:
        spells.count += 1
        self._open[kind] = spells, t

    def _close(self, kind: str, t: float) -> None:
        if kind in self._open:
            spells, since = self._open.pop(kind)
            spells.seconds += t - since

    def _take_back(self, label: str, t: float) -> None:
        if label in self._left_out_at:
            self._usage.left_out_s[label] += t - self._left_out_at.pop(label)

    def _struggling(self, event: StationEvent, tries: int, offered: bool) -> None:
        if self._struggle is None or tries <= self._struggle.tries:  # else the same run has gone on
            self._struggle = Struggle(event, tries, NO_CALL)
            self._usage.struggles.append(self._struggle)
        self._struggle.tries, self._struggle.outcome = tries, _CUT_SHORT if offered else NO_CALL
        self._if_missed = _NOT_TAKEN if offered else None

    def _end_offer(self, how: str) -> None:
        if self._struggle and self._may_yet_call and how == "select":
            self._struggle.outcome = CALLED
        elif self._struggle and self._if_missed:
            endings = {"select": CALLED, "timeout": self._if_missed, "unconfirmed": _NOT_CONFIRMED}
            self._struggle.outcome = endings.get(how, _CUT_SHORT)
        if self._if_missed:
            self._may_yet_call = how == "unconfirmed"
        self._if_missed = None
        if how == "select":
            self._struggle = None

    def _end_wake(self, event: StationEvent) -> None:
        usage = self._usage
        if event["event"] == "select":
            usage.choices[event["target"]] += 1
        elif event["event"] == "fault":
            usage.alarms[event["advice"]] += 1
        if self._unconfirmed and event["event"] in ("select", "unconfirmed"):
            if event["event"] == "select":
                self._unconfirmed.no_choice -= 1
                self._unconfirmed.chosen += 1
                self._unconfirmed = None
            return
        self._unconfirmed = None
        if self._wake is None:  # the speller and the keypad go on after the first choice
            self._choosing_since = None
            return
        day, self._wake = usage.days[day_of(self._wake)], None
        self._unconfirmed = day if event["event"] == "unconfirmed" else None
        day.chosen += event["event"] == "select"
        day.no_choice += event["event"] in ("timeout", "unconfirmed")

    def _switch(self, event: Switch, day: Day) -> None:
        usage, by_gaze = self._usage, event["by"] == "gaze"
        day.switches += by_gaze
        if by_gaze and self._choosing_since is not None:
            usage.switch_after_s.append(event["t"] - self._choosing_since)
            self._choosing_since = None
        if event["action"] == "call":
            usage.unanswered = usage.unanswered or event
            usage.urgent_calls += "text" in event
        elif event["action"] == "toggle":
            first = self._toggled.pop(event["target"], None)
            if first and first["on"] != event["on"] and event["t"] - first["t"] <= UNDONE_WITHIN_S:
                usage.undone.append((first, event))
                usage.days[day_of(first)].undone += 1
            elif by_gaze:
                self._toggled[event["target"]] = event
