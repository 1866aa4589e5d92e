"""A solid's boundary as plain data: what the direct path writes and the kernel's is read into.

Records and geometry are in the kernel's BREP text. A record refers to geometry as @c3 (curve),
@p3 (curve on a surface), @s3 (surface) or @l3 (location), so that it can be numbered anew.
Numbers may be fields such as {7}, which stand for the symbols of a plane order.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from ...model.planes import Point
from ..ownership import Patch

SECTIONS = {"l": "Locations", "p": "Curve2ds", "c": "Curves", "s": "Surfaces"}
Coedge = tuple[int, bool]
"""An edge, and whether a loop runs along it forwards when seen from outside the solid."""
Step = TypeVar("Step")


class Vertex(NamedTuple):
    record: str
    point: Point
    location: int = 0


class Edge(NamedTuple):
    record: str
    vertices: tuple[int, int]
    """Its start and its end."""
    centre: Point
    straight: bool
    locations: tuple[int, ...] = (0, 0, 0)
    """Its own, its start's and its end's."""


class Face(NamedTuple):
    record: str
    forward: bool
    """Whether the normal of its surface points out of the solid."""
    planar: bool
    loops: list[list[Coedge]]
    """The outer loop first."""
    owners: Sequence[Patch]


@dataclass
class Boundary:
    vertices: list[Vertex] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    faces: list[Face] = field(default_factory=list)
    solids: list[list[list[int]]] = field(default_factory=list)
    """For each solid its shells, the outer one first, and for each shell its faces."""
    geometry: dict[str, list[str]] = field(default_factory=lambda: {key: [] for key in SECTIONS})
    """The entries of each section."""
    separable: bool = True
    """False where the first entry of a section holds the text of all."""
    non_manifold: bool = False
    """Whether it touches itself, so that only the kernel can say if it counts as valid."""

    def ends(self, coedge: Coedge) -> tuple[int, int]:
        start, end = self.edges[coedge[0]].vertices
        return (start, end) if coedge[1] else (end, start)

    def add(self, section: str, entry: str) -> str:
        """Add geometry, and return how a record refers to it."""
        entries = self.geometry[section]
        entries.append(entry)
        return f"@{section}{len(entries)}"

    def entry(self, mark: str) -> str:
        return self.geometry[mark[1]][int(mark[2:]) - 1]


def location_mark(number: int) -> str:
    return f"@l{number}" if number else "0"


def simple_loops(steps: Sequence[Step], starts: Sequence[Hashable]) -> Iterator[list[Step]]:
    """Part a closed walk wherever it comes back to a place. `starts` has each step's place."""
    walk: list[Step] = []
    seen: dict[Hashable, int] = {}
    for step, start in zip(steps, starts, strict=True):
        if start in seen:
            at = seen[start]
            yield walk[at:]
            del walk[at:]
            while len(seen) > at:
                seen.popitem()
        seen[start] = len(walk)
        walk.append(step)
    yield walk


def connected(items: Iterable[int], pairs: Iterable[Sequence[int]]) -> list[list[int]]:
    """The items in groups that the pairs join, all in the order of `items`."""
    leaders = {item: item for item in items}

    def leader(item: int) -> int:
        while leaders[item] != item:
            leaders[item] = item = leaders[leaders[item]]
        return item

    for one, other in pairs:
        leaders[leader(one)] = leader(other)
    groups: dict[int, list[int]] = {}
    for item in leaders:
        groups.setdefault(leader(item), []).append(item)
    return list(groups.values())
