"""What the core needs to know of a voice. It is a type alone, so nothing imports it at run time."""

from typing import Protocol


class Voice(Protocol):
    """It learns what to say from the `speak` and `keys` events."""

    def undertakes(self, text: str) -> bool:
        """Whether it can say this. If it then fails, it must ring the call with the words."""

    def seconds_for(self, text: str) -> float:
        """About how long that takes, or 0 if it will not be heard."""

    def translate(self, label: str) -> str:
        """One of the box's own words, in the patient's language. Any other comes back as it is."""

    def is_urgent(self, text: str) -> bool: ...
