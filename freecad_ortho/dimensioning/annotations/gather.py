"""Hands each dimension of a scheme to the one annotation that says it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, pairwise

from ...model.planes import Axis, Place, Side
from ...text import tr, tr_noop
from ..features.arrangement import PitchCircle
from ..features.found import HEXAGON, NEAR
from ..graph import Graph
from ..notation import DIAMETER, Unit, angle_text, value_text
from ..scheme import ANGLE, LINEAR, Origin, ResolvedDimension, ResolvedScheme
from ..specification import PlaneRef
from .hole_callouts import hole_callouts
from .hole_tables import hole_tables
from .records import Annotations, BoltCircle, Distance
from .size_callouts import prism_name, size_callouts

_LEAST_ORDINATES = 7


def annotations_of(resolved: ResolvedScheme, unit: Unit) -> Annotations:
    planes, features = resolved.part_planes, resolved.by_features
    holes = [each for each in resolved.features().holes if each.key in planes.extents]
    callouts = list(hole_callouts(resolved, holes, unit))
    tables = list(hole_tables(resolved, holes, callouts, unit)) if features else []
    found = (
        _bolt_circle(resolved, each, unit)
        for each in (features.arrangement.circles if features else ())
    )
    circles = [each for each in found if each]
    said = {measure for each in callouts for measure in each.measures}
    said |= {measure for each in circles for measure in each.measures}
    callouts += size_callouts(resolved, unit, said)
    tabled = {key for table in tables for key in table.keys}
    centres = {centre for key in tabled for centre in resolved.centres(key)}
    said |= {measure for each in callouts for measure in each.measures}
    said |= {m for table in tables for m in table.measures if _leads_only_to(resolved, m, centres)}
    callouts = [each for each in callouts if each.keys[0] not in tabled]
    left = [each for each in resolved.measures if each not in said and each.kind in (LINEAR, ANGLE)]
    distances = [
        each
        for axis in Axis
        if (graph := resolved.graphs.get(axis.name))
        for each in _distances(resolved, graph, [m for m in left if m.direction == axis.name], unit)
    ]
    distances += _across_flats(resolved, unit)
    slanted = _slanted(resolved, left)
    middles = [planes.sites[key] for key in resolved.derived.middles]
    lines = list(dict.fromkeys((Axis[site.direction], site.at) for site in middles))
    notes = [
        tr(
            "Dimensions across a centre line are centred on it, "
            "within half their general tolerance."
        )
    ]
    quotes = []
    notes *= any(each.is_centred for each in distances)
    for words, height, is_cut in resolved.features().inscriptions:
        note = (
            tr_noop('Engraved, with capitals {height} high: "{words}"')
            if is_cut
            else tr_noop('Raised, with capitals {height} high: "{words}"')
        )
        quotes.append(tr(note, height=unit.size_text(height), words=" / ".join(words.splitlines())))
    return Annotations(distances, slanted, callouts, holes, circles, tables, lines, notes, quotes)


def _slanted(
    resolved: ResolvedScheme, measures: Sequence[ResolvedDimension]
) -> list[ResolvedDimension]:
    """By features, an angle that only repeats what the legs say is given once for each size."""
    found: dict[object, ResolvedDimension] = {}
    for each in (each for each in measures if each.direction not in Axis.__members__):
        is_read_off = resolved.by_features and each.origin == Origin.REFERENCE and not each.given
        found.setdefault(round(each.value, 2) if is_read_off else each, each)
    return list(found.values())


def _leads_only_to(
    resolved: ResolvedScheme, measure: ResolvedDimension, keys: Collection[PlaneRef]
) -> bool:
    """A boss that is in line with a table's hole keeps the dimension that they share."""
    places = filter(None, map(resolved.locate, (measure.source, measure.target)))
    return any(all(key in keys for key in graph.nodes[node].keys) for graph, node in places)


