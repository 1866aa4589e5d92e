"""A requirement in the tree, whose icon shows whether it passes."""

from __future__ import annotations

from ...document.protocols import RequirementObject
from ...operations.dimensions.requirements import BROKEN, FAILS, PASSES
from ..resources import icon_path
from .view import View, ViewObject


class RequirementView(View):
    def adopt(self, view: ViewObject) -> None:
        super().adopt(view)
        self.show_under(view.Object.Scheme)

    def getIcon(self) -> str:
        status = getattr(self.view.Object, "Status", "") if self.view else ""
        return icon_path(f"requirement_{status if status in (PASSES, FAILS) else BROKEN}")

    def updateData(self, obj: RequirementObject, prop: str) -> None:
        if prop == "Status":
            obj.ViewObject.signalChangeIcon()

    def edit(self, obj: RequirementObject) -> None:
        from ..panels.dimensions.stackup import StackPanel

        StackPanel(obj.Scheme.Component, obj.Scheme, obj).show()
