"""Small communication boards, written as Open Board Format has them."""

import json
import zipfile

from support.needs import ROOT

EXAMPLE = ROOT / "examples/board/bedside.obf"


def board(name, *buttons, **fields):
    """A button is a label, or a table. Unless `grid` is given, they stand in one row."""
    tables = [{"label": button} if isinstance(button, str) else button for button in buttons]
    tables = [{"id": str(number)} | table for number, table in enumerate(tables, 1)]
    grid = {"rows": 1, "columns": len(tables), "order": [[table["id"] for table in tables]]}
    return {
        "format": "open-board-0.1",
        "id": name.lower(),
        "name": name,
        "buttons": tables,
        "grid": grid,
    } | fields


def link(name, /, **how):
    return {"label": name, "load_board": how or {"path": f"boards/{name.lower()}.obf"}}


def entries(*boards):
    """The files of a set, whose first board is its root."""
    paths = {each["id"]: f"boards/{each['id']}.obf" for each in boards}
    manifest = {"format": "open-board-0.1", "root": paths[boards[0]["id"]], "paths": {"boards": paths}}
    return {"manifest.json": manifest} | {paths[each["id"]]: each for each in boards}


def zipped(path, files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content if isinstance(content, bytes) else json.dumps(content))
    return path


def obz(folder, *boards):
    return zipped(folder / "set.obz", entries(*boards))


def obf(folder, table):
    path = folder / f"{table['id']}.obf"
    path.write_text(json.dumps(table))
    return path
