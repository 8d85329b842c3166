"""The speller's menus alone, with picks in place of EEG."""

from gazebox.core import Settings
from gazebox.core.acting.appliances import Appliances
from gazebox.core.events import Outbox
from gazebox.speller._care import CareLists
from gazebox.speller.settings import SpellerSettings
from gazebox.speller.writing.draft import Draft
from gazebox.speller.writing.speller import Speller
from gazebox.speller.writing.vocabulary import Vocabulary

from .journeys import only


class Desk:
    def __init__(self, targets=6, text="", lists=None, said=(), predictor=None):
        lists = lists or CareLists()
        settings = SpellerSettings({"speller": {"hz": list(range(7, 7 + targets))}}).spell
        self.draft, self.outbox, self.count = Draft(text), Outbox(), targets
        predictor = predictor or Vocabulary().predictor(lists.words, lists.phrases, said)
        self.menu = Speller(settings, self.draft, predictor)
        self.menu.attach(self.outbox, Appliances(Settings().targets, self.outbox, {}))

    def labels(self):
        return [choice.label for choice in self.menu.choices()]

    def pick(self, index, probabilities=None):
        return self.menu.picked(index, probabilities or [float(n == index) for n in range(self.count)])

    def command(self, *labels):
        """Returns the looks that it took."""
        looks = 0
        for label in labels:
            while label not in self.labels():
                self.pick(self.labels().index("More") if "More" in self.labels() else self.count - 1)
                looks += 1
                assert looks < 20
            self.pick(self.labels().index(label))
        return looks + len(labels)

    def spell(self, symbol):
        for looks in range(1, 9):
            found = [c for c in self.menu.choices() if c.kind in ("group", "symbol") and symbol in c.value]
            self.pick(self.menu.choices().index(found[0]))
            if found[0].kind == "symbol":
                return looks
        raise AssertionError(f"{symbol} cannot be reached")

    def said(self):
        return [event["text"] for event in only("speak", self.outbox.take())]
