"""After FreeCAD 1.1, without the GUI, an object can be given the label of another."""

from __future__ import annotations

from itertools import count

import FreeCAD

from ..protocols import DocumentObject


def make_unique(obj: DocumentObject) -> None:
    """Number its label as FreeCAD does, unless the user allows duplicates."""
    doc, stem = obj.Document, obj.Label
    settings = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Document")
    if doc.getObjectsByLabel(stem) != [obj] and not settings.GetBool("DuplicateLabels"):
        numbered = (f"{stem}{number:03}" for number in count(1))
        obj.Label = next(label for label in numbered if not doc.getObjectsByLabel(label))
