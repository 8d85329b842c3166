"""Builds what a Pico runs into a folder that mirrors its flash: python -m pico.bundling.bundle FOLDER.

All that every box needs is linked into the one module `gazebox`. Each detector and gate, scanning, rest and
the trial of sites stay modules of their own, where the core looks for them, so only those in use are loaded.
Functions that seldom run, and the wording of messages, stay on the flash until they are needed.

Bytecode that is copied to the file system is loaded into the heap. From a ROMFS partition it runs in place.
"""

import ast
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import mpy_cross

from gazebox.core import choosing, waking

from . import _seldom
from ._names import reuse_names
from ._slots import share_field_names
from ._texts import Texts
from .linker import Program, defined, pruned, used

DEVICE = Path(__file__).parents[2]

_SHARED = "gazebox"
_START = "pico._running"
_FROM_FLASH = "pico._from_flash"
_ON_DEMAND = {
    "gazebox.core.choosing.scanning.scan": "Scan",
    "gazebox.core.calibration.eyes_only": "EyesGuide",
    "gazebox.core.calibration.sites": "Series",
    "gazebox.core.choosing.question": "Question",
    "gazebox.core.control.leading.practice": "Practice",
    "gazebox.core.control.leading.asking": "Asking",
    "gazebox.core.control.leading.answer_scan": "AnswerScan",
    "gazebox.core.resting.quiet": "QuietHours",
    "gazebox.core.resting.rest": "Rest",
    "gazebox.core.waking.tally": "Tally",
    "gazebox.station.running.history": "History",
    "gazebox.station.sensing.senses": "Senses",
    "pico._sensors": "PicoSensors",
}
_UNLINKED = ("_firmware", "_pins", "usb")  # these raise the alarm if the rest cannot be loaded
_NO_LINE_NUMBERS = "-O3"  # they would stay in the heap


def linked() -> tuple[dict[str, str], bytes]:
    """The text of each module on the Pico, by its path under /lib, and the file of messages."""
    program = Program(DEVICE, reserved=["core", "function"])
    entries = {_START: "Running"}
    shared = program.closure(_FROM_FLASH) + program.closure(_START)
    families = []
    for package, table in ((choosing, choosing.DETECTORS), (waking, waking.GATES)):
        paths = dict(f"{package.__name__}.{path}".rsplit(".", 1) for path in table.values())
        families.append([module for entry in paths for module in program.closure(entry)])
        entries |= paths
    entries |= _ON_DEMAND
    everything = dict.fromkeys(shared + [module for entry in entries for module in program.closure(entry)])
    listed = [(module, path) for module, paths in _seldom.SELDOM.items() for path in paths]
    seldom = [_seldom.find(program, module, path) for module, path in listed]
    share_field_names([statement for module in everything for statement in program.bodies[module]])
    texts = Texts()
    for module in everything:
        for statement in program.bodies[module] if module != _FROM_FLASH else ():
            texts.visit(statement)
    nodes = [node for module in everything for each in program.bodies[module] for node in ast.walk(each)]
    keywords = {node.arg for node in nodes if isinstance(node, ast.keyword)}
    functions = [_seldom.hollow_out(function, number, keywords) for number, function in enumerate(seldom)]
    shared = list(dict.fromkeys(shared + [module for module in families[0] if module in families[1]]))
    common = [statement for module in shared for statement in program.bodies[module]]
    offered = _all_defined(common)

    parts = {}
    late: dict[int, list[ast.stmt]] = {number: [function] for number, function in enumerate(functions)}
    for entry, name in entries.items():
        modules = [module for module in program.closure(entry) if module not in shared]
        own = [each for module in modules for each in program.bodies[module]]
        own = [each for each in own if not offered.intersection(defined(each))]
        export = ast.parse(f"{name} = {program.linked_name(entry, name)}").body
        numbers = [number for number, (module, _) in enumerate(listed) if module in modules]
        own, helpers = _apart(own + export, {name}, [functions[number] for number in numbers])
        parts[entry.replace(".", "/")] = own
        for number in numbers:
            body = pruned(helpers + late[number], {"function"})
            late[number] = _importing(entry, own, body)
    wanted = set[str]().union(*map(used, parts.values()))
    common, helpers = _apart(common, wanted, [each for body in late.values() for each in body])
    folders = ast.literal_eval(program.expression((_FROM_FLASH, "FOLDERS"), ast.Load()))
    for number, body in late.items():
        parts[f"{_SHARED}/{number % folders}/f{number}"] = pruned(helpers + body, {"function"})

    trees = {f"{_SHARED}/__init__": ast.parse(_text(common))}
    for path, own in parts.items():
        trees[path] = ast.parse(_text(_importing(_SHARED, common, own)))
    reuse_names(list(trees.values()))
    sources = {path: _text(tree.body) for path, tree in trees.items()}
    for name in _UNLINKED:
        sources[f"pico/{name}"] = (DEVICE / f"pico/{name}.py").read_text(encoding="utf-8")
    return sources, texts.data


def build(folder: Path) -> None:
    shutil.rmtree(folder / "lib", ignore_errors=True)
    sources, texts = linked()
    for name, text in sources.items():
        target = folder / f"lib/{name}.mpy"
        target.parent.mkdir(parents=True, exist_ok=True)
        shown = "function" if target.parent.name.isdigit() else target.stem  # each name costs heap
        options = [
            "-march=armv6m",
            _NO_LINE_NUMBERS,
            "-s",
            shown,
            "-o",
            str(target),
        ]
        subprocess.run([mpy_cross.mpy_cross, *options, "-"], input=text.encode(), check=True)
    (folder / f"lib/{_SHARED}/texts").write_bytes(texts)
    shutil.copy(DEVICE / "pico/main.py", folder)


def _apart(
    statements: list[ast.stmt], wanted: set[str], late: Sequence[ast.stmt]
) -> tuple[list[ast.stmt], list[ast.stmt]]:
    """What must stay in the heap, and the helpers that can be loaded along with the `late` code."""
    helpers = [each for each in statements if _seldom.can_go_along(each)]
    staying = (used(pruned(helpers, used(late))) | used(late)) - _all_defined(helpers)
    statements = pruned(statements, wanted | staying)
    resident = _all_defined(statements)
    return statements, [each for each in helpers if not resident.intersection(defined(each))]


def _importing(module: str, offered: list[ast.stmt], body: list[ast.stmt]) -> list[ast.stmt]:
    borrowed = ", ".join(sorted(used(body) & _all_defined(offered)))
    return ast.parse(borrowed and f"from {module} import {borrowed}").body + body


def _all_defined(statements: list[ast.stmt]) -> set[str]:
    return {name for statement in statements for name in defined(statement)}


def _text(statements: list[ast.stmt]) -> str:
    return ast.unparse(ast.Module(statements, [])) + "\n"


if __name__ == "__main__":
    bundle = Path(sys.argv[1])
    build(bundle)
    sizes = [path.stat().st_size for path in bundle.rglob("*") if path.is_file()]
    print(f"{bundle}: {len(sizes)} files, {sum(sizes) / 1000:.0f} kB")
