"""The panel that edits a block's lengths and offsets, and shows what will follow."""

from __future__ import annotations

from functools import partial

import freecad_ortho as ortho

from .... import storage
from ....document.host import expressions
from ....document.protocols import BlockObject, LinkObject
from ....document.roles import Role
from ....document.structure import role
from ....errors import OrthoError
from ....model.links import OFFSET
from ....model.planes import AXES, TOLERANCE, Axis, Place, Side
from ....operations.blocks.resize import NewValue, Resize, length_property
from ....recompute.edit import BlockLength, Outcome, boxes_after
from ....storage.block import DIAMETER, box_of, length_axis
from ....text import listed, tr
from ... import qt, widgets
from ...dragger import Screen
from ...fields import LengthField
from ...handles import Handles
from ...picking import Pick
from ..panel import Panel


class _Length:
    """The row of one length. A round cylinder has one for both lengths across."""

    def __init__(self, block: BlockObject, axes: list[Axis], changed: widgets.Changed) -> None:
        self.axes, self.axis = axes, axes[0]
        self.prop = length_property(block, self.axis)
        self.was = box_of(block)[self.axis].length
        bound = (t for p, t in expressions(block).items() if length_axis(block, p) in axes)
        self.was_bound = next(bound, None)
        self.was_locked = not storage.block.read(block).locked.isdisjoint(axes)
        self.field = LengthField(self.prop, changed, lambda: block)
        self.field.set(self.was, self.was_bound)
        holds = [(side, str(Place(self.axis, side))) for side in Side]
        self.hold = widgets.ComboBox(f"{self.axis.name}Hold", changed, [(None, tr("Auto")), *holds])
        self.hold.widget.setToolTip(qt.as_tip(tr("The plane that stays where it is")))
        tip = tr("Lock this length, so that other edits leave it alone")
        self.lock = widgets.tool("unlocked", tip, changed, f"{self.axis.name}Lock", when_on="lock")
        self.lock.setChecked(self.was_locked)
        self.widget = widgets.stretched(self.field.widget, self.lock)

    def wish(self) -> NewValue | None:
        value, expression = self.field.value, self.field.expression
        if abs(value - self.was) <= TOLERANCE and expression == self.was_bound:
            return None
        return NewValue(value, expression, self.hold.value)


class ResizePanel(Panel):
    def __init__(self, block: BlockObject, pick: Pick | None = None) -> None:
        self._block, self._part = block, ortho.component_of(block)
        super().__init__(block.Document, tr("Edit lengths"), "edit_length")
        self._handles: Handles | None = None
        self._stretch: list[BlockLength] = []
        self._dragged: tuple[_Length, float, Side | None] | None = None
        self._choices: dict[int, tuple[widgets.ComboBox, tuple[BlockLength, ...]]] = {}
        by_property: dict[str, list[Axis]] = {}
        for axis in AXES:
            by_property.setdefault(length_property(block, axis), []).append(axis)
        self._lengths = [_Length(block, axes, self.refresh) for axes in by_property.values()]
        self._first = self._lengths[0]
        self.rows.add(None, widgets.heading(block.Label))
        for each in self._lengths:
            self.rows.add(
                "\N{DIAMETER SIGN}" if each.prop == DIAMETER else each.axis.name, each.widget
            )
        for each in (each for each in self._lengths if each.prop != DIAMETER):
            self.rows.add(tr("Hold {axis}", axis=each.axis.name), each.hold.widget)
        self._offsets = [
            (link, self._offset_field(link))
            for link in ortho.links(block)
            if role(link) == Role.LINK and link.Kind == OFFSET and link.Block == block
        ]
        if pick is not None:
            self._hold_opposite(pick)

    def opened(self) -> None:
        self._first.field.focus()

    def picked(self, pick: Pick) -> None:
        self._hold_opposite(pick)
        self.refresh()
        self.take_focus()

    def closed(self) -> None:
        if self._handles is not None:
            self._handles.remove()

    def preview(self) -> None:
        block = self._block
        if self._handles is None and (screen := Screen.of(self.doc, self._part)):
            self._handles = Handles(screen, self._part, block, self._moved, self._dropped)
        outcome = self._resize().preview()
        if self._handles is not None:
            self._handles.put_on(boxes_after(outcome).get(block) or box_of(block))
        if not outcome.changes:
            self.overlay.light(block)
        self.show_outcome(outcome)
        self._offer_choices(outcome)
        if not self._dragged and (free := ortho.free_axes(block)):
            self.note(tr("No link places it along {axes}.", axes=listed(free)))

    def apply(self) -> None:
        self._resize().apply()

    def refuse(self, error: OrthoError) -> None:
        super().refuse(error)
        if self._stretch:
            self.notes.add(
                None, widgets.button(tr("Let Ortho choose what stretches"), self._unchoose)
            )

    def _resize(self) -> Resize:
        wishes = [(each, each.wish()) for each in self._lengths]
        sizes = {axis: wish for each, wish in wishes if wish for axis in each.axes}
        locks = {
            axis: each.lock.isChecked()
            for each, wish in wishes
            if wish or each.lock.isChecked() != each.was_locked
            for axis in each.axes
        }
        offsets = [(k, NewValue(f.value, f.expression)) for k, f in self._offsets if f.is_edited]
        return Resize(self._block, sizes, locks, offsets, self._stretch)

    def _offset_field(self, link: LinkObject) -> LengthField:
        field = LengthField(f"{link.OwnPlane[0]}Offset", self.refresh, lambda: link)
        field.set(link.Distance.Value, expressions(link).get("Distance"))
        words = {"own": link.OwnPlane, "plane": link.BasePlane, "base": link.Base.Label}
        self.rows.add(None, widgets.label(tr("{own}, from {plane} of {base}", **words), wrap=True))
        self.rows.add("", field.widget)
        return field

    def _row_of(self, axis: Axis) -> _Length:
        return next(each for each in self._lengths if axis in each.axes)

    def _hold_opposite(self, pick: Pick) -> None:
        """The face that the user picked is the one to move."""
        if pick.block == self._block and pick.place is not None:
            self._first = self._row_of(pick.place.axis)
            self._first.hold.value = pick.place.side.opposite
        elif pick.block == self._block:
            self._first = next((e for e in self._lengths if e.prop == DIAMETER), self._first)

    def _offer_choices(self, outcome: Outcome) -> None:
        for at, choice in enumerate(each for each in outcome.choices if each.others):
            lengths = (choice.taken, *choice.others)
            options = [(each, f"{each[0].Label} ({each[1]})") for each in lengths]
            made = widgets.ComboBox(f"stretch{at}", partial(self._chosen, at), options)
            self._choices[at] = made, lengths
            self.notes.add(tr("Loop {number} stretches", number=at + 1), made.widget)

    def _chosen(self, at: int) -> None:
        made, lengths = self._choices[at]
        self._stretch = [made.value, *(each for each in self._stretch if each not in lengths)]
        qt.soon(self.refresh)

    def _unchoose(self) -> None:
        self._stretch = []
        qt.soon(self.refresh)

    def _moved(self, place: Place, length: float) -> None:
        row = self._row_of(place.axis)
        if row.field.expression is None:
            self._dragged = self._dragged or (row, row.field.last_value, row.hold.value)
            row.field.set(length)
            row.hold.value = None if row.prop == DIAMETER else place.side.opposite
            self.refresh()

    def _dropped(self, kept: bool) -> None:
        dragged, self._dragged = self._dragged, None
        if dragged and not kept:
            row, value, hold = dragged
            row.hold.value = hold
            row.field.set(value)
        self.refresh()
        self.take_focus()
