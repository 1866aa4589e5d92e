"""What fillets and chamfers share in the tree."""

from __future__ import annotations

from ...document.protocols import FinishObject
from ...document.structure import component_of
from ..resources import icon_path
from .view import View


class FinishView(View):
    def getIcon(self) -> str:
        is_suppressed = self.view is not None and getattr(self.view.Object, "Suppressed", False)
        return icon_path("suppress" if is_suppressed else self.ICON)

    def updateData(self, obj: FinishObject, prop: str) -> None:
        if prop == "Suppressed":
            obj.ViewObject.signalChangeIcon()

    def edit(self, obj: FinishObject) -> None:
        from ..panels.blocks.finish import FinishPanel

        FinishPanel(component_of(obj), obj.OrthoType, obj).show()
