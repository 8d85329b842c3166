"""What a host can ask of a station. `op_name` serves the request whose `op` is "name"."""

from binascii import crc32

from ..core.calibration.report import Report
from ..core.common.compat import Any, Array, Json
from ..core.errors import GazeboxError, NeedsConfirmation, ProfileError
from ..station.events import StationEvent
from ..station.status import StationStatus
from ._live import Live
from .frames import pack, unpack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..station.station import Station

# These touch only the disk or the link's own buffers, so they need not wait for the loop's next turn.
AWAY_FROM_THE_LOOP = ("profile_put", "profile_part", "logs", "recordings", "recording", "watch")


class Limits:
    """The defaults suit a Pico."""

    def __init__(self, chunk_bytes: int = 768, upload_bytes: int = 12_000, kept_hops: int = 12) -> None:
        self.chunk_bytes, self.upload_bytes, self.kept_hops = chunk_bytes, upload_bytes, kept_hops


class Operations:
    def __init__(self, station: "Station", limits: Limits) -> None:
        self._station, self._limits = station, limits
        self._live = Live(limits.kept_hops)
        self._profile = b""  # on its way in or out
        self._verdict: Report | None = None
        self._site: StationEvent | None = None
        self._outcome: StationEvent | None = None  # of the last practice or question

    def on_hop(self, events: list[StationEvent], samples: Array) -> None:
        self._live.add(events, samples)
        for event in events:
            if event["event"] == "calibrated":
                self._verdict = event
            elif event["event"] in ("site", "site_failed"):
                self._site = event
            elif event["event"] in ("practised", "answer"):
                self._outcome = event

    def op_hello(self, request: Json) -> StationStatus:
        self._profile = b""
        try:
            self._station.set_clock(request.get("time"))
        except GazeboxError:
            pass  # a host with no clock is still welcome
        return self._station.status()

    def op_status(self, _: Json) -> StationStatus:
        return self._station.status()

    def op_acknowledge(self, _: Json) -> None:
        self._station.acknowledge()

    def op_calibrate(self, request: Json) -> None:
        self._station.calibrate(request.get("search") is True)
        self._verdict = None

    def op_calibration(self, _: Json) -> Json:
        return {"progress": self._station.box.status()["calibration"], "report": self._verdict}

    def op_try_site(self, request: Json) -> None:
        self._station.do(self._station.box.try_site(request.get("first") is True))
        self._site = None

    def op_site(self, _: Json) -> Json:
        return {"progress": self._station.box.status()["calibration"], "result": self._site}

    def op_practise(self, _: Json) -> None:
        self._station.do(self._station.box.practise())
        self._outcome = None

    def op_ask(self, request: Json) -> None:
        self._station.do(self._station.box.ask(_field(request, "text", str)))
        self._outcome = None

    def op_practices(self, _: Json) -> Json:
        return self._station.history().table()

    def op_leading(self, _: Json) -> Json:
        return {"progress": self._station.box.status()["leading"], "result": self._outcome}

    def op_contact(self, request: Json) -> None:
        self._station.check_contact(request.get("baseline") is True)

    def op_rest(self, request: Json) -> None:
        self._station.do(self._station.box.rest(_field(request, "on", bool)))

    def op_electrodes_off(self, request: Json) -> None:
        self._station.do(self._station.box.electrodes_off(_field(request, "minutes", int)))

    def op_stop(self, _: Json) -> None:
        self._station.stop()

    def op_settings(self, _: Json) -> Json:
        return self._station.get_settings()

    def op_set(self, request: Json) -> Json:
        if "value" not in request:
            raise _malformed("value")
        key, confirmed = _field(request, "key", str), request.get("confirmed") is True
        try:
            return {"restart": self._station.set_setting(key, request["value"], confirmed)}
        except NeedsConfirmation as error:
            raise GazeboxError(
                f"{error}; nothing was changed. To go on, add --yes (upgrade gazebox if it has no such flag)"
            ) from None

    def op_restart(self, _: Json) -> None:
        self._station.restart()

    def op_profile_put(self, request: Json) -> None:
        try:
            offset, data = _field(request, "offset", int), unpack(_field(request, "data", str))
        except ValueError:
            raise _malformed("data") from None
        earlier, self._profile = self._profile if offset else b"", b""
        if offset != len(earlier):
            raise _incomplete()
        if offset + len(data) > self._limits.upload_bytes:
            most = self._limits.upload_bytes
            raise ProfileError(f"this box takes profiles of up to {most} bytes; calibrate on the box itself")
        self._profile = earlier + data

    def op_profile_commit(self, request: Json) -> None:
        data, self._profile = self._profile, b""
        if not data or crc32(data) != _field(request, "crc", int):
            raise _incomplete()
        try:
            text = data.decode()
        except ValueError:
            raise ProfileError("the profile is damaged: it is not UTF-8; calibrate again") from None
        self._station.put_profile(text)

    def op_profile_get(self, _: Json) -> Json:
        """Takes a copy, so that a calibration that ends meanwhile cannot mix two profiles."""
        self._profile = self._station.get_profile().encode()
        return {"bytes": len(self._profile), "crc": crc32(self._profile)}

    def op_profile_part(self, request: Json) -> Json:
        offset = _field(request, "offset", int)
        data = self._profile[offset : offset + self._limits.chunk_bytes]
        if offset + len(data) >= len(self._profile):
            self._profile = b""
        return {"data": pack(data)}

    def op_profile_rollback(self, _: Json) -> None:
        self._station.rollback_profile()

    def op_logs(self, request: Json) -> Json:
        events, cursor = self._station.read_log(request.get("cursor"), self._limits.chunk_bytes)
        return {"events": events, "cursor": cursor}

    def op_recordings(self, request: Json) -> Json:
        after = _field(request, "after", str)
        later = [entry for entry in self._station.list_recordings() if entry["name"] > after]
        return {"recordings": later[: self._limits.chunk_bytes // 128]}

    def op_recording(self, request: Json) -> Json:
        """`have` is the checksum of the host's own copy of this chunk, which is then not sent again."""
        name, offset = _field(request, "name", str), _field(request, "offset", int)
        data = self._station.read_recording(name, offset, self._limits.chunk_bytes)
        return {"bytes": len(data), "data": None if crc32(data) == request.get("have") else pack(data)}

    def op_watch(self, request: Json) -> Json:
        return self._live.since(_field(request, "cursor", int) if "cursor" in request else None)


def _field(request: Json, name: str, kind: type) -> Any:
    if type(request.get(name)) is not kind:
        raise _malformed(name)
    return request[name]


def _malformed(name: str) -> GazeboxError:
    return GazeboxError(f"the request has no valid {name!r}; use the same gazebox version as the box")


def _incomplete() -> ProfileError:
    return ProfileError("the profile did not arrive whole, so nothing was changed; upload it again")
