"""The files that a set of boards is kept in: a zip, or loose in a folder. Nothing is unpacked to disk."""

import os
import posixpath
import re
import stat
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO, cast
from urllib.parse import unquote

from gazebox.core import GazeboxError
from gazebox.formats.text import open_file

# Pictures make a real set large. They are not read, so the limits on what is read are much lower.
LARGEST_ZIP_BYTES, LARGEST_UNPACKED_BYTES, MOST_ENTRIES = 500_000_000, 1_000_000_000, 30_000
LARGEST_BOARD_BYTES, LARGEST_READ_BYTES, MOST_BOARDS = 40_000_000, 150_000_000, 3_000
MANIFEST, ENDINGS = "manifest.json", (".obf", ".json")
SMALLER = "export fewer boards, or smaller pictures"

_LARGEST_INDEX_BYTES = 200 * MOST_ENTRIES
_PIECE_BYTES = 1 << 20
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_ABSOLUTE = re.compile(r"/|[A-Za-z]:/")


class Unreadable(GazeboxError):
    """One file is damaged. The text completes "it …"."""


class Files:
    """Names have forward slashes, and are relative to the top of the zip or folder."""

    def __init__(self, path: Path, names: list[str]) -> None:
        self.path, self.names = path, names
        self._folded = {_folded(name): name for name in names}
        self._exact = set(names)
        self._read_bytes = 0

    def find(self, path: str, *folders: str) -> str | None:
        """The file that `path` names from one of these folders, in any letter case."""
        for spelling in dict.fromkeys((path, unquote(path))):
            for folder in folders:
                name = within(folder, spelling.replace("\\", "/").lstrip("/"))
                if name and (found := name if name in self._exact else self._folded.get(_folded(name))):
                    return found
        return None

    def read(self, name: str) -> bytes:
        """Counts what really comes out, since a zip's headers may say anything."""
        data = bytearray()
        for piece in self._pieces(name):
            data += piece
            self._read_bytes += len(piece)
            if len(data) > LARGEST_BOARD_BYTES:
                raise self.too_large(f"{name[:80]} is over {_mb(LARGEST_BOARD_BYTES)}")
            if self._read_bytes > LARGEST_READ_BYTES:
                raise self.too_large(f"its boards are over {_mb(LARGEST_READ_BYTES)} in all")
        return bytes(data)

    def too_large(self, why: str) -> GazeboxError:
        return _too_large(self.path, why)

    def _pieces(self, name: str) -> Iterator[bytes]:
        raise NotImplementedError


class Loose(Files):
    """A board, and those that lie beside it."""

    def __init__(self, path: Path) -> None:
        beside = []
        with suppress(OSError), os.scandir(path.parent) as entries:
            beside = [e.name for e in entries if _is_json(e.name) and e.is_file(follow_symlinks=False)]
        super().__init__(path, [*sorted(beside), path.name])

    def find(self, path: str, *folders: str) -> str | None:
        """An unpacked set's links still start at its top: boards/food.obf lies beside boards/home.obf."""
        folder, _, name = posixpath.normpath(path.replace("\\", "/")).rpartition("/")
        return super().find(name, "") if folder in ("", "boards", self.path.absolute().parent.name) else None

    def _pieces(self, name: str) -> Iterator[bytes]:
        try:
            with (self.path.parent / name).open("rb") as file:
                yield from iter(lambda: file.read(_PIECE_BYTES), b"")
        except OSError as error:
            raise Unreadable(f"cannot be read ({error.strerror})") from None


