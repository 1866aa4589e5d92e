"""A scheme as it stands: the user's choices, applied to the model as it is now."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ..enums import StrEnum
from ..errors import OrthoError
from ..model.planes import AXES, PLACES, Axis, Side, tidy
from ..text import tr
from . import iso286, iso2768
from .basic_dimensions import BasicDimensions
from .derived_planes import DerivedPlanes, lacks_middle
from .features.arrangement import Arrangement
from .features.default_dimensions import FeatureDimensions
from .features.found import FeatureFinder, Features
from .features.marks import as_features
from .graph import Arc, Graph, Node, combined
from .pair_fits import PairFit, pair_dimensions
from .part_planes import BlockReferences, LocatedPlane, PartPlanes, Slant
from .patterns import by_widths
from .references import CENTRE, ReferencePlane
from .specification import Choices, DimensionLayout, DimensionSpec, PlaneRef, Tolerance

LINEAR, ANGLE, SIZE = "linear", "angle", "size"


class Origin(StrEnum):
    """Where a dimension's tolerance comes from."""

    GIVEN = "given"
    GENERAL = "general"
    ASSUMED = "assumed"
    """ISO 2768 has none for this size."""
    BASIC = "basic"
    """A frame gives it."""
    UNDEFINED = "undefined"
    """Its fit does not exist at this size."""
    REFERENCE = "reference"
    IMPLIED = "implied"
    """How far a feature may be off its centre line or its angle, which no dimension states."""


class ResolvedDimension(NamedTuple):
    """One dimension, with the tolerance that now holds for it."""

    kind: str
    direction: str
    source: PlaneRef
    target: PlaneRef
    value: float
    tolerance: Tolerance
    origin: Origin
    given: DimensionSpec | None = None
    is_edge: bool = False
    """Whether its general tolerance is that for broken edges."""


