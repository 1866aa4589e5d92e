"""The planes that a native object is attached to, as properties of that object."""

from __future__ import annotations

from ..document.properties import FIXED, Property
from ..document.protocols import BlockObject, NativeObject
from ..document.structure import role
from ..text import tr_noop

PROPERTIES = (
    Property("RidesOn", "LinkListGlobal", "Ortho", tr_noop("The blocks, for X, Y and Z"), FIXED),
    Property("RidePlanes", "StringList", "Ortho", tr_noop("Their planes"), FIXED),
    Property("RideOffset", "Placement", "Ortho", tr_noop("From where the three planes meet")),
)


def planes_of(obj: NativeObject) -> list[tuple[BlockObject, str]]:
    if role(obj) or "RidesOn" not in getattr(obj, "PropertiesList", ()):
        return []
    return list(zip(obj.RidesOn, obj.RidePlanes, strict=False))


def release_from(block: BlockObject) -> None:
    """A block is being deleted. Its riders stay where they are."""
    for parent in block.InList:
        if any(owner == block for owner, _ in planes_of(parent)):
            clear(parent)


def clear(obj: NativeObject) -> None:
    obj.setExpression("Placement", None)
    obj.RidesOn, obj.RidePlanes = [], []
