"""A link in the tree, pictured by its kind."""

from __future__ import annotations

from ...objects.document.host import Object
from ..resources import icon_path
from .view import View


class LinkView(View):
    def getIcon(self) -> str:
        return icon_path(self.view.Object.Kind if self.view else "link")

    def updateData(self, obj: Object, prop: str) -> None:
        if prop == "Kind":
            obj.ViewObject.signalChangeIcon()

    def edit(self, obj: Object) -> None:
        from ..panels.linking import LinkPanel

        LinkPanel(obj.Document, link=obj).show()
