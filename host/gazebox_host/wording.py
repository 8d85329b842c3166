"""Events and calibration reports as lines for people."""

from collections import Counter
from collections.abc import Sequence

from gazebox.core import Profile
from gazebox.core.calibration.report import LampReport, Progress, Report
from gazebox.screen import findings
from gazebox.screen.carer import outcomes
from gazebox.station.events import StationEvent

from .terminal import plain

_WOKEN_BY = {"eyes": "the eyes", "switch": "the switch", "lamp": "the wake lamp", "cue": "a cue"}
_REST_BY = {
    "patient": "as the patient asked",
    "carer": "as the carer asked",
    "quiet": "with the quiet hours",
    "calibration": "for a calibration",
    "settings": "as the patient might no longer get out of it",
}
_REARMED_BY = {
    "time": "as the time for electrodes off ran out",
    "signal": "as the electrodes are back on",
    "carer": "as the carer asked",
    "settings": "as the settings changed",
}
_STEPS = {
    "signal_check": "checking the signal",
    "eyes_open": "eyes open",
    "eyes_closed": "eyes closed",
    "rest": "resting, all lamps flickering",
    "key": "looking at a key on the screen",
    "away": "resting, all keys flickering",
}


def describe(event: StationEvent, flickers: bool = False) -> str | None:
    """None for events that only drive an output.

    A logged event does not tell whether the box scanned, so the words fit both ways unless it `flickers`.
    """
    match event:
        case {"event": "state", "state": "ready"}:
            return "eyes closed for long enough"
        case {"event": "calibration_step", "step": "signal_check"}:
            trial = event.get("trial")
            return f"the trial of site {trial} starts" if trial else "calibration starts"
        case {"event": "wake", "by": by}:
            return f"woken by {_WOKEN_BY.get(str(by), by)}" + ("; the lamps flicker" if flickers else "")
        case {"event": "offer", "target": target, "again": again}:
            return f"offering {target}" + (" again, to confirm it" if again else "")
        case {"event": "confirm", "target": target}:
            return f"{target} needs {'a second look' if flickers else 'confirming'}"
        case {"event": "unconfirmed"}:
            return f"{'the second look did not agree' if flickers else 'not confirmed'}; nothing switched"
        case {"event": "select", "target": target, "hz": hz}:
            return f"chose {target}" + (f" ({hz:g} Hz)" if flickers and hz and target != f"{hz:g} Hz" else "")
        case {"event": "rehearsed", "target": target}:
            return f"chose {target} in a rehearsal, so nothing switched"
        case {"event": "switch", "action": "call", "text": text}:
            return f"calling the carer: {text}"
        case {"event": "switch", "action": "call"}:
            return "calling the carer"
        case {"event": "switch", "target": target, "action": "pulse"}:
            return f"{target} pulsed"
        case {"event": "switch", "target": target, "on": on}:
            return f"{target} switched {'on' if on else 'off'}"
        case {"event": "unswitched", "action": "call", "on": True}:
            return "the call rings at the box, but was not passed on"
        case {"event": "unswitched", "target": target, "on": on}:
            return f"{target} did not switch {'on' if on else 'off'}"
        case {"event": "followed", "target": target, "on": on}:
            return f"{target} reports that it is {'on' if on else 'off'}"
        case {"event": "timeout"}:
            return "no choice"
        case {"event": "stopped", "reason": reason} if reason != "cued":
            return f"the choice was stopped: {reason}"
        case {"event": "paused" | "left" as what, "menu": menu}:
            return f"{what} the {menu_name(menu)}"
        case {"event": "spoiled", "menu": menu}:
            return f"the screen stumbled, so a look in the {menu_name(menu)} did not count"
        case {"event": "speak", "text": text}:
            return f"message: {text}"
        case {"event": "unavailable", "menu": menu}:
            return f"{menu} is not available"
        case {"event": "fault", "advice": advice}:
            return f"ALARM: {advice}"
        case {"event": "electrode" | "contact", "advice": advice}:
            return str(advice)
        case {"event": "struggling", "tries": tries, "offered": offered}:
            alone = "the call's lamp flickers alone" if flickers else "the call is offered alone"
            help_given = alone if offered else "no target is a call, so none is offered"
            return f"{tries} tries in a row chose nothing, so the patient may need help; {help_given}"
        case {"event": "site", "trial": trial, "scores": [*earlier, score], "best": best, "rivals": rivals}:
            lead = f"site {best} leads, but not clearly" if rivals else f"site {best} is the best so far"
            return f"site {trial} scored {score} of 100" + (f"; {lead}" if earlier else "")
        case {"event": "screen_step", "hz": hz}:
            return f"calibrating the screen: the keys {'flicker' if hz else 'are dark'}"
        case {"event": "screen_calibrated"}:
            return f"the calibration of the screen's keys ended: {event.get('verdict', 'no verdict')}"
        case {"event": "site_failed", "advice": advice}:
            return f"the site was not scored: {advice}"
        case {"event": "recovered", "suspended": True}:
            return "the alarm is suspended, as the electrodes are off"
        case {"event": "recovered"}:
            return "the alarm is over"
        case {"event": "acknowledged", "what": what}:
            return f"the carer acknowledged the {what}"
    if event["event"] == "calibrated" and "causes" in event:  # the log cuts a very long event short
        return _in_one_line(event)
    return _respite(event)


