"""Turns a calibration's measurements into good, weak or failed, with the causes in a carer's words."""

import math

from ..common.compat import Json, Sequence
from ..settings import Settings
from ..signal.quality import ADVICE, MAINS, NOTABLE_MAINS_UV
from ._trial import Score
from .report import Cause, LampReport, Next, Report
from .survey import Survey

GOOD, WEAK, FAILED, UNTESTED = "good", "weak", "failed", "untested"
NOT_NEEDED, MEMORY = "not_needed", "memory"
NO_MEMORY = "the box ran out of memory; restart it and calibrate again, or use fewer targets or a Pico 2"

_GOOD_HIT_RATE = 0.6
_MOST_MISTAKES = 0.15
_GOOD_WAKE_RATE = 0.6
_CHANCE_WAKE_RATE = 0.3  # noise alone forecasts up to this
_CHANCE_ALPHA_RISE = 1.4
_NOTABLE_TROUBLE = 0.15
_OTHER_WAKE = "check the electrodes, or wake the box by a switch or the wake lamp"
_OTHER_SCAN = 'check the electrodes, or scan by a switch alone: set box.gate to "none"'
_DEVIATIONS = 1.28  # a range holds the truth four times in five
_WAKE_WORTH = 4  # closures; the forecast of waking is only as sure as a count of so few
_NEXT_FOR = {"no_response": "frequencies", "weak_response": "distance", "mistakes": "distance"}


class Findings:
    """`wake_rate` is None where the eyes were not tested. `model` is the detector's that made `score`."""

    def __init__(self, score: Score, survey: Survey, wake_rate: float | None, model: Json | None) -> None:
        self.score, self.survey, self.wake_rate = score, survey, wake_rate
        self.phase = model is not None and "phase" in model
        self.causes: list[Cause] = []


def failure(cause: str, advice: str) -> Report:
    return {
        "verdict": FAILED,
        "causes": [_cause(cause, advice)],
        "next": _next("site") if cause in ADVICE else None,
    }


def nothing_to_learn() -> Report:
    return failure(NOT_NEEDED, "this box scans by the switch alone, so it uses no electrodes")


def judge(settings: Settings, frequencies: Sequence[float], found: Findings, need_lamps: bool) -> Report:
    score, survey, wake_rate = found.score, found.survey, found.wake_rate
    targets = [_target(index, hz, score, survey) for index, hz in enumerate(frequencies)]
    looks = sum(score.looks)
    lamps_work = found.phase or any(target["responds"] for target in targets)  # only a response has a phase
    eyes_work = wake_rate is not None and (
        wake_rate > _CHANCE_WAKE_RATE or survey.alpha_rise() > _CHANCE_ALPHA_RISE
    )
    of_signal = _signal_causes(survey) + found.causes
    of_eyes = _eye_causes(wake_rate, eyes_work, _OTHER_SCAN if settings.scans else _OTHER_WAKE)
    of_lamps = _lamp_causes(targets, score) if looks else []
    causes = of_signal + ([] if settings.scans else of_lamps) + of_eyes
    if not settings.needs_signal:
        return nothing_to_learn()
    if settings.scans:
        if wake_rate is None:
            causes.append(_cause("no_data", "scanning needs both eyes open and eyes closed"))
    elif not looks and wake_rate is None:
        causes.append(_cause("no_data", "there is no look at a target, nor both eyes open and eyes closed"))
    elif not looks:
        causes.append(_cause(UNTESTED, "looking at the lamps was not tested, so it keeps the defaults"))
    elif wake_rate is None and settings.gate != "none":
        causes.append(_cause(UNTESTED, "waking by the eyes was not tested, so it keeps the defaults"))
    step = None
    if causes:
        first = causes[0]["cause"]
        step = "calibrate" if first in (UNTESTED, "no_data") else _NEXT_FOR.get(first, "site")
    if looks and not lamps_work and not of_signal and not settings.scans:
        step = "scanning" if eyes_work else "site"
    usable = eyes_work if settings.scans else lamps_work or (eyes_work and not need_lamps)
    hit_rate = share(sum(score.right), looks)
    return {
        "verdict": (WEAK if causes else GOOD) if usable else FAILED,
        "causes": causes,
        "next": _next(step) if step else None,
        "looking": NOT_NEEDED if settings.scans and not looks else _part(looks > 0, lamps_work, of_lamps),
        "waking": _part(wake_rate is not None, eyes_work, of_eyes),
        "targets": targets,
        "hit_rate": hit_rate,
        "hit_range": _range(hit_rate, looks),
        "wrong_rate": share(score.wrong, looks),
        "rest_pick_rate": share(score.rest_picks, score.rests),
        "phase": found.phase,
        "wake_rate": None if wake_rate is None else round(wake_rate, 2),
        "wake_range": _range(wake_rate, _WAKE_WORTH),
        "alpha_hz": survey.alpha_hz() if eyes_work else None,
    }


