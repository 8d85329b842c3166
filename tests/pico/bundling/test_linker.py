import ast

import pytest

from pico.bundling._names import reuse_names
from pico.bundling._slots import share_field_names
from pico.bundling._texts import Texts
from pico.bundling.linker import LinkError, Program, pruned

LEFT = """
import math
_SIZE = 2
_ALL = [1]
def size(): return _SIZE + _ALL[0] + math.floor(0.5)
def idle(): pass
"""
RIGHT = """
_SIZE, WORD = 10, "w"
_ALL = [20]
def max(): return _ALL[0]
def size(_SIZE): return _SIZE + max()
"""
MAIN = """
from . import right
from .left import size as small
_N = 5
class Own:
    _N = 6
    twice = 2 * _N
    def get(self): return _N
result = small(), right.size(1), right.WORD, max(1, 2), Own.twice, Own().get(), [_N for _N in "a"]
"""


def linked(tmp_path, **modules):
    (tmp_path / "app").mkdir()
    for name, text in (modules | {"__init__": ""}).items():
        (tmp_path / f"app/{name}.py").write_text(text)
    program = Program(tmp_path, reserved=[])
    statements = [statement for module in program.closure("app.main") for statement in program.bodies[module]]
    names = {}
    exec(ast.unparse(ast.Module(pruned(statements, {"result"}), [])), names)
    return names


def test_names_keep_their_meaning_in_one_namespace(tmp_path):
    names = linked(tmp_path, left=LEFT, right=RIGHT, main=MAIN)
    assert names["result"] == (3, 21, "w", 2, 12, 5, ["a"])
    assert not {"idle", "_SIZE", "WORD"} & set(names)


@pytest.mark.parametrize(
    "main",
    [
        "def f():\n    global x",
        "def f():\n    import math",
        "from . import other\nresult = other",
        "from .other import thing as alias\ndef f(thing): return alias",
    ],
)
def test_what_cannot_be_linked_is_refused_with_its_line(tmp_path, main):
    with pytest.raises(LinkError, match=r"app\.main, line 2"):
        linked(tmp_path, other="thing = []", main=main)


def test_private_fields_share_names_but_never_within_one_family():
    tree = ast.parse("""
class Base:
    def __init__(self): self._first, self._seen = 1, 2
    def _sum(self): return self._first
class Child(Base):
    def __init__(self):
        super().__init__()
        self._second = 10
    def total(self): return self._sum() + self._first + self._second
class Other:
    def __init__(self): self._third = 100
result = Child().total() + Child()._seen, sorted(vars(Child())), list(vars(Other()))
""")
    share_field_names(tree.body)
    names = {}
    exec(ast.unparse(tree), names)
    assert names["result"] == (14, ["_1", "_2", "_seen"], ["_0"])


def test_reused_names_change_no_result():
    tree = ast.parse("""
TABLE, _DEFAULT = {"one": 1}, [2]
def _twice(value, times=2): return value * times
class Thing:
    def get(self, first, second=_DEFAULT):
        a = self.field = TABLE["one"]
        return [a, _twice(first, times=3), second, (lambda first, len: first + len)(5, 6), len("ab")]
result = Thing().get(4)
""")
    reuse_names([tree])
    text, names = ast.unparse(tree), {}
    exec(text, names)
    assert names["result"] == [1, 12, [2], 11, 2]
    assert not any(name in text for name in ("TABLE", "_twice", "first", "second", "value"))


def test_messages_move_to_a_file_and_read_the_same():
    source = """
def say(name, hz):
    return "a plain message with {braces} and µV", f"the {{lamp}} named {name!r} flickers at {hz:g} Hz", "a"
"""
    texts, before = Texts(), {}
    moved = ast.unparse(texts.visit(ast.parse(source)))
    after = {"read_text": lambda offset: texts.data[offset:].partition(b"\n")[0].decode()}
    exec(source, before)
    exec(moved, after)
    assert after["say"]("fan", 7.0) == before["say"]("fan", 7.0)
    assert "message" not in moved and "flickers" not in moved
