"""The `[source]` table."""

from ..core.common.compat import Json
from ..core.common.options import Options
from ..core.errors import SettingsError

ADS1252, BRAINFLOW, CYTON, LSL = "ads1252", "brainflow", "cyton", "lsl"
ALL = "all"
UNUSED = "-"
MOST_ELECTRODES = 16
LONGEST_LABEL = 16  # a recording has room for no more
CYTON_LABELS = ("Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2")

_MOST_LABELS = 256
_CONNECTION_TEXTS = ("serial_port", "mac_address", "serial_number", "ip_address", "file")
CONNECTION_KEYS = (*_CONNECTION_TEXTS, "ip_port")
# These say which headset it is and how it is worn. The others are for the box's own amplifier.
HEADSET_KEYS = (
    "kind",
    "board",
    "recorded_with",
    "stream",
    "uv_per_unit",
    "labels",
    "channel",
    "channels",
    *CONNECTION_KEYS,
)


class SourceSettings:
    """Keys of the kind not in use are checked too, so one can switch back and forth."""

    def __init__(self, options: Options) -> None:
        #: The box's own amplifier, or a headset.
        self.kind = options.choice("kind", ADS1252, (ADS1252, CYTON, LSL, BRAINFLOW))
        #: The amplifier's gain, as its jumper sets it.
        self.gain = options.number("gain", 4060, 1, 100_000)
        #: The converter's reference.
        self.reference_v = options.number("reference_v", 2.5, 0.5, 5)
        #: Whether to flip the sign.
        self.inverted = options.flag("inverted", False)
        #: The converter's bus speed.
        self.spi_hz = options.integer("spi_hz", 250_000, 50_000, 2_000_000)
        #: BrainFlow's name for the board, in lower case.
        self.board = options.text("board", "cyton", 60)
        #: The board behind BrainFlow's `playback_file` or `streaming`.
        self.recorded_with = options.text("recorded_with", "", 60)
        #: The LSL stream's name.
        self.stream = options.text("stream", "")
        if self.kind == LSL and not self.stream.strip():
            raise options.refuse("stream", "the name of an LSL stream; `gazebox try` lists those it finds")
        #: The microvolts in one of that stream's units. At 0 the stream says.
        self.uv_per_unit = options.number("uv_per_unit", 0, 0, 1e9)
        #: Where each pin's electrode is worn, with `"-"` for none.
        self.labels = _labels(options, self.kind)
        #: The electrodes to use: `"all"`, as a Cyton or a stream does unless told, or a list of up to 16.
        self.channels = _channels(options, self.kind)
        #: One channel instead, by number, label or difference.
        channel = 1 if self.channels else options.raw("channel", 1)
        self.channel = str(channel) if type(channel) is int else options.text("channel", None, 40)
        #: How to reach a headset. A Cyton needs `serial_port` only if there are several dongles.
        self.connection: Json = {key: options.text(key, "") for key in _CONNECTION_TEXTS}
        #: A networked headset's port.
        self.connection["ip_port"] = options.integer("ip_port", 0, 0, 65535)
        options.finish()

    @property
    def full_scale_uv(self) -> float:
        """The voltage at the electrodes that takes the ADS1252 to its limit."""
        return self.reference_v * 1e6 / self.gain


def _labels(options: Options, kind: str) -> list[str]:
    """What is worn on each pin, in order. Pins after the last are unused too."""
    value = options.raw("labels")
    if value is None:
        return []
    items = value.split(",") if isinstance(value, str) else value
    most = len(CYTON_LABELS) if kind == CYTON else _MOST_LABELS
    if isinstance(items, list) and len(items) <= most and all(isinstance(item, str) for item in items):
        items = [item.strip() or UNUSED for item in items]
        worn = [item.lower() for item in items if item != UNUSED]
        plain = all(len(item) <= LONGEST_LABEL and item.isprintable() and not item.isdigit() for item in worn)
        if plain and 0 < len(set(worn)) == len(worn):
            return items
    raise options.refuse(
        "labels",
        f"up to {most} different names of at most {LONGEST_LABEL} letters, in the order of the pins and with "
        f'"{UNUSED}" for an unused one, as ["Oz", "{UNUSED}", "O1"]',
    )


def _channels(options: Options, kind: str) -> str | list[str] | None:
    """ALL or the items, which only the board can check."""
    value = options.raw("channels")
    if value is None:
        return ALL if kind in (CYTON, LSL) and options.raw("channel") is None else None
    if kind == ADS1252:
        raise SettingsError("an ADS1252 has one channel; remove source.channels, or set source.kind")
    if options.raw("channel") is not None:
        raise SettingsError("source.channel and source.channels are both set; remove one of them")
    if isinstance(value, str) and value.strip().lower() == ALL:
        return ALL
    items = value.split(",") if isinstance(value, str) else value
    if isinstance(items, list) and all(type(item) in (str, int) for item in items):
        items = [str(item).strip() for item in items]
        plain = all(0 < len(item) <= 40 and item.isprintable() for item in items)
        if plain and 0 < len({item.lower() for item in items}) == len(items) <= MOST_ELECTRODES:
            return items
    raise options.refuse("channels", f'"all", or up to {MOST_ELECTRODES} different labels, as ["O2", "O1"]')
