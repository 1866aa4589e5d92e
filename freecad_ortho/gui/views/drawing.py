"""A drawing in the tree, with its page."""

from __future__ import annotations

from ...objects.drawing import dress
from ...objects.host import Object, exists
from .. import qt
from .view import View, ViewObject


class DrawingView(View):
    ICON = "drawing"

    def adopt(self, view: ViewObject) -> None:
        super().adopt(view)
        # One made without the GUI has no line widths yet, and its page may still be loading.
        drawing = view.Object
        qt.soon(lambda: dress(drawing) if exists(drawing) else None)

    def claimChildren(self) -> list[Object]:
        page = getattr(self.view.Object, "Page", None) if self.view else None
        return [page] if page else []

    def edit(self, obj: Object) -> None:
        if obj.Page:
            obj.Page.ViewObject.doubleClicked()
