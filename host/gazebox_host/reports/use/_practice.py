"""The parts of a log's report on practice and on a carer's questions."""

from gazebox.screen.carer.progress import DAY_HEADS, day_row, progress

from .. import drawing
from ..page import Page
from .usage import Usage

_ANSWERS = {
    "yes": "Answered",
    "no": "Answered",
    "none": "No answer",
    "bad_signal": "Bad signal",
    "called": "The patient called",
}
_MOST_TICKS = 6


def add_practice(page: Page, usage: Usage) -> None:
    found = progress(usage.practices)
    if not (days := found["days"]):
        return
    page.heading("Practice")
    page.say(found["words"])
    with drawing.plot(page, "The share of practice tries that worked, on each day", 2.4) as [[axes]]:
        axes.bar(range(len(days)), [100 * day["whole"] / day["tries"] for day in days], color=drawing.BLUE)
        ticks = range(0, len(days), -(-len(days) // _MOST_TICKS))
        axes.set_xticks(ticks, [days[tick]["day"] for tick in ticks])
        axes.set(xlim=(-0.6, max(7, len(days)) - 0.4), ylim=(0, 100), ylabel="Worked, %")
    page.aside(
        "A try works if the patient wakes the box and chooses right. No other figure here counts practice."
    )
    page.table(DAY_HEADS, [day_row(day) for day in days], folded="The figures for each day of practice")


def add_questions(page: Page, usage: Usage) -> None:
    if usage.answers:
        counts: dict[str, int] = {}
        for answer, count in usage.answers.most_common():
            name = _ANSWERS.get(answer, "Interrupted")
            counts[name] = counts.get(name, 0) + count
        page.heading("Questions")
        page.say("What was asked and answered is left out of this report. It is in the log.")
        page.table(("How they ended", "How many"), list(counts.items()))
