"""Reads the native objects that blocks are made from."""

from __future__ import annotations

from typing import Any, NamedTuple

import Part
from FreeCAD import Placement, Vector

from ...errors import OrthoError, about
from ...model.planes import Axis
from ...solids.shapes import sweeps
from ...solids.shapes.definition import Values
from ...solids.shapes.stored_shape import Form, form_of, transformed
from ...text import later, tr
from ..blocks import parameters
from ..document.feature import FIXED, INTERNAL, INTERNAL_RESULT, Property, add_properties
from ..document.host import Object, put, warn
from ..document.structure import holder
from . import kept
from .riders import planes_of

PROPERTIES = (
    Property("Source", "LinkGlobal", "Source", later("The object that it follows"), FIXED),
    Property("Path", "LinkGlobal", "Source", later("The path of a sweep"), FIXED),
    Property(
        "SourceLabels", "StringList", "Ortho", later("What it last followed"), INTERNAL_RESULT
    ),
    Property("SourceFrame", "Placement", "Ortho", later("Where the component was"), INTERNAL),
    Property(
        "SourceCorner", "Vector", "Ortho", later("Where the source last was"), INTERNAL_RESULT
    ),
    Property(
        "Spindle", "VectorList", "Ortho", later("A revolution's axis, in its box"), INTERNAL_RESULT
    ),
)
_NOMINAL = 10.0
"""The length of the form of an extrusion along an axis. The box gives the real one."""


class Reading(NamedTuple):
    form: Form
    corner: Vector
    """In the component's coordinates."""
    spindle: tuple[Vector, ...] = ()
    """For a revolution: a point on its axis, from the corner, and the axis's direction."""


def read(
    kind: str, values: Values, sources: list[Any], frame: Placement, like: Form | None = None
) -> Reading:
    """The solid of these objects or bare shapes, in the coordinates of a component at `frame`."""
    inverse = frame.inverse()
    shapes = [_shape_in(source, inverse) for source in sources]
    with about(getattr(sources[0], "Label", tr("the shape"))):
        if kind == "solid":
            return Reading(*form_of(shapes[0], like))
        faces = sweeps.profile_of(shapes[0])
        if kind == "sweep":
            return Reading(*form_of(sweeps.swept(faces, shapes[1]), like))
        if kind == "revolution":
            point, direction = _spindle(sources[0], values["about"], inverse)
            turn = _ends(values["angle"], values["symmetric"])
            form, corner = form_of(sweeps.revolved(faces, point, direction, *turn), like)
            return Reading(form, corner, (point - corner, direction))
        normal = normal_of(sources[0], faces, frame)
        if kind == "slanted_extrusion":
            ends = _ends(values["length"], values["symmetric"])
            return Reading(*form_of(sweeps.extruded(faces, normal, *ends), like))
        along = normal[Axis[values["axis"]]]
        if abs(along) < 1 - 1e-12:
            raise OrthoError(tr("the profile does not lie across {axis}.", axis=values["axis"]))
        return Reading(*form_of(sweeps.extruded(faces, normal * along, 0, _NOMINAL), like))


def profile_normal(source: Any, frame: Placement) -> Vector:
    with about(getattr(source, "Label", tr("the shape"))):
        return normal_of(source, sweeps.profile_of(_shape_in(source, frame.inverse())), frame)


def normal_of(source: Any, faces: list[Part.Face], frame: Placement) -> Vector:
    """The profile's normal, on the side of its own Z axis as a sketch's is."""
    normal = faces[0].normalAt(0, 0)
    own = (frame.inverse() * _placement(source)).Rotation.multVec(Vector(0, 0, 1))
    leaning = normal.dot(own) if abs(normal.dot(own)) > 1e-9 else max(normal, key=abs)
    return normal if leaning > 0 else -normal


def _ends(amount: float, symmetric: bool) -> tuple[float, float]:
    return (-abs(amount) / 2, abs(amount) / 2) if symmetric else (0.0, amount)


def _placement(source: Any) -> Placement:
    if hasattr(source, "getGlobalPlacement"):
        return source.getGlobalPlacement()
    return placement_around(source) * getattr(source, "Placement", Placement())


def placement_around(source: Any) -> Placement:
    """The placement of the Part or Body that an object is in."""
    parent = getattr(source, "getParentGeoFeatureGroup", lambda: None)()
    return parent.getGlobalPlacement() if parent else Placement()


