"""The holes in a solid, however its blocks make them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import Part
from FreeCAD import Matrix

from ...model import rotations
from ...model.holes import Countersink, Hole, Recess
from ...model.planes import Axis, Place, Side, Span, tidy
from ..ownership import Owner
from ..shapes.cylinder import CYLINDER
from ..shapes.piece import NEAR, Piece
from ..shapes.references import bounds
from ..shapes.stored_shape import transformed


class FoundHole(NamedTuple):
    hole: Hole
    pieces: tuple[Piece, ...]
    """That of the bore, and then those of its head and its point."""


class _Step(NamedTuple):
    """What is left of the side of a cylinder or a cone, along its axis."""

    piece: Piece
    span: Span
    low: float
    high: float
    """The diameters at its two ends."""

    def width(self, side: Side) -> float:
        return self.high if side is Side.MAX else self.low


def find_holes(
    pieces: Sequence[Piece],
    shape: Part.Shape,
    owners: Sequence[Sequence[Owner]],
    entries: Mapping[int, Place],
) -> list[FoundHole]:
    """In the order of their bores. `entries` has the sides that plain cylinders rest on."""
    faces: dict[Owner, list[Part.Face]] = defaultdict(list)
    for face, some in zip(shape.Faces if owners else (), owners, strict=True):
        for owner in some:
            faces[owner].append(face)
    found: dict[int, FoundHole] = {}
    lines: dict[tuple[Axis, object, object], list[_Step]] = defaultdict(list)
    for piece in (each for each in pieces if each.cut):
        hole, sides = piece.hole, faces.get(Owner(piece.number, "Side"), [])
        if not _is_surrounded(sides):
            continue
        if hole and piece.shape.title != CYLINDER.title:
            ends = (Owner(piece.number, name) for name in (str(hole.entry.opposite), "Point"))
            is_blind = any(end in faces for end in ends)
            found[piece.number] = FoundHole(hole if is_blind else _through(hole), (piece,))
        elif (axis := _axis(sides[0], piece)) is not None:
            line, step = _step(piece, sides, axis)
            lines[axis, piece.shape.rotation, line].append(step)
    for (along, *_), steps in lines.items():
        for each in _joined(steps, along, faces, entries):
            found[each.pieces[0].number] = each
    return [found[piece.number] for piece in pieces if piece.number in found]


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


def _unturned(piece: Piece) -> Matrix:
    rotation = piece.shape.rotation
    return Matrix(*(each for at in range(3) for each in (*rotation[at::3], 0)), 0, 0, 0, 1)


def _axis(side: Part.Face, piece: Piece) -> Axis | None:
    if not (piece.hole or isinstance(side.Surface, Part.Cone)):
        return None
    direction = _unturned(piece).multVec(side.Surface.Axis)
    return next((axis for axis in Axis if abs(direction[axis]) > 1 - 1e-9), None)


def _step(piece: Piece, sides: Sequence[Part.Face], axis: Axis) -> tuple[object, _Step]:
    """Also where its axis lies. Both are in the frame in which the piece is not turned."""
    whole = Part.makeCompound(list(sides))
    if piece.shape.rotation != rotations.UNTURNED:
        whole = transformed(whole, _unturned(piece))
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
    return line, _Step(piece, span, low, high)


def _joined(
    steps: Sequence[_Step], axis: Axis, faces: Mapping[Owner, object], entries: Mapping[int, Place]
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
        yield FoundHole(
            hole if len(open_ends) == 1 else _through(hole),
            tuple(each.piece for each in (bore, *used)),
        )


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
