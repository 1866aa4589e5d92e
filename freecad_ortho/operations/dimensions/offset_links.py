"""Finds the offset links that take up the change when a value is typed into a dimension."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ...dimensioning.graph import Graph
from ...dimensioning.scheme import ResolvedScheme
from ...dimensioning.specification import PlaneRef
from ...document.host import expressions, value_of
from ...document.protocols import ComponentObject
from ...document.roles import Role
from ...model.links import OFFSET
from ...model.planes import PLACES, tidy

Pending = dict[tuple[str, str], Any]


class _Offset(NamedTuple):
    link: Any
    base: int | None
    own: int | None
    """The nodes of its planes."""


def _offsets(part: ComponentObject, resolved: ResolvedScheme, graph: Graph) -> Iterator[_Offset]:
    own = {block.Name for block in part.Blocks}
    for link in part.Links:
        is_offset = link.OrthoType == Role.LINK and link.Kind == OFFSET and link.Base.Name in own
        is_free = is_offset and "Distance" not in expressions(link)
        if is_free and PLACES[link.BasePlane].axis.name == graph.name:
            ends = (link.Base, link.BasePlane), (link.Block, link.OwnPlane)
            places = (resolved.locate(PlaneRef(block.Number, plane)) for block, plane in ends)
            yield _Offset(link, *(place and place[1] for place in places))


def between(
    part: ComponentObject,
    resolved: ResolvedScheme,
    graph: Graph,
    ends: tuple[int, int],
    distance: float,
) -> Pending:
    """Those that join two nodes get this distance from the first to the second."""
    return {
        (link.Name, "Distance"): distance if base == ends[0] else -distance
        for link, base, own in _offsets(part, resolved, graph)
        if {base, own} == set(ends)
    }


def placing(
    part: ComponentObject, resolved: ResolvedScheme, graph: Graph, moves: Mapping[int | None, float]
) -> Pending:
    """Those that place a node let it move that far, wherever they are measured from."""
    return {
        (link.Name, "Distance"): tidy(value_of(link, "Distance") + moves[own] - moves.get(base, 0))
        for link, base, own in _offsets(part, resolved, graph)
        if own in moves
    }