class Zipped(Files):
    def __init__(self, path: Path, file: BinaryIO) -> None:
        if os.fstat(file.fileno()).st_size > LARGEST_ZIP_BYTES:
            raise _too_large(path, f"it is over {_mb(LARGEST_ZIP_BYTES)}")
        try:
            self._zip = zipfile.ZipFile(cast(BinaryIO, _ShortReads(path, file)))
        except _ZIP_FAULTS:
            raise GazeboxError(f"{path} is a damaged or incomplete zip; export or copy it again") from None
        entries = self._zip.infolist()
        if len(entries) > MOST_ENTRIES:
            raise _too_many_entries(path)
        if sum(entry.file_size for entry in entries) > LARGEST_UNPACKED_BYTES:
            raise _too_large(path, f"it unpacks to over {_mb(LARGEST_UNPACKED_BYTES)}")
        named = ((_checked_name(path, entry), entry) for entry in entries)
        self._entries = {name: entry for name, entry in named if _is_json(name) and not entry.is_dir()}
        if len(self._entries) > MOST_BOARDS + 1:
            raise _too_large(path, f"it has over {MOST_BOARDS:,} boards")
        super().__init__(path, list(self._entries))

    def refuse_if_outside(self, path: str, folder: str, may_be_absolute: bool = False) -> None:
        """Some programs write /boards/1.obf for a file in the zip, and such a path for every picture."""
        path = path.replace("\\", "/")
        if _ABSOLUTE.match(path) and not may_be_absolute and not self.find(path, folder, ""):
            raise _outside(self.path, path)
        if within(folder, path.lstrip("/")) is None:
            raise _outside(self.path, path)

    def _pieces(self, name: str) -> Iterator[bytes]:
        entry = self._entries[name]
        # zipfile unpacks the other methods without any bound.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise GazeboxError(f"{self.path} is packed by an unusual method; export it again, as a plain zip")
        try:
            with self._zip.open(entry) as file:
                yield from iter(lambda: file.read(_PIECE_BYTES), b"")
        except _ZIP_FAULTS:
            raise GazeboxError(
                f"{self.path} is damaged: {name[:80]} is not what the zip says it is; export or copy it again"
            ) from None


class _ShortReads:
    """zipfile takes a zip's index in one read, and then lists every entry, whatever count the zip claims."""

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self._path, self._file = path, file

    def read(self, count: int = -1) -> bytes:
        if count > _LARGEST_INDEX_BYTES:
            raise _too_many_entries(self._path)
        return self._file.read(count)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._file, name)


@contextmanager
def open_files(path: Path) -> Iterator[Files]:
    """The content tells a zip from a single board, as either is found under the other's name."""
    with open_file(path, "board") as file:
        zipped = file.read(2) == b"PK"
        file.seek(0)
        yield Zipped(path, file) if zipped else Loose(path)


def within(folder: str, path: str) -> str | None:
    """None if the path climbs out at the top."""
    name = posixpath.normpath(posixpath.join(folder, path))
    return None if name.partition("/")[0] == ".." else name


def _checked_name(path: Path, entry: zipfile.ZipInfo) -> str:
    name = entry.orig_filename.replace("\\", "/")
    with suppress(UnicodeError):  # macOS writes UTF-8 without saying so
        name = name if entry.flag_bits & 0x800 else name.encode("cp437").decode()
    inside = within("", name)
    if inside is None or _ABSOLUTE.match(name) or stat.S_ISLNK(entry.external_attr >> 16):
        raise _outside(path, name)
    if entry.flag_bits & 1:
        raise GazeboxError(f"{path} is encrypted; export it again without a password")
    return inside


def _is_json(name: str) -> bool:
    litter = "__MACOSX" in name.split("/") or posixpath.basename(name).startswith("._")
    return name.lower().endswith(ENDINGS) and not litter


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _mb(count: int) -> str:
    return f"{count // 1_000_000:,} MB"


def _too_large(path: Path, why: str) -> GazeboxError:
    return GazeboxError(f"{path} is too large: {why}; {SMALLER}")


def _too_many_entries(path: Path) -> GazeboxError:
    return _too_large(path, f"it lists too many files (the limit is {MOST_ENTRIES:,})")


def _outside(path: Path, name: str) -> GazeboxError:
    return GazeboxError(
        f"{path} names a path outside itself ({name[:80]!r}), so it is refused; export the boards again"
    )
