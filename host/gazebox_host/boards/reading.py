"""Reads a set of boards, finds the first, and joins each link to its board. No address is ever fetched."""

import json
import posixpath
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gazebox.core import GazeboxError
from gazebox.core.common.compat import Json
from gazebox.formats.text import LEGACY_WARNING, encoding_of, is_legacy, whole_text

from ._board import Board, Link, board_of, id_of, is_board, tables_in
from ._files import MANIFEST, MOST_BOARDS, Files, Unreadable, Zipped, open_files

MOST_VALUES, MOST_BUTTONS = 4_000_000, 100_000

_FIRST_NAMES = ("root", "home", "index", "main", "toppage", "top page")
_EXPORT = "export the boards in Open Board Format, as .obf or .obz"


@dataclass
class BoardSet:
    """`damaged` names each file that could not be read, with the reason."""

    first: Board
    boards: list[Board]
    damaged: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def read_boards(path: Path, language: str = "", first: str | None = None) -> BoardSet:
    """`first` is a board's name or id, to start from in place of the set's own first board."""
    with open_files(path) as files:
        reader = _Reader(files, language)
        start = reader.read_zip(files, bool(first)) if isinstance(files, Zipped) else reader.read_loose()
    boards = list(reader.boards.values())
    return BoardSet(_named(boards, first, path) if first else start, boards, reader.damaged, reader.warnings)


class _Reader:
    def __init__(self, files: Files, language: str) -> None:
        self._files, self._language = files, language
        self._top = ""  # where the manifest lies
        self._values = self._buttons = 0
        self.boards: dict[str, Board] = {}
        self.damaged: dict[str, str] = {}
        self.warnings: list[str] = []

    def read_loose(self) -> Board:
        path = self._files.path
        first = self._read(path.name)
        if first is None:
            raise GazeboxError(f"{path} {self.damaged[path.name]}; {_EXPORT}")
        waiting = [first]
        for board in waiting:
            for button in board.buttons:
                link = button.link
                name = link and self._files.find(link.path or f"{link.id}.obf", "")
                if name and name not in self.boards and name not in self.damaged:
                    waiting += filter(None, [self._read(name)])
            if len(waiting) > MOST_BOARDS:
                raise self._files.too_large(f"it leads to over {MOST_BOARDS:,} boards")
        self._join({})
        return first

    def read_zip(self, files: Zipped, first_is_given: bool) -> Board:
        manifest = self._manifest(files)
        listed = _paths(manifest, "boards")
        by_id = {key: name for key, path in listed.items() if (name := files.find(path, self._top, ""))}
        for name in dict.fromkeys([*by_id.values(), *files.names]):
            if not _is_manifest(name) and not self._read(name) and not name.lower().endswith(".obf"):
                del self.damaged[name]  # some other JSON
        root = id_of(manifest.get("root"))
        name = (files.find(root, self._top, "") or by_id.get(root)) if root else None
        if name in self.damaged and not first_is_given:
            raise GazeboxError(f"the first board in {files.path}, {name}, {self.damaged[name]}; {_EXPORT}")
        if not self.boards:
            raise GazeboxError(f"{files.path} holds no board that can be read; {_EXPORT}")
        self._join(by_id)
        boards = list(self.boards.values())
        first = self.boards.get(name or "") or next((b for b in boards if root and b.id == root), None)
        if first is None:
            first = _likeliest_first(boards)
            if len(boards) > 1 and not first_is_given:
                self.warnings.append(
                    f'the file does not say which board is first, so "{first.name}" is; --first names another'
                )
        return first

    def _manifest(self, files: Zipped) -> Json:
        name = min(filter(_is_manifest, files.names), key=len, default=None)
        if name is None:
            self._top = posixpath.commonpath(list(map(posixpath.dirname, files.names)) or [""])
            return {}
        self._top = posixpath.dirname(name)
        try:
            manifest = self._json(name)
        except Unreadable as error:
            self.damaged[name] = str(error)
            return {}
        manifest = manifest if isinstance(manifest, dict) else {}
        for path in (id_of(manifest.get("root")), *_paths(manifest, "boards").values()):
            files.refuse_if_outside(path, self._top)
        for path in (*_paths(manifest, "images").values(), *_paths(manifest, "sounds").values()):
            files.refuse_if_outside(path, self._top, may_be_absolute=True)
        return manifest

    def _read(self, name: str) -> Board | None:
        try:
            table = self._json(name)
            if not is_board(table):
                raise Unreadable("is not a board, as it has no list of buttons")
        except Unreadable as error:
            self.damaged[name] = str(error)
            return None
        self._buttons += len(table["buttons"])
        if self._buttons > MOST_BUTTONS:
            raise self._files.too_large(f"it has over {MOST_BUTTONS:,} buttons")
        self.boards[name] = board = board_of(table, name, self._language)
        if isinstance(self._files, Zipped):
            folder = posixpath.dirname(name)
            for entry in tables_in(table.get("images")) + tables_in(table.get("sounds")):
                self._files.refuse_if_outside(id_of(entry.get("path")), folder, may_be_absolute=True)
            for button in board.buttons:
                if button.link and not self._file_at(button.link.path, board):
                    self._files.refuse_if_outside(button.link.path, folder)
        return board

    def _json(self, name: str) -> Any:
        data = self._files.read(name)
        # Counted first, as a few megabytes of brackets parse into gigabytes.
        self._values += sum(map(data.count, (b",", b"[", b"{")))
        if self._values > MOST_VALUES:
            raise self._files.too_large(f"it has over {MOST_VALUES:,} values")
        encoding = encoding_of(data)
        if encoding is None:
            raise Unreadable("is not text" if data else "is empty")
        if is_legacy(data, encoding):
            self.warnings.append(f"{name} {LEGACY_WARNING}")
        try:
            return json.loads(whole_text(data, encoding).rstrip("\0"), strict=False)
        except json.JSONDecodeError as error:
            raise Unreadable(f"is not whole JSON (at line {error.lineno})") from None
        except (ValueError, RecursionError):
            raise Unreadable("is nested too deep, or holds an endless number") from None

    def _file_at(self, path: str, board: Board) -> str | None:
        """Paths should start at the top. Some start at the board that gives them."""
        here = posixpath.dirname(board.file)
        return self._files.find(path, self._top, here, posixpath.dirname(self._top), "") if path else None

    def _join(self, files_by_id: dict[str, str]) -> None:
        boards = list(reversed(self.boards.values()))  # so that the earlier of two twins wins
        ids = {board.id: board for board in boards if board.id}
        ids |= {key: self.boards[name] for key, name in files_by_id.items() if name in self.boards}
        urls = {url: board for board in boards for url in board.urls}
        counts = Counter(board.name.casefold() for board in boards)
        names = {board.name.casefold(): board for board in boards if counts[board.name.casefold()] == 1}

        def opened_by(link: Link, board: Board) -> Board | None:
            if name := self._file_at(link.path, board):
                return self.boards.get(name)
            found = [ids.get(link.id), *map(urls.get, link.urls)]
            if not (link.path or link.id):  # else it is a missing board that shares a name with this one
                found.append(names.get(link.name.casefold()))
            return next(filter(None, found), None)

        for board in boards:
            for button in board.buttons:
                button.opens = opened_by(button.link, board) if button.link else None


