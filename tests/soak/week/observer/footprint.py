"""Whether the process grows. The harness shares it, so a leak in either one fails."""

import gc
import os
import sys
import threading
from pathlib import Path

# How far the least of the last third may lie above the least of the middle third. The first warms up.
_SLACK = {"kB resident": 4000, "Python blocks": 3000, "open files": 8, "threads": 3}


class Footprint:
    def __init__(self):
        self.samples = {name: [] for name in _SLACK}

    def sample(self):
        gc.collect()
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        now = (
            pages * os.sysconf("SC_PAGESIZE") // 1000,
            sys.getallocatedblocks(),
            len(os.listdir("/proc/self/fd")),
            threading.active_count(),
        )
        for samples, value in zip(self.samples.values(), now):
            samples.append(value)

    def judge(self, findings):
        for name, samples in self.samples.items():
            third = len(samples) // 3
            middle, last = min(samples[third:-third]), min(samples[-third:])
            findings.require("flat", last - middle <= _SLACK[name], f"{name} rose from {middle} to {last}")
            findings.counts[f"{name}, middle third"], findings.counts[f"{name}, last third"] = middle, last
