"""What is wrong with a scheme: loops, loose planes, and choices that the model has outgrown."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import OrthoError
from ..text import listed, tr
from . import geometric_tolerances
from .graph import Graph
from .scheme import ANGLE, SIZE, Measure, Plan
from .specification import Key

OVER, UNDER, FULL = "over_dimensioned", "under_dimensioned", "fully_dimensioned"
LOST = "lost_plane"
_MOST_NAMED = 8


class Fault(NamedTuple):
    kind: str
    direction: str
    message: str
    keys: Sequence[Key]
    measures: Sequence[Measure] = ()


def faults(plan: Plan) -> list[Fault]:
    found = [fault for graph in plan.all_graphs for fault in _of_graph(plan, graph)]
    for key, given in plan.sizes.items():
        if given.use == "gap":
            message = tr("Nothing dimensions {planes}.", planes=plan.name(key))
            found.append(Fault(UNDER, SIZE, message, [key]))
    return [*found, *_lost(plan), *_outgrown(plan)]


def _of_graph(plan: Plan, graph: Graph) -> Iterator[Fault]:
    is_linear = graph.name in plan.graphs
    direction = graph.name if is_linear else ANGLE
    for loop in graph.loops():
        titles = [plan.title(arc.source, arc.target) for arc in loop]
        message = tr(
            "These dimensions form a loop: {loop}. Take one away, or separate their planes.",
            loop=listed(titles),
        )
        keys = [key for arc in loop for key in (arc.source, arc.target)]
        if is_linear:
            keys = [key for arc in loop for end in arc[:2] for key in graph.nodes[end].keys]
        measures = [plan.measure(graph, arc) for arc in loop]
        yield Fault(OVER, direction, message, list(dict.fromkeys(keys)), measures)
    for nodes in graph.loose():
        keys = [key for node in nodes for key in graph.nodes[node].keys]
        names = listed(map(plan.name, keys), _MOST_NAMED)
        if is_linear:
            datum = plan.name(next(iter(graph.datums.values())))
            message = tr("Nothing ties {planes} to {datum}.", planes=names, datum=datum)
        else:
            message = tr("Nothing gives the angle of {planes}.", planes=names)
        yield Fault(UNDER, direction, message, keys)


def _lost(plan: Plan) -> Iterator[Fault]:
    for given in plan.lost:
        if given.use == "gap":
            continue
        title, ends = plan.title(given.source, given.target), (given.source, given.target)
        gone = [plan.name(key) for key in dict.fromkeys(ends) if not plan.locate(key)]
        if gone:
            message = tr(
                "The dimension {title} has lost {planes}.", title=title, planes=listed(gone)
            )
        else:
            message = tr(
                "The planes of {title} have turned, and it no longer applies.", title=title
            )
        yield Fault(LOST, "", message, ends)
    for key in plan.lost_datums:
        yield Fault(LOST, "", tr("The datum {plane} is gone.", plane=plan.name(key)), [key])
    for letter, key in plan.choices.letters:
        if not geometric_tolerances.is_there(plan, key):
            message = tr("Datum {letter} has lost {plane}.", letter=letter, plane=plan.name(key))
            yield Fault(LOST, "", message, [key])


def _outgrown(plan: Plan) -> Iterator[Fault]:
    for given in plan.stated:
        if given.tolerance is None or given in plan.lost:
            continue
        measure, fit = plan.measure_of(given), given.tolerance.fit
        words = {"title": plan.title(given.source, given.target), "size": f"{measure.value:g}"}
        if measure.origin == "undefined":
            message = tr(
                "{title} is now {size} mm, where ISO 286 does not define {fit}.", fit=fit, **words
            )
            yield Fault("undefined_fit", measure.direction, message, given[:2], [measure])
        elif given.tolerance.goes_below_zero(measure.value):
            message = tr("{title} is now {size}, and its lower limit is below zero.", **words)
            yield Fault("senseless_tolerance", measure.direction, message, given[:2], [measure])
    for frame in plan.choices.frames:
        try:
            geometric_tolerances.check(plan, plan.choices, frame)
        except OrthoError as error:
            kind = "senseless_frame" if geometric_tolerances.is_there(plan, frame.plane) else LOST
            yield Fault(
                kind, "", f"{geometric_tolerances.title(plan, frame)}: {error}", [frame.plane]
            )


def face_states(plan: Plan) -> dict[Key, str]:
    """The faces that are not fully dimensioned, each by its block and name."""
    states = {}
    for fault in sorted(faults(plan), key=lambda fault: fault.kind == OVER):
        for key in fault.keys if fault.kind in (OVER, UNDER) else ():
            site, extent = plan.survey.sites.get(key), plan.survey.extents.get(key)
            mark = extent or (site and site.level)
            names = [*(mark.faces if mark else [key.name])]
            names += [
                slope.name
                for slope, slant in plan.survey.slants.items()
                if site in (*slant.toe, *slant.heel)
            ]
            states.update({Key(key.block, name): fault.kind for name in names})
    return states
