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
from .derived_planes import sides_of
from .features.marks import CHAMFER
from .graph import Arc, Graph, is_gap
from .references import FeatureOfSize, ReferenceProfile, ReferenceSlope
from .scheme import Origin, ResolvedDimension, ResolvedScheme
from .specification import (
    MOST_STATIONS,
    BlockStyle,
    Choices,
    DimensionSpec,
    LabelShift,
    PlaneRef,
    Treatment,
)

Pair = tuple[PlaneRef, PlaneRef]


def ends(resolved: ResolvedScheme, source: PlaneRef, target: PlaneRef) -> Pair:
    """A round block's opposite sides stand for its size, and a copy's size for its pattern's."""
    if (
        source.block == target.block
        and source.name in FACES
        and source.block in resolved.part_planes.bodies
    ):
        place = FACES[source.name]
        size = resolved.part_planes.spanning(source.block, place.axis)
        if (
            size
            and target.name == str(place.opposite)
            and resolved.part_planes.extents[size].kind != "radius"
        ):
            source = target = size
    first = resolved.part_planes.leaders.get(source) if source == target else None
    return (first, first) if first else (source, target)


def specify(resolved: ResolvedScheme, given: DimensionSpec, instead: Pair | None = None) -> Choices:
    """Add a dimension, in place of a gap or default in the loop that it closes, or of `instead`."""
    source, target = ends(resolved, given.source, given.target)
    given = given._replace(source=source, target=target)
    if source == target and source in resolved.part_planes.extents:
        if given.use == "reference":
            raise OrthoError(
                tr("{size} is needed, and cannot be a reference.", size=resolved.name(source))
            )
        extent = resolved.part_planes.extents[source]
        if extent.kind == "radius" and given.tolerance and given.tolerance.fit:
            message = tr(
                "{size} is given as a radius, and an ISO class is for a diameter or a width. "
                "Give deviations, or dimension its block by centre and diameter.",
                size=resolved.name(source),
            )
            raise OrthoError(message)
        _check_tolerance(given, extent.value)
        return swapped(resolved, [resolved.sizes.get(source)], given)
    for key in (source, target):
        if key in resolved.part_planes.slants and key not in resolved.part_planes.sites:
            resolved = resolved.with_choices(treat(resolved, key.block, "angle"))
    _check_middle(resolved, source, target)
    resolved = resolved.naming(source, target)
    graph, arc = _arc(resolved, given)
    _check_tolerance(given, resolved.measure(graph, arc._replace(given=None)).value)
    old = _references(resolved, graph, arc)
    # Until its first angle is specified, a graph of angles has only its implied right angle.
    if given.use == "reference" or not graph.tree:
        return swapped(resolved, old, given)
    twins = [each.given for each in graph.between(arc.start, arc.end) if each.given]
    if twins and instead is None:
        twin = next((each for each in twins if {source, target} == set(each[:2])), twins[0])
        given = given._replace(displaced=twin.displaced)
        return swapped(resolved, [*old, twin], given)
    loop = [step for step, _ in graph.path(arc.end, arc.start)]
    going = _going(resolved, graph, loop, instead)
    displaced = going.given.displaced if going.given else graph.nodes[going.end].keys[0]
    return swapped(resolved, [*old, going.given], given._replace(displaced=displaced))


def _check_middle(resolved: ResolvedScheme, one: PlaneRef, other: PlaneRef) -> None:
    for middle, side in ((one, other), (other, one)):
        if side in sides_of(resolved.part_planes, middle):
            message = tr(
                "{plane} follows from the two sides. Use one of those.", plane=resolved.name(middle)
            )
            raise OrthoError(message)


def _arc(resolved: ResolvedScheme, given: DimensionSpec) -> tuple[Graph, Arc]:
    names = {"one": resolved.name(given.source), "other": resolved.name(given.target)}
    start, end = resolved.expect(given.source), resolved.expect(given.target)
    found = resolved.arc_of(given)
    if given.is_angle and not found:
        raise OrthoError(tr("{one} and {other} have no angle about X, Y or Z.", **names))
    if given.source == given.target:
        raise OrthoError(tr("A dimension from {one} needs another plane to go to.", **names))
    if start == end:
        raise OrthoError(tr("{one} and {other} count as one plane. Separate them first.", **names))
    if not found:
        raise not_parallel(resolved, given.source, given.target)
    return found


def _check_tolerance(given: DimensionSpec, value: float) -> None:
    if given.tolerance and given.tolerance.fit:
        iso286.deviations(given.tolerance.fit, value)
    elif given.tolerance and given.tolerance.goes_below_zero(value):
        raise OrthoError(tr("The lower limit of {value} would be below zero.", value=f"{value:g}"))


