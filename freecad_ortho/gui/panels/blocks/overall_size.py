"""The panel that edits a component's overall size, and shows what will follow."""

from __future__ import annotations

from ....document.protocols import ComponentObject
from ....operations.blocks.overall_size import ResizeOverall, overall_box
from ....storage.block import LENGTHS
from ....storage.overall_size import locked_axes
from ....text import tr
from .lengths_panel import LengthRow, LengthsPanel


class OverallSizePanel(LengthsPanel):
    def __init__(self, part: ComponentObject) -> None:
        self._box = box = overall_box(part)
        super().__init__(part, tr("Overall size"), "overall_size")
        locked = locked_axes(part)
        self.add_lengths(
            part.Label,
            [
                LengthRow(part, prop, [axis], box[axis].length, axis in locked, self.refresh)
                for prop, axis in LENGTHS.items()
            ],
        )

    def preview(self) -> None:
        if self._handles is None:
            self._put_handles_on(self._box)
        resize = self._resize()
        outcome = resize.preview()
        self._put_handles_on(resize.box_after(outcome))
        self.show_outcome(outcome)
        self._offer_choices(outcome)
        self.note_finishing(self._part)

    def _resize(self) -> ResizeOverall:
        return ResizeOverall(self._part, *self._wishes(), self._stretch)
