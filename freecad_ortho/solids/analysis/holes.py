"""The holes in a solid, however its blocks make them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import Part
from FreeCAD import Rotation, Vector

from ...model import rotations
from ...model.holes import Countersink, Hole, Recess
from ...model.planes import FACES, Axis, Place, Point, Side, Span, tidy
from ..ownership import Owner
from ..point_classifier import PointClassifier
from ..shapes.cylinder import CYLINDER
from ..shapes.piece import NEAR, Piece
from ..shapes.references import bounds
from ..shapes.stored_shape import transformed, unit
from ..shapes.turning import inverse_matrix

_STEP = 1e-3


class FoundHole(NamedTuple):
    hole: Hole
    pieces: tuple[Piece, ...]
    """That of the bore, and then those of its head and its point."""
    is_closed: bool = False
    """Whether another block than the bore's gives it a bottom."""
    entry: Point = (0.0, 0.0, 0.0)
    """Where its axis meets the surface that it is drilled from."""
    length: float = 0.0
    """From there to its shoulder, or to where it comes out."""

    @property
    def direction(self) -> Point:
        way = unit(self.hole.entry.axis, -self.hole.entry.side.sign)
        if self.hole.tilt:
            way = Rotation(unit(self.hole.tilt[0]), self.hole.tilt[1]).multVec(way)
        return rotations.applied(self.pieces[0].shape.rotation, way)


class _Step(NamedTuple):
    """What is left of the side of a cylinder or a cone, along its axis."""

    piece: Piece
    span: Span
    low: float
    high: float
    """The diameters at its two ends."""
    centre: Point

    def end(self, place: Place) -> Point:
        """The point of its axis there, once the piece is turned."""
        point = (self.span.at(place.side) if a == place.axis else self.centre[a] for a in Axis)
        return rotations.applied(self.piece.shape.rotation, (*point,))

    def width(self, side: Side) -> float:
        return self.high if side is Side.MAX else self.low


def find_holes(
    pieces: Sequence[Piece],
    shape: Part.Shape,
    owners: Sequence[Sequence[Owner]],
    entries: Mapping[int, Place],
    natives: Collection[int] = (),
    through: Collection[int] = (),
) -> list[FoundHole]:
    """In the order of their bores.

    By the blocks' numbers: `entries` has the sides that plain cylinders rest on, any round face of
    the `natives` may be a bore, and those `through` have no depth of their own.
    """
    faces: dict[int, dict[str, list[Part.Face]]] = defaultdict(lambda: defaultdict(list))
    for face, some in zip(shape.Faces if owners else (), owners, strict=True):
        for number, name in some:
            faces[number][name].append(face)
    found: list[FoundHole] = []
    lines: dict[tuple[Axis, object, object], list[_Step]] = defaultdict(list)
    for piece in (each for each in pieces if each.cut):
        hole, own = piece.hole, faces[piece.number]
        for name in list(own) if piece.number in natives else own.keys() & {"Side"}:
            if not _is_surrounded(sides := own[name]):
                continue
            if hole and piece.shape.title != CYLINDER.title:
                found.append(_of_hole_block(piece, hole, own))
            elif (axis := _axis(sides[0], piece)) is not None:
                line, step = _step(piece, sides, axis)
                lines[axis, piece.shape.rotation, line].append(step)
    shown = {Owner(*each) for some in owners for each in some}
    for (along, *_), steps in lines.items():
        found += _joined(steps, along, shown, entries)
    places = {piece.number: at for at, piece in enumerate(pieces)}
    found.sort(key=lambda each: places[each.pieces[0].number])
    ends = _OpenEnds(shape, [piece for piece in pieces if piece.cut and piece.hole])
    return [
        each
        if _is_blind(each, shown)
        else ends.judged(each, faces[each.pieces[0].number], each.pieces[0].number in through)
        for each in found
    ]


def _is_blind(found: FoundHole, shown: Collection[Owner]) -> bool:
    ends = (
        Owner(found.pieces[0].number, name) for name in (str(found.hole.entry.opposite), "Point")
    )
    return found.is_closed or any(end in shown for end in ends)


def _of_hole_block(piece: Piece, own: Hole, faces: Mapping[str, Sequence[Part.Face]]) -> FoundHole:
    if own.tilt:
        box, (axis, side) = piece.linked_box or piece.box, own.entry
        off = rotations.applied(piece.shape.rotation, unit(axis, side.sign * box[axis].length / 2))
        entry = tuple(span.mid + by for span, by in zip(box, off, strict=True))
        return FoundHole(own, (piece,), False, entry, own.depth or 0.0)
    heads = (name for name in faces if name not in (*FACES, "Side", "Point"))
    walls = [face for name in ("Side", *heads) for face in faces[name]]
    step = _step(piece, walls, own.entry.axis)[1]
    hole = _as_shown(piece, own, faces, step.span.at(own.entry.side))
    return FoundHole(hole, (piece,), False, step.end(hole.entry), step.span.length)


