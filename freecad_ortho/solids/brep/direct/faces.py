"""From blocks to the faces of their solid, each with its owners."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..boundary import connected
from .edges import Segment, find_edges
from .loops import HalfEdge, Loop, nested, seams, trace_loops
from .prisms import Prism, Prisms, Surface
from .sides import Circle, NotDirectError

_Sheet = tuple[Surface, bool]
"""A surface, and whether its normal points out of the solid."""


class TracedFace(NamedTuple):
    """A face."""

    surface: Surface
    outward: bool
    loops: list[Loop]
    owners: set[Prism]


class TracedShells(NamedTuple):
    regions: list[TracedFace]
    shells: list[list[int]]
    non_manifold: bool


def find_faces(prisms: Prisms) -> TracedShells:
    edges, non_manifold = find_edges(prisms)
    edges = _with_seams(edges)
    sheets = {
        sheet: [_region(sheet, loops) for loops in nested(sheet[0], trace_loops(sheet[0], halves))]
        for sheet, halves in _by_sheet(edges).items()
    }
    _add_inner_owners(prisms, sheets)
    regions = [region for some in sheets.values() for region in some]
    if not all(region.owners for region in regions):
        raise NotDirectError
    homes = {
        (step.half.edge, id(step.half.wing)): index
        for index, region in enumerate(regions)
        for loop in region.loops
        for step in loop.steps
    }
    joints = (
        (homes[edge, id(one)], homes[edge, id(other)])
        for edge in edges
        for one, other in zip(edge.wings[::2], edge.wings[1::2], strict=True)
    )
    return TracedShells(regions, connected(range(len(regions)), joints), non_manifold)


def _by_sheet(edges: Iterable[Segment]) -> dict[_Sheet, list[HalfEdge]]:
    sheets: dict[_Sheet, list[HalfEdge]] = {}
    for edge in edges:
        for wing in edge.wings:
            sheets.setdefault((wing.surface, wing.outward), []).append(HalfEdge(edge, wing))
    return sheets


def _with_seams(edges: list[Segment]) -> list[Segment]:
    added = [
        seam
        for (surface, outward), halves in _by_sheet(edges).items()
        if isinstance(surface, Circle)
        for seam in seams(surface, outward, trace_loops(surface, halves))
    ]
    ends = {stop.point for seam in added for stop in (seam.start, seam.end)}
    return [part for edge in edges for part in edge.split(ends)] + added


def _region(sheet: _Sheet, loops: list[Loop]) -> TracedFace:
    owners = {own[0] for loop in loops for step in loop.steps for own in step.half.wing.owners}
    return TracedFace(*sheet, loops, owners)


def _add_inner_owners(prisms: Prisms, sheets: dict[_Sheet, list[TracedFace]]) -> None:
    """A block's face that reaches no edge lies wholly inside one face, or outside all."""
    met = {
        sheet: {owner for region in regions for owner in region.owners}
        for sheet, regions in sheets.items()
    }
    for prism in prisms.all:
        for surface, outward in prism.faces():
            if (surface, outward) in sheets and prism not in met[surface, outward]:
                point = prism.within(surface)
                for region in sheets[surface, outward]:
                    outer, *holes = region.loops
                    if outer.holds(surface, point) and not any(
                        hole.holds(surface, point) for hole in holes
                    ):
                        region.owners.add(prism)
