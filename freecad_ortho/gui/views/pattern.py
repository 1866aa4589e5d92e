"""A pattern in the tree, with its copies under it."""

from __future__ import annotations

from typing import Any

from ...document.protocols import AnyObject, PatternObject
from ...storage.pattern_instance import copies_of
from ..resources import icon_path
from .view import View


class PatternView(View):
    def getIcon(self) -> Any:
        return icon_path(f"pattern_{self.view.Object.Kind if self.view else 'linear'}")

    def claimChildren(self) -> list[AnyObject]:
        return copies_of(self.view.Object) if self.view else []

    def edit(self, obj: PatternObject) -> None:
        from ..panels.blocks.pattern import PatternPanel

        PatternPanel(obj.Originals, obj).show()
