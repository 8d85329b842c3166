"""Puts the events of a practice or a question into a carer's words, for the page and the host tool."""

from ...core.events import Answered, Practised
from ...station.events import StationEvent

_ANSWERS = {
    "yes": "the answer is yes",
    "no": "the answer is no",
    "none": "no answer",
    "bad_signal": "no answer, as the signal was bad",
    "called": "the patient called instead",
    "interrupted": "the question was interrupted",
}


def describe(event: StationEvent) -> str | None:
    match event:
        case {"event": "practice", "tries": tries}:
            return f"a practice of {tries} tries begins"
        case {"event": "tried", "wanted": wanted, "woke": woke, "chose": chose}:
            result = "right" if chose == wanted else f"chose {chose or 'nothing'}"
            return f"a try for {wanted}: {'did not wake the box; ' if woke is False else ''}{result}"
        case {"event": "asked", "text": text}:
            return f"a carer asks: {text}" if text else "a carer asks a question"
    if event["event"] == "practised" and {"tries", "whole", "right", "wrong"} <= event.keys():
        return practice_words(event)
    return answer_words(event) if event["event"] == "answer" and "answer" in event else None


def practice_words(result: Practised) -> str:
    tries, stopped, woke, seconds = (result.get(key) for key in ("tries", "stopped", "woke", "seconds"))
    lead = f"the practice was cut short ({stopped})" if stopped else "the practice is over"
    if not tries:
        return lead
    waking = "" if woke is None else f"{woke} woke the box, "
    speed = f"; a right choice typically took {seconds:.1f} s" if isinstance(seconds, int | float) else ""
    counts = f"{waking}{result['right']} chose right, {result['wrong']} chose wrong"
    return f"{lead}; {result['whole']} of {tries} tries worked ({counts}){speed}"


def answer_words(result: Answered) -> str:
    words = _ANSWERS.get(str(result["answer"]), f"the answer is {result['answer']}")
    return f"{words}: {reason}" if (reason := result.get("reason")) else words
