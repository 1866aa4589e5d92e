"""Stored shapes: solids that are kept as BREP text, rather than built from a box and values."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count

import Part
from FreeCAD import Matrix, Vector

from ...dimensioning.references import ANY_OTHER, FreeForm, Reference, box_levels
from ...errors import OrthoError
from ...model.planes import AXES, FACES, SHORTEST, TOLERANCE, Axis, Span
from ...text import tr, tr_noop
from ..occt import FAILURES, bare
from ..sampling import FEW, places_at
from .definition import ShapeType, Size, Values
from .piece import NEAR, at_origin
from .references import bounds, face_references

_MOST_GAUGED = 100
"""A stored shape with more faces than this is dimensioned by its box alone."""
FACE_NAME = re.compile(r"[A-Z][A-Za-z0-9]{0,39}")


@dataclass(frozen=True, eq=False)
class StoredShape:
    """Solids between the origin and `size`, with a name for each face."""

    solid: Part.Shape
    size: Size
    names: tuple[str, ...]
    names_are_final: bool = False
    """Otherwise a face that lies on the box takes that plane's name instead."""

    @cached_property
    def text(self) -> str:
        """In the kernel's BREP format, without a mesh."""
        return str(self.solid.copy(True, False).exportBrepToString())

    @cached_property
    def shape(self) -> ShapeType:
        """A shape that stretches the stored shape to any box."""
        return ShapeType(
            "form",
            tr_noop("Solid"),
            self._fitted,
            trusted=True,
            name_faces=self._named,
            marks=self._marks,
        )

    def _marks(self, size: Size) -> Sequence[Reference]:
        solid, names = at_origin(self.shape, size, ())
        faces = [each for each in zip(names, solid.Faces, strict=True) if each[0] not in FACES]
        return (
            face_references(faces, size, {}, is_template=False)
            if len(faces) <= _MOST_GAUGED
            else [*box_levels(size, (ANY_OTHER,)), FreeForm(ANY_OTHER)]
        )

    def _named(self, solid: Part.Shape, size: Size, values: Values, planes: list[str]) -> list[str]:
        if self.names_are_final:
            return list(self.names)
        return [plane or name for plane, name in zip(planes, self.names, strict=True)]

    def _fitted(self, size: Size) -> Part.Shape:
        factors = [new / old for new, old in zip(size, self.size, strict=True)]
        changed = [axis for axis in AXES if abs(size[axis] - self.size[axis]) > TOLERANCE]
        if not changed:
            return self.solid
        # Scaling alike in all directions, and lengthening a prism, keep the surfaces exact.
        for axis in AXES:
            one, other = (factors[each] for each in axis.others)
            if abs(one - other) < 1e-12:
                scaled = _scaled(self.solid, one)
                if abs(one - factors[axis]) < 1e-12:
                    return scaled
                if (prism := _lengthened(scaled, axis, factors[axis] / one)) is not None:
                    return prism
        return _distorted(self.solid, factors)


@lru_cache(maxsize=256)
def form_from(text: str, size: Size, names: tuple[str, ...]) -> StoredShape:
    solid = Part.Shape()
    with suppress(*FAILURES):
        solid.importBrepFromString(text, False)
    if solid.isNull() or not solid.Solids or len(solid.Faces) != len(names):
        raise OrthoError(tr("its stored shape is damaged."))
    form = StoredShape(bare(solid.Solids), size, names)
    # Written again, the text could differ in its last digits.
    vars(form)["text"] = text
    return form


def form_of(shape: Part.Shape, like: StoredShape | None = None) -> tuple[StoredShape, Vector]:
    """The shape's solids as a stored shape, and the corner at which that lies.

    Faces that answer to those of `like`, an earlier state of the shape, keep their names.
    """
    solids = [] if shape.isNull() else shape.Solids
    if not solids:
        raise OrthoError(tr("it has no solid."))
    solid = bare(solids if len(solids) == 1 else solids[0].fuse(solids[1:]).Solids)
    if not solid.isValid() or min(each.Volume for each in solid.Solids) <= 0:
        raise OrthoError(tr("its solid is not valid. Try Part > Check geometry."))
    box = bounds(solid)
    if min(span.length for span in box) < SHORTEST:
        raise OrthoError(tr("its solid is too thin."))
    corner = Vector(*(span.min for span in box))
    solid = moved(solid, -corner)
    return StoredShape(
        solid, tuple(span.length for span in box), _carried_names(solid, like)
    ), corner


def moved(shape: Part.Shape, by: Vector) -> Part.Shape:
    shift = Matrix()
    shift.move(by)
    return transformed(shape, shift)


def transformed(shape: Part.Shape, matrix: Matrix) -> Part.Shape:
    """A copy with the matrix worked into its geometry."""
    copy = shape.copy(True, False)
    copy.transformShape(matrix, True)
    return copy


def unit(axis: Axis, length: float = 1.0) -> Vector:
    return Vector(*(length if each == axis else 0.0 for each in AXES))


