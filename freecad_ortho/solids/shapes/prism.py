"""What the shapes that run along an axis share."""

from __future__ import annotations

from collections.abc import Sequence

import Part
from FreeCAD import Vector

from ...model.planes import Axis
from .definition import Size


class PrismFrame:
    """A box seen along one axis: u runs along the next axis and v along the one after."""

    def __init__(self, size: Size, axis: str) -> None:
        self._axis = Axis[axis]
        self.width, self.height = (size[other] for other in self._axis.others)
        self.depth = size[self._axis]

    def at(self, u: float, v: float, w: float = 0.0) -> Vector:
        """The point at these fractions of the width, height and depth."""
        cycled = (w * self.depth, u * self.width, v * self.height)
        return Vector(*(cycled[(index - self._axis) % 3] for index in range(3)))

    def extrude(self, profile: Sequence[Part.Shape]) -> Part.Shape:
        return Part.Face(Part.Wire(list(profile))).extrude(self.at(0, 0, 1))
