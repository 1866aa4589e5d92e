"""Which sizes and planes of a scheme belong to a hole, whatever blocks it is made of."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...model.planes import AXES, FACES, Axis, tidy
from ..part_planes import BlockReferences, PartPlanes
from ..references import CENTRE, POINT, FeatureOfSize, Reference, ReferencePlane
from ..specification import PlaneRef
from .found import NEAR, LocatedHole


class HoleParts(NamedTuple):
    recess: PlaneRef | None
    countersink: PlaneRef | None
    repeated: list[PlaneRef]
    """Diameters that say nothing new, such as that of its drill point."""
    floor: PlaneRef | None
    shoulder: PlaneRef | None


def from_outer_entries(holes: Sequence[LocatedHole]) -> list[LocatedHole]:
    """A hole that starts in the bottom of another is drilled, and measured, from that's entry."""
    lines: dict[object, list[LocatedHole]] = {}
    for each in holes:
        lines.setdefault(_line(each), []).append(each)
    return [_from_outer(each, lines[_line(each)]) for each in holes]


def _line(each: LocatedHole) -> object:
    return tuple(round(x, 4) for x in (*each.direction, *each.at(each.depth_of((0, 0, 0)))))


def _from_outer(each: LocatedHole, coaxial: Sequence[LocatedHole]) -> LocatedHole:
    hole = each.hole
    for outer in sorted(coaxial, key=lambda other: -each.depth_of(other.entry)):
        lost = outer.depth_of(each.entry)
        if NEAR < lost < outer.length + outer.hole.point_depth + NEAR:
            if hole.recess or hole.countersink or outer.hole.diameter <= hole.diameter:
                break
            depth, thread = (old and tidy(old + lost) for old in (hole.depth, hole.thread_depth))
            hole = replace(hole, depth=depth, thread_depth=thread)
            each = each._replace(
                hole=hole, entry=outer.entry, length=each.length + lost, is_inner=True
            )
    return each


def _diameters(body: BlockReferences, each: LocatedHole) -> Iterator[FeatureOfSize]:
    reach = each.length + each.hole.point_depth + NEAR
    for mark in body.marks:
        if isinstance(mark, FeatureOfSize) and mark.kind == "diameter" and body.shows(mark.faces):
            centre = body.place(mark.centre)
            is_within = not each.shares_block or -NEAR < each.depth_of(centre) < reach
            if is_within and each.has_on_axis(centre):
                yield mark


def _sizes(
    bodies: Sequence[BlockReferences], each: LocatedHole
) -> tuple[PlaneRef | None, PlaneRef | None, list[PlaneRef]]:
    hole = each.hole
    found = {PlaneRef(b.number, m.name): m.value for b in bodies for m in _diameters(b, each)}
    found.pop(each.key, None)

    def take(wanted: float) -> PlaneRef | None:
        key = next((key for key, value in found.items() if abs(value - wanted) < NEAR), None)
        if key:
            del found[key]
        return key

    recess = take(hole.recess.diameter) if hole.recess else None
    sink = take(hole.countersink.diameter) if hole.countersink else None
    known = hole.diameter, *([hole.recess.diameter] if hole.recess else [])
    repeated = [key for key, value in found.items() if any(abs(value - k) < NEAR for k in known)]
    return recess, sink, repeated


def parts_of(planes: PartPlanes, each: LocatedHole) -> HoleParts:
    bodies, hole, axis = [planes.bodies[number] for number in each.blocks], each.hole, each.axis

    def level(depth: float | None) -> PlaneRef | None:
        keys = (PlaneRef(body.number, mark.name) for body in bodies for mark in body.marks)
        for site in filter(None, map(planes.sites.get, keys)) if depth and axis is not None else ():
            assert axis is not None and depth
            if site.direction == axis.name and abs(site.at - each.at(depth)[axis]) < NEAR:
                return site.key
        return None

    recess, sink, repeated = _sizes(bodies, each)
    recess, sink = (key if key in planes.extents else None for key in (recess, sink))
    shoulder = level(hole.recess.depth if hole.recess else None)
    return HoleParts(recess, sink, repeated, level(hole.depth), shoulder)


def as_one_feature(
    bodies: Sequence[BlockReferences], each: LocatedHole
) -> Iterator[BlockReferences]:
    """Its blocks, with the sizes and depths of its callout and no others."""
    repeated, axis = _sizes(bodies, each)[2], each.axis
    if axis is None:
        yield from (
            bodies
            if each.hole.tilt or each.shares_block
            else (_by_entry(body, each) for body in bodies)
        )
        return
    depths = each.hole.depth, each.hole.recess and each.hole.recess.depth
    needed = [each.at(depth)[axis] for depth in depths if depth]

    def is_kept(body: BlockReferences, mark: Reference) -> bool:
        if not isinstance(mark, ReferencePlane) or mark.axis != axis or mark.name in body.faces:
            return PlaneRef(body.number, mark.name) not in repeated
        is_own = (
            each.has_on_axis(body.place(mark.through)) if mark.through else not each.shares_block
        )
        at = body.box[axis].min + mark.at
        return not is_own or any(abs(at - level) < NEAR for level in needed)

    found = [b._replace(marks=[m for m in b.marks if is_kept(b, m)]) for b in bodies]
    if each.hole.depth and not any(_shows_level(body, axis, needed[0]) for body in found):
        found[0] = _with_floor(found[0], each, axis)
    yield from found


def _shows_level(body: BlockReferences, axis: Axis, at: float) -> bool:
    levels = (m for m in body.marks if isinstance(m, ReferencePlane) and m.axis == axis)
    return any(abs(body.box[axis].min + m.at - at) < NEAR and body.shows(m.faces) for m in levels)


def _bore(body: BlockReferences, each: LocatedHole) -> FeatureOfSize | None:
    sizes = (mark for mark in body.marks if isinstance(mark, FeatureOfSize))
    return next((mark for mark in sizes if (body.number, mark.name) == each.key), None)


def _with_floor(body: BlockReferences, each: LocatedHole, axis: Axis) -> BlockReferences:
    """A hole that ends within another has a depth, and no face there."""
    bore, point = _bore(body, each), body.within(each.at(each.hole.depth or 0.0))
    assert bore is not None
    sides = (name for name, place in FACES.items() if place.axis == axis)
    ends = (n for n in sides if abs(FACES[n].side * body.box[axis].length - point[axis]) < NEAR)
    name = next(ends, f"{bore.name}Depth")
    floor = ReferencePlane(name, axis, point[axis], bore.faces, POINT, point)
    return body._replace(marks=[*(mark for mark in body.marks if mark.name != name), floor])


def _by_entry(body: BlockReferences, each: LocatedHole) -> BlockReferences:
    """A turned hole is placed by where it enters. Its callout has its depths."""
    marks: list[Reference] = [mark for mark in body.marks if isinstance(mark, FeatureOfSize)]
    if bore := _bore(body, each):
        point = body.within(each.entry)
        for axis in AXES:
            kind, along = (POINT, None) if axis == bore.along else (CENTRE, bore.along)
            name = f"Entry{axis.name}"
            marks.append(ReferencePlane(name, axis, point[axis], bore.faces, kind, point, along))
    return body._replace(marks=marks)
