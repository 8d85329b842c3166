"""Starts the source that the settings name."""

from collections.abc import Mapping, Sequence

from ..workers.worker import Worker, command_for
from .settings import ADS1252, BRAINFLOW, CYTON, LSL, SourceSettings
from .source import Source

WORKERS: Mapping[str, Sequence[str]] = {
    ADS1252: command_for(f"{__package__}.ads1252.reader"),
    BRAINFLOW: command_for(f"{__package__}._brainflow"),
    CYTON: command_for(f"{__package__}.cyton.reader"),
    LSL: command_for(f"{__package__}.lsl.reader"),
}
# Outlasts a half-second burst. It is under the 1.02 s in which a Cyton's counter wraps, so a loss that the
# counter hides is still a gap; and with a hop it is well under the 2 s after which the lamps go dark.
RADIO_GRACE_S = 0.8

_NAMES = {BRAINFLOW: "BrainFlow", CYTON: "Cyton", LSL: "LSL"}
_FOR_THE_WORKER = (
    "board",
    "recorded_with",
    "stream",
    "uv_per_unit",
    "labels",
    "channel",
    "channels",
    "connection",
)


def open_source(
    source: SourceSettings, adc_pins: Mapping[str, int], workers: Mapping[str, Sequence[str]] = WORKERS
) -> Source:
    """Only the ADS1252 uses `adc_pins`: its `drdy` and `adc_clock`."""
    command = workers[source.kind]
    if source.kind == ADS1252:
        scale = -source.full_scale_uv if source.inverted else source.full_scale_uv
        config = {**adc_pins, "spi_hz": source.spi_hz, "full_scale_uv": scale}
        return Source(Worker("ADS1252", command, config, start_s=20), grace_s=0.05)
    config = {key: getattr(source, key) for key in _FOR_THE_WORKER}
    worker = Worker(_NAMES[source.kind], command, config, silence_s=5)
    return Source(worker, RADIO_GRACE_S, several=bool(source.channels))