def _part(tested: bool, works: bool, causes: list[Cause]) -> str:
    return UNTESTED if not tested else FAILED if not works else WEAK if causes else GOOD


def _range(rate: float | None, count: int) -> list[float] | None:
    """Wilson's interval."""
    if rate is None:
        return None
    doubt = _DEVIATIONS**2 / count
    reach = math.sqrt(doubt * (rate * (1 - rate) + doubt / 4))
    return [round(abs(rate + doubt / 2 + side * reach) / (1 + doubt), 2) for side in (-1, 1)]


def _next(step: str) -> Next:
    advice = {  # in here, its words stay on a Pico's flash
        "site": "move the electrodes a little and refix them, then calibrate again",
        "frequencies": "let the box find other frequencies, with gazebox calibrate --search",
        "distance": "put the lamps a metre away, further apart and out of glare, and calibrate again",
        "scanning": 'choose with no flicker: set box.choose to "scan"',
        "calibrate": "calibrate with open eyes, closed eyes and, unless scanning, a look at each lamp",
    }
    return {"step": step, "advice": advice[step]}


def _target(index: int, hz: float, score: Score, survey: Survey) -> LampReport:
    strength, looks, right = survey.strength(hz), score.looks[index], score.right[index]
    return {
        "hz": hz,
        "looks": looks,
        "hit_rate": share(right, looks),
        "strength_db": None if strength is None else round(10 * math.log10(max(strength, 0.1)), 1),
        "responds": survey.responds(hz) or (2 * right >= looks > 1 and right > score.wrong),
    }


def _signal_causes(survey: Survey) -> list[Cause]:
    causes = list(survey.causes)
    swamped = survey.troubles.get(MAINS, 0)
    if survey.mains_uv > NOTABLE_MAINS_UV or swamped > _NOTABLE_TROUBLE * survey.hops:
        causes.append(_cause(MAINS, "mains hum is strong; refix the electrodes and move power leads away"))
    if sum(survey.troubles.values()) - swamped > _NOTABLE_TROUBLE * survey.hops:
        commonest = max(
            [name for name in sorted(survey.troubles) if name != MAINS],
            key=lambda name: survey.troubles[name],
        )
        causes.append(_cause("contact", "poor contact: " + ADVICE[commonest]))
    return causes


def _eye_causes(wake_rate: float | None, eyes_work: bool, advice: str) -> list[Cause]:
    if wake_rate is None or wake_rate >= _GOOD_WAKE_RATE:
        return []
    if not eyes_work:
        return [_cause("no_alpha", "no alpha response to closing the eyes; " + advice)]
    return [_cause("weak_alpha", "the alpha response is weak, so some closures will not wake it; " + advice)]


def _lamp_causes(targets: list[LampReport], score: Score) -> list[Cause]:
    causes = []
    for target in targets:
        lamp = f"the {target['hz']:g} Hz lamp"
        if not target["looks"]:
            causes.append(_cause("untested", f"{lamp} was never looked at, so it keeps the defaults"))
        elif not target["responds"]:
            causes.append(
                _cause("no_response", f"no response to {lamp}; check that it lights and is in easy view")
            )
    looks = sum(score.looks)
    if not causes and sum(score.right) < _GOOD_HIT_RATE * looks:
        causes.append(_cause("weak_response", "responses are weak; put the lamps a metre away, out of glare"))
    if score.wrong + score.rest_picks > _MOST_MISTAKES * (looks + score.rests):
        causes.append(
            _cause("mistakes", "wrong lamps were chosen; space them out, or set sensitivity to cautious")
        )
    return causes


def _cause(cause: str, advice: str) -> Cause:
    return {"cause": cause, "advice": advice}


def share(part: int, whole: int) -> float | None:
    return round(part / whole, 2) if whole else None
