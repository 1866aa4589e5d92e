"""Opens the demo's result in FreeCAD's GUI, with the workbench active."""

import os

import FreeCAD
import FreeCADGui
from PySide import QtCore


def show() -> None:
    FreeCADGui.activateWorkbench("OrthoWorkbench")
    doc = FreeCAD.openDocument(os.environ["ORTHO_DOCUMENT"])
    view = FreeCADGui.getDocument(doc.Name).activeView()
    view.viewIsometric()
    view.fitAll()


QtCore.QTimer.singleShot(200, show)
