"""How often the trend of practice says what, for made-up patients: python -m benchmarks.practice_trend.

Each has eight tries a day for 30 days. Their chance of a try that works wanders from day to day, with a
standard deviation of 0.7 in its log odds. This tests the arithmetic, and says nothing of real people.
"""

from collections import Counter

import numpy as np

from gazebox.screen.carer.progress import BETTER, trend_of

_PEOPLE, _DAYS, _TRIES, _WANDER = 1000, 30, 8, 0.7


def main() -> None:
    rng = np.random.default_rng(1)
    for first, last in ((0.6, 0.6), (0.9, 0.9), (0.4, 0.8)):
        chances = np.linspace(first, last, _DAYS)
        odds = np.log(chances / (1 - chances)) + rng.normal(0, _WANDER, (_PEOPLE, _DAYS))
        people = [[(int(n), _TRIES) for n in each] for each in rng.binomial(_TRIES, 1 / (1 + np.exp(-odds)))]
        said = [[trend_of(days[: day + 1])[0] for day in range(_DAYS)] for days in people]
        print(
            f"{first:.0%} to {last:.0%}: on day {_DAYS} {dict(Counter(each[-1] for each in said))}; "
            f"better on any day {sum(BETTER in each for each in said)}, of {_PEOPLE}"
        )


if __name__ == "__main__":
    main()
