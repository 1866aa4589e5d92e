"""Typing a value into a dimension: the model changes by the edit rule."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any

from ...dimensioning.part_planes import SAME, Site, Survey
from ...dimensioning.scheme import ANGLE, LINEAR, Measure, Plan
from ...dimensioning.specification import Key
from ...errors import ConflictError, OrthoError, about
from ...model.constraints import FixedLength, FixedPlane, Rule, Tie
from ...model.links import OFFSET
from ...model.planes import PLACES, SHORTEST, Axis, Length, Plane, Side, Span, tidy, with_span
from ...text import tr
from ..blocks import parameters
from ..blocks.pieces import piece_of
from ..blocks.shaping import preview_shape, set_shape
from ..document import lengths
from ..document.host import Object, expressions
from ..document.structure import LINK, holder
from ..scheme import BlockPlane, key_of, marks_of, namer, part_of, plan_of
from ..solving.applying import Outcome, apply, preview
from ..solving.groups import group_of
from ..solving.settling import Request
from ..solving.system import System
from .dimensions import measure_in
from .specifying import degrees

_Named = Callable[[Key], BlockPlane]


def set_dimension(scheme: Object, a: Any, b: Any, value: Any, hold: Any = None) -> Outcome:
    """Change the model so that the dimension between `a` and `b` has this value.

    For a size, or where `a` is a Dimension, `b` is None. `hold` is a plane that stays. Planes that
    are combined move together, and an offset link between the two ends takes the new distance.
    """
    return _drive(scheme, a, b, value, hold, True)


def preview_dimension(scheme: Object, a: Any, b: Any, value: Any, hold: Any = None) -> Outcome:
    """What `set_dimension` would do to the blocks' boxes, or its refusal. Nothing changes."""
    return _drive(scheme, a, b, value, hold, False)


def _drive(scheme: Object, a: Any, b: Any, value: Any, hold: Any, is_real: bool) -> Outcome:
    plan, named = plan_of(scheme), namer(scheme)
    measure = measure_in(scheme, plan, a, b)
    title = plan.title(measure.source, measure.target)
    with about(title):
        wanted = degrees(value) if measure.kind == ANGLE else lengths.size(value)
    shown = f"{wanted:g}\N{DEGREE SIGN}" if measure.kind == ANGLE else lengths.show(wanted)
    lead = tr("{title} cannot become {value}.", title=title, value=shown)
    if setting := _parameter(plan, measure, wanted):
        block, name, change = named(setting[0])[0], *setting[1:]
        values = {name: parameters.values_of(block)[name] + change}
        if is_real:
            set_shape(block, **values)
        else:
            preview_shape(block, None, values)
        return Outcome((), ())
    drive = _Drive(plan, named, part_of(scheme), lead)
    if hold is not None:
        drive.hold(key_of(scheme, hold))
    edit = drive.edit(measure, wanted)
    return apply(*edit, tr("Change dimension")) if is_real else preview(*edit)


