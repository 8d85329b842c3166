"""The server, as a program other than the page meets it. Every connection is to the test's own daemon."""

import asyncio
import contextlib
import functools
import json
import socket
import subprocess
from urllib.parse import urlsplit

import aiohttp
import numpy as np
import pytest

from gazebox.screen.carer.scope import Scope
from support.daemon import Gazeboxd
from support.needs import BIN
from support.page.visitor import url_of

TOKEN = "a-long-enough-token_0123"


@pytest.fixture(scope="module")
def daemon(tmp_path_factory):
    with Gazeboxd(tmp_path_factory.mktemp("state"), "--http", 0, "--speed", 4) as running:
        yield running
        assert "Traceback" not in running.output()


def in_a_loop(test):
    @functools.wraps(test)
    def run(*arguments, **fixtures):
        asyncio.run(asyncio.wait_for(test(*arguments, **fixtures), 60))

    return run


class Caller:
    def __init__(self, daemon):
        self.url = url_of(daemon)

    async def __aenter__(self):
        self.session = aiohttp.ClientSession(self.url, cookie_jar=aiohttp.CookieJar(unsafe=True))
        return self

    async def __aexit__(self, *_):
        await self.session.close()

    async def get(self, path, **headers):
        async with self.session.get(path, headers=headers) as answer:
            await answer.read()
            return answer

    def connect(self):
        return self.session.ws_connect("/socket", origin=self.url.rstrip("/"))


async def receive(ws, kind):
    while (message := await ws.receive_json())["type"] != kind:
        if message["type"] == "state":
            await ws.send_json({"v": 1, "type": "seen", "scope": False})
    return message


async def ask(ws, kind, **fields):
    await ws.send_json({"v": 1, "type": kind, "id": 1} | fields)
    return await receive(ws, "reply")


async def until_closed(ws):
    return [json.loads(message.data) async for message in ws if message.type == aiohttp.WSMsgType.TEXT]


@in_a_loop
async def test_the_page_is_on_loopback_under_a_strict_policy(daemon):
    async with Caller(daemon) as caller:
        assert urlsplit(caller.url).hostname == "127.0.0.1"
        policy = (await caller.get("/")).headers["Content-Security-Policy"]
        assert (
            "default-src 'none'" in policy and "frame-ancestors 'none'" in policy and "unsafe" not in policy
        )
        assert (await caller.get("/main.js")).content_type == "text/javascript"
        for path in ("/_server.py", "/..%2F_server.py", "/settings.toml"):
            assert (await caller.get(path)).status == 404


@in_a_loop
async def test_only_its_own_names_and_origin_are_served(daemon):
    async with Caller(daemon) as caller:
        for host in ("localhost", "LOCALHOST:8080", "[::1]:80"):
            assert (await caller.get("/", Host=host)).status == 200
        for host in ("other.example", "localhost.other.example", "other.example@localhost", "192.0.2.7", ""):
            assert (await caller.get("/", Host=host)).status == 403
        for origin in ("http://other.example", "http://127.0.0.1:1", "null", None):
            with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
                await caller.session.ws_connect("/socket", origin=origin)


@in_a_loop
async def test_with_a_token_nothing_is_served_without_it(tmp_path):
    settings = f'[screen]\ntoken = "{TOKEN}"\nnames = ["bed.example"]'
    with Gazeboxd(tmp_path, "--http", 0, settings=settings) as daemon:
        async with Caller(daemon) as caller:
            for path in ("/", "/main.js", "/?token=wrong", "/?token=é", f"/?token={TOKEN[:-1]}"):
                assert (await caller.get(path)).status == 401
            with pytest.raises(aiohttp.WSServerHandshakeError, match="401"):
                await caller.connect()
            page = await caller.get(f"/?token={TOKEN}")
            assert page.status == 200 and TOKEN not in str(page.url) + page.headers["Set-Cookie"]
            assert (await caller.get("/", Host="bed.example")).status == 200
            async with caller.connect() as ws:
                assert TOKEN not in json.dumps([await receive(ws, "hello"), await receive(ws, "state")])
        assert TOKEN not in daemon.output()


