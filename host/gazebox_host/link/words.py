"""The box's status and logged events as lines for people."""

import json
from collections.abc import Iterator
from datetime import timedelta

from gazebox.core.choosing.menu import HOME
from gazebox.core.common.compat import Json
from gazebox.core.settings import SCAN
from gazebox.core.signal.quality import ADVICE
from gazebox.station.events import StationEvent
from gazebox.station.status import StationStatus

from ..wording import describe, describe_step, describe_task, menu_name, minutes

_STAMPS = ("t", "event", "run", "seq", "time")
_PICKED = {"group": "a group of letters", "symbol": "a letter", "back": "Back"}
_SUBJECTS = {"dead_box": "dead-box alarm"}
_RESTING = {"patient": "as the patient asked", "carer": "as the carer asked", "quiet": "for the quiet hours"}


def scans(status: StationStatus) -> bool:
    """An older box does not say, and cannot."""
    return status.get("choose") == SCAN


def by_switch_alone(status: StationStatus) -> bool:
    return scans(status) and status["gate"] == "none"


def state_words(status: StationStatus) -> str:
    if (calibration := status["calibration"]) and "trial" in calibration:
        return describe_task(calibration)
    offering = f", offering {offered}" if (offered := status.get("offered")) else ""
    leading = f", in a {lead['what']}" if (lead := status.get("leading")) else ""
    where = f" in the {menu_name(status['menu'])}" if status.get("menu", HOME) != HOME else ""
    return status["state"].replace("_", " ") + where + offering + leading


def off_words(status: StationStatus) -> str:
    """Empty unless the signal alarm is suspended. An older box does not say, and cannot."""
    if not (seconds := status.get("electrodes_off_s")):
        return ""
    back = f"the alarm is back within {minutes(seconds)}"
    return f"with the electrodes off the patient can call only by a switch; {back}"


def signal_advice(status: StationStatus) -> str:
    return "" if by_switch_alone(status) else ADVICE.get(status["signal"]["trouble"] or "", "")


def signal_words(status: StationStatus) -> str:
    if by_switch_alone(status):
        return "signal not needed, as the box scans by the switch alone"
    signal = status["signal"]
    return f"signal {signal['trouble'] or 'good'}, {signal['uv']:.0f} µV, mains {signal['mains_uv']:.0f} µV"


def left_out(status: StationStatus) -> dict[str, str]:
    """The advice for each electrode that the box goes on without. An older box does not say."""
    return status.get("left_out", {})


def status_rows(status: StationStatus) -> Iterator[tuple[str, str]]:
    uptime = timedelta(seconds=round(status["t"]))
    yield "Box", f"{status['device']}, gazebox {status['version']}, running for {uptime}"
    yield "State", state_words(status)
    if status["calling"]:
        yield "CALL", "the patient is calling; press the button, or run `gazebox acknowledge`"
    for text in status.get("call_texts", []):
        yield "URGENT", text
    if status["fault"]:
        yield "ALARM", status["fault"]["advice"]
    if off := off_words(status):
        yield "NO ALARM", off
    if by := status.get("rest_by"):
        yield "Rest", f"{_RESTING.get(by, by)}; `gazebox rest off` ends it"
    if calibration := status["calibration"]:
        yield "Progress", f"{calibration['progress']:.0%}, {describe_step(calibration)}"
    advice = signal_advice(status) if not (status["fault"] or off) else None
    yield "Signal", signal_words(status).removeprefix("signal ") + (f": {advice}" if advice else "")
    if contact := status.get("contact"):
        yield "Last check", contact["advice"]
    for text in left_out(status).values():
        yield "Left out", text
    lacking = (
        "none is needed" if by_switch_alone(status) else "none; hold the button, or run `gazebox calibrate`"
    )
    yield "Profile", status["verdict"] or lacking
    choosing = "scanning with no flicker" if scans(status) else f"{status['detector']} detector"
    yield "Methods", f"{choosing}, {status['gate']} gate, {status['sensitivity']} sensitivity"
    numbers = status.get("lamps") or range(1, len(status["targets"]) + 1)  # an old box goes by position
    for number, target in zip(numbers, status["targets"]):
        on = ", on" if target["on"] else ", off" if target["action"] == "toggle" else ""
        hz = "" if scans(status) else f"{target['hz']:g} Hz, "
        yield f"Lamp {number}", f"{target['name']} ({hz}{target['action']}{on})"
    for key in status.get("appliances", []):
        on = ", on" if key["on"] else ", off" if key["action"] == "toggle" else ""
        yield "In a menu", f"{key['name']} ({key['action']}{on})"
    for name, text in status["notices"].items():
        if name != "electrodes" or not left_out(status):
            yield "Notice", text
    for text in status["warnings"]:
        yield "Warning", text


def details(event: StationEvent) -> Json:
    return {key: value for key, value in event.items() if key not in _STAMPS}


def event_words(event: StationEvent) -> str:
    match event:
        case {"event": "start", "version": version, "clean": clean}:
            return f"gazebox {version} started" + ("" if clean else " after a power cut or a crash")
        case {"event": "stop", "reason": reason}:
            return f"stopped ({reason})"
        case {"event": "clock"}:
            return "a computer set the clock"
        case {"event": "forgot"}:
            return "the box lost its record of calls and appliances"
        case {"event": "reloaded"}:
            return "the settings were read again"
        case {"event": "stopped", "reason": "cued"}:
            return "the choice gave way to a new cue"
        case {"event": "pick", "menu": menu, "kind": kind}:
            return f"chose {_PICKED.get(str(kind), f'a {kind}')} in the {menu_name(menu)}"
        case {"event": "calibrated"} if "causes" not in event:  # the log cuts a very long event short
            return f"calibration ended: {event.get('verdict', 'its verdict is in the profile')}"
        case {"event": "notice", "name": name, "text": text}:
            return (
                f"notice: {text}"
                if text
                else f"the notice about the {_SUBJECTS.get(str(name), name)} is over"
            )
        case {"event": "signal", "seconds": seconds, "bad_s": bad}:
            return f"the signal was bad for {bad:g} s of the last {seconds:g} s"
        case {"event": "setting", "renamed": dict(renamed)} if renamed:
            return "; ".join(
                f"target {old} " + (f"renamed {new}" if new else "removed") for old, new in renamed.items()
            )
        case {"event": "setting", "key": key, "value": value}:
            return (
                f"{key} unset" if value is None else f"{key} set to {json.dumps(value, ensure_ascii=False)}"
            )
        case {"event": "profile", "by": by}:
            return f"profile changed by {by}"
    if event["event"] == "calibration_step" and "step" in event and "lamp" in event:
        return f"{describe_task(event)}: {describe_step(event)}"
    # Only an event of a newer box, or a damaged one, has no words.
    fields = [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in details(event).items()]
    return describe(event) or " ".join([event["event"], *fields])
