"""Changing a direction's datum or layout, and carrying the user's tolerances across."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, get_args

from ..errors import OrthoError
from ..graphs import networkx
from ..model.planes import Axis
from ..text import either, tr
from .edits import swapped
from .graph import Arc, Graph
from .scheme import Origin, ResolvedDimension, ResolvedScheme
from .specification import Choices, DimensionLayout, DimensionSpec, LayoutStyle, PlaneRef, Tolerance

_GRID = 10_000
"""Proposed deviations are whole tenths of a micrometre."""


class Relayout(NamedTuple):
    """The new choices, for each thing that can be done with the tolerances in the way."""

    dropped: list[ResolvedDimension]
    offered: list[ResolvedDimension]
    drop: Choices
    keep: Choices
    convert: Choices | None
    """None where the old limits contradict each other, or leave no tolerance."""


def relayout(
    resolved: ResolvedScheme, graph: Graph, style: LayoutStyle, datums: Sequence[PlaneRef]
) -> Relayout:
    layout = _checked(resolved, graph, style, datums)
    others = (each for each in resolved.choices.layouts if resolved.graph_of(each) is not graph)
    own = {
        each for each in resolved.choices.given if (at := resolved.arc_of(each)) and at[0] is graph
    }
    bare = swapped(resolved, (each for each in own if each.use != "reference"))
    bare = replace(bare, layouts=(*others, layout))
    plain = resolved.with_choices(bare)
    pairs = {frozenset(arc[:2]) for arc in plain.graphs[graph.name].tree if not arc.follows}
    valued = [arc for arc in graph.arcs if arc.given and arc.given.tolerance]
    basic = [arc for arc in graph.arcs if resolved.measure(graph, arc).origin == Origin.BASIC]
    going = [arc for arc in (*valued, *basic) if frozenset(_nodes(plain, arc)) not in pairs]
    valued += [arc for arc in basic if arc in going]

    def with_given(arcs: Sequence[Arc]) -> Choices:
        stated = (arc.given or DimensionSpec(arc.source, arc.target) for arc in arcs)
        given = (each._replace(displaced=None) for each in stated if not each.pair)
        return replace(bare, given=(*bare.given, *given))

    drop = with_given([arc for arc in valued if arc not in going])
    after = resolved.with_choices(drop, *(key for arc in going for key in arc[2:4]))
    convert = _converted(resolved, graph, valued, going, after) if going else drop
    offered = []
    if going and convert:
        measures = resolved.with_choices(convert).measures
        offered = [each for each in measures if each.given and each.given not in drop.given]
    dropped = [resolved.measure(graph, arc) for arc in going]
    return Relayout(dropped, offered, drop, with_given(valued), convert)


def _nodes(resolved: ResolvedScheme, arc: Arc) -> list[int]:
    """Where an arc's planes are under other choices, which may combine them otherwise."""
    return [place[1] for place in map(resolved.locate, (arc.source, arc.target)) if place]


def _checked(
    resolved: ResolvedScheme, graph: Graph, style: LayoutStyle, datums: Sequence[PlaneRef]
) -> DimensionLayout:
    if style not in get_args(LayoutStyle):
        raise OrthoError(tr("A layout is {styles}.", styles=either(get_args(LayoutStyle))))
    places = [resolved.expect(key) for key in datums]
    for key, (its_graph, _) in zip(datums, places, strict=True):
        if its_graph is not graph:
            raise OrthoError(
                tr("{plane} is not a plane of {name}.", plane=resolved.name(key), name=graph.name)
            )
    if len(set(places)) < len(places):
        raise OrthoError(tr("Two of those datums are one plane."))
    if (style == "mixed") != (len(datums) > 1):
        raise OrthoError(tr("A mixed layout takes several datums, and the others take one."))
    if graph.name in Axis.__members__:
        return DimensionLayout(graph.name, style, tuple(datums))
    return DimensionLayout("", style, tuple(datums) or graph.nodes[0].keys[:1])


def _converted(
    resolved: ResolvedScheme,
    old: Graph,
    valued: Sequence[Arc],
    going: Sequence[Arc],
    after: ResolvedScheme,
) -> Choices | None:
    """New tolerances whose worst case keeps each old dimension within its limits.

    The planes are shifted so that each old dimension has its mean again. The widths then grow
    together until an old limit, or a dimension's own tolerance, stops them.
    """
    new = after.graphs[old.name]
    if old.surplus:
        return None
    limits = {arc: resolved.measure(old, arc).tolerance for arc in valued}
    paths = {arc: [step for step, _ in new.path(*_nodes(after, arc))] for arc in going}
    if any(step.follows for path in paths.values() for step in path):
        return None
    present = {step: after.measure(new, step).tolerance for path in paths.values() for step in path}
    budgets = [(path, _half(limits[arc])) for arc, path in paths.items()]
    widths = _filled([*budgets, *(([step], _half(own)) for step, own in present.items())])
    shifts = _shifts(old, after, limits)
    changed = {}
    for step, half in widths.items():
        middle = new.sign(step) * (shifts.get(step.end, 0.0) - shifts.get(step.start, 0.0))
        upper, lower = inwards(middle, half)
        if upper < lower:
            return None
        if (upper, lower) != present[step][:2] or not step.given:
            if step.given and step.given.pair:
                return None
            fixed = bool(step.given) and present[step].fixed
            changed[step] = DimensionSpec(
                step.source, step.target, Tolerance(upper, lower, fixed=fixed)
            )
    return swapped(after, (step.given for step in changed), *changed.values())


def _half(tolerance: Tolerance) -> float:
    return (tolerance.upper - tolerance.lower) / 2


def inwards(middle: float, half: float) -> tuple[float, float]:
    """The upper and lower deviation, rounded towards each other."""
    upper = math.floor(round((middle + half) * _GRID, 6))
    return upper / _GRID, math.ceil(round((middle - half) * _GRID, 6)) / _GRID


def _filled(budgets: Sequence[tuple[list[Arc], float]]) -> dict[Arc, float]:
    """The fairest widths with which each list of arcs stays within its total."""
    widths: dict[Arc, float] = {}
    while open_ := [
        ((total - sum(widths.get(arc, 0.0) for arc in arcs)) / len(free), free)
        for arcs, total in budgets
        if (free := [arc for arc in arcs if arc not in widths])
    ]:
        width, arcs = min(open_, key=lambda entry: entry[0])
        widths.update(dict.fromkeys(arcs, width))
    return widths


def _shifts(graph: Graph, after: ResolvedScheme, limits: dict[Arc, Tolerance]) -> dict[int, float]:
    nx, datum = networkx(), next(iter(after.graphs[graph.name].datums))
    steps = nx.DiGraph()
    for arc, (upper, lower, *_) in limits.items():
        middle = graph.sign(arc) * (upper + lower) / 2
        start, end = _nodes(after, arc)
        steps.add_weighted_edges_from([(start, end, middle), (end, start, -middle)])
    shifts: dict[int, float] = {}
    for root in sorted(steps, key=lambda node: abs(node - datum)):
        if root not in shifts:
            shifts[root] = 0.0
            for start, end in nx.bfs_edges(steps, root):
                shifts[end] = shifts[start] + steps.edges[start, end]["weight"]
    return shifts
