"""The panel that turns a block about the centre of its box."""

from __future__ import annotations

import freecad_ortho as ortho

from .... import storage
from ....document.host import expressions
from ....document.protocols import BlockObject
from ....model import rotations
from ....model.planes import AXES
from ....operations.blocks.turn import preview_turn
from ....operations.previews import as_placed, likeliest_turn_axis
from ....storage.block import box_of
from ....storage.pattern_instance import original_of
from ....storage.pieces import unturned_piece
from ....text import tr
from ... import scene, widgets
from ...fields import AngleField
from ...picking import Pick
from ..panel import Panel


class TurnPanel(Panel):
    def __init__(self, block: BlockObject) -> None:
        self._block = block = original_of(block)
        self._part = ortho.component_of(block)
        super().__init__(block.Document, tr("Turn"), "turn")
        self._axis = widgets.ComboBox("axis", self.refresh, ((a, a.name) for a in AXES))
        self._angle = AngleField("angle", self.refresh, lambda: self.doc)
        axis, angle = storage.turn.read(block)
        self._axis.value = axis if angle else likeliest_turn_axis(block)
        self._angle.set(angle, expressions(block).get(storage.turn.ANGLE.name))
        self.rows.add(tr("Block"), widgets.label(block.Label, wrap=True))
        self.rows.add(tr("About"), self._axis.widget)
        self.rows.add(tr("Angle"), self._angle.widget)

    def opened(self) -> None:
        self._angle.focus()

    def picked(self, pick: Pick) -> None:
        """It turns within the plane of the face."""
        if pick.place is not None:
            self._axis.value = pick.place.axis
            self.refresh()
            self.take_focus()

    def preview(self) -> None:
        block, axis = self._block, self._axis.value
        self.overlay.centre_line(block, axis)
        self.overlay.add(
            self._part, scene.lines(scene.box_edges(box_of(block)), scene.LIT, 1, True)
        )
        self.note(tr("Links still see the unturned box."), scene.LIT)
        preview_turn(block, axis.name, self._angle.value)
        piece = as_placed(block, unturned_piece(block), rotations.about(axis, self._angle.value))
        self.overlay.shape(self._part, piece.solid(), scene.CUTS if block.Cut else scene.ADDS)

    def apply(self) -> None:
        ortho.turn(self._block, self._axis.value.name, self._angle.value)
        self._block.setExpression(storage.turn.ANGLE.name, self._angle.expression)
