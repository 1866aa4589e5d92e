"""FreeCAD 1.1 and later, without the GUI: a second pass after an unannounced recompute.

Solvers learn what they depend on just before a recompute. Without that, one may run too early or
not at all. So errors are held back, and what is still due is then recomputed in the right order.
"""

from __future__ import annotations

import FreeCAD

from ..host import exists, is_touched
from ..protocols import Document, DocumentObject
from ..state import state_of

_SORTED = 1
"""An option of getDependentObjects: each object after those that it depends on."""


def announce(doc: Document, is_under_way: bool) -> None:
    state_of(doc).is_announced = is_under_way


def is_unannounced(doc: Document) -> bool:
    return bool(doc.Recomputing) and not state_of(doc).is_announced


def note(obj: DocumentObject, failed: bool) -> None:
    state_of(obj.Document).executed[obj.Name] = failed


def take_notes(doc: Document) -> dict[str, bool]:
    state = state_of(doc)
    executed, state.executed = state.executed, {}
    return executed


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
