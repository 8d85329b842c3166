"""The entry point: gathers the commands and turns errors into one line and exit status 2."""

import importlib
import io
import os
import sys
from typing import Any

import typer

import gazebox

from .terminal import plain

BAD_INPUT = 2

# --help lists the commands as a newcomer meets them: without a box, then with one.
_COMMANDS = {
    "files": (
        "demo",
        "try_out",
        "inspect",
        "convert",
        "calibrate",
        "replay",
        "evaluate",
        "report",
        "import_board",
    ),
    "box": ("status", "monitor", "sites", "profile", "config", "logs", "record", "recordings"),
    "care": ("acknowledge", "ask", "practice", "contact", "rest", "electrodes_off", "restart", "test_alert"),
}

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for _group, _names in _COMMANDS.items():
    for _name in _names:
        app.add_typer(importlib.import_module(f"{__package__}.commands.{_group}.{_name}").app)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"gazebox {gazebox.__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: bool = typer.Option(False, "--version", callback=_show_version, help="Show the version."),
) -> None:
    """Try, calibrate and look after a gazebox. Start with `gazebox demo`."""


def main() -> None:
    # The matrices are small. On a busy computer, threads that wait for each other make them 30 times slower.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name may not fit the terminal's code page
    try:
        sys.exit(app(standalone_mode=False) or 0)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        message = _complaint(error)
        if message is None:
            raise
        print(message, file=sys.stderr)
        sys.exit(BAD_INPUT)


def _complaint(error: Any) -> str | None:
    """None for a bug."""
    if hasattr(error, "format_message"):  # a usage error, whose class Typer does not export
        if type(error).__name__ == "NoArgsIsHelpError":
            return str(error.format_message())
        command = error.ctx.command_path if getattr(error, "ctx", None) else "gazebox"
        return f"gazebox: {plain(error.format_message())} (see `{command} --help`)"

    from gazebox.core import GazeboxError  # late: it brings numpy, which --help does without

    return f"gazebox: {plain(error)}" if isinstance(error, GazeboxError) else None
