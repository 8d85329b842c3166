"""The entry point of gazeboxd. It imports the rest late, so that --help is quick."""

import logging
import os
import sys
from collections.abc import Sequence

from .arguments import parse


def main(words: Sequence[str] | None = None) -> int:
    arguments = parse(words)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the arrays are tiny; a pool would only cost memory
    logging.basicConfig(format="gazeboxd: %(message)s")
    logging.getLogger("gazeboxd").setLevel(logging.INFO)
    try:
        from ..core import GazeboxError
        from .tasks import TASKS

        try:
            return TASKS[arguments.task](arguments)
        except GazeboxError as error:
            print(f"gazeboxd: {error}", file=sys.stderr)
            return 2
    except KeyboardInterrupt:
        return 130
