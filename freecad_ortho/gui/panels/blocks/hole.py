"""The panels that drill a hole in a flat face, and that change one."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

import freecad_ortho as ortho

from ....document.protocols import BlockObject, ComponentObject, Document
from ....errors import OrthoError, about
from ....model.planes import Axis
from ....operations.blocks import defaults
from ....operations.hole_arguments import request_of
from ....operations.holes import plan_hole, replan_hole
from ....solids.shapes.hole import HOLE
from ....storage.block import box_of
from ....storage.pattern_instance import original_of
from ....text import tr
from ... import scene, units, widgets
from ...picking import Pick
from ..panel import Panel
from ..rows.hole import HoleRows
from ..rows.placement import PlacementRows


class HolePanel(Panel):
    def __init__(self, doc: Document, part: ComponentObject | None, picks: Sequence[Pick]) -> None:
        super().__init__(doc, tr("Hole"), "hole")
        self._name = self.rows.add(tr("Name"), widgets.line_edit("name", lambda: None))
        self._name.setPlaceholderText(tr("Hole"))
        self._placement = PlacementRows(self, (defaults.FREE, "center_face"))
        self._hole = HoleRows(self.refresh, doc)
        self.rows.add_form(self._hole.size_form)
        self._placement.add_distances()
        self.rows.add_form(self._hole.form)
        self._placement.start(picks, HOLE.name)
        # Holes come in sets, but one in the floor of another is not its like.
        pick = self._placement.pick
        holes = [each for each in (part.Blocks if part else ()) if each.ShapeType == HOLE.name]
        if holes and not (pick and pick.block.ShapeType == HOLE.name):
            with suppress(OrthoError):
                self._hole.set(request_of(holes[-1])._replace(tilt=None))

    def opened(self) -> None:
        self._hole.focus()

    def picked(self, pick: Pick) -> None:
        self._placement.take(pick, HOLE.name)
        self.refresh()
        self.take_focus()

    def preview(self) -> None:
        placement, pick = self._placement, self._placement.pick
        placement.offer(HOLE.name)
        if pick is None:
            placement.where.setText(_where_to_drill())
            self._hole.offer(Axis.Z, *(units.rounded(each, 80) for each in (6, 12)))
            return
        placement.draw(self.overlay)
        placement.suggest([0.0] * 3)
        spec = placement.resting()
        sizes = defaults.likeliest_size(box_of(pick.block), spec, "cylinder", True)
        size, axis = [units.rounded(each, 8 * each) for each in sizes], spec.plane.axis
        self._hole.offer(axis, size[axis.others[0]], size[axis])
        matches, request = placement.matches(), self._hole.request()
        with about(self._label()):
            piece, _ = plan_hole(pick.part, matches, request)
        self._hole.planned(piece)
        self.overlay.shape(pick.part, piece.solid(), scene.CUTS)

    def apply(self) -> None:
        if (pick := self._placement.pick) is None:
            raise OrthoError(_where_to_drill())
        on, values = self._placement.matches(), self._hole.request()._asdict()
        hole = ortho.add_hole(pick.part, self._label(), on, **values)
        ortho.set_feature(hole)
        self._hole.bind_expressions(hole)
        self._placement.bind_expressions(hole)

    def _label(self) -> str:
        return str(self._name.text().strip() or self._name.placeholderText())


class ChangeHolePanel(Panel):
    def __init__(self, block: BlockObject) -> None:
        self._block = block = original_of(block)
        super().__init__(block.Document, tr("Change hole"), "hole")
        self.rows.add(tr("Block"), widgets.label(block.Label, wrap=True))
        self._hole = HoleRows(self.refresh, block)
        self.rows.add_form(self._hole.size_form)
        self.rows.add_form(self._hole.form)
        self._hole.set(request_of(block))
        self._hole.read_expressions(block)

    def opened(self) -> None:
        self._hole.focus()

    def preview(self) -> None:
        axis, box = Axis[self._block.Axis], box_of(self._block)
        self._hole.offer(axis, box[axis.others[0]].length, box[axis].length / 2)
        piece, _ = replan_hole(self._block, self._hole.request())
        self._hole.planned(piece)
        self.overlay.shape(ortho.component_of(self._block), piece.solid(), scene.CUTS)

    def apply(self) -> None:
        block, values = self._block, self._hole.request()._asdict()
        self._hole.release_expressions(block)
        ortho.set_hole(block, **values)
        self._hole.bind_expressions(block)
        # A through hole that is made blind on purpose has not lost its meaning.
        if ortho.feature_of(block) and not block.Suppressed:
            ortho.set_feature(block)


def _where_to_drill() -> str:
    return tr("Click the flat face to drill into.")
