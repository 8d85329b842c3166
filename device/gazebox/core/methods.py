"""The gate and detectors that a pair of settings and profile call for."""

from .choosing import detector_class
from .choosing.detector import Detector
from .choosing.menu import HOME, Menu
from .common.compat import Sequence
from .common.learning import CORE, load_class
from .common.time import hops
from .errors import ProfileError
from .profile import Profile
from .settings import Settings
from .signal.signal import Signal
from .waking import gate_class
from .waking.wake_lamp import WakeLamp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .on_screen.models import MenuModels

REST_WAKE_RATE = 0.6  # the least that a calibration must forecast; host/fitting/checks/rest.py measures it

_LEVEL_HOPS, _CLOSURE_HOPS = hops(2), hops(5)


def look_seconds(settings: Settings) -> float:
    """Never too short for the detector, or nobody could call."""
    asked = settings.choose_s or gate_class(settings.gate).choose_s
    return max(asked, detector_class(settings.detector).shortest_s())


class Methods:
    """Raises ProfileError if the two do not fit. A model for a method that is not in use is passed over.

    Getting through takes `window_hops` of unbroken signal, in a stretch that is `spare_hops` longer.
    """

    def __init__(self, settings: Settings, profile: Profile | None, menus: Sequence[Menu] = ()) -> None:
        self.settings, self.frequencies = settings, settings.frequencies
        detector_model = gate_model = spatial_detector = spatial_gate = None
        if profile:
            profile.check_targets(settings.frequencies)
            self.frequencies = profile.lamps_hz
            twins = settings.twins(self.frequencies)
            if twins:
                raise ProfileError(f"with this profile, {twins}; calibrate again")
            if profile.detector == settings.detector:
                detector_model, spatial_detector = profile.detector_model, profile.spatial_detector
            if profile.gate == settings.gate:
                gate_model, spatial_gate = profile.gate_model, profile.spatial_gate
        sensitivity, gate_model = settings.sensitivity, spatial_gate or gate_model
        self.gate = gate_class(settings.gate, bool(spatial_gate))(gate_model, sensitivity)
        self.wake_lamp = WakeLamp(settings.wake_lamp_hz, sensitivity) if settings.wake_lamp_hz else None
        self.warnings = settings.warnings(self.frequencies)
        self.verdict = profile.report["verdict"] if profile else None
        self.detectors: dict[str, Detector] = {}
        self._model, self._spatial = spatial_detector or detector_model, bool(spatial_detector)
        self.menus = menus
        if settings.menus:
            own = load_class(CORE, "choosing.menus.keys.key_menus")(settings, self.frequencies)
            self.menus = list(menus) + own
        self.menu_models: MenuModels | None = None
        forecast = profile.report.get("wake_rate") if profile and gate_model else None
        self.wakes_surely = isinstance(forecast, (int, float)) and forecast >= REST_WAKE_RATE
        self.cannot_wake, self.cannot_pick = self.gate.needs_model and not gate_model, False
        self.window_hops = _LEVEL_HOPS if settings.gate == "level" else 0
        self.spare_hops = _CLOSURE_HOPS - _LEVEL_HOPS
        if not settings.scans:
            self._prepare_looks(profile)
        if profile:
            self._compare(profile.gate, settings.gate)
        if self.cannot_wake:
            self.warnings.append(f"the {settings.gate} gate never wakes until it is calibrated")
        elif sensitivity == "cautious" and settings.gate != "none" and not gate_model:
            self.warnings.append("a cautious box seldom wakes until the eyes are calibrated")

    def make_detectors(self) -> None:
        """Anew. A calibration drops them, as a Pico needs the room. Menus that flicker alike share one."""
        settings, model, models = self.settings, self._model, self.menu_models
        kind = detector_class(settings.detector, self._spatial)
        self.detectors[HOME] = kind(self.frequencies, model, settings.sensitivity)
        shared: dict[tuple[object, ...], Detector] = {}
        for menu in self.menus:
            if menu.home_lamps and not menu.always_cautious:  # it shares the home menu's detector
                continue
            own = model if list(menu.frequencies) == self.frequencies else None
            level = "cautious" if menu.always_cautious else settings.sensitivity
            alike = tuple(menu.frequencies), menu.on_lamps, level
            if alike not in shared:
                shared[alike] = models.detector(menu, level) if models else kind(menu.frequencies, own, level)
            self.detectors[menu.name] = shared[alike]

    def _prepare_looks(self, profile: Profile | None) -> None:
        settings, detector = self.settings, detector_class(self.settings.detector)
        if self.menus and settings.detector == "sequential":
            self.menu_models = models = load_class(CORE, "on_screen.models.MenuModels")(profile, self.menus)
            self.warnings += models.warnings
        self.make_detectors()
        self.choose_s = look_seconds(settings)
        window_hops = hops(detector.shortest_s())
        if window_hops > self.window_hops:
            self.window_hops, self.spare_hops = window_hops, hops(self.choose_s) - window_hops
        if 0 < settings.choose_s < self.choose_s:
            self.warnings.append(f"{settings.detector} needs {self.choose_s:g} s, so a look lasts that long")
        if profile:
            self._compare(profile.detector, settings.detector)
            looking = profile.report.get("looking", "good")
            if looking != "good":  # a verdict that was given for scanning says nothing of the lamps
                self.verdict = "weak"
            if looking == "not_needed":
                self.warnings.append("the profile is for scanning, so looking runs uncalibrated")
        self.cannot_pick = detector.needs_model and not self._model
        if self.cannot_pick:
            self.warnings.append(f"{settings.detector} chooses nothing until it is calibrated")

    def _compare(self, made_for: str, used: str) -> None:
        if used not in (made_for, "none"):
            self.warnings.append(f"the profile is for {made_for}, so {used} runs uncalibrated")

    def watch(self, signal: Signal) -> None:
        """Take a hop in which no lamp flickers."""
        for detector in set(self.detectors.values()):
            detector.watch(signal)
