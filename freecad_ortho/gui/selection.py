"""Shows what is selected: a link's planes, and a block's or component's box with drag handles."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.events import Event, Stage, subscribe
from ..document.host import refusal_listeners
from ..document.protocols import BlockObject, ComponentObject, Document
from ..document.roles import Role
from ..document.structure import expect_whole, holder, is_newer
from ..errors import OrthoError
from ..model.planes import Box, Place, Side, Span, with_span
from ..operations.blocks.lengths import preview_length, set_length
from ..operations.blocks.overall_size import overall_box, preview_size, set_size
from ..operations.blocks.resize import length_property
from ..storage.block import DIAMETER, box_of
from ..text import tr
from . import picking, qt, scene
from .actions import action, show_refusal, tell
from .dragger import Screen
from .edge_picking import selected_finishes
from .handles import Handles
from .overlay import Overlay

_MOST_LIT = 50


class _SelectionDisplay:
    def __init__(self) -> None:
        self.with_handles = self.is_paused = False
        self.handles: Handles | None = None
        self._overlay: Overlay | None = None
        self._edit: Callable[[], object] | None = None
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
        for finish in selected_finishes()[:_MOST_LIT]:
            self._overlay.light(finish)
        if self.with_handles and not FreeCADGui.Control.activeDialog():
            for pick in picking.picks()[-1:]:
                tell(f"{pick.block.Label}: {pick.face}")
            if len(blocks := picking.selected_blocks()) == 1 and not is_newer(blocks[0]):
                self._offer_handles(doc, blocks[0], holder(blocks[0]), box_of(blocks[0]))
            elif (
                not (blocks or selected_finishes())
                and len(parts := picking.selected(Role.COMPONENT)) == 1
            ):
                with suppress(OrthoError):
                    self._offer_handles(doc, None, parts[0], overall_box(expect_whole(parts[0])))

    def _offer_handles(
        self, doc: Document, block: BlockObject | None, part: ComponentObject | None, box: Box
    ) -> None:
        """With no block, they change the component's overall size."""
        if part and part.Document == doc and (screen := Screen.of(doc, part)):
            self._block, self._part, self._box, self._edit = block, part, box, None
            self.handles = Handles(screen, part, box, block, self._dragged, self._dropped)

    def _dragged(self, place: Place, length: float) -> None:
        assert self._overlay is not None and self.handles is not None
        block, (axis, side), old = self._block, place, self._box[place.axis]
        held = side.opposite
        if is_diameter := block is not None and length_property(block, axis) == DIAMETER:
            held, length = Side.MID, max(2 * length - old.length, length / 10)
        box = with_span(self._box, axis, Span(old.at(held) - held * length, length))
        calls: tuple[Any, Any] = (preview_length, set_length) if block else (preview_size, set_size)
        edit = block or self._part, axis.name, length, None if is_diameter else held.name
        self._overlay.clear()
        try:
            self._overlay.outcome(calls[0](*edit))
            tell(tr("Shift turns snapping off. Escape cancels."))
        except OrthoError as error:
            self._overlay.fault(error)
            self._overlay.boxes(self._part, [box], scene.FAULT)
            tell(str(error))
        self._edit = partial(calls[1], *edit)
        self.handles.put_on(box)

    def _dropped(self, kept: bool) -> None:
        edit = self._edit
        self.renew()
        tell("")
        if kept and edit:
            try:
                with action(self._part.Document, tr("Drag face")):
                    edit()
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
