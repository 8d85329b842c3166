"""The screen's calibration in Chromium, with the page's clock and the box's both turned by the test."""

import pytest

from gazebox.screen import _display, _timing
from support.page.stepper import stepped_visit
from support.page.visitor import DEMO

AHEAD_S = 5000.0  # of the box's clock over the page's
# Time stands still between steps, so the page's guards against silence must not run out.
HELD_CLOCK = """
window.held = { ms: 0 };
performance.now = () => held.ms;
const [request, later] = [requestAnimationFrame.bind(window), setTimeout.bind(window)];
window.requestAnimationFrame = (callback) => request(() => callback(held.ms - 12));
window.setTimeout = (callback, ms) => (ms >= 1000 ? 0 : later(callback, ms));
"""


class WithHeldClock:
    def __init__(self, browser):
        self._browser = browser

    def new_page(self, **options):
        page = self._browser.new_page(**options)
        page.add_init_script(HELD_CLOCK)
        return page


def boxes(page):
    return page.eval_on_selector_all(
        "#keys .spot", "all => all.map((each) => each.getBoundingClientRect().toJSON())"
    )


def test_the_page_marks_each_key_in_its_place_and_reports_its_first_frame(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(_timing, "monotonic", lambda: AHEAD_S)
    for name in ("_LOOK_SILENCE_S", "_PAGE_SILENCE_S"):
        monkeypatch.setattr(_display, name, 600)
    monkeypatch.setattr("gazebox.screen.serving.client._PATIENCE_S", 600)
    with stepped_visit(
        WithHeldClock(browser), tmp_path, DEMO.replace("misses = 5", "speech = false")
    ) as visit:
        page, box, told = visit.page, visit.daemon.box, []
        monkeypatch.setattr(box, "lit", told.append)
        visit.press("allow flicker")
        page.evaluate("location.hash = '#carer'")
        visit.until(lambda: not visit.daemon.extensions["speller"].view()["screen_ready"])
        visit.daemon.submit(lambda: visit.daemon.notice("test", "up to date"))
        visit.reads("Up to date", "#notices")
        visit.reads("Not calibrated.", "#key-sets")
        visit.press("Learn the speller's keys")
        visit.reads("checking the signal")
        assert page.url.endswith("#patient")

        visit.run(12, until={"event": "tone", "name": "look"})
        visit.reads("Look at the marked key")
        assert (
            page.locator("#keys .key").evaluate_all("all => all.map((key) => key.matches('.awaited'))")
            == [True] + [False] * 5
        )
        places = boxes(page)
        told.clear()
        visit.run(2, until={"event": "screen_step"})
        visit.until(lambda: told)
        assert told == [pytest.approx(0.012, abs=1e-6)]

        page.evaluate("location.hash = '#carer'")
        visit.reads("The keys went out of sight", "#key-sets")
        assert box.state == "idle" and "screen" not in box.profile.table

        page.evaluate("location.hash = '#patient'")
        visit.until(lambda: visit.daemon.extensions["speller"].view()["screen_ready"])
        visit.patient.gaze = [target.action for target in box.settings.targets].index("spell")
        visit.board.press("switch", True)
        visit.run(8, until={"event": "select"})
        visit.reads("Find your next key")
        assert boxes(page) == places
