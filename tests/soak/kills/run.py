"""Kills one daemon after another on the same state folder, and judges what each leaves to the next."""

import functools
import random
import time
import tomllib
from contextlib import closing, suppress

from gazebox.core import Box, Settings
from gazebox.sim import Bedside, Patient
from support.daemon import wait_until

from ..audit import Audit
from ..findings import Findings
from ..phone import Phone
from ..room import CALL, CAP, FAN, LONGEST_FLICKER_S, NAMES, PULSES, URGENT, RealDisk, settings_text
from . import aims
from .life import Life

_LOG_KB = 64
# At hundreds of times real time no hand is quick enough for a menu, so the phrase has a lamp of its own.
_PHRASE = f'{{name = "help", hz = 19, action = "say", say = "{URGENT}", urgent = true}}'
_STORING_S = 0.5  # the longest that the box makes a relay wait for the disk


@functools.cache
def _profile(electrodes, choose):
    table = tomllib.loads(settings_text(_LOG_KB, 10, f'box.choose = "{choose}"', _PHRASE))
    settings = Settings({name: table[name] for name in ("box", "targets", "menus")})
    side = Bedside(Box(settings, electrodes=electrodes), Patient("strong", 1, electrodes))
    side.calibrate()
    return side.box.profile.dumps()


class Series:
    """`profiles`, `settings` and `levels` hold what the next start may find: two where a kill cut in."""

    def __init__(
        self,
        nursery,
        scratch,
        state,
        findings,
        seed,
        *,
        choose="look",
        electrodes=(),
        phone=None,
        sabotage="",
    ):
        state.mkdir(exist_ok=True)
        more = f'box.choose = "{choose}"\nspeller.speech = false\n{phone.settings if phone else ""}'
        (state / "settings.toml").write_text(settings_text(_LOG_KB, 10, more, _PHRASE))
        self._scans, self._electrodes, self._phone = choose == "scan", electrodes, phone
        self.messages, self.call_texts, self.patience_s = 0, [], 60
        (state / "profile.json").write_text(_profile(electrodes, choose))
        self.state, self._scratch, self._findings = state, scratch, findings
        self._nursery, self._sabotage = nursery, sabotage
        self._chance, self._audit = random.Random(seed), Audit(state, findings)
        self.profiles, self.settings = [self._audit.profile()], [self._audit.settings()]
        self.levels = [{False} for _ in NAMES]

    def kill(self, aim, disk_full=False):
        findings, began = self._findings, time.time()
        name = aim.__name__.replace("_", " ") + (", on a full disk" if disk_full else "")
        findings.counts["kills"] += 1
        findings.counts[f"kills aimed at: {name}"] += 1
        findings.when = f"kill {findings.counts['kills']} ({name})"
        life = Life(self._scratch, self.state, self, self._chance.randrange(2**32), disk_full)
        findings.counts["kills of a box that scans"] += self._scans
        findings.counts["kills with several electrodes"] += bool(self._electrodes)
        if self._phone:
            self._phone.forget()
        life.launch(self._nursery, aim in aims.ON_THE_PAGE, self._electrodes, self._sabotage)
        try:
            if aim is not aims.start:
                life.connect()
                self._judge_status(life.host.status)
                self._judge_phone(life.host.status)
            aim(life, random.Random(self._chance.random()))
        finally:
            alive = life.kill()
        output = life.output()
        findings.require("served", alive and "Traceback" not in output, output)
        self._judge_lamps(life)
        self._judge_relays(life)
        self._judge_messages(life)
        self._judge_files(life, began)

    def _judge_status(self, status):
        require, notices = self._findings.require, status["notices"]
        require("stored", status["verdict"] and not {"settings", "profile"} & set(notices), notices)
        require("flicker", not status["calibration"], "a calibration went on after the restart")
        require("rest", not status["rest_by"], "rest went on after the restart")
        require("message", status["call_texts"] == self.call_texts, "the call has lost its words")

    def _judge_phone(self, status):
        if self._phone and status["calling"]:
            with suppress(AssertionError):
                wait_until(lambda: self._phone.rings(self.call_texts), self.patience_s)
            rang = self._phone.rings(self.call_texts)
            self._findings.require("phone", rang, "the phone is silent after the restart")
            self._findings.counts["restarts that rang the phone again"] += rang

    def _judge_messages(self, life):
        """A tone with neither words nor message is a wrong target, and so tells nothing."""
        findings, messages = self._findings, len(self._audit.messages())
        self.call_texts = [URGENT] if self._audit.calling([URGENT]) else []
        findings.require("message", messages >= self.messages, "a stored message has gone")
        stored = messages > self.messages, bool(self.call_texts)
        if life.speaking and life.decisions():
            if all(stored):
                findings.counts["phrases heard, and stored with their call"] += 1
            elif not any(stored):
                findings.counts["switches of the wrong target"] += 1
            elif life.command_s > _STORING_S:
                findings.counts["phrases heard and half stored, perhaps by a slow disk"] += 1
            else:
                findings.require("message", False, "a phrase was heard, but not stored")
        findings.counts["restarts with messages unread"] += messages > 0
        self.messages = messages

    def _judge_lamps(self, life):
        lamps = life.trace("lamps")
        for change in lamps:
            if any(change["hz"]):
                self._findings.require("flicker", not self._scans, "a box that scans has flickered")
                self._findings.require("flicker", change["t"] > 0, "the lamps were lit at the start")
                self._findings.require("flicker", 0 < change["seconds"] <= LONGEST_FLICKER_S, change)
        self._findings.counts["kills that fell while lamps flickered"] += bool(lamps and any(lamps[-1]["hz"]))

    def _judge_relays(self, life):
        findings, levels, command = self._findings, {}, life.command
        decisions = life.decisions()
        for _ in decisions[life.speaking :]:
            findings.unasked("awake, eyes open")
        for change in life.trace("relay"):
            index, on = change["index"], change["on"]
            if index >= len(NAMES):
                findings.require("blip", not on, "a relay with no appliance went on")
                continue
            what = f"{NAMES[index]} went {'on' if on else 'off'}"
            if index not in levels:
                lost = index == CALL and not on
                findings.require("call" if lost else "blip", on in self.levels[index], f"{what} at the start")
            elif (index, on) == command:
                command = None
            elif on != levels[index] and change["t"] not in decisions and (on or index not in PULSES):
                findings.require("switch" if change["t"] else "blip", False, what)
            levels[index] = on
        if (panels := life.trace("panel")) and self.levels[CALL] == {True}:
            findings.counts["restarts with a call pending"] += 1
            findings.require("call", panels[0]["ring"] == "call", "the bell is silent after the restart")
        for index in (FAN, CALL):  # the others are declared to start off
            self.levels[index] = {levels[index]} if index in levels else self.levels[index]
        if life.command and life.command[0] in (FAN, CALL) and (command or life.command_s > _STORING_S):
            findings.counts["commands cut short, which may go either way"] += 1
            self.levels[life.command[0]] = {True, False}
        findings.counts["restarts with the fan on"] += self.levels[FAN] == {True}

    def _judge_files(self, life, began):
        findings, audit = self._findings, self._audit
        profile = audit.profile()
        if life.calibrating and isinstance(profile, dict) and profile not in self.profiles:
            self.profiles.append(profile)  # the next start shows whether it is sound
        elif life.verdict() in ("good", "weak"):
            findings.require("stored", False, "the carer heard the verdict, but the profile was not stored")
        audit.stored(self.profiles, self.settings)
        self.profiles = [profile] if profile in self.profiles else self.profiles[:1]
        self.settings = [audit.settings()] if audit.settings() in self.settings else self.settings[:1]
        for path in self.state.rglob("*.part"):
            if path.stat().st_mtime >= began:
                kind = path.parent.name if path.parent != self.state else path.name.partition(".")[0]
                findings.counts[f"kills between a write and its rename: {kind}"] += 1
        audit.log(life.disk_full, disk_is_slow=True)  # as any disk is, at hundreds of times real time
        audit.recordings(just_killed=True)
        audit.size(_LOG_KB)


