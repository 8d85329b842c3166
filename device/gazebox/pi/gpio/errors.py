"""The drivers' error, and the import of an optional library."""

import importlib
from typing import Any

from ...core import GazeboxError
from ...workers.installing import how_to_install


class HardwareError(GazeboxError):
    """A device is missing, busy or out of reach."""


def need(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        name = error.name or module
        raise HardwareError(
            f"the Pi's drivers need {name}; {how_to_install(name, 'pi')}; with no Pi, use --simulate"
        ) from error
