"""Shows what is selected: a link's planes, and a block's box with its drag handles."""

from __future__ import annotations

from functools import cache
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.events import Event, Stage, subscribe
from ..document.host import refusal_listeners
from ..document.protocols import BlockObject, Document
from ..document.roles import Role
from ..document.structure import holder, is_newer
from ..errors import OrthoError
from ..model.planes import Place, Side, Span, with_span
from ..operations.blocks import lengths
from ..storage.block import box_of
from ..text import tr
from . import picking, qt, scene
from .actions import action, show_refusal, tell
from .dragger import Screen
from .handles import Handles
from .overlay import Overlay

_MOST_LIT = 50


class _SelectionDisplay:
    def __init__(self) -> None:
        self.with_handles = self.is_paused = False
        self.handles: Handles | None = None
        self._overlay: Overlay | None = None
        self._edit: tuple[Any, ...] | None = None
        FreeCADGui.Selection.addObserver(self)
        changes = Event.RECOMPUTED, Event.UNDONE, Event.REDONE
        subscribe(Stage.VIEWS, *changes, Event.DOCUMENT_CLOSED, Event.DOCUMENT_ACTIVATED)(
            self.renew
        )
        refusal_listeners.append(show_refusal)

    def renew(self, *_: Any) -> None:
        """Take the marks away now, since their objects may be going, and draw again soon."""
        if self.handles:
            self.handles.remove()
        if self._overlay:
            self._overlay.clear()
        self.handles = self._overlay = None
        qt.soon(self._draw)

    addSelection = removeSelection = setSelection = clearSelection = renew

    def _draw(self) -> None:
        doc = FreeCAD.ActiveDocument
        if self.is_paused or doc is None:
            return
        self._overlay = Overlay(doc)
        for obj in picking.selected(Role.BLOCK, Role.LINK, Role.LENGTH_LINK)[:_MOST_LIT]:
            if obj.OrthoType != Role.BLOCK or holder(obj):
                self._overlay.light(obj)
        if self.with_handles and not FreeCADGui.Control.activeDialog():
            for pick in picking.picks()[-1:]:
                tell(f"{pick.block.Label}: {pick.face}")
            if len(blocks := picking.selected_blocks()) == 1 and not is_newer(blocks[0]):
                self._offer_handles(doc, blocks[0])

    def _offer_handles(self, doc: Document, block: BlockObject) -> None:
        part = holder(block)
        if part and part.Document == doc and (screen := Screen.of(doc, part)):
            self._block, self._edit = block, None
            self.handles = Handles(screen, part, block, self._dragged, self._dropped)

    def _dragged(self, place: Place, length: float) -> None:
        assert self._overlay is not None and self.handles is not None
        block, box = self._block, box_of(self._block)
        low = box[place.axis].min if place.side is Side.MAX else box[place.axis].max - length
        box = with_span(box, place.axis, Span(low, length))
        edit = block, place.axis.name, length, place.side.opposite.name
        self._overlay.clear()
        try:
            self._overlay.outcome(lengths.preview_length(*edit))
            tell(tr("Shift turns snapping off. Escape cancels."))
        except OrthoError as error:
            self._overlay.fault(error)
            self._overlay.boxes(holder(block), [box], scene.FAULT)
            tell(str(error))
        self._edit = edit
        self.handles.put_on(box)

    def _dropped(self, kept: bool) -> None:
        edit = self._edit
        self.renew()
        tell("")
        if kept and edit:
            try:
                with action(edit[0].Document, tr("Drag face")):
                    lengths.set_length(*edit)
            except OrthoError as error:
                show_refusal(str(error))


@cache
def follower() -> _SelectionDisplay:
    return _SelectionDisplay()


def follow(with_handles: bool) -> None:
    follower().with_handles = with_handles
    follower().renew()


def pause(paused: bool) -> None:
    """While a panel is open, it alone draws."""
    follower().is_paused = paused
    follower().renew()
