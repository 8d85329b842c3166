"""Ctrl-C also stops what a command has started on the box."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .transport.connection import Connection


@contextmanager
def stopped_by_ctrl_c(box: Connection) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        box.ask("stop")
        print("Stopped.", file=sys.stderr)
        raise
