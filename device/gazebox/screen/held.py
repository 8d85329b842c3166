"""The button and the switch, as pages hold them down."""

from collections.abc import Callable


class Held:
    """`edge` is told of each change. A key that was down when its page went must not stay down."""

    def __init__(self, edge: Callable[[str, bool], None]) -> None:
        self._edge = edge
        self._holders: dict[str, int] = {}

    def press(self, client: int, name: str, down: bool) -> None:
        if down != (self._holders.pop(name, None) is not None):
            self._edge(name, down)
        if down:
            self._holders[name] = client

    def leave(self, client: int) -> None:
        for name in [name for name, holder in self._holders.items() if holder == client]:
            self.press(client, name, False)
