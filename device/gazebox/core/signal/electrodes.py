"""Several electrodes as a `Signal`. One that stays bad is left out, and the others go on. Not for a Pico."""

from ..common.compat import Array, Sequence, np
from ..common.time import HOP, hops
from ..events import Outbox
from ._columns import NOISY, ColumnFilter, ColumnQuality
from .quality import FLAT, GAP, IMPOSSIBLE_UV, MAINS, MOVEMENT, RAILED, REPEATED
from .signal import HISTORY, Signal

_BAD_HOPS = hops(1.5)
_FORGIVEN = 0.1  # of a bad hop, by each good one
_PROBATION_HOPS = hops(45)  # long enough for the detector to know its noise again
SYMPTOMS = {
    GAP: "sends nothing",
    FLAT: "is flat",
    RAILED: "is at its limit",
    REPEATED: "repeats itself",
    MAINS: "picks up mains hum",
    MOVEMENT: "is loose",
    NOISY: "is noisy",
}


class _Contact:
    def __init__(self) -> None:
        self.good_hops = 0
        self.burden = 0.0
        self.left_out: str | None = None


class Electrodes(Signal):
    """To a reader of one channel this is the best electrode that has not been left out.

    `raw` is the last hop as it came. `rows` is the filtered history, an electrode a row, zero where troubled.
    A follower starts afresh when another electrode leads, unless it is marked `of_all`.
    """

    def __init__(self, labels: Sequence[str], outbox: Outbox | None = None) -> None:
        super().__init__()
        self.labels = list(labels)
        self.raw: Array = np.zeros((HOP, len(labels)))
        self.rows: Array = np.zeros((len(labels), HISTORY))
        self._outbox = outbox
        self._filters, self._judge = ColumnFilter(len(labels)), ColumnQuality(len(labels))
        self._contacts = [_Contact() for _ in labels]
        self._lead = 0
        self._troubles: list[str | None] = [None] * len(labels)
        self.prefer(())

    def prefer(self, labels: Sequence[str]) -> None:
        self._wanted = self.indices(labels or self.labels)

    def indices(self, labels: Sequence[str]) -> list[int]:
        own = [label.lower() for label in self.labels]
        return [own.index(label.lower()) for label in labels]

    def kept(self, indices: Sequence[int] | None = None) -> list[int]:
        """Those of these electrodes, or of the preferred ones, that have not been left out."""
        return [n for n in (self._wanted if indices is None else indices) if not self._contacts[n].left_out]

    def clean(self, indices: Sequence[int], samples: int) -> list[int]:
        """Those that are kept, and whose last `samples` are all good."""
        return [n for n in self.kept(indices) if self._contacts[n].good_hops * HOP >= samples]

    def left_out(self) -> dict[str, str]:
        contacts = zip(self.labels, self._contacts)
        return {label: _advice(label, contact.left_out) for label, contact in contacts if contact.left_out}

    def each(self) -> list[tuple[str | None, float, float]]:
        """Every electrode's trouble in the last hop, its EEG and its mains hum in µV."""
        return list(zip(self._troubles, self._judge.level_uv.tolist(), self._judge.mains_uv.tolist()))

    def push(self, raw: Array) -> None:
        self.raw, raw = raw, raw.T
        peaks = abs(raw).max(axis=1)
        readable = peaks <= IMPOSSIBLE_UV
        if not readable.all():
            raw = np.where(readable[:, None], raw, 0.0)
        blocks = self._filters.run(raw, readable)
        troubles = self._judge.judge(raw, blocks)
        if any(troubles):  # an unreadable electrode is zeros by now, so it is among them
            for n in np.flatnonzero(~readable):
                troubles[n] = RAILED if np.isfinite(peaks[n]) else GAP
            blocks[[bool(trouble) for trouble in troubles]] = 0.0
        self.rows = np.concatenate((self.rows[:, HOP:], blocks), axis=1)
        self._troubles = troubles
        self._review(troubles)

        kept = self.kept()
        lead = (kept or self._wanted)[0]
        if lead != self._lead:  # what was known of one electrode's noise would mislead about another's
            self._lead = lead
            self._followers = {kind: one for kind, one in self._followers.items() if hasattr(one, "of_all")}
        trouble = troubles[lead] if kept else self._contacts[lead].left_out
        self.trouble = MOVEMENT if trouble == NOISY else trouble
        self.block, self._history = blocks[lead], self.rows[lead]
        self.good_samples = 0 if trouble else min(self._contacts[lead].good_hops * HOP, HISTORY)
        self.quality.level_uv = float(self._judge.level_uv[lead])
        self.quality.mains_uv = float(self._judge.mains_uv[lead])
        self._tell_followers()

    def _review(self, troubles: list[str | None]) -> None:
        """Trouble in all electrodes is nobody's fault: that is for the alarm."""
        one_is_good = any(not troubles[n] for n in self.kept())
        for n, (contact, trouble) in enumerate(zip(self._contacts, troubles)):
            contact.good_hops = 0 if trouble else min(contact.good_hops + 1, _PROBATION_HOPS)
            if not trouble:
                contact.burden = max(0.0, contact.burden - _FORGIVEN)
            elif one_is_good:
                contact.burden = min(contact.burden + 1, _BAD_HOPS)
            if contact.left_out and contact.good_hops == _PROBATION_HOPS:
                self._change(n, None)
            elif not contact.left_out and trouble and one_is_good and contact.burden >= _BAD_HOPS:
                self._change(n, trouble)

    def _change(self, index: int, trouble: str | None) -> None:
        self._contacts[index].left_out, label = trouble, self.labels[index]
        advice = _advice(label, trouble) if trouble else f"electrode {label} is good again"
        if self._outbox:
            self._outbox.emit({"event": "electrode", "label": label, "cause": trouble, "advice": advice})


def _advice(label: str, trouble: str) -> str:
    return f"electrode {label} {SYMPTOMS[trouble]}, so the box goes on without it; refix it"
