"""Gives the daemon the speller and the keypad, every menu its voice and screen, and the page its view."""

from collections.abc import Sequence
from pathlib import Path

from ..core import GazeboxError, Settings
from ..core.acting.appliances import LONGEST_TEXT
from ..core.choosing.menu import Menu
from ..core.choosing.menus.choices import ChoiceMenu
from ..core.choosing.menus.keys import KeyMenu
from ..core.common.compat import Array, Json
from ..core.settings import KEYPAD, SAY, SPELL
from ..pi.speech import Speaker, Speech, espeak_command
from ..station.events import StationEvent
from ..station.extension import Extension, Hub
from ._care import CareLists
from ._inbox import Inbox
from ._store import Store
from ._voice import OFF, SpokenVoice
from .settings import ANSARI, SpellerSettings
from .writing.ansari import AnsariSpeller
from .writing.draft import Draft
from .writing.speller import Speller
from .writing.vocabulary import Vocabulary

_NO_SCREEN = "the patient asked for a menu that needs the screen; open the bedside page and keep it in view"


class SpellerExtension(Extension):
    """Call its methods on the main loop, through `Hub.submit`. `speech` stands in for espeak-ng.

    Unless it is `strict`, a word list that cannot be read costs only its words: not the phrases or the voice.
    """

    def __init__(
        self,
        table: Json,
        settings: Settings,
        speech: Speaker | None = None,
        folder: str = ".",
        strict: bool = False,
    ) -> None:
        self._settings = own = SpellerSettings(table)
        self._voice = SpokenVoice(own, speech, self.is_urgent)
        self._draft, self._lists, self._inbox = Draft(), CareLists.shipped(own.language), Inbox()
        self._learned: list[str] = []
        self._screen_ready = False
        self._speller: Speller | AnsariSpeller | None = None
        if own.spell.used and own.spell.layout == ANSARI:
            self._speller = AnsariSpeller(own.spell, self._draft)
        elif own.spell.used:
            self._vocabulary = Vocabulary(
                own.language, Path(folder, own.word_list) if own.word_list else None, strict
            )
            self._speller = Speller(own.spell, self._draft, self._vocabulary.predictor((), ()))
        keypad = KeyMenu(KEYPAD, own.keypad) if own.keypad.used else None
        self._menus: dict[str, ChoiceMenu] = {menu.name: menu for menu in (self._speller, keypad) if menu}
        self._served: Sequence[Menu] | None = None  # the box's, which it makes anew as the settings change

    def menus(self) -> list[Menu]:
        return list(self._menus.values())

    def start(self, hub: Hub) -> None:
        self._hub, self._store = hub, Store(hub)
        self._draft, self._lists = self._store.draft(), self._store.lists(self._settings.language)
        self._inbox = self._store.inbox()
        if self._speller:
            self._speller.draft = self._draft
        self._learn()
        self._serve()
        self._voice.start(hub)
        hub.box.lend(self._voice)

    def on_hop(self, events: list[StationEvent], samples: Array) -> None:
        self._serve()
        for event in events:
            if event["event"] == "speak" or event["event"] == "keys":
                self._voice.say(event["text"])
            elif not self._screen_ready and self._shuts_out(event):
                self._hub.notice("speller-screen", _NO_SCREEN)
        self._voice.on_hop()
        if list(self._draft.said) != self._learned:
            self._learn()
        self._store.keep_draft(self._draft)

    def stop(self) -> None:
        self._hub.box.lend(None)
        self.set_screen_ready(False)
        self._voice.close()

    def is_urgent(self, text: str) -> bool:
        return self._lists.is_urgent(text)

    def view(self) -> Json:
        """What to draw, in plain JSON values. A menu that no target leads to is None.

            {"text": "I want wa", "spoken": "the last thing said", "screen_ready": true,
             "voice": "on", "off" or "failed",
             "messages": {"dropped": 0, "unread": [{"id": 7, "text": "Yes", "urgent": false, "times": 1,
                                                    "time": Unix seconds or null, "t": 81.5 or null}]},
             "spell": {"on": "screen" or "lamps", "layout": "predictive" or "ansari", "settle_s": 2.0,
                       "page": "letters", "group", "commands" or "phrases",
                       "completions": ["water"], "confirming": null or a target's index,
                       "targets": [{"hz": 7.0, "kind": "group", "label": "a–c", "symbols": ["a", "b", "c"]}]},
             "keypad": {"on": "screen", "settle_s": 2.0, "confirming": null,
                        "targets": [{"hz": 11.087, "kind": "target", "label": "fan", "target": "fan"}]}}

        Kinds: group, symbol, word, phrase, target, command, back and blank (which does nothing).
        A menu also has its lights' `size` and `contrast`, a phrase `urgent`, and the way out `leaves`.
        The box's status says which `menu` is open, its `state`, and which menu is `paused`. A screen flickers
        from a `look` event (menu, hz, seconds) until the next `state` event or the end of those seconds.
        """
        return {
            "text": self._draft.text,
            "spoken": self._draft.said[-1] if self._draft.said else "",
            "screen_ready": self._screen_ready,
            "voice": self._voice.state,
            "messages": self._inbox.view(),
        } | {name: self._view_of(name) for name in (SPELL, KEYPAD)}

    def set_screen_ready(self, ready: bool) -> None:
        """Whether a visible page may flicker. Without one, an on-screen menu refuses to open, or waits."""
        if ready and not self._screen_ready:
            self._hub.notice("speller-screen", None)
        elif not ready:
            self.spoil_look()  # even if the screen is back before the next hop
        self._screen_ready = ready
        for menu in self._every_menu():
            menu.screen_ready = ready
            if not ready:
                menu.hide()

    def spoil_look(self) -> None:
        """The screen dropped frames: the look under way ends with no choice."""
        for menu in self._every_menu():
            menu.spoiled = menu.spoiled or menu.on_screen

    def lists(self) -> Json:
        """The care lists: {"words": [...], "phrases": [...]}."""
        return {"words": list(self._lists.words), "phrases": list(self._lists.phrases)}

    def marks(self) -> Json:
        """Which of the phrases are `urgent`, and which would be at first if they were added."""
        return {"urgent": list(self._lists.urgent), "shipped_urgent": list(self._settings.language.urgent)}

    def set_lists(
        self, words: Sequence[str], phrases: Sequence[str], urgent: Sequence[str] | None = None
    ) -> None:
        """Replace and store the lists, or raise GazeboxError. With no `urgent`, phrases keep their marks."""
        lists = CareLists.checked(words, phrases, urgent, self._lists)
        self._store.keep_lists(lists)
        self._lists = lists
        self._learn()
        self._start_afresh()

    def read_messages(self, up_to: int) -> None:
        """A carer has read those with this id or a lower one."""
        self._inbox.read(up_to)
        self._store.keep_inbox(self._inbox)

    def clear_text(self) -> None:
        """The patient can bring it back with Delete."""
        self._draft.clear()
        self._store.keep_draft(self._draft)
        self._start_afresh()

    def speak_text(self) -> None:
        """Say the text aloud, or the last thing said if there is none. The text stays."""
        if self._voice.state == OFF:
            raise GazeboxError("speech is off; set speller.speech = true and restart the box")
        if self._draft.message():
            self._voice.say(self._draft.message())

    def _view_of(self, name: str) -> Json | None:
        """None too until the box has taken the menu up, which after a failure may wait for a calibration."""
        menu = self._menus.get(name)
        return menu.view() if menu and menu in self._hub.box.menus else None

    def _every_menu(self) -> list[ChoiceMenu]:
        served = [menu for menu in self._served or () if isinstance(menu, ChoiceMenu)]
        return list(({menu.name: menu for menu in served} | self._menus).values())

    def _serve(self) -> None:
        box, own = self._hub.box, self._settings
        if box.menus is self._served:
            return
        self._served = box.menus
        for menu in self._every_menu():
            menu.screen_ready = self._screen_ready
        wanted = self._every_menu() or any(target.action == SAY for target in box.settings.targets)
        if wanted and own.speech and self._voice.state == OFF:
            self._voice.use(Speech(espeak_command(own.voice, own.words_per_minute)))

    def _shuts_out(self, event: StationEvent) -> bool:
        """A menu refused to open, or gave up waiting for its screen."""
        if event["event"] not in ("unavailable", "stopped"):
            return False
        name = event["menu"] if event["event"] == "unavailable" else self._hub.status()["paused"]
        return any(menu.name == name and menu.on_screen for menu in self._every_menu())

    def keep_message(self, text: str) -> None:
        """An urgent one is kept too, as the button answers its call without showing the words."""
        status = self._hub.status()
        self._inbox.add(text, text[:LONGEST_TEXT] in status["call_texts"], status["time"], status["t"])
        self._store.keep_inbox(self._inbox)

    def _learn(self) -> None:
        self._learned = list(self._draft.said)
        if self._speller:
            self._speller.lists = self._lists
        if isinstance(self._speller, Speller):
            words, phrases = self._lists.words, self._lists.phrases
            self._speller.predictor = self._vocabulary.predictor(words, phrases, self._learned)
            self._hub.notice("speller-words", self._vocabulary.shortage(words, phrases))

    def _start_afresh(self) -> None:
        """The targets now mean something else, so a look at the old ones must not count."""
        if self._speller:
            self._speller.open()
            self._speller.spoiled = True