def _is_manifest(name: str) -> bool:
    return posixpath.basename(name).lower() == MANIFEST


def _paths(manifest: Json, kind: str) -> dict[str, str]:
    paths = manifest.get("paths")
    listed = paths.get(kind) if isinstance(paths, dict) else None
    return {key: id_of(path) for key, path in listed.items()} if isinstance(listed, dict) else {}


def _likeliest_first(boards: list[Board]) -> Board:
    """One that is named so; else one that leads on though none leads to it; else the best connected."""
    links = {board: {b.opens for b in board.buttons if b.opens} - {board} for board in boards}
    inward = Counter(other for others in links.values() for other in others)

    def likelihood(board: Board) -> tuple[bool, bool, int]:
        named = any(word.casefold() in _FIRST_NAMES for word in (board.id, board.name, Path(board.file).stem))
        return named, bool(links[board]) and not inward[board], len(links[board]) + inward[board]

    return max(boards, key=likelihood)


def _named(boards: list[Board], wanted: str, path: Path) -> Board:
    found = [board for board in boards if board.id == wanted]
    found = found or [board for board in boards if board.name.casefold() == wanted.strip().casefold()]
    if len(found) > 1:
        ids = ", ".join(board.id[:40] for board in found[:10])
        raise GazeboxError(f"several boards in {path} are named {wanted!r}; give --first an id: {ids}")
    if not found:
        names = ", ".join(board.name[:40] for board in boards[:20]) + (", …" if len(boards) > 20 else "")
        raise GazeboxError(f"{path} has no board named {wanted!r}; give --first one of {names}")
    return found[0]
