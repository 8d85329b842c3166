"""`make flash-pico` with the real mpremote, against real MicroPython behind a model of its prompt."""

import pytest

from pico import _pins
from pico.bundling.flash import why_unfit
from support.pico.rig import MicroPython, Pico
from support.pico.usb import Prompt, firmware_of, over_usb

ROM_PARTITION = """
import vfs as real_vfs
class Partition:
    image = bytearray(256 * 1024)
    def ioctl(self, op, argument):
        return {4: 64, 5: 4096}.get(op)
    def writeblocks(self, block, data, offset):
        self.image[4096 * block + offset : 4096 * block + offset + len(data)] = data
class with_rom:
    rom_ioctl = lambda op, index: Partition()
"""


def flash_pico(device, bundle):
    return over_usb(device, "python", "-m", "pico.bundling.flash", bundle)


def files_in(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_running_box_is_stopped_safely_and_given_the_bundle(pico, bundle, tmp_path):
    pico.ask(run="open('/lib/gazebox/stale.py', 'w').close(); open('/main.py', 'w').close()")
    pico.ask(run="import os; os.mkdir('/lib/gazebox/core/gates')")  # as an older layout had it
    pico.ask(run="open('/lib/gazebox/core/gates/_level.mpy', 'w').close()")
    firmware, prompt = firmware_of(pico), Prompt(pico)
    done = flash_pico(lambda data: (firmware if pico.state == "running" else prompt)(data), bundle)

    assert done.returncode == 0, done.stderr
    assert "no ROMFS" in done.stdout and prompt.resets == 1
    assert not pico.level(_pins.FAULT) and pico.value("chip.watchdog_due") is None
    pico.ask(save=tmp_path / "lib", **{"from": "/lib"})
    assert files_in(tmp_path / "lib") == files_in(bundle / "lib")
    assert pico.value("open('/main.py').read()") == (bundle / "main.py").read_text()
    assert "true" in pico.value("open('/state/settings.json').read()")


def test_the_code_goes_into_romfs_where_there_is_a_partition(bundle):
    def with_rom(code):
        return (
            code.replace("import rp2, vfs", "import rp2, vfs; vfs = with_rom")
            .replace("import vfs\n", "")
            .replace("import vfs", "vfs = with_rom")
        )

    with Pico(bundle) as pico:
        pico.ask(run=ROM_PARTITION)
        done = flash_pico(Prompt(pico, with_rom), bundle)
        assert done.returncode == 0 and "no ROMFS" not in done.stdout, done.stderr
        pico.ask(run="real_vfs.mount(real_vfs.VfsRom(Partition.image), '/rom'); sys.path.append('/rom')")
        pico.power_up()
        pico.run(1)
        assert pico.state == "running" and pico.value("sys.modules['gazebox'].__file__").startswith("/rom/")


def test_micropython_without_ulab_is_named_and_left_alone(bundle):
    with MicroPython("micropython.wasm") as stock:
        stock.ask(run="open('/main.py', 'w').close()")
        done = flash_pico(Prompt(stock), bundle)
        assert stock.value("open('/main.py').read()") == ""
    (line,) = done.stderr.splitlines()
    assert done.returncode == 2 and "lacks ulab" in line and "v923z/micropython-builder" in line


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"board": "Raspberry Pi Pico W with RP2040"}, "plain Pico"),
        ({"board": "Raspberry Pi Pico 2 W with RP2350"}, "plain Pico"),
        ({"romfs": 65_536}, "too small"),
        ({"mpy": 5}, "version"),
        ({"recent": False}, "version"),
    ],
)
def test_other_boards_and_versions_are_refused(change, complaint):
    fit = {"board": "Raspberry Pi Pico with RP2040", "mpy": 6, "ulab": True, "recent": True, "romfs": 0}
    assert why_unfit(fit | {"board": "Raspberry Pi Pico2 with RP2350"}, 90_000) is None
    assert why_unfit(fit, 90_000) is None and complaint in why_unfit(fit | change, 90_000)
