"""What the page shows of the last question, the last practice and the days of practice."""

from ...core.common.compat import Json
from ...station.events import StationEvent
from ...station.extension import Hub
from ...station.running.history import History
from .outcomes import practice_words
from .progress import practices_in, progress


class Led:
    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self.view: Json = {"answer": None, "practised": None, "progress": self._progress()}

    def note(self, event: StationEvent) -> None:
        """The view is replaced whole, as the server's thread may be reading the old one."""
        if event["event"] in ("asked", "answer"):
            self.view = self.view | {"answer": event if event["event"] == "answer" else None}
        elif event["event"] == "practised" and not event["rehearsal"]:
            self.view = self.view | {"practised": practice_words(event), "progress": self._progress()}

    def _progress(self) -> Json:
        return progress(practices_in(History(self._hub).table()))
