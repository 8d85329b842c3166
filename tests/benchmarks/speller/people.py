"""Each person's real looks at six keys, by group and by what the box knows of them."""

import json
import pickle
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from gazebox.core import Profile
from gazebox.core.calibration.refit import borrowed
from gazebox.core.common.compat import Json
from gazebox.core.on_screen.detector import without_phase

from .replays import RealLook, Sitting

KEYS = 6
# The screen's calibration; that with no report, or a false one; the button's at other frequencies; none.
OWN, UNTOLD, MISLED, BUTTON, NOTHING = "own", "untold", "misled", "button", "nothing"

_FALSE_BY_S = {UNTOLD: -60.0, MISLED: 0.04}


class People:
    """What takes long is kept in `cache`, if one is given. Empty that after a change to the detectors."""

    def __init__(self, corpus: Path, cache: Path | None) -> None:
        truths = [t for path in sorted(corpus.glob("truth*.json")) for t in json.loads(path.read_text())]
        self._sittings = [Sitting(corpus, truth) for truth in truths if "tests" in truth]
        self._cache = cache
        self._known: dict[str, Any] = {}

    def looks(self, groups: Sequence[str], knowing: str) -> dict[str, list[RealLook]]:
        """Rests are among them."""
        found: dict[str, list[RealLook]] = {}
        for sitting in self._sittings:
            if sitting.truth["group"] in groups:
                found.setdefault(sitting.person, []).extend(self._looks(sitting, knowing))
        return found

    def _looks(self, sitting: Sitting, knowing: str) -> list[RealLook]:
        def hear() -> list[RealLook]:
            profile = self._profile(self._at_other_frequencies(sitting) if knowing == BUTTON else sitting)
            model = profile and self._model(sitting, profile, knowing)
            electrodes = profile.electrodes if profile else ()
            return sitting.looks(sitting.keys(KEYS), model, electrodes, _FALSE_BY_S.get(knowing, 0.0))

        looks: list[RealLook] = self._kept(sitting, knowing, hear)
        return looks

    def _model(self, sitting: Sitting, profile: Profile, knowing: str) -> Json | None:
        keys, lamps = sitting.keys(KEYS), profile.spatial_detector
        if knowing in (BUTTON, NOTHING):
            return (
                borrowed(without_phase(lamps), profile.lamps_hz, keys)
                if lamps and knowing == BUTTON
                else None
            )
        model: Json | None = self._kept(
            sitting, "model", lambda: sitting.on_the_screen(keys, profile.electrodes)
        )
        return model

    def _profile(self, sitting: Sitting) -> Profile | None:
        profile: Profile | None = self._kept(sitting, "profile", sitting.by_the_button)
        return profile

    def _at_other_frequencies(self, sitting: Sitting) -> Sitting:
        own = [
            s
            for s in self._sittings
            if (s.person, s.truth["group"]) == (sitting.person, sitting.truth["group"])
        ]
        assert len(own) > 1, "this person was recorded at one set of frequencies only"
        return own[(own.index(sitting) + 1) % len(own)]

    def _kept(self, sitting: Sitting, what: str, make: Callable[[], Any]) -> Any:
        name = f"{sitting.truth['group']}-{sitting.truth['person']}-{what}.pickle"
        path = self._cache and self._cache / name
        if name not in self._known:
            self._known[name] = pickle.loads(path.read_bytes()) if path and path.exists() else make()
            if path and not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(pickle.dumps(self._known[name]))
        return self._known[name]
