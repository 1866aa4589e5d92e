"""Loads the shipped features, and the templates in the user's own folder. No other code is run."""

from __future__ import annotations

import importlib
import traceback
from pathlib import Path

import FreeCAD

from ..document import caches
from ..document.host import warn
from ..document.structure import components
from ..errors import OrthoError
from ..solids.shapes import registry
from ..text import tr

LIBRARY = __package__.partition(".")[0] + ".library"
_from_files: set[str] = set()
_loading = False
"""True in the first load, before which no block can have been built."""


def template_folder() -> Path:
    """The folder of the user's templates, as a Path. It may not exist yet."""
    return Path(FreeCAD.getUserAppDataDir(), "Ortho", "templates")


def reload_templates() -> list[str]:
    """Read the user's templates again. Returns a message for each file that is broken."""
    registry.all_shapes()
    for name in _from_files:
        registry.unregister(name)
        renew_blocks(name)
    _from_files.clear()
    return _read_folder()


def renew_blocks(name: str) -> None:
    """Have the open documents build their blocks of this shape again."""
    for doc in () if _loading else FreeCAD.listDocuments().values():
        for part in () if doc.Recomputing or doc.Restoring else components(doc):
            for block in part.Blocks:
                if getattr(block, "ShapeType", "") == name:
                    caches.forget(block)
                    block.touch()


def load() -> None:
    global _loading
    _loading = True
    try:
        importlib.import_module(LIBRARY)
        _read_folder()
    finally:
        _loading = False


def _read_folder() -> list[str]:
    problems = []
    for path in sorted(template_folder().glob("[!._]*.py")):
        before = dict(registry.all_shapes())
        try:
            exec(compile(path.read_bytes(), str(path), "exec"), _namespace(path))
            added = [n for n, shape in registry.all_shapes().items() if shape is not before.get(n)]
            for name in _from_files.intersection(added):
                raise OrthoError(tr("another file has a shape called {name}.", name=name))
            _from_files.update(added)
        except (Exception, SystemExit) as error:
            registry.restore(before)
            problems.append(_problem(path, error))
            warn(problems[-1])
    return problems


def _namespace(path: Path) -> dict[str, object]:
    return {"__name__": f"ortho_template_{path.stem}", "__file__": str(path)}


def _problem(path: Path, error: BaseException) -> str:
    lines = [
        at.lineno for at in traceback.extract_tb(error.__traceback__) if at.filename == str(path)
    ]
    why = str(error) if isinstance(error, OrthoError) else f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError) and not lines:
        lines, why = [error.lineno], f"SyntaxError: {error.msg}"
    place = tr("{path}, line {line}", path=path, line=lines[-1]) if lines and lines[-1] else path
    return tr("The template {place} is broken, and was left out. {why}", place=place, why=why)
