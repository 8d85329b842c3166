"""The real daemon with its extensions, turned by the test, around a simulated patient and screen."""

from benchmarks.speller.writer import Writer as Typist
from gazebox.core.common.time import hops
from gazebox.daemon._assembly import assemble
from gazebox.daemon.settings import TomlDialect
from gazebox.sim import Patient, SimBoard
from gazebox.station.folder import Folder
from gazebox.station.settings_store import SettingsStore
from gazebox.station.writer import Writer

from .daemon import wait_until
from .journeys import only
from .needs import ROOT


def example(name):
    return (ROOT / "examples" / f"{name}.toml").read_text()


class Room:
    def __init__(self, folder, settings, seed=1):
        # Cautious, so that no journey hangs on the odd pick from noise.
        (folder / "settings.toml").write_text(settings + '\n[box]\nsensitivity = "cautious"\n')
        self.patient = Patient("strong", seed)
        self.board = SimBoard(self.patient)
        self.daemon = assemble(SettingsStore(Folder(str(folder)), Writer(), TomlDialect(False)), self.board)
        self.box, self.speller = self.daemon.box, self.daemon.extensions.get("speller")
        self.events = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.daemon.close()

    @property
    def notices(self):
        return self.daemon.status()["notices"]

    def seen(self, kind):
        return only(kind, self.events)

    def turn(self):
        events, _ = self.daemon.turn()
        self.events += events
        for event in events:  # what a screen does
            if event["event"] == "state":
                self.patient.see([])
            elif event["event"] == "look":
                self.patient.see(event["hz"])
        return events

    def run(self, seconds, until=()):
        """Simulated time passes. Returns the first event named in `until`."""
        for _ in range(hops(seconds)):
            for event in self.turn():
                if event["event"] in until:
                    return event
        return None

    def wait(self, condition):
        """Real time passes, with the box running."""
        return wait_until(lambda: (self.turn(), condition())[1], 30)

    def operate(self, name):
        self.daemon.do(self.box.operate(name))
        self.turn()

    def enter(self, name):
        """Wake the box by the switch and look at this target."""
        self.run(15)
        self.patient.gaze = [target.name for target in self.box.settings.targets].index(name)
        for _ in range(3):
            self.daemon.do(self.box.press("switch", True))
            if self.run(10, until=("select", "timeout"))["event"] == "select":
                break
        self.patient.gaze = None
        assert self.seen("select")[-1]["target"] == name

    def labels(self):
        [menu] = [menu for menu in self.box.menus if menu.name == self.box.status()["menu"]]
        return [target["label"] for target in menu.view()["targets"]]

    def look(self, target):
        """At a label or an index, until something is picked."""
        self.patient.gaze = self.labels().index(target) if isinstance(target, str) else target
        outcome = self.run(40, until=("pick", "select", "confirm", "unconfirmed"))
        self.patient.gaze = None
        assert outcome, f"nothing came of looking at {target}"
        return outcome

    def write(self, sentence, until=lambda view: False):
        typist = Typist(sentence, self.speller.view()["spell"]["layout"] == "ansari")
        for _ in range(10 * len(sentence)):
            view = self.speller.view()
            if until(view) or typist.done(view["text"], view["spoken"]):
                return
            self.look(typist.aim(view["text"], view["spell"]))
        raise AssertionError(f"could not write {sentence!r}: {view}")
