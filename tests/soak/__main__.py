"""`make soak`. Exits 1 if a promise was broken, as it is by a switch that the patient did not want."""

import argparse
import signal
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from .kills import run as kills
from .kills.nursery import Nursery
from .room import small_disk
from .week import run as week


def run_week(scratch, arguments):
    def progress(bed):
        hour, findings = round(bed.now / 3600), bed.findings
        unasked, broken = findings.unasked_switches.total(), findings.broken.total()
        print(f"hour {hour}: {unasked} unasked, {broken} broken", file=sys.stderr)
        if not hour % 12 and hour < 24 * arguments.days:
            print(*findings.lines(), sep="\n", file=sys.stderr)

    with small_disk(scratch / "disk") as disk:
        print(f"{arguments.days} days, seed {arguments.seed}, a simulated patient. The disk is {disk.kind}.")
        plan = week.Plan(days=arguments.days)
        return week.live(scratch, disk, plan, arguments.seed, arguments.responder, on_audit=progress)


def run_kills(scratch, arguments):
    with small_disk(scratch / "disk") as disk, closing(Nursery()) as nursery:
        print(f"{arguments.kills} kills, seed {arguments.seed}. The disk that is filled is {disk.kind}.")
        return kills.kill(nursery, scratch, arguments.kills, arguments.seed, disk)


def main():
    parser = argparse.ArgumentParser(prog="python -m soak", description=__doc__)
    parser.add_argument("--days", type=int, default=7, help="0 leaves the week out")
    parser.add_argument("--kills", type=int, default=200, help="0 leaves them out")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--responder", default="typical", choices=("strong", "typical"))
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the disk is unmounted
    arguments, broken = parser.parse_args(), 0
    for part, wanted in ((run_week, arguments.days), (run_kills, arguments.kills)):
        if wanted > 0:
            with tempfile.TemporaryDirectory(prefix="gazebox-soak-") as scratch:
                findings = part(Path(scratch), arguments)
            print(*findings.lines(), sep="\n", end="\n\n", flush=True)
            broken += findings.broken.total() + findings.unasked_switches.total()
    print(
        "A promise was broken." if broken else "Every promise was kept.",
        f"({time.process_time():.0f} s of CPU)",
    )
    return bool(broken)


sys.exit(main())
