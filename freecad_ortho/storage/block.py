"""A block as the document stores it: its box, and what it is.

Corner and Size hold the solved box. The twelve quantities that users see mirror it, so a value
that was refused, or an expression that cannot be met, never loses the last good one.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from FreeCAD import Vector

from ..document.caches import per_object
from ..document.host import put
from ..document.properties import INTERNAL, Property, add_properties
from ..document.protocols import BlockObject
from ..model.planes import AXES, FACES, PLACES, Axis, Box, Place, Side, Span, tidy
from ..solids.shapes.builtin import BUILT_IN
from ..text import tr_noop

LENGTHS = {f"{axis.name}Len": axis for axis in AXES}
LOCKS = {f"{axis.name}Locked": axis for axis in AXES}
DIAMETER = "Diameter"

_ROUND_SHAPES = frozenset(shape.name for shape in BUILT_IN if shape.is_round)


RESTRICTS = Property(
    "Restricts", "Bool", "Block", tr_noop("Keeps only the material that lies within it")
)
"""A block gets this when it first needs it."""


@dataclass(frozen=True)
class BlockRecord:
    """What a block is, apart from its box and its shape's values."""

    locked: frozenset[Axis]
    is_round: bool
    """Whether it is a cylinder that is kept round."""
    axis: Axis | None
    """The axis that its shape runs along, if it has one."""
    facing: Place | None
    """The side that a template's top is on."""
    restricts: bool
    mirrored: str
    """The names of the axes on which its shape is mirrored."""
    thread: str
    clearance: str
    """The two are those of a hole for a screw."""


@per_object
def read(block: BlockObject) -> BlockRecord:
    # A template's own value may be called Axis or Facing, and mean something else.
    facing = FACES.get(str(getattr(block, "Facing", "")))
    axis = Axis.__members__.get(str(getattr(block, "Axis", "")))
    return BlockRecord(
        frozenset(each for prop, each in LOCKS.items() if getattr(block, prop)),
        has_diameter(block) and block.Round,
        facing.axis if facing and axis is None else axis,
        facing,
        getattr(block, RESTRICTS.name, False),
        getattr(block, "Mirrored", ""),
        str(getattr(block, "Thread", "")),
        str(getattr(block, "Clearance", "")),
    )


def write_lock(block: BlockObject, axis: Axis, locked: bool) -> None:
    put(block, f"{axis.name}Locked", locked)


def write_restriction(block: BlockObject, restricts: bool) -> None:
    if restricts or hasattr(block, RESTRICTS.name):
        add_properties(block, [RESTRICTS])
        put(block, RESTRICTS.name, restricts)


def has_diameter(block: BlockObject) -> bool:
    """Whether it has `Diameter` and `Round`. A template's own Diameter is just a value."""
    return block.ShapeType in _ROUND_SHAPES


def show_diameter(block: BlockObject) -> None:
    """The property editor lists it only while the block is round."""
    if hasattr(block, DIAMETER) and hasattr(block, "Round"):
        block.setEditorMode(DIAMETER, [] if block.Round else ["Hidden"])


@per_object
def box_of(block: BlockObject) -> Box:
    corner, size = block.Corner, block.Size
    return Span(corner.x, size.x), Span(corner.y, size.y), Span(corner.z, size.z)


def write_box(block: BlockObject, box: Box) -> None:
    block.Corner = Vector(*(span.min for span in box))
    block.Size = Vector(*(span.length for span in box))
    if (followed := getattr(block, "SourceCorner", None)) is not None:
        # So that an undo restores both, though a later recompute moved the block with its source.
        block.SourceCorner = followed
    show_box(block)


@per_object
def show_box(block: BlockObject) -> bool:
    """Bring the quantities up to date, unless the block is as the last call left it."""
    box = box_of(block)
    for name, (axis, side) in PLACES.items():
        put(block, name, tidy(box[axis].at(side)))
    for name, axis in LENGTHS.items():
        put(block, name, box[axis].length)
    if hasattr(block, DIAMETER) and has_diameter(block):
        put(block, DIAMETER, box[across(block)[0]].length)
    return True


def across(cylinder: BlockObject) -> tuple[Axis, Axis]:
    return Axis[cylinder.Axis].others


def length_axis(block: BlockObject, prop: str) -> Axis | None:
    """The axis of the length that a property stands for, if it stands for one."""
    if prop == DIAMETER and has_diameter(block):
        return across(block)[0]
    return LENGTHS.get(prop)


def _axis_properties() -> Iterator[Property]:
    tips = {
        Side.MIN: tr_noop("The lower plane. Moving it holds the upper one"),
        Side.MID: tr_noop("The middle plane. Moving it moves the whole block"),
        Side.MAX: tr_noop("The upper plane. Moving it holds the lower one"),
    }
    for name in LENGTHS:
        yield Property(name, "Length", "Lengths", tr_noop("The length. Linked blocks follow it"))
    for name, (_, side) in PLACES.items():
        yield Property(name, "Distance", "Planes", tips[side])
    for name in LOCKS:
        yield Property(name, "Bool", "Locks", tr_noop("Keeps the length from changing"))


PROPERTIES = (
    *_axis_properties(),
    Property("Cut", "Bool", "Block", tr_noop("Removes material instead of adding it")),
    Property(
        "Suppressed", "Bool", "Block", tr_noop("Leaves it out of the solid; links still hold")
    ),
    Property("ShapeType", "Enumeration", "Shape", tr_noop("What fills the box"), (), ("box",)),
    Property("Solver", "LinkGlobal", "Ortho", tr_noop("What solves the box"), INTERNAL),
    Property("Number", "Integer", "Ortho", tr_noop("Names the block's faces"), INTERNAL),
    Property("Corner", "Vector", "Ortho", tr_noop("The solved box's lowest corner"), INTERNAL),
    Property("Size", "Vector", "Ortho", tr_noop("The solved box's lengths"), INTERNAL),
)
