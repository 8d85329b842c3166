"""What calibration learned about one person, stored as versioned JSON."""

import json

from .calibration.report import Report
from .choosing import DETECTORS
from .common.compat import Any, Json, Sequence
from .common.learning import damaged, labels_of, numbers
from .common.nesting import TOO_DEEP, parse_json
from .common.options import is_number
from .errors import ProfileError
from .settings import HIGHEST_HZ, LOWEST_HZ, MOST_TARGETS
from .waking import GATES

FORMAT = "gazebox-profile"
VERSION = 2  # adds `electrodes`. A one-channel profile is still written as 1, which any release reads
LARGEST_BYTES = 64_000
SAME_HZ = 0.005
SCREEN = "screen"  # the table of on_screen/models.py, which has a version of its own

_REPORT_DEPTH = 5


class Profile:
    """`targets_hz` are the settings' frequencies. `lamps_hz` differ if calibration picked better ones.

    `electrodes` is empty for one channel. Else the best comes first, and each `model` is for that one alone.
    A `spatial` model, where there is one, uses several and takes the other's place.
    """

    def __init__(self, table: Any) -> None:
        if not isinstance(table, dict) or table.get("format") != FORMAT:
            raise ProfileError("this is not a gazebox profile; make one with gazebox calibrate")
        version = table.get("version")
        if isinstance(version, int) and version > VERSION:
            raise ProfileError(f"the profile has version {version}, from a newer gazebox; upgrade this one")
        if version not in (1, VERSION):
            raise damaged("version")
        targets = table.get("targets_hz")
        if not isinstance(targets, list) or not 1 <= len(targets) <= MOST_TARGETS:
            raise damaged("targets_hz")
        self.targets_hz = numbers(table, "targets_hz", len(targets), LOWEST_HZ, HIGHEST_HZ)
        self.lamps_hz = numbers(table, "lamps_hz", len(targets), LOWEST_HZ, HIGHEST_HZ)
        self.electrodes = labels_of(table) if version == VERSION else []
        self.detector, self.detector_model = _method(table, "detector", DETECTORS)
        self.gate, self.gate_model = _method(table, "gate", GATES)
        self.spatial_detector = _spatial(table["detector"], "sequential", self.electrodes)
        self.spatial_gate = _spatial(table["gate"], "gesture", self.electrodes)
        self.report = checked_report(table.get("report"), len(targets))
        self.table: Json = table

    @classmethod
    def loads(cls, text: str) -> "Profile":
        if len(text) > LARGEST_BYTES:
            raise ProfileError(f"this is not a gazebox profile: it is over {LARGEST_BYTES} bytes")
        try:
            table = parse_json(text)
        except ValueError as error:
            why = TOO_DEEP if str(error) == TOO_DEEP else "not whole JSON"
            raise ProfileError(f"the profile is damaged: it is {why}; calibrate again") from None
        return cls(table)

    def dumps(self) -> str:
        return json.dumps(self.table)

    def keep_screen_of(self, earlier: "Profile") -> None:
        """The screen's calibration outlives the lamps', if there is room for it."""
        if SCREEN in earlier.table:
            self.table[SCREEN] = earlier.table[SCREEN]
            if len(self.dumps()) > LARGEST_BYTES:
                del self.table[SCREEN]

    def check_targets(self, frequencies: Sequence[float]) -> None:
        if len(frequencies) != len(self.targets_hz) or any(
            abs(ours - theirs) > SAME_HZ for ours, theirs in zip(self.targets_hz, frequencies)
        ):
            made, given = list_hz(self.targets_hz), list_hz(frequencies)
            raise ProfileError(
                f"the profile was made for targets {made}, not {given}; use those or calibrate again"
            )

    def check_electrodes(self, labels: Sequence[str]) -> None:
        present = [label.lower() for label in labels]
        missing = ", ".join([label for label in self.electrodes if label.lower() not in present])
        if missing:
            has = ", ".join(labels) or "one unnamed channel"
            raise ProfileError(f"the profile needs {missing}, but the signal has {has}; calibrate again")


def list_hz(frequencies: Sequence[float]) -> str:
    return ", ".join(f"{hz:g}" for hz in frequencies) + " Hz"


def _method(table: Json, key: str, known: dict[str, str]) -> tuple[str, Json | None]:
    entry = table.get(key)
    if not isinstance(entry, dict) or not isinstance(entry.get("name"), str) or entry["name"] not in known:
        raise damaged(key)
    model = entry.get("model", "missing")
    if model is not None and not isinstance(model, dict):
        raise damaged(key)
    return entry["name"], model


def _spatial(entry: Json, name: str, electrodes: Sequence[str]) -> Json | None:
    model: Json | None = entry.get("spatial") if electrodes else None
    if model is not None:
        fits = entry["name"] == name and isinstance(model, dict)
        if not fits or not all(label in electrodes for label in labels_of(model)):
            raise damaged("spatial")
    return model


def checked_report(stored: Any, lamps: int) -> Report:
    """Without the rows that a display could not show: they are no reason to lose a good model."""
    judged = isinstance(stored, dict) and stored.get("verdict") in ("good", "weak")
    if not judged or not _is_plain(stored, _REPORT_DEPTH):
        raise damaged("report")
    report: Report = stored.copy()
    report["causes"] = _rows(stored.get("causes"), "advice", str)
    report["targets"] = _rows(stored.get("targets"), "hz", (int, float))[:lamps]
    return report


def _rows(rows: Any, key: str, kind: Any) -> list[Any]:
    if not isinstance(rows, list):
        return []
    return [row for row in rows if isinstance(row, dict) and isinstance(row.get(key), kind)]


def _is_plain(value: Any, depth: int) -> bool:
    """Python reads NaN and half a surrogate pair as JSON. A browser and UTF-8 do not."""
    if isinstance(value, (dict, list)):
        items = value.values() if isinstance(value, dict) else value
        return depth > 0 and all(_is_plain(item, depth - 1) for item in items)
    if isinstance(value, str):
        return not any(0xD800 <= ord(char) <= 0xDFFF for char in value)
    return not isinstance(value, float) or is_number(value, -1e30, 1e30)
