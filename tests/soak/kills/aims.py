"""Each sets a daemon to work, and returns at the moment to kill it."""

import contextlib
import copy
import itertools
import json
import os
import threading
import time

from gazebox.core import GazeboxError
from gazebox_host.link import profiles
from gazebox_host.link.transport.errors import Refused

from ..room import CALL, FAN, LAMP, LAMPS, NAMES, RADIO, TV

_PATIENCE_S = 120
_TRY_S = 1  # of real time, between the patient's tries


def _await(moment):
    """Polls fast enough to land between a file's write and its rename."""
    deadline = time.monotonic() + _PATIENCE_S
    while not moment():
        assert time.monotonic() < deadline, "the moment never came"
        time.sleep(0.0003)


def _await_change(look):
    before = look()
    _await(lambda: look() != before)


def _stamps(*paths):
    def stamp(path):
        with contextlib.suppress(FileNotFoundError):
            return os.stat(path).st_mtime_ns

    return lambda: [stamp(path) for path in paths]


def in_background(life, work):
    def until_killed():
        with contextlib.suppress(GazeboxError, ConnectionError):
            work()

    life.worker = threading.Thread(target=until_killed)
    life.worker.start()


def any_moment(life, chance):
    time.sleep(chance.uniform(0, 0.3))


def start(life, chance):
    """The daemon has only just been launched."""
    _await(life.trace)
    time.sleep(chance.uniform(0, 0.02))


def calibration(life, chance):
    life.host.ask("calibrate")
    life.calibrating, tones = True, len(life.trace("tone")) + chance.randrange(20)
    _await(lambda: life.trace("tone")[tones:] or life.verdict())
    time.sleep(chance.uniform(0, 0.015))


def verdict(life, chance):
    life.host.ask("calibrate")
    life.calibrating = True
    life.wait_until(lambda: any(tone["name"] == "rest" for tone in life.trace("tone")))
    writing = _stamps(life.state / "profile.json.part", life.state / "profile.json")
    before, early = writing(), chance.random() < 0.5
    _await(lambda: (early and writing() != before) or life.verdict())


def _change_again_and_again(life, chance, name, allowed, change):
    """`allowed` holds what was last accepted, and what is on its way."""
    sent = []

    def work():
        while True:
            allowed.append(new := copy.deepcopy(allowed[-1]))
            sent.append(new)
            try:
                change(new)
            except Refused:
                allowed.pop()
            else:
                del allowed[:-1]

    rounds, delay_s = chance.randint(1, 3), chance.uniform(0, 0.03)
    at_the_write = chance.random() < 0.6 and not life.disk_full
    in_background(life, work)
    _await(lambda: len(sent) >= rounds)
    if at_the_write:
        _await_change(_stamps(life.state / f"{name}.part", life.state / name))
    else:
        time.sleep(delay_s)


def upload(life, chance):
    marks = itertools.count(chance.randrange(10**6))

    def change(profile):
        profile["report"]["mark"] = next(marks)
        profiles.upload(life.host, json.dumps(profile).encode())

    _change_again_and_again(life, chance, "profile.json", life.expected.profiles, change)


def setting(life, chance):
    def change(settings):
        settings["log"]["summary_s"] = 10 + (settings["log"]["summary_s"] + 1) % 4
        life.host.ask("set", key="log.summary_s", value=settings["log"]["summary_s"])

    _change_again_and_again(life, chance, "settings.toml", life.expected.settings, change)


def rotation(life, chance):
    _await_change(lambda: os.listdir(life.state / "log"))


def _command(life, chance, index, on, send):
    """Killed as the memory is being written, or as soon as the relay has moved."""
    life.command, moves = (index, on), len(life.trace("relay"))
    writing = _stamps(life.state / "values/memory.json.part", life.state / "values/memory.json")
    before, early, began = writing(), chance.random() < 0.4, time.monotonic()
    in_background(life, send)
    _await(lambda: (early and writing() != before) or len(life.trace("relay")) > moves)
    life.command_s = time.monotonic() - began


def switch(life, chance):
    index = chance.choice((FAN, FAN, FAN, LAMP, TV, RADIO))
    on = index != FAN or not life.relays()[FAN]
    _command(life, chance, index, on, lambda: life.page.send("operate", name=NAMES[index], on=on))


def call(life, chance):
    if life.relays()[CALL]:
        _command(life, chance, CALL, False, lambda: life.page.send("acknowledge"))
    else:
        _command(life, chance, CALL, True, lambda: life.page.send("operate", name="call", on=True))


def phrase(life, chance):
    """The patient chooses an urgent one. Killed as the message is being written, or at its tone."""
    life.speaking, life.command = True, None if life.relays()[CALL] else (CALL, True)
    path = life.state / "values/speller-messages.json"
    writing = _stamps(f"{path}.part", path)
    before, early, began = writing(), chance.random() < 0.4, time.monotonic()

    def keep_trying():
        while True:
            life.page.send("gaze", menu="home", index=len(LAMPS))
            life.page.send("switch", down=True)
            life.page.send("switch", down=False)
            if life.killed.wait(_TRY_S):
                return

    in_background(life, keep_trying)
    _await(lambda: (early and writing() != before) or life.decisions())
    life.command_s = time.monotonic() - began


def rest(life, chance):
    life.host.ask("rest", on=True)
    time.sleep(chance.uniform(0, 0.05))


ON_THE_PAGE = (switch, call, phrase)
# Each is taken in turn. The shortest run has the first six of one, and the first three of the next.
LOOKING = (switch, verdict, upload, rotation, setting, start, call, calibration, phrase, upload, rest)
LOOKING += (rotation, calibration, call, verdict, switch, setting, phrase, any_moment)
SCANNING = (phrase, rest, calibration, call, upload, phrase, start, switch, call, setting, rotation)
ON_A_FULL_DISK = (call, upload, switch, setting, start)
