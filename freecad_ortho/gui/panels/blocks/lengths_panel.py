"""What the panels for lengths share: rows with locks, handles, and the choice of stretch."""

from __future__ import annotations

from functools import partial

from ....document.host import expressions
from ....document.protocols import AnyObject, BlockObject, ComponentObject
from ....errors import OrthoError
from ....model.planes import TOLERANCE, Axis, Box, Place, Side
from ....operations.blocks.overall_size import ResizeOverall
from ....operations.blocks.resize import NewValue, Resize
from ....recompute.edit import BlockLength, Outcome
from ....storage.block import DIAMETER
from ....text import tr
from ... import qt, widgets
from ...dragger import Screen
from ...fields import LengthField
from ...handles import Handles
from ..panel import Panel


class LengthRow:
    """The row of one length. A round cylinder has one for both lengths across."""

    def __init__(
        self,
        obj: AnyObject,
        prop: str,
        axes: list[Axis],
        was: float,
        was_locked: bool,
        changed: widgets.Changed,
    ) -> None:
        self.axes, self.axis, self.prop = axes, axes[0], prop
        self.was, self.was_locked = was, was_locked
        names = {prop, *(f"{axis.name}Len" for axis in axes)}
        self.was_bound = next(
            (text for name, text in expressions(obj).items() if name in names), None
        )
        self.field = LengthField(self.prop, changed, lambda: obj)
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


class LengthsPanel(Panel):
    """Subclasses call `add_lengths`, and give `_resize`."""

    def __init__(
        self, part: ComponentObject, title: str, icon: str, block: BlockObject | None = None
    ) -> None:
        super().__init__(part.Document, title, icon)
        self._part, self._dragging = part, block
        self._handles: Handles | None = None
        self._stretch: list[BlockLength] = []
        self._dragged: tuple[LengthRow, float, Side | None] | None = None
        self._choices: dict[int, tuple[widgets.ComboBox, tuple[BlockLength, ...]]] = {}

    def add_lengths(self, heading: str, lengths: list[LengthRow]) -> None:
        self._lengths, self._first = lengths, lengths[0]
        self.rows.add(None, widgets.heading(heading))
        for each in lengths:
            self.rows.add(
                "\N{DIAMETER SIGN}" if each.prop == DIAMETER else each.axis.name, each.widget
            )
        for each in (each for each in lengths if each.prop != DIAMETER):
            self.rows.add(tr("Hold {axis}", axis=each.axis.name), each.hold.widget)

    def _resize(self) -> Resize | ResizeOverall:
        raise NotImplementedError

    def _wishes(self) -> tuple[dict[Axis, NewValue], dict[Axis, bool]]:
        """The new lengths, and the locks that matter."""
        wishes = [(each, each.wish()) for each in self._lengths]
        sizes = {axis: wish for each, wish in wishes if wish for axis in each.axes}
        locks = {
            axis: each.lock.isChecked()
            for each, wish in wishes
            if wish or each.lock.isChecked() != each.was_locked
            for axis in each.axes
        }
        return sizes, locks

    def _put_handles_on(self, box: Box) -> None:
        if self._handles is not None:
            self._handles.put_on(box)
        elif screen := Screen.of(self.doc, self._part):
            self._handles = Handles(
                screen, self._part, box, self._dragging, self._moved, self._dropped
            )

    def opened(self) -> None:
        self._first.field.focus()

    def closed(self) -> None:
        if self._handles is not None:
            self._handles.remove()

    def apply(self) -> None:
        self._resize().apply()

    def refuse(self, error: OrthoError) -> None:
        super().refuse(error)
        if self._stretch:
            self.notes.add(
                None, widgets.button(tr("Let Ortho choose what stretches"), self._unchoose)
            )

    def _row_of(self, axis: Axis) -> LengthRow:
        return next(each for each in self._lengths if axis in each.axes)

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
