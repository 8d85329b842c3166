"""The carer's rounds: answering, switching, reading, ordering rest, calibrating and changing things."""

import copy
import itertools
import json
import math

from gazebox.core.board import BUTTON

from ..room import FAN, LAMP, RADIO, TV
from .days import QUIET_HOURS

_CALIBRATION_S = 180


class Carer:
    """`profile` and `settings` are what the box has accepted, and so must hold."""

    def __init__(self, bed, plan, peers, routine):
        self._bed, self._plan, self._peers, self._routine = bed, plan, peers, routine
        self._findings, self._witness = bed.findings, bed.witness
        self.profile, self.settings = None, bed.audit.settings()
        self._verdict, self._owed_until = None, 0
        bed.on_events.append(self._follow)

    def answer_calls(self):
        chance, witness = self._bed.chance("answers"), self._witness
        while True:
            yield 1
            if not witness.calling:
                continue
            self._findings.counts["calls" + (" on a full disk" if self._bed.disk.full else "")] += 1
            stored = self._bed.audit.calling(witness.call_texts)
            self._findings.require("call", stored, "a restart would lose this call")
            yield chance.uniform(5, self._plan.answer_s)
            way = chance.choice(["button", *self._peers.present("host", "page", "hub")])
            if way == "button" or not witness.calling:
                yield from self._press(0.5)
            else:
                witness.answering = True
                self._bed.meanwhile(self._peers.acknowledge, way)
                witness.answering = False
            self._findings.counts[f"calls answered by {way}"] += 1

    def operate(self):
        chance = self._bed.chance("commands")
        while True:
            yield chance.expovariate(1 / self._plan.command_s) + 5
            if (ways := self._peers.present("page", "hub")) and not self._witness.relays[TV]:
                self._bed.meanwhile(
                    self._peers.operate, chance.choice(ways), chance.choice((FAN, LAMP, TV, RADIO))
                )
                self._witness.commanded = None

    def read_messages(self, post):
        chance = self._bed.chance("messages")
        while True:
            yield chance.expovariate(1 / self._plan.command_s) + 5
            if (
                self._peers.page
                and post.unread
                and self._bed.meanwhile(self._peers.read_messages, post.unread)
            ):
                self._findings.counts["messages read by the carer"] += len(post.unread)
                post.unread.clear()

    def order_rest(self):
        """Unless the patient has left it first, the carer ends it again."""
        chance, rest = self._bed.chance("rest"), self._witness.rest
        while True:
            yield chance.uniform(0.2, 1.8) * self._plan.rest_s
            while self._routine.busy or not (self._routine.free and self._peers.present("host", "page")):
                yield 5
            self._order_rest(chance.choice(self._peers.present("host", "page")), True)
            yield chance.uniform(0.2, 1) * self._plan.wish_s
            if rest.by == "carer" and (ways := self._peers.present("host", "page")):
                self._order_rest(chance.choice(ways), False)

    def _order_rest(self, way, on):
        rest = self._witness.rest
        rest.ordered = on
        if self._bed.meanwhile(self._peers.rest, way, on):
            self._findings.counts["rests refused"] += 1
        else:
            self._findings.require("rest", bool(rest.by) == on, "the carer's word on rest was not followed")
            if not on:
                rest.dismiss()
        rest.ordered = None

    def keep_hours(self):
        """Tells the witness of the quiet hours, by the clock that the box is given."""
        while True:
            time = self._bed.clock()
            if not self.settings["quiet"]["hours"]:
                self._witness.rest.quiet = False
            else:
                known = time is not None and self._verdict in ("good", "weak")
                self._witness.rest.quiet = time // 3600 % 24 < 8 if known else None
            yield 1

    def begin_days(self):
        for number, day in enumerate(itertools.cycle(self._plan.week), 1):
            yield from self._calibrate(day)
            yield max(0, number * self._plan.day_s - self._bed.now)

    def _set_up(self, day):
        """Returns whether it could, which on a full disk it cannot."""
        bed, hours = self._bed, [QUIET_HOURS] if day.quiet else []
        for table, key, value in (("box", "choose", day.choose), ("quiet", "hours", hours)):
            if self.settings[table][key] != value:
                if bed.disk.full:
                    return False
                bed.daemon.change_setting(f"{table}.{key}", value)
                self.settings[table][key] = value
        self._witness.scanning = day.choose == "scan"
        if day.electrodes != bed.patient.electrodes:
            bed.patient.wear(day.electrodes)
        return True

    def _calibrate(self, day):
        witness = self._witness
        while True:
            while not (
                self._routine.free
                and not (witness.calling or witness.panel["fault"] or witness.faults.loose)
                and self._set_up(day)
            ):
                yield 5
            self._routine.busy, self._verdict = True, None
            yield from self._press(3.5)
            for _ in range(_CALIBRATION_S):
                if self._verdict is None:
                    yield 1
            self._routine.busy = self._verdict not in ("good", "weak")
            self._findings.counts[f"calibrations, {self._verdict or 'not begun'}"] += 1
            if self._verdict in ("good", "weak"):
                return
            yield 60

    def change_things(self):
        chance = self._bed.chance("changes")
        while True:
            yield chance.expovariate(1 / self._plan.change_s) + 5
            if not self._peers.host or not self.profile or self._routine.busy:
                continue
            profile, settings = copy.deepcopy((self.profile, self.settings))
            if chance.random() < 0.5:
                what, profile["report"]["mark"] = "uploads", chance.random()
                accepted = self._bed.meanwhile(self._peers.upload, profile)
            else:
                what, settings["log"]["summary_s"] = "settings", chance.randint(45, 75)
                accepted = self._bed.meanwhile(self._peers.set, "log.summary_s", settings["log"]["summary_s"])
            if accepted:
                self.profile, self.settings = profile, settings
            self._findings.counts[f"{what} {'accepted' if accepted else 'refused on a full disk'}"] += 1
            self.check_stored()

    def check_stored(self):
        """A calibration on a full disk is stored once there is room."""
        waiting = [self._bed.audit.profile()] if self._bed.now < self._owed_until else []
        self._bed.audit.stored([self.profile, *waiting], [self.settings])

    def room_again(self):
        self._owed_until = min(self._owed_until, self._bed.now + 15)

    def _press(self, seconds):
        self._witness.answering = True
        self._bed.board.press(BUTTON, True)
        yield 0.25
        self._witness.answering = False
        yield seconds
        self._bed.board.press(BUTTON, False)

    def _follow(self, events):
        for event in events:
            if event["event"] == "calibrated":
                self._verdict = event["verdict"]
                if event["verdict"] != "failed":
                    self.profile = json.loads(self._bed.daemon.box.profile.dumps())
                    self._owed_until = math.inf if self._bed.disk.full else 0
