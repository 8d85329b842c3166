"""One page's WebSocket. It gets the next state only once it has seen the last, so nothing queues for it."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any, Protocol

from aiohttp import WSCloseCode, WSMsgType, web

from ...core import GazeboxError
from ...core.common.compat import Json
from ...core.errors import NeedsConfirmation
from ._messages import compose, parse

_PATIENCE_S = 5.0
_MOST_PENDING = 64
_ALLOWANCE = 200.0  # messages a second; a long or stored one counts as several
_BYTES_PER_MESSAGE = 2048
_STORED = (
    *("sensitivity", "acknowledge_flicker", "set_lists", "clear_text", "read_messages", "try_out"),
    *("set_targets", "set_quiet_hours", "volume", "rest", "electrodes_off", "test_alert", "restart"),
)
_STORED_COST = 25

# Takes a client's number, a message's type and its fields to the main loop.
Submit = Callable[[int, str, Json], Future[Any]]
Clock = Callable[[], float]


class Plots(Protocol):
    @property
    def view(self) -> Json:
        """Worked out on the server's thread, and only for a page that asks."""


@dataclass(frozen=True)
class Snapshot:
    """All that a page shows, so any one can be skipped. `holder` is the client that may flicker."""

    state: Json
    holder: int | None
    scope: Plots


class Client:
    def __init__(self, number: int, socket: web.WebSocketResponse, submit: Submit, clock: Clock) -> None:
        self._number, self._socket, self._submit, self._clock = number, socket, submit, clock
        self._latest: Snapshot | None = None
        self._fresh, self._seen = asyncio.Event(), asyncio.Event()
        self._wants_scope = False
        self._pending: asyncio.Queue[tuple[int | None, Future[Any]]] = asyncio.Queue(_MOST_PENDING)
        self._allowance, self._allowance_at = _ALLOWANCE, time.monotonic()

    def offer(self, snapshot: Snapshot) -> None:
        self._latest = snapshot
        self._fresh.set()

    async def serve(self, hello: Json) -> None:
        """Returns when the page leaves, falls behind or breaks a rule."""
        await self._socket.send_str(compose("hello", **hello))
        tasks = [asyncio.create_task(job) for job in (self._listen(), self._send_states(), self._reply())]
        try:
            await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            self._submit(self._number, "leave", {})
            for task in tasks:
                task.cancel()
            endings = await asyncio.gather(*tasks, return_exceptions=True)
        for ending in endings:
            if isinstance(ending, GazeboxError):
                await self._socket.close(code=WSCloseCode.POLICY_VIOLATION, message=str(ending).encode())
            elif isinstance(ending, Exception) and not isinstance(ending, OSError):  # which TimeoutError is
                raise ending

    async def _send_states(self) -> None:
        while await self._fresh.wait() and (snapshot := self._latest):
            self._fresh.clear()
            self._seen.clear()
            scope = snapshot.scope.view if self._wants_scope else None
            text = compose("state", **snapshot.state, holder=snapshot.holder == self._number, scope=scope)
            async with asyncio.timeout(_PATIENCE_S):
                await self._socket.send_str(text)
                await self._seen.wait()

    async def _listen(self) -> None:
        async for message in self._socket:
            self._spend(1)
            if message.type == WSMsgType.TEXT:
                self._spend(len(message.data) // _BYTES_PER_MESSAGE)
                await self._take(*parse(message.data))
            elif message.type == WSMsgType.PING:
                await self._socket.pong(message.data)
            elif message.type == WSMsgType.BINARY:
                raise GazeboxError("a message must be text")

    async def _take(self, kind: str, number: int | None, fields: Json) -> None:
        if kind == "seen":
            self._wants_scope = fields["scope"]
            self._seen.set()
            return
        if kind == "clock":  # at once, as any wait would be an error in the page's timing
            if number is not None:
                await self._socket.send_str(compose("reply", id=number, value=self._clock(), error=None))
            return
        self._spend(_STORED_COST if kind in _STORED else 0)
        if self._pending.full():
            raise GazeboxError("too many requests at once; wait for the replies")
        self._pending.put_nowait((number, self._submit(self._number, kind, fields)))

    async def _reply(self) -> None:
        while True:
            number, future = await self._pending.get()
            value = error = None
            more: Json = {}
            try:
                value = await asyncio.shield(asyncio.wrap_future(future))
            except GazeboxError as refusal:
                error = str(refusal)
                more = {"confirmable": True} if isinstance(refusal, NeedsConfirmation) else {}
            except Exception:  # the daemon has logged it
                error = "the box could not do that; see its journal"
            if number is not None:
                await self._socket.send_str(compose("reply", id=number, value=value, error=error, **more))

    def _spend(self, cost: float) -> None:
        now = time.monotonic()
        self._allowance = min(_ALLOWANCE, self._allowance + _ALLOWANCE * (now - self._allowance_at)) - cost
        self._allowance_at = now
        if self._allowance < 0:
            raise GazeboxError("too many messages; slow down")
