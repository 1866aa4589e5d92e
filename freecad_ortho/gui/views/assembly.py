"""An assembly in the tree."""

from __future__ import annotations

from ...document.protocols import AssemblyObject
from .view import View


class AssemblyView(View):
    ICON = "assembly"

    def edit(self, obj: AssemblyObject) -> None:
        from ..panels.pairs.assembly import AssemblyPanel

        AssemblyPanel(obj.Gauge).show()
