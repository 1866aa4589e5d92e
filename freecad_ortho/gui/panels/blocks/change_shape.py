"""The panel that changes what fills a block's box."""

from __future__ import annotations

import freecad_ortho as ortho

from .... import storage
from ....document.protocols import BlockObject
from ....model import holes
from ....operations.blocks.modify import carried_over, preview_shape
from ....operations.previews import as_placed
from ....solids.shapes.definition import Values
from ....solids.shapes.hole import HOLE
from ....solids.shapes.registry import all_shapes, shape_type
from ....storage.block import box_of, has_diameter
from ....storage.pattern_instance import original_of
from ....text import tr
from ... import scene, widgets
from ...resources import shape_icon
from ..panel import Panel
from ..rows.shape_values import ValueRows


def shape_choice(changed: widgets.Changed, chosen: str) -> widgets.ComboBox:
    shapes = {
        name: each for name, each in all_shapes().items() if name == chosen or each.is_offered
    }
    options = [(name, tr(each.title), shape_icon(name)) for name, each in shapes.items()]
    choice = widgets.ComboBox("shape", changed, options)
    choice.value = chosen
    return choice


class ShapePanel(Panel):
    def __init__(self, block: BlockObject) -> None:
        block = original_of(block)
        self._block, self._part = block, ortho.component_of(block)
        self._stored = (
            storage.parameters.read_stored(block) if block.ShapeType in all_shapes() else {}
        )
        super().__init__(block.Document, tr("Edit shape"), "edit_shape")
        self._shape = shape_choice(self.refresh, block.ShapeType)
        self._values = ValueRows(self.refresh)
        self._round = widgets.check_box(tr("Keep it round"), self.refresh, "round")
        self._round.setChecked(storage.block.read(block).is_round)
        self.rows.add(tr("Block"), widgets.label(block.Label, wrap=True))
        self.rows.add(tr("Shape"), self._shape.widget)
        self.rows.add_form(self._values.form)
        self.rows.add(None, self._round)

    def preview(self) -> None:
        block, shape, box = self._block, shape_type(self._shape.value), box_of(self._block)
        kept = carried_over(block, shape)
        self._values.offer(shape, self._stored if shape.name == block.ShapeType else kept)
        self.rows.show(self._round, self._has_roundness())
        values = self._values.values()
        if shape is HOLE:
            for name, applies in _hole_rows(values, storage.extent.read(block) is None).items():
                self._values.show(name, applies)
        if self._values.points is not None:
            self._values.points.draw(
                self.overlay, self.doc, self._part, box, values.get("axis", "Z")
            )
        solid = as_placed(block, preview_shape(block, shape.name, values)).solid()
        self.overlay.shape(self._part, solid, scene.CUTS if block.Cut else scene.ADDS)

    def apply(self) -> None:
        was_round = storage.block.read(self._block).is_round
        changes_roundness = self._has_roundness() and self._round.isChecked() != was_round
        ortho.set_shape(self._block, self._shape.value, **self._values.values())
        if changes_roundness:
            ortho.set_round(self._block, self._round.isChecked())

    def closed(self) -> None:
        self._values.close()

    def _has_roundness(self) -> bool:
        is_same = self._shape.value == self._block.ShapeType
        return is_same and self._block.ShapeType != HOLE.name and has_diameter(self._block)


def _hole_rows(values: Values, is_blind: bool) -> dict[str, bool]:
    """Whether each of a hole's values counts, of those that depend on others."""
    purpose = values["purpose"]
    return {
        "axis": False,
        "facing": is_blind,
        "point": is_blind,
        "thread": purpose != holes.PLAIN or bool(values["thread"]),
        "thread_class": purpose == holes.TAPPED,
        "thread_depth": purpose == holes.TAPPED,
        "clearance": purpose == holes.CLEARANCE,
        "standard_drill": purpose != holes.PLAIN,
        "recess_depth": bool(values["recess_diameter"]),
        "countersink_angle": bool(values["countersink_diameter"]),
    }
