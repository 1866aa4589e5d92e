"""The panel that adds a block: on a face by a link, or on its own by coordinates."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCADGui

import freecad_ortho as ortho

from .... import storage
from ....document.protocols import BlockObject, ComponentObject, Document
from ....document.structure import components
from ....errors import OrthoError, about
from ....model.links import OFFSET, LinkSpec
from ....model.new_box import tied_values
from ....model.planes import AXES, Axis, Box, Place, Side
from ....operations.blocks import defaults
from ....operations.blocks.create import plan_block
from ....operations.blocks.defaults import FREE
from ....operations.blocks.resize import length_property
from ....operations.links.matches import Match, ties_of
from ....solids.shapes.definition import PLAIN
from ....solids.shapes.registry import shape_type
from ....storage.block import box_of
from ....text import tr
from ... import scene, units, widgets
from ...fields import LengthField
from ...picking import Pick
from ...resources import shape_icon
from ..panel import Panel
from ..rows.link_kind import LinkKindRows
from ..rows.shape_values import ValueRows
from .change_shape import shape_choice

_last_diameter: dict[tuple[str, bool], float] = {}
"""By component and nature. Holes come in sets."""


class AddPanel(Panel):
    def __init__(
        self, doc: Document, shape: str, part: ComponentObject | None, pick: Pick | None
    ) -> None:
        super().__init__(doc, tr("Add block"), shape_icon(shape))
        self._part = part
        self._pick: Pick | None = None
        self._box: Box | None = None
        self._has_looked = False
        rows, refresh = self.rows, self.refresh
        self._name = widgets.line_edit("name", lambda: None)
        self._shape = shape_choice(self._shape_chosen, shape)
        natures = [(False, tr("Adds"), "box"), (True, tr("Cuts"), "box_cut")]
        self._cut = widgets.ComboBox("cut", refresh, natures)
        self._where = widgets.label(wrap=True)
        rows.add(tr("Name"), self._name)
        rows.add(tr("Shape"), self._shape.widget)
        rows.add(tr("Effect"), self._cut.widget)
        rows.add(None, self._where)
        self._spec = LinkKindRows(rows, refresh, without=OFFSET)
        self._diameter = self._field(tr("Diameter"), "diameter")
        self._lengths = [self._field("", f"{axis.name}Len") for axis in AXES]
        self._through = rows.add(None, widgets.check_box(tr("Right through"), refresh, "through"))
        self._edges = [widgets.ComboBox(f"{axis.name}Edge", refresh) for axis in AXES]
        self._insets = [LengthField(f"{a.name}Inset", refresh, lambda: doc) for a in AXES]
        for edge, inset in zip(self._edges, self._insets, strict=True):
            rows.add("", edge.widget)
            rows.add(tr("Distance"), inset.widget)
        self._positions = [self._field("", f"{axis.name}Position") for axis in AXES]
        self._values = ValueRows(refresh)
        rows.add_form(self._values.form)
        self._open: list[int] = [2, 2, 2]
        """For each axis, how many of its two values the links leave open."""
        if pick is not None and pick.place is not None:
            self._cut.value, through = _usual(shape)
            self._through.setChecked(through)
            self._take(pick)
        self._last_shape = shape

    def opened(self) -> None:
        fields = (self._diameter, *self._lengths)
        for field in [each for each in fields if each.widget.isVisibleTo(self.form)][:1]:
            field.focus()

    def picked(self, pick: Pick) -> None:
        if pick.place is not None:
            self._take(pick)
            self.refresh()
            self.take_focus()

    def closed(self) -> None:
        self._values.close()

    def preview(self) -> None:
        self._fit_rows()
        shape, cut, values = self._shape.value, self._cut.value, self._shape_values()
        try:
            with about(self._label()):
                piece, _ = plan_block(shape, self._given(), self._matches(), cut, values)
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
        block = ortho.add_block(
            part, self._label(), self._shape.value,
            x=x, y=y, z=z, on=self._matches(), cut=cut, **self._shape_values(),
        )  # fmt: skip
        ortho.set_feature(block)
        self._bind_expressions(block)
        if self._diameter.widget.isVisibleTo(self.form):
            _last_diameter[part.FullName, cut] = self._diameter.value

    def _shape_chosen(self) -> None:
        """What is still as usual for the last shape becomes as usual for this one."""
        was, now = _usual(self._last_shape), _usual(self._shape.value)
        self._last_shape = self._shape.value
        if self._pick is not None and (self._cut.value, self._through.isChecked()) == was:
            self._cut.value = now[0]
            self._through.setChecked(now[1])
        self.refresh()

    def _field(self, title: str, name: str) -> LengthField:
        field = LengthField(name, self.refresh, lambda: self.doc)
        self.rows.add(title, field.widget)
        return field

    def _take(self, pick: Pick) -> None:
        assert pick.place is not None
        self._part, self._pick, box = pick.part, pick, box_of(pick.block)
        shape = self._shape.value
        self._spec.kind.value = defaults.likeliest_kind(box, pick.place, pick.point, shape)
        self._spec.forget_flush()
        for edge in defaults.nearest_edges(box, pick.place, pick.point):
            places = [Place(edge.axis, side) for side in Side]
            self._edges[edge.axis].offer((place, str(place)) for place in places)
            self._edges[edge.axis].value = edge
        for field in (*self._insets, *self._positions):
            field.is_edited = False

    def _label(self) -> str:
        return str(self._name.text().strip() or self._name.placeholderText())

    def _is_first(self) -> bool:
        return self._part is None or not self._part.Blocks

    def _is_free(self, axis: Axis) -> bool:
        """Whether an offset from an edge places the block along this axis."""
        face = self._pick.place if self._pick else None
        is_across = face is not None and axis != face.axis
        is_spanned = self._is_through() and axis == self._through_axis()
        return is_across and not is_spanned and self._spec.kind.value == FREE

    def _through_axis(self) -> Axis:
        """A groove runs through along its face, and anything else into it."""
        if self._shape.value in defaults.GROOVES and self._values.shape == shape_type(
            self._shape.value
        ):
            return Axis[self._values.value("along")[-1]]
        return self._resting().plane.axis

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

    def _own_side(self, edge: Side = Side.MIN) -> Side:
        """The plane by which the block is placed: boxes by a face, round things by their axis."""
        return edge if self._shape.value in defaults.PLACED_BY_SIDE else Side.MID

    def _resting(self) -> LinkSpec:
        assert self._pick is not None and self._pick.place is not None
        kind = self._spec.kind.value
        kind = "shared_plane" if kind == FREE else kind
        return LinkSpec(kind, self._pick.place, self._spec.flush.value)

    def _matches(self, inset: Callable[[Axis], float] | None = None) -> list[Match]:
        if self._pick is None:
            return []
        insets = []
        for axis in filter(self._is_free, AXES):
            edge = self._edges[axis].value
            distance = _inwards(edge) * (inset(axis) if inset else self._insets[axis].value)
            insets.append(defaults.Inset(edge, self._own_side(edge.side), distance))
        through = self._through_axis() if self._is_through() else None
        return defaults.placing_matches(self._pick.block, self._resting(), through, insets)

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
        rows.show(self._where, not self._is_first())
        size = self._fit_to_face(pick) if pick else self._fit_alone()
        across = self._across()
        for axis in AXES:
            length, position = self._lengths[axis], self._positions[axis]
            is_depth = pick is not None and cut and axis == self._resting().plane.axis
            title = tr("Depth ({axis})") if is_depth else tr("{axis} length")
            shown = bool(self._open[axis]) and axis not in (*across, *self._decided())
            rows.show(length.widget, shown, title.format(axis=axis.name))
            length.suggest(size[axis])
            side = self._position_side(axis)
            rows.show(position.widget, self._open[axis] == 2, str(Place(axis, side)))
            start = pick.point[axis] + (side - 0.5) * size[axis] if pick else 0.0
            start += self._clear_of_others(size[axis]) if axis is Axis.X else 0.0
            position.suggest(units.rounded(start, 6 * size[axis]))
            title = tr("Axis from") if self._own_side() is Side.MID else tr("Side from")
            rows.show(self._edges[axis].widget, self._is_free(axis), title)
            rows.show(self._insets[axis].widget, self._is_free(axis))
        rows.show(self._diameter.widget, bool(across))
        if across:
            key = self._part.FullName if self._part else "", cut
            self._diameter.suggest(_last_diameter.get(key, size[across[0]]))

    def _clear_of_others(self, length: float) -> float:
        """Where along X a new component starts, so that it is not inside those before it."""
        shapes = [part.Shape for part in components(self.doc)] if self._is_first() else []
        ends = [shape.BoundBox.XMax for shape in shapes if shape.Solids]
        return float(max(ends) + length / 2) if ends else 0.0

    def _fit_alone(self) -> list[float]:
        self._where.setText(tr("Click a flat face to put the block on it, or give coordinates."))
        self._spec.offer(None, ())
        self._values.offer(shape_type(self._shape.value), {})
        inches = units.is_imperial()
        return [each * units.INCH for each in (3, 2, 0.5)] if inches else [80.0, 50.0, 10.0]

    def _fit_to_face(self, pick: Pick) -> list[float]:
        assert pick.place is not None
        base, box, face, cut = pick.block, box_of(pick.block), pick.place, self._cut.value
        shape, kind = self._shape.value, self._spec.kind.value
        self._where.setText(tr("On {plane} of {label}", plane=face, label=base.Label))
        self._spec.offer(face, defaults.likeliest_flush(kind, box, face, pick.point))
        self.overlay.outline(base, face)
        spec = self._resting()
        likely = defaults.likeliest_values(spec, shape, cut, base.Cut)
        likely |= defaults.likeliest_thread(shape, box[face.axis].length)
        self._values.offer(shape_type(shape), likely)
        ties = ties_of(self._matches(lambda axis: 0.0), "", cut)
        self._open = [max(0, 2 - len(tied_values(ties, {base.Name: box}, a))) for a in AXES]
        sizes = defaults.likeliest_size(box, spec, shape, cut)
        size = [units.rounded(each, 8 * each) for each in sizes]
        for axis in filter(self._is_free, AXES):
            edge = self._edges[axis].value
            at = pick.point[axis] + (self._own_side(edge.side) - 0.5) * size[axis]
            inset = _inwards(edge) * (at - box[axis].at(edge.side))
            inset = inset if edge.side is Side.MID else max(inset, 0.0)
            self._insets[axis].suggest(units.rounded(inset, box[axis].length))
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
        for link in ortho.links(block):
            edge = Place.parse(link.BasePlane)
            if link.Kind == OFFSET and (text := self._insets[edge.axis].expression):
                link.setExpression("Distance", text if _inwards(edge) > 0 else f"-({text})")

    def _fit_view(self) -> None:
        """An empty document's camera looks at nothing in particular."""
        view = FreeCADGui.getDocument(self.doc.Name).ActiveView
        if hasattr(view, "getCameraNode") and self._box is not None:
            scene.look_at(view, self._box, turn=not self._has_looked and len(self.doc.Objects) < 3)
            self._has_looked = True


def _usual(shape: str) -> tuple[bool, bool]:
    """Whether a shape on a face cuts, and whether it goes right through."""
    return shape_type(shape).is_round or shape_type(
        shape
    ).usually_cuts, shape in defaults.GO_THROUGH


def _inwards(edge: Place) -> int:
    return -1 if edge.side is Side.MAX else 1