def _distances(
    resolved: ResolvedScheme, graph: Graph, measures: Sequence[ResolvedDimension], unit: Unit
) -> Iterator[Distance]:
    features, datum = resolved.by_features, next(iter(graph.datums))
    centred = features.centred(graph) if features else set()

    def nodes(measure: ResolvedDimension) -> tuple[int, int]:
        return resolved.expect(measure.source)[1], resolved.expect(measure.target)[1]

    def distance(some: Sequence[ResolvedDimension], over: Sequence[int], words: str) -> Distance:
        first, is_basic = some[0], some[0].origin == Origin.BASIC
        start, *between, end = (graph.nodes[at].keys for at in over)
        return Distance(
            f"{first.source} {first.target}",
            Axis[graph.name],
            (start, end),
            words[1:-1] if is_basic else words,
            some,
            is_basic,
            is_centred=frozenset((over[0], over[-1])) in centred,
            between=between,
        )

    steps = {
        frozenset(nodes(m)): m for m in measures if m.origin not in (Origin.REFERENCE, Origin.BASIC)
    }
    in_rows: set[ResolvedDimension] = set()
    for row in features.rows.get(graph, ()) if features else ():
        for kind, run in groupby(
            pairwise(row), lambda s: (m := steps.get(frozenset(s))) and m[5:7]
        ):
            some = (
                [steps[frozenset(step)] for step in pairs] if kind and (pairs := list(run)) else []
            )
            if len(some) > 1 and not in_rows.intersection(some):
                whole = unit.size_text(sum(each.value for each in some))
                words = f"{unit.counted(value_text(some[0], unit), len(some))} (={whole})"
                in_rows.update(some)
                yield distance(some, [pairs[0][0], *(end for _, end in pairs)], words)
    left = [each for each in measures if each not in in_rows]
    from_datum = [m for m in left if nodes(m)[0] == datum and m.origin != Origin.REFERENCE]
    is_laid_out = any(resolved.graph_of(each) is graph for each in resolved.choices.layouts)
    is_crowded = features and not is_laid_out and len(from_datum) >= _LEAST_ORDINATES
    ordinates = set(from_datum) if graph.style == "ordinate" or is_crowded else set()
    for measure in left:
        found = distance([measure], nodes(measure), value_text(measure, unit))
        yield found._replace(is_ordinate=measure in ordinates)


def _across_flats(resolved: ResolvedScheme, unit: Unit) -> Iterator[Distance]:
    """For information, where a hexagon is dimensioned by its planes."""
    planes, counts = resolved.part_planes, Counter[object]()
    firsts: dict[object, Distance] = {}
    for block, section in resolved.features().sections.items():
        for axis in section.along.others if section.kind == HEXAGON else ():
            low, high = (PlaneRef(block, str(Place(axis, side))) for side in (Side.MIN, Side.MAX))
            if all(key in planes.sites and planes.sites[key].is_face for key in (low, high)):
                words = f"{prism_name(section)} {unit.size_text(section.width)} AF"
                counts[kind := (words, section.along, planes.bodies[block].cut)] += 1
                firsts.setdefault(kind, Distance(f"flats {low}", axis, ([low], [high]), words, []))
                break
    for alike, each in firsts.items():
        yield each._replace(text=f"({unit.counted(each.text, counts[alike])})")


def _bolt_circle(resolved: ResolvedScheme, found: PitchCircle, unit: Unit) -> BoltCircle | None:
    """Under a position frame it is basic, if the frame measures from its centre."""
    circle, planes = found.circle, resolved.part_planes
    along, keys = circle.members[0].along, [key for each in circle.members for key in each.keys]
    centre = list(circle.members[0].point)
    centre[along.others[0]], centre[along.others[1]] = circle.centre
    angles = [
        angle_text(circle.pitch, unit),
        angle_text(min(circle.start % 90, -circle.start % 90), unit),
    ]
    if found.size:
        measures = [each for each in resolved.measures if each.source == found.size]
        size = value_text(measures[0], unit) if measures else ""
    else:
        nodes = set(map(resolved.locate, keys)) - set(map(resolved.locate, found.centre.values()))
        measures = [each for ends, each in resolved.lengths.items() if nodes & ends]
        sites = (filter(None, map(planes.site, each[2:4])) for each in measures)
        is_central = all(
            any(abs(s.at - centre[Axis[s.direction]]) < NEAR for s in ends) for ends in sites
        )
        is_own = all(_leads_only_to(resolved, each, keys) for each in measures)
        if not (is_central and is_own and all(each.origin == Origin.BASIC for each in measures)):
            return None
        size, angles = (
            f"[{DIAMETER}{unit.size_text(2 * circle.radius)}]",
            [f"[{a}]" for a in angles],
        )
    steps = len(circle.members) - (not circle.is_whole)
    lines = [f"{size} {'B.C.' if unit.least else 'PCD'}".strip(), unit.counted(angles[0], steps)]
    points, start = [each.point for each in circle.members], angles[1] * bool(circle.start % 90)
    is_on_line = any((circle.start + at * circle.pitch) % 90 == 0 for at in range(len(points)))
    name = f"circle {min(keys)}"
    where = (*centre,), along, 2 * circle.radius, points, keys
    return BoltCircle(name, *where, lines, measures, "" if is_on_line else start)