def _respite(event: StationEvent) -> str | None:
    match event:
        case {"event": "rest", "on": on, "by": by}:
            return f"rest {'began' if on else 'ended'} {_REST_BY.get(str(by), f'({by})')}"
        case {"event": "electrodes_off", "seconds": int() | float() as seconds}:
            return f"electrodes off for up to {minutes(seconds)}; the patient cannot call with their eyes"
        case {"event": "rearmed", "by": by}:
            return f"the signal alarm is armed again, {_REARMED_BY.get(str(by), f'by {by}')}"
        case {"event": "refused", "what": what, "advice": advice}:
            return f"{str(what).replace('_', ' ')} was refused: {advice}"
        case {"event": "question", "what": what}:
            lamp = f"; the lamp of {target} means yes" if (target := event.get("target")) else ""
            return f"asking whether to {'rest' if what == 'rest' else 'cancel the call'}{lamp}"
        case {"event": "declined", "what": what}:
            return "the patient did not choose to " + ("rest" if what == "rest" else "cancel the call")
        case {"event": "withdrawn", "texts": [*texts]} if texts:
            return f"the patient cancelled the call: {'; '.join(map(str, texts))}"
        case {"event": "withdrawn"}:
            return "the patient cancelled the call"
    return outcomes.describe(event)


def menu_name(menu: object) -> str:
    return {"spell": "speller", "keypad": "keypad"}.get(str(menu), f"{menu} menu")


def minutes(seconds: float) -> str:
    """Rounded up, so that time which is left never reads as none."""
    return f"{-(-seconds // 60):.0f} min"


def _in_one_line(report: Report) -> str:
    words = [f"calibration {findings.headline(report)}"]
    words += [f"{title.lower()}: {text.replace(';', ',')}" for title, text in findings.rows(report)]
    words += [cause["advice"] for cause in report["causes"]]
    step = findings.next_step(report)
    return "; ".join(words + ([f"try next: {step}"] if step else []))


def totals(counts: Counter[str]) -> str:
    return f"wakes {counts['wake']}, switches {counts['switch']}, alarms {counts['fault']}"


def describe_step(calibration: Progress) -> str:
    step, lamp = calibration["step"], calibration["lamp"]
    if calibration.get("progress") == 1:  # only a trial outlasts its steps
        return "beeping the number of the best site"
    return _STEPS.get(step, str(step)) if lamp is None else f"looking at lamp {lamp + 1}"


def describe_task(calibration: Progress) -> str:
    return f"trial of site {calibration['trial']}" if "trial" in calibration else "calibration"


def describe_report(report: Report, profile: Profile | None = None) -> list[str]:
    """The verdict and measurements. The causes are left to the caller, as they are warnings."""
    lines = [f"Verdict: {findings.headline(report)}"]
    for title, text in findings.rows(report, profile):
        alpha_hz = report.get("alpha_hz") if title == "Waking" else None
        lines.append(f"{title}: {text}" + (f" (alpha at {alpha_hz:g} Hz)" if alpha_hz else ""))
        if title == "Looking":
            lines += [_lamp_line(lamp) for lamp in report["targets"] if lamp["looks"]]
    if step := findings.next_step(report):
        lines.append(f"Try next: {step}")
    return [plain(line) for line in lines]


def describe_failure(report: Report, causes: Sequence[str]) -> str:
    """One line, as it goes to standard error."""
    parts = ", ".join(f"{part.name.lower()} {part._replace(span=None)}" for part in findings.parts(report))
    step = findings.next_step(report)
    return plain(
        "; ".join(causes) + (f" ({parts})" if parts else "") + (f". Try next: {step}" if step else "")
    )


def _lamp_line(lamp: LampReport) -> str:
    strength = "" if lamp["strength_db"] is None else f"strength {lamp['strength_db']:4.1f} dB  "
    return f"  {lamp['hz']:6g} Hz  {strength}right in {findings.tally(lamp['hit_rate'], lamp['looks'])} looks"
