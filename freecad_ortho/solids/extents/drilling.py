"""How deep a hole must be to go through the whole part, or through the first wall in its way."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import Part
from FreeCAD import Vector

from ...model.holes import Hole
from ...model.planes import AXES, FACES, Axis, Place, Side, Span, tidy
from ...model.rotations import Rotation
from ..shapes.hole import lead_in, placement
from ..shapes.piece import NEAR, Piece
from ..shapes.references import bounds
from ..shapes.stored_shape import transformed
from ..shapes.transforms import corner
from ..shapes.turning import inverse_matrix
from . import volumes

_BREAKOUT = 0.02
"""The share of its diameter by which a hole runs on where it comes out of a curve or a slope."""
_Wall = tuple[float, float]
"""The depths at which material begins and ends."""


def drilled_depth(
    piece: Piece, hole: Hole, earlier: Sequence[Piece], one_wall: bool, spin: Rotation
) -> float | None:
    """From its entry, given the blocks before it. None if it meets no material.

    `spin` turns it about the normal of its entry.
    """
    walls = None if hole.tilt else _flat_walls(piece, hole, earlier)
    if walls is not None:
        return tidy(walls[0 if one_wall else -1][1]) if walls else None
    # Holes that lie alike in alike surroundings share one result.
    entry = corner(piece.box) + placement(piece.size, hole).Base
    near = tuple(
        replace(
            each,
            number=number,
            box=tuple(
                Span(tidy(span.min - at), span.length)
                for span, at in zip(each.box, entry, strict=True)
            ),
        )
        for number, each in enumerate(earlier, 1)
    )
    return _by_kernel(Hole(hole.diameter, None, hole.entry, tilt=hole.tilt), near, one_wall, spin)


def _flat_walls(piece: Piece, hole: Hole, earlier: Sequence[Piece]) -> list[_Wall] | None:
    """None unless each block either holds all of the bore's section or misses it."""
    axis, side = hole.entry
    entry, walls = piece.box[axis].at(side), list[_Wall]()
    for each in earlier:
        start, end = sorted(side.sign * (entry - at) for at in (each.low[axis], each.high[axis]))
        covers = end > NEAR and _covers(each, piece, hole)
        if covers is None:
            return None
        if covers and each.cut:
            parts = (((a, min(b, start)), (max(a, end), b)) for a, b in walls)
            walls = [(a, b) for both in parts for a, b in both if b - a > NEAR]
        elif covers:
            joined = [(a, b) for a, b in walls if a < end + NEAR and start < b + NEAR]
            ends = [start, end, *(at for wall in joined for at in wall)]
            walls = [*(wall for wall in walls if wall not in joined), (min(ends), max(ends))]
    return sorted(wall for wall in walls if wall[1] > NEAR)


def _covers(other: Piece, piece: Piece, hole: Hole) -> bool | None:
    """Whether another block's section holds the bore's. None if partly, or if that is unknown."""
    across, radius = hole.entry.axis.others, hole.diameter / 2
    offsets = [abs(other.box[axis].mid - piece.box[axis].mid) for axis in across]
    halves = [other.box[axis].length / 2 for axis in across]
    if other.round_axis is hole.entry.axis:
        off = math.hypot(*offsets)
        if off + radius < halves[0] + NEAR or off - radius > halves[0] - NEAR:
            return off + radius < halves[0] + NEAR
    elif other.shape.name == "box" and all(
        off + radius < half + NEAR for off, half in zip(offsets, halves, strict=True)
    ):
        return True
    return None


@lru_cache(maxsize=256)
def _by_kernel(
    hole: Hole, earlier: tuple[Piece, ...], one_wall: bool, spin: Rotation
) -> float | None:
    """For a hole whose entry's centre is the origin."""
    material = volumes.material_of(earlier) if earlier else Part.Shape()
    if material.isNull():
        return None
    back, down = placement((0.0, 0.0, 0.0), hole).inverse(), Vector(0, 0, -1)
    material = transformed(material, back.toMatrix() * inverse_matrix(spin))
    radius, length = hole.diameter / 2, 1 - material.BoundBox.ZMin
    above = lead_in(hole, radius)
    if length <= 1 + NEAR:
        return None
    bore = Part.makeCylinder(radius, above + length, down * -above, down)
    found = [(_wall(each), each) for each in volumes.volumes_of(bore, material, cut=True)]
    found = sorted((each for each in found if each[0][1] > NEAR), key=lambda each: each[0])
    if not found:
        return None
    depth, room = max(wall[1] for wall, _ in found), math.inf
    if one_wall:
        line = Part.makeLine(Vector(), down * length)
        runs = sorted(map(_wall, line.common(material).Edges)) or [wall for wall, _ in found]
        runs = [each for each in runs if each[1] > NEAR]
        (start, end), room = runs[0], next((a for a, _ in runs[1:] if a > runs[0][1] + NEAR), room)
        depth = max(wall[1] for wall, _ in found if wall[0] < end - NEAR and start < wall[1])
        if depth > room:  # The bore grazes something that joins two walls.
            return tidy(end)
        room = min([room, *(wall[0] for wall, _ in found if wall[0] > depth)])
    faces = (face for _, solid in found for face in solid.Faces)
    if any(_wall(face)[0] > depth - NEAR and _wall(face)[1] < depth + NEAR for face in faces):
        return round(depth, 9)
    return round(
        min(math.ceil(100 * (depth + _BREAKOUT * hole.diameter)) / 100, (depth + room) / 2), 6
    )


def _wall(shape: Part.Shape) -> _Wall:
    span = bounds(shape)[AXES[2]]
    return -span.max, -span.min


def hole_in_box(piece: Piece) -> Hole:
    """Its bore and its tilt, whatever its depth."""
    values = dict(piece.values)
    entry, tilt = FACES[values["facing"]], (Axis[values["tilt_axis"]], values["tilt"])
    return Hole(piece.size[entry.axis.others[0]], None, entry, tilt=tilt if tilt[1] else None)


def drilling_direction(entry: Place) -> str:
    return ("-" if entry.side is Side.MAX else "+") + entry.axis.name
