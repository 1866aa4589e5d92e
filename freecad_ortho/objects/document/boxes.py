"""A block's box as the document stores it.

Corner and Size hold the solved box. The twelve quantities that users see mirror it, so a value
that was refused, or an expression that cannot be met, never loses the last good one.
"""

from __future__ import annotations

from FreeCAD import Vector

from ...model.planes import AXES, PLACES, Axis, Box, Span, tidy
from .caches import per_object
from .host import Object, put

LENGTHS = {f"{axis.name}Len": axis for axis in AXES}
LOCKS = {f"{axis.name}Locked": axis for axis in AXES}
DIAMETER = "Diameter"


@per_object
def box_of(block: Object) -> Box:
    corner, size = block.Corner, block.Size
    return Span(corner.x, size.x), Span(corner.y, size.y), Span(corner.z, size.z)


def write_box(block: Object, box: Box) -> None:
    block.Corner = Vector(*(span.min for span in box))
    block.Size = Vector(*(span.length for span in box))
    mirror(block)


@per_object
def mirror(block: Object) -> bool:
    """Bring the quantities up to date, unless the block is as the last call left it."""
    box = box_of(block)
    for name, (axis, side) in PLACES.items():
        put(block, name, tidy(box[axis].at(side)))
    for name, axis in LENGTHS.items():
        put(block, name, box[axis].length)
    if hasattr(block, DIAMETER) and block.ShapeType == "cylinder":
        put(block, DIAMETER, box[across(block)[0]].length)
    return True


def across(cylinder: Object) -> tuple[Axis, Axis]:
    return Axis[cylinder.Axis].others


def length_axis(block: Object, prop: str) -> Axis | None:
    """The axis of the length that a property stands for, if it stands for one."""
    if prop == DIAMETER and block.ShapeType == "cylinder":
        return across(block)[0]
    return LENGTHS.get(prop)
