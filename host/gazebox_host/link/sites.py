"""Leads a carer through the box's trials of electrode sites, and names the best."""

import sys
import time
from collections.abc import Sequence

from gazebox.core import GazeboxError
from gazebox.core.calibration.sites import MOST_TRIALS
from gazebox.core.common.compat import Json

from ..box_setup import warn
from ..terminal import plain
from ..wording import describe_step
from ._stopping import stopped_by_ctrl_c
from .transport.connection import Connection
from .transport.errors import Refused
from .words import scans

_POLL_S = 0.2
_RECOVERY_POLLS = 30  # an alarm ends 3 s after the signal is back
# Each is for the measuring electrode. The others stay where they are.
_USUAL = {
    "Oz": "on the midline, two fingers above the bump at the back of the skull",
    "POz": "on the midline, two fingers above Oz",
    "O2": "two fingers to the patient's right of Oz",
    "O1": "two fingers to the patient's left of Oz",
}


def run(box: Connection, names: Sequence[str]) -> bool:
    """Whether any trial was completed. Ctrl-C stops the one under way."""
    if "sites" not in box.status["features"]:
        raise Refused("this box is too old to try sites; upgrade gazebox on it, or calibrate at each site")
    if len(names) > MOST_TRIALS:
        raise GazeboxError(f"that is {len(names)} sites; name at most {MOST_TRIALS}")
    flicker = "" if scans(box.status) else " The lamps will flicker."
    print(f"Each trial takes about a minute; the patient follows the box's tones.{flicker}")
    print("The box may alarm while an electrode is off. That does no harm.")
    tried: list[tuple[str, Json]] = []
    waiting = [plain(name) for name in names or _USUAL]
    while waiting and (answer := _ask(waiting[0])) != "q":
        result = None if answer == "s" else _try(box, first=not tried)
        if result and result["event"] == "site_failed":
            warn(f"{waiting[0]} was not scored: {plain(result['advice'])}")
            continue
        if result and result["trial"] != len(tried) + 1:
            raise GazeboxError(
                "the box's series changed, by its button, a restart or half an hour's wait; start again"
            )
        name = waiting.pop(0)
        if result:
            tried.append((name, result))
    if not tried:
        print("gazebox: no site was scored; run it in a terminal, and press Enter at each", file=sys.stderr)
        return False
    print("\n".join(["", *_table(tried), "", _conclusion(tried)]))
    return True


def _ask(name: str) -> str:
    where = f" ({_USUAL[name]})" if name in _USUAL else ""
    prompt = f"\nPut the measuring electrode at {name}{where}.\nEnter starts, s skips it, q ends: "
    try:
        while (answer := input(prompt).strip().lower()[:1]) not in ("", "s", "q"):
            pass
    except EOFError:
        return "q"
    return answer


def _try(box: Connection, first: bool) -> Json:
    for _ in range(_RECOVERY_POLLS):
        if not (fault := box.ask_status()["fault"]):
            break
        time.sleep(_POLL_S)
    if fault and fault["cause"] != "locked":  # the carer can mend it, and try again
        return {"event": "site_failed", "advice": fault["advice"]}
    with stopped_by_ctrl_c(box):
        box.ask("try_site", first=first)
        return _follow(box)


def _follow(box: Connection) -> Json:
    shown, idle_polls = None, 0
    while idle_polls < _RECOVERY_POLLS:
        reply = box.ask("site")
        progress = reply["progress"]
        if reply["result"] and not progress:
            return dict(reply["result"])
        idle_polls = 0 if progress else idle_polls + 1
        if progress and describe_step(progress) != shown:
            shown = describe_step(progress)
            print(f"{progress['progress']:4.0%}  {plain(shown)}", flush=True)
        time.sleep(_POLL_S)
    raise GazeboxError("the box restarted during the trial; check it with `gazebox status`, and start again")


def _table(tried: Sequence[tuple[str, Json]]) -> list[str]:
    width = max(len("site"), *(len(name) for name, _ in tried))
    lines = [f"{'site':{width}}  score  waking  response  good signal"]
    for name, result in tried:
        waking = "-" if result["wake_rate"] is None else f"{result['wake_rate']:.0%}"
        response = "-" if result["strength_db"] is None else f"{result['strength_db']:.1f} dB"
        lines.append(
            f"{name:{width}}  {result['scores'][-1]:5}  {waking:>6}  {response:>8}  {result['usable']:11.0%}"
        )
    return lines


def _conclusion(tried: Sequence[tuple[str, Json]]) -> str:
    last = tried[-1][1]
    best, *rivals = (tried[number - 1][0] for number in [last["best"], *last["rivals"]])
    if len(tried) == 1:
        return f"Only {best} was tried, so there is nothing to compare it with."
    if rivals:
        alike = ", ".join([best, *rivals[:-1]]) + f" and {rivals[-1]}"
        return f"There is no clear difference between {alike}. Use the most comfortable, then calibrate."
    return f"The best is {best}. Put the electrode there, then calibrate."
