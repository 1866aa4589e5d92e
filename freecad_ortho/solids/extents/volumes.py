"""What extrusions and revolutions share of Chen and Hoffmann's rules for extents.

The earlier material divides a proto feature, the profile swept far enough, into volumes: those
inside the material for a cut or restriction, and those outside it for a protrusion. The limits
choose among them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import Part
from FreeCAD import Vector

from ...errors import OrthoError
from ...model.planes import PLACES
from ...text import either, tr
from ..brep import build
from ..sampling import places_within
from ..shapes.piece import NEAR, Piece
from ..shapes.stored_shape import unit

PREVIOUS, FROM_ALL, NEXT, THROUGH_ALL = "previous", "from_all", "next", "through_all"
STEP = 2e-5
"""Far enough from a face to be off it, and less than any block is long."""


@dataclass(frozen=True)
class Limit:
    """Where an extent starts or ends: a plane or face of an earlier block."""

    piece: Piece
    name: str
    by_face: bool = False
    """Whether a flat face counts only as far as it reaches, rather than as its whole plane."""
    label: str = field(default="", compare=False)

    @property
    def words(self) -> str:
        return tr("{face} of {label}", face=self.name, label=self.label)

    @cached_property
    def faces(self) -> list[Part.Face]:
        names = self.piece.face_names()
        if self.name not in names:
            raise OrthoError(
                tr(
                    "{label} has no face {name}. It has {names}.",
                    label=self.label,
                    name=self.name,
                    names=either(dict.fromkeys(names)),
                )
            )
        return [f for n, f in zip(names, self.piece.solid().Faces, strict=True) if n == self.name]

    @cached_property
    def plane(self) -> tuple[Vector, Vector] | None:
        """A point and the normal, if the limit is a plane."""
        if self.by_face:
            return None
        if place := PLACES.get(self.name):
            return unit(place.axis, self.piece.box[place.axis].at(place.side)), unit(place.axis)
        first, *others = self.faces
        if others or not isinstance(first.Surface, Part.Plane):
            return None
        return first.CenterOfMass, first.Surface.Axis

    def areas_on(self, volume: Part.Shape) -> list[Part.Face]:
        """The parts of the limit that bound a volume."""
        if self.plane is not None:
            point, normal = self.plane
            return [
                face
                for face in volume.Faces
                if isinstance(face.Surface, Part.Plane)
                and face.Surface.Axis.cross(normal).Length < 1e-9
                and abs(normal.dot(face.Surface.Position - point)) < NEAR
            ]
        pairs = (
            (face, own)
            for face in volume.Faces
            for own in self.faces
            if face.Surface.TypeId == own.Surface.TypeId
        )
        return [area for face, own in pairs for area in face.common(own).Faces if area.Area > NEAR]


End = Limit | str


def material_of(earlier: Sequence[Piece]) -> Part.Shape:
    try:
        return build(earlier).shape
    except OrthoError:
        raise OrthoError(
            tr("FreeCAD's kernel could not make a solid of the blocks before it.")
        ) from None


def volumes_of(proto: Part.Shape, material: Part.Shape, cut: bool) -> list[Part.Shape]:
    if material.isNull():
        return [] if cut else list(proto.Solids)
    found = proto.common(material) if cut else proto.cut(material)
    return [solid for solid in found.Solids if solid.Volume > NEAR**2]


def only(touching: Sequence[Part.Shape], limit: Limit, cut: bool) -> Part.Shape:
    """The one volume that a limit bounds."""
    if len(touching) == 1:
        return touching[0]
    if touching:
        message = tr(
            "its extent is ambiguous: {limit} bounds {count} separate volumes on its way. "
            "Choose another limit, or one block for each.",
            limit=limit.words,
            count=len(touching),
        )
    elif cut:
        message = tr("its extent is void: it meets no material at {limit}.", limit=limit.words)
    else:
        message = tr("its extent is void: it meets no gap at {limit}.", limit=limit.words)
    raise OrthoError(message)


def points_on(face: Part.Face) -> list[Vector]:
    """Some points within a face, well spread."""
    return [face.valueAt(*place) for place in places_within(face)]


def inner_points(volume: Part.Shape) -> Iterator[Vector]:
    """Points just under a volume's faces."""
    for face in volume.Faces:
        for point in points_on(face)[:6]:
            point -= face.normalAt(*face.Surface.parameter(point)) * STEP
            if volume.isInside(point, NEAR, False):
                yield point


def nothing_beyond(limit: Limit) -> OrthoError:
    return OrthoError(
        tr("its extent is void: it meets nothing on that side of {limit}.", limit=limit.words)
    )


def inner_point(volume: Part.Shape) -> Vector:
    return next(inner_points(volume), volume.CenterOfMass)


def backwards(start: Limit, end: Limit) -> OrthoError:
    return OrthoError(
        tr(
            "its extent is void: going that way, {end} does not come after {start}.",
            start=start.words,
            end=end.words,
        )
    )


def parallel(limit: Limit) -> OrthoError:
    return OrthoError(
        tr("its extent is void: it runs alongside {limit}, and never meets it.", limit=limit.words)
    )
