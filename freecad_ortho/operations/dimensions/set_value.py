"""Typing a value into a dimension: the model changes by the edit rule."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

from ... import storage
from ...dimensioning.features.arrangement import PitchCircle
from ...dimensioning.graph import Graph
from ...dimensioning.part_planes import SAME, LocatedPlane, PartPlanes
from ...dimensioning.scheme import ANGLE, LINEAR, ResolvedDimension, ResolvedScheme
from ...dimensioning.specification import PlaneRef
from ...document import units
from ...document.protocols import ComponentObject, SchemeObject
from ...document.structure import holder
from ...errors import ConflictError, OrthoError, about
from ...model.constraints import Constraint, FixedLength, FixedPlane, PlaneDistance
from ...model.planes import PLACES, SHORTEST, Axis, Length, Plane, Side, Span, tidy, with_span
from ...model.rotations import UNTURNED, keeps
from ...recompute.edit import Outcome, apply, preview
from ...recompute.groups import group_of
from ...recompute.pattern_instances import holding_still, planned_copies
from ...recompute.scheme import resolve
from ...recompute.solve import Request
from ...recompute.system import System
from ...solids.shapes.transforms import references_of
from ...storage.pieces import piece_of, unturned_piece
from ...storage.scheme import BlockPlane, key_of, namer, part_of
from ...storage.turn import rotation_of
from ...text import tr
from ..blocks.modify import preview_shape, set_shape
from ..finishes import resize
from ..up_to_date import current
from . import offset_links
from .pattern_spacing import spacing_between
from .queries import measure_in
from .specify import degrees

_Named = Callable[[PlaneRef], BlockPlane]


def set_dimension(scheme: SchemeObject, a: Any, b: Any, value: Any, hold: Any = None) -> Outcome:
    """Change the model so that the dimension between `a` and `b` has this value.

    For a size, or where `a` is a Dimension, `b` is None. `hold` is a plane that stays. Planes that
    are combined move together, and an offset link between the two ends takes the new distance. So
    does the pitch or margin of a pattern.
    """
    return _drive(scheme, a, b, value, hold, True)


@current
def preview_dimension(
    scheme: SchemeObject, a: Any, b: Any, value: Any, hold: Any = None
) -> Outcome:
    """What `set_dimension` would do to the blocks' boxes, or its refusal. Nothing changes."""
    return _drive(scheme, a, b, value, hold, False)


def _drive(scheme: SchemeObject, a: Any, b: Any, value: Any, hold: Any, is_real: bool) -> Outcome:
    resolved, named = resolve(scheme), namer(scheme)
    measure = measure_in(scheme, resolved, a, b)
    title = resolved.title(measure.source, measure.target)
    with about(title):
        wanted = degrees(value) if measure.kind == ANGLE else units.size(value)
    shown = f"{wanted:g}\N{DEGREE SIGN}" if measure.kind == ANGLE else units.show(wanted)
    lead = tr("{title} cannot become {value}.", title=title, value=shown)
    if (extent := resolved.part_planes.extents.get(measure.source)) and extent.is_finish:
        resize(part_of(scheme), extent.name, wanted, is_real)
        return Outcome((), ())
    if setting := _parameter(resolved, measure, wanted):
        block, name, change = named(setting[0])[0], *setting[1:]
        values = {name: storage.parameters.values_of(block)[name] + change}
        if is_real:
            set_shape(block, **values)
        else:
            preview_shape(block, None, values)
        return Outcome((), ())
    drive = _Drive(resolved, named, part_of(scheme), lead)
    if hold is not None:
        drive.hold(key_of(scheme, hold))
    _check_turned(measure, named, lambda: drive.edit(measure, wanted), lead)
    edit = drive.edit(measure, wanted)
    return apply(*edit, tr("Change dimension")) if is_real else preview(*edit)


