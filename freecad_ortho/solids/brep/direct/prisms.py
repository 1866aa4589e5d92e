"""Blocks as the direct path sees them: a box, less what lies beyond one side."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field

from ....model.planes import PLACES, Axis, Point, Point2D
from ...ownership import Patch
from ..plane_order import SNAP, PlaneOrder
from .sides import ACROSS, ON, Circle, NotDirectError, Side, Slope

Surface = tuple[int, float] | Side
"""An axis and a level along it, or a side."""


@dataclass(eq=False)
class Prism:
    number: int
    cut: bool
    low: Point
    high: Point
    side: Side | None = None
    left: bool = True
    """Whether it lies to the left of its side."""
    legs: dict[int, float] = field(default_factory=dict)
    """The levels of a wedge's butting planes, by axis."""

    def patch(self, surface: Surface) -> Patch:
        """Its face on that surface."""
        if isinstance(surface, Circle):
            return Patch(self.number, "Side", self.low, self.high, True, surface.axis)
        if isinstance(surface, Slope):
            return Patch(self.number, "Slope", self.low, self.high)
        axis, level = surface
        name = "XYZ"[axis] + ("Min" if level == self.low[axis] else "Max")
        low, high = ((*end[:axis], level, *end[axis + 1 :]) for end in (self.low, self.high))
        return Patch(self.number, name, low, high, is_disc=isinstance(self.side, Circle))

    def faces(self) -> Iterator[tuple[Surface, bool]]:
        """Each face's surface, and whether its normal would point out of the solid."""
        for axis in range(3):
            for level in (self.low[axis], self.high[axis]):
                if not self.side or axis == self.side.axis or self.legs.get(axis) == level:
                    yield (axis, level), (level == self.high[axis]) != self.cut
        if self.side:
            yield self.side, self.left != self.cut

    def within(self, surface: Surface) -> Point2D:
        """A point inside its face on that surface, in the surface's parameters."""
        centre = [(low + high) / 2 for low, high in zip(self.low, self.high, strict=True)]
        if isinstance(surface, Circle):
            return 1.0, centre[surface.axis]
        if isinstance(surface, Slope):
            return surface.parameter(flat(surface.axis, tuple(centre))), centre[surface.axis]
        for axis, level in self.legs.items():
            centre[axis] = (centre[axis] + level) / 2
        return flat(surface[0], tuple(centre))


def flat(axis: int, point: Point) -> Point2D:
    u, v = ACROSS[axis]
    return point[u], point[v]


def lifted(axis: int, point: Point2D, level: float) -> Point:
    u, v = point
    return ((level, u, v), (v, level, u), (u, v, level))[axis]


class Prisms:
    """The blocks of a plane order. Coordinates that count as the same are the same float."""

    def __init__(self, plane_order: PlaneOrder, may_graze: bool) -> None:
        if plane_order.crowded:
            raise NotDirectError
        self._layout, self._may_graze = plane_order, may_graze
        self.grazes = False
        self._levels = [list(levels) for levels in plane_order.levels]
        self._slopes: list[Slope] = []
        self.circles: dict[Circle, int] = {}
        """Each with a block that has it."""
        self._circles: dict[tuple[int, Point2D, Point2D], Circle] = {}
        self.all = [self._prism(index) for index in range(len(plane_order.pieces))]
        self.pairs = [(self.all[one], self.all[other]) for one, other in plane_order.pairs]
        if any(a.side and b.side and a.side.axis != b.side.axis for a, b in self.pairs):
            raise NotDirectError

    def note_grazing(self) -> None:
        """A side or an edge touches a face along a line, which the kernel would divide it by."""
        if not self._may_graze:
            raise NotDirectError
        self.grazes = True

    def snap(self, axis: int, value: float) -> float:
        levels = self._levels[axis]
        at = bisect_left(levels, value - SNAP)
        if at == len(levels) or levels[at] > value + SNAP:
            levels.insert(at, value)
        return levels[at]

    def snap_flat(self, axis: int, point: Point2D) -> Point2D:
        u, v = ACROSS[axis]
        return self.snap(u, point[0]), self.snap(v, point[1])

    def _prism(self, index: int) -> Prism:
        piece, ranks, levels = self._layout.pieces[index], self._layout.ranks, self._layout.levels
        low, middle, high = (
            tuple(levels[axis][ranks[index][axis][at]] for axis in range(3)) for at in (0, 1, -1)
        )
        prism = Prism(piece.number, piece.cut, low, high)
        if piece.round_axis is not None:
            axis = int(piece.round_axis)
            circle = Circle(axis, flat(axis, middle), self._layout.radius(index))
            prism.side = self._circles.setdefault((axis, flat(axis, low), flat(axis, high)), circle)
            self.circles.setdefault(prism.side, index)
        elif piece.shape.name == "wedge":
            values = dict(piece.values)
            places = [PLACES[name] for name in values["butt"]]
            prism.legs = {int(axis): (high if side else low)[axis] for axis, side in places}
            self._add_slope(prism, int(Axis[values["axis"]]))
        elif piece.shape.name != "box":
            raise NotDirectError
        return prism

    def _add_slope(self, prism: Prism, axis: int) -> None:
        (u_low, v_low), (u_high, v_high) = flat(axis, prism.low), flat(axis, prism.high)
        u, v = (prism.legs[other] for other in ACROSS[axis])
        ends = sorted([(u, v_high if v == v_low else v_low), (u_high if u == u_low else u_low, v)])
        for slope in self._slopes:
            if slope.axis == axis and all(abs(slope.leftness(end)) < ON for end in ends):
                break
        else:
            slope = Slope(axis, *ends)
            self._slopes.append(slope)
        prism.side, prism.left = slope, slope.leftness((u, v)) > 0
