"""The panel that adds a block: on a face by a link, or on its own by coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCADGui

import freecad_ortho as ortho

from .... import storage
from ....document.protocols import BlockObject, ComponentObject, Document
from ....document.structure import components
from ....errors import OrthoError, about
from ....model.new_box import tied_values
from ....model.planes import AXES, Axis, Box, Place, Side
from ....operations.blocks import defaults
from ....operations.blocks.create import plan_block
from ....operations.blocks.resize import length_property
from ....operations.links.matches import ties_of
from ....solids.shapes.definition import PLAIN
from ....solids.shapes.registry import shape_type
from ....storage.block import box_of
from ....text import tr
from ... import scene, units, widgets
from ...fields import LengthField
from ...framing import kept_in_sight
from ...picking import Pick
from ...resources import shape_icon
from ..panel import Panel
from ..rows.placement import PlacementRows
from ..rows.shape_values import ValueRows
from .change_shape import shape_choice

_last_diameter: dict[tuple[str, bool], float] = {}
"""By component and nature. Holes come in sets."""


class AddPanel(Panel):
    def __init__(
        self, doc: Document, shape: str, part: ComponentObject | None, picks: Sequence[Pick]
    ) -> None:
        super().__init__(doc, tr("Add block"), shape_icon(shape))
        self._part = part
        self._box: Box | None = None
        self._has_looked = False
        rows, refresh = self.rows, self.refresh
        self._name = widgets.line_edit("name", lambda: None)
        self._shape = shape_choice(self._shape_chosen, shape)
        natures = [(False, tr("Adds"), "box"), (True, tr("Cuts"), "box_cut")]
        self._cut = widgets.ComboBox("cut", refresh, natures)
        rows.add(tr("Name"), self._name)
        rows.add(tr("Shape"), self._shape.widget)
        rows.add(tr("Effect"), self._cut.widget)
        self._placement = PlacementRows(self)
        self._diameter = self._field(tr("Diameter"), "diameter")
        self._lengths = [self._field("", f"{axis.name}Len") for axis in AXES]
        self._through = rows.add(None, widgets.check_box(tr("Right through"), refresh, "through"))
        self._placement.add_distances()
        self._positions = [self._field("", f"{axis.name}Position") for axis in AXES]
        self._values = ValueRows(refresh)
        rows.add_form(self._values.form)
        self._open: list[int] = [2, 2, 2]
        """For each axis, how many of its two values the links leave open."""
        self._placement.start(picks, shape)
        if self._pick is not None:
            self._cut.value, through = self._usual(shape)
            self._through.setChecked(through)
            self._part = self._pick.part
        self._last_shape = shape

    @property
    def _pick(self) -> Pick | None:
        return self._placement.pick

    def opened(self) -> None:
        fields = (self._diameter, *self._lengths)
        for field in [each for each in fields if each.widget.isVisibleTo(self.form)][:1]:
            field.focus()

    def picked(self, pick: Pick) -> None:
        self._placement.take(pick, self._shape.value)
        if self._pick is pick:
            self._part = pick.part
            for field in self._positions:
                field.is_edited = False
        self.refresh()
        self.take_focus()

    def closed(self) -> None:
        self._values.close()

    def preview(self) -> None:
        self._fit_rows()
        shape, cut, values = self._shape.value, self._cut.value, self._shape_values()
        try:
            with about(self._label()):
                piece, _ = plan_block(shape, self._given(), self._placement.matches(), cut, values)
            self._box = piece.box
        finally:
            # Also where the points are at fault, so that they can be dragged back.
            if self._values.points is not None and self._box is not None:
                axis = values.get("axis", "Z")
                self._values.points.draw(self.overlay, self.doc, self._part, self._box, axis)
        self.overlay.shape(self._part, piece.solid(), scene.CUTS if cut else scene.ADDS)
        if self._is_first():
            self._fit_view()

    def apply(self) -> None:
        (x, y, z), cut = self._given(), self._cut.value
        part = self._part or ortho.make_component(tr("Component"), self.doc)
        with kept_in_sight(part):
            block = ortho.add_block(
                part, self._label(), self._shape.value,
                x=x, y=y, z=z, on=self._placement.matches(), cut=cut, **self._shape_values(),
            )  # fmt: skip
        ortho.set_feature(block)
        self._bind_expressions(block)
        if self._diameter.widget.isVisibleTo(self.form):
            _last_diameter[part.FullName, cut] = self._diameter.value

    def _shape_chosen(self) -> None:
        """What is still as usual for the last shape becomes as usual for this one."""
        was, now = self._usual(self._last_shape), self._usual(self._shape.value)
        self._last_shape = self._shape.value
        if self._pick is not None and (self._cut.value, self._through.isChecked()) == was:
            self._cut.value = now[0]
            self._through.setChecked(now[1])
        self.refresh()

    def _usual(self, shape: str) -> tuple[bool, bool]:
        """Whether a shape on the clicked face cuts, and whether it goes right through."""
        kind = shape_type(shape)
        cuts = (kind.is_round or kind.usually_cuts) and not self._is_step(shape)
        return cuts, shape in defaults.GO_THROUGH

    def _is_step(self, shape: str) -> bool:
        pick = self._pick
        return pick is not None and defaults.is_step(pick.block, self._placement.resting(), shape)

    def _field(self, title: str, name: str) -> LengthField:
        field = LengthField(name, self.refresh, lambda: self.doc)
        self.rows.add(title, field.widget)
        return field

    def _label(self) -> str:
        return str(self._name.text().strip() or self._name.placeholderText())

    def _is_first(self) -> bool:
        return self._part is None or not self._part.Blocks

    def _through_axis(self) -> Axis:
        """A groove runs through along its face, and anything else into it."""
        if self._shape.value in defaults.GROOVES and self._values.shape == shape_type(
            self._shape.value
        ):
            return Axis[self._values.value("along")[-1]]
        return self._placement.resting().plane.axis

    def _decided(self) -> set[Axis]:
        """The axes whose length follows from the shape's values, or from another length."""
        shape = shape_type(self._shape.value)
        try:
            values = (
                {}
                if shape.name in PLAIN
                else storage.parameters.checked(shape, self._values.values())
            )
            fixed, proportion = set(shape.lengths(values)), shape.proportion(values)
        except OrthoError:  # The preview says why.
            return set()
        if proportion is None:
            return fixed
        first, second, _ = proportion
        return fixed | {first if self._open[first] and not self._open[second] else second}

    def _is_through(self) -> bool:
        return self._can_go_through() and bool(self._through.isChecked())

    def _can_go_through(self) -> bool:
        return self._pick is not None and self._cut.value and not self._pick.block.Cut

    def _across(self) -> list[Axis]:
        """The axes whose length the diameter gives: those across a cylinder, if both are open."""
        if not shape_type(self._shape.value).is_round:
            return []
        across = Axis[self._values.value("axis")].others
        return list(across) if all(self._open[axis] for axis in across) else []

    def _given(self) -> list[dict[str, float]]:
        given: list[dict[str, float]] = [{}, {}, {}]
        for axis in AXES:
            if self._open[axis] and axis not in (*self._across(), *self._decided()):
                given[axis]["len"] = self._lengths[axis].value
            if self._open[axis] == 2:
                given[axis][self._position_side(axis).name.lower()] = self._positions[axis].value
        return given

    def _position_side(self, axis: Axis) -> Side:
        return Side.MID if axis in self._across() else Side.MIN

    def _shape_values(self) -> dict[str, Any]:
        diameter = {"diameter": self._diameter.value} if self._across() else {}
        return self._values.values() | diameter

    def _fit_rows(self) -> None:
        """Show only what the links leave open, with a likely value where the user gave none."""
        rows, pick, cut = self.rows, self._pick, self._cut.value
        shape = shape_type(self._shape.value)
        names = {("cylinder", True): tr("Hole"), ("box", True): tr("Pocket")}
        self._name.setPlaceholderText(names.get((shape.name, cut), tr(shape.title)))
        rows.show(self._through, self._can_go_through())
        rows.show(self._placement.where, not self._is_first())
        size = self._fit_to_face(pick) if pick else self._fit_alone()
        across = self._across()
        for axis in AXES:
            length, position = self._lengths[axis], self._positions[axis]
            is_depth = pick is not None and cut and axis == self._placement.resting().plane.axis
            title = tr("Depth ({axis})") if is_depth else tr("{axis} length")
            shown = bool(self._open[axis]) and axis not in (*across, *self._decided())
            rows.show(length.widget, shown, title.format(axis=axis.name))
            length.suggest(size[axis])
            side = self._position_side(axis)
            rows.show(position.widget, self._open[axis] == 2, str(Place(axis, side)))
            start = pick.point[axis] + (side - 0.5) * size[axis] if pick else 0.0
            start += self._clear_of_others(size[axis]) if axis is Axis.X else 0.0
            position.suggest(units.rounded(start, 6 * size[axis]))
        rows.show(self._diameter.widget, bool(across))
        if across:
            key = self._part.FullName if self._part else "", cut
            # A step as wide as the last one would be none.
            last = None if not cut and self._is_step(shape.name) else _last_diameter.get(key)
            self._diameter.suggest(last or size[across[0]])

    def _clear_of_others(self, length: float) -> float:
        """Where along X a new component starts, so that it is not inside those before it."""
        shapes = [part.Shape for part in components(self.doc)] if self._is_first() else []
        ends = [shape.BoundBox.XMax for shape in shapes if shape.Solids]
        return float(max(ends) + length / 2) if ends else 0.0

    def _fit_alone(self) -> list[float]:
        hint = tr("Click a flat face to put the block on it, or give coordinates.")
        self._placement.where.setText(hint)
        self._placement.offer(self._shape.value)
        self._values.offer(shape_type(self._shape.value), {})
        inches = units.is_imperial()
        return [each * units.INCH for each in (3, 2, 0.5)] if inches else [80.0, 50.0, 10.0]

    def _fit_to_face(self, pick: Pick) -> list[float]:
        assert pick.place is not None
        base, box, face, cut = pick.block, box_of(pick.block), pick.place, self._cut.value
        shape, placement = self._shape.value, self._placement
        placement.offer(shape)
        spec = placement.resting()
        likely = defaults.likeliest_values(spec, shape, cut, base.Cut)
        likely |= defaults.likeliest_thread(shape, box[face.axis].length)
        self._values.offer(shape_type(shape), likely)
        placement.offer(shape, self._through_axis() if self._is_through() else None)
        placement.draw(self.overlay)
        matches = placement.matches(with_distances=False)
        ties, boxes = ties_of(matches, "", cut), {m.base.Name: box_of(m.base) for m in matches}
        self._open = [max(0, 2 - len(tied_values(ties, boxes, axis))) for axis in AXES]
        sizes = defaults.likeliest_size(box, spec, shape, cut)
        if self._is_step(shape) and not cut:
            sizes = defaults.step_size(box, face.axis)
        size = [units.rounded(each, 8 * each) for each in sizes]
        placement.suggest(size)
        return size

    def _bind_expressions(self, block: BlockObject) -> None:
        bound = [(block, "Diameter", self._diameter)]
        for axis in AXES:
            bound.append((block, length_property(block, axis), self._lengths[axis]))
            bound.append(
                (block, str(Place(axis, self._position_side(axis))), self._positions[axis])
            )
        for obj, prop, field in bound:
            if field.expression and field.widget.isVisibleTo(self.form):
                obj.setExpression(prop, field.expression)
        self._placement.bind_expressions(block)

    def _fit_view(self) -> None:
        """An empty document's camera looks at nothing in particular."""
        view = FreeCADGui.getDocument(self.doc.Name).ActiveView
        if hasattr(view, "getCameraNode") and self._box is not None:
            scene.look_at(view, self._box, turn=not self._has_looked and len(self.doc.Objects) < 3)
            self._has_looked = True
