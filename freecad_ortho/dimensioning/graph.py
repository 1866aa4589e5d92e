"""The specified graph of one direction: planes as nodes, dimensions as arcs.

The user's dimensions go in first and the defaults fill what is left, so the graph is a spanning
tree unless the user closed a loop or left a gap.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from ..graphs import networkx
from .part_planes import SAME, LocatedPlane
from .specification import DimensionSpec, PlaneRef


class Node(NamedTuple):
    at: float
    keys: tuple[PlaneRef, ...]
    """The planes that are combined in it. The first one names it."""


class Follows(NamedTuple):
    """What an arc that is no dimension comes to, from its start to its end."""

    terms: tuple[tuple[PlaneRef, float], ...]
    """A sum of weighted planes and sizes."""
    play: float = 0.0
    """How far it may stray from that, either way."""


class Arc(NamedTuple):
    start: int
    end: int
    source: PlaneRef
    target: PlaneRef
    given: DimensionSpec | None = None
    follows: Follows | None = None


def combined(sites: Iterable[LocatedPlane], groups: Mapping[PlaneRef, int]) -> list[Node]:
    """A node for each place, from the lowest up, and one more for each group kept apart."""
    places: list[list[LocatedPlane]] = []
    for site in sorted(sites, key=lambda site: site.at):
        if not places or site.at - places[-1][0].at > SAME:
            places.append([])
        places[-1].append(site)
    nodes = []
    for place in places:
        parts: dict[int, list[PlaneRef]] = {}
        for site in sorted(place, key=lambda site: (not site.is_face, site.key)):
            parts.setdefault(groups.get(site.key, -1), []).append(site.key)
        nodes += [Node(place[0].at, tuple(parts[group])) for group in sorted(parts)]
    return nodes


class Graph:
    def __init__(self, name: str, nodes: Sequence[Node]) -> None:
        self.name, self.nodes = name, nodes
        self.index = {key: at for at, node in enumerate(nodes) for key in node.keys}
        self.style = "datum"
        self.datums: dict[int, PlaneRef] = {0: nodes[0].keys[0]}
        self.tree: list[Arc] = []
        """With the gaps, a spanning tree."""
        self.surplus: list[Arc] = []
        """The user's dimensions that close a loop."""

    def node_at(self, at: float) -> int | None:
        found = bisect_left(self.nodes, at - SAME, key=lambda node: node.at)
        return found if found < len(self.nodes) and self.nodes[found].at <= at + SAME else None

    def defaults(self) -> Iterator[Arc]:
        """The layout's own dimensions: one into each node but the first datum."""
        first = next(iter(self.datums))
        for end, node in enumerate(self.nodes):
            if end == first:
                continue
            if self.style == "chain":
                start = end + (1 if end < first else -1)
            elif end in self.datums or len(self.datums) == 1:
                start = first
            else:
                start = min(self.datums, key=lambda datum: abs(self.nodes[datum].at - node.at))
            yield Arc(start, end, self.name_of(start), self.name_of(end))

    def name_of(self, node: int) -> PlaneRef:
        return self.datums.get(node) or self.nodes[node].keys[0]

    def span(
        self,
        given: Sequence[Arc],
        defaults: Iterable[Arc],
        displaced: set[int],
        ties: Sequence[Arc] = (),
    ) -> None:
        if not (given or ties):
            self.tree = list(defaults)
            return
        joined = networkx().utils.UnionFind()
        ordered = sorted(given, key=is_gap) + sorted(defaults, key=lambda arc: arc.end in displaced)
        for arc in (*ties, *ordered):
            if joined[arc.start] != joined[arc.end]:
                joined.union(arc.start, arc.end)
                self.tree.append(arc)
            elif arc.given and not is_gap(arc):
                self.surplus.append(arc)

    @property
    def arcs(self) -> list[Arc]:
        """The dimensions that count, in the order of the planes that they lead to."""
        counted = (arc for arc in (*self.tree, *self.surplus) if not is_gap(arc))
        return sorted(counted, key=lambda arc: (arc.end, arc.start))

    @cached_property
    def _network(self) -> Any:
        network = networkx().empty_graph(len(self.nodes))
        network.add_edges_from((arc.start, arc.end, {"arc": arc}) for arc in self.tree)
        return network

    def path(self, start: int, end: int) -> list[tuple[Arc, int]]:
        """The arcs and gaps from one node to another, each with 1 if it is passed forwards."""
        nodes = networkx().shortest_path(self._network, start, end)
        arcs = ((self._network.edges[step]["arc"], step[0]) for step in pairwise(nodes))
        return [(arc, 1 if arc.start == node else -1) for arc, node in arcs]

    def loops(self) -> list[list[Arc]]:
        return [[arc, *(step for step, _ in self.path(arc.end, arc.start))] for arc in self.surplus]

    def loose(self) -> list[list[int]]:
        """The sets of nodes that no dimensions join to the datum."""
        gaps = [(arc.start, arc.end) for arc in self.tree if is_gap(arc)]
        if not gaps:
            return []
        nx, datum = networkx(), next(iter(self.datums))
        parts = nx.connected_components(nx.restricted_view(self._network, [], gaps))
        return [sorted(part) for part in parts if datum not in part]

    def between(self, one: int, other: int) -> list[Arc]:
        return [arc for arc in (*self.tree, *self.surplus) if {arc.start, arc.end} == {one, other}]

    def sign(self, arc: Arc) -> int:
        return -1 if self.nodes[arc.end].at < self.nodes[arc.start].at else 1


def is_gap(arc: Arc) -> bool:
    return arc.given is not None and arc.given.use == "gap"