def global_shape(source: Object) -> Part.Shape:
    """An object's shape where it is seen, whatever Part or Body it is in."""
    shape = Part.getShape(source)
    if not shape.isNull():
        shape.Placement = placement_around(source) * shape.Placement
    return shape


def _raw(source: Any) -> Part.Shape:
    return source if isinstance(source, Part.Shape) else Part.getShape(source)


def _shape_in(source: Any, inverse: Placement) -> Part.Shape:
    shape = _raw(source)
    if shape.isNull():
        return shape
    return transformed(Part.makeCompound([shape]), (inverse * placement_around(source)).toMatrix())


def _spindle(source: Any, which: str, inverse: Placement) -> tuple[Vector, Vector]:
    start, end = Vector(), Vector(1, 0, 0) if which == "H" else Vector(0, 1, 0)
    if which == "line":
        lines = [
            each
            for at, each in enumerate(getattr(source, "Geometry", ()))
            if isinstance(each, Part.LineSegment) and source.getConstruction(at)
        ]
        if not lines:
            raise OrthoError(tr("the profile has no construction line to revolve about."))
        start, end = lines[0].StartPoint, lines[0].EndPoint
    placement = inverse * _placement(source)
    return placement.multVec(start), placement.Rotation.multVec(end - start).normalize()


def sources_of(block: Object) -> list[Object]:
    """The objects that a native block follows: none for a bare shape, or once one is deleted."""
    if not getattr(block, "SourceLabels", None):
        return []
    found = [block.Source, block.Path][: len(block.SourceLabels)]
    return found if all(found) else []


def frame_of(block: Object, part: Object) -> Placement:
    """A source that rides on the component moves with it. Any other stays behind."""
    rides = block.Source is not None and any(
        holder(owner) == part for owner, _ in planes_of(block.Source)
    )
    return part.getGlobalPlacement() if rides else block.SourceFrame


def reread(block: Object, part: Object, values: Values) -> Reading:
    sources = sources_of(block)
    if not sources:
        raise OrthoError(tr("it has no source to make its shape from again."))
    like = kept.kept_form(block)
    return read(block.ShapeType, values, sources, frame_of(block, part), like)


def changed_reading(block: Object, part: Object) -> Reading | None:
    """What the block's sources give now, unless that is what they gave when it was last stored."""
    sources = sources_of(block)
    if not sources:
        _report_loss(block)
        return None
    remember_labels(block)
    values = parameters.values_of(block)
    inverse = frame_of(block, part).inverse()
    shapes = [_raw(source) for source in sources]
    places = [
        tuple(round(number, 9) for number in (inverse * _placement(source)).toMatrix().A)
        for source in sources
    ]
    before, state = block.Proxy.last_read, (dict(values), places, block.Form)
    if before and before[1] == state and all(map(Part.Shape.isPartner, shapes, before[0])):
        return None
    with about(block.Label):
        reading = reread(block, part, values)
    is_same = reading.form.text == block.Form and reading.corner == block.SourceCorner
    if is_same:
        block.Proxy.last_read = shapes, state
    return None if is_same else reading


def remember_labels(block: Object) -> None:
    """So that a source can still be named once it is deleted."""
    if sources := sources_of(block):
        put(block, "SourceLabels", [source.Label for source in sources])


def _report_loss(block: Object) -> None:
    for source, label in zip((block.Source, block.Path), block.SourceLabels, strict=False):
        if source is None:
            warn(
                tr(
                    "{label} keeps its last shape, because its source {source} was deleted.",
                    label=block.Label,
                    source=label,
                )
            )
    if block.SourceLabels:
        block.SourceLabels, block.Source, block.Path = [], None, None


def write(block: Object, reading: Reading) -> None:
    kept.keep_form(block, reading.form)
    block.SourceCorner, block.Spindle = reading.corner, list(reading.spindle)
    block.touch()


def bind(block: Object, sources: list[Any], frame: Placement, reading: Reading) -> None:
    """Make a block follow these objects. Bare shapes are only kept."""
    add_properties(block, PROPERTIES)
    objects = [] if any(isinstance(each, Part.Shape) for each in sources) else sources
    block.Source, block.Path = [*objects, None, None][:2]
    block.SourceLabels, block.SourceFrame = [each.Label for each in objects], frame
    block.setEditorMode("Path", ["ReadOnly"] if block.Path else ["ReadOnly", "Hidden"])
    write(block, reading)


def unbind(block: Object) -> None:
    if getattr(block, "SourceLabels", None):
        block.SourceLabels, block.Source, block.Path = [], None, None
