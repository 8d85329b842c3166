"""Whether phrases reach the loudspeaker and the carer's messages, and calls and alarms the phone."""

import time

from ...phone import ALARMING
from .faults import ANNOUNCE_S

_RETRY_S = 15  # the box tries a full disk again every 10 s


class Post:
    """`unread` is what the patient has said since the carer last read it. `patience_s` is real time."""

    def __init__(self, bed):
        self.unread, self.patience_s = [], ANNOUNCE_S
        self._bed, self._findings, self._witness = bed, bed.findings, bed.witness
        self._unheard = []
        bed.on_events.append(self._follow)

    def watch_messages(self):
        bed, require, checked, full_at = self._bed, self._findings.require, None, -_RETRY_S
        while True:
            yield 1
            while self._unheard:
                text = self._unheard.pop()
                require("message", text in bed.loudspeaker.said, f"{text} was neither spoken nor rung")
            bed.loudspeaker.said.clear()
            full_at = bed.now if bed.disk.full else full_at
            if checked != self.unread and bed.now - full_at > _RETRY_S:
                checked = list(self.unread)
                require(
                    "message", bed.audit.messages() == checked, "the stored messages are not those unread"
                )

    def watch_phone(self):
        phone, faults, failed = self._bed.phone, self._witness.faults, None
        while True:
            yield 1
            state = self._witness.calling, set(self._witness.call_texts), self._witness.panel["fault"]
            behind = self._behind(*state)
            faults.undelivered = bool(phone.down and (behind or faults.undelivered))
            if behind and phone.down and state != failed and not faults.notices.get("alerts-1"):
                failed = None if self._wait(lambda: faults.notices.get("alerts-1")) else state
            elif behind and not phone.down and state != failed:
                told = self._wait(lambda state=state: not self._behind(*state))
                self._findings.require("phone", told, f"the phone is wrong about {behind}")
                self._findings.counts[f"phone told of {behind}"] += told
                failed = None if told else state

    def service_is_back(self):
        notices = self._witness.faults.notices
        mended = self._wait(lambda: not notices.get("alerts-1"))
        self._findings.require("phone", mended, "the notice has outlasted the outage")

    def _behind(self, calling, texts, alarm):
        phone = self._bed.phone
        if phone.rings(texts) != calling:
            return "an urgent call" if texts else "a call" if calling else "a call's end"
        if (phone.alarm[0] in ALARMING) != alarm:
            return "an alarm" if alarm else "an alarm's end"
        return None

    def _wait(self, condition):
        began = time.monotonic()
        self._bed.hold_until(lambda: condition() or time.monotonic() - began > self.patience_s)
        self._findings.measure("real s, longest wait for an alert", time.monotonic() - began)
        return bool(condition())

    def _follow(self, events):
        for event in events:
            if event["event"] == "speak":
                self.unread.append(event["text"])
                self._findings.counts["phrases" + (" on a full disk" if self._bed.disk.full else "")] += 1
                if not self._witness.faults.mute:  # else the witness wants the call
                    self._unheard.append(event["text"])
