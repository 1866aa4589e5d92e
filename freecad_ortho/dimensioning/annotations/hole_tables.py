"""A table of coordinates for a side that has too many holes to dimension one by one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from string import ascii_uppercase

from ...model.planes import AXES, Axis
from ...text import tr
from ..anchors import marks_on
from ..features.found import LocatedHole
from ..notation import Unit, value_text
from ..scheme import Origin, ResolvedDimension, ResolvedScheme
from ..specification import PlaneRef
from .records import Callout, HoleTable

LEAST_COORDINATES = 16
_Cell = tuple[str, ResolvedDimension | None]


def hole_tables(
    resolved: ResolvedScheme, holes: Sequence[LocatedHole], callouts: Sequence[Callout], unit: Unit
) -> Iterator[HoleTable]:
    """It takes each kind of hole that has no frame, and is dimensioned from the datums."""
    by_key, sides = {each.key: each for each in holes}, dict[Axis, list[Callout]]()
    for callout in (each for each in callouts if each.kind == "hole"):
        axis = by_key[callout.keys[0]].axis
        if axis is not None and not any(
            any(marks_on(resolved, m.source)) for m in callout.measures
        ):
            sides.setdefault(axis, []).append(callout)
    for along, some in sorted(sides.items()):
        for way in (-1, 1):
            # Plain holes that go through are listed with those that are drilled from above.
            own = [c for c in some if (_way(by_key[c.keys[0]], along) == way)]
            if table := _table(resolved, along, own, unit):
                yield table


def _way(each: LocatedHole, along: Axis) -> int:
    return round(each.direction[along]) if each.is_one_sided else -1


def _table(
    resolved: ResolvedScheme,
    along: Axis,
    callouts: Sequence[Callout],
    unit: Unit,
) -> HoleTable | None:
    first, second = axes = sorted(along.others)

    def cell(key: PlaneRef, axis: Axis) -> _Cell | None:
        graph = resolved.graphs[axis.name]
        datum = next(iter(graph.datums))
        node = next((graph.index[c] for c in resolved.centres(key) if c in graph.index), None)
        if node is None or node == datum:
            return None if node is None else (unit.size_text(0), None)
        measure = resolved.lengths.get(frozenset([(graph, datum), (graph, node)]))
        if measure is None or measure.origin == Origin.BASIC:
            return None
        words = value_text(measure, unit)
        is_below = graph.nodes[node].at < graph.nodes[datum].at
        is_even = measure.tolerance.upper == -measure.tolerance.lower
        return (("-" + words if is_even else f"-({words})") if is_below else words), measure

    rows, keys, places, said = list[list[str]](), list[PlaneRef](), set(), list[ResolvedDimension]()
    tags = (a + b for a in ("", *ascii_uppercase) for b in ascii_uppercase)
    for callout in callouts:
        cells = [found for key in callout.keys for axis in axes if (found := cell(key, axis))]
        if len(cells) < 2 * len(callout.keys):
            continue
        tag, size = next(tags), re.sub(f"^[0-9]+{unit.by} ", "", ", ".join(callout.lines))
        for at, key in enumerate(callout.keys):
            rows.append([f"{tag}{at + 1}", cells[2 * at][0], cells[2 * at + 1][0], size])
            keys.append(key)
        places |= {measure for _, measure in cells if measure}
        said += callout.measures
    if len(places) < LEAST_COORDINATES:
        return None
    graphs = [resolved.graphs.get(axis.name) for axis in AXES]
    origin = tuple(g.nodes[next(iter(g.datums))].at if g else 0.0 for g in graphs)
    header = [tr("Hole"), first.name, second.name, tr("Size")]
    measures = [*(each for each in resolved.measures if each in places), *said]
    return HoleTable(f"table {keys[0]}", origin, (first, second), header, rows, keys, measures)
