"""A requirement in the tree, whose icon shows whether it passes."""

from __future__ import annotations

from ...objects.document.host import Object
from ...objects.requirement import BROKEN, FAILS, PASSES
from ..resources import icon_path
from .view import View


class RequirementView(View):
    def getIcon(self) -> str:
        status = getattr(self.view.Object, "Status", "") if self.view else ""
        return icon_path(f"requirement_{status if status in (PASSES, FAILS) else BROKEN}")

    def updateData(self, obj: Object, prop: str) -> None:
        if prop == "Status":
            obj.ViewObject.signalChangeIcon()

    def edit(self, obj: Object) -> None:
        from ..panels.stacking import StackPanel

        StackPanel(obj.Scheme.Component, obj.Scheme, obj).show()
