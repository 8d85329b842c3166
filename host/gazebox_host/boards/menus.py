"""Decides what each button becomes, and notes all that a menu cannot do."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum

from gazebox.core.choosing.menus.settings import LONGEST_NAME, MOST_KEYS
from gazebox.core.settings import CALL, LONGEST_PHRASE
from gazebox.languages import Language
from gazebox.speller.urgency import is_urgent_as_shipped

from ._board import Board, Button, base_language
from .reading import BoardSet

_HOME, _BACK = ":home", ":back"
_BOX_KEYS = ("More", "Back", "Leave")
_WRITING = (":space", ":backspace", ":clear", ":speak")


class Why(Enum):
    """Why something is left out, in the report's words and order."""

    NO_ROOM = "Boards for which the settings file has no room (the nearest came first)"
    CUT = "Buttons for which the menu or the settings file has no room"
    DAMAGED = "Files that cannot be read"
    UNREACHED = "Boards that no button leads to (--first starts from one)"
    EMPTY = "Boards with nothing to say"
    MISSING = "Links to boards that are not in the file (nothing is fetched; export the whole set as .obz)"
    TOO_LONG = f"Phrases of over {LONGEST_PHRASE} characters (half of one could mislead; shorten them)"
    WORDLESS = "Buttons with only a picture or a sound (give them a label)"
    WRITING = "Keys for letters and the sentence bar (each phrase is said at once, and the speller spells)"
    ACTION = "Actions that the box does not have"
    BACK = "Buttons that go back or stay put (the box has its own way back)"
    HIDDEN = "Hidden buttons"
    UNPLACED = "Buttons that have no place in their board's grid"
    TWIN = "Buttons that repeat another on the same board"
    LABEL = f"The ends of labels of over {LONGEST_NAME} characters"


@dataclass(frozen=True)
class Key:
    """It says a phrase or opens a board. `urgent` is set only where the box would not know by itself."""

    label: str
    say: str = ""
    opens: Board | None = None
    urgent: bool = False


Menus = dict[Board, list[Key]]


@dataclass
class Conversion:
    """`menus` are in the order of their distance from the first. `notes` are about each board's buttons."""

    source: BoardSet
    language: Language
    menus: Menus = field(default_factory=dict)
    notes: dict[Board, list[tuple[Why, str]]] = field(default_factory=dict)

    def nearest(self, count: int) -> Menus:
        """The first `count` keys, less the links to boards in which they leave nothing to say."""
        taken: Menus = {}
        for board, keys in self.menus.items():
            if count > 0:
                taken[board] = keys[:count]
                count -= len(keys)
        speaking: set[Board | None] = {None}  # which a phrase opens
        for board in reversed(taken):  # so that a link back home does not count as something to say
            if any(key.opens in speaking for key in taken[board]):
                speaking.add(board)
        return {
            b: [key for key in keys if key.opens in speaking] for b, keys in taken.items() if b in speaking
        }

    def left_out(self, kept: Menus) -> Iterator[tuple[Why, str]]:
        whole = self.nearest(self.count)
        for name, reason in self.source.damaged.items():
            yield Why.DAMAGED, f"{name} {reason}"
        for board in self.source.boards:
            if board not in self.menus:
                yield Why.UNREACHED, board.name
        for board in self.menus:
            if board not in kept:
                yield Why.NO_ROOM if board in whole else Why.EMPTY, board.name
            if board in kept or board not in whole:
                cut = [key for key in whole.get(board, ()) if key.say and key not in kept[board]]
                for why, what in self.notes[board] + [(Why.CUT, key.label) for key in cut]:
                    yield why, f"{what} ({board.name})"

    @property
    def count(self) -> int:
        return sum(map(len, self.menus.values()))


def convert(source: BoardSet, language: Language, calls: Sequence[str] = ()) -> Conversion:
    """`language` is the box's, and `calls` are the names of its call targets."""
    conversion, waiting, seen = Conversion(source, language), [source.first], {source.first}
    for board in waiting:
        maker = _KeyMaker(board, source.first, language, calls)
        conversion.menus[board], conversion.notes[board] = maker.keys, maker.notes
        for key in maker.keys:
            if key.opens and key.opens not in seen:
                seen.add(key.opens)
                waiting.append(key.opens)
    return conversion


