"""What differs between the GUIs of the versions of FreeCAD. Each says which needs it."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui

from ..document.protocols import Document


def view_delay() -> int:
    """FreeCAD 1.1 and later: the milliseconds after a selection in which the view may take the
    focus.

    The tree follows the selection on a timer and activates the view.
    """
    if tuple(map(int, FreeCAD.Version()[:2])) < (1, 1):
        return 0
    tree = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/TreeView")
    # Qt's timers are good to 5 per cent.
    return int(1.1 * tree.GetInt("SelectionTimeout", 100)) + 10


def run_dialog(dialog: Any) -> int:
    """FreeCAD 0.20.2 and 1.0 with PySide2 have only the second name."""
    return int(dialog.exec() if hasattr(dialog, "exec") else dialog.exec_())


def mouse_position(event: Any) -> Any:
    """Qt 5, as in FreeCAD 0.20.2, has only the second name."""
    return event.position() if hasattr(event, "position") else event.localPos()


def show_panel(panel: Any, doc: Document) -> None:
    """After FreeCAD 1.1 a panel belongs to a document, and outlives it unless told not to."""
    dialog = FreeCADGui.Control.showDialog(panel)
    if _has_panels_per_document(doc):
        dialog.setDocumentName(doc.Name)
        dialog.setAutoCloseOnDeletedDocument(True)


def close_panel(doc: Document, is_closing: bool) -> None:
    """`is_closing` says that its document is, which then takes the panel along."""
    if not (is_closing and _has_panels_per_document(doc)):
        FreeCADGui.Control.closeDialog()


def _has_panels_per_document(doc: Document) -> bool:
    return hasattr(doc, "getBookedTransactionID")
