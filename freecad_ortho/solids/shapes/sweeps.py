"""Solids from a flat profile: extruded, revolved, or swept along a path."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import Part
from FreeCAD import Vector

from ...errors import OrthoError
from ...text import tr
from ..occt import FAILURES
from .piece import NEAR


def profile_of(shape: Part.Shape) -> list[Part.Face]:
    """The regions that a sketch encloses. A loop inside another is a hole."""
    if shape.isNull() or not shape.Edges:
        raise OrthoError(tr("the profile is empty."))
    if shape.Solids or shape.findPlane() is None:
        raise OrthoError(tr("the profile must be a sketch, or other curves that lie in one plane."))
    if shape.Faces:
        return list(shape.Faces)
    wires = [Part.Wire(edges) for edges in Part.sortEdges(shape.Edges)]
    for wire in wires:
        if not wire.isClosed():
            loose = ", ".join(f"{part + 0.0:.6g}" for part in wire.OrderedVertexes[0].Point)
            raise OrthoError(tr("the profile is open at ({point}). Close it.", point=loose))
    crossed = OrthoError(tr("the profile crosses or touches itself."))
    try:
        Part.makeCompound(wires).check(True)
        faces = Part.makeFace(wires, "Part::FaceMakerBullseye").Faces
    except FAILURES:
        raise crossed from None
    if not faces or not all(face.isValid() and face.Area > NEAR**2 for face in faces):
        raise crossed
    return list(faces)


def extruded(faces: list[Part.Face], normal: Vector, start: float, end: float) -> Part.Shape:
    """Between two distances from the profile's plane."""
    if abs(end - start) < NEAR:
        raise OrthoError(tr("an extrusion's length cannot be zero."))
    with _kernel():
        lifted = (face.translated(normal * start) for face in faces)
        return Part.makeCompound([face.extrude(normal * (end - start)) for face in lifted])


def revolved(
    faces: list[Part.Face], point: Vector, direction: Vector, start: float, end: float
) -> Part.Shape:
    """Between two angles in degrees, counterclockwise as seen from where `direction` points."""
    if not NEAR < abs(end - start) <= 360:
        raise OrthoError(tr("a revolution's angle must be above 0 and at most 360 degrees."))
    normal = faces[0].normalAt(0, 0)
    if max(abs(normal.dot(direction)), abs(normal.dot(faces[0].CenterOfMass - point))) > NEAR:
        raise OrthoError(tr("the axis of a revolution must lie in the profile's plane."))
    across = normal.cross(direction)
    reach = [
        across.dot(each - point)
        for face in faces
        for edge in face.Edges
        for each in edge.discretize(Number=65)
    ]
    if min(reach) < -NEAR and max(reach) > NEAR:
        raise OrthoError(tr("the profile crosses the axis. Keep it to one side."))
    with _kernel():
        turned = (face.rotated(point, direction, min(start, end)) for face in faces)
        return Part.makeCompound([f.revolve(point, direction, abs(end - start)) for f in turned])


def swept(faces: list[Part.Face], path: Part.Shape) -> Part.Shape:
    """Along one connected path, with mitred corners."""
    chains = [] if path.isNull() or path.Faces else Part.sortEdges(path.Edges)
    if len(chains) != 1:
        raise OrthoError(tr("the path must be one connected run of curves."))
    spine = Part.Wire(chains[0])

    def tube(wire: Part.Wire) -> Part.Shape:
        return spine.makePipeShell([wire], True, False, 1)

    solids = []
    with _kernel():
        for face in faces:
            outer = face.OuterWire
            holes = [tube(wire) for wire in face.Wires if not wire.isSame(outer)]
            solids.append(tube(outer).cut(holes) if holes else tube(outer))
        result = Part.makeCompound(solids)
    try:
        result.check(True)
    except FAILURES:
        raise OrthoError(
            tr("the sweep runs into itself. Ease the path's bends, or make the profile smaller.")
        ) from None
    return result


@contextmanager
def _kernel() -> Iterator[None]:
    try:
        yield
    except FAILURES as error:
        raise OrthoError(
            tr("FreeCAD's kernel could not sweep the profile: {error}", error=error)
        ) from None
