"""One connection to the broker. Each has a new paho client, so nothing unsent outlives it."""

import contextlib
import socket
import ssl
import struct
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ..core import GazeboxError, SettingsError
from ..formats.text import read_text
from ..workers.installing import how_to_install
from .settings import MqttSettings

_KEEPALIVE_S = 10  # the broker sends the last will after one and a half times this
_POLL_S = 0.05
_LARGEST_PAYLOAD = 8192
_HIDDEN_FOLDERS = ("/home/", "/root/", "~")
_HIDDEN = "an installed box cannot see home folders, so keep the file in /var/lib/gazebox"


class Lost(Exception):
    """The connection is over. The message is the cause and the next step."""


class Access:
    """What it takes to connect. Raises GazeboxError. Its files are read again for every connection."""

    def __init__(self, settings: MqttSettings) -> None:
        try:
            from paho.mqtt import client, enums
        except ImportError:
            raise GazeboxError(f"wireless appliances need paho; {how_to_install('paho', 'mqtt')}") from None
        self.settings = settings
        self._new_client: Callable[[], Any] = lambda: client.Client(
            enums.CallbackAPIVersion.VERSION2,
            f"gazebox-{settings.name}",
            clean_session=True,
            reconnect_on_failure=False,
        )
        self.client()

    def client(self) -> Any:
        settings, password = self.settings, self.settings.password
        if settings.password_file:
            with _seen_by_the_service(settings.password_file):
                text = read_text(Path(settings.password_file), "MQTT password file", 1000, SettingsError)
            password = text.strip("\n")
        client = self._new_client()
        if settings.username:
            client.username_pw_set(settings.username, password or None)
        if settings.tls:
            with _seen_by_the_service(settings.ca_file, settings.cert_file, settings.key_file):
                client.tls_set_context(_tls_context(settings))
        return client


class Session:
    """Its methods block, for `patience_s` at most once it is connected, and raise Lost."""

    def __init__(
        self,
        access: Access,
        will: tuple[str, str],
        receive: Callable[[str, str, bool], None],
        patience_s: float,
    ) -> None:
        self._settings, self._receive, self._patience_s = access.settings, receive, patience_s
        self._answered = False
        self._refusal: str | None = None
        try:
            self._client = client = access.client()
        except GazeboxError as error:
            raise Lost(f"cannot be used, as {error}") from None
        client.will_set(*will, qos=1, retain=True)
        client.on_connect, client.on_unsubscribe, client.on_message = (
            self._on_connect,
            self._on_answer,
            self._on_message,
        )

    def open(self, subscriptions: list[str]) -> None:
        try:
            self._client.connect(self._settings.host, self._settings.port, _KEEPALIVE_S)
        except ssl.SSLCertVerificationError as error:
            raise Lost(
                f"has a certificate that fails ({error.verify_message}); check mqtt.ca_file and the clock"
            ) from None
        except ConnectionRefusedError:
            raise Lost(
                "cannot be reached, as nothing listens there; start it, or see docs/builder/setting-up.md"
            ) from None
        except OSError as error:
            raise Lost(f"cannot be reached ({error.strerror or error}); check it and the network") from None
        self._await_answer()
        for topic in subscriptions:
            self._client.subscribe(topic)

    def publish(self, topic: str, payload: str, retain: bool = False) -> None:
        """At QoS 0, which a broker does not keep for a device that is away. `prove` is the receipt."""
        self._client.publish(topic, payload, retain=retain)

    def prove(self) -> None:
        """Returns once the broker has read all that was sent so far."""
        self._answered = False
        # Unsubscribing is the one request with an answer that paho offers and that changes nothing.
        self._client.unsubscribe(f"{self._settings.base}/nothing")
        self._await_answer()

    def poll(self) -> None:
        failed = self._client.loop(_POLL_S)
        if self._refusal:
            raise Lost(f"refused the box ({self._refusal}); check mqtt.username and the password")
        if failed:
            raise Lost("closed the connection; check it, mqtt.tls, and that no other box has this mqtt.name")

    def abort(self) -> None:
        """Reset the connection, or the kernel would deliver what it holds when the network returns."""
        if link := self._client.socket():
            with contextlib.suppress(OSError):
                link.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            link.close()

    def _await_answer(self) -> None:
        deadline = time.monotonic() + self._patience_s
        while not self._answered:
            self.poll()
            if time.monotonic() > deadline:
                raise Lost("does not answer; check it and the network")

    def _on_connect(self, client: Any, userdata: Any, flags: Any, reason: Any, properties: Any) -> None:
        self._answered = True
        self._refusal = str(reason) if reason.is_failure else None

    def _on_answer(self, *details: Any) -> None:
        self._answered = True

    def _on_message(self, client: Any, userdata: Any, message: Any) -> None:
        if len(message.payload) <= _LARGEST_PAYLOAD:
            self._receive(message.topic, message.payload.decode(errors="replace").strip(), message.retain)


@contextlib.contextmanager
def _seen_by_the_service(*paths: str) -> Iterator[None]:
    """A file that its owner can see may be hidden from the daemon, which is puzzling unless it is said."""
    try:
        yield
    except SettingsError as error:
        if any(path.startswith(_HIDDEN_FOLDERS) for path in paths):
            raise SettingsError(f"{error}; {_HIDDEN}") from None
        raise


def _tls_context(settings: MqttSettings) -> ssl.SSLContext:
    keys = "mqtt.ca_file"
    try:
        context = ssl.create_default_context(cafile=settings.ca_file or None)
        if settings.ca_file:
            # Python 3.13 demands extensions that an authority made by mosquitto's manual lacks.
            # The chain, the dates and the host's name are checked all the same.
            context.verify_flags &= ~ssl.VERIFY_X509_STRICT
        if settings.cert_file:
            keys = "mqtt.cert_file and mqtt.key_file"
            context.load_cert_chain(settings.cert_file, settings.key_file or None, password="")
    except OSError as error:
        raise SettingsError(
            f"{keys} cannot be used ({error.strerror}); give the path of an unencrypted PEM file"
        ) from None
    return context
