"""A page's WebSocket, without the browser."""

import asyncio
import itertools
import threading

import aiohttp

_PATIENCE_S = 60


class Page:
    """It keeps up with the box on a thread of its own. `status` and `messages` are the newest."""

    def __init__(self, port):
        self.status, self.messages = None, []
        self._url, self._numbers, self._replies = f"http://127.0.0.1:{port}", itertools.count(), {}
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._await(self._open())

    @property
    def connected(self):
        return not self._reader.done()

    def send(self, kind, **fields):
        """Returns the box's refusal, or None."""
        return self._await(self._send(kind, fields))

    def close(self):
        """With no goodbye, as when a tablet leaves the network."""
        self._await(self._close())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def _await(self, work):
        return asyncio.run_coroutine_threadsafe(work, self._loop).result(_PATIENCE_S)

    async def _open(self):
        self._session = aiohttp.ClientSession()
        self._socket = await self._session.ws_connect(self._url + "/socket", origin=self._url)
        self._reader = asyncio.create_task(self._read())

    async def _close(self):
        self._reader.cancel()
        await asyncio.gather(self._reader, return_exceptions=True)
        await self._session.close()

    async def _send(self, kind, fields):
        number = next(self._numbers)
        reply = self._replies[number] = self._loop.create_future()
        await self._socket.send_json({"v": 1, "type": kind, "id": number} | fields)
        await asyncio.wait([reply, self._reader], return_when=asyncio.FIRST_COMPLETED)
        if not reply.done():
            raise ConnectionError("the box closed the page's socket")
        return reply.result()

    async def _read(self):
        async for frame in self._socket:
            message = frame.json()
            if message["type"] == "state":
                self.status, self.messages = message["status"], message["speller"]["messages"]["unread"]
                await asyncio.sleep(0.02)  # as a browser draws
                await self._socket.send_json({"v": 1, "type": "seen", "scope": True})
            elif message["type"] == "reply":
                self._replies.pop(message["id"]).set_result(message["error"])