def shortened(text: str, longest: int = LONGEST_NAME) -> str:
    return text if len(text) <= longest else text[: longest - 1].rstrip() + "…"


def numbered(name: str, taken: set[str]) -> str:
    """The name, or "name 2" and so on, unlike any in `taken`, to which it is added."""
    free, number = shortened(name), 1
    while free.casefold() in taken:
        number += 1
        free = f"{shortened(name, LONGEST_NAME - 1 - len(str(number)))} {number}"
    taken.add(free.casefold())
    return free


class _KeyMaker:
    def __init__(self, board: Board, first: Board, language: Language, calls: Sequence[str]) -> None:
        self._board, self._first = board, first
        self._language = language
        self._languages = {Language(code) for code in (language.code, base_language(board.language)) if code}
        self._calls = {language.translate(name).casefold() for name in (CALL, CALL.title(), *calls)}
        self._own_labels = self._calls | {language.translate(word).casefold() for word in _BOX_KEYS}
        self._made: set[Key] = set()
        self._labels: set[str] = set()
        self.keys: list[Key] = []
        self.notes: list[tuple[Why, str]] = []
        for button in board.buttons:
            self._take(button)

    def _take(self, button: Button) -> None:
        label, speech = button.label, button.speech
        name = shortened(label or speech or (button.link and button.link.name) or "no label")
        if not (label or speech or button.link or button.actions or button.picture or button.sound):
            return  # an empty cell
        if button.hidden or not button.placed:
            self.notes.append((Why.HIDDEN if button.hidden else Why.UNPLACED, name))
            return
        opens = self._follow(button, name)
        if not (button.link or button.actions):
            speech = speech or label
            if not speech:
                self.notes.append((Why.WORDLESS, "a sound" if button.sound else "a picture"))
        elif self._is_urgent(speech or label):  # it must ring, whatever else the button did
            speech = speech or label
        elif opens and speech.casefold() == label.casefold():
            speech = ""
        if len(speech) > LONGEST_PHRASE:
            self.notes.append((Why.TOO_LONG, name))
            speech = label if self._is_urgent(label) and len(label) <= LONGEST_PHRASE else ""
        if speech:
            foreign = len(self._languages) > 1
            urgent = (label != speech and self._is_urgent(label)) or (foreign and self._is_urgent(speech))
            unknown = urgent and not is_urgent_as_shipped(speech, self._language)
            self._add(Key(speech if opens else label or speech, speech, urgent=unknown))
        if opens:
            self._add(Key(label or opens.name, opens=opens))

    def _is_urgent(self, text: str) -> bool:
        return bool(text) and any(is_urgent_as_shipped(text, language) for language in self._languages)

    def _follow(self, button: Button, name: str) -> Board | None:
        """The other board that it opens, if any."""
        opens = button.opens
        if button.link and not opens:
            self.notes.append((Why.MISSING, name))
        for action in button.actions:
            word = action.lower()
            if word == _HOME:
                opens = opens or self._first
            elif word == _BACK:
                self.notes.append((Why.BACK, name))
            elif word.startswith("+") or word in _WRITING:
                self.notes.append((Why.WRITING, name))
            else:
                self.notes.append((Why.ACTION, f"{shortened(action)} on {name}"))
        if opens is self._board:
            self.notes.append((Why.BACK, name))
            return None
        return opens

    def _add(self, key: Key) -> None:
        if key in self._made or len(self.keys) == MOST_KEYS:
            self.notes.append((Why.TWIN if key in self._made else Why.CUT, shortened(key.label)))
            return
        self._made.add(key)
        # With no picture to tell two alike apart, the words must.
        label = key.label
        if shortened(label).casefold() in self._labels or label.casefold() in self._own_labels:
            label = key.say or label
        # A word that passes for the call, above all when it is read out, must bring someone.
        urgent = key.urgent or (bool(key.say) and label.casefold() in self._calls)
        if label.casefold() in self._own_labels:
            label = f"“{label}”"
        if len(label) > LONGEST_NAME and label != key.say:
            self.notes.append((Why.LABEL, shortened(label)))
        if label == key.say and label.casefold() not in self._labels:
            self._labels.add(label.casefold())  # the box shows a phrase whole
        else:
            label = numbered(label, self._labels)
        self.keys.append(Key(label, key.say, key.opens, urgent))
