"""What is said aloud at each step of a practice or a question."""

from ..core.events import Prompt
from ._language import Language

_WORDS = {
    "open": "Next, choose {name}.",
    "close": "Close your eyes.",
    "reopen": "Open your eyes.",
    "wake": "Wake the box now.",
    "choose": "Look at {name}.",
    "over": "The practice is over.",
    "question": "Here is a question.",
    "yes_lamp": "This lamp means yes.",
    "no_lamp": "This lamp means no.",
    "yes": "The answer is yes.",
    "no": "The answer is no.",
    "none": "There was no answer.",
    "bad_signal": "The signal was too poor for an answer.",
    "interrupted": "The question was interrupted.",
}


def spoken(prompt: Prompt, language: Language) -> str:
    """Empty where there is nothing to say. A carer's question is said as it was written."""
    step, text = prompt["step"], prompt["text"]
    if step == "question" and text:
        return text
    if step == "choose" and not text:
        return ""
    return language.translate(_WORDS[step], name=language.translate(text))
