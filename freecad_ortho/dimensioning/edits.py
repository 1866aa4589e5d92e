"""What a user can do to a scheme. Each gives the new choices, or refuses."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import get_args

from ..errors import OrthoError
from ..model.planes import FACES
from ..text import either, listed, tr
from . import geometric_tolerances, iso286
from .chains import not_parallel
from .graph import Arc, Graph, is_gap
from .references import Extent, Profile, Slope
from .scheme import Measure, Plan
from .specification import MOST_STATIONS, BlockStyle, Choices, Given, Key, Shift, Treatment

Pair = tuple[Key, Key]


def ends(plan: Plan, source: Key, target: Key) -> Pair:
    """A round block's opposite sides stand for its size, and a copy's size for its pattern's."""
    if source.block == target.block and source.name in FACES and source.block in plan.survey.bodies:
        place = FACES[source.name]
        size = plan.survey.spanning(source.block, place.axis)
        if (
            size
            and target.name == str(place.opposite)
            and plan.survey.extents[size].kind != "radius"
        ):
            source = target = size
    first = plan.survey.leaders.get(source) if source == target else None
    return (first, first) if first else (source, target)


def specify(plan: Plan, given: Given, instead: Pair | None = None) -> Choices:
    """Add a dimension, in place of a gap or default in the loop that it closes, or of `instead`."""
    source, target = ends(plan, given.source, given.target)
    given = given._replace(source=source, target=target)
    if source == target and source in plan.survey.extents:
        if given.use == "reference":
            raise OrthoError(
                tr("{size} is needed, and cannot be a reference.", size=plan.name(source))
            )
        extent = plan.survey.extents[source]
        if extent.kind == "radius" and given.tolerance and given.tolerance.fit:
            message = tr(
                "{size} is given as a radius, and an ISO class is for a diameter or a width. "
                "Give deviations, or dimension its block by centre and diameter.",
                size=plan.name(source),
            )
            raise OrthoError(message)
        _check_tolerance(given, extent.value)
        return swapped(plan, [plan.sizes.get(source)], given)
    for key in (source, target):
        if key in plan.survey.slants and key not in plan.survey.sites:
            plan = plan.with_choices(treat(plan, key.block, "angle"))
    graph, arc = _arc(plan, given)
    _check_tolerance(given, plan.measure(graph, arc._replace(given=None)).value)
    old = _references(plan, graph, arc)
    # Until its first angle is specified, a graph of angles has only its implied right angle.
    if given.use == "reference" or not graph.tree:
        return swapped(plan, old, given)
    twins = [each.given for each in graph.between(arc.start, arc.end) if each.given]
    if twins and instead is None:
        twin = next((each for each in twins if {source, target} == set(each[:2])), twins[0])
        given = given._replace(displaced=twin.displaced)
        return swapped(plan, [*old, twin], given)
    loop = [step for step, _ in graph.path(arc.end, arc.start)]
    going = _going(plan, graph, loop, instead)
    displaced = going.given.displaced if going.given else graph.nodes[going.end].keys[0]
    return swapped(plan, [*old, going.given], given._replace(displaced=displaced))


def _arc(plan: Plan, given: Given) -> tuple[Graph, Arc]:
    names = {"one": plan.name(given.source), "other": plan.name(given.target)}
    start, end = plan.expect(given.source), plan.expect(given.target)
    found = plan.arc_of(given)
    if given.is_angle and not found:
        raise OrthoError(tr("{one} and {other} have no angle about X, Y or Z.", **names))
    if given.source == given.target:
        raise OrthoError(tr("A dimension from {one} needs another plane to go to.", **names))
    if start == end:
        raise OrthoError(tr("{one} and {other} count as one plane. Separate them first.", **names))
    if not found:
        raise not_parallel(plan, given.source, given.target)
    return found


def _check_tolerance(given: Given, value: float) -> None:
    if given.tolerance and given.tolerance.fit:
        iso286.deviations(given.tolerance.fit, value)
    elif given.tolerance and given.tolerance.goes_below_zero(value):
        raise OrthoError(tr("The lower limit of {value} would be below zero.", value=f"{value:g}"))


