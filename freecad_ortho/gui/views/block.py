"""A block in the tree. Its icon shows its shape, whether it cuts, and its marks."""

from __future__ import annotations

from functools import cache
from typing import Any

import FreeCADGui

from ...document.protocols import BlockObject
from ...document.structure import holder
from ...solids.shapes.shell import SHELL
from ...solids.shapes.text import TEXT
from ...storage.pattern_instance import pattern_of, would_return
from .. import background_check
from ..actions import show_refusal
from ..qt import QtGui, icon
from ..resources import shape_icon
from .view import View


class BlockView(View):
    free: tuple[str, ...] = ()
    """The axes along which the block is not tied. Its component's view keeps this current."""
    warned = False
    """Whether a finding is about the block."""

    def getIcon(self) -> Any:
        if self.view is None:
            return icon("box")
        block = self.view.Object
        name = "suppress" if block.Suppressed else shape_icon(block.ShapeType, block.Cut)
        return _badged(name, ("badge_free",) * bool(self.free) + ("badge_warning",) * self.warned)

    def updateData(self, obj: BlockObject, prop: str) -> None:
        if prop in ("Cut", "ShapeType", "Suppressed"):
            obj.ViewObject.signalChangeIcon()
        elif prop in background_check.WATCHED:
            background_check.check_soon(holder(obj))

    def mark_warned(self, warned: bool) -> None:
        if warned != self.warned:
            self.warned = warned
            self.view.signalChangeIcon()

    def mark_free(self, axes: tuple[str, ...]) -> None:
        if axes != self.free:
            self.free = axes
            self.view.signalChangeIcon()

    def onDelete(self, view: Any, subelements: Any) -> bool:
        """A copy goes only with what makes it. Alone it would come back."""
        block = view.Object
        if (pattern := pattern_of(block)) is None:
            return True
        makers = holder(block), pattern, block.Original
        if not any(each in makers for each in FreeCADGui.Selection.getSelection()):
            show_refusal(str(would_return(pattern, block)))
        return False

    def edit(self, obj: BlockObject) -> None:
        from ..panels.blocks.edit_lengths import ResizePanel
        from ..panels.blocks.shell import ShellPanel
        from ..panels.blocks.text import EditTextPanel

        if obj.ShapeType == TEXT.name:
            EditTextPanel(obj).show()
        elif obj.ShapeType == SHELL.name:
            ShellPanel(obj.Document, obj, []).show()
        else:
            ResizePanel(obj).show()


@cache
def _badged(name: str, badges: tuple[str, ...]) -> Any:
    picture = icon(name).pixmap(64, 64)
    painter = QtGui.QPainter(picture)
    for badge in badges:
        painter.drawPixmap(0, 0, icon(badge).pixmap(64, 64))
    painter.end()
    return QtGui.QIcon(picture)
