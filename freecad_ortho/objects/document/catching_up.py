"""A second pass after a recompute that FreeCAD did not announce, as 1.1 without its GUI does not.

Solvers learn what they depend on just before a recompute. Without that, one may run too early or
not at all. So errors are held back, and what is still due is then recomputed in the right order.
"""

from __future__ import annotations

import FreeCAD

from .host import Document, Object, exists, is_touched

_SORTED = 1
"""An option of getDependentObjects: each object after those that it depends on."""
_announced: set[str] = set()
_executed: dict[str, dict[str, bool]] = {}
"""By document and object: whether it failed."""


def announce(doc: Document, is_under_way: bool) -> None:
    (_announced.add if is_under_way else _announced.discard)(doc.Name)


def is_unannounced(doc: Document) -> bool:
    return bool(doc.Recomputing) and doc.Name not in _announced


def note(obj: Object, failed: bool) -> None:
    _executed.setdefault(obj.Document.Name, {})[obj.Name] = failed


def take_notes(doc: Document) -> dict[str, bool]:
    return _executed.pop(doc.Name, {})


def recompute_touched(doc: Document) -> None:
    """As the document's own recompute, which cannot be called from within itself.

    That too goes round twice, for what a pattern's new copies touch.
    """
    skipped: set[str] = set()
    for _ in range(2):
        _one_pass(doc, skipped)


def _one_pass(doc: Document, skipped: set[str]) -> None:
    for obj in FreeCAD.getDependentObjects(doc.Objects, _SORTED):
        if exists(obj) and obj.Document == doc and is_touched(obj) and obj.Name not in skipped:
            if obj.recompute():
                obj.purgeTouched()
                for dependant in obj.InList:
                    dependant.enforceRecompute()
            else:
                skipped.update(each.Name for each in (obj, *obj.InListRecursive))
