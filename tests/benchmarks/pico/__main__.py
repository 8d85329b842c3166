"""The Pico firmware's heap, and its work in each quarter-second hop: make bench-pico."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from pico.bundling.bundle import build
from support.pico.rig import Pico

from .counting import COLLECT_AFTER_BYTES, Hop, bytecodes
from .journeys import JOURNEYS, Journey

_CYCLES_A_MS = 125_000
# Assumed cycles for each thing counted. The RP2040 has no floating-point unit, and its ROM routines are taken
# as 70 cycles an operation. Bytecode runs from cached flash, and each scalar float and array call allocates.
_CYCLES = {
    "bytecodes": 200,
    "scalar floats": 400,
    "array calls": 2500,
    "copied elements": 40,
    "arithmetic elements": 130,
    "multiply-adds": 220,
    "FFT butterflies": 900,
    "function elements": 2500,
}
_COLLECTION_CYCLES = 1_500_000
_DRIVERS_MS = 5.0  # assumed: 13 panel ticks, seven lamps' feeds and one hop out of the ring


def measured_heap(plan: Journey, romfs: bool = False) -> dict[str, int]:
    """Live bytes after a collection, the most in each state, less what the test bench holds."""
    most = {"running": 0, "calibrating": 0}

    def run(phase: str, seconds: int, until: str = "") -> None:
        for _ in range(seconds):
            if pico.run(1, until=(until,)):
                return
            most[phase] = max(most[phase], pico.value("gc.mem_alloc()") - before)

    with tempfile.TemporaryDirectory() as name:
        bundle, flash = Path(name, "bundle"), Path(name, "flash")
        build(bundle)
        flash.mkdir()
        (flash / "settings.json").write_text(plan.settings())
        with Pico(bundle, flash, romfs) as pico:
            pico.ask(run="import array, binascii, math, os")  # built in on a Pico, in part Python here
            before = pico.value("gc.mem_alloc()")
            pico.power_up()
            run("running", 5)
            if plan.changed_to:
                pico.do(f"bench.firmware.running.station.set_setting('box.detector', {plan.changed_to!r})")
            for _ in range(plan.calibrations):
                pico.press(3.5)
                run("calibrating", 200, until="calibrated")
                run("running", 15)
                pico.patient.ask(1)
                run("running", 20)
            verdicts = [event["verdict"] for event in pico.events if event["event"] == "calibrated"]
            switched = any(event["event"] == "switch" for event in pico.events)
            if len(verdicts) != plan.calibrations or "failed" in verdicts or not switched:
                raise SystemExit(f"the journey did not end in a switch, after the verdicts {verdicts}")
    return most


def counted_hops(name: str) -> tuple[list[Hop], int]:
    hops, room_needed = json.loads(
        subprocess.check_output([sys.executable, "-m", "benchmarks.pico.counting", name])
    )
    return hops, room_needed


def estimated_ms(state: str, counts: dict[str, float]) -> float:
    cycles = sum(counts.get(kind, 0) * each for kind, each in _CYCLES.items())
    collections = counts["garbage_bytes"] / COLLECT_AFTER_BYTES[state == "calibrating"]
    return (cycles + collections * _COLLECTION_CYCLES) / _CYCLES_A_MS + _DRIVERS_MS


def _heading(name: str, columns: Sequence[str]) -> None:
    print(f"{name:44}" + "".join(f"{column:>13}" for column in columns))


def _row(name: str, values: list[float]) -> None:
    print(f"{name:44}" + "".join(f"{value:13,.0f}" for value in values))


def print_heap(name: str, hops: list[Hop], room_needed: int, romfs: bool) -> None:
    heap = measured_heap(JOURNEYS[name], romfs)
    groups = [
        [c for state, c in hops if (state == "calibrating") == (phase == "calibrating")] for phase in heap
    ]
    kept, peak, largest = (
        [max(counts[kind] for counts in group) for group in groups]
        for kind in ("kept_bytes", "peak_bytes", "largest_bytes")
    )
    other = [live - 2 * arrays for live, arrays in zip(heap.values(), kept)]
    _heading(f"Heap, bytes: {name}" + (", from ROMFS" if romfs else ""), list(heap))
    _row("measured between hops, float64", list(heap.values()))
    _row("less half of the arrays, for float32", [-arrays for arrays in kept])
    _row("plus arrays that live within one hop", [most - arrays for most, arrays in zip(peak, kept)])
    _row("estimated peak on a Pico", [small + most for small, most in zip(other, peak)])
    _row("largest single array", largest)
    print(f"With fragmentation, it needs a heap of about {max(other) + room_needed:,.0f}\n", flush=True)


def print_time(counted: list[Hop]) -> None:
    hops = []
    for (state, arrays), (same_state, interpreted) in zip(counted, bytecodes(), strict=True):
        if state != same_state:
            raise SystemExit("the journey went differently in float32")
        hops.append((state, arrays | interpreted))
    states = ("idle", "choosing", "calibrating")
    groups = [[counts for state, counts in hops if state == wanted] for wanted in states]
    _heading("Counted in a hop, mean", states)
    for kind in (*_CYCLES, "garbage_bytes"):
        _row(kind.replace("_", " "), [statistics.mean(c.get(kind, 0) for c in group) for group in groups])
    times = [[estimated_ms(state, counts) for counts in group] for state, group in zip(states, groups)]
    _row("estimated ms of 250, mean", [statistics.mean(each) for each in times])
    _row("estimated ms of 250, worst hop", [max(each) for each in times])
    _row("hops over 125 ms", [sum(ms > 125 for ms in each) for each in times])
    _row("hops", [len(each) for each in times])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(JOURNEYS), help="one journey's heap, and nothing else")
    parser.add_argument("--romfs", action="store_true", help="run the code from a ROMFS partition")
    options = parser.parse_args()
    counted = {name: counted_hops(name) for name in ([options.only] if options.only else JOURNEYS)}
    for name, (hops, room_needed) in counted.items():
        print_heap(name, hops, room_needed, options.romfs)
    if not options.only:
        print_time(counted["defaults"][0])


if __name__ == "__main__":
    main()
