"""What the page shows of the screen's own calibration."""

from ...core.calibration.report import Report
from ...core.calibration.verdict import FAILED
from ...core.common.compat import Any, Json
from ...station.events import StationEvent
from ...station.extension import Hub

_MARK = "↓"  # a key's label is above its light


class KeyCalibration:
    def __init__(self, hub: Hub) -> None:
        self._hub = hub
        self._failures: dict[str, Report] = {}  # by menu; they left no profile to hold their reports

    def follow(self, events: list[StationEvent]) -> None:
        for event in events:
            if event["event"] == "screen_calibrated" and event["verdict"] == FAILED:
                self._failures[event["menu"]] = event
            elif event["event"] == "screen_calibrated":
                self._failures.pop(event["menu"], None)

    def view(self, progress: Any) -> Json:
        """`progress` is the status's `calibration`. While it runs, `keys` stands in for that menu's view."""
        sets, keys = [], None
        for menu, report in self._hub.box.screen_reports():
            failure = self._failures.get(menu.name)
            sets.append(
                {"menu": menu.name, "hz": list(menu.frequencies), "report": report, "failure": failure}
            )
            if progress and progress.get("menu") == menu.name:
                keys = _marked(menu, progress["key"])
        return {"sets": sets, "keys": keys}


def _marked(menu: Any, key: int | None) -> Json:
    targets = [
        {"hz": hz, "kind": "command", "label": _MARK if index == key else ""}
        for index, hz in enumerate(menu.frequencies)
    ]
    return {**menu.view(), "targets": targets, "confirming": key}