def _as_shown(
    piece: Piece, hole: Hole, faces: Mapping[str, Sequence[Part.Face]], top: float
) -> Hole:
    """Without what other blocks have taken from its entry.

    One that they have closed is turned round.
    """
    is_open = not any(name in faces for name in (str(hole.entry.opposite), "Point"))
    is_plain = not (hole.recess or hole.countersink)
    is_capped = (
        str(hole.entry) in faces
        and faces[str(hole.entry)][0].Area > 0.99 * math.pi * hole.diameter**2 / 4
    )
    if is_open and is_plain and is_capped:
        return replace(hole, entry=hole.entry.opposite, point=None)
    if piece.shape.rotation != rotations.UNTURNED:
        return hole
    axis, side = hole.entry
    lost = round(side.sign * (piece.box[axis].at(side) - top), 6)
    if lost < 1e-4:
        return hole
    recess = hole.recess if hole.recess and hole.recess.depth > lost + NEAR else None
    return replace(
        hole,
        depth=hole.depth and tidy(hole.depth - lost),
        thread_depth=hole.thread_depth and tidy(max(hole.thread_depth - lost, 0.0)),
        recess=recess and recess._replace(depth=tidy(recess.depth - lost)),
        countersink=hole.countersink if "Countersink" in faces else None,
    )


class _OpenEnds:
    """Tells what a hole with no bottom comes out into."""

    def __init__(self, shape: Part.Shape, bores: Sequence[Piece]) -> None:
        self._shape, self._bores = shape, bores

    def judged(
        self, found: FoundHole, faces: Mapping[str, Sequence[Part.Face]], is_through: bool
    ) -> FoundHole:
        """One that ends within another hole, with material beyond, keeps its depth."""
        hole, piece, way = found.hole, found.pieces[0], Vector(*found.direction)
        sides = (
            face
            for some in faces.values()
            for face in some
            if isinstance(face.Surface, Part.Cylinder)
        )
        side = min(sides, key=lambda face: abs(2 * face.Surface.Radius - hole.diameter))
        centre = side.Surface.Center
        points = (
            point
            for edge in side.Edges
            if edge.Length > NEAR
            for point in edge.discretize(Number=17)
        )
        end = centre + way * (max(way.dot(point - centre) for point in points) + _STEP)
        whole = self._shape.BoundBox
        if not (
            whole.isInside(end)
            and Part.makeLine(end, end + way * whole.DiagonalLength).common(self._shape).Edges
        ):
            return found._replace(hole=_through(hole))
        others = (each for each in self._bores if each not in found.pieces)
        if is_through or not any(
            PointClassifier([replace(each, cut=False)]).fills(end) for each in others
        ):
            return found._replace(hole=replace(_through(hole), is_one_wall=True))
        if piece.shape.title == CYLINDER.title and piece.shape.rotation == rotations.UNTURNED:
            axis, far = hole.entry.opposite
            beyond = abs(piece.box[axis].at(far) - bounds(side)[axis].at(far))
            return found._replace(hole=replace(hole, depth=round((hole.depth or 0) + beyond, 6)))
        return found


def _through(hole: Hole) -> Hole:
    is_whole = hole.thread_depth is None or hole.thread_depth > (hole.depth or 0) - NEAR
    return replace(
        hole, depth=None, point=None, thread_depth=None if is_whole else hole.thread_depth
    )


def _is_surrounded(sides: Sequence[Part.Face]) -> bool:
    """Whether they go more than half way round, unlike the side of a channel."""
    is_round = all(isinstance(face.Surface, Part.Cylinder | Part.Cone) for face in sides)
    return (
        is_round and sum(f.ParameterRange[1] - f.ParameterRange[0] for f in sides) > math.pi + 1e-6
    )


def _axis(side: Part.Face, piece: Piece) -> Axis | None:
    surface, place = side.Surface, side.ParameterRange[::2]
    if (
        side.normalAt(*place).dot(
            side.valueAt(*place)
            - surface.Center
            - surface.Axis * surface.Axis.dot(side.valueAt(*place) - surface.Center)
        )
        > NEAR
    ):
        return None  # It looks outwards, as round an island.
    direction = inverse_matrix(piece.shape.rotation).multVec(side.Surface.Axis)
    return next((axis for axis in Axis if abs(direction[axis]) > 1 - 1e-9), None)


