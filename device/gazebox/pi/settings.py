"""The Pi's tables of the settings file."""

from ..core import SettingsError
from ..core.common.compat import Json
from ..core.common.options import Options
from ..sources.settings import ADS1252, SourceSettings
from .pins import Pins

PI_TABLES = ("pins", "source", "lamps")


class PiSettings:
    """Reads PI_TABLES from the whole settings file and leaves its other tables alone."""

    def __init__(self, table: Json | None = None) -> None:
        root = Options(table or {})
        self.pins = Pins(root.table("pins"))
        self.source = SourceSettings(root.table("source"))
        for key in ("battery_ok", "contact_check"):
            if getattr(self.pins, key) and self.source.kind != ADS1252:
                raise SettingsError(f"pins.{key} is for the box's own amplifier; set it to 0 with a headset")
        lamps = root.table("lamps")
        #: The lamps' brightness on a Pi.
        self.brightness = lamps.number("brightness", 1.0, 0.1, 1.0)
        lamps.finish()
