"""Learns each line's pattern on the head, and tries it on looks that it was not learned from.

A few looks give a noisy pattern, so each is drawn toward that of the other lamps. The best pattern would find
some strength in noise alone, and that much is discounted.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...common.compat import Array, Json, Sequence, np
from ...common.learning import REST, Learner
from ...common.time import HOP_S, hops
from ...signal.electrodes import Electrodes
from ...signal.signal import Signal
from ..sequential.learner import model_of, usual_snr
from ..sequential.lines import HARMONICS, STRAY_CEILING, line_frequencies
from ..sequential.phase import PhaseLearner
from ._onset import OnsetLearner
from ._whitening import LATENCY_S, Background, Heard, Whitener
from .detector import SpatialDetector, spectrum_of

_FEWEST_HOPS = hops(1.5)
_MOST_TRIALS = 80
_LEAST_PRESENCE = 0.7  # of the trials; an electrode that is good in fewer is not used
_OWN_SHARE = 0.7  # the rest of a line's pattern comes from the same harmonic of the other lamps
_LEAST_SNR = 0.1  # of people's usual, so that no lamp is ever deaf


class Trial(NamedTuple):
    """`amplitudes` is lines by electrodes, and `noise` its covariance, and `precision` its inverse."""

    label: int | str
    lit_s: float | None
    hops: list[tuple[Heard | None, Array]]
    present: Array
    amplitudes: Array
    noise: Array
    precision: Array
    seconds: float

    def on(self, used: list[int]) -> "Trial":
        """As if there had been only these electrodes."""
        noise = self.noise[:, used][:, :, used]
        return self._replace(amplitudes=self.amplitudes[:, used], noise=noise, precision=np.linalg.inv(noise))


class SpatialLearner(Learner):
    """Keeps the last trials, as what each hop added to each line. Without `onset`, it learns no onset."""

    def __init__(self, frequencies: Sequence[float], labels: Sequence[str], onset: bool = True) -> None:
        self.frequencies, self.labels, self._learns_onset = frequencies, labels, onset
        self.trials: deque[Trial] = deque(maxlen=_MOST_TRIALS)
        self._hz = np.array(line_frequencies(frequencies))
        self._whitener = Whitener(labels, self._hz.tolist())
        self._onsets: OnsetLearner | None = None  # of the trials so far; it is slow to make
        self._label: int | str | None = None
        self._lit_s: float | None = None
        self._hops: list[tuple[Heard | None, Array]] = []

    def begin(self, label: int | str | None) -> None:
        if self._label is not None and sum(heard is not None for heard, _ in self._hops) >= _FEWEST_HOPS:
            self.trials.append(self._trial(self._label))
            self._onsets = None
        self._label, self._lit_s, self._hops = label, None, []

    def lit(self, seconds: float) -> None:
        self._lit_s = seconds

    def step(self, signal: Signal) -> None:
        assert isinstance(signal, Electrodes)
        signal.follower(Background)
        if isinstance(self._label, int) or self._label == REST:
            lit_s = None if self._lit_s is None else self._lit_s + len(self._hops) * HOP_S
            self._hops.append((self._whitener.hear(signal, lit_s), spectrum_of(signal)))
        else:
            self._whitener.forget()

    def electrodes(self) -> list[int]:
        """Those that were good for long enough to learn about."""
        presence = np.mean([trial.present for trial in self.trials], axis=0) if self.trials else np.zeros(0)
        return list(np.flatnonzero(presence >= _LEAST_PRESENCE).tolist())

    def model(self) -> Json | None:
        return next(self._models([None]))

    def held_out(self, sensitivity: str) -> Iterator[tuple[Trial, SpatialDetector]]:
        """Each trial, and a detector that was taught all the others and hears it again as it steps."""
        used = self.electrodes()
        for trial, model in zip(self.trials, self._models(self.trials)):
            if model:
                yield trial, _Rehearsal(self.frequencies, model, sensitivity).of(trial, used)

    def _patterns(self, trials: Sequence[Trial]) -> tuple[Array, Array]:
        """Each line's pattern, scaled to its noise, and its signal-to-noise a second."""
        looked_at = self._looked_at(trials)
        looks, counted = looked_at.sum(axis=0), usual_snr(self.frequencies) > 0
        amplitudes = np.array([trial.amplitudes for trial in trials])
        noises = np.array([trial.noise for trial in trials])
        # A lamp that was never looked at takes its noise from all trials, and its pattern from its fellows.
        shares = np.where(looks > 0, looked_at / np.maximum(looks, 1), 1 / len(trials))
        noise = np.einsum("tl,tlij->lij", shares, noises)
        seconds = np.array([trial.seconds for trial in trials]) @ shares
        own = np.einsum("tl,tli,tlj->lij", shares, amplitudes, amplitudes.conj()) - noise

        level = np.einsum("lii->l", noise).real[:, None, None]
        harmonic = np.arange(len(looks)) % HARMONICS
        fellows = (harmonic[:, None] == harmonic) * looks * counted
        fellow_looks = np.maximum(fellows.sum(axis=1), 1)
        pooled = np.einsum("lm,mij->lij", fellows / fellow_looks[:, None], own / level) * level
        share = np.where(looks > 0, _OWN_SHARE, 0.0)
        power = pooled + (own - pooled) * share[:, None, None]

        colour = np.linalg.cholesky(noise)
        whiten = np.linalg.inv(colour)
        strengths, directions = np.linalg.eigh(whiten @ power @ whiten.conj().swapaxes(1, 2))
        samples = 1 / (share**2 / np.maximum(looks, 1) + (1 - share**2) / fellow_looks)
        chance = (
            1 + np.sqrt(noise.shape[-1] / samples)
        ) ** 2 - 1  # what the best pattern finds in noise alone
        snr = np.maximum(strengths[:, -1] - chance, 0) / seconds * counted
        patterns = (colour @ directions[..., -1:])[..., 0] * np.sqrt(seconds / HOP_S)[:, None]
        return patterns, snr + _LEAST_SNR * usual_snr(self.frequencies)

    def _models(self, left_out: Iterable[Trial | None]) -> Iterator[Json | None]:
        used = self.electrodes()
        whole = {id(trial): trial.on(used) for trial in self.trials if trial.present[used].all()}
        looks = {
            key: (trial.label, trial.lit_s, [heard for heard, _ in trial.hops])
            for key, trial in whole.items()
            if isinstance(trial.label, int) and trial.lit_s is not None and trial.lit_s < LATENCY_S
        }
        for out in left_out:
            model = self._model([trial for key, trial in whole.items() if key != id(out)], used)
            if model and "phase" in model and looks and self._learns_onset:
                self._onsets = self._onsets or OnsetLearner(self.frequencies, list(looks.values()), used)
                if onset := self._onsets.model(np.array([key != id(out) for key in looks])):
                    model["onset"] = onset
            yield model

    def _model(self, trials: list[Trial], used: list[int]) -> Json | None:
        if len(used) < 2 or not any(isinstance(trial.label, int) for trial in trials):
            return None
        patterns, snr = self._patterns(trials)
        filters = (np.array([trial.precision for trial in trials]) @ patterns[..., None])[..., 0].conj()
        seconds = np.einsum("tli,li->tl", filters, patterns).real * HOP_S
        responses = (
            np.einsum("tli,tli->tl", filters, [t.amplitudes for t in trials]) * np.sqrt(HOP_S) / seconds
        )
        looked_at, phase = self._looked_at(trials), PhaseLearner(len(snr))
        for trial, lines, response, worth in zip(trials, looked_at, responses, seconds):
            if trial.lit_s is not None:
                phase.add(lines, response.real, response.imag, worth)
        stray = ((1 - looked_at) * np.minimum(abs(responses) ** 2 * seconds, STRAY_CEILING)).sum(axis=0)
        others = (1 - looked_at).sum(axis=0)
        parts = [float(f"{part:.4g}") for part in patterns.ravel().view(float).tolist()]
        electrodes = [self.labels[n] for n in used]
        return model_of(snr, stray, others, phase) | {"electrodes": electrodes, "patterns": parts}

    def _looked_at(self, trials: Sequence[Trial]) -> Array:
        lamps = [trial.label if isinstance(trial.label, int) else -1 for trial in trials]
        return np.equal.outer(lamps, np.arange(len(self._hz)) // HARMONICS).astype(float)

    def _trial(self, label: int | str) -> Trial:
        count = len(self.labels)
        sums, precision = np.zeros((len(self._hz), count, 1), complex), np.eye(count) * (1e-9 + 0j)
        good, weight = [], 0.0
        for age, (heard, _) in enumerate(self._hops, 1):
            if heard:
                back = heard.transfer.conj().swapaxes(1, 2)
                turn = np.exp(-2j * np.pi * self._hz * ((self._lit_s or 0.0) + age * HOP_S))
                sums += back @ (heard.sums * turn[:, None])[..., None]
                precision = precision + back @ heard.transfer * heard.weight
                good.append(heard.used)
                weight += heard.weight
        noise = np.linalg.inv(precision)
        present = np.mean(good, axis=0) > 0.5
        return Trial(
            label, self._lit_s, self._hops, present, (noise @ sums)[..., 0], noise, precision, weight * HOP_S
        )


class _Rehearsal(SpatialDetector):
    def of(self, trial: Trial, used: list[int]) -> "_Rehearsal":
        self._ahead = iter(trial.hops)
        patterns = np.zeros((len(self._patterns), len(trial.present), 1), complex)
        patterns[:, used] = self._patterns
        self._patterns, self._columns = patterns, used
        return self

    def _listen(self, signal: Signal, lit_s: float | None) -> Heard | None:
        heard, self._last_spectrum = next(self._ahead)
        return heard

    def _spectrum(self, signal: Signal) -> Array:
        return self._last_spectrum
