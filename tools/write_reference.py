"""Writes docs/scripting.md, and the stub by which editors find the public names.

With --check it writes nothing, and fails if either is out of date.
"""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
PACKAGE = TOP / "freecad_ortho"
PAGE = TOP / "docs" / "scripting.md"
LEAD = """# Scripting reference

`import freecad_ortho as ortho` gives these names. They stay in every later release; all else in the
package is private. `tools/lint --fix` writes this page from the source.

A length is millimetres, a `Quantity`, or text such as `"1/2 in"`. A plane is `(block, "XMax")`.
Calls solve at once, and solids follow at the next recompute. A refusal raises `OrthoError` or a
subclass, and leaves the document as it was.
"""


def _tree(module: str) -> list[ast.stmt]:
    path = PACKAGE.joinpath(*module.split("."))
    path = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    return ast.parse(path.read_text(encoding="utf-8")).body


def _topics() -> dict[str, dict[str, str]]:
    for node in _tree("__init__"):
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "_EXPORTS":
            return ast.literal_eval(node.value)
    raise LookupError("_EXPORTS")


def _words(node: ast.FunctionDef | ast.ClassDef) -> str:
    return " ".join((ast.get_docstring(node) or "").split())


def _call(node: ast.FunctionDef) -> str:
    given = node.args
    for each in (*given.args, *given.kwonlyargs, given.vararg, given.kwarg):
        if each is not None:
            each.annotation = None
    given.args = [each for each in given.args if each.arg != "self"]
    is_property = any("property" in ast.unparse(each) for each in node.decorator_list)
    return node.name if is_property else f"{node.name}({ast.unparse(given)})".replace("'", '"')


def _members(node: ast.ClassDef) -> Iterator[tuple[str, str]]:
    for each, after in zip(node.body, [*node.body[1:], None], strict=True):
        if isinstance(each, ast.AnnAssign):
            note = after.value.value if isinstance(after, ast.Expr) else ""
            yield ast.unparse(each.target), " ".join(note.split())
        elif isinstance(each, ast.FunctionDef):
            yield _call(each), _words(each)


def _entry(node: ast.FunctionDef | ast.ClassDef) -> Iterator[str]:
    is_class = isinstance(node, ast.ClassDef)
    yield f"- **`{node.name if is_class else _call(node)}`** {_words(node)}".rstrip()
    members = [each for each in _members(node) if each[0][0] != "_"] if is_class else []
    if plain := [f"`.{name}`" for name, words in members if not words]:
        yield f"  - {', '.join(plain)}"
    yield from (f"  - `.{name}` {words}" for name, words in members if words)


def page() -> str:
    lines = [LEAD]
    for topic, modules in _topics().items():
        lines.append(f"## {topic}\n")
        for module, names in modules.items():
            nodes = {getattr(node, "name", ""): node for node in _tree(module)}
            lines += [line for name in names.split() for line in _entry(nodes[name])]
        lines.append("")
    return "\n".join(lines)


def stub() -> str:
    """The package loads its names on first use, which hides them from editors."""
    homes = sorted(
        (module, name)
        for modules in _topics().values()
        for module, names in modules.items()
        for name in names.split()
    )
    imports = "".join(f"from .{module} import {name} as {name}\n" for module, name in homes)
    lead = "# Written by tools/write_reference.py.\n# isort: skip_file\n# fmt: off\n"
    return f"{lead}{imports}\n__version__: str\n"


if __name__ == "__main__":
    for path, text in ((PAGE, page()), (PACKAGE / "__init__.pyi", stub())):
        if "--check" not in sys.argv:
            path.write_text(text, encoding="utf-8")
        elif path.read_text(encoding="utf-8") != text:
            sys.exit(f"{path.relative_to(TOP)} is out of date. Run tools/lint --fix.")
