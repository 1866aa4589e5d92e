"""Undo steps belong to the application up to FreeCAD 1.1, and to a document after that."""

from __future__ import annotations

import FreeCAD

from ..protocols import Document


def open_step(doc: Document) -> int:
    """The number of the undo step that is being recorded, or 0."""
    if hasattr(doc, "getBookedTransactionID"):
        return int(doc.getBookedTransactionID())
    active = FreeCAD.getActiveTransaction()
    return int(active[1]) if active else 0
