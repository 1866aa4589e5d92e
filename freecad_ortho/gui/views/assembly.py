"""An assembly in the tree."""

from __future__ import annotations

from ...objects.document.host import Object
from .view import View


class AssemblyView(View):
    ICON = "assembly"

    def edit(self, obj: Object) -> None:
        from ..panels.assembling import AssemblyPanel

        AssemblyPanel(obj.Gauge).show()
