"""A native block's sources as the document stores them."""

from __future__ import annotations

from typing import Any

import Part
from FreeCAD import Placement, Vector

from ..document.host import containers, global_placement, is_touched, put, warn
from ..document.properties import FIXED, INTERNAL, INTERNAL_RESULT, Property, add_properties
from ..document.protocols import BlockObject, ComponentObject, NativeObject
from ..document.roles import Role
from ..document.structure import holder, role
from ..errors import OrthoError, about
from ..solids.shapes.definition import Values
from ..text import tr, tr_noop
from . import parameters, stored_shape
from .attachment import planes_of
from .source_solid import SourceSolid, _raw, solid_of

PROPERTIES = (
    Property("Source", "LinkGlobal", "Source", tr_noop("The object that it follows"), FIXED),
    Property("Path", "LinkGlobal", "Source", tr_noop("The path of a sweep"), FIXED),
    Property(
        "SourceLabels", "StringList", "Ortho", tr_noop("What it last followed"), INTERNAL_RESULT
    ),
    Property("SourceFrame", "Placement", "Ortho", tr_noop("Where the component was"), INTERNAL),
    Property(
        "SourceCorner", "Vector", "Ortho", tr_noop("Where the source last was"), INTERNAL_RESULT
    ),
    Property(
        "Spindle",
        "VectorList",
        "Ortho",
        tr_noop("A revolution's axis, in its box"),
        INTERNAL_RESULT,
    ),
)


def sources_of(block: BlockObject) -> list[NativeObject]:
    """The objects that a native block follows: none for a bare shape, or once one is deleted."""
    if not getattr(block, "SourceLabels", None):
        return []
    found = [block.Source, block.Path][: len(block.SourceLabels)]
    return found if all(found) else []


def frame_of(block: BlockObject, part: ComponentObject) -> Placement:
    """A source that rides on the component moves with it. Any other stays behind."""
    rides = block.Source is not None and any(
        holder(owner) == part for owner, _ in planes_of(block.Source)
    )
    return global_placement(part) if rides else block.SourceFrame


def reread(block: BlockObject, part: ComponentObject, values: Values) -> SourceSolid:
    sources = sources_of(block)
    if not sources:
        raise OrthoError(tr("it has no source to make its shape from again."))
    like = stored_shape.read(block)
    return solid_of(block.ShapeType, values, sources, frame_of(block, part), like)


def changed_reading(block: BlockObject, part: ComponentObject) -> SourceSolid | None:
    """What the block's sources give now, unless that is what they gave when it was last stored."""
    sources = sources_of(block)
    if not sources:
        _report_loss(block)
        return None
    remember_labels(block)
    values = parameters.values_of(block)
    shapes = [_raw(source) for source in sources]
    places = block.Proxy.last_places = _places(block, part)
    before, state = block.Proxy.last_read, (dict(values), places, block.Form)
    if before and before[1] == state and all(map(Part.Shape.isPartner, shapes, before[0])):
        return None
    with about(block.Label):
        reading = reread(block, part, values)
    is_same = reading.form.text == block.Form and reading.corner == block.SourceCorner
    if is_same:
        block.Proxy.last_read = shapes, state
    return None if is_same else reading


def _places(block: BlockObject, part: ComponentObject) -> list[tuple[float, ...]]:
    inverse = frame_of(block, part).inverse()
    matrices = ((inverse * global_placement(each)).toMatrix() for each in sources_of(block))
    return [tuple(round(number, 9) for number in matrix.A) for matrix in matrices]


def has_moved(block: BlockObject) -> bool:
    """Whether its sources lie elsewhere than when they were last read, or the file was opened."""
    if (part := holder(block)) is None:
        return False
    if block.Proxy.last_places is None:
        if any(is_touched(each) for obj in (part, *sources_of(block)) for each in containers(obj)):
            return True
        block.Proxy.last_places = _places(block, part)
    return bool(block.Proxy.last_places != _places(block, part))


def remember_labels(block: BlockObject) -> None:
    """So that a source can still be named once it is deleted."""
    if sources := sources_of(block):
        put(block, "SourceLabels", [source.Label for source in sources])


def _report_loss(block: BlockObject) -> None:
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


def write(block: BlockObject, reading: SourceSolid) -> None:
    stored_shape.write(block, reading.form)
    block.SourceCorner, block.Spindle = reading.corner, list(reading.spindle)
    block.touch()


def bind(block: BlockObject, sources: list[Any], frame: Placement, reading: SourceSolid) -> None:
    """Make a block follow these objects. Bare shapes are only kept."""
    add_properties(block, PROPERTIES)
    objects = [] if any(isinstance(each, Part.Shape) for each in sources) else sources
    block.Source, block.Path = [*objects, None, None][:2]
    block.SourceLabels, block.SourceFrame = [each.Label for each in objects], frame
    block.setEditorMode("Path", ["ReadOnly"] if block.Path else ["ReadOnly", "Hidden"])
    write(block, reading)


def unbind(block: BlockObject) -> None:
    if getattr(block, "SourceLabels", None):
        block.SourceLabels, block.Source, block.Path = [], None, None


def shift_of(block: Any, reading: SourceSolid) -> Vector | None:
    """How far the source has moved. None for a block that is scaled, and so stays in its box."""
    return None if block.Scaled else reading.corner - block.SourceCorner


def has_source(block: BlockObject) -> bool:
    """A length link has a Source too."""
    return bool(getattr(block, "Source", None)) and role(block) == Role.BLOCK


def corner_of(block: BlockObject) -> Vector:
    """Where its source last was."""
    return block.SourceCorner
