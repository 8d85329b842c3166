"""What a profile knows about the frequencies of menus, in its table `screen`.

    {"version": 1, "sets": [{"hz": [...], "electrodes": [...], "model": {...} or null, "report": {...}}]}

`electrodes` are those that the model is for, and none on one channel. A set that cannot be used is passed
over with a warning, as the lamps' own calibration must not be lost with it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..calibration.refit import borrowed, for_lamps
from ..calibration.report import Report
from ..choosing.detector import Detector
from ..choosing.menu import Menu
from ..common.compat import Any, Json
from ..common.learning import damaged, labels_of, numbers
from ..errors import ProfileError
from ..profile import LARGEST_BYTES, SAME_HZ, SCREEN, Profile, checked_report, list_hz
from ..settings import HIGHEST_HZ, LOWEST_HZ, MOST_TARGETS
from .detector import ScreenDetector, sequential, without_phase

VERSION = 1

_MOST_SETS = 8
_AGAIN = "calibrate the screen again"


class Calibrated(NamedTuple):
    hz: list[float]
    electrodes: list[str]
    model: Json | None
    report: Report


def _places_in(known: Sequence[float], frequencies: Sequence[float]) -> list[int] | None:
    """Each frequency's place among those known, or None unless all have one."""
    found = [[n for n, other in enumerate(known) if abs(other - hz) <= SAME_HZ] for hz in frequencies]
    return [places[0] for places in found] if all(found) else None


def widest(menus: Sequence[Menu]) -> list[Menu]:
    """Calibrating these covers every menu on the screen."""
    kept: list[Menu] = []
    for menu in sorted((menu for menu in menus if not menu.on_lamps), key=lambda m: -len(m.frequencies)):
        if not any(_places_in(other.frequencies, menu.frequencies) for other in kept):
            kept.append(menu)
    return sorted(kept, key=menus.index)


class MenuModels:
    """`sets` are the calibrations that fit the profile's electrodes, the newest first."""

    def __init__(self, profile: Profile | None, menus: Sequence[Menu]) -> None:
        self._profile, self._menus = profile, widest(menus)
        self.sets: list[Calibrated] = []
        self.warnings: list[str] = []
        if profile and self._menus and SCREEN in profile.table:
            self._read(profile)

    def overview(self) -> list[tuple[Menu, Report | None]]:
        """The menus to calibrate, each with the report of its calibration in force."""
        found = [(menu, self.covering(menu.frequencies)) for menu in self._menus]
        return [(menu, own.report if own else None) for menu, own in found]

    def covering(self, frequencies: Sequence[float]) -> Calibrated | None:
        return next((each for each in self.sets if _places_in(each.hz, frequencies)), None)

    def detector(self, menu: Menu, sensitivity: str) -> Detector:
        if menu.on_lamps:
            profile = self._profile
            if profile and profile.detector == "sequential" and list(menu.frequencies) == profile.lamps_hz:
                return sequential(
                    menu.frequencies, profile.spatial_detector or profile.detector_model, sensitivity
                )
            return sequential(menu.frequencies, self._carried_over(menu.frequencies), sensitivity)
        own = self.covering(menu.frequencies)
        if own is None:
            return ScreenDetector(menu.frequencies, self._carried_over(menu.frequencies), sensitivity)
        places = _places_in(own.hz, menu.frequencies) or []
        return ScreenDetector(
            menu.frequencies, own.model and for_lamps(own.model, len(own.hz), places), sensitivity
        )

    def profile_with(self, new: Calibrated) -> Profile:
        """Sets that no menu uses go, and so do the oldest if the profile would be too large to read."""
        assert self._profile
        used = [self.covering(menu.frequencies) for menu in self._menus]
        sets = [new] + [each for each in self.sets if each in used and not _places_in(new.hz, each.hz)]
        for count in range(min(len(sets), _MOST_SETS), 0, -1):
            stored = {"version": VERSION, "sets": [each._asdict() for each in sets[:count]]}
            profile = Profile(self._profile.table | {SCREEN: stored})
            if len(profile.dumps()) <= LARGEST_BYTES:
                return profile
        raise ProfileError("the profile has no room for the screen; use fewer electrodes or keys")

    def _carried_over(self, frequencies: Sequence[float]) -> Json | None:
        """From the lamps. Their phase is never a screen's, which has a delay of its own."""
        profile = self._profile
        if profile is None or profile.detector != "sequential":
            return None
        if profile.spatial_detector:
            return borrowed(without_phase(profile.spatial_detector), profile.lamps_hz, frequencies)
        places = _places_in(profile.lamps_hz, frequencies)
        model = profile.detector_model
        return for_lamps(without_phase(model), len(profile.lamps_hz), places) if model and places else None

    def _read(self, profile: Profile) -> None:
        stored = profile.table[SCREEN]
        version = stored.get("version") if isinstance(stored, dict) else None
        if isinstance(version, int) and version > VERSION:
            self.warnings.append("the screen's calibration is from a newer gazebox, so it is not used")
            return
        try:
            if version != VERSION or not isinstance(stored.get("sets"), list):
                raise damaged(SCREEN)
            found = [_calibrated(entry) for entry in stored["sets"][:_MOST_SETS]]
        except ProfileError:
            self.warnings.append(f"the screen's calibration is damaged, so it is not used; {_AGAIN}")
            return
        self.sets = [each for each in found if _fits(each, profile)]
        uncovered = [menu for menu in self._menus if not self.covering(menu.frequencies)]
        for each in found if uncovered else ():
            if not any(_places_in(each.hz, menu.frequencies) for menu in self._menus):
                self.warnings.append(
                    f"the screen was calibrated for other keys, at {list_hz(each.hz)}; {_AGAIN}"
                )
            elif each not in self.sets:
                made_for = ", ".join(each.electrodes) or "one channel"
                self.warnings.append(f"the screen was calibrated for other electrodes ({made_for}); {_AGAIN}")


def _calibrated(entry: Any) -> Calibrated:
    count = len(entry["hz"]) if isinstance(entry, dict) and isinstance(entry.get("hz"), list) else 0
    if not 1 <= count <= MOST_TARGETS or not isinstance(entry.get("model"), dict | None):
        raise damaged(SCREEN)
    hz, model = numbers(entry, "hz", count, LOWEST_HZ, HIGHEST_HZ), entry.get("model")
    sequential(hz, model, "normal")  # only its own detector can tell whether a model is damaged
    electrodes = [] if entry.get("electrodes") == [] else labels_of(entry)
    if model and "patterns" in model and model["electrodes"] != electrodes:
        raise damaged(SCREEN)
    return Calibrated(hz, electrodes, model, checked_report(entry.get("report"), count))


def _fits(calibrated: Calibrated, profile: Profile) -> bool:
    """A one-channel model is for the electrode that leads, which is the profile's first."""
    needed, present = ([label.lower() for label in each.electrodes] for each in (calibrated, profile))
    if calibrated.model and "patterns" in calibrated.model:
        return set(needed) <= set(present)
    return needed == present[:1]
