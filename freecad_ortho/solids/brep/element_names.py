"""Lasting names for faces, edges and vertices, from the block faces that make them.

A face is named for its owner, as in B3XMax, and an edge or vertex for the owners that meet there.
Where blocks share a face, each gives it a name, so it keeps one when they part. Where one name
would fit several elements, each is told apart by a neighbour that the others lack, and one piece
of a split face or edge also keeps the name of the whole. A name that no longer fits is gone, so a
reference to it breaks rather than lands somewhere else.

The names made here have a field in place of each block's number, as in B{000003}XMax. They sort as
the numbers do, and serve any blocks that are laid out alike.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain, islice, product
from operator import sub

import numpy as np

from ...model.planes import Point
from ..ownership import Patch
from ..shapes.piece import NEAR
from .boundary import Boundary, Coedge

_MOST_ALIASES = 4
_MANY_OWNERS = 6
Names = list[list[str]]
"""For each element its names, the main one first."""


class ElementNames:
    def __init__(self, boundary: Boundary) -> None:
        self._boundary = boundary
        self._owners = [face.owners for face in boundary.faces]
        self._reaches: dict[int, tuple[int, np.ndarray, np.ndarray]] = {}
        self._points = [vertex.point for vertex in boundary.vertices]
        self.sides: list[dict[int, int]] = [{} for _ in boundary.edges]
        """For each edge its faces, with 1 for one that runs along it forwards and -1 backwards.

        A face that runs both ways, as at a seam or a line of touch, has 0.
        """
        self._around: list[set[int]] = [set() for _ in self._points]
        for face, each_face in enumerate(boundary.faces):
            for edge, forward in chain.from_iterable(each_face.loops):
                self.sides[edge][face] = self.sides[edge].get(face, 0) + (1 if forward else -1)
                for vertex in boundary.edges[edge].vertices:
                    self._around[vertex].add(face)
        self._edge_tags = [self._tag(edge) for edge in range(len(boundary.edges))]
        tags: list[list[str]] = [[] for _ in self._points]
        for each, tag in zip(boundary.edges, self._edge_tags, strict=True):
            for vertex in each.vertices if tag else ():
                tags[vertex].append(tag)
        self._vertex_tags = ["".join(sorted(each)) for each in tags]

    @cached_property
    def faces(self) -> Names:
        # Only the outer loop tells a face apart: a hole can move from one face to another.
        loops = [face.loops[0] if face.loops else [] for face in self._boundary.faces]

        def neighbours(face: int) -> list[Patch]:
            return [
                patch
                for edge, _ in loops[face]
                for other in self.sides[edge].keys() - {face}
                for patch in self._touching(other, self._edge_points(edge))
            ]

        def place(face: int) -> tuple[Point, ...]:
            return min((self._place(edge) for edge, _ in loops[face]), default=())

        plain = [list(dict.fromkeys(_name(*each[:2]) for each in own)) for own in self._owners]
        return _told_apart(plain, neighbours, place, keep_plain=True)

    @cached_property
    def edges(self) -> Names:
        edges, points = self._boundary.edges, self._points

        def ends(edge: int) -> list[Patch]:
            return [
                patch
                for vertex in edges[edge].vertices
                for face in self._around[vertex] - self.sides[edge].keys()
                for patch in self._touching(face, [points[vertex]])
            ]

        plain = [
            self._meeting("E", self.sides[edge], self._edge_points(edge), tag)
            for edge, tag in enumerate(self._edge_tags)
        ]
        return _told_apart(plain, ends, self._place, keep_plain=True)

    @cached_property
    def vertices(self) -> Names:
        points = self._points
        plain = [
            self._meeting("V", faces, [point], tag)
            for faces, point, tag in zip(self._around, points, self._vertex_tags, strict=True)
        ]
        return _told_apart(plain, lambda vertex: [], lambda vertex: (_rounded(points[vertex]),))

    def block_beyond(self, face: int, loop: Sequence[Coedge]) -> int:
        """The oldest block that owns a face on the other side of a loop."""
        beyond = {other for edge, _ in loop for other in self.sides[edge]} - {face}
        return min((self._owners[other][0].block for other in beyond), default=0)

    def _place(self, edge: int) -> tuple[Point, ...]:
        centre, *ends = map(_rounded, self._edge_points(edge))
        return *sorted(ends), centre

    def _edge_points(self, edge: int) -> list[Point]:
        _, vertices, centre, *_ = self._boundary.edges[edge]
        return [centre, *(self._points[vertex] for vertex in vertices)]

    def _touching(self, face: int, points: Sequence[Point]) -> Sequence[Patch]:
        """Those of a face's owners that reach a vertex, or run along an edge."""
        patches = self._owners[face]
        if len(patches) == 1:
            return patches
        start, end = tuple(map(min, *points, points[0])), tuple(map(max, *points, points[0]))
        touching = []
        for patch in self._near(face, start, end):
            shared = list(map(sub, map(min, end, patch.high), map(max, start, patch.low)))
            reaches = min(shared) > -NEAR and (len(points) == 1 or max(shared) > NEAR)
            if reaches and not (patch.is_disc and _is_beside(patch, start, end)):
                touching.append(patch)
        return touching or patches

    def _near(self, face: int, start: Point, end: Point) -> Sequence[Patch]:
        """A face's owners, less most of those that are away from a box."""
        patches = self._owners[face]
        if len(patches) < _MANY_OWNERS:
            return patches
        if face not in self._reaches:
            lows, highs = (np.array([patch[at] for patch in patches]) for at in (2, 3))
            axis = max(range(3), key=lambda at: len(set(lows[:, at])))
            self._reaches[face] = axis, lows[:, axis] - NEAR, highs[:, axis] + NEAR
        axis, lows, highs = self._reaches[face]
        near = np.flatnonzero((lows <= end[axis]) & (highs >= start[axis]))
        return [patches[at] for at in near.tolist()]

    def _meeting(
        self, letter: str, faces: Iterable[int], points: Sequence[Point], tag: str
    ) -> list[str]:
        choices = sorted(list(self._touching(face, points)) for face in faces)
        # One block's own edge first: that is the name which outlasts the other blocks.
        meetings = sorted(
            (len({patch.block for patch in patches}), sorted(patch[:2] for patch in patches))
            for patches in islice(product(*choices), 64)
        )
        names = (
            letter + "".join("_" + _name(*patch) for patch in patches) + tag
            for _, patches in meetings
        )
        return list(dict.fromkeys(names))[:_MOST_ALIASES]

    def _tag(self, index: int) -> str:
        """Which of a curved face's two meetings with another face an edge is, even if alone."""
        edge, owners = self._boundary.edges[index], self._owners
        curved = sorted(
            (owners[face][0], way)
            for face, way in self.sides[index].items()
            if owners[face][0].curved
        )
        if not curved or len(self.sides[index]) == 1:
            return ""
        if edge.straight:
            start, end = (self._points[vertex] for vertex in edge.vertices)
            step = max((b - a for a, b in zip(start, end, strict=True)), key=abs)
            ways = [way for patch, way in curved if patch == curved[0][0]]
            return "" if not sum(ways) else "_up" if step * sum(ways) > 0 else "_down"
        if len(curved) != 2:
            return ""
        (one, _), (other, _) = curved
        return f"_{_side(edge.centre, one, other.axis)}{_side(edge.centre, other, one.axis)}"