def _check_turned(
    measure: ResolvedDimension, named: _Named, edit: Callable[[], tuple[System, Request]], lead: str
) -> None:
    """A turned block may be moved by a dimension on a face that is askew, but not reshaped."""
    blocks = [named(key)[0] for key in (measure.source, measure.target)]
    turned = [each for each in blocks if piece_of(each).shape.rotation != UNTURNED]
    is_square = measure.direction in Axis.__members__ and all(
        keeps(rotation_of(each), Axis[measure.direction]) for each in turned
    )
    if is_square or not turned or (measure.source == measure.target and measure.kind != ANGLE):
        return
    is_own = blocks[0] == blocks[1] or measure.direction not in Axis.__members__
    changes = () if is_own else preview(*edit()).changes
    resized = (each.block for each in changes if each.stretches)
    if is_own or any(block in turned for block in resized):
        why = tr("{label} is turned. Edit its lengths or its angle.", label=turned[0].Label)
        raise OrthoError(f"{lead} {why}")


def _parameter(
    resolved: ResolvedScheme, measure: ResolvedDimension, wanted: float
) -> tuple[PlaneRef, str, float] | None:
    """The value of a shape that sets this dimension, and by how much that must change."""
    change = wanted - measure.value
    if extent := resolved.part_planes.extents.get(measure.source):
        declared = next(
            m
            for m in resolved.part_planes.bodies[measure.source.block].marks
            if m.name == extent.name
        )
        rate = 2 if getattr(declared, "kind", "") != extent.kind else 1
        return (measure.source, extent.parameter, change * rate) if extent.parameter else None
    ends = [resolved.part_planes.site(key) for key in (measure.target, measure.source)]
    for site, other in (ends, ends[::-1]) if measure.kind == LINEAR else ():
        if site and other and site.level and site.level.parameter:
            away = math.copysign(1, site.at - other.at)
            # One value may move both ends, as a width does.
            name, speed = site.level.parameter, site.level.rate
            if other.level and (other.key.block, other.level.parameter) == (site.key.block, name):
                speed -= other.level.rate
            return (site.key, name, away * change / speed) if speed else None
    return None