@pytest.mark.parametrize(
    "text",
    [
        "not json",
        "[" * 50_000,
        '{"v": 2, "type": "stop"}',
        '{"v": 1, "type": "leave"}',
        '{"v": 1, "type": ["stop"]}',
        '{"v": 1, "type": "operate", "name": "fan"}',
        '{"v": 1, "type": "operate", "name": "fan", "on": 1}',
        json.dumps({"v": 1, "type": "operate", "name": "fan", "on": True}) + " " * 140_000,
    ],
    ids=lambda text: text[:50],
)
@in_a_loop
async def test_a_bad_or_huge_message_ends_the_connection_and_does_nothing(daemon, text):
    async with Caller(daemon) as caller, caller.connect() as ws:
        with contextlib.suppress(ConnectionError):
            await ws.send_str(text)
        await until_closed(ws)
        assert ws.close_code in ((1008,) if len(text) < 100_000 else (1009, 1006))
    assert not [event for event in daemon.events("switch") if event["target"] == "fan"]


@in_a_loop
async def test_a_refused_command_says_why_and_a_repeated_one_does_not_switch_back(daemon):
    async with Caller(daemon) as caller, caller.connect() as ws:
        assert "no appliance named 'kettle'" in (await ask(ws, "operate", name="kettle", on=True))["error"]
        assert "cautious, normal, eager" in (await ask(ws, "sensitivity", value="keen"))["error"]
        assert "not a list of text" in (await ask(ws, "set_lists", words=[1], phrases=[]))["error"]
        for _ in range(2):
            assert (await ask(ws, "operate", name="tv", on=True))["error"] is None
        await ask(ws, "stop")
        assert (await receive(ws, "state"))["status"]["targets"][2]["on"]


@in_a_loop
async def test_a_flood_is_cut_off(daemon):
    async with Caller(daemon) as caller, caller.connect() as ws:
        with pytest.raises(ConnectionError):
            while True:
                await ws.send_json({"v": 1, "type": "seen", "scope": True})
                await asyncio.sleep(0)


@in_a_loop
async def test_a_page_that_stops_reading_gets_no_queue_and_holds_nobody_up(daemon):
    async with Caller(daemon) as caller, caller.connect() as stalled, caller.connect() as lively:
        dropped, times = asyncio.create_task(until_closed(stalled)), []
        while not dropped.done():
            times.append((await receive(lively, "state"))["status"]["t"])
            await lively.send_json({"v": 1, "type": "seen", "scope": False})
        assert [message["type"] for message in dropped.result()] == ["hello", "state"]
        assert len(set(times)) > 5


@in_a_loop
async def test_pages_are_limited_and_idle_connections_cannot_lock_one_out(tmp_path):
    with Gazeboxd(tmp_path, "--http", 0, settings="[screen]\nmax_clients = 2") as daemon:
        async with Caller(daemon) as caller, caller.connect() as first:
            idle = [await asyncio.open_connection("127.0.0.1", urlsplit(caller.url).port) for _ in range(120)]
            async with caller.connect() as second, caller.connect() as third:
                assert await until_closed(third) == [] and third.close_code == 1013
                assert [(await ask(ws, "stop"))["error"] for ws in (first, second)] == [None, None]
            with contextlib.suppress(ConnectionError):
                assert await idle[0][0].read() == b""
            reader, writer = idle[-1]
            writer.write(b"not HTTP\r\n\r\n")
            assert b" 400 " in await reader.readline()
            for _, writer in idle:
                writer.close()
        assert "Traceback" not in daemon.output()


def test_a_port_in_use_is_one_clear_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [BIN / "gazeboxd", "--simulate", "--state", tmp_path, "--http", str(taken.getsockname()[1])]
        done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and done.stderr.count("\n") == 1 and "already in use" in done.stderr


def test_the_spectrum_has_the_signals_power_at_its_frequency_and_the_trace_shows_gaps():
    wave = 5000 + 20 * np.sin(2 * np.pi * 10 * np.arange(1000) / 200)
    view = Scope().after(wave).view
    assert np.argmax(view["db"]) * view["step_hz"] == 10
    assert np.sum(10 ** (np.array(view["db"]) / 10)) * view["step_hz"] == pytest.approx(20**2 / 2, rel=0.03)
    gapped = Scope().after(wave).after(np.array([np.nan, np.inf, 5000])).view
    assert json.loads(json.dumps(gapped, allow_nan=False))["uv"][-3:-1] == [None, None]


def test_a_page_that_leaves_during_the_handshake_is_no_error(daemon):
    place = urlsplit(url_of(daemon))
    handshake = (
        f"GET /socket HTTP/1.1\r\nHost: {place.netloc}\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
        f"Origin: http://{place.netloc}\r\n"
        "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
    ).encode()
    for stays in [False] * 30 + [True]:
        with socket.create_connection((place.hostname, place.port), timeout=30) as page:
            page.sendall(handshake)
            if stays:
                assert page.recv(12) == b"HTTP/1.1 101"
    assert "Traceback" not in daemon.output()
