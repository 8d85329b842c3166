"""Text files as editors and spreadsheets really save them: any byte-order mark, line ending or code page."""

import codecs
import io
import logging
import os
import stat
from pathlib import Path
from typing import BinaryIO

from ..core import GazeboxError

LEGACY_WARNING = "is not UTF-8 and was read as Windows-1252; if letters look wrong, save it as UTF-8"

_MARKS = (  # UTF-32's little-endian mark starts with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\v\f\r\x1a\x1b"))
_SNIFFED_BYTES = 4096


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


_LEGACY = "gazebox.windows-1252"
codecs.register_error(_LEGACY, _as_windows_1252)


def open_file(path: str | Path, what: str, error: type[GazeboxError] = GazeboxError) -> BinaryIO:
    """Open an ordinary file that has something in it, or say why not. `what` is a noun: "profile"."""
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            raise error(f"the {what} {path} is a folder; name a file in it")
        if not stat.S_ISREG(status.st_mode):  # opening a pipe could wait for ever
            raise error(f"the {what} {path} is a pipe or a device; save it as a file first")
        if not status.st_size:
            raise error(f"the {what} {path} is empty; save or copy it again")
        return open(path, "rb")
    except (FileNotFoundError, NotADirectoryError):
        raise error(f"the {what} {path} does not exist; check the name and the folder") from None
    except OSError as failure:
        raise error(f"the {what} {path} cannot be read ({failure.strerror}); check the file") from None


def encoding_of(head: bytes) -> str | None:
    """The encoding of a file that starts with these bytes, or None if it is not text."""
    head = head[:_SNIFFED_BYTES]
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    for encoding, low, high in (("utf-16-le", head[::2], head[1::2]), ("utf-16-be", head[1::2], head[::2])):
        if high.count(0) > 0.8 * len(high) and _is_printable(low):
            return encoding
    body = head.rstrip(b"\0")  # a power cut can leave zeros at the end
    return "utf-8-sig" if body and _is_printable(body) else None


def _is_printable(data: bytes) -> bool:
    return len(data.translate(None, _CONTROLS)) >= 0.95 * len(data)


def decode(data: bytes) -> str:
    """UTF-8, with any other byte read as Windows-1252."""
    return data.decode("utf-8", _LEGACY)


def is_legacy(data: bytes, encoding: str) -> bool:
    """Do these whole lines need a code page? The file does not say which, so the user should be told."""
    return encoding == "utf-8-sig" and decode(data) != data.decode("utf-8", "replace")


def _is_mostly_utf8(data: bytes) -> bool:
    """As when a few bytes are damaged, or the file was cut inside a letter."""
    text = data.decode("utf-8", "replace")
    return 2 * text.count("\ufffd") < len(text) - len(text.encode("ascii", "ignore"))


def as_text(file: BinaryIO, encoding: str) -> io.TextIOWrapper:
    """A stream of text whose lines all end in a line feed."""
    return io.TextIOWrapper(file, encoding, _LEGACY if encoding == "utf-8-sig" else "replace")


def whole_text(data: bytes, encoding: str) -> str:
    """Without the marks that editors put at either end."""
    return as_text(io.BytesIO(data), encoding).read().lstrip("\ufeff").rstrip("\x1a")


def read_text(
    path: str | Path,
    what: str,
    limit_bytes: int,
    error: type[GazeboxError] = GazeboxError,
    code_page: str | None = None,
) -> str:
    """A caller who knows the text's language gives its `code_page`, for a file that is not Unicode."""
    with open_file(path, what, error) as file:
        try:
            data = file.read(limit_bytes + 1)
        except OSError as failure:
            raise error(f"the {what} {path} cannot be read ({failure.strerror}); check the disk") from None
    if len(data) > limit_bytes:
        raise error(f"the {what} {path} is too large (over {limit_bytes:,} bytes); is it the right file?")
    encoding = encoding_of(data)
    if encoding is None:
        raise error(f"the {what} {path} is not a text file; check the name, or save it as plain text")
    if code_page and is_legacy(data, encoding) and not _is_mostly_utf8(data):
        encoding = code_page
    text = whole_text(data, encoding)
    if not text.strip():
        raise error(f"the {what} {path} is empty; save or copy it again")
    if is_legacy(data, encoding):
        logging.getLogger(__name__).warning("the %s %s %s", what, path, LEGACY_WARNING)
    return text