def _references(resolved: ResolvedScheme, graph: Graph, arc: Arc) -> list[DimensionSpec]:
    found = (resolved.arc_of(each) for each in resolved.choices.given if each.use == "reference")
    return [
        other.given
        for its_graph, other in filter(None, found)
        if its_graph is graph and {other.start, other.end} == {arc.start, arc.end} and other.given
    ]


def _going(resolved: ResolvedScheme, graph: Graph, loop: list[Arc], instead: Pair | None) -> Arc:
    titles = listed(resolved.title(arc.source, arc.target) for arc in loop)
    if instead is not None:
        found = resolved.arc_of(DimensionSpec(*instead, is_angle=graph.name not in resolved.graphs))
        for arc in graph.between(*found[1][:2]) if found and found[0] is graph else ():
            if arc in loop and not resolved.derived.is_tie(arc):
                return arc
        raise OrthoError(
            tr("{title} is not in the loop: {loop}.", title=resolved.title(*instead), loop=titles)
        )
    defaults = [arc for arc in loop if arc.given is None and not resolved.derived.is_tie(arc)]
    defaults.sort(key=lambda arc: resolved.basic.zone(graph, arc) is not None)
    defaults.sort(key=lambda arc: resolved.is_implied(graph, arc))
    centring = filter(resolved.by_features.is_centring, loop) if resolved.by_features else ()
    for arc in (*filter(is_gap, loop), *centring, *defaults):
        return arc
    if all(map(resolved.derived.is_tie, loop)):
        raise OrthoError(tr("That follows from a size. Specify the size instead."))
    raise LoopError(
        tr(
            "That would over-dimension the part. You specified all of its loop: {loop}. "
            "Say which one it replaces, or add it as a reference.",
            loop=titles,
        ),
        [resolved.measure(graph, arc) for arc in loop],
    )


class LoopError(OrthoError):
    def __init__(self, message: str, loop: list[ResolvedDimension]) -> None:
        super().__init__(message)
        self.loop = loop


class PairedError(OrthoError):
    """A change to a dimension that is a pair's."""


def swapped(
    resolved: ResolvedScheme, going: Iterable[DimensionSpec | None], *coming: DimensionSpec
) -> Choices:
    gone = set(going)
    for each in (each for each in gone if each and each.pair):
        words = {"title": resolved.title(each.source, each.target), "pair": each.pair}
        raise PairedError(tr("The pair {pair} sets {title}. Change its fit instead.", **words))
    kept = (each for each in resolved.choices.given if each not in gone)
    return replace(resolved.choices, given=(*kept, *coming))


def unspecify(resolved: ResolvedScheme, source: PlaneRef, target: PlaneRef) -> Choices:
    """Take a dimension away. Nothing takes its place, unless it was one too many."""
    for lost in resolved.lost:
        if {source, target} == {lost.source, lost.target}:
            return swapped(resolved, [lost])
    measure = find(resolved, source, target)
    given = measure.given
    if measure.origin == Origin.REFERENCE:
        if given is None:
            raise OrthoError(tr("That angle only repeats what the legs say, and always shows."))
        return swapped(resolved, [given])
    gap = DimensionSpec(measure.source, measure.target, None, "gap", measure.kind == "angle")
    if found := resolved.arc_of(gap):
        graph, arc = found
        if given and any(each.given == given for loop in graph.loops() for each in loop):
            return swapped(resolved, [given])
        gap = gap._replace(displaced=given.displaced if given else graph.nodes[arc.end].keys[0])
    return swapped(resolved, [given], gap)


def find(resolved: ResolvedScheme, source: PlaneRef, target: PlaneRef) -> ResolvedDimension:
    """The dimension between two planes, or of one size."""
    source, target = ends(resolved, source, target)
    for measure in resolved.measures:
        if {measure.source, measure.target} == {source, target}:
            return measure
    places = {resolved.expect(source), resolved.expect(target)}
    for measure in resolved.measures:
        if {resolved.locate(measure.source), resolved.locate(measure.target)} == places:
            return measure
    raise OrthoError(
        tr("There is no dimension from {title}.", title=resolved.title(source, target))
    )


def separate(resolved: ResolvedScheme, key: PlaneRef) -> Choices:
    graph, node = resolved.expect(key)
    if key not in graph.index:
        raise resolved.absent(key)
    if len(graph.nodes[node].keys) == 1:
        raise OrthoError(tr("{plane} is not combined with another.", plane=resolved.name(key)))
    return replace(resolved.choices, apart=(*_without(resolved, {key}), (key,)))


