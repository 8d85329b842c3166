"""How the box under test is set up, and its disk."""

import contextlib
import errno
import subprocess

from gazebox.daemon._disk import SyncedFolder
from support.station import FaultyFolder

NAMES = ("fan", "lamp", "tv", "call", "radio", "louder")  # of the relays
FAN, LAMP, TV, CALL, RADIO, LOUDER = range(6)
PULSES = (TV, LOUDER)
LAMPS = ("fan", "lamp", "tv", "call", "more", "rest")
PHRASE, URGENT = "I am thirsty", "I cannot breathe"
CAP = ("Oz", "POz", "O1")
PULSE_S = 2
LONGEST_FLICKER_S = 6.5  # a look's 6 s, and the hop in which it is ended
RECORDINGS_MB = 10


def settings_text(log_kb, summary_s, more="", more_targets=""):
    return f"""
targets = [
    {{name = "fan", hz = 6, at_start = "last", at_stop = "keep"}},
    {{name = "lamp", hz = 7}},
    {{name = "tv", hz = 8, action = "pulse", pulse_s = {PULSE_S}}},
    {{name = "call", hz = 13, action = "call"}},
    {{name = "more", hz = 15, action = "menu"}},
    {{name = "rest", hz = 17, action = "rest"}},
    {more_targets}
]
menus.more.keys = [
    {{name = "radio", output = 5}},
    {{name = "louder", action = "pulse", pulse_s = {PULSE_S}, output = 6, repeat = 3}},
    {{menu = "say"}},
]
menus.say.keys = [{{say = "{PHRASE}", urgent = false}}, {{say = "{URGENT}", urgent = true}}]
safety = {{flicker_acknowledged = true}}
log = {{max_kb = {log_kb}, summary_s = {summary_s}}}
recording = {{continuous = true, max_mb = {RECORDINGS_MB}}}
{more}
"""


class RealDisk:
    """A small file system that a file of ballast fills to the last block."""

    kind = "a real tmpfs"

    def __init__(self, root):
        self.state, self._ballast = root / "state", root / "ballast"
        self.state.mkdir()
        self.folder = SyncedFolder(str(self.state))
        self.full = False

    def fill(self):
        self.full = True
        with contextlib.suppress(OSError), self._ballast.open("ab", buffering=0) as file:
            while True:
                file.write(bytes(1 << 16))

    def free(self):
        self.full = False
        self._ballast.unlink(missing_ok=True)


class ModelDisk:
    """Needs no privilege. A recording that is already open does not feel it."""

    kind = "a model"

    def __init__(self, root):
        self.state = root / "state"
        self.state.mkdir()
        self.folder = FaultyFolder(self.state)
        self.full = False

    def fill(self):
        self.full, self.folder.fault = True, errno.ENOSPC

    def free(self):
        self.full, self.folder.fault = False, None


@contextlib.contextmanager
def small_disk(root):
    """A real one where this user may mount, and else the model."""
    root.mkdir()
    mount = subprocess.run(["mount", "-t", "tmpfs", "-o", "size=40m", "tmpfs", root], capture_output=True)
    if mount.returncode:
        yield ModelDisk(root)
        return
    try:
        yield RealDisk(root)
    finally:
        subprocess.run(["umount", "--lazy", root], check=True)
