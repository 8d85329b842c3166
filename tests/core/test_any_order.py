"""A box with a menu and a wake lamp, given signal and commands in any order."""

import contextlib
import json

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule

from gazebox.core import Box, GazeboxError, Settings
from gazebox.sim import Bedside, Patient
from gazebox.sim._patient import WAKE_LAMP
from gazebox.speller.extension import SpellerExtension

CALL = {"name": "call", "hz": 13, "action": "call"}
TABLES = [
    {"targets": [{"hz": 6, "confirm": True}, {"hz": 7, "action": "spell"}, {"hz": 8}, CALL]},
    {"targets": [CALL, {"hz": 7, "action": "spell"}], "box": {"wake_lamp_hz": 15, "choose_s": 2}},
    {"targets": [{"hz": 7, "action": "spell"}, CALL], "box": {"gate": "none", "detector": "wahnoun"}},
]


class Ward(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.speller = SpellerExtension(TABLES[0], Settings(TABLES[0]))
        for menu in self.speller.menus():
            menu.screen_ready = True
        self.side = Bedside(Box(Settings(TABLES[0]), menus=self.speller.menus()), Patient("strong", 1))
        self.box, self.board = self.side.box, self.side.board
        self.side.run(5)
        self.state, self.called, self.chosen = "idle", False, False

    @rule(gaze=st.sampled_from([None, 0, 1, 1, WAKE_LAMP]), closed=st.booleans(), seconds=st.integers(1, 40))
    def lie(self, gaze, closed, seconds):
        self.side.patient.gaze, self.side.patient.eyes_closed = gaze, closed
        self.side.run(seconds / 4)

    @rule(lamp=st.integers(0, 1))
    def choose(self, lamp):
        self.side.press("switch")
        self.lie(lamp, False, 16)

    @rule(seconds=st.sampled_from([0.25, 3, 9]))
    def stall(self, seconds):
        self.board.stalled = True
        self.side.run(seconds)
        self.board.stalled = False

    @rule(name=st.sampled_from(["button", "switch"]), down=st.booleans())
    def press(self, name, down):
        self.side.do(self.box.press(name, down))

    @rule(table=st.sampled_from(TABLES))
    def configure(self, table):
        self.side.do(self.box.configure(Settings(table), None))

    @rule(
        command=st.sampled_from(
            [("lock", "why"), ("lock", None), ("operate", "call"), ("stop", "why"), ("calibrate", False)]
        )
    )
    def command(self, command):
        self.side.do(getattr(self.box, command[0])(command[1]))

    @rule(what=st.sampled_from(["ask", "practise"]))
    def lead(self, what):
        with contextlib.suppress(GazeboxError):
            self.side.do(getattr(self.box, what)())

    @invariant()
    def the_board_shows_the_truth(self):
        for event in self.side.events:
            kind = event["event"]
            self.state = event["state"] if kind == "state" else self.state
            if kind in ("select", "pick", "speak"):
                assert self.state in ("choosing", "settling")
            if kind == "switch":
                assert self.chosen or event["by"] == "carer"
                self.called |= event["action"] == "call"
            self.called &= (kind, event.get("what")) != ("acknowledged", "call")
            self.chosen = kind == "select" or (self.chosen and kind == "tone")
        self.side.events.clear()
        status = json.loads(json.dumps(self.box.status(), allow_nan=False))
        call = [target["action"] for target in status["targets"]].index("call")
        assert self.called == (self.board.ring == "call") == self.board.relays[call]
        assert self.board.fault == (self.state == "fault") == bool(status["fault"])
        assert not any(self.board.lamps) or self.state in ("choosing", "calibrating")
        assert not self.board.wake_lamp_hz or self.state == "idle"

    def teardown(self):
        """Whatever went before, the patient can soon call again."""
        self.side.do(self.box.lock(None) + self.box.press("button", False))
        if self.box.state == "calibrating":
            self.side.do(self.box.stop("enough"))
        self.lie(None, False, 1)
        for _ in range(120):
            if self.box.state == "idle" and not (self.box.status()["paused"] or self.box.status()["leading"]):
                break
            self.side.run(2)
        self.side.do(self.box.press("switch", True))
        assert (self.box.state, self.box.status()["menu"]) == ("choosing", "home")


TestWard = Ward.TestCase
TestWard.settings = settings(max_examples=25, stateful_step_count=30)
