"""A drawing in the tree, with its page."""

from __future__ import annotations

from contextlib import suppress

import FreeCADGui

from ...document.compat import techdraw
from ...document.events import Event, Stage, subscribe
from ...document.host import exists
from ...document.protocols import AnyObject, Document, DrawingObject
from ...document.roles import Role
from ...document.structure import all_in
from ...operations.drawings.create import repaint
from .. import qt
from .view import View, ViewObject


class DrawingView(View):
    ICON = "drawing"

    def attach(self, view: ViewObject) -> None:
        super().attach(view)
        if view.Object.Document.Restoring:
            _repaint_soon(view.Object)

    def claimChildren(self) -> list[AnyObject]:
        page = getattr(self.view.Object, "Page", None) if self.view else None
        return [page] if page else []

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
