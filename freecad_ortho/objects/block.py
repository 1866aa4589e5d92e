"""A block as a document object."""

from __future__ import annotations

from typing import Any

from .. import storage
from ..document.host import internal_write
from ..document.protocols import BlockObject
from ..document.proxy import Proxy, kept_by_ortho
from ..document.roles import Role
from ..document.structure import component_of, holder
from ..errors import OrthoError, about
from ..model.planes import PLACES
from ..operations import extents
from ..operations.blocks import lengths, modify, turn
from ..recompute.groups import SOLVED, is_solved
from ..solids.shapes.registry import shape_type
from ..storage.block import DIAMETER, LENGTHS, has_diameter, show_box, show_diameter
from ..storage.pattern_instance import is_spare, leave_pattern, pattern_of
from ..storage.pieces import keep_last_shape
from . import solver

_KEPT = ("Corner", "Size", "Number")


class Block(Proxy[BlockObject]):
    ROLE = Role.BLOCK
    PROPERTIES = storage.block.PROPERTIES

    last_read: Any = None
    """The state of a native block's sources when they were last found unchanged."""
    last_walk: Any = None
    """For a component's first block: what was last worked out from all, and from which states."""
    last_places: Any = None
    """Where they lay when they were last looked at."""

    def onDocumentRestored(self, obj: BlockObject) -> None:
        super().onDocumentRestored(obj)
        if self._live and obj.Document.Importing and (pattern := pattern_of(obj)) is not None:
            part = holder(obj)
            if part is None or part not in map(holder, pattern.Originals):
                with internal_write():
                    leave_pattern(obj)

    def update(self, obj: BlockObject) -> None:
        show_box(obj)
        keep_last_shape(obj)
        try:
            component_of(obj)
        except OrthoError:
            # A copied component brings along, loose, the blocks that it read in other components.
            is_read = any(each.ExpressionEngine and holder(each) for each in obj.InList)
            # A spare copy is loose once its pattern is undone.
            if holder(obj) or not (is_read or is_spare(obj)):
                raise

    def validates(self, obj: BlockObject, prop: str) -> bool:
        if prop in SOLVED or prop in (*_KEPT, "Restricts"):
            return True
        is_turn = storage.turn.is_turn_property(obj, prop)
        return is_turn or storage.parameters.is_shape_property(obj, prop)

    def assign(self, obj: BlockObject, prop: str, value: Any) -> None:
        if prop in _KEPT:
            raise kept_by_ortho(obj, prop)
        if prop in PLACES or prop in LENGTHS or (prop == DIAMETER and has_diameter(obj)):
            lengths.assign(obj, prop, value)
        elif storage.turn.is_turn_property(obj, prop):
            turn.assign(obj, prop, value)
        elif prop == "Cut":
            modify.set_cut(obj, value)
        elif prop == "Restricts":
            extents.restrict(obj, value)
        elif prop == "Round" and has_diameter(obj):
            lengths.set_round(obj, value)
        elif prop == "ShapeType":
            modify.set_shape(obj, value)
        else:
            with about(obj.Label):
                names = {p.property_name: p.name for p in shape_type(obj.ShapeType).parameters}
            if prop in names:
                modify.set_shape(obj, **{names[prop]: value})
            else:
                with internal_write():
                    setattr(obj, prop, value)

    def takes_expression(self, obj: BlockObject, prop: str) -> bool:
        sets_roundness = has_diameter(obj) and prop in ("Round", "Axis", "Facing")
        return not (sets_roundness or prop in (*_KEPT, "ShapeType"))

    def expression_wrote(self, obj: BlockObject, prop: str, value: Any) -> bool:
        return is_solved(obj, prop) and solver.expression_wrote(obj, prop, value)

    def onChanged(self, obj: BlockObject, prop: str) -> None:
        super().onChanged(obj, prop)
        if prop in ("Round", DIAMETER):
            show_diameter(obj)
