"""Fixtures for the tests that drive Chromium."""

import pytest
from playwright.sync_api import expect, sync_playwright

from ..needs import ROOT, chromium, program
from .visitor import PHONE, QUIET, TABLET

AXE = ROOT / "tests/micropython/node_modules/axe-core/axe.min.js"
RUN = """async () => (await axe.run({ preload: false })).violations.flatMap(
  ({ id, nodes }) => nodes.map((node) => `${id}: ${node.target}`))"""


@pytest.fixture(scope="module")
def browser():
    """By the module, as Playwright keeps an event loop running that other tests must not inherit."""
    path = chromium()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="module")
def audit():
    if not AXE.exists():
        program("npm")
        pytest.skip("needs axe-core from npm; run make micropython")

    def audit(page, themes=("day", "night")):
        page.evaluate(f"() => {{ if (!window.axe) {{ {AXE.read_text()}\n}} }}")
        found = set()
        for size in (PHONE, TABLET):
            page.set_viewport_size(size)
            for theme in themes:
                page.emulate_media(color_scheme="dark" if theme == "night" else "light")
                expect(page.locator("html")).to_have_attribute("data-theme", theme)
                found |= {f"{each} ({theme}, {size['width']} px)" for each in page.evaluate(RUN)}
        assert not found, "\n".join(sorted(found))

    return audit
