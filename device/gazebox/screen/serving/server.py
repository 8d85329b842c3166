"""Serves the page and its WebSockets from a thread of its own."""

import asyncio
import contextlib
import itertools
import logging
import os
import socket
import threading
import time
from importlib import resources
from importlib.resources.abc import Traversable

from aiohttp import WSCloseCode, web
from aiohttp.http_exceptions import HttpProcessingError

from ...core import GazeboxError
from ...core.common.compat import Json
from ..settings import ScreenSettings
from ._access import HEADERS, Access
from ._messages import LARGEST_BYTES
from .client import Client, Clock, Snapshot, Submit

_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_MOST_PLAIN_CONNECTIONS = 48  # the daemon's log needs file descriptors too
_CLOSE_S = 1.0

logger = logging.getLogger("gazeboxd.screen")
# A malformed request is the sender's problem, and must not fill the journal.
logger.addFilter(lambda record: not (record.exc_info and isinstance(record.exc_info[1], HttpProcessingError)))


class Server:
    """`url`, `watched`, `alive`, `publish` and `stop` are for the main loop. None of them waits on a page."""

    def __init__(
        self, settings: ScreenSettings, port: int, hello: Json, submit: Submit, clock: Clock = time.monotonic
    ) -> None:
        self._clock = clock
        self._settings, self._hello, self._submit = settings, hello, submit
        self._files = _read_all(resources.files("gazebox.screen").joinpath("page"))
        self._access = Access(settings, self._files.pop("token.html"))
        self._clients: dict[asyncio.BaseTransport, Client] = {}
        self._numbers = itertools.count(1)
        self._unsent: list[Snapshot] = []
        self._listener = _listen(settings, port)
        self.url = _url(settings, self._listener.getsockname()[1])
        self._loop = asyncio.new_event_loop()
        self._stopping = asyncio.Event()
        self._thread = threading.Thread(target=self._run, name="screen", daemon=True)
        self._thread.start()

    @property
    def watched(self) -> bool:
        return bool(self._clients)

    @property
    def alive(self) -> bool:
        return self._thread.is_alive()

    def publish(self, snapshot: Snapshot) -> None:
        """Dropped if the thread has yet to take the one before."""
        if not self._unsent:
            self._unsent.append(snapshot)
            self._loop.call_soon_threadsafe(self._share)

    def stop(self) -> None:
        with contextlib.suppress(RuntimeError):  # the loop has died already
            self._loop.call_soon_threadsafe(self._stopping.set)
        self._thread.join(3 * _CLOSE_S)

    def _share(self) -> None:
        snapshot = self._unsent.pop()
        for client in self._clients.values():
            client.offer(snapshot)

    def _run(self) -> None:
        with self._listener, asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._serve())

    async def _serve(self) -> None:
        app = web.Application(middlewares=[self._access.check], client_max_size=1024)
        app.router.add_get("/socket", self._connect)
        app.router.add_get("/{name:.*}", self._file)
        app.on_response_prepare.append(_add_headers)
        runner = web.AppRunner(app, access_log=None, logger=logger, shutdown_timeout=_CLOSE_S)
        await runner.setup()
        listening = await self._loop.create_server(
            lambda: self._accept(runner), sock=self._listener, backlog=32
        )
        await self._stopping.wait()
        listening.close()
        for transport in list(self._clients):
            transport.close()
        await runner.cleanup()

    def _accept(self, runner: web.AppRunner) -> asyncio.Protocol:
        """The oldest plain connections make room, so that idle ones cannot lock a page out."""
        assert runner.server
        plain = [c.transport for c in runner.server.connections if c.transport not in self._clients]
        for transport in [each for each in plain if each][:-_MOST_PLAIN_CONNECTIONS]:
            transport.abort()
        return runner.server()

    async def _file(self, request: web.Request) -> web.Response:
        name = request.match_info["name"] or "index.html"
        if name not in self._files:
            raise web.HTTPNotFound
        return web.Response(body=self._files[name], content_type=_TYPES[_ending(name)], charset="utf-8")

    async def _connect(self, request: web.Request) -> web.StreamResponse:
        ws = web.WebSocketResponse(
            max_msg_size=LARGEST_BYTES, compress=False, autoping=False, timeout=_CLOSE_S
        )
        transport = request.transport
        try:
            await ws.prepare(request)
        except ConnectionError:
            return web.Response()  # the page has gone, and aiohttp cannot close a socket that is half open
        with contextlib.suppress(ConnectionError):
            if transport is None or len(self._clients) >= self._settings.max_clients:
                await ws.close(
                    code=WSCloseCode.TRY_AGAIN_LATER, message=b"too many pages are open; close one"
                )
                return ws
            client = self._clients[transport] = Client(next(self._numbers), ws, self._submit, self._clock)
            try:
                await client.serve(self._hello)
            finally:
                del self._clients[transport]
                transport.abort()  # a closing handshake would wait on a page that has stopped reading
        return ws


async def _add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(HEADERS)


def _listen(settings: ScreenSettings, port: int) -> socket.socket:
    family = socket.AF_INET6 if settings.address.version == 6 else socket.AF_INET
    try:
        return socket.create_server((str(settings.address), port), family=family)
    except OSError as error:
        why = os.strerror(error.errno or 0).lower()
        raise GazeboxError(
            f"the page cannot listen on {settings.address} port {port} ({why}); choose another"
        ) from None


def _url(settings: ScreenSettings, port: int) -> str:
    address = settings.address
    if address.is_unspecified:
        return f"http://{socket.gethostname().lower()}.local:{port}/"
    return f"http://[{address}]:{port}/" if address.version == 6 else f"http://{address}:{port}/"


def _read_all(folder: Traversable, prefix: str = "") -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for entry in folder.iterdir():
        if entry.is_dir():
            files |= _read_all(entry, f"{prefix}{entry.name}/")
        elif _ending(entry.name) in _TYPES:
            files[prefix + entry.name] = entry.read_bytes()
    return files


def _ending(name: str) -> str:
    return name.rpartition(".")[2]
