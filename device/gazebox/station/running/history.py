"""How each practice went, kept across restarts. It is loaded when it is first needed."""

from ...core.common.compat import HAS_NUMPY, Any, Json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..extension import Hub
    from ..values import Values

NAME, VERSION = "practice", 1
# A row's values, in order. `time` is None on a box with no clock, whose days go by `run` and `t`.
FIELDS = ("time", "run", "t", "way", "tries", "woke", "right", "wrong", "whole", "seconds")
MOST_ROWS = 400 if HAS_NUMPY else 40  # a Pico holds them all in its heap


class History:
    def __init__(self, values: "Values | Hub") -> None:
        stored = values.recall(NAME) or {}
        self._values = values
        self.newer = isinstance(stored.get("version"), int) and stored["version"] > VERSION
        rows = None if self.newer else stored.get("rows")
        self.rows: list[list[Any]] = rows[-MOST_ROWS:] if isinstance(rows, list) else []

    def add(self, practised: Json) -> None:
        """One that was cut short counts too, or giving up on bad days would pass for progress."""
        if practised["tries"] and not (practised["rehearsal"] or self.newer):
            row = [int(practised["t"]) if key == "t" else practised.get(key) for key in FIELDS]
            self.rows = self.rows[1 - MOST_ROWS :] + [row]
            self._values.remember(NAME, {"version": VERSION, "rows": self.rows})

    def table(self) -> Json:
        return {"fields": FIELDS, "rows": self.rows, "newer": self.newer}
