"""How the optional parts (page, speller, MQTT, alerts, link) plug into the daemon without slowing the box."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, Protocol, TypeVar

from ..core import Box
from ..core.choosing.menu import Menu
from ..core.common.compat import Array, Json
from ..core.events import Event
from .events import StationEvent
from .status import StationStatus

T = TypeVar("T")


class Hub(Protocol):
    """The running daemon. `submit` may be called from any thread; the rest only on the main loop."""

    box: Box

    def submit(self, work: Callable[[], T]) -> Future[T]:
        """Run `work` on the main loop before the next hop."""

    def do(self, events: list[Event]) -> None:
        """Carry out, log and share the events that one of the box's commands returned."""

    def status(self) -> StationStatus:
        """The box's status, with the daemon's own: `notices`, `flicker_acknowledged`, `sensitivity`, …"""

    def sample_clock(self) -> tuple[float, float] | None:
        """When the next sample is taken, by `time.monotonic`, and their period. None if that is unknown."""

    def notice(self, name: str, text: str | None) -> None:
        """Show and log a problem that does not stop the box, such as a broker that is down. None ends it."""

    def change_setting(self, key: str, value: Any, confirmed: bool = False) -> None:
        """Validate, store and apply one dotted key such as `box.sensitivity`, or raise GazeboxError.

        NeedsConfirmation says what would be lost, unless the change is `confirmed`.
        """

    def targets(self) -> Json:
        """For an editor: `targets`, `room` for more, a `spare_hz`, the `actions`, `menus` and `quiet_hours`.

        A target has `name`, `hz`, `action`, `confirm`, `say`, `urgent`, `menu`, and its `lamp` and `relay`
        from 1 (or None).
        """

    def edit_targets(self, rows: list[Json], confirmed: bool = False) -> bool:
        """The wanted list, whole or not at all. Returns whether a restart is needed.

        A row has `was` (its old name, or None if it is new), `name`, `hz`, `action` and `confirm`, and
        perhaps `say`, `urgent` or `menu`.
        """

    def check_contact(self) -> None:
        """Starts it, or raises GazeboxError. The outcome is `contact`, in the status and as an event."""

    def restart(self) -> None:
        """Returns at once. The daemon restarts a moment later, and keeps a pending call."""

    def recall(self, name: str) -> Json | None:
        """What `remember` last stored under this name, in this run or an earlier one."""

    def remember(self, name: str, value: Json) -> None:
        """Store atomically. A full disk raises a notice, never an exception."""


class Extension:
    """Its methods run on the main loop, so none may block. One that raises is stopped, and tried again."""

    def menus(self) -> list[Menu]:
        return []

    def out_of_reach(self) -> list[str]:
        """The targets whose picks it could not pass on just now."""
        return []

    def start(self, hub: Hub) -> None:
        """Raises GazeboxError if it cannot."""

    def keep_message(self, text: str) -> None:
        """The patient has said this. What is remembered now is on the disk before any tone or bell."""

    def on_hop(self, events: list[StationEvent], samples: Array) -> None:
        """All events since the last call, and the raw samples."""

    def stop(self) -> None:
        """The daemon is ending."""
