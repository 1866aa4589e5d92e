"""The dimensions that frames make theoretically exact."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from ..graphs import networkx
from .characteristics import CHARACTERISTICS, PROFILE
from .graph import Arc, Graph
from .part_planes import SAME
from .specification import FrameSpec, PlaneRef
from .toleranced_features import Scheme
from .true_positions import TruePosition, true_positions


class Exact(NamedTuple):
    """A basic dimension, as a step away from a datum."""

    near: int
    far: int
    datum: PlaneRef | None
    """The plane at its near end, unless that end is a true position too."""
    zone: float


class BasicDimensions:
    def __init__(self, resolved: Scheme) -> None:
        """`resolved` is being made. It has its planes, and no graphs yet."""
        self._resolved = resolved
        self.positions = true_positions(resolved)
        self._exact: dict[Graph, dict[frozenset[int], Exact]] = {}

    def apart(self, groups: Mapping[PlaneRef, int]) -> dict[PlaneRef, int]:
        """The user's groups, and one more for the planes that are measured from each datum.

        A plane that only shares their coordinate then keeps a dimension of its own.
        """
        found, first = dict(groups), max(groups.values(), default=-1) + 1
        numbers: dict[tuple[int | None, PlaneRef], int] = {}
        for key in self.positions:
            if position := self._away(self.root(key)):
                group = groups.get(key), position.datum
                found[key] = first + numbers.setdefault(group, len(numbers))
        return found

    def _is_at_datum(self, key: PlaneRef) -> bool:
        own, datum = map(self._resolved.part_planes.site, (key, self.positions[key].datum))
        return bool(own and datum and abs(own.at - datum.at) <= SAME)

    def _away(self, key: PlaneRef) -> TruePosition | None:
        return self.positions[key] if key in self.positions and not self._is_at_datum(key) else None

    def _through_datums(self, key: PlaneRef) -> list[PlaneRef]:
        """A plane, then its datum for as long as that is in the same place."""
        keys = [key]
        while keys[-1] in self.positions and self._is_at_datum(keys[-1]):
            if (datum := self.positions[keys[-1]].datum) in keys:
                break
            keys.append(datum)
        return keys

    def root(self, key: PlaneRef) -> PlaneRef:
        """The plane that a dimension to this one reaches: on its datum, that datum."""
        return self._through_datums(key)[-1]

    def _wanted(self, graph: Graph) -> Iterator[tuple[TruePosition, int, int]]:
        """Each true position in a direction, with the nodes of its datum and of itself."""
        for key, position in self.positions.items():
            datum = self._resolved.locate(position.datum) if key in graph.index else None
            if datum and datum[0] is graph and datum[1] != graph.index[key]:
                yield position, datum[1], graph.index[key]

    def first(self, graph: Graph, defaults: Iterable[Arc]) -> Iterable[Arc]:
        """A graph's default dimensions, which span it, with those that the frames need."""
        wanted = {(start, end): each.datum for each, start, end in self._wanted(graph)}
        if not wanted:
            return defaults
        usual, framed = list(defaults), {end for _, end in wanted}
        known = {frozenset(arc[:2]): arc for arc in usual if not arc.follows}
        basic = [
            known.get(frozenset(ends)) or Arc(*ends, datum, graph.nodes[ends[1]].keys[0])
            for ends, datum in wanted.items()
        ]
        # What was split from a framed plane takes over its place in the layout.
        plain = {node.at: at for at, node in enumerate(graph.nodes) if at not in framed}
        twins = {at: plain[graph.nodes[at].at] for at in framed if graph.nodes[at].at in plain}
        moved = (_moved(graph, arc, twins) for arc in usual)
        spare = (_moved(graph, arc, twins, True) for arc in basic)
        rest = [*sorted(moved, key=lambda arc: arc.end in framed), *spare, *usual]
        rest.sort(key=lambda arc: twins.get(arc.start, arc.start) == twins.get(arc.end, arc.end))
        joined, tree = networkx().utils.UnionFind(), []
        for arc in (*basic, *rest):
            if joined[arc.start] != joined[arc.end]:
                joined.union(arc.start, arc.end)
                tree.append(arc)
        return tree

    def exact(self, graph: Graph) -> dict[frozenset[int], Exact]:
        """The dimensions with no tolerance that lead from a datum, over true positions only."""
        if graph not in self._exact:
            self._exact[graph] = {frozenset(each[:2]): each for each in self._steps(graph)}
        return self._exact[graph]

    def _steps(self, graph: Graph) -> Iterator[Exact]:
        zones: dict[tuple[PlaneRef, int], dict[int, TruePosition]] = {}
        for position, start, end in sorted(self._wanted(graph), key=lambda w: w[0].frame.zone):
            zones.setdefault((position.datum, start), {})[end] = position
        beside: dict[int, list[int]] = {}
        for arc in graph.tree if zones else ():
            is_bare = not arc.given or (arc.given.use == "dimension" and not arc.given.tolerance)
            if is_bare and not arc.follows:
                beside.setdefault(arc.start, []).append(arc.end)
                beside.setdefault(arc.end, []).append(arc.start)
        for (datum, start), open_ in zones.items():
            reached = [start]
            for near in reached:
                for far in beside.get(near, ()):
                    if far in open_:
                        position = open_.pop(far)
                        reached.append(far)
                        is_actual = near == start and not self._is_from_true(position)
                        zone = position.frame.zone * abs(position.gain)
                        yield Exact(near, far, datum if is_actual else None, zone)

    def _is_from_true(self, position: TruePosition) -> bool:
        """Whether it is measured from where its datum should be, as within a pattern."""
        own = self.positions.get(position.datum)
        return position.is_shared and own is not None and own.datum == position.datum

    def zone(self, graph: Graph, arc: Arc) -> float | None:
        """For a basic dimension, the widest zone at its far end."""
        step = self.exact(graph).get(frozenset(arc[:2])) if self.positions else None
        return step.zone if step else None

    @cached_property
    def _reached(self) -> set[PlaneRef]:
        graphs = self._resolved.graphs.values()
        return {
            k for g in graphs for step in self.exact(g).values() for k in g.nodes[step.far].keys
        }

    def _holds(self, key: PlaneRef) -> bool:
        return key in self.positions and (key in self._reached or self._is_at_datum(key))

    def strays(self, key: PlaneRef) -> list[TruePosition]:
        """The zones by which a plane is off the place that the dimensions give it."""
        found: list[TruePosition] = []
        for each in self._through_datums(key):
            if not self._holds(each) or (found and self._is_from_true(found[-1])):
                break
            found.append(self.positions[each])
        return found

    def strays_at_end(self, key: PlaneRef) -> list[TruePosition]:
        """The same for where a toleranced dimension to that plane ends."""
        root = self.root(key)
        return self.strays(root) if self._away(root) else []

    def lacking(self, frame: FrameSpec) -> list[PlaneRef]:
        """The planes that a frame is for, and that have no basic dimension."""
        own = (k for k, each in self.positions.items() if each.frame == frame and each.plane == k)
        return [key for key in own if not self._holds(key)]

    def angle(self, graph: Graph, arc: Arc) -> float | None:
        """Zero for the angle of a slope that an angularity, a position or a profile holds."""
        keys = {*graph.nodes[arc.end].keys, *(graph.nodes[arc.start].keys if arc.given else ())}
        for frame in self._resolved.choices.frames:
            is_slope = frame.plane in keys and frame.plane in self._resolved.part_planes.slants
            if is_slope and (frame.kind == "angularity" or frame.plane in self.positions):
                return 0.0
        return None

    def size(self, key: PlaneRef) -> float | None:
        """The zone that a profile gives to the size of a round face."""
        planes = self._resolved.part_planes
        zones = [
            frame.zone
            for frame in self._resolved.choices.frames
            if CHARACTERISTICS[frame.kind].group == PROFILE
            and frame.plane in (key, planes.leader(key))
        ]
        sides = 2 if planes.extents[key].kind in ("diameter", "width") else 1
        return sides * min(zones) if zones else None


def _moved(graph: Graph, arc: Arc, twins: Mapping[int, int], always: bool = False) -> Arc:
    """With the twins in place of its ends. A datum of the layout stays, unless `always`."""
    ends = [
        (twins[at], graph.nodes[twins[at]].keys[0])
        if at in twins and (always or at not in graph.datums)
        else (at, key)
        for at, key in ((arc.start, arc.source), (arc.end, arc.target))
    ]
    moved = Arc(ends[0][0], ends[1][0], ends[0][1], ends[1][1])
    return arc if moved[:4] == arc[:4] else moved