def _name(block: int, face: str) -> str:
    return f"B{{{block:06}}}{face}"


def _is_beside(disc: Patch, start: Point, end: Point) -> bool:
    """Whether a box lies clear of a cylinder's end."""
    centre = [(low + high) / 2 for low, high in zip(disc.low, disc.high, strict=True)]
    nearest = map(min, map(max, centre, start), end)
    return math.dist(centre, list(nearest)) > max(map(sub, disc.high, centre)) + 10 * NEAR


def _side(point: Point, patch: Patch, axis: int | None) -> str:
    beyond = 0.0 if axis is None else point[axis] - (patch.low[axis] + patch.high[axis]) / 2
    if axis is None or abs(beyond) < 1e-3 * (patch.high[axis] - patch.low[axis]):
        return "c"
    return "p" if beyond > 0 else "n"


def _told_apart(
    plain: Names,
    neighbours: Callable[[int], list[Patch]],
    place: Callable[[int], tuple[Point, ...]],
    keep_plain: bool = False,
) -> Names:
    """Make names unique. With `keep_plain`, a shared name also goes to the first of its holders."""
    holders: dict[str, list[int]] = {}
    for element, names in enumerate(plain):
        for name in names:
            holders.setdefault(name, []).append(element)
    unique: dict[tuple[str, int], list[str]] = {}
    for name, elements in holders.items():
        if len(elements) == 1:
            continue
        marks = {each: sorted({patch[:2] for patch in neighbours(each)}) for each in elements}
        count = Counter(mark for each in elements for mark in marks[each])
        own = {each: [mark for mark in marks[each] if count[mark] == 1] for each in elements}
        alike = sorted((each for each in elements if not own[each]), key=place)
        for each in elements:
            unique[name, each] = [
                f"{name}_at_{_name(*mark)}" for mark in own[each][:_MOST_ALIASES]
            ] or [f"{name}_{alike.index(each) + 1}of{len(alike)}"]
        if keep_plain:
            first = min(elements, key=lambda each: (not own[each], own[each], place(each)))
            unique[name, first].append(name)
    return [
        [each for name in names for each in unique.get((name, element), (name,))]
        for element, names in enumerate(plain)
    ]


def _rounded(point: Point) -> Point:
    return tuple(round(value, 5) for value in point)
