"""What fillets and chamfers share in the tree."""

from __future__ import annotations

from ..resources import icon_path
from .view import View


class FinishView(View):
    def getIcon(self) -> str:
        return icon_path("pattern_linear")
