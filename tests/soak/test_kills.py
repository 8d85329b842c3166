"""One kill of each kind, and some of a daemon that has been broken on purpose."""

import copy
import json
import math
from contextlib import closing

import pytest

from gazebox_host.link import profiles
from soak.findings import Findings
from soak.kills import aims
from soak.kills import run as kills
from soak.kills.nursery import Nursery
from soak.phone import Phone
from soak.room import CALL, URGENT

SABOTAGE = """
import time
from gazebox.sim.traced_board import TracedBoard
from gazebox.station.folder import Folder
from gazebox.station.values import Values

def write_in_place(self, name, data, write=Folder.write):
    if name == "profile.json":
        self._put(name, "wb", data[:100])
        time.sleep(600)
    write(self, name, data)

def blip(self, index, on, relay=TracedBoard.relay):
    if index == 1:
        relay(self, index, not on)
        self.flicker([7], 1)
    relay(self, index, on)

Folder.write, TracedBoard.relay, Values.recall = write_in_place, blip, lambda *_: None
"""
DUMB = """
from gazebox.alerts._sender import Sender
from gazebox.speller.extension import SpellerExtension

Sender.post = SpellerExtension.keep_message = lambda *_: None
"""


@pytest.fixture(scope="module")
def nursery():
    with closing(Nursery()) as nursery:
        yield nursery


def test_no_kill_loses_or_moves_anything(nursery, tmp_path):
    findings = kills.kill(nursery, tmp_path, 11, seed=0)
    assert findings.examples == {}
    aimed = sum(name.startswith("kills aimed at") for name in findings.counts)
    assert aimed == len(set(aims.LOOKING) - {aims.call})  # the phrase makes one


def sabotaged(nursery, folder, code, **set_up):
    findings = Findings()
    return kills.Series(nursery, folder, folder / "state", findings, 0, sabotage=code, **set_up), findings


def test_a_blip_a_lit_lamp_a_lost_call_and_a_torn_profile_are_seen(nursery, tmp_path):
    series, findings = sabotaged(nursery, tmp_path, SABOTAGE)
    series.levels[CALL], series.call_texts, series.messages = {True}, [URGENT], 1

    def torn_upload(life, _):
        other = copy.deepcopy(series.profiles[0])
        other["report"]["mark"] = 1
        aims.in_background(life, lambda: profiles.upload(life.host, json.dumps(other).encode()))
        life.wait_until(lambda: (life.state / "profile.json").stat().st_size == 100)

    series.kill(torn_upload)
    assert findings.saw("blip", "lamp went on")
    assert findings.saw("flicker", "lit at the start")
    assert findings.saw("call", "bell is silent")
    assert findings.saw("stored", "the profile")
    assert findings.saw("message", "lost its words")
    assert findings.saw("message", "has gone")


def test_a_silent_phone_and_a_phrase_that_was_not_stored_are_seen(nursery, tmp_path, monkeypatch):
    monkeypatch.setattr(kills, "_STORING_S", math.inf)  # a busy computer is no excuse here
    with closing(Phone()) as phone:
        series, findings = sabotaged(nursery, tmp_path, DUMB, phone=phone)
        (series.state / "values").mkdir()
        calling = {"format": "gazebox-value", "version": 1, "value": {"calling": True}}
        (series.state / "values/memory.json").write_text(json.dumps(calling))
        series.levels[CALL], series.patience_s = {True}, 0.1
        for _ in range(3):  # a look may pick the wrong lamp
            if not findings.saw("message", "heard"):
                series.kill(aims.phrase)
    assert findings.saw("phone", "silent")
    assert findings.saw("message", "heard, but not stored")
