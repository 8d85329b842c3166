"""Whether each fault is announced in time, and no alarm sounds without one."""

ANNOUNCE_S = 30
_RECOVER_S = 30
# The status lamp shows a call or a calibration ahead of a notice, and a carer is there for those.
_FETCHING = ("fault", "call", "calibrating")


class Faults:
    """The mishaps say here what is wrong now."""

    def __init__(self, findings):
        self.signal = set()  # the names of those that spoil every electrode
        self.loose = None  # the label of one among several
        self.disk_full = self.mute = self.undelivered = False
        self.notices = {}
        self._findings, self._unannounced = findings, {}
        self._spoiled_until = -1.0

    def judge(self, t, events, panel):
        notices = self.notices
        for event in events:
            if event["event"] == "notice":
                notices[event["name"]] = event["text"]
        if self.signal or self.loose:  # a profile may rest on that electrode alone
            self._spoiled_until = t
        elif panel["fault"]:
            self._findings.require("fault", t < self._spoiled_until + _RECOVER_S, "an alarm with no fault")
        alarm, lamp = panel["fault"] and panel["ring"], panel["light"] in _FETCHING
        named = f"electrode {self.loose} " in (notices.get("electrodes") or "")
        self._await("signal", t, self.signal, alarm)
        self._await("electrode", t, self.loose and not self.signal, alarm or (lamp and named))
        self._await("disk", t, self.disk_full, lamp and notices.get("disk"))
        self._await("phone", t, self.undelivered, lamp and notices.get("alerts-1"))
        self._await("loudspeaker", t, self.mute, notices.get("speech"))

    def _await(self, name, t, present, announced):
        if not present:
            self._unannounced.pop(name, None)
        elif (since := self._unannounced.setdefault(name, t)) is not None:
            in_time = self._findings.require("fault", t - since <= ANNOUNCE_S, f"no word of the {name} fault")
            if announced or not in_time:
                self._unannounced[name] = None
                self._findings.counts[f"{name} faults announced"] += in_time
                self._findings.measure(f"s, slowest word of a fault: {name}", t - since)