def faces_at(shape: Part.Shape, axis: Axis, level: float) -> list[Part.Face]:
    """The flat faces that lie across an axis at this coordinate."""
    return [
        face
        for face in shape.Faces
        if isinstance(surface := face.Surface, Part.Plane)
        and abs(surface.Axis[axis]) > 1 - 1e-12
        and abs(surface.Position[axis] - level) < NEAR
    ]


def is_prism(solid: Part.Shape, axis: Axis, span: Span) -> bool:
    """Whether the solid has one section all the way through this span."""
    ends = [faces_at(solid, axis, level) for level in (span.min, span.max)]
    sides = [face for face in solid.Faces if not any(map(face.isSame, ends[0] + ends[1]))]
    return all(ends) and all(_runs_along(face, axis) for face in sides)


def _runs_along(face: Part.Face, axis: Axis) -> bool:
    return all(abs(face.normalAt(*place)[axis]) < 1e-9 for place in places_at(face, FEW))


def _scaled(solid: Part.Shape, factor: float) -> Part.Shape:
    matrix = Matrix()
    matrix.scale(factor, factor, factor)
    return transformed(solid, matrix)


def _lengthened(solid: Part.Shape, axis: Axis, factor: float) -> Part.Shape | None:
    """A prism extruded anew, with its faces in the order that they had."""
    span = bounds(solid)[axis]
    if not is_prism(solid, axis, span):
        return None
    reach = unit(axis, span.length * factor)
    prisms = [face.extrude(reach) for face in faces_at(solid, axis, span.min)]
    faces = [face for prism in prisms for face in prism.Faces]
    if len(faces) != len(solid.Faces) or len(prisms) != len(solid.Solids):
        return None

    def answering(old: Part.Face, among: Sequence[Part.Shape]) -> Part.Shape:
        centre = old.CenterOfMass
        centre[axis] *= factor
        area = old.Area * (factor if _runs_along(old, axis) else 1)
        return min(among, key=lambda new: (new.CenterOfMass - centre).Length + abs(new.Area - area))

    result = bare(
        [Part.Solid(Part.Shell([answering(f, faces) for f in old.Faces])) for old in solid.Solids]
    )
    return result if result.isValid() and len(result.Faces) == len(faces) else None


def _distorted(solid: Part.Shape, factors: Sequence[float]) -> Part.Shape:
    """The kernel turns every face into a spline. Flat ones are made planes again."""
    matrix = Matrix()
    matrix.scale(*factors)
    splines = solid.transformGeometry(matrix)
    with suppress(*FAILURES):
        pairs = zip(solid.Solids, splines.Solids, strict=True)
        flattened = bare([_flattened(old, new) for old, new in pairs])
        if flattened.isValid() and abs(flattened.Volume / splines.Volume - 1) < 1e-2:
            return flattened
    return splines


def _flattened(original: Part.Shape, splines: Part.Shape) -> Part.Shape:
    def flat(face: Part.Face) -> Part.Face:
        made = Part.Face(face.Wires, "Part::FaceMakerBullseye")
        is_turned = made.normalAt(0, 0).dot(face.normalAt(*face.ParameterRange[::2])) < 0
        return made.reversed() if is_turned else made

    shells = [
        Part.Shell(
            [
                flat(new) if isinstance(old.Surface, Part.Plane) else new
                for old, new in zip(before.Faces, after.Faces, strict=True)
            ]
        )
        for before, after in zip(original.Shells, splines.Shells, strict=True)
    ]
    return Part.Solid(Part.makeCompound(shells))


def _carried_names(solid: Part.Shape, like: StoredShape | None) -> tuple[str, ...]:
    """Names by order while the faces stay the same in kind, else by surface and size."""
    if like is None:
        return tuple(f"Side{number}" for number in range(1, len(solid.Faces) + 1))
    old, new = like.solid.Faces, solid.Faces
    if list(map(_kind, old)) == list(map(_kind, new)):
        return like.names
    known: dict[object, list[str]] = {}
    for face, name in zip(old, like.names, strict=True):
        known.setdefault(_surface(face), []).append(name)
    numbers = (int(found[0]) for name in like.names if (found := re.search(r"\d+$", name)))
    fresh = count(max(numbers, default=0) + 1)
    return tuple((known.get(_surface(face)) or [f"Side{next(fresh)}"])[0] for face in new)


def _kind(face: Part.Face) -> object:
    surface = face.Surface
    if isinstance(surface, Part.Plane):
        return tuple((part > NEAR) - (part < -NEAR) for part in face.normalAt(0, 0))
    return surface.TypeId


def _surface(face: Part.Face) -> object:
    surface = face.Surface
    if isinstance(surface, Part.Plane):
        normal = face.normalAt(0, 0)
        numbers = [*normal, normal.dot(surface.Position)]
    elif isinstance(surface, Part.Cylinder):
        along = surface.Axis
        numbers = [*(surface.Center - along * along.dot(surface.Center)), surface.Radius]
        numbers += map(abs, along)
    else:
        numbers = [*face.CenterOfMass, face.Area]
    return surface.TypeId, tuple(round(number, 5) for number in numbers)
