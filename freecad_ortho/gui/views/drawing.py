"""A drawing in the tree, with its page."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import Any

import FreeCAD
import FreeCADGui

from ...document.compat import techdraw
from ...document.events import Event, Stage, subscribe
from ...document.host import exists, is_replaying
from ...document.protocols import AnyObject, Document, DrawingObject
from ...document.roles import Role
from ...document.structure import all_in, role
from ...operations.drawings.create import repaint
from ...operations.drawings.following import touch_stale
from ...text import tr
from .. import qt
from .view import View, ViewObject


class DrawingView(View):
    ICON = "drawing"

    def attach(self, view: ViewObject) -> None:
        super().attach(view)
        if view.Object.Document.Restoring:
            _repaint_soon(view.Object)

    def claimChildren(self) -> list[AnyObject]:
        obj = self.view.Object if self.view else None
        return [each for each in (getattr(obj, "Page", None), *getattr(obj, "Pages", ())) if each]

    def setupContextMenu(self, view: ViewObject, menu: Any) -> None:
        action = menu.addAction(qt.icon(self.ICON), tr("Edit drawing"))
        action.triggered.connect(
            lambda *_: qt.soon(partial(FreeCADGui.runCommand, "Ortho_EditDrawing"))
        )

    def edit(self, obj: DrawingObject) -> None:
        if exists(obj) and obj.Page:
            workbench = FreeCADGui.activeWorkbench().name()
            with techdraw.unsnapped():
                obj.Page.ViewObject.doubleClicked()
            # From FreeCAD 1.0 that turns to TechDraw, which has no Export drawing.
            FreeCADGui.activateWorkbench(workbench)
            # Opening a page touches its template.
            if obj.Page.Template:
                obj.Page.Template.purgeTouched()


def _repaint_soon(drawing: DrawingObject) -> None:
    def now() -> None:
        # A progress bar lets timers run while a file loads.
        if exists(drawing) and drawing.Document.Restoring:
            qt.soon(now)
        elif exists(drawing):
            repaint(drawing)

    qt.soon(now)


@subscribe(Stage.VIEWS, Event.UNDONE, Event.REDONE)
def _replayed(doc: Document) -> None:
    with suppress(ReferenceError):
        for drawing in all_in(doc, Role.DRAWING):
            _repaint_soon(drawing)
    qt.soon(_follow_edits)


@subscribe(Stage.VIEWS, Event.CHANGED)
def _edited(obj: AnyObject, prop: str) -> None:
    if prop in ("Edits", "Scale") and role(obj) == Role.DRAWING:
        qt.soon(_follow_edits)


def _follow_edits() -> None:
    """A view that was dragged has left its leaders and hatching behind."""
    if qt.QtWidgets.QApplication.mouseButtons() != qt.QtCore.Qt.MouseButton.NoButton:
        qt.QtCore.QTimer.singleShot(50, _follow_edits)
        return
    for doc in FreeCAD.listDocuments().values():
        if not (is_replaying(doc) or doc.Recomputing) and touch_stale(doc):
            doc.recompute()
