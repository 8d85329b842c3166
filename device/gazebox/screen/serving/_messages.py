"""What a page may send."""

import json
from typing import Any

from ...core import GazeboxError
from ...core.common.compat import Json

VERSION = 1
LARGEST_BYTES = 128 * 1024  # the longest care lists fit, unless all is urgent and in the widest script

_NOTHING = type(None)
_FIELDS: dict[str, dict[str, tuple[type, ...]]] = {
    "seen": {"scope": (bool,)},
    "display": {"mode": (str, _NOTHING), "look": (int, _NOTHING), "screen": (str,)},
    "claim": {},
    "spoil": {"look": (int,), "why": (str,)},
    "clock": {},
    "lit": {"look": (int,), "at": (int, float), "doubt": (int, float)},
    "operate": {"name": (str,), "on": (bool,)},
    "acknowledge": {},
    "calibrate": {"search": (bool,)},
    "calibrate_screen": {"menu": (str,)},
    "check_contact": {},
    "ask": {"text": (str,)},
    "practise": {},
    "stop": {},
    "sensitivity": {"value": (str,)},
    "acknowledge_flicker": {},
    "get_lists": {},
    "set_lists": {"words": (list,), "phrases": (list,), "urgent": (list,), "base": (str,)},
    "get_targets": {},
    "set_targets": {"rows": (list,), "base": (str,), "confirmed": (bool,)},
    "get_quiet_hours": {},
    "set_quiet_hours": {"hours": (list,), "base": (str,)},
    "rest": {"on": (bool,)},
    "electrodes_off": {"minutes": (int,)},
    "volume": {"value": (int, float)},
    "test_alert": {},
    "restart": {},
    "read_messages": {"up_to": (int,)},
    "clear_text": {},
    "speak_text": {},
    "present": {"visible": (bool,), "audible": (bool,), "speaks": (bool,), "flickers": (bool,)},
    "try_out": {"action": (str,)},
    "get_report": {},
    "quit": {},
    "eyes": {"closed": (bool,)},
    "gaze": {"menu": (str,), "index": (int, _NOTHING)},
    "button": {"down": (bool,)},
    "switch": {"down": (bool,)},
    "electrode": {"loose": (bool,)},
}
# The pages of an earlier release do not send these.
_OPTIONAL = {("display", "screen"), ("set_lists", "urgent"), ("set_lists", "base")}


def parse(text: str) -> tuple[str, int | None, Json]:
    """The message's type, its `id` if it wants a reply, and its fields. Raises GazeboxError."""
    try:
        fields = json.loads(text)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise GazeboxError("a message must be one JSON object")
    if fields.pop("v", None) != VERSION:
        raise GazeboxError(f"this box speaks version {VERSION}; reload the page")
    kind, number = fields.pop("type", None), fields.pop("id", None)
    if not isinstance(kind, str) or kind not in _FIELDS or type(number) not in (int, _NOTHING):
        raise GazeboxError("a message needs a known type, and a whole number as any id")
    wanted = {
        key: each for key, each in _FIELDS[kind].items() if key in fields or (kind, key) not in _OPTIONAL
    }
    if fields.keys() != wanted.keys() or any(type(fields[name]) not in wanted[name] for name in wanted):
        raise GazeboxError(f"{kind} takes {', '.join(wanted) or 'no fields'}, each of its own kind")
    return kind, number, fields


def compose(kind: str, **fields: Any) -> str:
    return json.dumps({"v": VERSION, "type": kind} | fields, separators=(",", ":"))
