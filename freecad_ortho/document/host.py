"""FreeCAD's documents as Ortho needs them: undo steps, internal writes, expressions, messages."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD

from .protocols import AnyObject, Document, DocumentObject

refusal_listeners: list[Callable[[str], None]] = []
"""Told of refusals that cannot be raised, such as those of the property editor."""
_internal_depth = 0


@contextmanager
def internal_write() -> Iterator[None]:
    """Write properties without Ortho taking that for the user's edit."""
    global _internal_depth
    _internal_depth += 1
    try:
        yield
    finally:
        _internal_depth -= 1


def is_internal_write() -> bool:
    return _internal_depth > 0


def is_replaying(doc: Document) -> bool:
    """Whether the document is loading, pasting, undoing or redoing."""
    return bool(doc.Restoring or doc.Importing or doc.Transacting)


def or_active(doc: Document | None) -> Document:
    """`doc`, else the active document, else a new one."""
    return doc or FreeCAD.ActiveDocument or FreeCAD.newDocument()


def open_step(doc: Document) -> int:
    """The number of the undo step that is being recorded, or 0."""
    # Steps belong to the application up to FreeCAD 1.1, and to a document after that.
    if hasattr(doc, "getBookedTransactionID"):
        return int(doc.getBookedTransactionID())
    active = FreeCAD.getActiveTransaction()
    return int(active[1]) if active else 0


@contextmanager
def undo_step(doc: Document, name: str) -> Iterator[None]:
    """Write internally as one undo step, or as part of the step that the caller has open."""
    with recording(doc, name), internal_write():
        yield


@contextmanager
def recording(doc: Document, name: str) -> Iterator[None]:
    own = not (open_step(doc) or doc.HasPendingTransaction or doc.Recomputing)
    if own:
        doc.openTransaction(name)
    try:
        yield
    except BaseException:
        if own:
            doc.abortTransaction()
        raise
    finally:
        if own:
            doc.commitTransaction()
            # A document that recorded nothing leaves the application's step open.
            FreeCAD.closeActiveTransaction()


def free_name(doc: Document, stem: str, reserved: Container[str] = ()) -> str:
    """`stem`, numbered if it is taken. FreeCAD's own numbering reads every name in the document."""

    def is_taken(name: str) -> bool:
        return name in reserved or doc.getObject(name) is not None

    if not is_taken(stem):
        return stem
    # Gallop to a free number, then halve back to one that follows a taken number.
    taken, free = 0, 1
    while is_taken(f"{stem}{free:03}"):
        taken, free = free, 2 * free
    while free - taken > 1:
        middle = (taken + free) // 2
        taken, free = (middle, free) if is_taken(f"{stem}{middle:03}") else (taken, middle)
    return f"{stem}{free:03}"


def value_of(obj: DocumentObject, prop: str) -> Any:
    value = getattr(obj, prop)
    return value.Value if isinstance(value, FreeCAD.Units.Quantity) else value


def put(obj: DocumentObject, prop: str, value: Any) -> None:
    """Set a property unless it has that value, so that the object is not touched for nothing."""
    if value_of(obj, prop) != value:
        setattr(obj, prop, value)


def append(obj: DocumentObject, prop: str, item: DocumentObject) -> None:
    """Add to a list of links without reading and rewriting the list."""
    setattr(obj, prop, {-1: item})


def expressions(obj: DocumentObject) -> dict[str, str]:
    return {path.lstrip("."): text for path, text in obj.ExpressionEngine}


def corners(box: Any) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The lowest and the highest of a BoundBox."""
    return (box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)


def is_touched(obj: DocumentObject) -> bool:
    return "Touched" in obj.State


def exists(obj: AnyObject) -> bool:
    """False for an object that was deleted, though undo or a variable may still hold it."""
    try:
        return bool(obj.Name)
    except (ReferenceError, AttributeError, RuntimeError):
        return False


def report(message: str) -> None:
    FreeCAD.Console.PrintError(f"Ortho: {message}\n")
    for listener in refusal_listeners:
        listener(message)


def warn(message: str) -> None:
    FreeCAD.Console.PrintWarning(f"Ortho: {message}\n")


def inform(message: str) -> None:
    FreeCAD.Console.PrintMessage(f"Ortho: {message}\n")


def containers(obj: Any) -> Iterator[Any]:
    """The Parts and Bodies that an object is in, the innermost first."""
    while (obj := obj.getParentGeoFeatureGroup()) is not None:
        yield obj


def placement_around(obj: Any) -> FreeCAD.Placement:
    """The placement of the Part or Body that an object is in."""
    parent = getattr(obj, "getParentGeoFeatureGroup", lambda: None)()
    return global_placement(parent) if parent else FreeCAD.Placement()


def global_placement(obj: Any) -> FreeCAD.Placement:
    """Of an object or a bare shape. FreeCAD's own method is deprecated after 1.1."""
    own = getattr(obj, "Placement", FreeCAD.Placement())
    parent = getattr(obj, "getParentGeoFeatureGroup", lambda: None)()
    return global_placement(parent) * own if parent else own
