"""Blocks whose box is partly decided by something else: a shape, a source, an extent, a pattern.

A pattern with a given count is linear, and the solver meets it. The others are not: the solver
holds them as they stand, and `regenerate` works them out afterwards.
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
from ..model.constraints import (
    Constraint,
    FixedLength,
    LengthRatio,
    PlaneDistance,
    Reason,
    Source,
    as_it_stands,
)
from ..model.planes import PLACES, Axis, Length, Place, Plane, Side
from ..solids.shapes.definition import PLAIN
from ..solids.shapes.registry import all_shapes
from ..storage.block import box_of
from ..storage.pattern import PatternRecord
from ..storage.pattern_instance import pattern_of
from .pattern_constraints import has_place, pattern_constraints, rigid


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
    if not (group.followers or group.patterns or system.placed or system.revised):
        return constraints
    taken, entries = set(system.taken), dict[tuple[str, Axis], Side]()
    copies: dict[PatternObject | None, list[BlockObject]] = {}
    for block in group.followers:
        name, pattern, extent = _derivation(block)
        if pattern is not None:
            copies.setdefault(pattern, []).append(block)
        elif name not in system.freed:
            added += _of_shape(block)
        axis = extent and storage.extent.axis_of(extent)
        if extent and axis is not None and name not in system.released:
            if extent.start != storage.extent.ENTRY:
                taken.add((name, axis))
            else:
                entries[name, axis] = storage.extent.anchor_of(extent, axis).side
            if (name, axis) not in system.placed:
                added += _of_extent(name, extent, axis, system)
    records = {each: storage.pattern.read(each) for each in group.patterns} | system.revised
    for pattern, record in records.items():
        taken.update((record.originals[0].Name, axis) for axis in record.spread_axes)
        added += _of_pattern(pattern, record, copies.get(pattern, []), system)

    def gives_way(plane: Plane) -> bool:
        """A through hole keeps the links that hold its entry."""
        return plane[:2] in taken or entries.get(plane[:2], plane.side) != plane.side

    kept = (r for r in constraints if not (type(r) is PlaneDistance and gives_way(r.other)))
    return [*kept, *added]


@per_object
def _derivation(
    block: BlockObject,
) -> tuple[str, PatternObject | None, storage.extent.Extent | None]:
    return block.Name, pattern_of(block), storage.extent.read(block)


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
            yield as_it_stands(tie, system.boxes)


def _of_pattern(
    pattern: PatternObject | None, record: PatternRecord, copies: list[BlockObject], system: Any
) -> list[Constraint]:
    """Only a revised pattern is put right. The others keep any error, which `regenerate` mends."""
    source = Source(pattern.Name, Reason.PATTERN) if pattern else None
    if pattern in system.revised:
        staying = (copy for copy in copies if has_place(record, copy))
        return pattern_constraints(record, staying, system.boxes, source)
    constraints = pattern_constraints(record, copies, system.boxes, source)
    if system.placed:
        # All that comes before an extent is held, and some of that may follow it by this pattern.
        ties = map(rigid, constraints)
        constraints = [tie for tie in ties if tie[1][:2] not in system.placed]  # type: ignore[index]
    return [as_it_stands(each, system.boxes) for each in constraints]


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
            LengthRatio(
                Length(name, first), Length(name, second), ratio, 0.0, source, is_round=ratio == 1
            )
        )
    return constraints
