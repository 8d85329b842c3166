"""Scans the keys of a menu as it does the targets: the call first, and each pick confirmed."""

from ...acting.appliances import Appliances
from ...acting.outputs import Outputs
from ...common.compat import Sequence
from ...common.time import hops
from ...events import Outbox
from ...methods import Methods
from ...settings import SPELL
from ...signal.signal import Signal
from ..looks import LONGEST_WAKE_HOPS
from ..menu import Menu
from ..menus.choices import BACK, BLANK, COMMAND, TARGET
from ..menus.keys import KeyMenu
from .scan import CLEAR, LEAD_HOPS, PICKED, ROUNDS, Scan, wait

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

_SHORT_NAME, _LETTER_S = 14, 0.08  # a longer label takes this much more to hear


class MenuScan(Scan):
    def __init__(
        self,
        methods: Methods,
        menus: Sequence[Menu],
        outbox: Outbox,
        outputs: Outputs,
        appliances: Appliances,
    ) -> None:
        super().__init__(methods, menus, outbox, outputs, appliances)
        self._key_menus = {menu.name: menu for menu in menus if isinstance(menu, KeyMenu)}
        for each in menus:  # the page shows the speller's text, though a scan never opens it
            each.attach(outbox, appliances)
        for menu in self._key_menus.values():
            menu.scanning = True
        self._places: list[int] = []  # of the open menu, in the order of their turns
        self._place = 0

    def evidence(self) -> Sequence[float]:
        if not isinstance(self.menu, KeyMenu):
            return super().evidence()
        places = range(len(self.menu.choices()))
        return [self._share() if self.offered and place == self._place else 0.0 for place in places]

    def begin(self, late_s: float = 0.0) -> None:
        self._awake_hops = 0
        super().begin(late_s)

    def choose(self, signal: Signal) -> str | None:
        self._awake_hops += 1
        return super().choose(signal)

    def leave(self) -> None:
        super().leave()
        self.menu = self._home

    def _describe(self, index: int) -> tuple[str, int, int | None, int]:
        menu = self.menu
        if not isinstance(menu, KeyMenu):
            return super()._describe(index)
        self._place, label = index, menu.worded(menu.choices()[index])
        hearing = hops(max(0, len(label) - _SHORT_NAME) * _LETTER_S)
        return label, self._places.index(index), menu.lamp_in_scan(index), hearing

    def _browse(self, name: str | None) -> "Generator[None, None, None]":
        while name:
            menu = self._key_menus.get(name)
            if menu is None:
                yield from super()._browse(name)
                return
            again = menu is self.menu
            if not again:
                menu.come_from(self.menu)
                menu.open()
            self.menu, self.offered = menu, None
            self._outputs.darken()
            yield from wait(2 * LEAD_HOPS + hops(menu.settle_s - menu.settings.settle_s))
            name = yield from self._pick_key(menu, again)

    def _pick_key(self, menu: KeyMenu, again: bool) -> "Generator[None, None, str | None]":
        """A key that has just been pressed comes straight after the call, and the way on or out last."""
        keys = menu.choices()
        spellers = [target.name for target in self._targets if target.action == SPELL]
        self._places = sorted(
            [
                n
                for n, k in enumerate(keys)
                if k.kind != BLANK and not (k.kind == TARGET and k.value in spellers)
            ],
            key=lambda n: (
                not menu.is_call(keys[n]),
                not (again and n == menu.last_pick and keys[n].repeat > 1),
                keys[n].kind in (COMMAND, BACK),
                n,
            ),
        )
        done, rounds = 0, ROUNDS
        while done < rounds and self._awake_hops < LONGEST_WAKE_HOPS:
            done += 1
            for place in self._places:
                odds = yield from self._offer(place, False)
                if odds < PICKED:
                    continue
                rounds, label = ROUNDS + 1, keys[place].label
                self._outbox.emit({"event": "confirm", "hz": menu.hz(place), "target": label})
                self._outputs.tone("confirm")
                while (yield from self._confirm(place, odds, self._enough)):
                    name = menu.picked(place, ())
                    if menu.confirming is None:
                        return name
                    odds = self._enough - CLEAR  # a guarded key's further one must be clear by itself
                menu.confirming = None
                self._outbox.emit({"event": "unconfirmed", "hz": menu.hz(place), "target": label})
        self._outbox.emit({"event": "timeout"})
        return menu.leave()
