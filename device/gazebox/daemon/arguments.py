"""The gazeboxd command line."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from .. import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"gazeboxd: {message}; see gazeboxd --help\n")


def _between(kind: Callable[[str], float], low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= kind(text) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not from {low} to {high}")
        return kind(text)

    return number


def _labels(text: str) -> list[str]:
    labels = [label.strip() for label in text.split(",")]
    plain = all(label.isascii() and label.isalnum() and len(label) <= 12 for label in labels)
    if not plain or not len({label.lower() for label in labels}) == len(labels) <= 16:
        raise argparse.ArgumentTypeError(f"{text!r} is not up to 16 different labels, as in Oz,POz,PO7")
    return labels


def parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="gazeboxd", description="Run the box, on a Raspberry Pi or simulated.")
    add = parser.add_argument
    add("--version", action="version", version=f"gazeboxd {__version__}")
    add("--state", metavar="DIR", required=True, help="folder of the settings, profile, log and recordings")
    add("--serial", metavar="PATH", help="serve the gazebox command here; a simulation makes this port")
    add("--http", metavar="PORT", type=_between(int, 0, 65535), help="serve the bedside page on this port")
    add = parser.add_argument_group("simulation").add_argument
    add("--simulate", action="store_true", help="use a simulated board and patient")
    add(
        "--speed",
        metavar="N",
        type=_between(float, 0.1, 100_000),
        help="simulate at this many times real time (default 1)",
    )
    add("--responder", metavar="KIND", help="the simulated patient: strong, typical (default) or weak")
    add("--seed", metavar="N", type=_between(int, 0, 2**32), help="another number gives another patient")
    add("--electrodes", metavar="LIST", type=_labels, help="simulate several, as in Oz,POz,PO7")
    add("--trace", metavar="FILE", help="append every command to a lamp, relay or buzzer, as JSON Lines")
    add = parser.add_argument_group("do one thing and exit").add_mutually_exclusive_group().add_argument
    for task, text in (
        ("check", "check the settings and the profile"),
        ("acknowledge-flicker", "show the warning about seizures, and allow the lamps to flicker"),
        ("test-alerts", "send a test to each phone in the settings"),
        ("self-test", "walk a builder through the ADC, lamps, relays and button"),
        ("safe-state", "darken the lamps, release the relays and raise the fault output"),
    ):
        add(f"--{task}", dest="task", action="store_const", const=task, help=text)
    return parser


def parse(words: Sequence[str] | None) -> argparse.Namespace:
    reader = parser()
    arguments = reader.parse_args(words)
    if not arguments.state:
        reader.error("--state is empty")
    arguments.state = Path(arguments.state).absolute()
    for name in ("speed", "responder", "seed", "electrodes", "trace"):
        if getattr(arguments, name) is not None and not arguments.simulate:
            reader.error(f"--{name} needs --simulate")
    if arguments.simulate and arguments.task in ("self-test", "safe-state"):
        reader.error(f"--{arguments.task} is for a real board, so leave out --simulate")
    return arguments
