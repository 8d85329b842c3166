"""Days and nights on one daemon that is never restarted."""

from contextlib import closing
from dataclasses import dataclass

from . import mishaps
from .bed import LOG_KB, Bed
from .carer import Carer
from .days import WEEK
from .observer.footprint import Footprint
from .observer.post import Post
from .peers import Peers
from .routine import Routine


@dataclass(frozen=True)
class Plan:
    """Mean seconds between things, unless named otherwise."""

    days: float = 7
    week: tuple = WEEK
    day_s: float = 86_400
    wish_s: float = 1200
    answer_s: float = 600  # at most
    command_s: float = 2400
    change_s: float = 3600
    rest_s: float = 20_000
    fault_s: float = 10_000
    longest_fault_s: float = 900
    visit_s: float = 7200
    broker_s: float = 30_000
    audit_s: float = 3600


def live(scratch, disk, plan, seed, responder="typical", sabotage=None, on_audit=None):
    """Returns the findings. `sabotage` is given the bed and the post first, to show that a check can fail."""
    footprint = Footprint()
    with closing(Bed(scratch, disk, seed, responder, plan.day_s)) as bed, closing(Peers(bed)) as peers:
        routine, post = Routine(bed, plan), Post(bed)
        carer = Carer(bed, plan, peers, routine)
        for actor in (
            routine.live(),
            post.watch_messages(),
            post.watch_phone(),
            carer.begin_days(),
            carer.keep_hours(),
            carer.order_rest(),
            carer.read_messages(post),
            carer.answer_calls(),
            carer.operate(),
            carer.change_things(),
            *(mishaps.signal_faults(bed, plan, *fault) for fault in mishaps.spoilers(bed).items()),
            mishaps.one_electrode(bed, plan),
            mishaps.phone_outages(bed, plan, post),
            mishaps.mute_loudspeaker(bed, plan),
            mishaps.clock_jumps(bed, plan),
            mishaps.full_disks(bed, plan, carer),
            mishaps.comings_and_goings(bed, "host", peers.move_host, plan.visit_s),
            mishaps.comings_and_goings(bed, "page", peers.move_page, plan.visit_s),
            mishaps.comings_and_goings(bed, "broker", peers.move_broker, plan.broker_s),
        ):
            bed.start(actor)
        if sabotage:
            sabotage(bed, post)
        told = []
        bed.on_events.append(lambda events: told.extend(e for e in events if e["event"] == "switch"))
        for number in range(round(plan.days * plan.day_s / plan.audit_s)):
            bed.run((number + 1) * plan.audit_s - bed.now)
            _audit(bed, carer, told)
            footprint.sample()
            if on_audit:
                on_audit(bed)
        footprint.judge(bed.findings)
    return bed.findings


def _audit(bed, carer, switches):
    findings = bed.findings
    carer.check_stored()
    logged = bed.audit.log(bed.disk_was_full)
    missing = [event for event in switches if event not in logged]
    findings.require("readable", bed.disk_was_full or not missing, f"not in the log: {missing}")
    switches.clear()
    bed.audit.recordings()
    bed.audit.size(LOG_KB)
    serving = {name for name, part in bed.daemon.extensions.items() if part is bed.extensions[name]}
    findings.require(
        "served", serving == {"speller", "screen", "mqtt", "link", "alerts"}, f"only {serving} are left"
    )
    bed.disk_was_full = bed.disk.full or "disk" in bed.daemon.status()["notices"]