def _references(plan: Plan, graph: Graph, arc: Arc) -> list[Given]:
    found = (plan.arc_of(each) for each in plan.choices.given if each.use == "reference")
    return [
        other.given
        for its_graph, other in filter(None, found)
        if its_graph is graph and {other.start, other.end} == {arc.start, arc.end} and other.given
    ]


def _going(plan: Plan, graph: Graph, loop: list[Arc], instead: Pair | None) -> Arc:
    titles = listed(plan.title(arc.source, arc.target) for arc in loop)
    if instead is not None:
        found = plan.arc_of(Given(*instead, is_angle=graph.name not in plan.graphs))
        for arc in graph.between(*found[1][:2]) if found and found[0] is graph else ():
            if arc in loop:
                return arc
        raise OrthoError(
            tr("{title} is not in the loop: {loop}.", title=plan.title(*instead), loop=titles)
        )
    defaults = [arc for arc in loop if arc.given is None]
    defaults.sort(key=lambda arc: plan.is_implied(graph, arc))
    for arc in (*filter(is_gap, loop), *defaults):
        return arc
    raise LoopError(
        tr(
            "That would over-dimension the part. You specified all of its loop: {loop}. "
            "Say which one it replaces, or add it as a reference.",
            loop=titles,
        ),
        [plan.measure(graph, arc) for arc in loop],
    )


class LoopError(OrthoError):
    def __init__(self, message: str, loop: list[Measure]) -> None:
        super().__init__(message)
        self.loop = loop


class PairedError(OrthoError):
    """A change to a dimension that is a pair's."""


def swapped(plan: Plan, going: Iterable[Given | None], *coming: Given) -> Choices:
    gone = set(going)
    for each in (each for each in gone if each and each.pair):
        words = {"title": plan.title(each.source, each.target), "pair": each.pair}
        raise PairedError(tr("The pair {pair} sets {title}. Change its fit instead.", **words))
    kept = (each for each in plan.choices.given if each not in gone)
    return replace(plan.choices, given=(*kept, *coming))


def unspecify(plan: Plan, source: Key, target: Key) -> Choices:
    """Take a dimension away. Nothing takes its place, unless it was one too many."""
    for lost in plan.lost:
        if {source, target} == {lost.source, lost.target}:
            return swapped(plan, [lost])
    measure = find(plan, source, target)
    given = measure.given
    if measure.origin == "reference":
        if given is None:
            raise OrthoError(tr("That angle only repeats what the legs say, and always shows."))
        return swapped(plan, [given])
    gap = Given(measure.source, measure.target, None, "gap", measure.kind == "angle")
    if found := plan.arc_of(gap):
        graph, arc = found
        if given and any(each.given == given for loop in graph.loops() for each in loop):
            return swapped(plan, [given])
        gap = gap._replace(displaced=given.displaced if given else graph.nodes[arc.end].keys[0])
    return swapped(plan, [given], gap)


def find(plan: Plan, source: Key, target: Key) -> Measure:
    """The dimension between two planes, or of one size."""
    source, target = ends(plan, source, target)
    for measure in plan.measures:
        if {measure.source, measure.target} == {source, target}:
            return measure
    places = {plan.expect(source), plan.expect(target)}
    for measure in plan.measures:
        if {plan.locate(measure.source), plan.locate(measure.target)} == places:
            return measure
    raise OrthoError(tr("There is no dimension from {title}.", title=plan.title(source, target)))


def separate(plan: Plan, key: Key) -> Choices:
    graph, node = plan.expect(key)
    if key not in graph.index:
        raise plan.absent(key)
    if len(graph.nodes[node].keys) == 1:
        raise OrthoError(tr("{plane} is not combined with another.", plane=plan.name(key)))
    return replace(plan.choices, apart=(*_without(plan, {key}), (key,)))


