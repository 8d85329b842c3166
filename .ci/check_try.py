"""Runs the installed `gazebox try --file` in each language. Run it by that installation's Python."""

import asyncio
import json
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import aiohttp

CHECKOUT = Path(__file__).resolve().parents[1]
RECORDING = CHECKOUT / "tests/formats/v1/state/recordings/calibration-000001-00000003.edf"
PAGE = "device/gazebox/screen/page"
# A care phrase shows that the language's own file has loaded. Only its word library can finish the word.
LANGUAGES = {
    "en": ("Yes", "butterfl"),
    "de": ("Ja", "schmetterl"),
    "es": ("Sí", "maripo"),
    "fr": ("Oui", "papillo"),
    "pt": ("Sim", "borbole"),
    "ru": ("Да", "бабоч"),
}
SETTINGS = """
targets = [{{ name = "spell", hz = 6.6, action = "spell" }}, {{ name = "call", hz = 14.2, action = "call" }}]
speller = {{ language = "{}", hz = [6.6, 7.7, 8.9, 11.1, 12.3, 14.2], speech = false }}
"""


@contextmanager
def trying(language: str) -> Iterator[str]:
    """Yields the page's address."""
    with tempfile.TemporaryDirectory() as state:
        Path(state, "settings.toml").write_text(SETTINGS.format(language))
        draft = {"version": 1, "text": LANGUAGES[language][1], "said": []}
        Path(state, "values").mkdir()
        Path(state, "values/speller-text.json").write_text(
            json.dumps({"format": "gazebox-value", "version": 1, "value": draft})
        )
        gazebox = Path(sys.executable).with_name("gazebox")
        words = [gazebox, "try", "--file", RECORDING, "--state", state, "--http", "0", "--no-browser"]
        with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as process:
            try:
                found = re.search(r"http://(localhost|127\.0\.0\.1):\d+/", process.stdout.readline())
                assert found, "it gave no address on loopback"
                yield found[0]
            finally:
                process.send_signal(signal.SIGTERM)
        assert process.returncode == 0, f"it ended with status {process.returncode}"


async def check_page(session: aiohttp.ClientSession) -> None:
    listing = ["git", "-C", CHECKOUT / PAGE, "ls-tree", "-r", "--name-only", "HEAD"]
    names = set(subprocess.check_output(listing, text=True).split()) - {"token.html"}
    assert "main.js" in names
    for name in ["", *names]:
        async with session.get(f"/{name}") as answer:
            assert answer.status == 200 and await answer.read(), f"the page lacks /{name}"


async def check_speller(socket: aiohttp.ClientWebSocketResponse, language: str) -> None:
    phrase, begun = LANGUAGES[language]
    assert (await socket.receive_json())["language"]["tag"] == language
    await socket.send_json({"v": 1, "type": "get_lists", "id": 1})
    state = lists = None
    while not (lists and state and state["status"]["signal"]["uv"]):
        await socket.send_json({"v": 1, "type": "seen", "scope": False})
        message = await socket.receive_json()
        if message["type"] == "reply":
            lists = message["value"]
        elif message["type"] == "state":
            state = message
    assert phrase in lists["phrases"], lists
    offered = state["speller"]["spell"]["completions"]
    assert any(re.fullmatch(f"{begun}.+", word.lower()) for word in offered), state


async def check(url: str, language: str) -> None:
    async with asyncio.timeout(120), aiohttp.ClientSession(url) as session:
        await check_page(session)
        async with session.ws_connect("/socket", origin=url.rstrip("/")) as socket:
            await check_speller(socket, language)


if __name__ == "__main__":
    for language in LANGUAGES:
        with trying(language) as url:
            asyncio.run(check(url, language))
    print(f"gazebox try served its page, and spelled in {', '.join(LANGUAGES)}")
