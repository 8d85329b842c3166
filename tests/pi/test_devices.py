"""Finding and claiming the kernel's devices. Line settings are gpiod's own classes."""

import contextlib
import errno
import subprocess
import sys
from types import SimpleNamespace

import gpiod
import pytest

from gazebox.pi._flicker import claim_lamps
from gazebox.sources.ads1252.reader import open_ads1252
from gazebox.workers.chip import header_chip
from gazebox.workers.pipe import Problem
from support.devices.pi_models import Clock, Wiring


class Gpiod:
    line, LineSettings = gpiod.line, gpiod.LineSettings

    def __init__(self, lines=None):
        self.lines = lines

    def Chip(self, path):
        with open(path) as file:
            info = SimpleNamespace(label=file.read())
        return contextlib.nullcontext(SimpleNamespace(get_info=lambda: info))

    def request_lines(self, path, config, consumer, event_buffer_size=None):
        if self.lines is None:
            raise OSError(errno.EBUSY, "Device or resource busy")
        ((self.pins, self.settings),) = config.items()
        self.event_buffer_size = event_buffer_size
        return self.lines


def test_the_header_is_found_by_label(tmp_path):
    (tmp_path / "gpiochip0").write_text("gpio-brcmstb@107d508500")
    with pytest.raises(Problem, match="no Raspberry Pi GPIO header"):
        header_chip(Gpiod(), tmp_path)
    (tmp_path / "gpiochip4").write_text("pinctrl-rp1")
    assert header_chip(Gpiod(), tmp_path) == str(tmp_path / "gpiochip4")


@pytest.fixture
def header(monkeypatch):
    monkeypatch.setattr("gazebox.workers.chip.header_chip", lambda gpiod: "/dev/gpiochip0")


def test_drdy_is_watched_for_falling_edges_on_the_monotonic_clock(header):
    wiring = Wiring(lambda t: 0, Clock(), spi_hz=1)
    wiring.open = lambda bus, device: None
    library = Gpiod(wiring)
    config = {"drdy": 25, "spi_hz": 250_000, "full_scale_uv": 616}
    open_ads1252(config, SimpleNamespace(SpiDev=lambda: wiring), library)
    assert (wiring.mode, wiring.max_speed_hz, library.pins) == (0, 250_000, (25,))
    assert library.settings.edge_detection == gpiod.line.Edge.FALLING
    assert library.settings.event_clock == gpiod.line.Clock.MONOTONIC
    assert library.event_buffer_size > 16


def test_lamps_are_claimed_dark_and_change_together(header):
    written = []
    library, config = (
        Gpiod(SimpleNamespace(set_values=written.append)),
        {"pins": [12, 13], "active_low": True},
    )
    claim_lamps(config, library)([True, False])
    assert library.settings.active_low and library.settings.output_value == gpiod.line.Value.INACTIVE
    assert written == [{12: gpiod.line.Value.ACTIVE, 13: gpiod.line.Value.INACTIVE}]
    with pytest.raises(Problem, match=r"cannot claim GPIO 12, 13 \(Device or resource busy\)"):
        claim_lamps(config, Gpiod())


@pytest.mark.parametrize(
    ("modules", "unwanted"),
    [
        ("sources.ads1252.reader, pi._flicker", {"numpy"}),
        ("pi.board, pi.self_test.walk, pi.safe_state", {"gpiozero", "gpiod", "brainflow"}),
    ],
)
def test_imports_stay_light(modules, unwanted):
    code = f"import sys, gazebox.{modules.replace(', ', ', gazebox.')}; print(*sys.modules)"
    assert not unwanted & set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
