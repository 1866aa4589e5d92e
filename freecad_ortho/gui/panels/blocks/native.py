"""The panels that make a block of a native object, change its source, and attach an object."""

from __future__ import annotations

from collections.abc import Sequence

import Part

import freecad_ortho as ortho

from .... import storage
from ....document.protocols import BlockObject, ComponentObject, Document, NativeObject
from ....document.roles import Role
from ....document.structure import role
from ....errors import OrthoError
from ....model.planes import AXES
from ....operations import native
from ....operations.links.matches import Match
from ....operations.native import NativeSpec
from ....solids.shapes.native import NativeKind
from ....solids.shapes.registry import shape_type
from ....text import tr, tr_noop
from ... import scene, widgets
from ...picking import Pick
from ..panel import Panel
from ..rows.plane import PlaneRow
from ..rows.shape_values import ValueRows

_KINDS = {
    "solid": tr_noop("As the solid that it is"),
    "slanted_extrusion": tr_noop("Extruded"),
    "revolution": tr_noop("Revolved"),
    "sweep": tr_noop("Swept along a path"),
}


def candidates(doc: Document) -> list[NativeObject]:
    """The objects that could be a source."""
    own = (obj for obj in doc.Objects if role(obj) in ("", Role.COMPONENT))
    shaped = (
        obj for obj in own if obj.isDerivedFrom("Part::Feature") or obj.isDerivedFrom("App::Link")
    )
    return [obj for obj in shaped if not obj.isDerivedFrom("Part::Datum")]


def _source_choice(name: str, changed: widgets.Changed, part: ComponentObject) -> widgets.ComboBox:
    found = [(obj, obj.Label) for obj in candidates(part.Document) if obj != part]
    return widgets.ComboBox(name, changed, [(None, tr("None")), *found])


class NativePanel(Panel):
    def __init__(self, part: ComponentObject, chosen: Sequence[NativeObject]) -> None:
        super().__init__(part.Document, tr("Add native geometry"), "solid")
        self._part, rows, refresh = part, self.rows, self.refresh
        self._pick: Pick | None = None
        self._name = widgets.line_edit("name", lambda: None)
        self._sources = [_source_choice(name, refresh, part) for name in ("source", "path")]
        self._kind = widgets.ComboBox("kind", refresh, ((k, tr(v), k) for k, v in _KINDS.items()))
        natures = [(False, tr("Adds"), "box"), (True, tr("Cuts"), "box_cut")]
        self._cut = widgets.ComboBox("cut", refresh, natures)
        self._values = ValueRows(refresh)
        self._where = widgets.label(wrap=True)
        rows.add(tr("Name"), self._name)
        rows.add(tr("Source"), self._sources[0].widget)
        rows.add(tr("Use it"), self._kind.widget)
        rows.add(tr("Effect"), self._cut.widget)
        rows.add(tr("Path"), self._sources[1].widget)
        rows.add_form(self._values.form)
        rows.add(None, self._where)
        for choice, obj in zip(self._sources, chosen, strict=False):
            choice.value = obj
        if chosen and not Part.getShape(chosen[0]).Solids:
            self._kind.value = "sweep" if chosen[1:] else "slanted_extrusion"

    def picked(self, pick: Pick) -> None:
        if pick.place is not None and pick.part == self._part:
            self._pick = pick
            self.refresh()

    def preview(self) -> None:
        pick, source, shape = self._pick, self._sources[0].value, shape_type(self._kind.value)
        self.rows.show(self._sources[1].widget, shape.name == NativeKind.SWEEP)
        self._values.offer(shape, {})
        self._name.setPlaceholderText(tr("{label} block", label=source.Label) if source else "")
        self._where.setText(
            tr("Centred on {plane} of {label}", plane=pick.face, label=pick.block.Label)
            if pick
            else tr("It lies where its source does. Click a face to centre it there instead.")
        )
        piece, _, _ = native.plan_native(
            self._part, self._recipe(), self._cut.value, self._matches()
        )
        self.overlay.shape(self._part, piece.solid(), scene.CUTS if piece.cut else scene.ADDS)

    def apply(self) -> None:
        name = self._name.text().strip() or self._name.placeholderText()
        recipe, cut = self._recipe(), self._cut.value
        ortho.set_feature(native.add_native(self._part, name, recipe, cut, self._matches()))

    def _matches(self) -> list[Match]:
        return [ortho.center_face(self._pick.block, self._pick.face)] if self._pick else []

    def _recipe(self) -> NativeSpec:
        kind, values = self._kind.value, self._values.values()
        found = [choice.value for choice in self._sources[: 2 if kind == NativeKind.SWEEP else 1]]
        if None in found:
            raise OrthoError(tr("Choose a source.") if found[0] is None else tr("Choose a path."))
        if kind != NativeKind.SLANTED_EXTRUSION:
            return NativeSpec(kind, found, values)
        recipe = native.extruding(self._part, found[0], values["length"], values["symmetric"])
        return recipe._replace(values={**recipe.values, "scaled": values["scaled"]})


class SourcePanel(Panel):
    def __init__(self, block: BlockObject) -> None:
        super().__init__(block.Document, tr("Change source"), "solid")
        self._block, part = block, ortho.component_of(block)
        self._sources = [_source_choice(name, self.refresh, part) for name in ("source", "path")]
        self._sources[0].value, self._sources[1].value = (
            getattr(block, name, None) for name in ("Source", "Path")
        )
        self.rows.add(tr("Block"), widgets.label(block.Label, wrap=True))
        self.rows.add(tr("Source"), self._sources[0].widget)
        self.rows.add(tr("Path"), self._sources[1].widget)

    def preview(self) -> None:
        self.rows.show(self._sources[1].widget, self._block.ShapeType == NativeKind.SWEEP)
        self.overlay.light(self._block)
        if self._sources[0].value is None:
            self.note(tr("It keeps the shape that it has."))

    def apply(self) -> None:
        ortho.set_source(self._block, *(choice.value for choice in self._sources))


class AttachPanel(Panel):
    def __init__(self, obj: NativeObject, parts: Sequence[ComponentObject]) -> None:
        super().__init__(obj.Document, tr("Attach to planes"), "attach")
        self._obj = obj
        blocks = [block for part in parts for block in part.Blocks]
        self.rows.add(tr("Object"), widgets.label(obj.Label, wrap=True))
        self._planes = [PlaneRow(axis.name, self.refresh, blocks, axis=axis) for axis in AXES]
        for axis, row in zip(AXES, self._planes, strict=True):
            self.rows.add(tr("Along {axis}", axis=axis.name), row.widget)
        for row, plane in zip(self._planes, storage.attachment.planes_of(obj), strict=False):
            row.set(*plane)

    def picked(self, pick: Pick) -> None:
        if pick.place is not None:
            self._planes[pick.place.axis].set(pick.block, pick.face)
            self.refresh()

    def preview(self) -> None:
        for row in self._planes:
            row.draw(self.overlay)
        if not self._chosen():
            is_rider = storage.attachment.planes_of(self._obj)
            self.note(
                tr("It will be detached.")
                if is_rider
                else tr("Click the faces that it is to follow.")
            )

    def apply(self) -> None:
        if self._chosen() or not storage.attachment.planes_of(self._obj):
            ortho.attach(self._obj, *self._chosen())
        else:
            ortho.detach(self._obj)

    def _chosen(self) -> list[tuple[BlockObject, str]]:
        return [row.plane() for row in self._planes if row.block is not None]
