"""Changes to what a block is, rather than to its size: shape, nature, order, suppression."""

from __future__ import annotations

from typing import Any

from ..errors import OrthoError, about
from ..model.planes import TOLERANCE
from ..solids.pieces import at_origin
from ..solids.registry import ShapeType, Values, shape_type
from ..text import tr
from . import parameters
from .applying import Outcome, apply
from .boxes import DIAMETER, across, box_of, mirror
from .groups import group_of
from .host import Object, expressions, put, undo_step
from .settling import Request
from .structure import BLOCK, component_of, expect
from .system import System


def set_shape(block: Object, shape: str | None = None, **values: Any) -> None:
    """Change a block's shape, or that shape's values. The box stays, so no other block moves."""
    expect(block, BLOCK)
    with about(block.Label):
        new = shape_type(block.ShapeType if shape is None else shape)
        is_same = new.name == block.ShapeType
        kept = parameters.stored(block) if is_same else {"axis": getattr(block, "Axis", "Z")}
        values = dict(parameters.checked(new, values, kept))
        at_origin(new, tuple(span.length for span in box_of(block)), tuple(values.items()))
        if is_same and values.get("axis") != kept.get("axis") and DIAMETER in expressions(block):
            raise OrthoError(tr("an expression sets its diameter. Remove that to turn it."))
    with undo_step(block.Document, tr("Change shape")):
        write_shape(block, new, values, block.Round if is_same and new.name == "cylinder" else True)


def write_shape(block: Object, shape: ShapeType, values: Values, round: bool) -> None:
    """With `round`, a cylinder whose lengths across are equal is kept round from now on."""
    parameters.store(block, shape, values)
    if shape.name == "cylinder":
        first, second = (box_of(block)[axis].length for axis in across(block))
        put(block, "Round", round and abs(first - second) <= TOLERANCE)
        mirror(block)


def set_cut(block: Object, cut: bool = True) -> Outcome:
    """Make a block cut, or add. One that rests on a face goes to the other side of that face."""
    system = System(group_of(component_of(expect(block, BLOCK))), {(block.Name, "Cut"): bool(cut)})
    lead = tr("{label} cannot change between adding and cutting.", label=block.Label)
    return apply(system, Request(lead), tr("Add or cut"))


def suppress(block: Object, suppressed: bool = True) -> None:
    """Leave a block out of the solid, or put it back. Its links hold either way."""
    with undo_step(expect(block, BLOCK).Document, tr("Suppress block")):
        put(block, "Suppressed", bool(suppressed))


def reorder(block: Object, index: int) -> None:
    """Put a block at this index in its component's order. Negative ones count from the end."""
    component = component_of(expect(block, BLOCK))
    order = component.Blocks
    if not isinstance(index, int) or not -len(order) <= index < len(order):
        raise OrthoError(
            tr(
                "{label} cannot go to place {index}: the places are 0 to {last}.",
                label=block.Label,
                index=repr(index),
                last=len(order) - 1,
            )
        )
    index %= len(order)
    order.remove(block)
    order.insert(index, block)
    with undo_step(block.Document, tr("Reorder blocks")):
        put(component, "Blocks", order)
