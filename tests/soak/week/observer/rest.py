"""Whether rest is silent and dark, and comes and goes when it should."""

_CLOCK_S = 15  # the box reads its clock every 10 s
_CALM_S = 120 + _CLOCK_S


class Rest:
    """`by` is whose rest it is. `ordered` is what a carer is asking for now: True, False or None.

    `quiet` is whether the box's clock is in quiet hours, or None while it has no clock or no way out of rest.
    """

    def __init__(self, findings):
        self.by = self.ordered = self.quiet = None
        self._findings = findings
        self._dismissed = False
        self._busy_at = self._quiet_at = 0.0

    def judge(self, t, events, disturbances, panel):
        require, resting = self._findings.require, self.by
        if self.quiet is not False:
            self._quiet_at = t
        if not self.quiet or panel["ring"] or panel["fault"] or disturbances:
            self._busy_at = t
        for event in events:
            if event["event"] == "rest":
                self._follow(t, event["on"], event["by"])
                resting, self._busy_at = False, t
        if resting:
            require("rest", not disturbances, f"rest was disturbed by {[d['output'] for d in disturbances]}")
        if t - self._quiet_at > _CLOCK_S:
            self._dismissed = False
            require("rest", self.by != "quiet", "rest outlasted the quiet hours")
        elif not (self.by or self._dismissed):
            require("rest", t - self._busy_at <= _CALM_S, "quiet hours brought no rest")

    def dismiss(self):
        """A carer who ends rest ends it for the night."""
        self._dismissed = True

    def _follow(self, t, on, by):
        self.by = by if on else None
        self._findings.counts[f"rests {'begun' if on else 'ended'} by: {by}"] += 1
        if by == "carer":
            self._findings.require("rest", self.ordered == on, "no carer asked for that")
