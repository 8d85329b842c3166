"""Decides what to tell the carer, and when. No thread or network, and the box's own time.

It goes by the status, so that a call that is pending at a restart is sent. Events only add what the status
lacks: how a call ended, and whether the alarm is silenced.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from ..core.board import MAINS_LOST, WARNINGS
from ._messages import ALARM, BOX, CALL, NORMAL, PARTS, QUIET, STRUGGLE, URGENT, Message
from .settings import AlertsSettings

_SILENCE_S = 600  # as the box's own alarm
_STRUGGLE_OVER_S = 600
_PARTS = ("speller", "screen", "mqtt", *WARNINGS)  # by their notices; the patient loses something with each
_PART_PATIENCE_S = 60  # a broker that restarts, or a network that is slow to come up, is no news

_Fields = Mapping[str, Any]


class Watch:
    def __init__(self, settings: AlertsSettings) -> None:
        self._repeat_s, self._heartbeat_s = settings.repeat_s, 3600 * settings.heartbeat_h
        self._heartbeat_at = float(self._heartbeat_s)
        self._texts: list[str] | None = None  # of the call that the carer has been told of
        self._called_at = self._call_due = 0.0
        self._advice: str | None = None  # of the alarm that the carer has been told of
        self._alarm_due = 0.0
        self._silenced = False
        self._struggled_at: float | None = None
        self._broken_since: dict[str, float] = {}
        self._broken_told: set[str] = set()

    def step(self, status: _Fields, events: Sequence[_Fields]) -> list[Message]:
        found = [self._call(status, events), self._alarm(status, events), self._heartbeat(status)]
        found += [self._parts(status)] + [self._news(status["t"], event) for event in events]
        return [message for message in found if message]

    def _call(self, status: _Fields, events: Sequence[_Fields]) -> Message | None:
        now, told = status["t"], self._texts
        ending = next(filter(None, map(_ending, reversed(events))), None)
        if not status["calling"]:
            self._texts = None
            if told is None:
                return None
            title, body = ending or ("Call over", "The call is over.")
            return Message(CALL, NORMAL, title, body + _quoted(" It said: ", told))
        self._texts = texts = list(status.get("call_texts", ()))
        if told is None or ending:
            self._called_at = now
        elif texts == told and now < self._call_due:
            return None
        self._call_due = now + self._repeat_s
        minutes = int(now - self._called_at) // 60
        waited = f" Nobody has answered for {minutes} min." if minutes else ""
        body = f"{_quoted('', texts)} The patient is calling.{waited} Answer at the box."
        return Message(CALL, URGENT, "Urgent call" if texts else "Call", body.lstrip())

    def _alarm(self, status: _Fields, events: Sequence[_Fields]) -> Message | None:
        now, told = status["t"], self._advice
        silenced = was_silenced = self._silenced
        for event in events:
            if event["event"] == "acknowledged" and event["what"] == "alarm":
                silenced, was_silenced = True, False
            elif event["event"] == "fault" or (event["event"] == "panel" and event["ring"] == "alarm"):
                silenced = False  # the patient's switch can also make it sound again
        self._advice = advice = status["fault"]["advice"] if status["fault"] else None
        self._silenced = silenced and advice is not None
        if advice is None and told is not None and status.get("electrodes_off_s"):
            body = "Someone has said that the electrodes are off. The patient cannot call with their eyes."
            return Message(ALARM, NORMAL, "Alarm suspended", body)
        if advice is None:
            return None if told is None else Message(ALARM, NORMAL, "Alarm over", "The alarm is over.")
        if silenced and not was_silenced:
            self._alarm_due = now + _SILENCE_S
            body = f"The alarm was silenced at the box, but its cause remains: {advice}."
            return Message(ALARM, NORMAL, "Alarm silenced", body)
        if advice == told and silenced == was_silenced and now < self._alarm_due:
            return None
        self._silenced, self._alarm_due = False, now + self._repeat_s
        return Message(ALARM, URGENT, "Alarm", f"The patient may be unable to call: {advice}.")

    def _parts(self, status: _Fields) -> Message | None:
        now: float = status["t"]
        notices = status.get("notices", {})
        broken = [name for name in notices if name in _PARTS or name.startswith("mqtt-plug-")]
        self._broken_since = {name: self._broken_since.get(name, now) for name in broken}
        lasting = [  # a power cut cannot wait, as the network may soon go too
            name
            for name in broken
            if name == MAINS_LOST or now - self._broken_since[name] >= _PART_PATIENCE_S
        ]
        if self._broken_told.intersection(broken):  # one that ends and comes back meanwhile is news again
            self._broken_told -= set(WARNINGS).difference(broken)
        if not self._broken_told.issuperset(lasting):
            self._broken_told.update(lasting)
            body = "; ".join(notices[name] for name in lasting)
            return Message(PARTS, NORMAL, "Needs attention", f"The box still rings, but {body}.")
        if self._broken_told and not broken:
            self._broken_told.clear()
            return Message(PARTS, QUIET, "Working again", "What needed attention works again.")
        return None

    def _heartbeat(self, status: _Fields) -> Message | None:
        if not self._heartbeat_s or status["t"] < self._heartbeat_at:
            return None
        self._heartbeat_at = status["t"] + self._heartbeat_s
        pending = "a call" if status["calling"] else "an alarm" if status["fault"] else "no call or alarm"
        off = " The electrodes are off." if status.get("electrodes_off_s") else ""
        return Message(BOX, QUIET, "Still running", f"The box is running, with {pending}.{off}")

    def _news(self, now: float, event: _Fields) -> Message | None:
        if event["event"] == "start":
            after = "" if event["clean"] else " after a power cut or a crash"
            return Message(
                BOX, QUIET if event["clean"] else NORMAL, "Started", f"The box has started{after}."
            )
        if event["event"] == "struggling":
            last, self._struggled_at = self._struggled_at, now
            if last is None or now - last > _STRUGGLE_OVER_S:
                body = "The patient keeps trying to choose, and cannot. Go and see what they need."
                return Message(STRUGGLE, URGENT, "Cannot get through", body)
        return None


def _ending(event: _Fields) -> tuple[str, str] | None:
    if event["event"] == "withdrawn":
        return "Call cancelled", "The patient cancelled the call."
    if event["event"] == "acknowledged" and event["what"] == "call":
        return "Call answered", "The call was answered."
    return None


def _quoted(lead: str, texts: list[str]) -> str:
    """The newest first, as a locked phone shows only the start."""
    return lead + " ".join(f"“{text}”" for text in reversed(texts)) if texts else ""
