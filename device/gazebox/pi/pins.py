"""Which GPIO does what. Numbers are BCM; 0 means not fitted."""

from ..core import Settings, SettingsError
from ..core.common.options import Options, is_number
from ..core.settings import MOST_TARGETS, WITHOUT_RELAY

NOT_FITTED = 0
LIBRARIES = ("lgpio", "RPi.GPIO")
PWM_PINS = (12, 13, 18, 19)
USB_AUTO, USB_LINK, USB_HOST = "auto", "link", "host"

_FIRST, _LAST = 2, 27  # 0 and 1 belong to the HAT EEPROM
_SPI_BUS = (7, 8, 9, 10, 11)
_CHIP_SELECTS = (7, 8)  # the ADC needs neither, and an overlay can free them
_OPTIONAL = ("alive", "alarm_armed", "battery_ok", "contact_check", "mains_ok")
_PULLED_UP = (2, 3)  # by 1.8 kΩ on the Pi's board, which beats the drivers' pull-downs
_HEADER = (27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10)  # GPIO 0 to 15
_HEADER_REST = (36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13)


class Pins:
    """The `[pins]` table. The target whose output is n has `lamps[n]` and `relays[n]`."""

    sclk = 11
    miso = 9

    def __init__(self, options: Options | None = None) -> None:
        options = options or Options({}, "pins")
        #: The GPIO library.
        self.library = options.choice("library", "lgpio", LIBRARIES)
        #: The converter's DOUT, which also goes to MISO. Pins are BCM numbers, and 0 is not fitted.
        self.drdy = options.integer("drdy", 25, _FIRST, _LAST)
        #: The converter's clock, which must be 12, 13, 18 or 19.
        self.adc_clock = options.integer("adc_clock", 18, _FIRST, _LAST)
        if self.adc_clock not in PWM_PINS:
            raise options.refuse("adc_clock", "a hardware PWM pin: 12, 13, 18 or 19")
        #: A pin for each lamp.
        self.lamps = _pin_list(options, "lamps", [12, 13, 16, 19, 20, 21], gaps=False)
        #: The wake lamp.
        self.wake_lamp = _pin(options, "wake_lamp", NOT_FITTED)
        #: A pin for each relay, or 0 for a target with none.
        self.relays = _pin_list(options, "relays", [17, 27, 22, 23], gaps=True)
        #: A passive buzzer.
        self.buzzer = options.integer("buzzer", 24, _FIRST, _LAST)
        #: The fault relay, which is high only while all is well.
        self.fault = _pin(options, "fault", 26)
        #: The status lamp.
        self.status = _pin(options, "status", 4)
        #: The carer's button, to ground.
        self.button = options.integer("button", 5, _FIRST, _LAST)
        #: The patient's switch, to ground.
        self.switch = _pin(options, "switch", 6)
        #: The heartbeat that keeps the dead-box alarm quiet. On a Pico, this and the next four are true or
        #: false.
        self.alive = _pin(options, "alive", NOT_FITTED)
        #: High warns that the dead-box alarm is off.
        self.alarm_armed = _pin(options, "alarm_armed", NOT_FITTED)
        #: Low warns of the amplifier's batteries.
        self.battery_ok = _pin(options, "battery_ok", NOT_FITTED)
        #: Low passes the contact check's current.
        self.contact_check = _pin(options, "contact_check", NOT_FITTED)
        #: High warns of a power cut.
        self.mains_ok = _pin(options, "mains_ok", NOT_FITTED)
        #: Whether a low pin lights a lamp.
        self.lamps_active_low = options.flag("lamps_active_low", False)
        #: Whether a low pin closes a relay.
        self.relays_active_low = options.flag("relays_active_low", False)
        #: Whether the USB port is the laptop link, or takes a speaker or a dongle.
        self.usb = options.choice("usb", USB_AUTO, (USB_AUTO, USB_LINK, USB_HOST))
        options.finish()
        self._refuse_clashes()
        self._refuse_relays_on_at_power_up()

    def uses(self) -> list[tuple[str, int]]:
        """Every fitted signal, as (name, pin)."""
        named = [("sclk", self.sclk), ("miso", self.miso), ("drdy", self.drdy), ("adc_clock", self.adc_clock)]
        named += [(f"lamp {n + 1}", pin) for n, pin in enumerate(self.lamps)]
        named += [(f"relay {n + 1}", pin) for n, pin in enumerate(self.relays)]
        for name in ("wake_lamp", "buzzer", "fault", "status", "button", "switch", *_OPTIONAL):
            named.append((name, getattr(self, name)))
        return [(name, pin) for name, pin in named if pin != NOT_FITTED]

    def all_lamps(self) -> list[int]:
        return self.lamps + ([self.wake_lamp] if self.wake_lamp else [])

    def check_enough_for(self, settings: Settings) -> None:
        if len(settings.targets) > len(self.lamps):
            raise SettingsError(
                f"{len(settings.targets)} targets need a lamp each, but pins.lamps has {len(self.lamps)}; "
                "add pins or remove targets"
            )
        for index, target in enumerate(settings.targets):
            if target.output >= len(self.lamps):
                raise SettingsError(
                    f"target {index + 1} ({target.name!r}) has output {target.output + 1}, "
                    f"but pins.lamps has {len(self.lamps)}; add pins or give it another output"
                )
            if target.output >= len(self.relays) and target.action not in WITHOUT_RELAY:
                raise SettingsError(
                    f"target {index + 1} ({target.name!r}) has no relay; "
                    "add its pin to pins.relays, or 0 if it needs none"
                )
        for key in settings.further:
            if key.output >= 0 and not any(self.relays[key.output : key.output + 1]):
                raise SettingsError(
                    f"the key {key.name!r} has output {key.output + 1}, which is no relay; "
                    "add its pin to pins.relays"
                )
        if settings.wake_lamp_hz and not self.wake_lamp:
            raise SettingsError("box.wake_lamp_hz is set but the wake lamp has no pin; set pins.wake_lamp")

    def _refuse_clashes(self) -> None:
        owners = dict.fromkeys(_SPI_BUS, "the ADC's SPI bus")
        for name, pin in self.uses():
            if name in _OPTIONAL and pin in _CHIP_SELECTS and owners[pin] not in _OPTIONAL:
                del owners[pin]
            if pin in owners and name not in ("sclk", "miso"):
                raise SettingsError(
                    f"GPIO {pin} is given to both {owners[pin]} and {name}; choose another in [pins]"
                )
            owners.setdefault(pin, name)

    def _refuse_relays_on_at_power_up(self) -> None:
        for pin in _PULLED_UP:
            if pin == self.fault or (pin in self.relays and not self.relays_active_low):
                raise SettingsError(
                    f"the Pi pulls GPIO {pin} high, which would close its relay at every power-on; "
                    "choose another in [pins]"
                )


def where(pin: int) -> str:
    """A pin as a builder finds it."""
    return f"GPIO {pin} (header pin {(_HEADER + _HEADER_REST)[pin]})"


def _is_pin(value: object, may_be_absent: bool) -> bool:
    return type(value) is int and (is_number(value, _FIRST, _LAST) or (may_be_absent and value == NOT_FITTED))


def _pin(options: Options, key: str, default: int) -> int:
    value = options.raw(key, default)
    if not _is_pin(value, may_be_absent=True):
        raise options.refuse(key, f"a BCM number from {_FIRST} to {_LAST}, or 0 if it is not fitted")
    return int(value)


def _pin_list(options: Options, key: str, default: list[int], gaps: bool) -> list[int]:
    value = options.raw(key, default)
    if not isinstance(value, list) or len(value) > MOST_TARGETS or not all(_is_pin(n, gaps) for n in value):
        wanted = f"a list of at most {MOST_TARGETS} BCM numbers from {_FIRST} to {_LAST}"
        raise options.refuse(key, wanted + (", with 0 for a target that has none" if gaps else ""))
    return list(value)
