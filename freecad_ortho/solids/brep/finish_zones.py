"""Where fillets and chamfers have changed a solid, so that other features can be kept clear."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import Part
from FreeCAD import Vector

from ...model.holes import NUT_TRAP
from ...model.planes import Point
from ...model.rotations import UNTURNED
from ..shapes.piece import NEAR, Piece

_CLEAR = 1e-3


class Ring(NamedTuple):
    """Between two distances from a line along an axis."""

    axis: int
    centre: Point
    inner: float
    outer: float


class Zone(NamedTuple):
    """Holds a finish's face, and the material that it took or added."""

    low: Point
    high: Point
    ring: Ring | None

    def moved(self, place: Callable[[Point], Point]) -> Zone:
        low, ring = place(self.low), self.ring
        if ring:
            # The centre may lie far off, so it goes with the face.
            shifts = zip(ring.centre, low, self.low, strict=True)
            ring = ring._replace(centre=tuple(at + new - old for at, new, old in shifts))
        return Zone(low, place(self.high), ring)

    def meets(self, low: Point, high: Point, round_axis: int | None = None) -> bool:
        """Whether it may meet a box, or the cylinder in that box."""
        ends = zip(self.low, self.high, low, high, strict=True)
        if any(start > top + _CLEAR or bottom > end + _CLEAR for start, end, bottom, top in ends):
            return False
        if (ring := self.ring) is None:
            return True
        across = [at for at in range(3) if at != ring.axis]
        offsets = [abs((low[at] + high[at]) / 2 - ring.centre[at]) for at in across]
        halves = [(high[at] - low[at]) / 2 for at in across]
        if round_axis == ring.axis:
            near, far = (math.hypot(*offsets) + way * max(halves) for way in (-1, 1))
        else:
            pairs = list(zip(offsets, halves, strict=True))
            near = math.hypot(*(max(0, off - half) for off, half in pairs))
            far = math.hypot(*(off + half for off, half in pairs))
        return near < ring.outer + _CLEAR and far > ring.inner - _CLEAR

    def lies_within(self, low: Point, high: Point) -> bool:
        ends = zip(self.low, self.high, low, high, strict=True)
        return all(bottom - NEAR < start and end < top + NEAR for start, end, bottom, top in ends)


def is_clear(piece: Piece, margin: float, zones: Sequence[Zone]) -> bool:
    """Whether a piece, with a margin around it, stays out of all zones."""
    (x, y, z), (far_x, far_y, far_z), room = piece.low, piece.high, margin + _CLEAR
    for zone in zones:
        low, high = zone.low, zone.high
        is_apart = low[0] > far_x + room or high[0] < x - room or low[1] > far_y + room
        if not (is_apart or high[1] < y - room or low[2] > far_z + room or high[2] < z - room):
            ends = (
                (x - margin, y - margin, z - margin),
                (far_x + margin, far_y + margin, far_z + margin),
            )
            if zone.meets(*ends, _round_axis(piece)):
                return False
    return True


def _round_axis(piece: Piece) -> int | None:
    if piece.shape.unturned is None or piece.shape.rotation != UNTURNED:
        return piece.round_axis
    hole = piece.hole
    is_round = hole and not hole.tilt and not (hole.recess and hole.recess.kind == NUT_TRAP)
    return hole.entry.axis if hole and is_round else None


def zone_of(face: Part.Face, edge: Part.Edge) -> Zone:
    """For a finish's face, and the edge that it replaces."""
    box, surface = face.optimalBoundingBox(False), face.Surface
    box.add(edge.optimalBoundingBox(False))
    direction = (
        surface.Axis if isinstance(surface, Part.Cylinder | Part.Cone | Part.Toroid) else Vector()
    )
    axis = next((at for at in range(3) if abs(direction[at]) > 1 - 1e-12), None)
    ring = None
    if axis is not None:
        points = [
            point
            for each in (edge, *face.Edges)
            if each.Length > NEAR
            for point in each.discretize(Number=9)
        ]
        radii = [(point - surface.Center).cross(direction).Length for point in points]
        # A torus can bulge a little between those points.
        margin = 0.02 * surface.MinorRadius if isinstance(surface, Part.Toroid) else 0.0
        ring = Ring(axis, (*surface.Center,), min(radii) - margin, max(radii) + margin)
    return Zone((box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax), ring)
