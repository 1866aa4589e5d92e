"""A pair in the tree, and as a dashed line between its features."""

from __future__ import annotations

from typing import Any

from pivy import coin

from ...document.events import Event, Stage, subscribe
from ...document.host import exists
from ...document.protocols import AnyObject, PairObject
from .. import qt, scene
from ..pair_lines import PAIR_COLOUR, line_of, renew_lines
from .view import View, ViewObject


class PairView(View):
    ICON = "pair"
    _node: Any = None

    def attach(self, view: ViewObject) -> None:
        self.view, self._node = view, scene.unlit(on_top=False)
        holder = coin.SoGroup()
        holder.addChild(self._node)
        view.addDisplayMode(holder, "Default")
        self._fixed = self._node.getNumChildren()
        self.renew()

    def adopt(self, view: ViewObject) -> None:
        super().adopt(view)
        view.DisplayMode = "Default"

    def edit(self, obj: PairObject) -> None:
        from ..panels.pairs.pair import PairPanel

        PairPanel(obj.Document, obj).show()

    def renew(self) -> None:
        if self._node is not None:
            qt.soon(self._draw)

    def _draw(self) -> None:
        try:
            pair = self.view.Object
        except (ReferenceError, AttributeError, RuntimeError):
            return
        while self._node.getNumChildren() > self._fixed:
            self._node.removeChild(self._fixed)
        if exists(pair) and (line := line_of(pair)):
            self._node.addChild(scene.lines([line], PAIR_COLOUR, dashed=True))


# A pair does not depend on its components, and so does not hear when they move.
subscribe(Stage.VIEWS, Event.RECOMPUTED, Event.UNDONE, Event.REDONE)(renew_lines)


@subscribe(Stage.VIEWS, Event.CHANGED)
def _changed(obj: AnyObject, prop: str) -> None:
    if prop == "Placement" and not obj.Document.Restoring:
        renew_lines(obj.Document)
