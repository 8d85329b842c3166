"""Puts the bundle on a Pico with mpremote: python -m pico.bundling.flash FOLDER [--port PORT].

The settings, profile and log stay. `main.py` goes first and returns last, so half a copy never runs.

Code in a ROMFS partition runs in place and takes no heap. micropython-builder's files have none. For one,
build MicroPython 1.25 or later as its scripts do, with MICROPY_HW_ROMFS_BYTES set to 262144.
"""

import argparse
import json
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

from gazebox.core import GazeboxError
from gazebox.core.common.compat import Json
from gazebox.station.settings import FLICKER_KEY
from gazebox_host.link.transport.discovery import find_port
from gazebox_host.link.transport.port import Port
from pico.usb import STOP_LINE

_WHERE = "get RPI_PICO2.uf2, or for a first Pico RPI_PICO.uf2, from https://github.com/v923z/micropython-builder/releases"
_HOW = "hold BOOTSEL while plugging the Pico in, copy the file to the drive that appears, and flash again"
_MPY_VERSION = 6
_STOP_S = 10.0  # longer than a start, during which the firmware does not listen
_MPREMOTE_S = 300

_PROBE = """
import json, sys
facts = {"board": sys.implementation._machine, "mpy": getattr(sys.implementation, "_mpy", 0) & 255}
facts.update(ulab=False, recent=False, romfs=0)
try:
    from ulab import numpy as np
    facts["ulab"] = True
    import rp2, vfs
    from ulab import scipy
    rp2.DMA, np.take(np.fft.fft(np.zeros(4)).real, [0])
    scipy.signal.sosfilt([[1, 0, 0, 1, 0, 0]] * 3, np.zeros(4), zi=np.zeros((3, 2)))
    facts["recent"] = True
    rom = vfs.rom_ioctl(2, 0)
    facts["romfs"] = rom.ioctl(4, 0) * rom.ioctl(5, 0) if hasattr(rom, "ioctl") else len(rom)
except Exception:
    pass
print(json.dumps(facts))
"""
_CLEAR = """
import os
def clear(path):
    try:
        is_folder = os.stat(path)[0] & 0x4000
    except OSError:
        return
    for name in os.listdir(path) if is_folder else ():
        clear(path + "/" + name)
    (os.rmdir if is_folder else os.remove)(path)
for path in ("/main.py", "/lib/gazebox", "/lib/pico"):
    clear(path)
if "lib" not in os.listdir("/"):
    os.mkdir("/lib")
"""


def flash(bundle: Path, port: str) -> bool:
    """Returns whether the code went into a ROMFS partition."""
    _stop_firmware(port)
    facts = json.loads(_mpremote(port, "exec", _PROBE).splitlines()[-1])
    files = [path for path in (bundle / "lib").rglob("*") if path.is_file()]
    if problem := why_unfit(facts, sum(path.stat().st_size + 64 for path in files)):
        _mpremote(port, "reset")  # to whatever it ran before
        raise GazeboxError(problem)
    if facts["romfs"]:
        copy = ["romfs", "--no-mpy", "deploy", str(bundle / "lib")]
    else:
        copy = ["cp", "-r", str(bundle / "lib/gazebox"), str(bundle / "lib/pico"), ":/lib"]
    _mpremote(port, "exec", _CLEAR, "+", *copy, "+", "cp", str(bundle / "main.py"), ":/main.py", "+", "reset")
    return bool(facts["romfs"])


def why_unfit(facts: Json, bundle_bytes: int) -> str | None:
    if " W " in facts["board"]:
        return f"this is a {facts['board']}; the firmware is for the plain Pico or Pico 2, with no radio"
    if not facts["ulab"]:
        return f"this board's MicroPython lacks ulab, so nothing was copied; {_WHERE}, {_HOW}"
    if not facts["recent"] or facts["mpy"] != _MPY_VERSION:
        return f"this board's MicroPython or ulab is not a version that fits; {_WHERE}, {_HOW}"
    if 0 < facts["romfs"] < bundle_bytes:
        return f"the ROMFS partition is too small; build MicroPython with one over {bundle_bytes} bytes"
    return None


def _stop_firmware(path: str) -> None:
    """A running box ignores Ctrl-C. It confirms this line, and a bare prompt echoes it."""
    heard, deadline = b"", time.monotonic() + _STOP_S
    with closing(Port(path)) as port:
        while STOP_LINE.strip() not in heard and time.monotonic() < deadline:
            port.write(STOP_LINE)
            heard = heard[-len(STOP_LINE) :] + port.read()


def _mpremote(port: str, *words: str) -> str:
    command = [sys.executable, "-m", "mpremote", "connect", f"port:{port}", *words]
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=_MPREMOTE_S)
    except subprocess.TimeoutExpired:
        raise GazeboxError(
            f"the board on {port} stopped answering; plug it in again and flash again"
        ) from None
    if done.returncode:
        said = (done.stdout + done.stderr).strip().rpartition("\n")[2]
        raise GazeboxError(f"mpremote failed on {port} ({said}); check that it is a Pico and flash again")
    return done.stdout


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bundle", type=Path)
    parser.add_argument("--port")
    options = parser.parse_args()
    try:
        if not (options.bundle / "main.py").is_file():
            raise GazeboxError(f"{options.bundle} holds no firmware; run make firmware")
        in_romfs = flash(options.bundle, options.port or _found_port())
    except GazeboxError as error:
        print(f"flash-pico: {error}", file=sys.stderr)
        return 2
    print("Flashed, and restarting. Check it with `gazebox status`.")
    print(f"A new box alarms, with dark lamps, until `gazebox config set {FLICKER_KEY} true`.")
    print("One that is to scan needs only `gazebox config set box.choose scan`, as it never flickers.")
    if not in_romfs:
        print(
            "This MicroPython has no ROMFS partition, so the code takes up heap. A Pico 2 has room for that."
        )
    return 0


def _found_port() -> str:
    try:
        return find_port()
    except GazeboxError as error:
        advice = str(error).replace("--port", "PORT=")
        raise GazeboxError(f"{advice}. A new Pico first needs MicroPython with ulab: {_WHERE}") from None


if __name__ == "__main__":
    sys.exit(main())
