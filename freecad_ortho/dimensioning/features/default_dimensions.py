"""The dimensions that a designer would choose, as a spanning tree of each direction."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise

from ...graphs import networkx
from ...model.planes import Axis, Place, Side
from .. import iso2768
from ..derived_planes import DerivedPlanes
from ..graph import Arc, Follows, Graph
from ..part_planes import SAME, PartPlanes
from ..references import CENTRE
from ..specification import Choices, PlaneRef
from . import arrays
from .arrangement import Arrangement
from .arrays import CentreLine
from .found import NEAR, Features


class FeatureDimensions:
    def __init__(
        self,
        planes: PartPlanes,
        derived: DerivedPlanes,
        arrangement: Arrangement,
        features: Features,
        general: str,
    ) -> None:
        self._planes, self._derived, self._general = planes, derived, general
        self.arrangement, self._features = arrangement, features
        self.rows: dict[Graph, list[list[int]]] = {}
        """The nodes of each row, rising."""
        self._across: dict[Arc, list[int]] = {}
        """For an arc that centres a dimension, the nodes that this runs over."""

    def groups(self, choices: Choices) -> dict[PlaneRef, Hashable]:
        """Planes in one place share a dimension only where one view shows them together."""
        planes, arrangement = self._planes, self.arrangement
        datums = (key for layout in choices.layouts for key in layout.datums)
        keys = *datums, *arrangement.datums.values(), *self._derived.middles
        shared = {(s.direction, round(s.at, 6)) for s in filter(None, map(planes.site, keys))}
        chains = {layout.axis for layout in choices.layouts if layout.style == "chain"}
        hidden = {e.key.block for e in arrangement.holes if e.hole.depth and sum(e.direction) > 0}
        lines = (line for family in arrangement.families for line in family)
        behind = {
            key
            for line in lines
            if all(k.block in hidden or self._is_below(k.block, line.along) for k in line.keys)
            for key in line.keys
        }
        found: dict[PlaneRef, Hashable] = {
            key: (site.level.along, key in behind)
            for key, site in planes.sites.items()
            if site.level
            and site.level.kind == CENTRE
            and site.direction not in chains
            and (site.direction, round(site.at, 6)) not in shared
        }
        for spokes in arrangement.spokes:
            blocks = {each.key.block for each in spokes.holes}
            levels = (k for k in found if planes.sites[k].direction == spokes.along.name)
            found |= {key: spokes.size for key in levels if key.block in blocks}
        return found | arrangement.apart

    def _is_below(self, block: int, along: Axis) -> bool:
        """Whether it is a boss or a recess on the lower side."""
        body = self._planes.bodies[block]
        low, high = (str(Place(along, side)) in body.faces for side in (Side.MIN, Side.MAX))
        return low != high and high == body.cut

    def of(self, graph: Graph) -> list[Arc]:
        tree = _Tree(graph)
        tree.add(self._derived.ties(graph))
        if graph.name not in Axis.__members__:
            tree.add(graph.defaults())
            return tree.arcs
        axis, arrangement = Axis[graph.name], self.arrangement
        tree.add(self._derived.widths(graph))
        tree.add(tree.between(arrangement.hole_depths))
        tree.add(self._on_circles(graph, axis))
        tree.add(self._on_spokes(graph, axis))
        usual = self._usual(graph)
        if graph.style != "chain":
            datum = next(iter(graph.datums))
            is_centred = arrangement.is_centre(graph.datums[datum])
            tree.add(arc for arc in usual[-1:] if not is_centred)
            tree.add(self._along_rows(graph, axis))
            tree.add(tree.between(self._widths(axis)))
            for hub, family in arrangement.about_hubs():
                if (key := hub.key(self._planes, axis)) and graph.style == "datum":
                    tree.add(arc for arc in usual if arc.end == graph.index[key])
                    self._centre(tree, graph.index[key], self._nodes(graph, axis, family))
            if is_centred and graph.style == "datum":
                self._centre(tree, datum, [arc.end for arc in usual])
            tree.add(tree.between(arrangement.floors))
            tree.add(tree.between(self._linked(axis)))
            usual.sort(key=lambda arc: abs(graph.nodes[arc.end].at - graph.nodes[arc.start].at))
        tree.add(usual)
        tree.add(graph.defaults())
        return tree.arcs

    def _usual(self, graph: Graph) -> list[Arc]:
        """The layout's own, among the planes that belong to no one feature."""
        apart = self.arrangement.apart
        free = [
            at
            for at, node in enumerate(graph.nodes)
            if at in graph.datums or not all(key in apart for key in node.keys)
        ]
        some = Graph(graph.name, [graph.nodes[at] for at in free])
        some.style, some.datums = graph.style, {free.index(k): v for k, v in graph.datums.items()}
        return [arc._replace(start=free[arc.start], end=free[arc.end]) for arc in some.defaults()]

    def _on_circles(self, graph: Graph, axis: Axis) -> Iterator[Arc]:
        for circle, centre, size in self.arrangement.circles:
            turn = iso2768.nearest(self._general, circle.radius, "angle")[0]
            for member in circle.members if size and axis in centre else ():
                k, key = member.along.others.index(axis), member.key(self._planes, axis)
                assert size and key
                play = abs(member.at[1 - k] - circle.centre[1 - k]) * math.radians(turn)
                exact = self._planes.sites[key].at - self._planes.sites[centre[axis]].at
                share = exact / self._planes.extents[size].value
                ends = graph.index[centre[axis]], graph.index[key], centre[axis], key
                yield Arc(*ends, None, Follows(((size, share),), round(play, 6)))

    def _on_spokes(self, graph: Graph, axis: Axis) -> Iterator[Arc]:
        for size, along, _, holes in (
            each for each in self.arrangement.spokes if each.along != axis
        ):
            centre, radius = (
                PlaneRef(size.block, f"{axis.name}Mid"),
                self._planes.extents[size].value / 2,
            )
            turn = math.radians(iso2768.nearest(self._general, radius, "angle")[0])
            for each in holes:
                if (key := self.arrangement.entry_of(each, axis)) and key in self.arrangement.apart:
                    play = round(abs(each.direction[3 - axis - along]) * radius * turn, 6)
                    follows = Follows(((size, -each.direction[axis] / 2),), play)
                    yield Arc(graph.index[centre], graph.index[key], centre, key, None, follows)

    def _nodes(self, graph: Graph, axis: Axis, family: Sequence[CentreLine]) -> list[int]:
        keys = filter(None, (line.key(self._planes, axis) for line in family))
        return sorted({graph.index[key] for key in keys if key not in self.arrangement.apart})

    def _along_rows(self, graph: Graph, axis: Axis) -> Iterator[Arc]:
        """Even steps make a row only where the features are also in line."""
        self.rows[graph] = []
        for family in sorted(self.arrangement.families, key=len, reverse=True):
            if axis == family[0].along:
                continue
            lines: dict[float, list[CentreLine]] = {}
            for each in family:
                lines.setdefault(each.at[1 - each.along.others.index(axis)], []).append(each)
            for in_line in lines.values():
                nodes = self._nodes(graph, axis, in_line)
                for run in arrays.rows([graph.nodes[at].at for at in nodes]):
                    if (row := [nodes[at] for at in run]) not in self.rows[graph]:
                        self.rows[graph].append(row)
                        yield from (_arc(graph, *step) for step in pairwise(row))

    def _widths(self, axis: Axis) -> Iterator[tuple[PlaneRef, PlaneRef]]:
        names = [str(Place(axis, side)) for side in (Side.MIN, Side.MAX)]
        for body in (each for each in self._planes.bodies.values() if each.cut):
            low, high = (PlaneRef(body.number, name) for name in names)
            if low not in self.arrangement.apart and high not in self.arrangement.apart:
                yield low, high

    def _linked(self, axis: Axis) -> Iterator[tuple[PlaneRef, PlaneRef]]:
        """A groove or a keyway is placed along its shaft as its link places it."""
        apart, extents = self.arrangement.apart, self._planes.extents.items()
        blocks = {floor.block for start, floor in self.arrangement.floors if start in apart}
        blocks |= {
            key.block for key, each in extents if (each.kind, each.along) == ("diameter", axis)
        }
        return (
            each
            for each in self._features.offsets
            if each[1].block in blocks and each[1] not in apart
        )

    def _centre(self, tree: _Tree, middle: int, nodes: Sequence[int]) -> None:
        """One dimension across each pair that is alike, from the outermost inwards."""
        graph, at = tree.graph, tree.graph.nodes[middle].at
        uppers = {self._kind(graph, n, at): n for n in nodes if graph.nodes[n].at > at + SAME}
        for low in sorted(n for n in nodes if graph.nodes[n].at < at - SAME):
            if (high := uppers.get(self._kind(graph, low, at))) is None:
                continue
            tree.add([across := _arc(graph, low, high)])
            rows = (row for row in self.rows[graph] if (row[0], row[-1]) == (low, high))
            over = next(rows, [low, high])
            if all(map(tree.has, pairwise(over))):
                play = iso2768.nearest(self._general, 2 * (at - graph.nodes[low].at))[0] / 2
                follows = Follows(((across.source, 0.5), (across.target, -0.5)), play)
                arc = _arc(graph, middle, low)._replace(follows=follows)
                self._across[arc] = over
                tree.add([arc])

    def _kind(self, graph: Graph, node: int, middle: float) -> Hashable:
        sites = [self._planes.sites[key] for key in graph.nodes[node].keys]
        bodies = (self._planes.bodies[site.key.block] for site in sites)
        kinds = {
            (
                site.is_face,
                site.level and site.level.along,
                body.cut,
                *sorted(round(span.length, 4) for span in body.box),
            )
            for site, body in zip(sites, bodies, strict=True)
        }
        return round(abs(graph.nodes[node].at - middle) / NEAR), frozenset(kinds)

    def centred(self, graph: Graph) -> set[frozenset[int]]:
        """The pairs of nodes that lie evenly about a centre line."""
        spans = (self._across[arc] for arc in graph.tree if arc in self._across)
        return {frozenset((over[0], over[-1])) for over in spans}

    def is_centring(self, arc: Arc) -> bool:
        return arc in self._across

    def holds(self, graph: Graph, arc: Arc) -> bool:
        """Whether the dimension that an arc centres is still there."""
        steps = pairwise(self._across.get(arc, ()))
        return all(any(not each.follows for each in graph.between(*step)) for step in steps)


def _arc(graph: Graph, start: int, end: int) -> Arc:
    return Arc(start, end, graph.name_of(start), graph.name_of(end))


class _Tree:
    """Takes each arc that closes no loop."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.arcs = graph, list[Arc]()
        self._joined, self._pairs = networkx().utils.UnionFind(), set[frozenset[int]]()

    def add(self, arcs: Iterable[Arc]) -> None:
        for arc in arcs:
            if self._joined[arc.start] != self._joined[arc.end]:
                self._joined.union(arc.start, arc.end)
                self._pairs.add(frozenset(arc[:2]))
                self.arcs.append(arc)

    def has(self, pair: tuple[int, int]) -> bool:
        return frozenset(pair) in self._pairs

    def between(self, pairs: Iterable[tuple[PlaneRef, PlaneRef]]) -> Iterator[Arc]:
        index = self.graph.index
        return (Arc(index[a], index[b], a, b) for a, b in pairs if a in index and b in index)
