"""Raises the alarm when the page, which is all of the patient's controls, is lost."""

from collections.abc import Callable

from ..core.common.time import hops
from ..core.settings import SCAN
from ..station.extension import Hub
from ..station.status import StationStatus
from ._pages import Pages

_LOST_HOPS = hops(10)  # long enough to reload it
_LOST = "the page is closed or hidden, so the patient cannot choose; bring it back into view"
_NO_FLICKER = "this page may not flicker, so the patient cannot choose; allow that, or choose by scanning"


class Watch:
    def __init__(self, pages: Pages, open_page: Callable[[], None]) -> None:
        self._pages, self._open_page = pages, open_page
        self._lost_hops = 0

    def obstacle(self, status: StationStatus) -> str | None:
        if not self._pages.visible:
            return _LOST
        may_flicker = self._pages.flickers and status["flicker_acknowledged"]
        return None if may_flicker or status["choose"] == SCAN else _NO_FLICKER

    def step(self, hub: Hub, obstacle: str | None) -> None:
        """The lock is set anew at each hop, as a change of settings releases it."""
        was_lost = self._lost_hops >= _LOST_HOPS
        self._lost_hops = self._lost_hops + 1 if obstacle else 0
        if self._lost_hops >= _LOST_HOPS:
            hub.do(hub.box.lock(obstacle))
            if not was_lost and obstacle == _LOST:
                self._open_page()
        elif was_lost:
            hub.do(hub.box.lock(None))
