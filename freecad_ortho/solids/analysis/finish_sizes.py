"""The faces of each fillet and chamfer, and the one size that a scheme gives it."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence

import Part
from FreeCAD import Vector

from ...dimensioning import notation
from ...dimensioning.references import FeatureOfSize
from ...graphs import networkx
from ...model.finishes import FILLET, Finish, finish_name
from ...model.planes import AXES, Axis
from ..occt import ShapeKey
from ..ownership import Owner
from ..sampling import FEW, places_at
from ..shapes.stored_shape import unit


def finish_faces(
    shape: Part.Shape, owners: Sequence[Sequence[Owner]]
) -> dict[str, list[tuple[Owner, Part.Face]]]:
    """By the finish's name."""
    found: dict[str, list[tuple[Owner, Part.Face]]] = {}
    for face, some in zip(shape.Faces if owners else (), owners, strict=True):
        if name := finish_name(some[0].face):
            found.setdefault(name, []).append((some[0], face))
    return found


def size_of(
    finish: Finish, faces: Sequence[tuple[Owner, Part.Face]], cuts: Collection[int]
) -> tuple[int, FeatureOfSize]:
    """The block that it is listed under, and the size, placed in the component's coordinates."""
    owner, face = min(
        faces, key=lambda each: (each[0].block, not _is_straight(each[1]), each[0].face)
    )
    place = next(iter(places_at(face, FEW[:1])))
    point, normal, surface = face.valueAt(*place), face.normalAt(*place), face.Surface
    is_outside = finish.kind != FILLET or _is_convex(face, place)
    along = min(AXES, key=lambda axis: abs(normal[axis]))
    if isinstance(surface, Part.Cone | Part.Toroid):
        axis = max(AXES, key=lambda each: abs(surface.Axis[each]))
        if face.ParameterRange[1] - face.ParameterRange[0] > 2 * math.pi - 1e-6:
            point, along = _on_outline(point, surface.Center, axis)
    suffix = ""
    if finish.kind != FILLET:
        other = (
            f"{finish.second:g} mm"
            if finish.second
            else f"{finish.angle or 45:g}{notation.DEGREE.name}"
        )
        if not (finish.second or finish.angle or _is_square(faces)):
            other = f"{finish.size:g} mm"
        suffix = f" {notation.TIMES} {other}"
    return owner.block, FeatureOfSize(
        finish.name,
        "radius" if finish.kind == FILLET else "chamfer",
        finish.size,
        (owner.face,),
        (*point,),
        along,
        times=count_runs([face for _, face in faces]),
        is_convex=is_outside != (owner.block in cuts),
        suffix=suffix,
        is_finish=True,
    )


def _is_straight(face: Part.Face) -> bool:
    return isinstance(face.Surface, Part.Plane | Part.Cylinder)


def _is_square(faces: Sequence[tuple[Owner, Part.Face]]) -> bool:
    """Whether an even chamfer lies at 45 degrees to an axis, as it does on square edges."""
    normals = (face.normalAt(*next(iter(places_at(face, FEW[:1])))) for _, face in faces)
    return all(any(abs(abs(part) - math.sqrt(0.5)) < 1e-6 for part in each) for each in normals)


def _is_convex(face: Part.Face, place: tuple[float, float]) -> bool:
    """Across the fillet, which is where it bends most."""
    bends = (face.Surface.curvature(*place, which) for which in ("Min", "Max"))
    way = face.Surface.normal(*place).dot(face.normalAt(*place))
    return bool(max(bends, key=abs) * way < 0)


def _on_outline(point: Vector, centre: Vector, axis: Axis) -> tuple[Vector, Axis]:
    """The point turned to where a view sees the face edge on, and that view's axis."""
    across, along = sorted(axis.others)
    level = centre + unit(axis, point[axis] - centre[axis])
    return level + unit(across, (point - level).Length), along


def count_runs(faces: Sequence[Part.Face]) -> int:
    """Faces that join, as round a lid, count once."""
    graph = networkx().Graph()
    for at, face in enumerate(faces):
        graph.add_edges_from((at, ShapeKey(vertex)) for vertex in face.Vertexes)
    return int(networkx().number_connected_components(graph))
