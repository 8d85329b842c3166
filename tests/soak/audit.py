"""Reads the state folder with other people's parsers: json, tomllib and edfio."""

import json
import tomllib
import warnings

import edfio

from .room import RECORDINGS_MB

_OTHER_FILES_BYTES = 200_000  # eleven profiles of three electrodes, the settings and the values


def _parsed(path, parse):
    """None if it is missing, and the error if it is damaged."""
    try:
        return parse(path.read_text())
    except FileNotFoundError:
        return None
    except ValueError as error:
        return error


def _seconds_in(edf):
    """The whole records that there is room for, by the sizes in the header."""
    try:
        signals = int(edf[252:256])
        at = 256 + 216 * signals
        record = 2 * sum(int(edf[at + 8 * n : at + 8 * n + 8]) for n in range(signals))
    except ValueError:
        return 0
    return max(0, len(edf) - 256 * (signals + 1)) // record


class Audit:
    def __init__(self, state, findings):
        self._state, self._findings = state, findings
        self._last = (0, 0)  # the run and seq of the newest event read
        self._torn, self._opened = set(), set()

    def profile(self):
        return _parsed(self._state / "profile.json", json.loads)

    def settings(self):
        return _parsed(self._state / "settings.toml", tomllib.loads)

    def calling(self, texts=()):
        memory = self._value("memory")
        return memory.get("calling") and set(texts) <= set(memory.get("call_texts", ()))

    def messages(self):
        unread = self._value("speller-messages").get("unread", ())
        return [message["text"] for message in unread for _ in range(message["times"])]

    def _value(self, name):
        stored = _parsed(self._state / f"values/{name}.json", json.loads)
        return stored["value"] if isinstance(stored, dict) else {}

    def stored(self, profiles, settings):
        """Each must be one of those given. No other stored file may be damaged."""
        require = self._findings.require
        require("stored", self.profile() in profiles, f"the profile is {self.profile()!r:.80}")
        require("stored", self.settings() in settings, f"the settings are {self.settings()!r:.300}")
        others = [(path, json.loads) for path in self._state.glob("*/*.json")]
        for path, parse in [*others, (self._state / "settings.good.toml", tomllib.loads)]:
            require("stored", not isinstance(_parsed(path, parse), ValueError), f"{path.name} is damaged")

    def log(self, disk_was_full, disk_is_slow=False):
        """The events since the last call. Only a full disk may tear a line; a slow one too may lose some."""
        findings, events, torn = self._findings, [], set()
        for path in sorted(self._state.glob("log/*.jsonl")):
            for number, line in enumerate(path.read_bytes().splitlines()):
                try:
                    events.append(json.loads(line))
                except ValueError:
                    torn.add((path.name, number))
                else:
                    headed = number or events[-1] == {"format": "gazebox-log", "version": 1}
                    findings.require("readable", headed, f"{path.name} has no header")
        findings.counts["log lines torn by a full disk"] += len(torn - self._torn)
        findings.require("readable", disk_was_full or torn <= self._torn, f"torn log lines: {torn}")
        self._torn = torn
        events = [event for event in events if "seq" in event]
        places = [(event["run"], event["seq"]) for event in events]
        findings.require("readable", places == sorted(set(places)), "the log is out of order, or repeats")
        findings.require("readable", self._last in [(0, 0), *places], "the log has lost its recent past")
        fresh = [event for event, place in zip(events, places) if place > self._last]
        for event in fresh:
            lost = event["seq"] - 1 - (self._last[1] if event["run"] == self._last[0] else 0)
            findings.require("readable", disk_was_full or disk_is_slow or not lost, f"{lost} events are lost")
            findings.counts["log events lost"] += lost
            self._last = event["run"], event["seq"]
        findings.counts["log events read"] += len(fresh)
        return fresh

    def recordings(self, just_killed=False):
        """A kill in its first second leaves a recording empty, until the next start clears it away."""
        present = {(path, path.stat().st_size) for path in self._state.glob("recordings/*")}
        for path, size in present - self._opened:
            data = path.read_bytes()
            seconds = _seconds_in(data)
            if not seconds and just_killed:
                present.remove((path, size))
                continue
            try:
                with warnings.catch_warnings(action="ignore"):  # of the record count that an open file lacks
                    samples = len(edfio.read_edf(data).signals[0].data)
            except Exception as error:
                self._findings.require("readable", False, f"{path.name} of {size} bytes: {error!r}")
            else:
                whole = samples == 200 * seconds > 0
                self._findings.require("readable", whole, f"{path.name}: {samples} samples in {size} bytes")
                self._findings.counts["recordings opened"] += 1
        self._opened = present

    def size(self, log_kb):
        """Each part must keep to the limit that the settings give it."""
        sizes = {"log": 0, "recordings": 0, "": 0}
        for path in self._state.rglob("*.*"):
            sizes[path.parent.name if path.parent.name in sizes else ""] += path.stat().st_size
        limits = {"log": 1000 * log_kb, "recordings": 10**6 * RECORDINGS_MB, "": _OTHER_FILES_BYTES}
        for part, size in sizes.items():
            self._findings.require("flat", size <= limits[part], f"{part or 'the rest'}: {size} bytes")
            self._findings.measure(f"kB, most held by {part or 'other files'}", size / 1000)
