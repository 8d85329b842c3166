"""What detectors and gates share: how they are taught, how their models are checked, how they are loaded."""

import sys

from ..errors import ProfileError
from ..signal.signal import Signal
from .compat import HAS_NUMPY, Any, Json
from .options import is_number

SENSITIVITIES = ("cautious", "normal", "eager")
MOST_ELECTRODES = 16
CORE = "gazebox.core"

# A label says what the person is doing: one of these, the index of the lamp looked at, or None for unknown.
EYES_OPEN, EYES_CLOSED, REST = "eyes_open", "eyes_closed", "rest"


class Learner:
    """Learns a model from labelled signal as it streams past, in bounded memory. This one learns nothing."""

    def begin(self, label: int | str | None) -> None:
        """The hops that follow carry this label."""

    def lit(self, seconds: float) -> None:
        """After `begin`, where it is known: how long the lamp has flickered when the next hop begins."""

    def step(self, signal: Signal) -> None:
        """Take one hop, troubled or not."""

    def model(self) -> Json | None:
        """The model that the signal so far supports, as plain JSON values. May be asked at any time."""
        return None


def numbers(model: Json, key: str, count: int, low: float, high: float) -> list[float]:
    """A list from a stored model, which may have been damaged on its way here."""
    values = model.get(key)
    if (
        not isinstance(values, list)
        or len(values) != count
        or not all(is_number(v, low, high) for v in values)
    ):
        raise damaged(key)
    return [float(value) for value in values]


def labels_of(table: Json) -> list[str]:
    """The electrodes that a stored table names."""
    labels = table.get("electrodes")
    if not isinstance(labels, list) or not 1 <= len(labels) <= MOST_ELECTRODES:
        raise damaged("electrodes")
    if len({label.lower() for label in labels if isinstance(label, str) and label}) < len(labels):
        raise damaged("electrodes")
    return labels


def damaged(key: str) -> ProfileError:
    return ProfileError(f"the profile is damaged at {key!r}; calibrate again")


def load_class(package: str, path: str) -> Any:
    """Import `module.Class` on demand, so that a small board holds only the method in use."""
    module, name = path.rsplit(".", 1)
    return getattr(__import__(package + "." + module, None, None, [name]), name)


def borrow_class(package: str, path: str) -> Any:
    """As `load_class`, but a small board has the room back once the last instance has gone."""
    kind = load_class(package, path)
    if not HAS_NUMPY:
        folder, module, _ = (package + "." + path).rsplit(".", 2)
        del sys.modules[folder + "." + module]
        delattr(sys.modules[folder], module)
    return kind
