"""Blocks whose box is partly decided by something else: a shape, a source, an extent, a pattern.

What decides them is not linear, so `regenerate` works it out after each solve. To the solver they
are held as they stand.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from .. import storage
from ..document.caches import per_object
from ..document.protocols import AnyObject, BlockObject, PatternObject
from ..document.roles import Role
from ..document.structure import role
from ..errors import OrthoError
from ..model.constraints import Constraint, FixedLength, LengthRatio, PlaneDistance, Reason, Source
from ..model.planes import AXES, PLACES, Axis, Length, Place, Plane, Side
from ..solids.shapes.definition import PLAIN
from ..solids.shapes.registry import all_shapes
from ..storage.block import box_of
from ..storage.pattern_instance import instance_of, pattern_of


def followers(blocks: Sequence[BlockObject]) -> list[BlockObject]:
    return [block for block in blocks if _is_follower(block)]


@per_object
def _is_follower(block: BlockObject) -> bool:
    is_derived = (
        storage.pattern_instance.read(block) is not None or storage.extent.read(block) is not None
    )
    return bool(is_derived or block.ShapeType not in PLAIN)


def readers(
    following: Sequence[BlockObject | PatternObject], bound: Sequence[AnyObject]
) -> list[AnyObject]:
    """The objects whose sources and expressions must be recomputed before the followers."""
    sourced = [obj for obj in following if _reads(obj)]
    return [*sourced, *bound] if following else []


@per_object
def _reads(obj: AnyObject) -> bool:
    return role(obj) == Role.PATTERN or storage.native.has_source(obj)


def amended(constraints: list[Constraint], system: Any) -> list[Constraint]:
    """A system's constraints with those of its followers.

    Along an axis on which an extent or a pattern places a block, its own links give way.
    """
    group, added = system.group, list[Constraint]()
    if not (group.followers or group.patterns or system.placed):
        return constraints
    taken = set(system.taken)
    for block in group.followers:
        name, (pattern, original, extent) = block.Name, _derivation(block)
        if pattern is None and name not in system.freed:
            added += _of_shape(block)
        axis = extent and storage.extent.axis_of(extent)
        if extent and axis is not None and name not in system.released:
            taken.add((name, axis))
            if (name, axis) not in system.placed:
                added += _of_extent(name, extent, axis, system)
        if pattern is not None and pattern.Name not in system.released:
            own = None if extent and storage.extent.has_own_length(extent) else axis
            axes = [a for a in AXES if a is not own and (name, a) not in system.placed]
            added += _of_copy(name, original.Name, axes, pattern.Name, system)
    for pattern in (each for each in group.patterns if each.Name not in system.released):
        name = pattern.Originals[0].Name
        for owner, place in storage.pattern.spread_from(storage.pattern.read(pattern)):
            axis = place.axis
            taken.add((name, axis))
            if owner is not None and (name, axis) not in system.placed:
                ends = place.of(owner.Name), Plane(name, axis, Side.MID)
                added.append(
                    system.as_it_stands(
                        PlaneDistance(*ends, 0.0, Source(pattern.Name, Reason.PATTERN))
                    )
                )
    kept = (r for r in constraints if not (type(r) is PlaneDistance and r.other[:2] in taken))
    return [*kept, *added]


@per_object
def _derivation(
    block: BlockObject,
) -> tuple[AnyObject | None, AnyObject, storage.extent.Extent | None]:
    instance = instance_of(block)
    return pattern_of(block), instance.original, storage.extent.read(block)


def _of_extent(
    name: str, extent: storage.extent.Extent, axis: Axis, system: Any
) -> Iterator[Constraint]:
    source = Source(name, Reason.EXTENT)
    if not storage.extent.has_own_length(extent):
        yield FixedLength(Length(name, axis), system.boxes[name][axis].length, source)
    for owner, face in storage.extent.limits_of(extent)[:1]:
        if owner is not None and owner.Name in system.boxes:
            place = PLACES.get(face)
            start = place if place and place.axis == axis else Place(axis, Side.MIN)
            tie = PlaneDistance(
                start.of(owner.Name), storage.extent.anchor_of(extent, axis).of(name), 0.0, source
            )
            yield system.as_it_stands(tie)


def _of_copy(
    name: str, original: str, axes: Sequence[Axis], pattern: str, system: Any
) -> Iterator[Constraint]:
    source = Source(pattern, Reason.PATTERN)
    for axis in axes if original in system.boxes else ():
        ends = Plane(original, axis, Side.MID), Plane(name, axis, Side.MID)
        yield system.as_it_stands(PlaneDistance(*ends, 0.0, source))
        yield system.as_it_stands(
            LengthRatio(Length(original, axis), Length(name, axis), 1, 0, source)
        )


@per_object
def _of_shape(block: BlockObject) -> list[Constraint]:
    name, box, shape = block.Name, box_of(block), all_shapes().get(block.ShapeType)
    why = (
        Reason.MISSING_TEMPLATE
        if shape is None
        else Reason.SOURCE
        if shape.is_native
        else Reason.SHAPE
    )
    try:
        axes = list(storage.stored_shape.fixed_lengths(block))
        proportion = shape and shape.proportion(storage.parameters.values_of(block))
    except OrthoError:  # The recompute shows what is wrong with it.
        return []
    constraints: list[Constraint] = [
        FixedLength(Length(name, axis), box[axis].length, Source(name, why, axis.name))
        for axis in axes
    ]
    if proportion:
        first, second, ratio = proportion
        source = Source(name, Reason.PROPORTION)
        constraints.append(
            LengthRatio(Length(name, first), Length(name, second), ratio, 0.0, source)
        )
    return constraints