class _Drive:
    def __init__(
        self, resolved: ResolvedScheme, named: _Named, part: ComponentObject, lead: str
    ) -> None:
        self._resolved, self._named, self._lead = resolved, named, lead
        self._part, self._group = part, group_of(part)
        self._held: list[Constraint] = []

    def hold(self, key: PlaneRef) -> None:
        site = self._resolved.part_planes.site(key)
        if site is None or site.level is None:
            raise OrthoError(tr("{plane} cannot be held.", plane=self._resolved.name(key)))
        self._held.append(self._fixed(site))

    def edit(self, measure: ResolvedDimension, wanted: float) -> tuple[System, Request]:
        features = self._resolved.by_features
        for circle in features.arrangement.circles if features else ():
            if circle.size == measure.source:
                return self._bolt_circle(circle, wanted / measure.value)
        if measure.source == measure.target:
            return self._size(measure, wanted)
        if measure.direction in Axis.__members__:
            return self._distance(measure, wanted)
        return System(self._group), self._request(list(self._slanted(measure, wanted)))

    def _request(self, constraints: list[Constraint]) -> Request:
        aims = [constraint for constraint in constraints if isinstance(constraint, PlaneDistance)]
        return Request(self._lead, [*constraints, *self._held], aims=aims)

    def _follows(self, site: LocatedPlane) -> tuple[Plane, float] | None:
        """The fraction of its box that a plane moves with, and how far beyond that it lies.

        None for the end of a slope that another block has cut short.
        """
        assert site.level is not None
        block, (name, axis, at, *_) = self._named(site.key)[0], site.level
        piece, rotation = unturned_piece(block), rotation_of(block)
        if piece_of(block).shape.rotation != UNTURNED and not keeps(rotation, axis):
            # It moves with the centre, as long as the block keeps its size and its angle.
            return Plane(block.Name, axis, Side.MID), at - piece.size[axis] / 2
        size = piece.size
        longer = (*size[:axis], size[axis] * 1.001, *size[axis + 1 :])
        if name in PLACES and abs(PLACES[name].side * size[axis] - at) < SAME:
            return Plane(block.Name, *PLACES[name]), 0.0
        body = self._resolved.part_planes.bodies[site.key.block]
        box = with_span(body.box, axis, Span(body.box[axis].min, longer[axis]))
        stretched = body._replace(box=box, marks=references_of(piece, longer), reach=None)
        moved = PartPlanes([stretched], self._resolved.choices.treatments).site(site.key)
        if moved is None:
            return None
        fraction = round((moved.at - site.at) / (longer[axis] - size[axis]), 9)
        return Plane(block.Name, axis, fraction), at - fraction * size[axis]  # type: ignore[arg-type]

    def _plane(self, site: LocatedPlane) -> tuple[Plane, float]:
        if (found := self._follows(site)) is None:
            why = tr(
                "Another block decides {plane}. Edit the blocks.",
                plane=self._resolved.name(site.key),
            )
            raise OrthoError(f"{self._lead} {why}")
        return found

    def _fixed(self, site: LocatedPlane) -> FixedPlane:
        plane, beyond = self._plane(site)
        return FixedPlane(plane, site.at - beyond)

    def _tie(self, start: LocatedPlane, end: LocatedPlane, distance: float = 0.0) -> PlaneDistance:
        (first, before), (second, after) = self._plane(start), self._plane(end)
        return PlaneDistance(first, second, tidy(distance + before - after))

    def _size(self, measure: ResolvedDimension, wanted: float) -> tuple[System, Request]:
        key = measure.source
        name, box = self._named(key)[0].Name, self._resolved.part_planes.bodies[key.block].box
        axes = self._resolved.part_planes.extents[key].axes
        extent, body = (
            self._resolved.part_planes.extents[key],
            self._resolved.part_planes.bodies[key.block],
        )
        if extent.kind == "chamfer" and body.cut:
            legs: list[Constraint] = [
                FixedLength(Length(name, a), wanted) for a in extent.along.others
            ]
            return System(self._group), self._request(legs)
        if not axes:
            raise OrthoError(self._lead + " " + tr("Edit its block's shape instead."))
        length = wanted * (2 if measure.kind == "radius" else 1)
        constraints: list[Constraint] = [FixedLength(Length(name, axis), length) for axis in axes]
        centred = [FixedPlane(Plane(name, axis, Side.MID), box[axis].mid) for axis in axes]
        part = holder(self._named(key)[0])
        # The centre stays wherever the links let it.
        for extra in (centred, *([each] for each in centred)):
            edit = System(self._group), self._request([*constraints, *extra])
            try:
                changed = {change.block for change in preview(*edit).changes}
                if {block.Name for block in changed if holder(block) == part} <= {name}:
                    return edit
            except ConflictError:
                continue
        return System(self._group), self._request(constraints)

    def _distance(self, measure: ResolvedDimension, wanted: float) -> tuple[System, Request]:
        resolved = self._resolved
        (graph, start), (_, end) = resolved.expect(measure.source), resolved.expect(measure.target)
        sites = [
            [resolved.part_planes.sites[key] for key in graph.nodes[at].keys] for at in (start, end)
        ]
        first, second = ([site for site in some if self._follows(site)] or some for some in sites)
        distance = -wanted if graph.nodes[end].at < graph.nodes[start].at else wanted
        constraints: list[Constraint] = [self._tie(first[0], second[0], distance)]
        constraints += [self._tie(some[0], other) for some in (first, second) for other in some[1:]]
        planes = [[found[0] for site in some if (found := self._follows(site))] for some in sites]
        spacing = spacing_between(self._part, planes[0], planes[1], distance)
        moves = self._about_a_centre_line(graph, start, end, distance)
        if moves and not self._held:
            system = System(self._group, offset_links.placing(self._part, resolved, graph, moves))
            for node, some in zip((start, end), (first, second), strict=True):
                plane, beyond = self._plane(some[0])
                constraints.append(
                    FixedPlane(plane, tidy(some[0].at - beyond + moves.get(node, 0)))
                )
            spacing = spacing or self._margin(
                graph, planes[0], graph.nodes[start].at + moves.get(start, 0)
            )
        else:
            ends = start, end
            system = System(
                self._group, offset_links.between(self._part, resolved, graph, ends, distance)
            )
        if spacing:
            pattern, prop, value = spacing
            system.pending[pattern.Name, prop] = value
            system.revised[pattern] = storage.pattern.read(pattern, {prop: value})
            with about(pattern.Label):
                planned_copies(system.revised[pattern])
            if not moves:
                return system, holding_still(system, pattern, self._request(constraints))
        return system, self._request(constraints)

    def _about_a_centre_line(
        self, graph: Graph, start: int, end: int, distance: float
    ) -> dict[int | None, float]:
        """How far the ends move where a centre line must stay: a pair evenly, or the other end."""
        resolved, change = self._resolved, distance - graph.nodes[end].at + graph.nodes[start].at
        if resolved.by_features and frozenset((start, end)) in resolved.by_features.centred(graph):
            return {start: -change / 2, end: change / 2}
        middles = {graph.index.get(key) for key in resolved.derived.middles}
        return {end: change} if start in middles else {start: -change} if end in middles else {}

    def _margin(
        self, graph: Graph, planes: list[Plane], at: float
    ) -> tuple[Any, str, float] | None:
        """That of a row between a block's sides, which puts these planes there."""
        sites, found = self._resolved.part_planes.sites, []
        for arc in self._resolved.derived.widths(graph):
            side = sites[arc.source]
            found.append(spacing_between(self._part, [self._plane(side)[0]], planes, at - side.at))
        return next(filter(None, found), None)

    def _bolt_circle(self, circle: PitchCircle, scale: float) -> tuple[System, Request]:
        """Each of its features moves along its radius. A pattern's copies follow their original."""
        planes, constraints = self._resolved.part_planes, list[Constraint]()
        pending: dict[tuple[str, str], Any] = {}
        for key in (key for member in circle.circle.members for key in member.keys):
            site = planes.sites[key]
            if not planes.bodies[key.block].original:
                centre = planes.sites[circle.centre[Axis[site.direction]]]
                (graph, node), distance = self._resolved.expect(key), scale * (site.at - centre.at)
                moves: dict[int | None, float] = {node: distance - site.at + centre.at}
                pending |= offset_links.placing(self._part, self._resolved, graph, moves)
                constraints.append(self._tie(centre, site, distance))
        return System(self._group, pending), self._request(constraints)

    def _slanted(self, measure: ResolvedDimension, wanted: float) -> Iterator[Constraint]:
        """A slope's legs change, and the corner between them stays."""
        resolved, slants = self._resolved, self._resolved.part_planes.slants
        key, other = measure.target, measure.source
        if key not in slants:
            key, other = other, key
        if key not in slants:
            raise OrthoError(self._lead + " " + tr("Blocks are always square."))
        slant = slants[key]
        (tip_u, leg_v), (leg_u, tip_v) = slant.toe, slant.heel
        run, rise = tip_u.at - leg_u.at, tip_v.at - leg_v.at
        if measure.kind == ANGLE:
            site = resolved.part_planes.site(other)
            is_v = site is not None and site.direction == leg_v.direction
            fixed = slants[other].turn if other in slants else 90.0 if is_v else 0.0
            now = (slant.turn - fixed + 90) % 180 - 90
            turn = math.radians(fixed + math.copysign(wanted, now))
            is_possible = 0 < wanted < 90 and abs(math.sin(turn)) > 1e-9
            scales = 1.0, (run / math.tan(turn) / rise if is_possible else 0.0)
        else:
            away = math.copysign(1, slant.site.at - slants[other].site.at)
            scales = (1 + away * (wanted - measure.value) / (run * slant.normal[0]),) * 2
            yield from map(self._fixed, (*slants[other].toe, *slants[other].heel))
        for leg, tip, scale in zip((leg_u, leg_v), (tip_u, tip_v), scales, strict=True):
            if scale * abs(tip.at - leg.at) < SHORTEST:
                raise OrthoError(self._lead + " " + tr("The slope would vanish or turn over."))
            yield self._fixed(leg)
            yield self._tie(leg, tip, scale * (tip.at - leg.at))
