"""The host, the page and the broker, which come and go. Every command through them is checked."""

import json
import time
from contextlib import ExitStack

from gazebox.core import GazeboxError
from gazebox_host.link import connect, profiles
from support.daemon import wait_until

from ..page import Page
from ..room import CALL, NAMES, TV
from .observer.faults import ANNOUNCE_S

_BASE = "gazebox/bedside"


class Peers:
    """`host`, `page` and `hub` (a client of the broker) are None while away."""

    def __init__(self, bed):
        self.host = self.page = self.hub = None
        self._bed, self._findings = bed, bed.findings
        self._cable = ExitStack()

    def move_host(self):
        if self.host:
            self.host.ask("profile_put", offset=0, data="e30=")  # it leaves half way through an upload
            self._cable.close()
            self.host = None
        else:
            self.host = self._cable.enter_context(connect(self._bed.serial))
            self._shows("host", self.host.status)
            self.host.ask("watch")

    def move_page(self):
        if self.page:
            self.page.close()
            self.page = None
        else:
            self.page = Page(self._bed.http)
            self._shows("page", wait_until(lambda: self.page.status))

    def move_broker(self):
        broker, began = self._bed.broker, time.monotonic()
        if self.hub:
            broker.__exit__()
            self.hub.client.loop_stop()
            self.hub = None
            wait_until(lambda: "mqtt" in self._bed.daemon.station.journal.notices, 2 * ANNOUNCE_S)
            took = time.monotonic() - began
            self._findings.require("fault", took <= ANNOUNCE_S, "no word that the broker has gone")
            self._findings.measure("real s, slowest word of a lost broker", took)
        else:
            self.hub = broker.start().listen()
            wait_until(lambda: self.hub.last.get(f"{_BASE}/availability") == "online")
            wait_until(lambda: "mqtt" not in self._bed.daemon.station.journal.notices)
            wanted = "ON" if self._bed.witness.calling else "OFF"
            wait_until(lambda: self.hub.last.get(f"{_BASE}/call") == wanted, what="the call's topic")

    def operate(self, way, index):
        witness = self._bed.witness
        on = index in (TV, CALL) or not witness.relays[index]
        witness.commanded = index
        if way == "page":
            self._page().send("operate", name=NAMES[index], on=on)
        else:
            payload = "PRESS" if index == TV else "ON" if on else "OFF"
            self.hub.publish(f"{_BASE}/appliance/{NAMES[index]}/set", payload)
        wait_until(lambda: witness.relays[index] == on, what="the relay")

    def acknowledge(self, way):
        if way == "page":
            self._page().send("acknowledge")
        elif way == "host":
            self.host.ask("acknowledge")
        else:
            self.hub.publish(f"{_BASE}/acknowledge", "PRESS")
        wait_until(lambda: not self._bed.witness.relays[CALL], what="the bell to stop")

    def rest(self, way, on):
        if way == "page":
            return self._page().send("rest", on=on)
        try:
            self.host.ask("rest", on=on)
        except GazeboxError as refusal:
            return str(refusal)
        return None

    def read_messages(self, said):
        """Returns whether the page showed just what was said."""
        page = self._page()

        def shown():
            return [message["text"] for message in page.messages for _ in range(message["times"])] == said

        wait_until(shown, ANNOUNCE_S, "the patient's messages on the page")
        return not page.send("read_messages", up_to=page.messages[-1]["id"])

    def upload(self, profile):
        return self._accepted(lambda: profiles.upload(self.host, json.dumps(profile).encode()))

    def set(self, key, value):
        return self._accepted(lambda: self.host.ask("set", key=key, value=value))

    def present(self, *ways):
        return [way for way in ways if getattr(self, way)]

    def close(self):
        self._cable.close()
        if self.page:
            self.page.close()
        if self.hub:
            self._bed.broker.__exit__()

    def _page(self):
        """As the real page does, it comes back when the box has dropped it for being slow."""
        if not self.page.connected:
            self.page.close()
            self.page = Page(self._bed.http)
        return self.page

    def _accepted(self, change):
        try:
            change()
        except GazeboxError as refusal:
            self._findings.require("served", self._bed.disk.full, f"refused: {refusal}")
            return False
        return True

    def _shows(self, who, status):
        witness = self._bed.witness
        self._findings.require(
            "call", status["calling"] == witness.calling, f"the {who} is wrong about a call"
        )
        states = {target["name"]: target["on"] for target in status["targets"] + status["appliances"]}
        shown = [states[name] for name in NAMES]
        self._findings.require("served", shown == witness.relays, f"the {who} shows {shown}")
