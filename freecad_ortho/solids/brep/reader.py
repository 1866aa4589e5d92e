"""Reads a kernel shape into a boundary, by way of its BREP text.

FreeCAD's API can neither reorder the edges of a face nor add a loop to one. The text can.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import Part
from FreeCAD import BoundBox, Vector

from ..occt import brep_text
from ..ownership import Patch
from .boundary import Boundary, Coedge, Edge, Face, Vertex, location_mark, simple_loops
from .geometry import split_entries
from .unify import unify

_RECORD = re.compile(r"\s*(.*\n[01]{7}\n)(.*)", re.DOTALL)
_SECTION = re.compile(r"^([A-Z]\w+) (\d+)\n", re.MULTILINE)
_IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]
_LINES = {
    # For each kind of line in a record, by word, the section that the word refers to.
    "Ve": {"1": "..cl", "2": "..psl", "3": "...sl"},
    "Ed": {"1": ".cl", "2": ".psl", "3": ".ppsl", "4": "..slsl"},
}

_Location = tuple[tuple[int, int], ...]
"""A product of the text's elementary transformations, each with its power, the innermost first."""


class _Use(NamedTuple):
    """A record in one place. The two ends of an extrusion share their records."""

    record: int
    location: _Location
    sign: str
    """+ or - as seen from the whole shape, else the letter of what only lies in its parent."""
    own_location: _Location = ()


class BrepSyntaxError(Exception):
    """BREP text that is not as this reader expects it."""


def read(body: Part.Shape, owners: Sequence[Sequence[Patch]], unified: bool = True) -> Boundary:
    """`owners` has those of each face of `body`."""
    try:
        boundary = _Reader(body, owners).boundary
        if unified:
            unify(boundary)
    except (LookupError, ValueError, StopIteration) as error:
        raise BrepSyntaxError(f"{type(error).__name__}: {error}") from error
    return boundary


