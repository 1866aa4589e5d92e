"""Checks that imports point one way, at every depth of the package.

- A layer imports only from the layers before it.
- Within any folder, the modules and subfolders import each other in no cycle.
- A fenced folder is entered only through its `__init__.py`.
"""

from __future__ import annotations

import ast
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

PACKAGE = "freecad_ortho"
LAYERS: dict[str, tuple[str, ...]] = {
    # Each layer, with the outside packages that it is the first to be allowed.
    "errors": (),
    "enums": (),
    "text": (),
    "folders": (),
    "garbage": (),
    "json_object": (),
    "graphs": ("networkx",),
    "model": ("numpy",),
    "dimensioning": (),
    "pairing": (),
    "solids": ("FreeCAD", "Part"),
    "document": ("TechDraw",),
    "storage": (),
    "recompute": (),
    "operations": (),
    "objects": (),
    "exchange": ("Import", "ImportGui", "TechDrawGui"),
    "startup": (),
    "gui": ("FreeCADGui", "PySide", "pivy"),
    "library": (),
}
FENCED = (("solids", "brep"),)
# TechDraw can be waited for only through Qt's core, which needs no GUI.
EXCEPTIONS = {("document", "compat", "techdraw"): {"PySide"}}

Module = tuple[str, ...]
"""A path within the package, such as ("model", "solver")."""


def imports(path: Path, module: Module) -> Iterator[tuple[int, tuple[str, ...]]]:
    """The line and the full name of each import, also of those inside functions."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, tuple(alias.name.split("."))) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = (PACKAGE, *module)[: -node.level] if node.level else ()
            start += tuple(node.module.split(".")) if node.module else ()
            yield from ((node.lineno, (*start, alias.name)) for alias in node.names)


def home_of(name: Module, modules: set[Module]) -> Module:
    """The module that an imported name is, or is in."""
    candidates = (name, (*name, "__init__"), name[:-1], (*name[:-1], "__init__"))
    return next((each for each in candidates if each in modules), name)


def is_allowed(module: Module, name: tuple[str, ...], modules: set[Module]) -> bool:
    order = list(LAYERS)
    below = order[: order.index(order[0] if module == ("__init__",) else module[0]) + 1]
    if name[0] != PACKAGE:
        outside = {each for layer in below for each in LAYERS[layer]} | sys.stdlib_module_names
        return name[0] in outside | EXCEPTIONS.get(module, set())
    home = home_of(name[1:], modules)
    for fence in FENCED:
        if home[: len(fence)] == fence != module[: len(fence)] and home != (*fence, "__init__"):
            return False
    # The last two layers use the scripting interface.
    return ("gui" if home == ("__init__",) else home[0]) in below


def faults(top: Path) -> Iterator[str]:
    folder = top / PACKAGE
    paths = {path.relative_to(folder).with_suffix("").parts: path for path in folder.rglob("*.py")}
    modules = set(paths)
    needs: dict[Module, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for module, path in sorted(paths.items()):
        if module[0] not in (*LAYERS, "__init__"):
            yield f"{path}: {module[0]} is not one of the layers"
            continue
        for line, name in imports(path, module):
            if not is_allowed(module, name, modules):
                yield f"{path}:{line}: {module[0]} may not import {'.'.join(name)}"
            elif name[0] == PACKAGE:
                for depth, ends in enumerate(zip(module, home_of(name[1:], modules), strict=False)):
                    if ends[0] != ends[1]:
                        needs[module[:depth]][ends[0]].add(ends[1])
                        break
    for parent, graph in needs.items():
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            cycle = " -> ".join(reversed(error.args[1]))
            yield f"{folder.joinpath(*parent)}: these import each other: {cycle}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).resolve().parent.parent)) or 0)
