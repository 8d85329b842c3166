"""The tables of fit_gate. Each person meets the real gate, with constants fitted without them."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from gazebox.core.common.compat import Json
from gazebox.core.common.learning import SENSITIVITIES
from gazebox.core.common.time import HOP_S
from gazebox.core.waking.gate import READY, WAKE
from gazebox.core.waking.gesture.gate import GestureGate

from .gate_corpus import Hops, Person, answers, follow_the_tone, splice, wake_delays

Trials = Sequence[tuple[Person, Callable[[], GestureGate]]]


def print_figures(people: Sequence[Person], populations: Sequence[Json]) -> None:
    learners = [person.learn(population) for person, population in zip(people, populations)]
    models = [learner.model() for learner in learners]

    def trials(sensitivity: str, chosen: Sequence[Json | None] = models) -> Trials:
        return [(p, partial(GestureGate, m, sensitivity, c)) for p, m, c in zip(people, chosen, populations)]

    for sensitivity in SENSITIVITIES:
        print(f"{sensitivity}: {summary(trials(sensitivity))}")
    print(f"normal, no calibration: {summary(trials('normal', [None] * len(people)))}")
    for gain in (0.5, 0.8, 1.25, 2):
        print(f"normal, signal × {gain} since calibration: {summary(trials('normal'), gain)}")
    print_dozing(trials("normal"))
    print_closure_lengths(trials("normal"))
    print_forecasts(trials("normal"), [learner.wake_rate() or 0.0 for learner in learners])


def summary(trials: Trials, gain: float = 1.0) -> str:
    def run(gate: GestureGate, recording: Hops) -> list[tuple[float, str]]:
        return answers(gate, [None if bands is None else bands + 2 * np.log(gain) for bands in recording])

    delays = [d for p, gate in trials for d in wake_delays(run(gate(), p.gestures), p.closures)]
    text = f"woke {np.isfinite(delays).mean():.1%}, {np.nanmedian(delays):.2f} s after opening"
    for state in ("open", "closed"):
        found = [answer for p, gate in trials for _, answer in run(gate(), getattr(p, state))]
        hours = sum(len(getattr(p, state)) for p, _ in trials) * HOP_S / 3600
        text += (
            f"; {state} {found.count(WAKE) / hours:.1f} wakes, {found.count(READY) / hours:.0f} tones an hour"
        )
    return text


def print_dozing(trials: Trials) -> None:
    for state in ("gestures", "open", "closed"):
        dozing = []
        for person, make in trials:
            gate = make()
            dozing += [gate.dozing for bands in getattr(person, state) if gate.take(bands) == WAKE]
        print(f"{state}: {sum(dozing)} of {len(dozing)} wakes came while dozing")


def print_closure_lengths(trials: Trials) -> None:
    rng = np.random.default_rng(1)
    for seconds in (1, 2, 3, 4, 5, 7, 8, 12):
        delays = []
        for person, gate in list(trials) * 2:
            recording, closures = splice(person, rng, seconds)
            delays += wake_delays(answers(gate(), recording), closures)
        print(f"{seconds} s closures: woke {np.isfinite(delays).mean():.0%} of {len(delays)}")
    for pause_s in (5, 10, 20):
        tones, woke = np.array([t for p, gate in trials for t in follow_the_tone(gate(), p, rng, pause_s)]).T
        heard = np.isfinite(tones)
        print(
            f"opening on the tone, {pause_s} s after the last try: woke {woke.mean():.0%} of {len(woke)}; "
            f"tone in {heard.mean():.0%}, after {np.nanmedian(tones):.2f} s, "
            f"and then woke {woke[heard].mean():.0%}"
        )


def print_forecasts(trials: Trials, forecasts: Sequence[float]) -> None:
    woke = [np.isfinite(wake_delays(answers(gate(), p.gestures), p.closures)).mean() for p, gate in trials]
    for forecast, rate, name in sorted(zip(forecasts, woke, (person.name for person, _ in trials))):
        print(f"{name}: expected {forecast:.0%}, woke {rate:.0%}")
    miss = np.abs(np.subtract(forecasts, woke)).mean()
    print(f"correlation {np.corrcoef(forecasts, woke)[0, 1]:.2f}, mean error {100 * miss:.0f} points")
