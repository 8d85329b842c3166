"""The week in forty minutes, and the same on a box that has been broken on purpose."""

import dataclasses

import pytest

from soak.findings import Findings
from soak.room import CALL, CAP, PHRASE, ModelDisk
from soak.week import run as week
from soak.week.days import Day
from soak.week.observer.rest import Rest
from support.needs import program

BUSY = week.Plan(
    days=2,
    week=(Day("look", CAP, quiet=True), Day("scan")),
    day_s=1200,
    wish_s=15,
    answer_s=30,
    command_s=90,
    change_s=60,
    rest_s=500,
    fault_s=500,
    longest_fault_s=45,
    visit_s=300,
    broker_s=1000,
    audit_s=200,
)
NEVER = 1e9
QUIET = week.Plan(
    **dict.fromkeys(dataclasses.asdict(BUSY), NEVER)
    | {"days": 360 / NEVER, "week": [Day("look")], "audit_s": 60}
)


def live(folder, plan, sabotage=None):
    program("mosquitto")
    return week.live(folder, ModelDisk(folder), plan, 0, "strong", sabotage)


def test_every_promise_is_kept_through_two_short_days(tmp_path):
    findings = live(tmp_path, BUSY)
    assert findings.examples == {}
    assert not findings.unasked_switches
    for happened in (
        "relay moved by a decision",
        "relay moved by a carer",
        "calls",
        "minutes asleep",
        "signal faults announced",
        "disk faults announced",
        "electrode faults announced",
        "phone faults announced",
        "rests begun by: carer",
        "rests begun by: patient",
        "rests begun by: quiet",
        "rests ended by: patient",
        "wishes met by scanning",
        "wishes met for: radio",
        "wishes met for: louder",
        "wishes met for: I am thirsty",
        "wishes met for: I cannot breathe",
        "messages read by the carer",
        "clock jumps",
        "uploads accepted",
        "settings accepted",
        "visits of the broker",
        "recordings opened",
    ):
        assert findings.counts[happened], happened


def _pick(bed, kind, **fields):
    """As if a look had just chosen this."""
    bed.board.flicker([6], 1)
    bed.board.flicker([], 0)
    bed.witness.judge(bed.now, [{"event": kind} | fields])
    for listener in bed.on_events:
        listener([{"event": kind} | fields])


def _break_rest(bed):
    daemon, rest = bed.daemon, bed.witness.rest
    daemon.do(daemon.box.rest(True))
    yield 2
    bed.board.tone("ready")
    yield 2
    rest.by = "quiet"
    yield 20
    daemon.do(daemon.box.rest(False))
    yield 1


def _break_choices(bed):
    _pick(bed, "select", target="lamp")
    _pick(bed, "speak", text=PHRASE)
    yield 2
    bed.witness.scanning = True
    _pick(bed, "select", target="tv")
    bed.witness.scanning = False


def _break_everything(bed, post):
    daemon, box, state, witness = bed.daemon, bed.daemon.box, bed.disk.state, bed.witness
    while not bed.audit.profile():
        yield 5
    yield from _break_rest(bed)
    yield from _break_choices(bed)
    daemon.extensions["alerts"]._post, post.patience_s = lambda _: None, 0.05
    daemon.do(box.operate("fan"))
    bed.board.flicker([6], 10)
    daemon.station.values.remember = lambda *_: None
    witness.commanded = CALL
    daemon.do(box.operate("call"))
    yield 2
    witness.commanded = None
    bed.board.panel("idle", None, False)
    yield 10
    daemon.do(box.acknowledge())
    (state / "profile.json").write_text("{")
    (state / "settings.toml").write_text("")
    (state / "recordings/stray.edf").write_bytes(bytes(11_000_000))
    with max(state.glob("log/*")).open("a") as log:
        log.write("{torn\n")
    daemon.station.journal.log._seq += 1
    daemon.extensions["screen"].on_hop = None
    yield 20
    daemon.station.notice = lambda *_: None
    witness.faults.loose, witness.faults.mute, bed.phone.down = "Oz", True, "refusing"
    witness.faults.undelivered = True
    yield 35
    box._alarm.step = daemon.station._show_light = lambda *_: None
    bed.board.stalled = witness.faults.disk_full = True
    witness.faults.signal.add("stall")
    bed.disk.fill()
    leak = []
    while True:
        yield 1
        leak.extend(object() for _ in range(1000))


@pytest.fixture(scope="module")
def broken(tmp_path_factory):
    return live(
        tmp_path_factory.mktemp("broken"), QUIET, lambda bed, post: bed.start(_break_everything(bed, post))
    )


@pytest.mark.parametrize(
    ("promise", "words"),
    [
        ("switch", "fan went on"),
        ("switch", "tv came of no choice"),
        ("served", "lamp was chosen"),
        ("flicker", "on and on"),
        ("flicker", "a box that scans"),
        ("rest", "no carer asked"),
        ("rest", "disturbed"),
        ("rest", "outlasted"),
        ("message", "neither spoken nor rung"),
        ("message", "not those unread"),
        ("phone", "wrong about a call"),
        ("fault", "electrode fault"),
        ("fault", "phone fault"),
        ("fault", "loudspeaker fault"),
        ("fault", "signal fault"),
        ("fault", "disk fault"),
        ("call", "a restart would lose"),
        ("call", "bell stopped"),
        ("call", "ended unanswered"),
        ("stored", "the profile"),
        ("stored", "the settings"),
        ("readable", "torn"),
        ("readable", "events are lost"),
        ("readable", "stray.edf"),
        ("flat", "recordings"),
        ("flat", "Python blocks"),
        ("served", "are left"),
    ],
)
def test_a_broken_promise_is_seen(broken, promise, words):
    assert broken.saw(promise, words)


def test_a_switch_that_the_patient_did_not_want_is_counted(broken):
    assert any(cause.startswith("lamp, looking") for cause in broken.unasked_switches)


def test_quiet_hours_that_bring_no_rest_are_seen():
    rest = Rest(findings := Findings())
    rest.quiet, panel = True, {"ring": None, "fault": False}
    rest.judge(120, [], [], panel)
    assert not findings.examples
    rest.judge(140, [], [], panel)
    assert findings.saw("rest", "brought no rest")