def kill(nursery, scratch, count, seed, disk=None):
    """Returns the findings. With a real `disk`, a tenth of the kills fall while it is full."""
    findings = Findings()
    on_full = count // 10 if isinstance(disk, RealDisk) else 0
    scanning, capped = max(count // 5, min(count // 2, 4)), count // 20 * 4
    with closing(Phone()) as phone:
        for name, kills, mix, set_up in (
            ("plain", count - on_full - scanning - capped, aims.LOOKING, {}),
            ("capped", capped, aims.LOOKING, {"electrodes": CAP, "phone": phone}),
            ("scanning", scanning, aims.SCANNING, {"electrodes": CAP, "phone": phone, "choose": "scan"}),
        ):
            seed += 1
            if kills:
                _run(Series(nursery, scratch, scratch / name, findings, seed, **set_up), mix, kills)
        if on_full:
            series = Series(nursery, scratch, disk.state, findings, seed + 1, phone=phone)
            series.kill(aims.phrase)
            _run(series, aims.ON_A_FULL_DISK, on_full - 1, disk)
    return findings


def _run(series, mix, count, disk=None):
    """The last is aimed at nothing, so that every aimed kill is followed by a start."""
    for number in range(count):
        if disk:
            disk.fill()
        series.kill(mix[number % len(mix)] if number < count - 1 else aims.any_moment, bool(disk))