def combine(resolved: ResolvedScheme, one: PlaneRef, other: PlaneRef) -> Choices:
    (graph, first), (other_graph, second) = resolved.expect(one), resolved.expect(other)
    if graph is not other_graph or graph.nodes[first].at != graph.nodes[second].at:
        names = {"one": resolved.name(one), "other": resolved.name(other)}
        raise OrthoError(tr("{one} and {other} do not lie in one plane.", **names))
    keys = tuple(dict.fromkeys((*graph.nodes[first].keys, *graph.nodes[second].keys)))
    are_apart = set(keys) <= {key for group in resolved.choices.apart for key in group}
    are_apart = are_apart or resolved.choices.by_features
    return replace(
        resolved.choices, apart=(*_without(resolved, set(keys)), *([keys] if are_apart else []))
    )


def _without(resolved: ResolvedScheme, keys: set[PlaneRef]) -> list[tuple[PlaneRef, ...]]:
    groups = (tuple(key for key in group if key not in keys) for group in resolved.choices.apart)
    return [group for group in groups if group]


def styles(resolved: ResolvedScheme, block: int) -> list[str]:
    """The ways in which a block can be dimensioned, its default first."""
    marks = resolved.part_planes.bodies[block].marks if block in resolved.part_planes.bodies else ()
    extents = [mark for mark in marks if isinstance(mark, FeatureOfSize)]
    has_section = resolved.by_features is not None and block in resolved.features().sections
    found = ["centre"] if extents or has_section else []
    found += ["radius"] if any(each.kind == "diameter" for each in extents) else []
    found += (
        ["bounds"]
        if not extents or any(each.axes or each.name == CHAMFER for each in extents)
        else []
    )
    return found + (["angle"] if any(isinstance(mark, ReferenceSlope) for mark in marks) else [])


def has_stations(resolved: ResolvedScheme, block: int) -> bool:
    marks = resolved.part_planes.bodies[block].marks if block in resolved.part_planes.bodies else ()
    return any(isinstance(mark, ReferenceProfile) for mark in marks)


def treat(
    resolved: ResolvedScheme,
    block: int,
    style: BlockStyle | None = None,
    stations: int | None = None,
) -> Choices:
    """Dimension a block another way, unless that would lose what the user said."""
    old = resolved.part_planes.treatment(block)
    if style is not None and (
        style not in get_args(BlockStyle) or style not in styles(resolved, block)
    ):
        raise OrthoError(
            tr("it can be dimensioned by {ways}.", ways=either(styles(resolved, block)))
        )
    if stations is not None and not has_stations(resolved, block):
        raise OrthoError(tr("it has no profile to put stations on."))
    if stations is not None and not (type(stations) is int and 2 <= stations <= MOST_STATIONS):
        raise OrthoError(tr("a profile takes from 2 to {most} stations.", most=MOST_STATIONS))
    new = Treatment(block, style or old.style, stations or old.stations)
    others = (each for each in resolved.choices.treatments if each.block != block)
    choices = replace(resolved.choices, treatments=(*others, new))
    after = resolved.with_choices(choices)
    changed = {key for key in choices.named() if _meaning(resolved, key) != _meaning(after, key)}
    if losing := [resolved.name(key) for key in sorted(changed) if _meaning(resolved, key)]:
        raise OrthoError(
            tr(
                "That would lose what you specified for {planes}. Take it away first.",
                planes=listed(losing),
            )
        )
    return choices


def _meaning(resolved: ResolvedScheme, key: PlaneRef) -> object:
    if key in resolved.part_planes.extents:
        return resolved.part_planes.extents[key].kind
    site = resolved.part_planes.site(key)
    is_used = resolved.locate(key) or key in resolved.part_planes.slants
    return (round(site.at, 6),) if site and is_used else None


def complete(resolved: ResolvedScheme) -> Choices:
    """Fill the gaps with defaults, and forget what has lost its plane."""
    gaps = (each for each in resolved.choices.given if each.use == "gap")
    choices = swapped(resolved, [*gaps, *resolved.lost])
    layouts = (
        layout._replace(
            datums=tuple(key for key in layout.datums if key not in resolved.lost_datums)
        )
        for layout in choices.layouts
    )
    choices = replace(choices, layouts=tuple(each for each in layouts if each.axis or each.datums))
    return geometric_tolerances.without_lost(resolved, choices)


def shift(resolved: ResolvedScheme, measure: ResolvedDimension, by: tuple[float, ...]) -> Choices:
    pair = measure.source, measure.target
    others = (each for each in resolved.choices.shifts if each[:2] != pair)
    return replace(
        resolved.choices, shifts=(*others, *([LabelShift(*pair, by)] if any(by) else []))
    )
