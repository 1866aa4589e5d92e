"""A link in the tree, pictured by its kind."""

from __future__ import annotations

from ...document.protocols import AnyObject
from ..resources import icon_path
from .view import View


class LinkView(View):
    def getIcon(self) -> str:
        return icon_path(self.view.Object.Kind if self.view else "link")

    def updateData(self, obj: AnyObject, prop: str) -> None:
        if prop == "Kind":
            obj.ViewObject.signalChangeIcon()

    def edit(self, obj: AnyObject) -> None:
        from ..panels.blocks.link import LinkPanel

        LinkPanel(obj.Document, link=obj).show()
