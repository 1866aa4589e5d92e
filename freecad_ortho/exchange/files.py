"""Writes a file whole or not at all, and works apart from the user's documents."""

from __future__ import annotations

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import FreeCAD

from ..errors import OrthoError
from ..text import tr


@contextmanager
def replacing(path: Any, suffix: str | None = None) -> Iterator[Path]:
    """Give a path to write to. Its file takes the place of `path` only if the body succeeds.

    It ends as `path` does, or in `suffix`.
    """
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise OrthoError(tr("{path} is not a file name.", path=repr(path)))
    try:
        target = Path(path).expanduser().resolve()
        # A rename would get round the protection.
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        # Not a temporary folder: on Windows a file keeps that folder's owner-only access.
        (folder := target.parent / f".ortho-{uuid.uuid4().hex[:12]}").mkdir()
        try:
            draft = Path(folder, target.name)
            yield (draft := draft.with_suffix(suffix) if suffix else draft)
            # Some file systems report a full disk only when the data is flushed.
            with draft.open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                with suppress(OSError):
                    shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            shutil.rmtree(folder, ignore_errors=True)
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise OrthoError(tr("{path} could not be written: {why}.", path=path, why=why)) from error


@contextmanager
def scratch_document(name: str = "Scratch") -> Iterator[Any]:
    active = FreeCAD.ActiveDocument
    doc = FreeCAD.newDocument(name, hidden=True, temp=True)
    doc.UndoMode = 0
    try:
        yield doc
    finally:
        FreeCAD.closeDocument(doc.Name)
        if active is not None:
            FreeCAD.setActiveDocument(active.Name)
