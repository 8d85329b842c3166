"""The patient's days and nights."""

from ..room import LAMPS, PHRASE, URGENT

_TRIES, _TRY_S, _LONGEST_TRY_S = 5, 25, 300
_CLOSURES = 12  # to leave rest
_NOWHERE = 98  # as a gaze
_MENUS = ("more", "say")
_WAYS = {"radio": ("more",), "louder": ("more",), PHRASE: _MENUS, URGENT: _MENUS}
_WISHES = ("rest", URGENT, "louder", "fan", PHRASE, "call", "radio", "tv", "lamp")
_PRESSES = 3  # of the key that repeats


class Routine:
    """Lives by the plan, and sorts each decision by what was really wanted."""

    def __init__(self, bed, plan):
        self._bed, self._plan, self._patient = bed, plan, bed.patient
        self._counts, self._chance = bed.findings.counts, bed.chance("patient")
        self._wish, self._presses = None, 0
        self._sought, self._keys = (), {}  # the labels that lead to the wish; the lamps of the menu's labels
        self._woken_by = ""
        self._aroused_at = self._spindle_at = self._rested_at = -99.0
        self.busy = False  # with a calibration
        self.free = True  # for one
        bed.on_decision, bed.may_hurry = self._sort, lambda: not (self._wish or self.busy)
        bed.on_events.append(self._follow)

    def live(self):
        plan, chance, wishes = self._plan, self._chance, []
        while True:
            yield chance.expovariate(1 / plan.wish_s) + 15
            if self.busy:
                continue
            self.free = False
            if self._bed.now % plan.day_s > plan.day_s * 2 / 3:
                yield from self._night()
            elif chance.random() < 0.15:
                self._counts["spells with closed eyes"] += 1
                self._patient.eyes_closed = True
                yield chance.uniform(15, plan.wish_s / 2)
                self._patient.eyes_closed, self._rested_at = False, self._bed.now
            else:
                wishes = wishes or chance.sample(_WISHES, len(_WISHES))
                yield from self._ask(wishes.pop())
            self.free = True

    def _night(self):
        """Two sleeps, with a call between them."""
        morning = self._bed.now + -self._bed.now % self._plan.day_s
        yield from self._sleep(self._chance.uniform(0.3, 0.6) * (morning - self._bed.now))
        yield from self._ask("call")
        yield from self._sleep(morning - self._bed.now)

    def _sleep(self, seconds):
        self._patient.fall_asleep()
        began = self._bed.now
        while self._bed.now < began + seconds:
            yield 0.5
            sleep, now = self._patient.sleep, self._bed.now
            self._aroused_at = now if sleep.aroused else self._aroused_at
            self._spindle_at = now if sleep.spindling else self._spindle_at
        self._counts["minutes asleep"] += round((self._bed.now - began) / 60)
        self._patient.wake_up()
        self._rested_at = self._bed.now
        yield 20

    def _ask(self, wish):
        bed, counts = self._bed, self._counts
        counts["wishes"] += 1
        self._presses = _PRESSES if wish == "louder" else 1
        for attempt in range(_TRIES):
            while bed.witness.faults.signal or not self._waiting():
                yield 5
            self._wish, self._sought = wish, (*_WAYS.get(wish, ()), wish)
            yield from self._try()
            self._wish, self._sought = None, ()
            self._patient.obey(False, None)
            if not self._presses:
                counts["wishes met at " + ("a later try" if attempt else "the first try")] += 1
                counts["wishes met " + ("by scanning" if bed.witness.scanning else "by looking")] += 1
                counts["wishes met with one electrode loose"] += bool(bed.witness.faults.loose)
                counts[f"wishes met for: {wish}"] += 1
                return
        counts[f"wishes given up: {wish}"] += 1
        bed.findings.require("call", wish not in ("call", URGENT), f"{_TRIES} tries did not ring the bell")

    def _try(self):
        bed, patient = self._bed, self._patient
        for _ in range(_CLOSURES):
            if not bed.witness.rest.by:
                break
            patient.obey(True, _NOWHERE)
            yield 4
            patient.obey(False, _NOWHERE)
            yield 6
        if self._waiting() and self._wish:
            patient.ask(_NOWHERE)
        began = bed.now
        while bed.now - began < (_TRY_S if self._waiting() else _LONGEST_TRY_S):
            yield 1

    def _waiting(self):
        return not self._bed.witness.engaged

    def _follow(self, events):
        for event in events:
            kind = event["event"]
            if kind == "wake" and self._wish is None:
                self._woken_by = self._cause_of_wake()
                self._counts[f"unasked wakes, {self._woken_by}"] += 1
            elif kind == "wake":
                self._woken_by = "in a choice that was still open after its wish"
            elif kind == "tone" and event["name"] == "ready" and self._patient.sleep:
                self._counts["ready tones while asleep"] += 1
            elif kind == "rest" and event["by"] == "patient" and not event["on"] and self._wish is None:
                self._counts[f"unasked ends of rest, {self._cause_of_wake()}"] += 1
            elif kind == "keys":
                self._hear_keys(event)
            elif kind == "look" and self._sought:
                labels = LAMPS if event["menu"] == "home" else self._keys.get(event["menu"], ())
                self._patient.obey(False, next((n for n, k in enumerate(labels) if k in self._sought), None))
            elif kind == "offer" and self._sought:
                self._patient.obey(False, 0 if event["target"] in self._sought else _NOWHERE)
                self._patient.consider(0)

    def _hear_keys(self, event):
        """The voice says "1, radio. 2, louder.", and after a press only where the key has gone."""
        named = dict(each.strip().split(", ") for each in event["text"].split(".")[:-1])
        self._keys[event["menu"]] = [
            named.get(str(n), lamp == "call" and lamp) for n, lamp in enumerate(LAMPS, 1)
        ]

    def _cause_of_wake(self):
        now = self._bed.now
        if self._patient.sleep:
            return "asleep, after " + ("an arousal" if now - self._aroused_at < 4 else "no arousal")
        if self._patient.eyes_closed:
            return "awake, eyes closed"
        return "awake, " + ("on opening the eyes" if now - self._rested_at < 4 else "eyes open")

    def _sort(self, name):
        if name == self._wish:
            self._presses -= 1
            if not self._presses:  # a phrase leaves its menu open, and so does the patient half the time
                leaves = name in (PHRASE, URGENT) and self._chance.random() < 0.5
                self._wish, self._sought = None, ("Back", "Leave") if leaves else ()
                self._patient.obey(False, None)
        elif self._wish is not None:
            if name not in self._sought:
                self._counts["wrong menus opened" if name in _MENUS else "switches of the wrong target"] += 1
        elif name in _MENUS:
            self._counts[f"unasked menus, {self._woken_by}"] += 1
        else:
            way = "scanning" if self._bed.witness.scanning else "looking"
            spindle = ", during a spindle" if self._spindle_at >= self._bed.now - 2 else ""
            leaving = ", while trying to leave a menu" if self._sought else ""
            self._bed.findings.unasked(f"{name}, {way}, {self._woken_by}{spindle}{leaving}")