class _Reader:
    def __init__(self, body: Part.Shape, owners: Sequence[Sequence[Patch]]) -> None:
        geometry, _, rest = brep_text(body).partition("\nTShapes ")
        self.boundary = Boundary()
        self._read_geometry(geometry + "\n")
        *records, top = rest.partition("\n")[2].split("*")
        self._heads: dict[int, str] = {}
        self._children: dict[int, list[str]] = {0: top.split()}
        for index, record in enumerate(records):
            match = _RECORD.fullmatch(record)
            if match is None:
                raise BrepSyntaxError(f"no flags in {record[:40]!r}")
            self._heads[len(records) - index] = match[1]
            self._children[len(records) - index] = match[2].split()
        self._uses: dict[_Use, list[_Use]] = {}
        root = _Use(0, (), "+")
        self._shapes = {
            element: shape
            for kind, shapes in (("Fa", body.Faces), ("Ed", body.Edges), ("Ve", body.Vertexes))
            for element, shape in zip(self._numbered(kind, root), shapes, strict=True)
        }
        self._owners = dict(zip(self._numbered("Fa", root), owners, strict=True))
        self._indexes: dict[tuple[int, _Location], int] = {}
        self._edge_shapes: list[Part.Edge] = []
        self.boundary.solids = [
            self._outer_first([self._shell(shell) for shell in self._bounding("Sh", solid)])
            for solid in self._find("So", root)
        ]

    def _read_geometry(self, text: str) -> None:
        parts = _SECTION.split(text)[1:]
        sections = {
            parts[at]: (int(parts[at + 1]), parts[at + 2]) for at in range(0, len(parts), 3)
        }
        for key, name in (("p", "Curve2ds"), ("c", "Curves"), ("s", "Surfaces")):
            count, whole = sections[name]
            if len(entries := split_entries(key, whole)) != count:
                entries, self.boundary.separable = [whole, *[""] * (count - 1)], False
            self.boundary.geometry[key] = entries
        self._read_locations(*sections["Locations"])

    def _read_locations(self, count: int, entries: str) -> None:
        """FreeCAD 1.0 leaves transformations that move nothing. Those are dropped."""
        words = iter(entries.split())
        self._locations: list[_Location] = [()]
        self._as_read: list[_Location] = [()]
        for _ in range(count):
            location: _Location = ()
            if next(words) == "2":
                for factor in iter(words.__next__, "0"):
                    power = int(next(words))
                    raised = tuple((n, p * power) for n, p in self._as_read[int(factor)])
                    location = _product(location, raised)
            elif [*map(float, matrix := [next(words) for _ in range(12)])] != _IDENTITY:
                location = ((len(self._locations), 1),)
                self._locations.append(location)
                self.boundary.add("l", f"1 {' '.join(matrix)}\n")
            self._as_read.append(location)

    def _refer(self, section: str, word: str) -> str:
        if section == "l":
            word = str(self._location(self._as_read[int(word)]))
        return word if word == "0" else f"@{section}{word}"

    def _location(self, location: _Location) -> int:
        if location not in self._locations:
            self._locations.append(location)
            factors = "".join(f"@l{number} {power} " for number, power in location)
            self.boundary.add("l", f"2 {factors}0\n")
        return self._locations.index(location)

    def _below(self, parent: _Use) -> list[_Use]:
        if parent not in self._uses:
            self._uses[parent] = list(self._read_below(parent))
        return self._uses[parent]

    def _read_below(self, parent: _Use) -> Iterator[_Use]:
        words = self._children[parent.record]
        for signed, number in zip(words[::2], map(int, words[1::2]), strict=True):
            sign = signed[0] if parent.sign in "+-" else parent.sign
            if parent.sign == "-":
                sign = {"+": "-", "-": "+"}.get(sign, sign)
            location = _product(self._as_read[number], parent.location)
            yield _Use(int(signed[1:]), location, sign, self._as_read[number])

    def _find(self, kind: str, parent: _Use) -> Iterator[_Use]:
        for use in self._below(parent):
            if self._heads[use.record].startswith(kind):
                yield use
            else:
                yield from self._find(kind, use)

    def _bounding(self, kind: str, parent: _Use) -> list[_Use]:
        """Without the bare edges and vertices that mark where curved faces just touch."""
        found = list(self._find(kind, parent))
        bounding = [use for use in found if use.sign in "+-"]
        self.boundary.non_manifold |= len(bounding) < len(found)
        return bounding

    def _numbered(self, kind: str, root: _Use) -> list[tuple[int, _Location]]:
        """The faces, edges or vertices, in FreeCAD's order."""
        return list(dict.fromkeys(use[:2] for use in self._find(kind, root)))

    def _shell(self, shell: _Use) -> list[int]:
        return [self._face(face) for face in self._bounding("Fa", shell)]

    def _outer_first(self, shells: list[list[int]]) -> list[list[int]]:
        shells, faces = [shell for shell in shells if shell], self.boundary.faces
        if len(shells) > 1:
            shells.sort(
                key=lambda s: -self._girth([coedge for f in s for coedge in faces[f].loops[0]])
            )
        return shells

    def _girth(self, coedges: Sequence[Coedge]) -> float:
        bounds = BoundBox()
        for edge, _ in coedges:
            bounds.add(self._edge_shapes[edge].BoundBox)
        return float(bounds.DiagonalLength)

    def _face(self, use: _Use) -> int:
        planar = isinstance(self._shapes[use[:2]].Surface, Part.Plane)
        loops: list[list[Coedge]] = []
        for wire in self._find("Wi", use):
            if coedges := [(self._edge(e), e.sign == "+") for e in self._bounding("Ed", wire)]:
                chain = self._chained(coedges)
                parts = list(
                    simple_loops(chain, [self.boundary.ends(coedge)[0] for coedge in chain])
                )
                self.boundary.non_manifold |= planar and len(parts) > 1
                loops += parts if planar else [chain]
        if len(loops) > 1:
            loops.sort(key=self._girth, reverse=True)
        kind, line, rest = self._heads[use.record].split("\n", 2)
        _, tolerance, surface, number = line.split()
        location = self._location(_product(self._as_read[int(number)], use.location))
        record = f"{kind}\n0 {tolerance} @s{surface} {location_mark(location)}\n{rest}"
        self.boundary.faces.append(
            Face(record, use.sign == "+", planar, loops, self._owners[use[:2]])
        )
        return len(self.boundary.faces) - 1

    def _chained(self, stored: list[Coedge]) -> list[Coedge]:
        """A wire's edges, each starting where the one before ends. Not all wires come so."""
        ends = {coedge: self.boundary.ends(coedge) for coedge in stored}
        for chain in (stored, stored[::-1]):
            if all(ends[chain[at - 1]][1] == ends[coedge][0] for at, coedge in enumerate(chain)):
                return chain
        chain, left = stored[:1], stored[1:]
        while left:
            last = chain[-1]
            chain.append(
                min(
                    left,
                    key=lambda coedge: (
                        ends[coedge][0] != ends[last][1],
                        ends[coedge][0] != ends[coedge][1],
                        coedge[0] == last[0],
                    ),
                )
            )
            left.remove(chain[-1])
        return chain

    def _edge(self, use: _Use) -> int:
        if use[:2] not in self._indexes:
            ends = self._bounding("Ve", use._replace(sign="+"))
            start, end = min(ends, key=lambda e: e.sign), max(ends, key=lambda e: e.sign)
            vertices = self._vertex(start), self._vertex(end)
            shape = self._shapes[use[:2]]
            first, last = (self._shapes[each[:2]].Point for each in (start, end))
            straight = not shape.Degenerated and _is_straight(shape, first, last)
            centre = (first + last) / 2 if straight or shape.Degenerated else shape.CenterOfMass
            locations = tuple(
                map(self._location, (use.location, start.own_location, end.own_location))
            )
            record = _marked(self._heads[use.record], self._refer)
            self._indexes[use[:2]] = len(self.boundary.edges)
            self.boundary.edges.append(Edge(record, vertices, tuple(centre), straight, locations))
            self._edge_shapes.append(shape)
        return self._indexes[use[:2]]

    def _vertex(self, use: _Use) -> int:
        if use[:2] not in self._indexes:
            self._indexes[use[:2]] = len(self.boundary.vertices)
            record = _marked(self._heads[use.record], self._refer)
            point = tuple(self._shapes[use[:2]].Point)
            self.boundary.vertices.append(Vertex(record, point, self._location(use.location)))
        return self._indexes[use[:2]]


