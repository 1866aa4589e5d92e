"""A solid's sharp edges, found by the names of the faces that meet in them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import Part
from FreeCAD import Vector

from ...model.finishes import BlockFace, EdgeName
from ..occt import ShapeKey
from ..ownership import Patch
from ..shapes.piece import NEAR, Piece

_SMOOTH = 1e-3
"""Radians within which two faces, or two edges, run on from each other."""
Sides = tuple[int, int]
"""The two faces of an edge, the first-named first."""


class SolidEdges:
    """Edges and faces go by their indexes in the shape."""

    def __init__(self, shape: Part.Shape, owners: Sequence[Sequence[Patch]]) -> None:
        self.faces, self.edges, self.owners = shape.Faces, shape.Edges, owners
        index = {ShapeKey(edge): at for at, edge in enumerate(self.edges)}
        self.sides: list[list[int]] = [[] for _ in self.edges]
        self._owned: dict[BlockFace, list[int]] = {}
        self._of_face = [[index[ShapeKey(edge)] for edge in face.Edges] for face in self.faces]
        for face, edges in enumerate(self._of_face):
            for edge in edges:
                self.sides[edge].append(face)
            for patch in owners[face]:
                self._owned.setdefault(patch[:2], []).append(face)
        self._turns: dict[int, float] = {}

    def turn(self, edge: int) -> float:
        """The angle between its faces' normals, at its middle. Zero for a seam."""
        if edge not in self._turns:
            self._turns[edge] = 0.0
            if len(self.sides[edge]) == 2 and self.edges[edge].Length > NEAR:
                point, faces = (
                    middle_of(self.edges[edge]),
                    [self.faces[at] for at in self.sides[edge]],
                )
                one, other = (face.normalAt(*face.Surface.parameter(point)) for face in faces)
                self._turns[edge] = math.atan2(one.cross(other).Length, one.dot(other))
        return self._turns[edge]

    def named(self, name: EdgeName) -> dict[int, Sides]:
        """All pieces of a sharp edge, or all sharp edges of a face."""
        found: dict[int, Sides] = {}
        for face in self._owned.get(name[0], ()):
            for edge in (each for each in self._of_face[face] if len(self.sides[each]) == 2):
                other = sum(self.sides[edge]) - face
                if len(name) == 2 and other not in self._owned.get(name[1], ()):
                    continue
                ends = zip(name, (face, other), strict=True) if len(name) == 2 else ()
                if self.turn(edge) > _SMOOTH and all(
                    own in self.along(edge, at) for own, at in ends
                ):
                    found.setdefault(edge, (face, other))
        return found

    def along(self, edge: int, face: int) -> list[BlockFace]:
        """Those of a face's owners that run along one of its edges."""
        patches = self.owners[face]
        if len(patches) > 1:
            points = self.edges[edge].discretize(Number=3)
            low, high = (tuple(map(pick, *points)) for pick in (min, max))
            patches = [each for each in patches if _runs_along(each, low, high)] or patches
        return [patch[:2] for patch in patches]

    @cached_property
    def _at_vertex(self) -> dict[ShapeKey, list[tuple[int, Vector]]]:
        """The edges that leave each vertex, with their directions."""
        found: dict[ShapeKey, list[tuple[int, Vector]]] = {}
        for at in range(len(self.edges)):
            for vertex, direction in self._ends(at):
                found.setdefault(vertex, []).append((at, direction))
        return found

    def _ends(self, at: int) -> list[tuple[ShapeKey, Vector]]:
        edge = self.edges[at]
        if edge.Length <= NEAR or len(edge.Vertexes) < 2:
            return []
        ends = (
            (edge.firstVertex(), edge.FirstParameter, 1),
            (edge.lastVertex(), edge.LastParameter, -1),
        )
        return [(ShapeKey(vertex), edge.tangentAt(place) * way) for vertex, place, way in ends]

    def with_tangents(self, chosen: Mapping[int, Sides]) -> dict[int, Sides]:
        """With the sharp edges that run on smoothly from them, which the kernel takes too."""
        found, due = dict(chosen), list(chosen)
        while due:
            edge = due.pop()
            for vertex, direction in self._ends(edge):
                for other, way in self._at_vertex[vertex]:
                    is_on = other not in found and (way + direction).Length < _SMOOTH
                    if is_on and self.turn(other) > _SMOOTH:
                        (first, second), (one, two) = found[edge], self.sides[other]
                        found[other] = (two, one) if two == first or one == second else (one, two)
                        due.append(other)
        return found

    def blocks_near(self, chosen: Mapping[int, Sides]) -> tuple[set[int], set[int]]:
        """Those with a face at an end of these edges, and those with a face next to theirs."""

        def blocks(edges: Iterable[int]) -> set[int]:
            return {
                patch.block
                for edge in edges
                for face in self.sides[edge]
                for patch in self.owners[face]
            }

        ends = (vertex for edge in chosen for vertex, _ in self._ends(edge))
        crossing = blocks(edge for vertex in ends for edge, _ in self._at_vertex[vertex])
        faces = {face for edge in chosen for face in self.sides[edge]}
        faces |= {
            face
            for edge in chosen
            for vertex, _ in self._ends(edge)
            for other, _ in self._at_vertex[vertex]
            for face in self.sides[other]
        }
        return crossing, blocks(edge for face in faces for edge in self._of_face[face])


def middle_of(edge: Part.Edge) -> Vector:
    return edge.valueAt((edge.FirstParameter + edge.LastParameter) / 2)


def _runs_along(patch: Patch, low: Sequence[float], high: Sequence[float]) -> bool:
    ends = zip(low, high, patch.low, patch.high, strict=True)
    shared = [min(end, top) - max(start, bottom) for start, end, bottom, top in ends]
    return min(shared) > -NEAR and max(shared) > NEAR


def owned_edges(
    shape: Part.Shape, owners: Sequence[Sequence[BlockFace]], pieces: Sequence[Piece]
) -> SolidEdges:
    """Those of a solid that was built from these pieces."""
    boxes = {piece.number: piece for piece in pieces}
    patches = [
        [Patch(block, face, boxes[block].low, boxes[block].high) for block, face in some]
        for some in owners
    ]
    return SolidEdges(shape, patches)


def sharp_edge_name(
    shape: Part.Shape, owners: Sequence[Sequence[BlockFace]], pieces: Sequence[Piece], edge: int
) -> EdgeName | None:
    """The faces that meet in an edge of a solid, the flatter and more level first.

    None if it is not sharp."""
    edges = owned_edges(shape, owners, pieces)
    if edges.turn(edge) <= _SMOOTH:
        return None
    point = middle_of(edges.edges[edge])

    def rank(at: int) -> tuple[object, ...]:
        face = edges.faces[at]
        normal = face.normalAt(*face.Surface.parameter(point))
        return (
            not isinstance(face.Surface, Part.Plane),
            -round(abs(normal.z), 6),
            -round(abs(normal.y), 6),
        )

    return tuple(edges.along(edge, face)[0] for face in sorted(edges.sides[edge], key=rank))
