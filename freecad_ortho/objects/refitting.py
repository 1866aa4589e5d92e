"""The edit by which a block takes the lengths that its shape or source decides."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from FreeCAD import Vector

from ..errors import ConflictError
from ..model.planes import TOLERANCE, Axis, Length, Plane, Side, tidy
from ..model.rules import FixedLength, FixedPlane
from ..text import tr
from .boxes import box_of
from .groups import Group
from .host import Object
from .settling import Request, settle
from .structure import LINK, links_at
from .system import System, joint_of


def refit(
    group: Group, block: Object, lengths: Mapping[Axis, float], shift: Vector | None = None
) -> tuple[System, Request] | None:
    """None if the block stays as it is.

    Where no link of its own places the block, its MIN planes move by `shift`, or with no shift its
    MID planes stay.
    """
    box, name = box_of(block), block.Name
    changed = [axis for axis in lengths if abs(lengths[axis] - box[axis].length) > TOLERANCE]
    moving = [axis for axis in Axis if shift is not None and abs(shift[axis]) > TOLERANCE]
    if not changed and not moving:
        return None
    holds = [
        FixedPlane(Plane(name, axis, Side.MID), box[axis].mid)
        if shift is None
        else FixedPlane(Plane(name, axis, Side.MIN), tidy(box[axis].min + shift[axis]))
        for axis in sorted({*changed, *moving} - placed_axes(block))
    ]
    system = System(group)
    system.freed.add(name)
    request = Request(
        tr("{label} cannot take the size that its shape needs.", label=block.Label),
        [FixedLength(Length(name, axis), length) for axis, length in lengths.items()],
    )
    held = replace(request, rules=[*request.rules, *holds])
    try:
        settle(system, held)
    except ConflictError:
        return system, request
    return system, held


def placed_axes(block: Object) -> set[Axis]:
    """The axes along which the block's own links put it."""
    joints = [joint_of(k) for k in links_at(block) if k.OrthoType == LINK and k.Block == block]
    return {tie.base.axis for joint in joints for tie in joint.ties("", "", True)}


def usual_hold(block: Object, axis: Axis) -> Side | None:
    """An extrusion that nothing else places stays on its profile when its length changes."""
    is_along = block.ShapeType == "extrusion" and block.Axis == axis.name
    return Side.parse(block.ProfileAt) if is_along and axis not in placed_axes(block) else None
