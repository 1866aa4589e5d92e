"""How a block's solid is turned about the centre of its box."""

from __future__ import annotations

from ..document.caches import per_object
from ..document.host import put, value_of
from ..document.properties import INTERNAL, Property, add_properties
from ..document.protocols import BlockObject
from ..errors import OrthoError
from ..model import rotations
from ..model.planes import Axis
from ..model.rotations import UNTURNED, Rotation
from ..text import tr, tr_noop

AXIS = Property(
    "TurnAxis", "Enumeration", "Turn", tr_noop("The axis that it is turned about"), (), tuple("XYZ")
)
ANGLE = Property("TurnAngle", "Angle", "Turn", tr_noop("Right-handed, about the centre of its box"))
ORIENTATION = Property(
    "TurnMatrix", "FloatList", "Ortho", tr_noop("How a pattern has turned it"), INTERNAL
)
"""A block gets these when it first needs them. The last overrules the others."""


def read(block: BlockObject) -> tuple[Axis, float]:
    """The block's own axis and angle."""
    if not all(is_turn_property(block, each.name) for each in (AXIS, ANGLE)):
        return Axis.Z, 0.0
    return Axis[value_of(block, AXIS.name)], value_of(block, ANGLE.name)


def write(block: BlockObject, axis: Axis, angle: float) -> None:
    add_properties(block, (AXIS, ANGLE))
    put(block, AXIS.name, axis.name)
    put(block, ANGLE.name, angle)
    write_orientation(block, UNTURNED)


def is_turn_property(block: BlockObject, prop: str) -> bool:
    is_named = prop in (AXIS.name, ANGLE.name) and hasattr(block, prop)
    return is_named and block.getGroupOfProperty(prop) == AXIS.group


def _orientation(block: BlockObject) -> Rotation:
    is_own = (
        hasattr(block, ORIENTATION.name)
        and block.getGroupOfProperty(ORIENTATION.name) == ORIENTATION.group
    )
    return tuple(value_of(block, ORIENTATION.name)) if is_own else ()


@per_object
def rotation_of(block: BlockObject) -> Rotation:
    if stored := _orientation(block):
        if not rotations.is_rotation(stored):
            raise OrthoError(tr("{label}: its orientation is no rotation.", label=block.Label))
        return stored
    axis, angle = read(block)
    return rotations.about(axis, angle) if angle else UNTURNED


def write_orientation(block: BlockObject, rotation: Rotation) -> None:
    if rotation != (_orientation(block) or UNTURNED):
        add_properties(block, [ORIENTATION])
        setattr(block, ORIENTATION.name, [] if rotation == UNTURNED else list(rotation))
