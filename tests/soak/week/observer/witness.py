"""Judges the board's outputs against what was done to the box."""

from ...room import CALL, LONGEST_FLICKER_S, NAMES, PULSE_S, PULSES, URGENT
from .faults import Faults
from .rest import Rest

_ANSWER_S = 12  # from a scan's offer to the end of the slowest answer
_UNHEARD_S = 30


class Witness:
    """`see` takes the board's trace, and `judge` follows every turn. Others say what they do to the box.

    `on_decision` is given the name of each target, key or phrase that the patient is taken to have chosen.
    """

    def __init__(self, findings, on_decision):
        self.relays = [False] * len(NAMES)
        self.panel = {"light": None, "ring": None, "fault": False}
        self.calling, self.call_texts = False, set()
        self.commanded = None  # the relay that a carer is switching now
        self.answering = False  # a carer is acknowledging now
        self.scanning = False
        self.engaged = (
            False  # in a choice or a calibration, by the box's word: for the actors, not for judging
        )
        self.lit_since = None
        self.faults, self.rest = Faults(findings), Rest(findings)
        self._findings, self._on_decision = findings, on_decision
        self._edges, self._offers, self._disturbances = [], [], []
        self._lit_until, self._said_at = -1.0, {}
        self._pulse_ends = dict.fromkeys(PULSES, -1.0)

    def see(self, change):
        output, t = change["output"], change["t"]
        if output in ("tone", "offer") or (output == "lamps" and any(change["hz"])):
            self._disturbances.append(change)
        if output == "relay" and change["on"] != self.relays[change["index"]]:
            self.relays[change["index"]] = change["on"]
            self._edges.append((change["index"], change["on"]))
        elif output == "panel":
            self.panel = change
        elif output == "offer":
            self._offers = [*self._offers[-1:], change]
            self._findings.counts["offers in scans"] += 1
        elif output == "lamps" and any(change["hz"]):
            self.lit_since = t if self.lit_since is None else self.lit_since
            self._findings.counts["flickers"] += 1
            self._findings.require("flicker", not self.scanning, "a box that scans has flickered")
        elif output == "lamps" and self.lit_since is not None:
            self._findings.measure("s, longest flicker", t - self.lit_since)
            self.lit_since, self._lit_until = None, t
        elif output == "wake_lamp":
            self._findings.require("flicker", not change["hz"], "the wake lamp is lit, but there is none")

    def judge(self, t, events):
        require = self._findings.require
        for event in events:
            if event["event"] == "state":
                self.engaged = event["state"] not in ("idle", "resting", "fault")
        if events or self._edges or (self.faults.mute and self._said_at):
            self._judge_switches(t, events)
        for index, end in self._pulse_ends.items():
            if self.relays[index]:
                require("switch", t <= end, "a pulse went on too long")
        if self.lit_since is not None:
            require("flicker", t - self.lit_since <= LONGEST_FLICKER_S, "the lamps flicker on and on")
            require("flicker", not self.panel["fault"], "the lamps flicker during a fault")
        if self.calling:
            require("call", self.panel["ring"] == "call" and self.relays[CALL], "the bell stopped unanswered")
        self.faults.judge(t, events, self.panel)
        self.rest.judge(t, events, self._disturbances, self.panel)
        self._disturbances.clear()

    def is_calm(self):
        """Whether no output is in the middle of something."""
        pulsing = any(self.relays[index] for index in PULSES)
        return not (pulsing or self.engaged)

    def _could_choose(self, t, name):
        """A decision needs lamps to have been looked at, or the same thing to have been offered twice."""
        if self.scanning:
            offered = [offer["name"] for offer in self._offers]
            return offered == [name, name] and t - self._offers[-1]["t"] <= _ANSWER_S
        return self._lit_until == t

    def _judge_switches(self, t, events):
        findings, decided, texts = self._findings, [], []
        if self.faults.mute:  # one that fails soon after a phrase may not have said it, so the box rings
            texts, self._said_at = [text for text, at in self._said_at.items() if t - at < _UNHEARD_S], {}
        for event in events:
            if event["event"] not in ("select", "speak"):
                continue
            name = event.get("target") or event["text"]
            if not findings.require("switch", self._could_choose(t, name), f"{name} came of no choice"):
                continue
            self._on_decision(name)
            if name in NAMES:
                decided.append(NAMES.index(name))
            elif event["event"] == "speak" and (name == URGENT or self.faults.mute):
                texts.append(name)
            elif event["event"] == "speak":
                self._said_at[name] = t
        decided += [CALL] * bool(texts)
        asked = [*decided, self.commanded]
        self._pulse_ends |= {index: t + PULSE_S for index in PULSES if index in asked}
        self.calling |= CALL in decided
        self.call_texts.update(texts)
        for index, on in self._edges:
            if index == CALL and not on:
                self.calling = not findings.require("call", self.answering, "a call ended unanswered")
                self.call_texts = set()
            elif index in PULSES and not on:
                findings.require("switch", t == self._pulse_ends[index], "a pulse ended at the wrong time")
            elif findings.require("switch", index in asked, f"{NAMES[index]} went {'on' if on else 'off'}"):
                asked.remove(index)
                self.calling |= index == CALL
                findings.counts["relay moved by " + ("a decision" if index in decided else "a carer")] += 1
        for index in set(decided) & set(asked) - {CALL, self.commanded}:
            findings.require("served", False, f"{NAMES[index]} was chosen, and its relay did not move")
        self._edges.clear()
