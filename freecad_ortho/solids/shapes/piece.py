"""One block as a solid with named faces."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import Part
from FreeCAD import Matrix

from ...errors import OrthoError, about
from ...model.holes import Hole
from ...model.planes import FACES, TOLERANCE, Axis, Box
from ...text import tr
from .definition import ShapeType, Size
from .round_cylinder import round_solid

NEAR = 1e-6
"""Millimetres within which the kernel's results count as the same."""


@dataclass(frozen=True)
class Piece:
    """All that a block contributes to the solid."""

    number: int
    """Names the block's faces. A component never gives a number out twice."""
    box: Box
    cut: bool
    shape: ShapeType
    values: tuple[tuple[str, Any], ...] = ()
    label: str = field(default="", compare=False)
    linked_box: Box | None = field(default=None, compare=False)
    """The block's box, where the solid leaves it. `box` then holds the solid."""

    @property
    def size(self) -> Size:
        return tuple(span.length for span in self.box)

    @property
    def own_size(self) -> Size:
        """That of the block's box, however it is turned."""
        return tuple(span.length for span in self.linked_box or self.box)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.number, self.box, self.cut, self.shape.name, self.values))

    @cached_property
    def low(self) -> tuple[float, ...]:
        return tuple(span.min for span in self.box)

    @cached_property
    def high(self) -> tuple[float, ...]:
        return tuple(span.max for span in self.box)

    @cached_property
    def round_axis(self) -> Axis | None:
        """The axis of a round cylinder."""
        if not self.shape.is_round or self.shape.overhangs(dict(self.values)):
            return None
        axis = Axis[dict(self.values)["axis"]]
        width, height = (self.box[other].length for other in axis.others)
        return axis if abs(width - height) <= TOLERANCE else None

    @property
    def hole(self) -> Hole | None:
        """What its shape is as a hole, before it is turned."""
        return self.shape.hole and self.shape.hole(self.size, dict(self.values))

    def solid(self) -> Part.Shape:
        if self.round_axis is not None:
            return round_solid(self.low, self.size, self.round_axis)
        with about(self.label):
            solid = at_origin(self.shape, self.size, self.values)[0].copy()
        shift = Matrix()
        shift.move(*(span.min for span in self.box))
        solid.transformShape(shift, True)
        return solid

    def face_names(self) -> tuple[str, ...]:
        """A name for each face of `solid`: the plane of the box that it lies on, or the shape's."""
        return at_origin(self.shape, self.size, self.values)[1]


@lru_cache(maxsize=512)
def at_origin(
    shape: ShapeType, size: Size, values: tuple[tuple[str, Any], ...]
) -> tuple[Part.Shape, tuple[str, ...]]:
    try:
        solid = shape.build(size, **dict(values))
    except OrthoError:
        raise
    except Exception as error:
        raise OrthoError(
            tr("the shape {name} could not be built: {error}", name=shape.name, error=error)
        ) from error
    if not shape.trusted:
        solid = _checked(solid, shape, size)
    names = [_plane_name(face, size) for face in solid.Faces]
    if shape.name_faces is not None:
        names = shape.name_faces(solid, size, dict(values), names)
    others = iter(range(1, len(names) + 1))
    return solid, tuple(name or shape.surface or f"Side{next(others)}" for name in names)


def _checked(solid: Any, shape: ShapeType, size: Size) -> Part.Shape:
    is_solid = isinstance(solid, Part.Shape) and not solid.isNull() and len(solid.Solids) == 1
    if not (is_solid and solid.isValid() and solid.Volume > 0):
        raise OrthoError(tr("the shape {name} did not give one valid solid.", name=shape.name))
    bounds = solid.optimalBoundingBox(False)  # A second argument fails on 0.20.2.
    reach = (bounds.XMax - size[0], bounds.YMax - size[1], bounds.ZMax - size[2])
    if max(*reach, -bounds.XMin, -bounds.YMin, -bounds.ZMin) > NEAR * max(10, *size):
        raise OrthoError(tr("the shape {name} leaves its box.", name=shape.name))
    return solid.Solids[0]


def _plane_name(face: Part.Face, size: Size) -> str:
    if isinstance(surface := face.Surface, Part.Plane):
        for name, (axis, side) in FACES.items():
            level = abs(surface.Position[axis] - side * size[axis]) < NEAR
            if level and max(abs(surface.Axis[other]) for other in axis.others) < 1e-12:
                return name
    return ""
