"""Starts a practice or a question on the box, and follows it to its end."""

import time
from collections.abc import Callable
from typing import Any

from gazebox.core import GazeboxError
from gazebox.core.common.compat import Json

from ._stopping import stopped_by_ctrl_c
from .transport.connection import Connection

_POLL_S = 0.2
_IDLE_POLLS = 15  # the result may come a turn of the box's loop after the end


def run(box: Connection, op: str, show: Callable[[Json], None], **arguments: Any) -> Json:
    """Returns the event that ends it. `show` is given its progress at each change. Ctrl-C stops it."""
    with stopped_by_ctrl_c(box):
        box.ask(op, **arguments)
        return _follow(box, show)


def _follow(box: Connection, show: Callable[[Json], None]) -> Json:
    shown, idle_polls = None, 0
    while idle_polls < _IDLE_POLLS:
        reply = box.ask("leading")
        if reply["result"]:
            return dict(reply["result"])
        progress = reply["progress"]
        idle_polls = 0 if progress else idle_polls + 1
        if progress and progress != shown:
            show(progress)
            shown = progress
        time.sleep(_POLL_S)
    raise GazeboxError("the box did not say how it ended; look at `gazebox logs`, and try again")
