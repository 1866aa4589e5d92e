"""A block as a document object."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..errors import OrthoError, about
from ..model.planes import PLACES, Side
from ..solids.shapes.registry import shape_type
from ..text import later
from . import solver
from .blocks import editing, parameters, shaping
from .blocks.pieces import keep_last_shape
from .document.boxes import DIAMETER, LENGTHS, LOCKS, mirror
from .document.feature import INTERNAL, Feature, Property, kept_by_ortho
from .document.host import Object, quietly
from .document.structure import BLOCK, component_of, holder
from .features import extents
from .features.patterned import leave_pattern, pattern_of
from .solving.groups import SOLVED, is_solved

_KEPT = ("Corner", "Size", "Number")


def _axis_properties() -> Iterator[Property]:
    tips = {
        Side.MIN: later("The lower plane. Moving it holds the upper one"),
        Side.MID: later("The middle plane. Moving it moves the whole block"),
        Side.MAX: later("The upper plane. Moving it holds the lower one"),
    }
    for name in LENGTHS:
        yield Property(name, "Length", "Lengths", later("The length. Linked blocks follow it"))
    for name, (_, side) in PLACES.items():
        yield Property(name, "Distance", "Planes", tips[side])
    for name in LOCKS:
        yield Property(name, "Bool", "Locks", later("Keeps the length from changing"))


class Block(Feature):
    ROLE = BLOCK
    PROPERTIES = (
        *_axis_properties(),
        Property("Cut", "Bool", "Block", later("Removes material instead of adding it")),
        Property(
            "Suppressed", "Bool", "Block", later("Leaves it out of the solid; links still hold")
        ),
        Property("ShapeType", "Enumeration", "Shape", later("What fills the box"), (), ("box",)),
        Property("Solver", "LinkGlobal", "Ortho", later("What solves the box"), INTERNAL),
        Property("Number", "Integer", "Ortho", later("Names the block's faces"), INTERNAL),
        Property("Corner", "Vector", "Ortho", later("The solved box's lowest corner"), INTERNAL),
        Property("Size", "Vector", "Ortho", later("The solved box's lengths"), INTERNAL),
    )

    last_read: Any = None
    """The state of a native block's sources when they were last found unchanged."""

    def onDocumentRestored(self, obj: Object) -> None:
        super().onDocumentRestored(obj)
        if self._live and obj.Document.Importing and (pattern := pattern_of(obj)) is not None:
            part = holder(obj)
            if part is None or part not in map(holder, pattern.Originals):
                with quietly():
                    leave_pattern(obj)

    def update(self, obj: Object) -> None:
        mirror(obj)
        keep_last_shape(obj)
        try:
            component_of(obj)
        except OrthoError:
            # A copied component brings along, loose, the blocks that it read in other components.
            is_read = any(each.ExpressionEngine and holder(each) for each in obj.InList)
            # A spare copy is loose once its pattern is undone.
            if holder(obj) or not (is_read or getattr(obj, "Spare", False)):
                raise

    def vets(self, obj: Object, prop: str) -> bool:
        if prop in SOLVED or prop in (*_KEPT, "Restricts"):
            return True
        return hasattr(obj, prop) and obj.getGroupOfProperty(prop) == parameters.GROUP

    def assign(self, obj: Object, prop: str, value: Any) -> None:
        if prop in _KEPT:
            raise kept_by_ortho(obj, prop)
        if prop in PLACES or prop in LENGTHS or (prop == DIAMETER and obj.ShapeType == "cylinder"):
            editing.assign(obj, prop, value)
        elif prop == "Cut":
            shaping.set_cut(obj, value)
        elif prop == "Restricts":
            extents.restrict(obj, value)
        elif prop == "Round" and obj.ShapeType == "cylinder":
            editing.set_round(obj, value)
        elif prop == "ShapeType":
            shaping.set_shape(obj, value)
        else:
            with about(obj.Label):
                names = {p.property_name: p.name for p in shape_type(obj.ShapeType).parameters}
            if prop in names:
                shaping.set_shape(obj, **{names[prop]: value})
            else:
                with quietly():
                    setattr(obj, prop, value)

    def takes_expression(self, obj: Object, prop: str) -> bool:
        sets_roundness = obj.ShapeType == "cylinder" and prop in ("Round", "Axis")
        return not (sets_roundness or prop in (*_KEPT, "ShapeType"))

    def expression_wrote(self, obj: Object, prop: str, value: Any) -> bool:
        return is_solved(obj, prop) and solver.expression_wrote(obj, prop, value)

    def onChanged(self, obj: Object, prop: str) -> None:
        super().onChanged(obj, prop)
        if prop in ("Round", DIAMETER) and hasattr(obj, DIAMETER) and hasattr(obj, "Round"):
            obj.setEditorMode(DIAMETER, [] if obj.Round else ["Hidden"])
