"""The panel that edits a block's lengths and offsets, and shows what will follow."""

from __future__ import annotations

import freecad_ortho as ortho

from .... import storage
from ....document.host import expressions
from ....document.protocols import BlockObject, LinkObject
from ....document.roles import Role
from ....document.structure import role
from ....model.links import OFFSET
from ....model.planes import AXES, PLACES, Axis
from ....operations.blocks.resize import NewValue, Resize, length_property
from ....recompute.edit import boxes_after
from ....storage.block import DIAMETER, box_of
from ....text import listed, tr
from ... import widgets
from ...fields import LengthField
from ...picking import Pick
from .lengths_panel import LengthRow, LengthsPanel


class ResizePanel(LengthsPanel):
    def __init__(self, block: BlockObject, pick: Pick | None = None) -> None:
        super().__init__(ortho.component_of(block), tr("Edit lengths"), "edit_length", block)
        self._block = block
        by_property: dict[str, list[Axis]] = {}
        for axis in AXES:
            by_property.setdefault(length_property(block, axis), []).append(axis)
        box, locked = box_of(block), storage.block.read(block).locked
        self.add_lengths(
            block.Label,
            [
                LengthRow(
                    block,
                    prop,
                    axes,
                    box[axes[0]].length,
                    not locked.isdisjoint(axes),
                    self.refresh,
                )
                for prop, axes in by_property.items()
            ],
        )
        self._offsets = [
            (link, self._offset_field(link))
            for link in ortho.links(block)
            if role(link) == Role.LINK and link.Kind == OFFSET and link.Block == block
        ]
        if pick is not None:
            self._hold_opposite(pick)

    def picked(self, pick: Pick) -> None:
        self._hold_opposite(pick)
        self.refresh()
        self.take_focus()

    def preview(self) -> None:
        block = self._block
        if self._handles is None:
            self._put_handles_on(box_of(block))
        outcome = self._resize().preview()
        self._put_handles_on(boxes_after(outcome).get(block) or box_of(block))
        if not outcome.changes:
            self.overlay.light(block)
        self.show_outcome(outcome)
        self._offer_choices(outcome)
        if not self._dragged and (free := ortho.free_axes(block)):
            self.note(tr("No link places it along {axes}.", axes=listed(free)))

    def _resize(self) -> Resize:
        sizes, locks = self._wishes()
        offsets = [(k, NewValue(f.value, f.expression)) for k, f in self._offsets if f.is_edited]
        return Resize(self._block, sizes, locks, offsets, self._stretch)

    def _offset_field(self, link: LinkObject) -> LengthField:
        field = LengthField(f"{link.OwnPlane[0]}Offset", self.refresh, lambda: link)
        field.set(link.Distance.Value, expressions(link).get("Distance"))
        words = {"own": link.OwnPlane, "plane": link.BasePlane, "base": link.Base.Label}
        self.rows.add(None, widgets.label(tr("{own}, from {plane} of {base}", **words), wrap=True))
        self.rows.add("", field.widget)
        return field

    def _hold_opposite(self, pick: Pick) -> None:
        """The face that the user picked is the one to move."""
        # On a turned block too, a face's name tells which length ends at it.
        if pick.block == self._block and (place := PLACES.get(pick.face)) is not None:
            self._first = self._row_of(place.axis)
            self._first.hold.value = place.side.opposite
        elif pick.block == self._block:
            self._first = next((e for e in self._lengths if e.prop == DIAMETER), self._first)
