"""The reference of commands, from the same declarations as their --help."""

import argparse
from collections import Counter
from collections.abc import Iterator
from typing import Any

import typer

from gazebox.daemon.arguments import parser
from gazebox_host.cli import app

_HEAD = """# Commands

<!-- `make docs` writes this page from the commands' own help. -->

Exit status 0 is success, and 2 is bad input, with one line that says why. `--help` gives the defaults.
"""


def page() -> str:
    commands = list(_commands(typer.main.get_command(app), "gazebox"))
    uses = Counter(_option(option) for _, command in commands for option in _options(command))
    shared = {flag: text for (flag, text), count in uses.items() if count > 1 and flag != "--json"}
    lines = [_HEAD, "## gazebox", ""]
    for name, command in commands:
        arguments = [_argument(each) for each in command.params if each.param_type_name == "argument"]
        options = [_option(option) for option in _options(command)]
        usage = " ".join([name, *arguments])
        own = [(flag, text) for flag, text in options if flag != "--json" and shared.get(flag) != text]
        others = [f"`{flag.split()[0]}`" for flag, text in options if (flag, text) not in own]
        also = f" Shared options: {', '.join(others)}." if others else ""
        lines += [f"**`{usage}`**: {_text(command.help)}{also}", "", *_listed(own)]
    lines += ["## Shared options", "", *_listed([("--json", "Print JSON."), *shared.items()])]
    daemon = parser()
    options = [_daemon_option(action) for action in daemon._actions if action.dest not in ("help", "version")]
    return "\n".join([*lines, "## gazeboxd", "", str(daemon.description), "", *_listed(options)])


def _commands(command: Any, name: str) -> Iterator[tuple[str, Any]]:
    if not hasattr(command, "commands"):
        yield name, command
    for word, inner in getattr(command, "commands", {}).items():
        yield from _commands(inner, f"{name} {word}")


def _options(command: Any) -> list[Any]:
    return [each for each in command.params if each.param_type_name == "option" and not each.hidden]


def _argument(argument: Any) -> str:
    name = str(argument.metavar or argument.name.upper())
    return name if argument.required or "[" in name else f"[{name}]"


def _option(option: Any) -> tuple[str, str]:
    return f"{option.opts[0]} {option.metavar or ''}".strip(), _text(option.help)


def _daemon_option(action: argparse.Action) -> tuple[str, str]:
    text = _text(str(action.help))
    return f"{action.option_strings[0]} {action.metavar or ''}".strip(), f"{text[0].upper()}{text[1:]}."


def _text(text: str) -> str:
    return " ".join(text.split()).replace("<", "&lt;")


def _listed(options: list[tuple[str, str]]) -> list[str]:
    return [*(f"- `{flag}`: {text}" for flag, text in options), ""] if options else []
