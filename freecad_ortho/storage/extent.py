"""A block's extent as the document stores it, and the piece that follows from it."""

from __future__ import annotations

from typing import NamedTuple

from ..document.host import put
from ..document.properties import FIXED, Property, add_properties
from ..document.protocols import BlockObject
from ..model.planes import AXES, Axis, Place, Side
from ..solids.extents.volumes import FROM_ALL, NEXT, PREVIOUS, THROUGH_ALL
from ..text import tr_noop

BLIND, SYMMETRIC = "blind", "symmetric"
ENTRY = "entry"
"""A hole starts where its links put it."""
STARTS, ENDS = (PREVIOUS, FROM_ALL), (NEXT, THROUGH_ALL, BLIND, SYMMETRIC)
TURNS = ("ccw", "cw")
DIRECTIONS = (*(sign + axis.name for axis in AXES for sign in "+-"), *TURNS)
PROPERTIES = (
    Property("ExtentDirection", "String", "Extent", tr_noop("The way that it goes"), FIXED),
    Property("ExtentStart", "String", "Extent", tr_noop("A plane or face, or a rule"), FIXED),
    Property("ExtentStartBlock", "LinkGlobal", "Extent", tr_noop("Whose face it starts on"), FIXED),
    Property("ExtentEnd", "String", "Extent", tr_noop("A plane or face, or a rule"), FIXED),
    Property("ExtentEndBlock", "LinkGlobal", "Extent", tr_noop("Whose face it ends on"), FIXED),
    Property("ExtentByFace", "Bool", "Extent", tr_noop("Flat limits are faces, not planes"), FIXED),
)


class Extent(NamedTuple):
    """How far a block reaches. Each end is (block, plane or face), or the name of a rule."""

    direction: str
    start: tuple[BlockObject, str] | str
    end: tuple[BlockObject, str] | str
    by_face: bool = False


def axis_of(extent: Extent) -> Axis | None:
    """None for a revolution."""
    return None if extent.direction in TURNS else Axis[extent.direction[1]]


def has_own_length(extent: Extent) -> bool:
    return extent.end in (BLIND, SYMMETRIC)


def limits_of(extent: Extent) -> list[tuple[BlockObject, str]]:
    return [end for end in (extent.start, extent.end) if not isinstance(end, str)]


def anchor_of(extent: Extent, axis: Axis) -> Place:
    """The block's own plane that lies at its first limit."""
    is_first = (extent.start in STARTS) != extent.direction.startswith("+")
    return Place(axis, Side.MID if extent.end == SYMMETRIC else Side.MIN if is_first else Side.MAX)


def read(block: BlockObject) -> Extent | None:
    if not getattr(block, "ExtentDirection", ""):
        return None
    start, end = (
        name if name in (*STARTS, ENTRY, *ENDS) else (owner, name)
        for name, owner in (
            (block.ExtentStart, block.ExtentStartBlock),
            (block.ExtentEnd, block.ExtentEndBlock),
        )
    )
    return Extent(block.ExtentDirection, start, end, block.ExtentByFace)


def write(block: BlockObject, extent: Extent | None) -> None:
    if extent == read(block):
        return
    add_properties(block, PROPERTIES)
    direction, start, end, by_face = extent or Extent("", "", "")
    put(block, "ExtentDirection", direction)
    put(block, "ExtentByFace", by_face)
    for prop, limit in (("ExtentStart", start), ("ExtentEnd", end)):
        owner, name = (None, limit) if isinstance(limit, str) else limit
        put(block, prop, name)
        put(block, f"{prop}Block", owner)
    for each in PROPERTIES:
        block.setEditorMode(each.name, ["ReadOnly"] if extent else ["ReadOnly", "Hidden"])
