"""Checks that each layer of the package imports only from those before it."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

PACKAGE = "freecad_ortho"
LAYERS: dict[str, tuple[str, ...]] = {
    # Each layer, with the outside packages that it is the first to be allowed.
    "errors": (),
    "text": (),
    "folders": (),
    "garbage": (),
    "graphs": ("networkx",),
    "model": ("numpy",),
    "dimensioning": (),
    "pairing": (),
    "solids": ("FreeCAD", "Part"),
    "startup": (),
    "objects": ("TechDraw",),
    "exchange": ("Import", "ImportGui", "TechDrawGui"),
    "gui": ("FreeCADGui", "PySide", "pivy"),
    "library": (),
}
# TechDraw can be waited for only through Qt's core, which needs no GUI.
EXCEPTIONS = {("objects", "schemes", "techdraw"): {"PySide"}}


def imports(path: Path, module: tuple[str, ...]) -> Iterator[tuple[int, tuple[str, ...]]]:
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, tuple(alias.name.split("."))) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = module[: -node.level] if node.level else ()
            start += tuple(node.module.split(".")) if node.module else ()
            yield from ((node.lineno, (*start, alias.name)) for alias in node.names)


def faults(top: Path) -> Iterator[str]:
    order = list(LAYERS)
    for path in sorted((top / PACKAGE).rglob("*.py")):
        module = path.relative_to(top).with_suffix("").parts
        layer = order[0] if module[1] == "__init__" else module[1]
        if layer not in LAYERS:
            yield f"{path}: {layer} is not one of the layers"
            continue
        below = order[: order.index(layer) + 1]
        outside = {name for each in below for name in LAYERS[each]} | sys.stdlib_module_names
        outside |= EXCEPTIONS.get(module[1:], set())
        for line, name in imports(path, module):
            # What is not a layer is a name of the scripting interface, which the last two use.
            inside = name[1] if name[0] == PACKAGE and name[1:] and name[1] in LAYERS else "gui"
            if not (inside in below if name[0] == PACKAGE else name[0] in outside):
                yield f"{path}:{line}: {layer} may not import {'.'.join(name)}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).resolve().parent.parent)) or 0)
