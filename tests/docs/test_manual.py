"""The manual's links lead somewhere, and its example settings are accepted."""

import re
import shutil
import subprocess

import pytest

from support.needs import BIN, ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("hardware/**/*.md")])
ONLY_FOR_RECORDINGS = {"wahnoun.toml"}  # more targets than a box has lamps


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def dead_links(page):
    for link in re.findall(r'(?:\]\(|src=")([^)"\s]+)', prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if ":" not in path and (not target.exists() or (anchor and anchor not in anchors(target))):
            yield link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_relative_link_and_anchor_resolves(page):
    assert list(dead_links(page)) == []


def test_a_missing_file_picture_or_heading_is_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text('## 1. It\'s on\n[a](#1-its-on) [b](page.md#off) [c](gone.md) <img src="gone.png">')
    assert list(dead_links(page)) == ["page.md#off", "gone.md", "gone.png"]


@pytest.mark.parametrize(
    "name", sorted({path.name for path in ROOT.glob("examples/*.toml")} - ONLY_FOR_RECORDINGS)
)
def test_a_box_accepts_the_example(name, tmp_path):
    shutil.copy(ROOT / "examples" / name, tmp_path / "settings.toml")
    command = [BIN / "gazeboxd", "--state", tmp_path, "--check"]
    checked = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert checked.returncode == 0, checked.stderr
