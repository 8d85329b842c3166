"""A calibration's verdict and measurements on a page. A profile's may be damaged, so each is checked."""

from collections.abc import Iterator, Sequence
from typing import Literal

from gazebox.core import Profile
from gazebox.core.calibration.report import LampReport, Report
from gazebox.core.common.options import is_number
from gazebox.screen import findings

from .page import Page, percent

LAMP_HEADS = ("Lamp", "Looks", "Chosen right", "Strength", "Response")

_LEADS = {
    "good": "The box should work well for this person.",
    "weak": "The box can be used, but it will miss or mistake some choices.",
    "failed": "Nothing here is usable, so the box would keep its old profile.",
}
_UNMEASURED: LampReport = {"hz": 0, "looks": 0, "hit_rate": None, "strength_db": None, "responds": False}
_MISTAKES: dict[Literal["wrong_rate", "rest_pick_rate"], str] = {
    "wrong_rate": "of the calibration's looks chose a wrong lamp",
    "rest_pick_rate": "of its looks away chose a lamp",
}


def add_verdict(page: Page, report: Report, profile: Profile | None, more_advice: Sequence[str] = ()) -> None:
    """`more_advice` names a fault that the calibration could not see, so it comes before the next step."""
    verdict, headline, step = report["verdict"], findings.headline(report), findings.next_step(report)
    advice = [*more_advice, *(cause["advice"] for cause in report["causes"])]
    whole = headline == verdict
    ending = ["What to change:"] if advice else ["Nothing needs changing."] if headline == "good" else []
    lead = " ".join([_LEADS[verdict] if whole else "What was not tested keeps the defaults.", *ending])
    mood = "weak" if verdict == "good" and (advice or not whole) else verdict
    then = f"Try next: {step}." if step and not more_advice else ""
    page.banner(mood, f"Verdict: {headline}", lead, advice, then)
    parts = findings.parts(report)
    rates = {name: number(report.get(key), 0, 1) for key, name in _MISTAKES.items()}
    page.figures(
        [(part.span, part.counts) for part in parts if part.span]
        + [(percent(rate), name) for name, rate in rates.items() if rate is not None]
    )
    verdicts = [(part.name, str(part._replace(span=None))) for part in parts]
    page.facts(verdicts + findings.rows(report, profile)[len(parts) :])


def add_electrodes(page: Page, report: Report) -> None:
    alone = {label: rate for label, rate in findings.electrodes(report).items() if rate is not None}
    if len(alone) > 1:
        page.heading("Each electrode alone")
        page.say("The best comes first, by its choices and by the strength of its response.")
        page.table(["", *alone], [["Chosen right", *map(percent, alone.values())]])


def measured(report: Report, count: int) -> list[LampReport]:
    """What the report says of each lamp."""
    return (report.get("targets", []) + [_UNMEASURED] * count)[:count]


def lamp_rows(report: Report, names: Sequence[str], lamps: Sequence[float]) -> Iterator[list[str]]:
    for name, hz, target in zip(names, lamps, measured(report, len(lamps))):
        looks, decibels = number(target.get("looks"), 1, 1e9), strength(target)
        yield [
            name if name == f"{hz:g} Hz" else f"{name}, {hz:g} Hz",
            f"{looks or 0:g}",
            findings.tally(target.get("hit_rate"), looks) or "–",
            "–" if decibels is None else f"{decibels:.1f} dB",
            "found" if target.get("responds") else "not found" if looks else "not tested",
        ]


def strength(target: LampReport) -> float | None:
    return number(target.get("strength_db"), -100, 100)


def number(value: float | None, low: float, high: float) -> float | None:
    return float(value) if value is not None and is_number(value, low, high) else None