def _step(piece: Piece, sides: Sequence[Part.Face], axis: Axis) -> tuple[object, _Step]:
    """Also where its axis lies. Both are in the frame in which the piece is not turned."""
    whole = Part.makeCompound(list(sides))
    if piece.shape.rotation != rotations.UNTURNED:
        whole = transformed(whole, inverse_matrix(piece.shape.rotation))
    surface, span = whole.Faces[0].Surface, bounds(whole)[axis]
    if piece.shape.rotation == rotations.UNTURNED:  # A face can be shared with a longer block.
        low, high = max(span.min, piece.low[axis]), min(span.max, piece.high[axis])
        span = Span(low, high - low)
    slope = (
        math.tan(surface.SemiAngle) * surface.Axis[axis] if isinstance(surface, Part.Cone) else 0
    )
    low, high = (
        round(2 * abs(surface.Radius + slope * (at - surface.Center[axis])), 7)
        for at in (span.min, span.max)
    )
    line = tuple(round(surface.Center[each], 5) for each in axis.others)
    return line, _Step(piece, span, low, high, (*surface.Center,))


def _joined(
    steps: Sequence[_Step], axis: Axis, faces: Collection[Owner], entries: Mapping[int, Place]
) -> Iterator[FoundHole]:
    """Each bore, the narrowest first, with the cones and wider cylinders at its ends."""
    left = sorted(steps, key=lambda step: min(step.low, step.high))

    def beyond(step: _Step, side: Side) -> _Step | None:
        ends = (
            each
            for each in left
            if abs(each.span.at(side.opposite) - step.span.at(side)) < 10 * NEAR
        )
        return next(ends, None)

    def is_closed(step: _Step, side: Side) -> bool:
        return Owner(step.piece.number, str(Place(axis, side))) in faces

    def head(bore: _Step, side: Side) -> list[_Step]:
        """Outwards: no more than a countersink and a counterbore, in either order."""
        found = [bore]
        while len(found) < 3 and (step := beyond(found[-1], side)):
            is_wider = (
                step.width(side) > found[-1].width(side) - NEAR
                and step.width(side) > bore.low + NEAR
            )
            is_new = all((each.low == each.high) != (step.low == step.high) for each in found[1:])
            if not (
                is_wider and is_new and step.width(side) >= step.width(side.opposite)
            ) or is_closed(step, side):
                break
            found.append(step)
        return found[1:]

    for bore in [step for step in left if step.low == step.high]:
        if bore not in left:
            continue
        left.remove(bore)
        heads = {side: head(bore, side) for side in (Side.MAX, Side.MIN)}
        tips = {
            side: step
            for side in heads
            if (step := beyond(bore, side))
            and step.width(side) < bore.low - NEAR
            and step.low != step.high
        }
        open_ends = [side for side in heads if side not in tips and not is_closed(bore, side)]
        if not open_ends:
            continue
        rests = entries.get(bore.piece.number)
        side = max(open_ends, key=lambda each: (bool(heads[each]), Place(axis, each) == rests))
        tip = tips.get(side.opposite)
        used = [*heads[side], *([tip] if tip and tip.width(side.opposite) < NEAR else [])]
        left = [each for each in left if each not in used]
        hole = _hole(bore, heads[side], Place(axis, side), tip if tip in used else None)
        pieces, entry = (
            tuple(e.piece for e in (bore, *used)),
            [bore, *heads[side]][-1].end(hole.entry),
        )
        yield FoundHole(hole, pieces, len(open_ends) == 1, entry, hole.depth or 0.0)


def _hole(bore: _Step, head: Sequence[_Step], entry: Place, tip: _Step | None) -> Hole:
    def angle(cone: _Step) -> float:
        return round(
            2 * math.degrees(math.atan2(abs(cone.high - cone.low) / 2, cone.span.length)), 4
        )

    def depth(step: _Step) -> float:
        top = (head[-1] if head else bore).span.at(entry.side)
        return tidy(round(abs(top - step.span.at(entry.side.opposite)), 7))

    recess = next((Recess(each.low, depth(each)) for each in head if each.low == each.high), None)
    cones = (each for each in head if each.low != each.high)
    sink = next((Countersink(each.width(entry.side), angle(each)) for each in cones), None)
    return Hole(bore.low, depth(bore), entry, tip and angle(tip), recess=recess, countersink=sink)
