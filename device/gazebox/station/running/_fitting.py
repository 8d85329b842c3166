"""Fits the stored profile to the box's targets, electrodes and menus."""

from ...core.calibration.refit import origins, refit
from ...core.choosing.menu import Menu
from ...core.common.compat import Sequence
from ...core.errors import ProfileError
from ...core.methods import Methods
from ...core.profile import Profile
from ...core.settings import Settings


class Fitting:
    """`electrodes` are None while the board does not know them."""

    def __init__(self, electrodes: "Sequence[str] | None", menus: Sequence[Menu]) -> None:
        self.electrodes, self.menus = electrodes, menus
        self._fitted: tuple[Profile, Profile] | None = None  # the stored one, and its copy for these targets

    def fit(self, latest: Profile | None, settings: Settings) -> tuple[Profile | None, str | None]:
        """The profile to run on, and what was lost. One that does not fit returns when its targets do."""
        if self.electrodes is None:
            return None, None
        profile = latest
        try:
            if profile:
                profile.check_electrodes(self.electrodes)
                places = origins(profile, settings.frequencies)
                if places != list(range(len(profile.targets_hz))) and places.count(None) < len(places):
                    stored, copy = self._fitted or (None, profile)
                    if stored is not profile or copy.targets_hz != settings.frequencies:
                        copy = refit(profile, settings.frequencies)
                    self._fitted, profile = (profile, copy), copy
            Methods(settings, profile, self.menus)
        except ProfileError as error:
            return None, f"the box runs uncalibrated, as {error}"
        if profile and latest and latest.detector_model and not profile.detector_model:
            return profile, f"the targets have changed, so {profile.detector} needs calibrating again"
        return profile, None

    def to_store(self, learned: Profile) -> Profile:
        """The screen's calibration joins the stored profile, or its copy would pass for calibrated."""
        if not self._fitted or learned.table["detector"] is not self._fitted[1].table["detector"]:
            return learned
        stored = Profile(dict(self._fitted[0].table))
        stored.keep_screen_of(learned)
        return stored
