"""The feature file: components as versioned JSON.

FreeCAD's File menu calls `open`, `insert` and `export` here.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import FreeCAD

from ...document import host
from ...document.host import internal_write, or_active, undo_step
from ...document.protocols import AnyObject, ComponentObject, Document
from ...document.structure import check_document
from ...errors import OrthoError, about
from ...text import tr
from ..files import replacing, scratch_document
from . import validation
from .reader import Reader
from .writer import described


def export_features(objects: Any, path: str | os.PathLike[str]) -> None:
    """Write components as a feature file, with their links, patterns, schemes and pairs.

    A block stands for its component. The file is read back before it replaces an earlier one.
    """
    with replacing(path) as draft:
        data = validation.dumps(described(objects)).encode()
        validation.check_size(len(data))
        draft.write_bytes(data)
        with about(tr("The file would not open again, so it is not written")):
            _try_out(validation.load(draft))


def import_features(
    path: str | os.PathLike[str], doc: Document | None = None
) -> list[ComponentObject]:
    """Add a feature file's components to a document, and return them.

    They go to `doc`, else to the active document, else to a new one.
    """
    check_document(doc)
    data = _checked(path)
    return _add(data, or_active(doc))


def _checked(path: Any) -> Any:
    """The file's content, once it has been built without fault in a document of its own."""
    if not isinstance(path, str | os.PathLike):
        raise OrthoError(tr("{path} is not a file name.", path=repr(path)))
    with about(Path(path).name):
        _try_out(data := validation.load(Path(path).expanduser()))
    return data


def _try_out(data: Any) -> None:
    reader = Reader(data)
    with scratch_document() as doc, internal_write():
        reader.build(doc)
        reader.check()


def _add(data: Any, doc: Document) -> list[ComponentObject]:
    with undo_step(doc, tr("Import features")):
        return Reader(data).build(doc)


@contextmanager
def _from_menu() -> Iterator[None]:
    """The menu would show a refusal as a traceback."""
    try:
        yield
    except OrthoError as error:
        if not FreeCAD.GuiUp:
            raise
        host.report(str(error))


def open(path: str) -> None:
    with _from_menu():
        data = _checked(path)
        _add(data, FreeCAD.newDocument(Path(path).stem))[0].Document.recompute()


def insert(path: str, name: str = "") -> None:
    with _from_menu():
        import_features(path, FreeCAD.listDocuments().get(name))[0].Document.recompute()


def export(objects: list[AnyObject], path: str) -> None:
    with _from_menu():
        export_features(objects, path)