def combine(plan: Plan, one: Key, other: Key) -> Choices:
    (graph, first), (other_graph, second) = plan.expect(one), plan.expect(other)
    if graph is not other_graph or graph.nodes[first].at != graph.nodes[second].at:
        names = {"one": plan.name(one), "other": plan.name(other)}
        raise OrthoError(tr("{one} and {other} do not lie in one plane.", **names))
    keys = tuple(dict.fromkeys((*graph.nodes[first].keys, *graph.nodes[second].keys)))
    are_apart = set(keys) <= {key for group in plan.choices.apart for key in group}
    return replace(plan.choices, apart=(*_without(plan, set(keys)), *([keys] if are_apart else [])))


def _without(plan: Plan, keys: set[Key]) -> list[tuple[Key, ...]]:
    groups = (tuple(key for key in group if key not in keys) for group in plan.choices.apart)
    return [group for group in groups if group]


def styles(plan: Plan, block: int) -> list[str]:
    """The ways in which a block can be dimensioned, its default first."""
    marks = plan.survey.bodies[block].marks if block in plan.survey.bodies else ()
    extents = [mark for mark in marks if isinstance(mark, Extent)]
    found = ["centre"] if extents else []
    found += ["radius"] if any(each.kind == "diameter" for each in extents) else []
    found += ["bounds"] if not extents or any(each.axes for each in extents) else []
    return found + (["angle"] if any(isinstance(mark, Slope) for mark in marks) else [])


def has_stations(plan: Plan, block: int) -> bool:
    marks = plan.survey.bodies[block].marks if block in plan.survey.bodies else ()
    return any(isinstance(mark, Profile) for mark in marks)


def treat(
    plan: Plan, block: int, style: BlockStyle | None = None, stations: int | None = None
) -> Choices:
    """Dimension a block another way, unless that would lose what the user said."""
    old = plan.survey.treatment(block)
    if style is not None and (
        style not in get_args(BlockStyle) or style not in styles(plan, block)
    ):
        raise OrthoError(tr("it can be dimensioned by {ways}.", ways=either(styles(plan, block))))
    if stations is not None and not has_stations(plan, block):
        raise OrthoError(tr("it has no profile to put stations on."))
    if stations is not None and not (type(stations) is int and 2 <= stations <= MOST_STATIONS):
        raise OrthoError(tr("a profile takes from 2 to {most} stations.", most=MOST_STATIONS))
    new = Treatment(block, style or old.style, stations or old.stations)
    others = (each for each in plan.choices.treatments if each.block != block)
    choices = replace(plan.choices, treatments=(*others, new))
    after = plan.with_choices(choices)
    changed = {key for key in choices.named() if _meaning(plan, key) != _meaning(after, key)}
    if losing := [plan.name(key) for key in sorted(changed) if _meaning(plan, key)]:
        raise OrthoError(
            tr(
                "That would lose what you specified for {planes}. Take it away first.",
                planes=listed(losing),
            )
        )
    return choices


def _meaning(plan: Plan, key: Key) -> object:
    if key in plan.survey.extents:
        return plan.survey.extents[key].kind
    site = plan.survey.site(key)
    is_used = plan.locate(key) or key in plan.survey.slants
    return (round(site.at, 6),) if site and is_used else None


def complete(plan: Plan) -> Choices:
    """Fill the gaps with defaults, and forget what has lost its plane."""
    gaps = (each for each in plan.choices.given if each.use == "gap")
    choices = swapped(plan, [*gaps, *plan.lost])
    layouts = (
        layout._replace(datums=tuple(key for key in layout.datums if key not in plan.lost_datums))
        for layout in choices.layouts
    )
    choices = replace(choices, layouts=tuple(each for each in layouts if each.axis or each.datums))
    return geometric_tolerances.without_lost(plan, choices)


def shift(plan: Plan, measure: Measure, by: tuple[float, ...]) -> Choices:
    pair = measure.source, measure.target
    others = (each for each in plan.choices.shifts if each[:2] != pair)
    return replace(plan.choices, shifts=(*others, *([Shift(*pair, by)] if any(by) else [])))
