"""What a run counted, and which promises it saw broken."""

from collections import Counter

PROMISES = {
    "switch": "no switch without a decision or a carer's command",
    "blip": "no relay blip at a restart",
    "flicker": "no lamp left flickering",
    "fault": "every lasting fault announced within 30 s",
    "call": "no call lost",
    "message": "no message lost",
    "phone": "every call and alarm reaches the phone while its service is up",
    "rest": "rest is silent and dark, and keeps its hours",
    "stored": "no profile or setting lost or half-written",
    "readable": "logs and recordings readable",
    "flat": "memory and disk flat",
    "served": "the host, page and broker are served, and nothing crashes",
}
_EXAMPLES = 50


class Findings:
    """Of bounded size, as it shares the process whose memory is watched."""

    def __init__(self):
        self.counts, self.broken = Counter(), Counter()
        self.unasked_switches = Counter()
        self.worst = {}
        self.examples = {}  # when each (promise, what) first happened
        self.when = ""

    def require(self, promise, kept, what):
        if not kept:
            self.broken[promise] += 1
            if len(self.examples) < _EXAMPLES:
                self.examples.setdefault((promise, str(what)), self.when)
        return bool(kept)

    def unasked(self, cause):
        """The detector decided, and the patient wanted nothing."""
        self.unasked_switches[f"{cause}, {self.when}"] += 1

    def saw(self, promise, words):
        return any(broken == promise and words in what for broken, what in self.examples)

    def measure(self, name, value):
        self.worst[name] = max(value, self.worst.get(name, value))

    def lines(self):
        yield from (f"{count:9}  {name}" for name, count in sorted(self.counts.items()))
        yield from (f"{value:9.2f}  {name}" for name, value in sorted(self.worst.items()))
        yield f"{self.unasked_switches.total():9}  unasked switches"
        yield from (f"  UNASKED  {cause}" for cause in self.unasked_switches.elements())
        yield from (f"   BROKEN  {PROMISES[name]}, {count} times" for name, count in self.broken.items())
        yield from (f"           {when}: {what}" for (_, what), when in self.examples.items())