def _is_straight(edge: Part.Edge, first: Vector, last: Vector) -> bool:
    """By length, since the kernel gives some straight edges as splines. That is slow, so last."""
    middle = edge.valueAt((edge.FirstParameter + edge.LastParameter) / 2)
    chord = (last - first).Length * (1 + 1e-9)
    return bool((middle - first).Length + (last - middle).Length < chord and edge.Length < chord)


def _marked(head: str, refer: Callable[[str, str], str]) -> str:
    """A vertex's or edge's record, with its references to geometry marked."""
    lines = head.split("\n")
    is_vertex = lines[0] == "Ve"
    for at in range(3 if is_vertex else 2, len(lines) - 4):
        words = lines[at].split()
        sections = _LINES[lines[0]][words[is_vertex]]
        if words[0] == "3" and not is_vertex and not words[3].isdigit():
            words[2:4] = [words[2] + words[3]]
        marked = (
            w if key == "." else refer(key, w) for key, w in zip(sections, words, strict=False)
        )
        lines[at] = " ".join([*marked, *words[len(sections) :]])
    return "\n".join(lines)


def _product(inner: _Location, outer: _Location) -> _Location:
    factors = list(inner)
    for number, power in outer:
        if factors and factors[-1][0] == number:
            power += factors.pop()[1]
        if power:
            factors.append((number, power))
    return tuple(factors)