class ResolvedScheme:
    def __init__(
        self,
        bodies: Iterable[BlockReferences],
        choices: Choices,
        general: str = "m",
        fitted: tuple[PairFit, ...] = (),
        features: FeatureFinder = Features,
        naming: tuple[PlaneRef, ...] = (),
    ) -> None:
        self.choices, self.general, self.fitted = choices, general, fitted
        self._bodies = list(bodies)
        self.features = features
        """Finds them when first called, since a scheme by planes needs them only to be drawn."""
        found = (
            as_features(self._bodies, features(), choices) if choices.by_features else self._bodies
        )
        found = by_widths(found, set(choices.named()), choices.by_features)
        self.part_planes = planes = PartPlanes(found, choices.treatments)
        self.derived = DerivedPlanes(planes, (*choices.named(), *naming))
        self.by_features: FeatureDimensions | None = None
        if choices.by_features:
            placed = (key for each in choices.given if each.use != "reference" for key in each[:2])
            named = {*placed, *(key for each in choices.layouts for key in each.datums), *naming}
            arrangement = Arrangement(planes, self.derived, features(), choices, named)
            self.by_features = FeatureDimensions(
                planes, self.derived, arrangement, features(), general
            )
        self.basic = BasicDimensions(self)
        self.graphs = self._linear_graphs()
        self.lost: list[DimensionSpec] = []
        self.lost_datums: list[PlaneRef] = []
        self.sizes: dict[PlaneRef, DimensionSpec] = {}
        self._references: list[tuple[Graph, Arc]] = []
        self._turns: dict[Axis, Graph] = {}
        for key in self.by_features.arrangement.datums.values() if self.by_features else ():
            if place := self.locate(key):
                place[0].datums = {place[1]: key}
        for layout in choices.layouts:
            self._lay_out(layout)
        self._span()

    def with_choices(self, choices: Choices, *naming: PlaneRef) -> ResolvedScheme:
        return ResolvedScheme(
            self._bodies, choices, self.general, self.fitted, self.features, naming
        )

    def naming(self, *keys: PlaneRef) -> ResolvedScheme:
        """As it will be once a choice names these planes.

        A mid-plane is then a plane of its own, and a bolt circle goes by coordinates.
        """
        apart = self.by_features.arrangement.apart if self.by_features else {}
        is_new = any(lacks_middle(self.part_planes, key) or key in apart for key in keys)
        return self.with_choices(self.choices, *keys) if is_new else self

    def _linear_graphs(self) -> dict[str, Graph]:
        groups = {key: at for at, group in enumerate(self.choices.apart) for key in group}
        if self.by_features:
            numbers, first = dict[Hashable, int](), len(self.choices.apart)
            for key, group in self.by_features.groups(self.choices).items():
                groups.setdefault(key, first + numbers.setdefault(group, len(numbers)))
        groups = self.basic.apart(groups)
        sites: dict[str, list[LocatedPlane]] = {axis.name: [] for axis in AXES}
        for site in self.part_planes.sites.values():
            sites.setdefault(site.direction, []).append(site)
        return {name: Graph(name, combined(some, groups)) for name, some in sites.items() if some}

    def _lay_out(self, layout: DimensionLayout) -> None:
        places = [(key, self.locate(key)) for key in layout.datums]
        graph = self.graph_of(layout)
        found = {place[1]: key for key, place in places if place and place[0] is graph}
        self.lost_datums += [key for key, place in places if not place or place[0] is not graph]
        if graph is not None:
            graph.style, graph.datums = layout.style, found or graph.datums

    def graph_of(self, layout: DimensionLayout) -> Graph | None:
        places = filter(None, map(self.locate, layout.datums))
        return self.graphs.get(layout.axis) if layout.axis else next(places, (None,))[0]

    def _span(self) -> None:
        for slant in self.part_planes.slants.values():
            if slant.site.key in self.part_planes.sites:
                self._angles_about(slant.along)
        given: dict[Graph, list[Arc]] = {}
        self.stated = self._stated()
        for each in self.stated:
            if each.source == each.target and each.source in self.part_planes.extents:
                self.sizes[self.part_planes.leader(each.source)] = each
            elif (found := self.arc_of(each)) is None:
                self.lost.append(each)
            elif each.use == "reference":
                self._references.append(found)
            else:
                given.setdefault(found[0], []).append(found[1])
        for graph in (*self.graphs.values(), *self._turns.values()):
            arcs = given.get(graph, [])
            made_way = (arc.given.displaced for arc in arcs if arc.given)
            displaced = {graph.index[key] for key in made_way if key in graph.index}
            if graph.name in self.graphs:
                self._span_linear(graph, arcs, displaced)
            else:
                graph.span(arcs, self._angles(graph), displaced)

    def _span_linear(self, graph: Graph, given: list[Arc], displaced: set[int]) -> None:
        features = self.by_features
        usual = features.of(graph) if features else [*self.derived.widths(graph), *graph.defaults()]
        graph.span(given, self.basic.first(graph, usual), displaced, [*self.derived.ties(graph)])
        if features:
            kept = (
                arc if features.holds(graph, arc) else arc._replace(follows=None)
                for arc in graph.tree
            )
            graph.tree = list(kept)

    def _stated(self) -> list[DimensionSpec]:
        """The pairs' dimensions, then those of the user's that they do not stand in for."""
        if not self.fitted:
            return list(self.choices.given)
        found: dict[tuple[Hashable, Tolerance | None], DimensionSpec] = {}
        for given in (
            each for fitted in self.fitted for each in pair_dimensions(self.part_planes, fitted)
        ):
            if (place := self._place(given)) is not None:
                found.setdefault((place, given.tolerance), given)
        taken = {place for place, _ in found}
        own = (g for g in self.choices.given if g.use == "reference" or self._place(g) not in taken)
        return [*found.values(), *own]

    def _place(self, given: DimensionSpec) -> Hashable:
        if given.source == given.target:
            return self.part_planes.leader(given.source)
        found = self.arc_of(given)
        return found and (found[0], frozenset(found[1][:2]))

    def locate(self, key: PlaneRef) -> tuple[Graph, int] | None:
        """A plane's node. A side that plays no part stands for the plane that it lies in."""
        site = self.part_planes.site(key)
        if site is None or (graph := self.graphs.get(site.direction)) is None:
            return None
        if key in graph.index:
            return graph, graph.index[key]
        if key.name in PLACES:
            axis, side = PLACES[key.name]
            if side is Side.MID or self.part_planes.spanning(key.block, axis):
                return None
        node = graph.node_at(site.at) if site.level else None
        return None if node is None else (graph, node)

    def arc_of(self, given: DimensionSpec) -> tuple[Graph, Arc] | None:
        start, end = self.locate(given.source), self.locate(given.target)
        if not (start and end) or given.source == given.target:
            return None
        if given.is_angle:
            turns = self.turns_between(start[0], end[0])
            if turns is None:
                return None
            start, end = ((turns, turns.index[each.nodes[0].keys[0]]) for each, _ in (start, end))
        if start[0] is not end[0]:
            return None
        return start[0], Arc(start[1], end[1], given.source, given.target, given)

    def turns_between(self, one: Graph, other: Graph) -> Graph | None:
        """The graph of angles that holds two different directions, if they turn about one axis."""
        for axis in AXES if one is not other else ():
            if self._turn(one, axis) is not None and self._turn(other, axis) is not None:
                return self._angles_about(axis)
        return None

    def _turn(self, graph: Graph, about: Axis) -> float | None:
        slant = self.part_planes.slants.get(graph.nodes[0].keys[0])
        if slant is not None:
            return slant.turn if slant.along == about else None
        return {about.others[0].name: 0.0, about.others[1].name: 90.0}.get(graph.name)

    def _angles_about(self, axis: Axis) -> Graph:
        """A node for each direction. The two axes come first."""
        if axis not in self._turns:
            nodes = [
                Node(turn, tuple(graph.index))
                for graph in self.graphs.values()
                if (turn := self._turn(graph, axis)) is not None
            ]
            self._turns[axis] = Graph(f"{ANGLE} {axis.name}", nodes)
        return self._turns[axis]

    def _angles(self, graph: Graph) -> Iterator[Arc]:
        for end, node in enumerate(graph.nodes[1:], 1):
            slants = [
                self.part_planes.slants[key] for key in node.keys if key in self.part_planes.slants
            ]
            if slants:
                first = min(slants, key=lambda slant: slant.site.key)
                leg = first.toe[1].key
                yield Arc(graph.index[leg], end, leg, first.site.key)
            else:
                yield Arc(0, end, graph.nodes[0].keys[0], node.keys[0])

    @property
    def all_graphs(self) -> list[Graph]:
        return [*self.graphs.values(), *(graph for graph in self._turns.values() if graph.tree)]

    def is_implied(self, graph: Graph, arc: Arc) -> bool:
        """Whether no drawing states it: it follows from others, or is the axes' right angle."""
        is_slanted = arc.target in self.part_planes.slants
        is_square = graph.name not in self.graphs and arc.given is None and not is_slanted
        return is_square or arc.follows is not None

    @cached_property
    def measures(self) -> list[ResolvedDimension]:
        found = [
            self.measure(graph, arc)
            for graph in self.all_graphs
            for arc in graph.arcs
            if not self.is_implied(graph, arc)
        ]
        gaps = {key for key, given in self.sizes.items() if given.use == "gap"}
        own = (key for key in self.part_planes.extents if key not in self.part_planes.leaders)
        found += [self.size(key) for key in own if key not in gaps]
        found += [self.measure(graph, arc) for graph, arc in self._references]
        slants = self.part_planes.slants.items()
        return found + [
            _read_off(slant) for key, slant in slants if key not in self.part_planes.sites
        ]

    @cached_property
    def lengths(self) -> dict[frozenset[tuple[Graph, int] | None], ResolvedDimension]:
        """The linear dimensions that count, by the two nodes that each joins."""
        own = (m for m in self.measures if m.kind == LINEAR and m.origin != Origin.REFERENCE)
        return {frozenset(map(self.locate, (m.source, m.target))): m for m in own}

    def measure(self, graph: Graph, arc: Arc) -> ResolvedDimension:
        value = abs(graph.nodes[arc.end].at - graph.nodes[arc.start].at)
        if graph.name in self.graphs:
            head = LINEAR, graph.name, arc.source, arc.target, tidy(value)
            zone = self.basic.zone(graph, arc)
            return ResolvedDimension(
                *head, *self._tolerance(arc.given, value, LINEAR, zone), arc.given
            )
        leg = min(self._leg(arc.source), self._leg(arc.target))
        head = ANGLE, ANGLE, arc.source, arc.target, tidy(min(value, 180 - value))
        zone = self.basic.angle(graph, arc)
        return ResolvedDimension(*head, *self._tolerance(arc.given, leg, ANGLE, zone), arc.given)

    def measure_of(self, given: DimensionSpec) -> ResolvedDimension:
        found = self.arc_of(given)
        return self.measure(*found) if found else self.size(given.source)

    def size(self, key: PlaneRef) -> ResolvedDimension:
        extent, given = self.part_planes.extents[key], self.sizes.get(self.part_planes.leader(key))
        table = extent.table(self.part_planes.bodies[key.block].cut)
        tolerance = self._tolerance(given, extent.value, table, self.basic.size(key))
        return ResolvedDimension(
            extent.kind, SIZE, key, key, extent.value, *tolerance, given, table != LINEAR
        )

    def _leg(self, key: PlaneRef) -> float:
        if key in self.part_planes.slants:
            return self.part_planes.slants[key].length
        return max(span.length for span in self.part_planes.bodies[key.block].box)

    def _tolerance(
        self, given: DimensionSpec | None, size: float, table: str, zone: float | None = None
    ) -> tuple[Tolerance, Origin]:
        origin, own = Origin.GENERAL, given.tolerance if given else None
        if given and given.use == "reference":
            return Tolerance(), Origin.REFERENCE
        if own and not own.fit:
            return own, Origin.GIVEN
        if own:
            try:
                upper, lower = iso286.deviations(own.fit, size)
                return own._replace(upper=upper, lower=lower), Origin.GIVEN
            except OrthoError:
                origin = Origin.UNDEFINED
        elif zone is not None:
            return Tolerance(zone / 2, -zone / 2, fixed=True), Origin.BASIC
        deviation, is_defined = iso2768.nearest(self.general, size, table)
        is_assumed = not is_defined and origin == Origin.GENERAL
        return Tolerance(deviation, -deviation), Origin.ASSUMED if is_assumed else origin

    def centres(self, key: PlaneRef) -> list[PlaneRef]:
        """The centre planes of a size, or else the plane itself."""
        if key not in self.part_planes.extents:
            return [key]
        faces, marks = self.part_planes.extents[key].faces, self.part_planes.bodies[key.block].marks
        levels = (
            mark for mark in marks if isinstance(mark, ReferencePlane) and mark.kind == CENTRE
        )
        keys = (PlaneRef(key.block, each.name) for each in levels if set(each.faces) & set(faces))
        return [each for each in keys if each in self.part_planes.sites]

    def name(self, key: PlaneRef) -> str:
        body = self.part_planes.bodies.get(key.block)
        label = body.label if body else dict(self.choices.labels).get(key.block)
        return f"{label or tr('a deleted block')} {key.name}"

    def title(self, source: PlaneRef, target: PlaneRef) -> str:
        if source == target:
            return self.name(source)
        return tr("{source} to {target}", source=self.name(source), target=self.name(target))

    def expect(self, key: PlaneRef) -> tuple[Graph, int]:
        """As `locate`, but a plane with no node is refused with the reason."""
        if place := self.locate(key):
            return place
        name, site = self.name(key), self.part_planes.site(key)
        axis, side = PLACES.get(key.name, (None, None))
        if key in self.part_planes.extents:
            message = tr("{plane} is a size, and this needs a plane.", plane=name)
        elif key in self.part_planes.slants:
            message = tr("{plane} follows from its legs. Dimension it by angle first.", plane=name)
        elif site and axis is not None and self.part_planes.spanning(key.block, axis):
            message = tr(
                "{plane} follows from a centre and a size. Use the centre plane, "
                "or dimension the block by its bounding planes.",
                plane=name,
            )
        elif site and side is Side.MID and self.part_planes.bodies[key.block].faces:
            message = tr("{plane} follows from the two sides. Use one of those.", plane=name)
        else:
            raise self.absent(key)
        raise OrthoError(message)

    def absent(self, key: PlaneRef) -> OrthoError:
        return OrthoError(tr("{plane} is no plane of the finished solid.", plane=self.name(key)))


def _read_off(slant: Slant) -> ResolvedDimension:
    """The angle of a slope that its legs define."""
    ends = slant.toe[1].key, slant.site.key
    return ResolvedDimension(
        ANGLE, ANGLE, *ends, tidy(abs(slant.turn - 90)), Tolerance(), Origin.REFERENCE
    )
