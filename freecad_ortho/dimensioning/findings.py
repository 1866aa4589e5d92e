"""What is wrong with a scheme: loops, loose planes, and choices that the model has outgrown."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import OrthoError
from ..text import listed, tr
from . import geometric_tolerances
from .graph import Graph
from .references import ANY_OTHER
from .scheme import ANGLE, SIZE, Origin, ResolvedDimension, ResolvedScheme
from .specification import PlaneRef
from .toleranced_features import is_on_solid

OVER, UNDER, FULL = "over_dimensioned", "under_dimensioned", "fully_dimensioned"
LOST, UNDIMENSIONED = "lost_plane", "undimensioned_feature"
_MOST_NAMED = 8


class Fault(NamedTuple):
    kind: str
    direction: str
    message: str
    keys: Sequence[PlaneRef]
    measures: Sequence[ResolvedDimension] = ()


def faults(resolved: ResolvedScheme) -> list[Fault]:
    found = [fault for graph in resolved.all_graphs for fault in _of_graph(resolved, graph)]
    for key, given in resolved.sizes.items():
        if given.use == "gap":
            message = tr("Nothing dimensions {planes}.", planes=resolved.name(key))
            found.append(Fault(UNDER, SIZE, message, [key]))
    return [*found, *_lost(resolved), *_outgrown(resolved), *_free_forms(resolved)]


def _free_forms(resolved: ResolvedScheme) -> Iterator[Fault]:
    """A profile frame hands a face over to the model, which goes with the drawing."""
    profiled = {f.plane for f in resolved.choices.frames if f.kind.endswith("_profile")}
    left = [key for key in resolved.part_planes.free_forms if key not in profiled]
    for block in dict.fromkeys(key.block for key in left):
        keys = [key for key in left if key.block == block and key.name != ANY_OTHER]
        message = tr(
            "No dimension describes the faces {faces} of {label}. "
            "Send the STEP file with the drawing.",
            faces=listed((key.name for key in keys), _MOST_NAMED),
            label=resolved.part_planes.bodies[block].label,
        )
        if not keys:
            message = tr(
                "{label} has too many faces to dimension. Send the STEP file with the drawing.",
                label=resolved.part_planes.bodies[block].label,
            )
        yield Fault(UNDIMENSIONED, "", message, keys)


def _of_graph(resolved: ResolvedScheme, graph: Graph) -> Iterator[Fault]:
    is_linear = graph.name in resolved.graphs
    direction = graph.name if is_linear else ANGLE
    for loop in graph.loops():
        titles = [resolved.title(arc.source, arc.target) for arc in loop]
        message = tr(
            "These dimensions form a loop: {loop}. Take one away, or separate their planes.",
            loop=listed(titles),
        )
        keys = [key for arc in loop for key in (arc.source, arc.target)]
        if is_linear:
            keys = [key for arc in loop for end in arc[:2] for key in graph.nodes[end].keys]
        measures = [resolved.measure(graph, arc) for arc in loop]
        yield Fault(OVER, direction, message, list(dict.fromkeys(keys)), measures)
    for nodes in graph.loose():
        keys = [key for node in nodes for key in graph.nodes[node].keys]
        names = listed(map(resolved.name, keys), _MOST_NAMED)
        if is_linear:
            datum = resolved.name(next(iter(graph.datums.values())))
            message = tr("Nothing ties {planes} to {datum}.", planes=names, datum=datum)
        else:
            message = tr("Nothing gives the angle of {planes}.", planes=names)
        yield Fault(UNDER, direction, message, keys)


def _lost(resolved: ResolvedScheme) -> Iterator[Fault]:
    for given in resolved.lost:
        if given.use == "gap":
            continue
        title, ends = resolved.title(given.source, given.target), (given.source, given.target)
        gone = [resolved.name(key) for key in dict.fromkeys(ends) if not resolved.locate(key)]
        if gone:
            message = tr(
                "The dimension {title} has lost {planes}.", title=title, planes=listed(gone)
            )
        else:
            message = tr(
                "The planes of {title} have turned, and it no longer applies.", title=title
            )
        yield Fault(LOST, "", message, ends)
    for key in resolved.lost_datums:
        yield Fault(LOST, "", tr("The datum {plane} is gone.", plane=resolved.name(key)), [key])
    for letter, key in resolved.choices.letters:
        if not geometric_tolerances.is_there(resolved, key):
            message = tr(
                "Datum {letter} has lost {plane}.", letter=letter, plane=resolved.name(key)
            )
            yield Fault(LOST, "", message, [key])
    for key, _ in resolved.choices.surface_finishes:
        if not is_on_solid(resolved, key):
            message = tr("A surface finish has lost {plane}.", plane=resolved.name(key))
            yield Fault(LOST, "", message, [key])


def _outgrown(resolved: ResolvedScheme) -> Iterator[Fault]:
    for given in resolved.stated:
        if given.tolerance is None or given in resolved.lost:
            continue
        measure, fit = resolved.measure_of(given), given.tolerance.fit
        words = {"title": resolved.title(given.source, given.target), "size": f"{measure.value:g}"}
        if measure.origin == Origin.UNDEFINED:
            message = tr(
                "{title} is now {size} mm, where ISO 286 does not define {fit}.", fit=fit, **words
            )
            yield Fault("undefined_fit", measure.direction, message, given[:2], [measure])
        elif given.tolerance.goes_below_zero(measure.value):
            message = tr("{title} is now {size}, and its lower limit is below zero.", **words)
            yield Fault("senseless_tolerance", measure.direction, message, given[:2], [measure])
    for frame in resolved.choices.frames:
        try:
            geometric_tolerances.check(resolved, resolved.choices, frame)
            geometric_tolerances.check_basic(resolved, frame)
        except OrthoError as error:
            kind = "senseless_frame" if is_on_solid(resolved, frame.plane) else LOST
            yield Fault(
                kind, "", f"{geometric_tolerances.title(resolved, frame)}: {error}", [frame.plane]
            )


def face_states(resolved: ResolvedScheme) -> dict[PlaneRef, str]:
    """The faces that are not fully dimensioned, each by its block and name."""
    states = {}
    for fault in sorted(faults(resolved), key=lambda fault: fault.kind == OVER):
        for key in fault.keys if fault.kind in (OVER, UNDER) else ():
            site, extent = (
                resolved.part_planes.sites.get(key),
                resolved.part_planes.extents.get(key),
            )
            mark = extent or (site and site.level)
            names = [*(mark.faces if mark else [key.name])]
            names += [
                slope.name
                for slope, slant in resolved.part_planes.slants.items()
                if site in (*slant.toe, *slant.heel)
            ]
            states.update({PlaneRef(key.block, name): fault.kind for name in names})
    return states
