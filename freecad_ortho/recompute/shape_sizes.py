"""The edit by which a block takes the lengths that its shape or source decides."""

from __future__ import annotations

from collections.abc import Mapping

from FreeCAD import Vector

from .. import storage
from ..document.protocols import BlockObject
from ..document.roles import Role
from ..document.structure import links_at
from ..model.constraints import FixedLength, FixedPlane
from ..model.planes import PLACES, TOLERANCE, Axis, Length, Plane, Side, level, tidy
from ..solids.shapes.native import NativeKind
from ..storage.block import box_of
from ..storage.link import spec_of
from ..storage.pattern import spreading
from ..text import tr
from .groups import SolverGroup
from .solve import Request, with_holds
from .system import System


def refit(
    group: SolverGroup,
    block: BlockObject,
    lengths: Mapping[Axis, float],
    shift: Vector | None = None,
) -> tuple[System, Request] | None:
    """None if the block stays as it is.

    Where no link of its own places the block, its MIN planes move by `shift`, or with no shift its
    MID planes stay. A block that links tie to what its source rides on has come along already.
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
    ridden = _ridden_planes(block, system) if shift is not None else []
    if not ridden:
        return system, with_holds(system, request, holds)
    for hold in holds:
        still = [each for each in ridden if each.plane.axis == hold.plane.axis]
        request = with_holds(system, request, [hold, *still])
    return system, request


def _ridden_planes(block: BlockObject, system: System) -> list[FixedPlane]:
    """Where they are. If the block dragged them along, its source would move again, without end."""
    planes = (
        PLACES[name].of(owner.Name)
        for source in storage.native.sources_of(block)
        for owner, name in storage.attachment.planes_of(source)
        if owner.Name in system.boxes
    )
    return [FixedPlane(plane, level(plane, system.boxes)) for plane in planes]


def placed_axes(block: BlockObject) -> set[Axis]:
    """The axes along which the block's own links, its extent or a pattern put it."""
    specs = [spec_of(k) for k in links_at(block) if k.OrthoType == Role.LINK and k.Block == block]
    axes = {tie.base.axis for spec in specs for tie in spec.ties("", "", True)}
    extent = storage.extent.read(block)
    axes |= {axis for axis in Axis if spreading(block, axis)}
    return axes | {axis for axis in Axis if extent and axis is storage.extent.axis_of(extent)}


def usual_hold(block: BlockObject, axis: Axis) -> Side | None:
    """An extrusion that nothing else places stays on its profile when its length changes."""
    is_along = block.ShapeType == NativeKind.EXTRUSION and storage.block.read(block).axis is axis
    return (
        Side.parse(storage.parameters.values_of(block)["profile_at"])
        if is_along and axis not in placed_axes(block)
        else None
    )
