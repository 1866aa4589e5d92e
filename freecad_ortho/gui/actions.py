"""A user's action as one undo step, and how a refusal reaches the user."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import FreeCAD

from ..document.protocols import Document
from ..document.structure import components
from ..errors import OrthoError
from .qt import Qt, QtGui, QtWidgets, as_tip, main_window


@contextmanager
def action(doc: Document, name: str) -> Iterator[None]:
    """One undo step, with its recompute. One that puts a sound component in error is refused."""
    broken = {part.Name for part in components(doc) if not part.isValid()}
    doc.openTransaction(name)
    try:
        yield
        doc.recompute()
        for part in components(doc):
            if not part.isValid() and part.Name not in broken:
                raise OrthoError(part.getStatusString())
    except BaseException:
        doc.abortTransaction()
        doc.recompute()
        raise
    finally:
        doc.commitTransaction()
        FreeCAD.closeActiveTransaction()


def tell(message: str) -> None:
    main_window().statusBar().showMessage(message, 15_000)


def show_refusal(message: str) -> None:
    """Beside what is being edited. Not a dialog: the property editor assigns at every key."""
    tell(message)
    widget = QtWidgets.QApplication.focusWidget()
    is_editor = isinstance(widget, QtWidgets.QAbstractSpinBox | QtWidgets.QComboBox)
    at = widget.mapToGlobal(widget.rect().bottomLeft()) if is_editor else QtGui.QCursor.pos()
    QtWidgets.QToolTip.showText(at, as_tip(message))


def complain(error: OrthoError) -> None:
    box = QtWidgets.QMessageBox(main_window())
    box.setIcon(QtWidgets.QMessageBox.Icon.Warning)
    box.setWindowTitle("Ortho")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(str(error))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
