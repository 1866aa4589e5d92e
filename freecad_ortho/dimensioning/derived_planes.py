"""Planes that follow from others, and that a dimension can still start from.

A mid-plane lies half way between two sides, and a tangent half a diameter from an axis.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from ..model.planes import PLACES, Place, Side
from .graph import Arc, Follows, Graph
from .part_planes import PartPlanes
from .references import CENTRE, POINT, ReferencePlane
from .specification import PlaneRef


def sides_of(planes: PartPlanes, middle: PlaneRef) -> list[PlaneRef]:
    """The two faces that a block's mid-plane lies between, if the solid has both."""
    axis, side = PLACES.get(middle.name, (None, None))
    body = planes.bodies.get(middle.block)
    if axis is None or side is not Side.MID or body is None:
        return []
    names = [str(Place(axis, end)) for end in (Side.MIN, Side.MAX)]
    return [PlaneRef(middle.block, n) for n in names] if set(names) <= set(body.faces) else []


def lacks_middle(planes: PartPlanes, key: PlaneRef) -> bool:
    sides = sides_of(planes, key)
    return bool(sides) and key not in planes.sites and all(each in planes.sites for each in sides)


def spare_middles(planes: PartPlanes, axes: Collection[str] = "XYZ") -> list[PlaneRef]:
    """The mid-planes that a choice may name, and none has yet."""
    keys = (PlaneRef(block, f"{axis}Mid") for block in planes.bodies for axis in axes)
    return [key for key in keys if lacks_middle(planes, key)]


class DerivedPlanes:
    def __init__(self, planes: PartPlanes, named: Iterable[PlaneRef]) -> None:
        self._planes = planes
        self.middles: list[PlaneRef] = []
        self._ties: dict[PlaneRef, tuple[PlaneRef, Follows]] = {}
        for key in named:
            self.add_middle(key)

    def add_middle(self, key: PlaneRef) -> None:
        if lacks_middle(self._planes, key):
            axis, (low, high) = PLACES[key.name].axis, sides_of(self._planes, key)
            half, faces = self._planes.bodies[key.block].box[axis].length / 2, (low.name, high.name)
            self._planes.add(key.block, ReferencePlane(key.name, axis, half, faces, CENTRE))
            self.middles.append(key)
            self._ties[key] = low, Follows(((low, -0.5), (high, 0.5)))

    def add_tangent(self, size: PlaneRef, place: Place) -> PlaneRef:
        """On one side of a round block."""
        key, extent = PlaneRef(size.block, str(place)), self._planes.extents[size]
        if key not in self._planes.sites:
            axis, point = place.axis, list(extent.centre)
            point[axis] = place.side * self._planes.bodies[key.block].box[axis].length
            seen = extent.faces, POINT, tuple(point), extent.along
            self._planes.add(key.block, ReferencePlane(key.name, axis, point[axis], *seen))
            share = place.side.sign * (1.0 if extent.kind == "radius" else 0.5)
            centre = PlaneRef(key.block, str(Place(axis, Side.MID)))
            self._ties[key] = centre, Follows(((size, share),))
        return key

    def ties(self, graph: Graph) -> Iterator[Arc]:
        """The arcs that say so. No dimension takes their place."""
        for key, (source, follows) in self._ties.items():
            if key in graph.index and source in graph.index:
                yield Arc(graph.index[source], graph.index[key], source, key, None, follows)

    def is_tie(self, arc: Arc) -> bool:
        return arc.follows is not None and arc.target in self._ties

    def widths(self, graph: Graph) -> Iterator[Arc]:
        """Between the two sides of each mid-plane."""
        for low, high in (sides_of(self._planes, key) for key in self.middles):
            if low in graph.index:
                yield Arc(graph.index[low], graph.index[high], low, high)
