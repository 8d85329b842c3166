"""A log's days and moments in words, also where the box had no clock."""

from datetime import date, datetime, timedelta

from gazebox.station.events import StationEvent

from .usage import Undated, day_of


def day_name(when: date | Undated) -> str:
    return f"{when.day} {when:%b %Y}" if isinstance(when, date) else f"run {when.run}, day {when.day}"


def moment(event: StationEvent) -> str:
    if "time" in event:
        return f"{day_name(day_of(event))}, {datetime.fromtimestamp(event['time']):%H:%M}"
    return f"run {event['run']}, {timedelta(seconds=round(event['t']))} after the start"
