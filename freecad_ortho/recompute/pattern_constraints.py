"""A pattern as constraints of the solver, so that it works both ways as a link does."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from .. import storage
from ..document.caches import per_object
from ..document.protocols import BlockObject
from ..model import rotations
from ..model.constraints import Constraint, LengthRatio, PlaneDistance, PlaneSum, Source
from ..model.patterns import (
    PlaneFormula,
    mirrored,
    placed_at,
    polar_step,
    spread_formulas,
    stepped,
    swung,
)
from ..model.planes import AXES, Axis, Boxes, Length, Plane, Side, level
from ..storage.pattern import BlockPlace, PatternRecord
from ..storage.pattern_instance import instance_of


def pattern_constraints(
    record: PatternRecord, copies: Iterable[BlockObject], boxes: Boxes, source: Source | None
) -> list[Constraint]:
    """Those that put the first original and these copies where the record asks."""
    first, constraints = record.originals[0].Name, list[Constraint]()
    pitches: dict[Axis, tuple[int, PlaneFormula]] = {}
    for at, row in enumerate(record.rows):
        pitch = PlaneFormula((), row.pitch or 0.0)
        if ends := _planes(row.ends or (), row.axis, boxes):
            way = 1 if level(ends[1], boxes) > level(ends[0], boxes) else -1
            middle, pitch = spread_formulas(
                first, max(row.count, 1), (ends[0], ends[1]), way, row.margin
            )
            constraints.append(placed_at(Plane(first, row.axis, Side.MID), middle, source))
        pitches[row.axis] = at, pitch
    about = _planes([record.mirror], record.mirror.place.axis, boxes) if record.mirror else []
    polar = _swung(record, boxes)
    for copy in copies:
        name, original, places, axes = _tie_of(copy)
        for axis in axes if name in boxes and original in boxes else ():
            leader = Plane(original, axis, Side.MID)
            if about and about[0].axis is axis:
                where = mirrored(leader, about[0])
            elif record.circle and axis is not record.circle.axis:
                where = polar(original, places[0], axis)
            else:
                at, pitch = pitches.get(axis, (0, PlaneFormula()))
                where = stepped(leader, pitch, places[at] if at < len(places) else 0)
            constraints.append(placed_at(Plane(name, axis, Side.MID), where, source))
            constraints.append(
                LengthRatio(Length(original, axis), Length(name, axis), source=source)
            )
    return constraints


def _swung(record: PatternRecord, boxes: Boxes) -> Callable[[str, int, Axis], PlaneFormula]:
    """Where a polar copy's centre is. That mixes two axes, so it is as the original lies now."""

    def place(original: str, index: int, axis: Axis) -> PlaneFormula:
        circle = record.circle
        assert circle is not None
        name = circle.block.Name if circle.block and circle.block.Name in boxes else original
        step = polar_step(circle.count, circle.angle or 360) if circle.count > 0 else 0.0
        box = swung(boxes[original], boxes[name], rotations.about(circle.axis, index * step))
        return PlaneFormula(
            ((Plane(name, axis, Side.MID), 1.0),), box[axis].mid - boxes[name][axis].mid
        )

    return place


def rigid(constraint: Constraint) -> Constraint:
    """The constraint for a pattern that is to follow afterwards. It needs `as_it_stands`."""
    if isinstance(constraint, PlaneSum):
        (follower, _), (leader, _) = constraint.terms[:2]
        return PlaneDistance(leader, follower, 0.0, constraint.source)
    return constraint


def has_place(record: PatternRecord, copy: BlockObject) -> bool:
    """False for a copy that the record's counts leave over."""
    places = zip(instance_of(copy).place, record.counts, strict=False)
    return all(place < count for place, count in places)


def _planes(places: Sequence[BlockPlace], axis: Axis, boxes: Boxes) -> list[Plane]:
    """None of them if one is missing or askew. The pattern itself says what is wrong."""
    found = [place.of(block.Name) for block, place in places if block and place.axis is axis]
    is_whole = len(found) == len(places) and all(plane.block in boxes for plane in found)
    return found if is_whole else []


@per_object
def _tie_of(copy: BlockObject) -> tuple[str, str, tuple[int, ...], Sequence[Axis]]:
    """Its name, its original's, its place, and the axes on which no extent of its own decides."""
    instance, extent = instance_of(copy), storage.extent.read(copy)
    is_reaching = extent and not storage.extent.has_own_length(extent)
    own = storage.extent.axis_of(extent) if extent and is_reaching else None
    original = instance.original.Name if instance.original else ""
    return copy.Name, original, instance.place, [axis for axis in AXES if axis is not own]