def _parameter(plan: Plan, measure: Measure, wanted: float) -> tuple[Key, str, float] | None:
    """The value of a shape that sets this dimension, and by how much that must change."""
    change = wanted - measure.value
    if extent := plan.survey.extents.get(measure.source):
        declared = next(
            m for m in plan.survey.bodies[measure.source.block].marks if m.name == extent.name
        )
        rate = 2 if getattr(declared, "kind", "") != extent.kind else 1
        return (measure.source, extent.parameter, change * rate) if extent.parameter else None
    ends = [plan.survey.site(key) for key in (measure.target, measure.source)]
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
    def __init__(self, plan: Plan, named: _Named, part: Object, lead: str) -> None:
        self._plan, self._named, self._lead = plan, named, lead
        self._part, self._group = part, group_of(part)
        self._held: list[Rule] = []

    def hold(self, key: Key) -> None:
        site = self._plan.survey.site(key)
        if site is None or site.level is None:
            raise OrthoError(tr("{plane} cannot be held.", plane=self._plan.name(key)))
        self._held.append(self._fixed(site))

    def edit(self, measure: Measure, wanted: float) -> tuple[System, Request]:
        if measure.source == measure.target:
            return self._size(measure, wanted)
        if measure.direction in Axis.__members__:
            return self._distance(measure, wanted)
        return System(self._group), self._request(list(self._slanted(measure, wanted)))

    def _request(self, rules: list[Rule]) -> Request:
        aims = [rule for rule in rules if isinstance(rule, Tie)]
        return Request(self._lead, [*rules, *self._held], aims=aims)

    def _follows(self, site: Site) -> tuple[Plane, float] | None:
        """The fraction of its box that a plane moves with, and how far beyond that it lies.

        None for the end of a slope that another block has cut short.
        """
        assert site.level is not None
        block, (name, axis, at, *_) = self._named(site.key)[0], site.level
        piece = piece_of(block)
        size = piece.size
        longer = (*size[:axis], size[axis] * 1.001, *size[axis + 1 :])
        if name in PLACES and abs(PLACES[name].side * size[axis] - at) < SAME:
            return Plane(block.Name, *PLACES[name]), 0.0
        body = self._plan.survey.bodies[site.key.block]
        box = with_span(body.box, axis, Span(body.box[axis].min, longer[axis]))
        stretched = body._replace(box=box, marks=marks_of(piece, longer), reach=None)
        moved = Survey([stretched], self._plan.choices.treatments).site(site.key)
        if moved is None:
            return None
        fraction = round((moved.at - site.at) / (longer[axis] - size[axis]), 9)
        return Plane(block.Name, axis, fraction), at - fraction * size[axis]  # type: ignore[arg-type]

    def _plane(self, site: Site) -> tuple[Plane, float]:
        if (found := self._follows(site)) is None:
            why = tr(
                "Another block decides {plane}. Edit the blocks.", plane=self._plan.name(site.key)
            )
            raise OrthoError(f"{self._lead} {why}")
        return found

    def _fixed(self, site: Site) -> FixedPlane:
        plane, beyond = self._plane(site)
        return FixedPlane(plane, site.at - beyond)

    def _tie(self, start: Site, end: Site, distance: float = 0.0) -> Tie:
        (first, before), (second, after) = self._plane(start), self._plane(end)
        return Tie(first, second, tidy(distance + before - after))

    def _size(self, measure: Measure, wanted: float) -> tuple[System, Request]:
        key = measure.source
        name, box = self._named(key)[0].Name, self._plan.survey.bodies[key.block].box
        axes = self._plan.survey.extents[key].axes
        if not axes:
            raise OrthoError(self._lead + " " + tr("Edit its block's shape instead."))
        length = wanted * (2 if measure.kind == "radius" else 1)
        rules: list[Rule] = [FixedLength(Length(name, axis), length) for axis in axes]
        centred = [FixedPlane(Plane(name, axis, Side.MID), box[axis].mid) for axis in axes]
        part = holder(self._named(key)[0])
        # The centre stays wherever the links let it.
        for extra in (centred, *([each] for each in centred)):
            edit = System(self._group), self._request([*rules, *extra])
            try:
                changed = {change.block for change in preview(*edit).changes}
                if {block.Name for block in changed if holder(block) == part} <= {name}:
                    return edit
            except ConflictError:
                continue
        return System(self._group), self._request(rules)

    def _distance(self, measure: Measure, wanted: float) -> tuple[System, Request]:
        plan = self._plan
        (graph, start), (_, end) = plan.expect(measure.source), plan.expect(measure.target)
        sites = [[plan.survey.sites[key] for key in graph.nodes[at].keys] for at in (start, end)]
        first, second = ([site for site in some if self._follows(site)] or some for some in sites)
        distance = -wanted if graph.nodes[end].at < graph.nodes[start].at else wanted
        rules: list[Rule] = [self._tie(first[0], second[0], distance)]
        rules += [self._tie(some[0], other) for some in (first, second) for other in some[1:]]
        numbers = {block.Name: block.Number for block in self._group.blocks}
        own = {block.Name for block in self._part.Blocks}
        pending = {}
        for link in self._group.links:
            is_offset = link.OrthoType == LINK and link.Kind == OFFSET and link.Base.Name in own
            if is_offset and PLACES[link.BasePlane].axis.name == graph.name:
                base = plan.locate(Key(numbers[link.Base.Name], link.BasePlane))
                other = plan.locate(Key(numbers[link.Block.Name], link.OwnPlane))
                is_same = {base, other} == {(graph, start), (graph, end)}
                if is_same and "Distance" not in expressions(link):
                    is_forward = base == (graph, start)
                    pending[link.Name, "Distance"] = distance if is_forward else -distance
        return System(self._group, pending), self._request(rules)

    def _slanted(self, measure: Measure, wanted: float) -> Iterator[Rule]:
        """A slope's legs change, and the corner between them stays."""
        plan, slants = self._plan, self._plan.survey.slants
        key, other = measure.target, measure.source
        if key not in slants:
            key, other = other, key
        if key not in slants:
            raise OrthoError(self._lead + " " + tr("Blocks are always square."))
        slant = slants[key]
        (tip_u, leg_v), (leg_u, tip_v) = slant.toe, slant.heel
        run, rise = tip_u.at - leg_u.at, tip_v.at - leg_v.at
        if measure.kind == ANGLE:
            site = plan.survey.site(other)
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
